package amplitude

import (
	"math"
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// Inverter inverts, in each lane, the angles of a set of axes that is drawn uniformly from a span.
type Inverter struct {
	basis    [][]int
	inverted []uint64 // by axis, with a bit for each lane
	angles   []lanes.Row
}

// NewInverter returns one for the span of some sets of so many axes.
func NewInverter(basis []gf2.Vec, axes int) *Inverter {
	v := &Inverter{inverted: make([]uint64, axes), angles: make([]lanes.Row, axes)}
	for _, set := range basis {
		v.basis = append(v.basis, set.Ones())
	}
	return v
}

// Draw chooses every lane's set anew.
func (v *Inverter) Draw(source rand.Source) {
	clear(v.inverted)
	for _, set := range v.basis {
		chosen := source.Uint64()
		for _, axis := range set {
			v.inverted[axis] ^= chosen
		}
	}
}

// Apply returns the angles with their signs. They are valid until the next call.
func (v *Inverter) Apply(angles []lanes.Row) []lanes.Row {
	const signBit = 63
	for axis, inverted := range v.inverted {
		for lane, angle := range &angles[axis] {
			v.angles[axis][lane] = math.Float64frombits(math.Float64bits(angle) ^ inverted>>lane<<signBit)
		}
	}
	return v.angles
}
