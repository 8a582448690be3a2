// Package logical composes cycles into the channel of a run, for any number of logical qubits.
//
// The logical Pauli operators that a circuit can make form a group, whose elements are its classes. After its
// correction, a syndrome leaves the operator K = Σ ψ(c)·E(c), summed over the classes c with their Hermitian
// operators E(c). A cycle is then the matrix χ(c, c′) = Σ ψ(c)·ψ(c′)*, summed over the syndromes. Class 0 is the
// identity, and all others fail. That a cycle preserves the trace fixes χ(0, 0) and the real parts of χ(c, 0), so they
// are never formed, and every channel is held as its offset from the identity. That keeps the digits of weak noise.
//
// A Pauli operator's character has a bit for each generator of the group that it anticommutes with. The diagonal of
// the Pauli transfer matrix depends on that alone. So a run is summed up by its offsets, the diagonal less 1 for each
// character, and every infidelity is a sum of those.
//
// [Process] and [Blocks] compose cycles exactly, for one set of angles. A [Composer] does it for a batch.
package logical

import (
	"math/bits"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/rotation"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// Group is the group of the classes. It is cheap to make, however large.
type Group struct {
	// Qubits counts the logical qubits.
	Qubits int
	// Generators has the operator of each bit of a class.
	Generators []stabilizer.Logical
	// Central counts the independent classes that commute with all others.
	Central int
}

// newGroup returns the group of independent generators.
func newGroup(qubits int, generators []stabilizer.Logical) Group {
	g := Group{Qubits: qubits, Generators: generators}
	var characters gf2.Span
	for _, generator := range generators {
		characters.Insert(gf2.Vec{uint64(g.Character(generator))})
	}
	g.Central = len(generators) - characters.Rank()
	return g
}

// GroupOf returns the group of a circuit's classes.
func GroupOf(c *rotation.Circuit) Group {
	var generators []stabilizer.Logical
	for _, set := range c.Logicals {
		generators = append(generators, c.Product(set).Logical)
	}
	return newGroup(c.Code.K, generators)
}

// Bits counts the bits of a class.
func (g Group) Bits() int { return len(g.Generators) }

// Classes counts the classes, and so the characters.
func (g Group) Classes() int { return 1 << g.Bits() }

// Commutes reports whether all classes commute.
func (g Group) Commutes() bool { return g.Central == g.Bits() }

// Character has a bit for each generator that anticommutes with the operator.
func (g Group) Character(operator stabilizer.Logical) int {
	character := 0
	for bit, generator := range g.Generators {
		if !operator.Commutes(generator) {
			character |= 1 << bit
		}
	}
	return character
}

// Infidelity returns the block's average infidelity, from a run's offsets.
func (g Group) Infidelity(offsets []float64) float64 {
	dimension := float64(int(1) << g.Qubits)
	failure := -floats.Sum(offsets) / float64(len(offsets))
	return failure * dimension / (dimension + 1)
}

// QubitInfidelity returns 2/3 of the chance that a logical qubit suffers X, Y or Z, once the run is twirled.
func (g Group) QubitInfidelity(offsets []float64, qubit int) float64 {
	x := g.Character(stabilizer.Logical{X: 1 << qubit})
	z := g.Character(stabilizer.Logical{Z: 1 << qubit})
	return -(offsets[x] + offsets[z] + offsets[x^z]) / 6
}

// Algebra is a group with its operators listed. It never changes.
type Algebra struct {
	Group
	// Operators has each class as a product of the letters I, X, Y and Z, without a sign.
	Operators []stabilizer.Logical
	// Eigenvalues is set where the classes commute. It has each one's sign in the state that is +1 under all generators.
	Eigenvalues []float64
}

// NewAlgebra lists a group's operators.
func NewAlgebra(g Group) *Algebra {
	a := &Algebra{Group: g, Operators: spanOf(g.Generators)}
	if !g.Commutes() {
		return a
	}
	a.Eigenvalues = []float64{1}
	for _, generator := range g.Generators {
		for class, eigenvalue := range a.Eigenvalues {
			sign := real(Turn(1, Phase(generator, a.Operators[class])))
			a.Eigenvalues = append(a.Eigenvalues, sign*eigenvalue)
		}
	}
	return a
}

// spanOf returns all products. Bit j of an index says whether generator j is a factor.
func spanOf(generators []stabilizer.Logical) []stabilizer.Logical {
	products := make([]stabilizer.Logical, 1, 1<<len(generators))
	for _, generator := range generators {
		for _, earlier := range products {
			products = append(products, earlier.Plus(generator))
		}
	}
	return products
}

// Ys counts the letters Y of an operator. Its product of letters is i^Ys · X̄^X · Z̄^Z.
func Ys(operator stabilizer.Logical) int { return bits.OnesCount32(operator.X & operator.Z) }

// Phase returns the power of i by which a·b differs from the product of letters a.Plus(b).
func Phase(a, b stabilizer.Logical) int {
	return (Ys(a) + Ys(b) + 2*bits.OnesCount32(a.Z&b.X) - Ys(a.Plus(b))) & 3
}

// Turn multiplies by a power of i, without rounding.
func Turn(z complex128, phase int) complex128 {
	switch phase & 3 {
	case 1:
		return complex(-imag(z), real(z))
	case 2:
		return -z
	case 3:
		return complex(imag(z), -real(z))
	}
	return z
}

// anticommutes reports whether a class anticommutes with the operators that have a character.
func anticommutes(class, character int) bool { return bits.OnesCount(uint(class&character))%2 == 1 }

// Squared returns |z|².
func Squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
