// Package prepared holds all that follows from a code's generators alone.
//
// Gaussian elimination splits the generators into checks and Z stabilizers. A trellis over the
// checks then gives the distances by a (min, +) sweep, and the logical Z of least weight. Where the
// labels of all errors fit in memory, a table of them is laid out as well. None of this depends on
// the noise, so every model with the code shares it.
package prepared

import (
	"slices"
	"sync"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/table"
	"github.com/proseqec/proseqec/qec/internal/trellis"
)

// MaxListedBits bounds lists of eigenspaces and of syndromes to 2^MaxListedBits rows.
const MaxListedBits = 16

// Code is a validated code. It never changes, and goroutines may share it.
type Code struct {
	leading.Code
	// Table is nil where it would be too large. Package engine decides what follows from that.
	Table *table.Table
	// Tableau has the logical operators in use. With several logical qubits, the code has neither Table
	// nor Trellis, which serve the paper's model: its Circuit has what the engines need.
	Tableau func() *stabilizer.Tableau

	coherent, twirled func() *table.Schedule
}

// New prepares the code with the given Pauli strings as its generators.
func New(generators []string) (*Code, error) {
	algebra, err := stabilizer.New(generators)
	if err != nil {
		return nil, err
	}
	if algebra.K > 1 {
		return newBlock(algebra)
	}
	frontier, err := trellis.New(algebra.Checks, algebra.Classes, algebra.N)
	if err != nil {
		return nil, err
	}
	c := &Code{Code: leading.Code{Code: algebra, Trellis: frontier}}
	logicals := frontier.Logicals()
	c.Distance, c.OddDistance = logicals.Distances()
	algebra.ShortenLogicalZs(firstOfLeastWeight(logicals, c.Distance))
	c.Tableau = sync.OnceValue(algebra.NewTableau)

	c.Table = table.New(algebra.Checks, algebra.Class, algebra.N)
	c.coherent = sync.OnceValue(func() *table.Schedule { return c.Table.Schedule(false) })
	c.twirled = sync.OnceValue(func() *table.Schedule { return c.Table.Schedule(true) })
	return c, nil
}

// firstOfLeastWeight picks the representative that a person would write: the one on the first qubits.
func firstOfLeastWeight(logicals *trellis.Logicals, distance int) gf2.Vec {
	const mostCompared = 4096
	shortest, _ := logicals.UpTo(distance, mostCompared)
	return slices.MinFunc(shortest, func(a, b gf2.Vec) int { return slices.Compare(a.Ones(), b.Ones()) })
}

// Schedule returns the table's order of butterflies, for amplitudes or for twirled probabilities.
func (c *Code) Schedule(twirled bool) *table.Schedule {
	if twirled {
		return c.twirled()
	}
	return c.coherent()
}

// DegreeZZ is the power of the angles at which χZZ starts: d_Z, rounded up to an even number.
func (c *Code) DegreeZZ() int { return c.Distance + c.Distance%2 }

// SignBasis returns, for each Z stabilizer, the signs that invert it alone.
func (c *Code) SignBasis() []gf2.Vec {
	basis := make([]gf2.Vec, len(c.ZStabilizers))
	for j := range basis {
		basis[j] = c.SignsWith(gf2.New(len(basis), j))
	}
	return basis
}

// IsConventional reports whether the signs are those of the eigenspace with every generator at +1.
func (c *Code) IsConventional(signs gf2.Vec) bool { return slices.Equal(signs, c.Conventional()) }

// WithoutTable returns the code as if it were too large for a table. Tests compare the engines by it.
func (c *Code) WithoutTable() *Code {
	large := *c
	large.Table = nil
	return &large
}
