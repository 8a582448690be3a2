// Package fault describes what goes wrong in a memory experiment besides the rotations, and how it is mended.
//
// A cycle is: the rotations; an independent Pauli flip on each data qubit; a projective measurement of
// every given generator; and a misreading of each result, except in the last cycle.
package fault

import "slices"

// Faults is the zero value in the paper's model. The names of its fields are part of the stored keys.
type Faults struct {
	// X, Y and Z hold each qubit's chance of that flip in a cycle; the three exclude each other.
	// A list is nil if all its chances are zero.
	X, Y, Z []float64
	// Misread holds each generator's chance of a wrong result, or is nil.
	Misread []float64
	// Frame says that no correction is applied before the end. It is unset where that changes nothing,
	// because every correction commutes with the noise.
	Frame bool
	// Matching says that the decoder is minimum-weight matching, and not maximum likelihood.
	Matching bool
}

// None reports whether the model is the paper's.
func (f Faults) None() bool { return f.Z == nil && f.KeepsCyclesApart() }

// KeepsCyclesApart reports whether each cycle is a logical Z channel of its own, under exact decoding.
// Outside the paper's model that is a channel of any kind.
func (f Faults) KeepsCyclesApart() bool {
	return !f.FlipsBits() && f.Misread == nil && !f.Matching && !f.Frame
}

// FlipsBits reports whether any flip has an X part.
func (f Faults) FlipsBits() bool { return f.X != nil || f.Y != nil }

// Link names, for a message, what keeps the cycles from being apart.
func (f Faults) Link() string {
	switch {
	case f.Misread != nil:
		return "misreads (readout)"
	case f.FlipsBits():
		return "X or Y flips (flip_x, flip_y, t1)"
	case f.Matching:
		return "the decoder matching"
	}
	return "the recovery frame"
}

// At returns an entry of one of the lists.
func At(chances []float64, i int) float64 {
	if chances == nil {
		return 0
	}
	return chances[i]
}

// OrNil returns the chances, or nil if all are zero.
func OrNil(chances []float64) []float64 {
	if slices.ContainsFunc(chances, func(chance float64) bool { return chance != 0 }) {
		return chances
	}
	return nil
}

// Either returns the chance that exactly one of two independent events happens.
func Either(p, q float64) float64 { return p*(1-q) + q*(1-p) }
