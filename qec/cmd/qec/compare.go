package main

import (
	"context"

	"github.com/proseqec/proseqec/datasets"
)

var compareVerb = verb{
	name:     "compare",
	operand:  studyOperand,
	optional: []option{formatOption, plotOption, saveOption},
	summary:  "print a row for each of five strategies, and recommend one",
	details: "They are QEC-only, logical twirling (LT), physical twirling (PT), the best eigenspace (PROSE)\n" +
		"and LT+PROSE, at each point of the sweep. The study's own protocol and eigenspace are not used.",
	example: "qec compare -plot strategies.pdf study.json > strategies.csv",
	action:  compare,
}

func compare(ctx context.Context, c *command) error {
	study, err := datasets.ReadStudy(c.operand)
	if err != nil {
		return err
	}
	study.Model.Store = c.dir
	comparison, err := study.Model.Compare(ctx, study.Axes...)
	if err != nil {
		return onDisk(err)
	}
	c.advise(comparison)
	return c.present(comparison, comparison.Warnings())
}
