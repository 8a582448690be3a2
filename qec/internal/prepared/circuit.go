package prepared

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/rotation"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/table"
	"github.com/proseqec/proseqec/qec/internal/trellis"
)

// Circuit is a code's rotations about any axes, with all that follows from them alone. It never changes.
type Circuit struct {
	*rotation.Circuit
	// Trellis is that of all axes together. It is nil where it would be too wide, and where there is no table.
	Trellis *trellis.Trellis
	// Parts is nil unless the frontier can draw the circuit's syndromes.
	Parts []Part
	// Distance is the least number of axes whose product is a logical operator, or 0 if no product is.
	Distance int
	// Preference overrides the choice of the engine that samples.
	Preference Preference

	light []gf2.Vec // some silent sets with a logical product, one of the least weight first
	// withFlips remembers the Errors of [Circuit.WithFlips], by the flips that can happen. Copies share it.
	withFlips *sync.Map
}

// NewCircuit prepares rotations about the axes. It refuses them if neither their labels nor their frontier fit.
func (c *Code) NewCircuit(axes []stabilizer.Pauli) (*Circuit, error) {
	return newCircuit(rotation.New(c.Code.Code, c.Tableau(), axes))
}

func newCircuit(r *rotation.Circuit) (*Circuit, error) {
	c := &Circuit{Circuit: r, withFlips: new(sync.Map)}
	hasTable := c.LabelBits() <= table.MaxBits
	if hasTable {
		c.Trellis, _ = trellis.New(r.Checks, r.Classes, len(r.Axes)) // the labels serve where it is too wide
	}
	if len(r.Classes) == 0 {
		return c, nil
	}
	var noFrontier error
	c.Parts, noFrontier = newParts(r)
	switch {
	case c.Trellis != nil:
		c.light = []gf2.Vec{lightest(c.Trellis)}
	case hasTable:
		c.light = c.lightByLabels()
	case noFrontier == nil:
		c.light = c.lightByParts()
	default:
		return nil, fmt.Errorf("%w. A table, which takes any axes, would have 2^%d entries, and that limit is 2^%d, "+
			"as for X, Y and Z on 21 qubits with k = 1", noFrontier, c.LabelBits(), table.MaxBits)
	}
	c.Distance = c.light[0].Weight()
	return c, nil
}

func lightest(frontier *trellis.Trellis) gf2.Vec {
	logicals := frontier.Logicals()
	distance, _ := logicals.Distances()
	return firstOfLeastWeight(logicals, distance)
}

// LabelBits counts the bits of a syndrome and a class.
func (c *Circuit) LabelBits() int { return len(c.Checks) + len(c.Classes) }

// Columns returns the label of each axis: its class in the low bits, and its syndrome above them.
// LabelBits must be at most 32.
func (c *Circuit) Columns() []uint32 {
	columns := make([]uint32, len(c.Axes))
	for bit, row := range slices.Concat(c.Classes, c.Checks) {
		for _, axis := range row.Ones() {
			columns[axis] |= 1 << bit
		}
	}
	return columns
}

// lightByLabels returns a lightest silent set of each logical class, lightest first.
func (c *Circuit) lightByLabels() []gf2.Vec {
	labels := table.Table{Bits: c.LabelBits(), Columns: c.Columns()}
	weights := labels.LeastWeights()
	var sets []gf2.Vec
	for class := uint32(1); class < 1<<len(c.Classes); class++ {
		set := gf2.New(len(c.Axes))
		for label := class; label != 0; {
			lightens := func(column uint32) bool { return weights[label^column] < weights[label] }
			axis := slices.IndexFunc(labels.Columns, lightens)
			set.Flip(axis)
			label ^= labels.Columns[axis]
		}
		sets = append(sets, set)
	}
	slices.SortStableFunc(sets, func(a, b gf2.Vec) int { return a.Weight() - b.Weight() })
	return sets
}

// Degree is the power of the angles at which the infidelity starts: Distance, rounded up to an even number.
func (c *Circuit) Degree() int { return c.Distance + c.Distance%2 }

// DrawLogicals returns silent sets with a logical product, those with large weights most often.
// It returns nil if there are none.
func (c *Circuit) DrawLogicals(weights []float64, count int, rng *rand.Rand) []gf2.Vec {
	if c.Distance == 0 {
		return nil
	}
	var drawn []gf2.Vec
	if c.Trellis != nil {
		drawn = c.Trellis.DrawLogicals(weights, count, rng)
	} else {
		drawn = c.drawByParts(weights, count, rng)
	}
	if drawn != nil {
		return drawn
	}
	sets := make([]gf2.Vec, count)
	for i := range sets {
		sets[i] = c.light[i%len(c.light)]
	}
	return sets
}

// newBlock prepares a code with several logical qubits. Z rotations on it must be within reach.
func newBlock(algebra *stabilizer.Code) (*Code, error) {
	aboutZ, err := newCircuit(rotation.New(algebra, algebra.NewTableau(), rotation.About('Z', algebra.N)))
	if err != nil {
		return nil, err
	}
	algebra.ShortenLogicalZs(aboutZ.light[0])
	return &Code{
		Code:    leading.Code{Code: algebra, Distance: aboutZ.Distance},
		Tableau: sync.OnceValue(algebra.NewTableau),
	}, nil
}
