package amplitude

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/prepared"
)

// Under active recovery, a flip and the correction that follows it multiply to a Pauli operator that has the
// rotations' syndrome. So the two act as one correction, and flips only give each syndrome a distribution over those.

// flip is one of a qubit's, which exclude each other.
type flip struct {
	label  uint32
	chance float64
}

// NewFlipped returns the table of a circuit with flips, whose labels together have at most MaxBits. The table's
// Circuit then has the rows of those labels, which the axes alone need not span.
func NewFlipped(f prepared.Flipped) *Table {
	if f.Flips == nil {
		return New(f.Rotations)
	}
	axes := len(f.Rotations.Axes)
	ofAxes := func(rows []gf2.Vec) []gf2.Vec {
		return gf2.Transpose(gf2.Transpose(rows, len(f.Errors.Axes))[:axes], len(rows))
	}
	relabelled := *f.Rotations.Circuit
	relabelled.Checks = ofAxes(f.Errors.Checks)
	relabelled.Classes = ofAxes(f.Errors.Classes)
	relabelled.Logicals = nil // some classes take a flip
	t := newTable(&prepared.Circuit{Circuit: &relabelled}, logical.GroupOf(f.Errors.Circuit))

	columns := f.Errors.Columns()
	for _, ofQubit := range f.Flips {
		var flips []flip
		for _, one := range ofQubit {
			flips = append(flips, flip{label: columns[one.Place], chance: one.Chance})
		}
		t.flips = append(t.flips, flips)
	}
	return t
}

// afterFlips convolves a number for each label with the flips.
func (t *Table) afterFlips(byLabel []float64) []float64 {
	before, after := make([]float64, len(byLabel)), slices.Clone(byLabel)
	for _, ofQubit := range t.flips {
		before, after = after, before
		stay := 1.0
		for _, f := range ofQubit {
			stay -= f.chance
		}
		floats.ScaleTo(after, max(0, stay), before)
		for _, f := range ofQubit {
			for label := range after {
				after[label] += f.chance * before[uint32(label)^f.label]
			}
		}
	}
	return after
}

// decodeWithFlips takes the chance of each label from the rotations alone.
func (t *Table) decodeWithFlips(chances []float64) *Decoder {
	classes := t.Algebra.Classes()
	measured := t.decodeChances(t.afterFlips(chances))
	chosen := make([]float64, len(chances))
	for syndrome := range measured.ends {
		corrections := measured.Corrections(syndrome)
		for _, class := range corrections {
			chosen[syndrome*classes+int(class)] = 1 / float64(len(corrections))
		}
	}
	shares := t.afterFlips(chosen)

	ofRotations := make([]bool, len(measured.ends))
	for _, label := range t.flipping().labels {
		ofRotations[int(label)/classes] = true
	}
	d := &Decoder{algebra: t.Algebra}
	for syndrome, occurs := range ofRotations {
		first := syndrome * classes
		for class, share := range shares[first : first+classes] {
			if occurs && share > 0 {
				d.corrections = append(d.corrections, uint32(class))
				d.shares = append(d.shares, share)
			}
		}
		d.ends = append(d.ends, uint32(len(d.corrections)))
		d.unexpected = append(d.unexpected, slices.Max(chances[first:first+classes]) == 0)
	}
	return d
}
