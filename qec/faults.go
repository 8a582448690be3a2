package qec

import (
	"errors"
	"fmt"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/fault"
)

// Individual holds a value for each qubit, or for Readout each generator, in place of the [Model]'s
// single one of the same name. Leave out those that all share.
type Individual struct {
	FlipX, FlipY, FlipZ []float64
	T1                  []float64
	Readout             []float64
}

// Recovery says when corrections are applied.
type Recovery string

const (
	// Active applies each cycle's correction at once. It is the default without misreads.
	Active Recovery = "active"
	// Frame only keeps track of the corrections, and applies them at the end. It is the default with misreads.
	Frame Recovery = "frame"
)

// Decoder says how a correction is chosen. Without misreads each cycle is decoded alone, and with
// them the whole record at once.
type Decoder string

const (
	// Likelihood picks the most probable logical class, exactly. It is the default.
	Likelihood Decoder = "likelihood"
	// Matching picks the errors of least weight, exactly, for codes whose errors form a graph.
	Matching Decoder = "matching"
)

// faults validates the model's flips, misreads, recovery and decoder.
func (m Model) faults() (fault.Faults, error) {
	var each Individual
	if m.Individual != nil {
		each = *m.Individual
	}
	qubits, generators := m.Code.Qubits(), len(m.Code.inner.Generators)
	var f fault.Faults
	var errX, errY, errZ, errMisread error
	f.X, errX = chances("flip_x", m.FlipX, each.FlipX, qubits, "qubits")
	f.Y, errY = chances("flip_y", m.FlipY, each.FlipY, qubits, "qubits")
	f.Z, errZ = chances("flip_z", m.FlipZ, each.FlipZ, qubits, "qubits")
	f.Misread, errMisread = chances("readout", m.Readout, each.Readout, generators, "generators")
	if err := errors.Join(errX, errY, errZ, errMisread); err != nil {
		return f, err
	}
	f.Matching = lowered(m.Decoder) == Matching
	f.Frame = lowered(m.Recovery) == Frame || f.Misread != nil
	return f, nil
}

func chances(name string, one float64, each []float64, count int, ofWhat string) ([]float64, error) {
	if each == nil {
		each = slices.Repeat([]float64{one}, count)
	}
	if len(each) != count {
		return nil, fmt.Errorf("%s has %d values, and the code has %d %s", name, len(each), count, ofWhat)
	}
	return fault.OrNil(slices.Clone(each)), nil
}
