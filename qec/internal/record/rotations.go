package record

import (
	"cmp"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/table"
)

// rotations lays out the amplitudes of a cycle's Z errors, and names an error for each syndrome.
// Its labels are those of package table: the class in the lowest bit, and the syndrome above it.
//
// The rotations make a syndrome and no particular error. But a path is made of errors, so one is drawn
// to stand for the syndrome, as if the rotations were independent flips with their typical chances.
// That choice changes no mean. The trivial syndrome always gets the empty error.
type rotations struct {
	columns []label
	// typical is each qubit's ⟨sin²θ⟩ over the run, kept away from 1 and, unless it is 0, from 0.
	typical []float64

	steps []lanes.Step
	// places holds where the errors of even and of odd weight with each label are summed.
	places [][2]uint16
	// nowhere is the last place, which stays zero.
	nowhere uint16

	// fromQubit[q][s] is the chance that independent flips from qubit q on make the syndrome s.
	fromQubit [][]float64
	// named[s] is the chance that such flips make an error that may stand for the syndrome s.
	named []float64
	// likeliestFirst lists the syndromes.
	likeliestFirst []label
}

// The bounds on a typical chance, within which every syndrome has an error to stand for it.
const (
	leastTypical = 1e-20
	mostTypical  = 1 - 1e-12
)

const (
	even = iota
	odd
)

func newRotations(t *table.Table, expected []float64) *rotations {
	r := &rotations{}
	for q, column := range t.Columns {
		r.columns = append(r.columns, label(column))
		chance := expected[q]
		if chance > 0 {
			chance = min(max(chance, leastTypical), mostTypical)
		}
		r.typical = append(r.typical, chance)
	}
	r.layOut(1 << t.Bits)
	r.sumFlips(1 << (t.Bits - 1))
	return r
}

// layOut orders the butterflies so that the table doubles late. Odd errors are filed under their label
// plus the first qubit's, which halves the table where a label fixes the parity.
func (r *rotations) layOut(labels int) {
	shift := r.columns[0]
	span := newSubspace()
	for waiting := gf2.Range(len(r.columns)); len(waiting) > 0; {
		next := max(0, slices.IndexFunc(waiting, func(q int) bool { return span.has(r.columns[q] ^ shift) }))
		q := waiting[next]
		waiting = slices.Delete(waiting, next, next+1)
		size := len(span.members)
		span.insert(r.columns[q] ^ shift)
		mask := span.places[r.columns[q]^shift]
		r.steps = append(r.steps, lanes.Step{Size: int64(size), Mask: int64(mask), Row: int64(q)})
	}
	r.nowhere = uint16(2 * len(span.members))
	r.places = slices.Repeat([][2]uint16{{r.nowhere, r.nowhere}}, labels)
	for pair, member := range span.members {
		r.places[member][even] = uint16(2*pair + even)
		r.places[member^shift][odd] = uint16(2*pair + odd)
	}
}

func (r *rotations) sumFlips(syndromes int) {
	n := len(r.columns)
	r.fromQubit = make([][]float64, n+1)
	r.fromQubit[n] = make([]float64, syndromes)
	r.fromQubit[n][0] = 1
	empty := 1.0
	for q := n - 1; q >= 0; q-- {
		r.fromQubit[q] = make([]float64, syndromes)
		for s := range label(syndromes) {
			stay, flip := r.branches(q, s)
			r.fromQubit[q][s] = stay + flip
		}
		empty *= 1 - r.typical[q]
	}
	for s := range label(syndromes) {
		r.likeliestFirst = append(r.likeliestFirst, s)
	}
	slices.SortStableFunc(r.likeliestFirst, func(a, b label) int {
		return cmp.Compare(r.fromQubit[0][b], r.fromQubit[0][a])
	})
	r.named = slices.Clone(r.fromQubit[0])
	r.named[0] = empty
}

// branches returns the chances that the qubits from q on make a syndrome without and with a flip of q.
func (r *rotations) branches(q int, syndrome label) (stay, flip float64) {
	chance := max(r.typical[q], leastTypical)
	later := r.fromQubit[q+1]
	return (1 - chance) * later[syndrome], chance * later[syndrome^r.columns[q]>>1]
}

// name marks the qubits of an error that stands for a syndrome, and returns its label.
func (r *rotations) name(syndrome label, byQubit []outcome, d *dice) label {
	if syndrome == 0 {
		return 0
	}
	var sum label
	for q, column := range r.columns {
		stay, flip := r.branches(q, syndrome^sum>>1)
		if d.uniform()*(stay+flip) < flip {
			byQubit[q] |= rotated
			sum ^= column
		}
	}
	return sum
}

// labelOf returns the label of the marked qubits, and whether they may stand for its syndrome.
func (r *rotations) labelOf(byQubit []outcome) (sum label, stands bool) {
	empty := true
	for q, o := range byQubit {
		if o&rotated != 0 {
			sum ^= r.columns[q]
			empty = false
		}
	}
	return sum, empty || sum>>1 != 0
}

// mayCancelWholly reports whether every logical Z of turning qubits has one with a twin: a qubit with
// the same label, whose angle may undo its own.
func (r *rotations) mayCancelWholly() bool {
	turning := map[label]int{}
	for q, column := range r.columns {
		if r.typical[q] > 0 {
			turning[column]++
		}
	}
	single := newSubspace()
	for _, column := range r.columns {
		if turning[column] == 1 {
			single.insert(column)
		}
	}
	return !single.has(label(pauliZ))
}

func (r *rotations) hasEvenLogical() bool { return r.places[pauliZ][even] != r.nowhere }

// amplitudes holds a cycle's table for one part of the lanes.
type amplitudes struct {
	*rotations
	// twirled says that the entries are probabilities.
	twirled bool
	entries []lanes.Vec
}

func newAmplitudes(m *Memory) *amplitudes {
	entries := make([]lanes.Vec, m.rotations.nowhere+1)
	return &amplitudes{rotations: m.rotations, twirled: m.Encoding.Twirled, entries: entries}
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

// draw returns a syndrome with its true probability. The tilt is that of the logical operator so far.
func (a *amplitudes) draw(lane int, tilt float64, d *dice) label {
	left := d.uniform()
	var drawn label
	for _, syndrome := range a.likeliestFirst {
		chance := a.operator(syndrome<<1, lane).chance(tilt)
		if chance > 0 {
			drawn = syndrome
			left -= chance
		}
		if left < 0 {
			break
		}
	}
	return drawn
}
