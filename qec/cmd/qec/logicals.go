package main

import (
	"context"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

var logicalsVerb = verb{
	name:     "logicals",
	operand:  studyOperand,
	optional: []option{formatOption},
	summary:  "print the logical X and Z of each logical qubit of a study's code",
	details:  "They say which qubit the columns infidelity_1, infidelity_2, ... are of. The study has no sweep.",
	example:  "qec logicals study.json",
	action:   logicals,
}

func logicals(_ context.Context, c *command) error {
	model, err := c.readModel("logical operators are those of one code; remove the sweep")
	if err != nil {
		return err
	}
	var qubits []int
	var xs, zs []string
	for pair := range slices.Chunk(model.Code.Logicals(), 2) {
		qubits = append(qubits, len(qubits)+1)
		xs = append(xs, pair[0])
		zs = append(zs, pair[1])
	}
	return c.printTable(dataframe.New(
		series.New(qubits, series.Int, "logical_qubit"),
		series.New(xs, series.String, "x"),
		series.New(zs, series.String, "z")))
}
