// Package syndrome draws the syndromes of circuits that are too large for a table, on the frontier.
//
// Commuting axes are the qubits of a classical code, and their phases come down to a sign for each. Axes with one
// label turn as one, by their signed sum. So a trellis gives a syndrome's amplitude for every class, and its verdict.
//
// A circuit may also be two such parts in turn, as Z and then X are on a CSS code. The first leaves a reference error
// times an operator on the logical qubits. Moving that error past the second part inverts the angles that it
// anticommutes with, and the two operators multiply. Each part's failures must be seen beside a usual syndrome of the
// other, so the second takes the proposal to the extent that the first has not.
//
// Package logical composes the cycles.
package syndrome

import (
	"slices"
	"sync"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/trellis"
)

// Layout is what follows from a circuit that has Parts. Goroutines may share it.
type Layout struct {
	Algebra *logical.Algebra

	circuit *prepared.Circuit
	gauge   gf2.Vec
	// inverts has, for each column of the first of two parts, the axes of the second that anticommute with it.
	inverts [][]int
	// A joint class has the first part's bits below the second's. The product of its parts' operators is
	// i^phase times the operator of a class of the circuit.
	classes []uint32
	phases  []int
	twirls  func() []gf2.Vec
}

// New lays out a circuit whose classes have at most logical.MaxComposedBits.
func New(c *prepared.Circuit) *Layout {
	l := &Layout{
		Algebra: logical.NewAlgebra(logical.GroupOf(c.Circuit)),
		circuit: c,
		gauge:   c.Gauge(),
		classes: []uint32{0},
		phases:  []int{0},
		twirls:  sync.OnceValue(c.Twirls),
	}
	for _, part := range c.Parts {
		for _, bit := range part.Bits {
			product := c.Product(c.Logicals[bit])
			own := product.Phase - logical.Ys(product.Logical)
			for joint, class := range l.classes {
				l.classes = append(l.classes, class|1<<bit)
				ofProduct := logical.Phase(product.Logical, l.Algebra.Operators[class])
				l.phases = append(l.phases, l.phases[joint]+own+ofProduct)
			}
		}
	}
	if len(c.Parts) > 1 {
		for _, axes := range c.Parts[0].Columns {
			l.inverts = append(l.inverts, c.InvertedBy(c.Axes[axes[0]]).Ones())
		}
	}
	return l
}

// masks returns the sums of a part's class bits that say whether a logical qubit suffers X, or Z.
func (l *Layout) masks(part prepared.Part) []int {
	if len(part.Bits) < 2 {
		return nil // every failure is the same
	}
	var masks []int
	for qubit := range l.Algebra.Qubits {
		x, z := 0, 0
		for place, bit := range part.Bits {
			generator := l.Algebra.Generators[bit]
			x |= int(generator.X>>qubit&1) << place
			z |= int(generator.Z>>qubit&1) << place
		}
		masks = append(masks, x, z)
	}
	slices.Sort(masks)
	return slices.DeleteFunc(slices.Compact(masks), func(mask int) bool { return mask == 0 })
}

// Room holds the large buffers, which the drawers of one goroutine can share.
type Room struct {
	samplers []*trellis.Sampler // by part
	expected []float64          // by axis: what their decoders expect
}

// NewRoom returns one for the layout's drawers.
func (l *Layout) NewRoom() *Room {
	r := &Room{}
	for _, part := range l.circuit.Parts {
		// So many errors can undo an eigenspace's cancellations along half of a logical operator.
		scatteredFlips := float64(l.circuit.Degree() / 2)
		r.samplers = append(r.samplers, part.Trellis.NewSampler(l.masks(part), scatteredFlips))
	}
	return r
}

// expect sets the decoders to the flip probability of each axis.
func (r *Room) expect(parts []prepared.Part, flips []float64) {
	if slices.Equal(flips, r.expected) {
		return
	}
	r.expected = flips
	for i, part := range parts {
		odd := make([]float64, len(part.Columns)) // the chance that an odd number of a column's axes flip
		for column, axes := range part.Columns {
			for _, axis := range axes {
				odd[column] = fault.Either(odd[column], flips[axis])
			}
		}
		r.samplers[i].Expect(odd)
	}
}

// Cost returns about the nanoseconds of drawing one lane's syndrome.
func Cost(c *prepared.Circuit) float64 {
	const perAxis, perColumn, perState, perClass = 3, 40, 0.7, 6
	const cachedWidth, outOfCache = 11, 3
	cost := perAxis * float64(len(c.Axes))
	for _, part := range c.Parts {
		bits := len(part.Bits)
		sweeps := perState * float64(part.Trellis.States)
		if part.Trellis.Width > cachedWidth {
			sweeps *= outOfCache
		}
		cost += perColumn*float64(len(part.Columns)) + sweeps
		cost += perClass * float64(int(1)<<bits) * float64(bits+2)
	}
	return cost + perClass*float64(int(1)<<len(c.Classes))
}
