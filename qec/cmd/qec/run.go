package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec/internal/hook"
)

var runVerb = verb{
	name:     "run",
	operand:  studyOperand,
	optional: []option{formatOption, plotOption, saveOption, shardOption, onlyOption},
	summary:  "print the logical infidelity at each point of a study",
	details:  "Each combination in the study's sweep has a row. A shard prints none: it needs -save, and qec merge.",
	example:  "qec run -plot result.pdf study.json > result.csv",
	action:   run,
}

func run(ctx context.Context, c *command) error {
	shard, shards, err := c.share()
	if err != nil {
		return err
	}
	if c.onlySearches && (c.dir == "" || c.file != "" || c.format != "") {
		return errors.New("-only searches needs -save DIR, and has no result for -format or -plot")
	}
	study, err := datasets.ReadStudy(c.operand)
	if err != nil {
		return err
	}
	if c.dir != "" {
		study, _, err = study.Save(c.dir, shards)
		if err != nil {
			return onDisk(err)
		}
	}
	if c.onlySearches {
		return c.runSearches(ctx, study, shard, shards)
	}
	if c.shard != "" {
		if err := study.Model.RunShard(ctx, shard, shards, study.Axes...); err != nil {
			return onDisk(err)
		}
		fmt.Fprintf(c.stderr, "shard %d of %d is saved; qec merge prints the result once all are\n", shard, shards)
		return nil
	}
	result, err := study.Run(ctx)
	if err != nil {
		return onDisk(err)
	}
	return c.present(result, result.Warnings())
}

func (c *command) runSearches(ctx context.Context, study *datasets.Study, shard, shards int) error {
	searches, err := hook.Searches(study.Model, study.Axes)
	if err != nil {
		return err
	}
	if err := searches.Run(ctx, shard, shards); err != nil {
		return onDisk(err)
	}
	fmt.Fprintf(c.stderr, "share %d of %d of the searches is saved\n", shard, shards)
	return nil
}

// share reads -shard. Without it, the whole study is the first of one.
func (c *command) share() (shard, shards int, err error) {
	if c.shard == "" {
		return 1, 1, nil
	}
	first, second, _ := strings.Cut(c.shard, "/")
	shard, _ = strconv.Atoi(first) // what is no number fails below as 0
	shards, _ = strconv.Atoi(second)
	switch {
	case shard < 1 || shard > shards || c.dir == "":
		return 0, 0, fmt.Errorf("-shard %s: write I/N with I from 1 to N, and add -save DIR", c.shard)
	case c.file != "" || c.format != "":
		return 0, 0, errors.New("a shard has no result to print or draw; give -format and -plot to qec merge")
	}
	return shard, shards, nil
}
