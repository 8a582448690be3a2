package record

import (
	"slices"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// butterflies lays out the amplitudes of a cycle's Z errors in the paper's model, by the labels of package table.
type butterflies struct {
	steps []lanes.Step
	// places holds where the errors of even and of odd weight with each label are summed.
	places [][2]uint16
	// nowhere is the last place, which stays zero.
	nowhere uint16
}

const (
	even = iota
	odd
)

// layOut orders the butterflies so that the table doubles late. Odd errors are filed under their label
// plus the first qubit's, which halves the table where a label fixes the parity.
func (r *butterflies) layOut(columns []label, labels int) {
	shift := columns[0]
	span := newSubspace()
	for waiting := gf2.Range(len(columns)); len(waiting) > 0; {
		next := max(0, slices.IndexFunc(waiting, func(q int) bool { return span.has(columns[q] ^ shift) }))
		q := waiting[next]
		waiting = slices.Delete(waiting, next, next+1)
		size := len(span.members)
		span.insert(columns[q] ^ shift)
		mask := span.places[columns[q]^shift]
		r.steps = append(r.steps, lanes.Step{Size: int64(size), Mask: int64(mask), Row: int64(q)})
	}
	r.nowhere = uint16(2 * len(span.members))
	r.places = slices.Repeat([][2]uint16{{r.nowhere, r.nowhere}}, labels)
	for pair, member := range span.members {
		r.places[member][even] = uint16(2*pair + even)
		r.places[member^shift][odd] = uint16(2*pair + odd)
	}
}

func (r *butterflies) hasEvenLogical() bool { return r.places[pauliZ][even] != r.nowhere }

// amplitudes holds a cycle's table for one part of the lanes.
type amplitudes struct {
	*butterflies
	// twirled says that the entries are probabilities.
	twirled bool
	entries []lanes.Vec
}

// evaluate takes the cosines and sines of the angles, or their squares if it is twirled.
func (a *amplitudes) evaluate(cos, sin []lanes.Row, part int) {
	sign := -1.0 // (−i)², from an odd amplitude into an even one
	if a.twirled {
		sign = 1
	}
	lanes.Butterflies(a.entries, len(a.entries), a.steps, cos, sin, part, sign)
}

// operator returns what the rotations do to the logical qubit, besides an error with this label.
func (a *amplitudes) operator(of label, lane int) operator {
	own, other := &a.places[of], &a.places[of^label(pauliZ)]
	ownEven, ownOdd := a.entries[own[even]][lane], a.entries[own[odd]][lane]
	otherEven, otherOdd := a.entries[other[even]][lane], a.entries[other[odd]][lane]
	if a.twirled {
		return operator{keep: ownEven + ownOdd, flip: otherEven + otherOdd}
	}
	// An amplitude is even − i·odd.
	return operator{
		keep: ownEven*ownEven + ownOdd*ownOdd,
		flip: otherEven*otherEven + otherOdd*otherOdd,
		tilt: otherEven*ownEven + otherOdd*ownOdd,
		turn: otherEven*ownOdd - otherOdd*ownEven,
	}
}
