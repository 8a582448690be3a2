package main

import (
	"context"
	"fmt"
)

var stimVerb = verb{
	name:     "stim",
	operand:  studyOperand,
	optional: []option{saveOption},
	summary:  "print the memory experiment as a Stim circuit",
	details: "It is in the study's eigenspace; a PROSE is searched first. The study has no sweep.\n" +
		"Rotations become independent phase flips, so the circuit has no coherence and no correlations.",
	example: "qec stim study.json > memory.stim",
	action:  stim,
}

func stim(ctx context.Context, c *command) error {
	model, err := c.readModel("a circuit is one experiment; remove the sweep, and give each of its keys one value")
	if err != nil {
		return err
	}
	circuit, err := model.Stim(ctx)
	if err != nil {
		return onDisk(err)
	}
	c.warn(circuit.Warnings)
	_, err = fmt.Fprint(c.stdout, circuit.Text)
	return onDisk(err)
}
