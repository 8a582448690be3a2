package logical

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// Blocks is a Pauli transfer matrix less the identity. A channel takes a Pauli operator only to its products with
// the classes, so the matrix has a block for each coset of the group. Row or column c of a block belongs to
// the product of class c with the coset's representative.
type Blocks struct {
	cosets
	offsets []*mat.Dense
}

// cosets are those that a matrix is held on.
type cosets struct {
	*Algebra
	representatives []stabilizer.Logical
}

// AllCosets returns a representative of each coset, as the whole transfer matrix needs.
func (g Group) AllCosets() []stabilizer.Logical {
	return g.cosetsBy(func(l stabilizer.Logical) uint64 { return uint64(l.X) | uint64(l.Z)<<g.Qubits })
}

// distinctCosets returns the fewest that have every character between them, as the offsets need.
func (g Group) distinctCosets() []stabilizer.Logical {
	return g.cosetsBy(func(l stabilizer.Logical) uint64 { return uint64(g.Character(l)) })
}

// cosetsBy tells operators apart by a linear function.
func (g Group) cosetsBy(image func(stabilizer.Logical) uint64) []stabilizer.Logical {
	var span gf2.Span
	for _, generator := range g.Generators {
		span.Insert(gf2.Vec{image(generator)})
	}
	var outside []stabilizer.Logical
	for qubit := range g.Qubits {
		for _, letter := range []stabilizer.Logical{{X: 1 << qubit}, {Z: 1 << qubit}} {
			grew := span.Insert(gf2.Vec{image(letter)})
			if grew {
				outside = append(outside, letter)
			}
		}
	}
	return spanOf(outside)
}

// pauli returns the operator of a row or column.
func (c cosets) pauli(coset, class int) stabilizer.Logical {
	return c.representatives[coset].Plus(c.Operators[class])
}

// eachEntry shows the entries whose row and column differ by shift, given the factors of that shift.
func (c cosets) eachEntry(shift int, factors []complex128, visit func(coset, row, column int, offset float64)) {
	for coset := range c.representatives {
		for column := range c.Classes() {
			input := c.pauli(coset, column)
			offset := Turn(factors[c.Character(input)], Phase(input, c.Operators[shift]))
			visit(coset, column^shift, column, real(offset))
		}
	}
}

// readOffsets writes the diagonal by character.
func (c cosets) readOffsets(into []float64, entry func(coset, row, column int) float64) {
	for coset := range c.representatives {
		for class := range c.Classes() {
			into[c.Character(c.pauli(coset, class))] = entry(coset, class, class)
		}
	}
}

// readTransfer needs all cosets.
func (c cosets) readTransfer(entry func(coset, row, column int) float64) Transfer {
	t := newTransfer(c.Qubits)
	indices := make([]int, c.Classes())
	for coset := range c.representatives {
		for class := range indices {
			indices[class] = t.indexOf(c.pauli(coset, class))
		}
		for row, output := range indices {
			for column, input := range indices {
				t.Offsets[output*t.Size()+input] = entry(coset, row, column)
			}
		}
	}
	return t
}

// newBlocks returns the channel that does nothing.
func (a *Algebra) newBlocks(representatives []stabilizer.Logical) *Blocks {
	b := &Blocks{cosets: cosets{Algebra: a, representatives: representatives}}
	for range representatives {
		b.offsets = append(b.offsets, mat.NewDense(a.Classes(), a.Classes(), nil))
	}
	return b
}

// Then returns the channel in which the later one follows b.
func (b *Blocks) Then(later *Blocks) *Blocks {
	both := b.newBlocks(b.representatives)
	for coset, product := range both.offsets {
		product.Mul(later.offsets[coset], b.offsets[coset])
		product.Add(product, later.offsets[coset])
		product.Add(product, b.offsets[coset])
	}
	return both
}

// Repeat returns the channel of so many cycles like b.
func (b *Blocks) Repeat(ctx context.Context, cycles int) (*Blocks, error) {
	run := Power(b, cycles, func(first, second *Blocks) *Blocks {
		if ctx.Err() != nil {
			return first
		}
		return first.Then(second)
	})
	return run, ctx.Err()
}

func (b *Blocks) at(coset, row, column int) float64 { return b.offsets[coset].At(row, column) }

// Offsets returns the diagonal by character.
func (b *Blocks) Offsets() []float64 {
	offsets := make([]float64, b.Classes())
	b.readOffsets(offsets, b.at)
	return offsets
}

// Transfer returns the whole matrix. The blocks must be those of AllCosets.
func (b *Blocks) Transfer() Transfer { return b.readTransfer(b.at) }
