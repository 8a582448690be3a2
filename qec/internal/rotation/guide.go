package rotation

import (
	"slices"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// LightStabilizers returns light sets of axes whose products are stabilizers or the identity, and span all such.
// Those made of single qubits' axes come first. They need not be the lightest, and yet matter most where the axes on
// several qubits are weak.
func (c *Circuit) LightStabilizers() []gf2.Vec {
	axes := len(c.Axes)
	light := gf2.Sparse(slices.Concat(c.Interfering, c.Relations), axes)
	var wide []gf2.Vec
	for i, axis := range c.Axes {
		if axis.Support().Weight() > 1 {
			wide = append(wide, gf2.New(axes, i))
		}
	}
	if wide == nil {
		return light
	}
	narrow := gf2.Kernel(slices.Concat(c.Checks, c.Classes, wide), axes)
	return slices.Concat(gf2.Sparse(narrow, axes), light)
}

// Guide describes a circuit's eigenspaces by operators on the qubits. It never changes.
type Guide struct {
	// Stabilizers generate all whose signs matter. They are the code's generators among those, and then light
	// products for the rest. Each is written without a sign, and Negative has those that are −1 in the conventional
	// eigenspace.
	Stabilizers []stabilizer.Pauli
	Negative    []bool

	circuit *Circuit
	neutral []stabilizer.Pauli // these lead to no other eigenspace
}

// NewGuide returns that of the circuit.
func (c *Circuit) NewGuide() *Guide {
	t := c.Tableau
	g := &Guide{circuit: c, neutral: slices.Concat(c.Code.Generators, t.LogicalX, t.LogicalZ)}
	var matter []gf2.Vec
	for _, set := range c.Interfering {
		matter = append(matter, c.Product(set).Stabilizers)
	}
	// A vector lies in a span exactly if it is orthogonal to all that the span is.
	beside := gf2.Kernel(matter, len(t.Stabilizers))
	var named gf2.Span
	for _, generator := range c.Code.Generators {
		factors := t.ActionOf(generator).Stabilizers
		if factors.Weight() > 0 && !slices.ContainsFunc(beside, factors.Dot) {
			named.Insert(factors)
			g.add(generator)
		}
	}
	if named.Rank() == len(matter) {
		return g
	}
	for _, set := range c.LightStabilizers() {
		grew := named.Insert(c.Product(set).Stabilizers)
		if grew {
			g.add(g.lettersOf(c.Axes, set.Ones()))
		}
	}
	return g
}

func (g *Guide) add(s stabilizer.Pauli) {
	letters := stabilizer.NewPauli(s.X, s.Z, s.Qubits())
	g.Stabilizers = append(g.Stabilizers, letters)
	g.Negative = append(g.Negative, g.circuit.Tableau.ActionOf(letters).Phase != 0)
}

// lettersOf returns the product of the chosen operators, without its phase.
func (g *Guide) lettersOf(operators []stabilizer.Pauli, chosen []int) stabilizer.Pauli {
	n := g.circuit.Code.N
	x, z := gf2.New(n), gf2.New(n)
	for _, i := range chosen {
		x.Add(operators[i].X)
		z.Add(operators[i].Z)
	}
	return stabilizer.NewPauli(x, z, n)
}

// Operator returns a light one that takes the conventional eigenspace to the one that [Circuit.Bits] names.
func (g *Guide) Operator(signs gf2.Vec) stabilizer.Pauli {
	t := g.circuit.Tableau
	bits := g.circuit.Bits(signs)
	var inverted []int
	for i, place := range t.Independent {
		if bits[place] == '1' {
			inverted = append(inverted, i)
		}
	}
	operator := g.lettersOf(t.Destabilizers, inverted)
	for lightened := true; lightened; {
		lightened = false
		for _, factor := range g.neutral {
			shared := operator.X.Overlap(factor.X) + operator.Z.Overlap(factor.Z)
			if 2*shared > factor.X.Weight()+factor.Z.Weight() {
				operator = stabilizer.NewPauli(operator.X.Plus(factor.X), operator.Z.Plus(factor.Z), operator.Qubits())
				lightened = true
			}
		}
	}
	return operator
}
