package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// command is one invocation.
type command struct {
	stdout, stderr io.Writer
	operand        string
	passedOn       []string

	dir, shard   string
	shards       int
	throttle     int // 0 for none
	onlySearches bool
	format       string // a key of tableWriters, or empty for CSV
	file         string // for a plot or a figure
}

// option is a flag, which several verbs may share.
type option struct {
	name, value, meaning string
	set                  func(c *command, value string) error
}

var (
	saveOption = option{
		name: "save", value: "DIR", meaning: "keep finished work in DIR, and reuse what is there",
		set: func(c *command, value string) error {
			c.dir = value
			return nil
		},
	}
	shardOption = option{
		name: "shard", value: "I/N", meaning: "do only the I-th of N shares, counted from 1",
		set: func(c *command, value string) error {
			c.shard = value
			return nil
		},
	}
	shardsOption = option{
		name: "shards", value: "N", meaning: "split the work into N shares",
		set: func(c *command, value string) error {
			const anyBase = 0 // as package flag reads numbers
			shards, err := strconv.ParseInt(value, anyBase, strconv.IntSize)
			c.shards = int(shards)
			return errors.Unwrap(err)
		},
	}
	throttleOption = option{
		name: "throttle", value: "K", meaning: "run at most K tasks at once, as sbatch's --array=...%K does",
		set: func(c *command, value string) error {
			throttle, err := strconv.Atoi(strings.TrimPrefix(value, "%"))
			if err != nil || throttle < 1 {
				return errors.New("use a whole number from 1")
			}
			c.throttle = throttle
			return nil
		},
	}
	onlyOption = option{
		name: "only", value: "searches", meaning: "save only the prose and ldd searches, so that no shard repeats them",
		set: func(c *command, value string) error {
			if !strings.EqualFold(value, "searches") {
				return errors.New("write -only searches")
			}
			c.onlySearches = true
			return nil
		},
	}
	formatOption = option{
		name: "format", value: "csv|json", meaning: "print CSV (the default), or JSON, in which 00000110 stays text",
		set: func(c *command, value string) error {
			c.format = strings.ToLower(value)
			if tableWriters[c.format] == nil {
				return errors.New("use csv or json")
			}
			return nil
		},
	}
	plotOption = option{
		name: "plot", value: "FILE", meaning: "also draw the result, as .pdf, .svg or .png",
		set: fileEndingIn(".pdf", ".svg", ".png"),
	}
	outputOption = option{
		name: "o", value: "FILE", meaning: "write the picture as .pdf, .svg or .png, or its numbers as .csv",
		set: fileEndingIn(".pdf", ".svg", ".png", ".csv"),
	}
)

// fileEndingIn takes the name of a file to write, and finds a mistake in it before the work is done.
func fileEndingIn(extensions ...string) func(*command, string) error {
	return func(c *command, path string) error {
		if !slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) {
			return fmt.Errorf("end the name in one of %s", strings.Join(extensions, " "))
		}
		folder, err := os.Stat(filepath.Dir(path))
		if err != nil || !folder.IsDir() {
			return fmt.Errorf("there is no folder %s", filepath.Dir(path))
		}
		c.file = path
		return nil
	}
}

func (v verb) options() []option { return slices.Concat(v.required, v.optional) }

func (c *command) parse(v verb, args []string) error {
	flags := flag.NewFlagSet(v.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	for _, o := range v.options() {
		flags.Func(o.name, o.meaning, func(value string) error {
			if value == "" {
				return errors.New("it is empty") // as an unset shell variable leaves it
			}
			return o.set(c, value)
		})
	}
	dashes := slices.Index(args, "--")
	if v.passesOn != "" && dashes >= 0 {
		args, c.passedOn = args[:dashes], args[dashes+1:]
	}
	var operands []string
	for len(args) > 0 { // flags may follow the operand
		if err := flags.Parse(args); err != nil {
			return err
		}
		args = flags.Args()
		if len(args) > 0 {
			operands = append(operands, args[0])
			args = args[1:]
		}
	}
	switch {
	case v.operand == "" && len(operands) > 0:
		return fmt.Errorf("%s takes no operand, and has %d", v.name, len(operands))
	case v.operand == "":
		return nil
	case len(operands) != 1:
		return fmt.Errorf("%s takes one operand, and has %d", v.name, len(operands))
	}
	c.operand = operands[0]
	return nil
}
