package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/proseqec/proseqec/datasets"
)

var figureVerb = verb{
	name:     "figure",
	operand:  "N",
	required: []option{outputOption},
	summary:  "compute the paper's figure N",
	details:  "The figure is computed afresh. Each panel's title states the strength of its noise.",
	example:  "qec figure -o figure2.pdf 2",
	action:   figure,
}

func figure(ctx context.Context, c *command) error {
	if c.file == "" {
		return errors.New("figure needs -o FILE, such as -o figure.pdf")
	}
	number, err := strconv.Atoi(c.operand)
	if err != nil {
		return fmt.Errorf("%q is not the number of a figure, such as 2", c.operand)
	}
	computed, err := datasets.Figure(ctx, number)
	if err != nil {
		return err
	}
	return onDisk(computed.Save(c.file))
}
