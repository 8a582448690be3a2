package main

import (
	"context"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/proseqec/proseqec/datasets"
)

var codesVerb = verb{
	name:     "codes",
	optional: []option{formatOption},
	summary:  "list the codes that have names",
	details: "A capital in a name stands for a number. The example has the qubits, the logical_qubits and\n" +
		"d_z, the distance to Z errors.",
	example: "qec codes",
	action:  codes,
}

var namedCodes = []struct{ name, example, description string }{
	{"repetition:N", "repetition:5", "phase-flip repetition code on N qubits"},
	{"surface:D", "surface:5", "rotated surface code of distance D"},
	{"surface:RxC", "surface:3x5", "the same with R rows and C columns"},
	{"xzzx:D", "xzzx:5", "XZZX surface code of distance D"},
	{"xzzx:RxC", "xzzx:3x5", "the same with R rows and C columns"},
	{"shor", "shor", "Shor's code"},
	{"shor:AxB", "shor:5x3", "the same with A rows of B qubits"},
	{"colour:D", "colour:5", "triangular colour code of odd distance D"},
	{"steane", "steane", "Steane's code"},
	{"five-qubit", "five-qubit", "the five-qubit code"},
	{"css9:1", "css9:1", "the paper's first CSS code"},
	{"css9:2", "css9:2", "the paper's second CSS code"},
	{"css9:3", "css9:3", "the paper's third CSS code"},
	{"iceberg:N", "iceberg:6", "[[N,N-2,2]] iceberg code on an even number N of physical qubits"},
	{"cube", "cube", "the [[8,3,2]] colour code"},
	{"hamming", "hamming", "the [[15,7,3]] quantum Hamming code"},
	{"tesseract", "tesseract", "the [[16,6,4]] code"},
	{"toric:D", "toric:3", "toric code of distance D; its coordinates do not wrap around"},
}

func codes(_ context.Context, c *command) error {
	var names, examples, descriptions []string
	var qubits, distances, logical []int
	for _, named := range namedCodes {
		code, err := datasets.Code(named.example)
		if err != nil {
			return failure{err}
		}
		names = append(names, named.name)
		examples = append(examples, named.example)
		descriptions = append(descriptions, named.description)
		qubits = append(qubits, code.Qubits())
		distances = append(distances, code.Distance())
		logical = append(logical, code.LogicalQubits())
	}
	return c.printTable(dataframe.New(
		series.New(names, series.String, "name"),
		series.New(examples, series.String, "example"),
		series.New(qubits, series.Int, "qubits"),
		series.New(distances, series.Int, "d_z"),
		series.New(descriptions, series.String, "description"),
		series.New(logical, series.Int, "logical_qubits")))
}
