package prepared

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/rotation"
	"github.com/proseqec/proseqec/qec/internal/trellis"
)

// Part is one of a circuit, with the trellis whose qubits are its columns.
type Part struct {
	rotation.Part
	Trellis *trellis.Trellis
}

// Preference says which engine samples a circuit that both can take.
type Preference int

// The preferences.
const (
	BySize Preference = iota
	ForTable
	ForFrontier
)

// Preferring returns the circuit with another preference.
func (c *Circuit) Preferring(preference Preference) *Circuit {
	changed := *c
	changed.Preference = preference
	return &changed
}

// newParts returns the parts that bear on the logical qubits, or says why the frontier cannot take the circuit.
func newParts(r *rotation.Circuit) ([]Part, error) {
	split, err := r.Split()
	if err != nil {
		return nil, err
	}
	// A part without classes matters only by the angles that it inverts in a later one.
	if last := len(split) - 1; len(split[last].Classes) == 0 {
		split = split[:last]
	}
	var parts []Part
	for _, part := range split {
		frontier, err := trellis.NewPolished(part.Checks, part.Classes, len(part.Columns))
		if err != nil {
			return nil, fmt.Errorf("%w; each logical qubit can add a bit, and axes on pairs of qubits about "+
				"double the width", err)
		}
		parts = append(parts, Part{Part: part, Trellis: frontier})
	}
	return parts, nil
}

// failingParts returns those that have classes.
func (c *Circuit) failingParts() []Part {
	return slices.DeleteFunc(slices.Clone(c.Parts), func(p Part) bool { return len(p.Classes) == 0 })
}

// lightByParts returns a lightest logical set of each part, lightest first.
func (c *Circuit) lightByParts() []gf2.Vec {
	var sets []gf2.Vec
	for _, part := range c.failingParts() {
		set := gf2.New(len(c.Axes))
		for _, column := range lightest(part.Trellis).Ones() {
			set.Flip(part.Columns[column][0])
		}
		sets = append(sets, set)
	}
	slices.SortStableFunc(sets, func(a, b gf2.Vec) int { return a.Weight() - b.Weight() })
	return sets
}

// drawByParts is DrawLogicals with about as many sets from each part, or nil if there are no parts. Which part fails
// more often depends on interference, of which the weights know nothing.
func (c *Circuit) drawByParts(weights []float64, count int, rng *rand.Rand) []gf2.Vec {
	var sets []gf2.Vec
	parts := c.failingParts()
	for i, part := range parts {
		byColumn := make([]float64, len(part.Columns))
		for column, axes := range part.Columns {
			for _, axis := range axes {
				byColumn[column] += weights[axis]
			}
		}
		wanted := (count - len(sets)) / (len(parts) - i)
		for _, path := range part.Trellis.DrawLogicals(byColumn, wanted, rng) {
			set := gf2.New(len(c.Axes))
			for _, column := range path.Ones() {
				set.Flip(axisAt(rng.Float64()*byColumn[column], part.Columns[column], weights))
			}
			sets = append(sets, set)
		}
	}
	return sets
}

// axisAt returns the axis at which the sum of the weights passes a level.
func axisAt(level float64, axes []int, weights []float64) int {
	for _, axis := range axes {
		level -= weights[axis]
		if level < 0 {
			return axis
		}
	}
	return axes[len(axes)-1]
}
