// Package amplitude is the table for rotations about any axes. It holds an amplitude for every label, that is, for
// every syndrome and class, and so sums over all syndromes exactly.
//
// An axis P is one pass of butterflies along its label g, with a sign that is linear in the label:
//
//	ψ(t) ← cos θ·ψ(t) ± sin θ·ψ(t ⊕ g)
//
// The entries are real, because the factor i counts as one more bit of a label. The table starts with one entry,
// and doubles only when an axis's label is independent of those before it; so it has that further bit only if
// the phases call for it. The same passes with the weights (1 − p, p) give the chances of independent flips, and
// with them the exact decoder.
//
// [Table] does this plainly, for one set of angles. A [Follower] takes a batch of realizations through a run, with
// vector kernels where the table is small enough for them. Package logical composes the cycles of both.
package amplitude

import (
	"math"
	"math/bits"
	"sync"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/table"
)

// MaxBits is the most bits that a label may have.
const MaxBits = table.MaxBits

// Table describes the labels of a circuit: the class in the low bits, and the syndrome above. Goroutines may share it.
type Table struct {
	Circuit *prepared.Circuit
	Algebra *logical.Algebra

	coherent, flipping func() *layout
	components         func() []component
	flips              [][]flip // by qubit; see NewFlipped
}

// New returns the table of a circuit whose labels have at most MaxBits.
func New(circuit *prepared.Circuit) *Table {
	return newTable(circuit, logical.GroupOf(circuit.Circuit))
}

func newTable(circuit *prepared.Circuit, group logical.Group) *Table {
	t := &Table{Circuit: circuit, Algebra: logical.NewAlgebra(group)}
	t.coherent = sync.OnceValue(t.coherentLayout)
	t.flipping = sync.OnceValue(func() *layout { return flipLayout(circuit.Columns()) })
	t.components = sync.OnceValue(func() []component { return componentsOf(circuit.Circuit) })
	return t
}

// coherentLayout restates the phases, so that each entry is the coefficient of its class's Hermitian operator,
// after one operator that all the classes of its syndrome have in common.
func (t *Table) coherentLayout() *layout {
	l := rotationLayout(t.Circuit.Circuit, gf2.Range(len(t.Circuit.Axes)), t.Circuit.Columns())
	zParts := l.spanOf(func(f factor) uint32 { return f.action.Z })
	for entry, label := range l.labels {
		class := t.Algebra.Operators[int(label)&(t.Algebra.Classes()-1)]
		common := zParts[entry] ^ class.Z
		phase := int(l.phases[entry]) + 2*bits.OnesCount32(common&class.X) - logical.Ys(class)
		l.phases[entry] = uint8(phase & 3)
	}
	return l
}

// Amplitudes returns that of each label, in the eigenspace that inverts the axes in signs.
func (t *Table) Amplitudes(angles []float64, signs gf2.Vec) []complex128 {
	signed := make([]float64, len(angles))
	for axis, angle := range angles {
		signed[axis] = signs.Sign(axis) * angle
	}
	return t.coherent().amplitudes(signed, t.Circuit.LabelBits())
}

// Chances returns that of each label, if each axis is an independent flip with its chance.
func (t *Table) Chances(flips []float64) []float64 {
	return t.chances(func(axis int) (stay, flip float64) { return 1 - flips[axis], flips[axis] })
}

func (t *Table) chances(weights func(axis int) (stay, flip float64)) []float64 {
	l := t.flipping()
	entries := l.fill(func(f factor) (stay, flip float64) { return weights(f.axis()) })
	chances := make([]float64, 1<<t.Circuit.LabelBits())
	for entry, label := range l.labels {
		chances[label] = entries[entry]
	}
	return chances
}

// Roots returns amplitudes that have these chances. They serve wherever the cycle is twirled.
func Roots(chances []float64) []complex128 {
	roots := make([]complex128, len(chances))
	for label, chance := range chances {
		roots[label] = complex(math.Sqrt(chance), 0)
	}
	return roots
}
