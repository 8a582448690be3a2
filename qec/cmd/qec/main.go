// Qec evaluates study files, on one machine or as a Slurm job array.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/plotting"
	"github.com/proseqec/proseqec/qec"
	"github.com/proseqec/proseqec/qec/cmd/qec/internal/slurm"
	"github.com/proseqec/proseqec/qec/internal/interrupt"
)

const usage = `Usage:
  qec run [-save DIR] [-shard I/N] STUDY   evaluate a study ("-" for standard input) and print CSV
  qec merge DIR                            print the result of the shards saved in DIR
  qec submit -save DIR -shards N STUDY [-- SBATCH OPTIONS]
                                           run what DIR lacks as a Slurm job array

  -save DIR    keep finished work in DIR, and reuse what is there
  -shard I/N   do only the I-th of N shares, counted from 1

Angles are in radians, and a qubit turns by exp(-i theta Z): the gate RZ(phi) has phi = 2 theta.

Exit status: 0 done, 1 failed or incomplete, 2 bad input, 130 interrupted.`

// grace is how long an interrupted command waits for what takes no context, such as reading a file.
// It outlasts the library's, within which finished work is saved.
const grace = interrupt.Grace + 200*time.Millisecond

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// command is one invocation.
type command struct {
	stdout, stderr io.Writer
	dir, shard     string
	shards         int
	operand        string
	sbatchOptions  []string
}

// failure is an error that is no fault of the input.
type failure struct{ error }

func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	c := &command{stdout: stdout, stderr: stderr}
	action, err := c.parse(args)
	if err == nil {
		_, err = interrupt.GuardFor(ctx, grace, func() (struct{}, error) { return struct{}{}, action(ctx) })
	}
	switch {
	case err == nil:
		return 0
	case errors.Is(err, flag.ErrHelp):
		fmt.Fprintln(stdout, usage)
		return 0
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "qec: interrupted")
		return 130
	}
	fmt.Fprintln(stderr, "qec:", err)
	if errors.As(err, new(failure)) || errors.As(err, new(qec.MissingShards)) {
		return 1
	}
	return 2
}

func (c *command) parse(args []string) (func(context.Context) error, error) {
	if len(args) == 0 {
		return nil, fmt.Errorf("name a command\n%s", usage)
	}
	flags := flag.NewFlagSet(args[0], flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	action := c.merge
	switch args[0] {
	case "run":
		action = c.run
		flags.Func("save", "", notEmpty(&c.dir))
		flags.Func("shard", "", notEmpty(&c.shard))
	case "submit":
		action = c.submit
		flags.Func("save", "", notEmpty(&c.dir))
		flags.IntVar(&c.shards, "shards", 0, "")
		if i := slices.Index(args, "--"); i >= 0 {
			args, c.sbatchOptions = args[:i], args[i+1:]
		}
	case "merge":
	case "help", "-h", "-help", "--help":
		return nil, flag.ErrHelp
	default:
		return nil, fmt.Errorf("unknown command %q\n%s", args[0], usage)
	}
	var operands []string
	for rest := args[1:]; len(rest) > 0; { // flags may follow the operand
		if err := flags.Parse(rest); err != nil {
			return nil, fmt.Errorf("%w\n%s", err, usage)
		}
		if rest = flags.Args(); len(rest) > 0 {
			operands, rest = append(operands, rest[0]), rest[1:]
		}
	}
	if len(operands) != 1 {
		return nil, fmt.Errorf("%s takes one operand, and has %d\n%s", args[0], len(operands), usage)
	}
	c.operand = operands[0]
	return action, nil
}

// notEmpty refuses what an unset shell variable leaves, which would otherwise turn the flag off.
func notEmpty(target *string) func(string) error {
	return func(value string) error {
		if *target = value; value == "" {
			return errors.New("it is empty")
		}
		return nil
	}
}

// onDisk marks the errors of the file system as failures; the input was read before.
func onDisk(err error) error {
	if errors.As(err, new(*fs.PathError)) || errors.As(err, new(*os.LinkError)) {
		return failure{err}
	}
	return err
}

func (c *command) run(ctx context.Context) error {
	shard, shards := 1, 1
	if c.shard != "" {
		first, second, _ := strings.Cut(c.shard, "/")
		shard, _ = strconv.Atoi(first) // what is no number fails below as 0
		shards, _ = strconv.Atoi(second)
		if shard < 1 || shard > shards || c.dir == "" {
			return fmt.Errorf("-shard %s: write I/N with I from 1 to N, and add -save DIR", c.shard)
		}
	}
	study, err := datasets.ReadStudy(c.operand)
	if err != nil {
		return err
	}
	if c.dir != "" {
		if study, _, err = study.Save(c.dir, shards); err != nil {
			return onDisk(err)
		}
	}
	if c.shard == "" {
		return c.print(study.Run(ctx))
	}
	if err = study.Model.RunShard(ctx, shard, shards, study.Axes...); err == nil {
		fmt.Fprintf(c.stderr, "shard %d of %d is saved; qec merge prints the result once all are\n", shard, shards)
	}
	return onDisk(err)
}

func (c *command) merge(ctx context.Context) error { return c.print(datasets.Load(ctx, c.operand)) }

func (c *command) print(result *qec.Result, err error) error {
	if err != nil {
		return onDisk(err)
	}
	for _, warning := range result.Warnings() {
		fmt.Fprintln(c.stderr, "warning:", warning)
	}
	return onDisk(plotting.WriteCSV(c.stdout, result.DataFrame()))
}

func (c *command) submit(ctx context.Context) error {
	if c.dir == "" || c.shards < 1 {
		return errors.New("submit needs -save DIR, on a file system that the nodes share, and -shards N")
	}
	array := slurm.Array{Shards: c.shards, Options: c.sbatchOptions}
	study, err := datasets.ReadStudy(c.operand)
	if err = errors.Join(err, array.Check()); err != nil {
		return err
	}
	if array.Dir, err = filepath.Abs(c.dir); err != nil {
		return failure{err}
	}
	if study, array.Study, err = study.Save(array.Dir, c.shards); err != nil {
		return onDisk(err)
	}
	var missing qec.MissingShards
	if _, err = study.Model.Merge(ctx, c.shards, study.Axes...); err == nil {
		fmt.Fprintln(c.stderr, "all shards are done; qec merge prints the result")
	}
	if !errors.As(err, &missing) {
		return onDisk(err)
	}
	if err = array.Submit(ctx, missing, c.stdout, c.stderr); err != nil {
		return failure{err}
	}
	return nil
}
