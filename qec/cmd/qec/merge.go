package main

import (
	"context"

	"github.com/proseqec/proseqec/datasets"
)

var mergeVerb = verb{
	name:     "merge",
	operand:  "DIR",
	optional: []option{formatOption, plotOption},
	summary:  "print the result of the shards saved in DIR",
	details:  "It reads the study that run or submit saved there last. If shards are missing, it names them.",
	example:  "qec merge runs/large > result.csv",
	action:   merge,
}

func merge(ctx context.Context, c *command) error {
	result, err := datasets.Load(ctx, c.operand)
	if err != nil {
		return onDisk(err)
	}
	return c.present(result, result.Warnings())
}
