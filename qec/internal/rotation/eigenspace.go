package rotation

import (
	"slices"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

// Signs returns the angles that an eigenspace inverts. bits has one 0 or 1 per generator.
func (c *Circuit) Signs(bits string) (gf2.Vec, error) {
	if _, err := c.Code.Signs(bits); err != nil {
		return nil, err
	}
	inverted := gf2.New(len(c.Tableau.Independent))
	for i, place := range c.Tableau.Independent {
		if bits[place] == '1' {
			inverted.Flip(i)
		}
	}
	return c.signsOf(inverted), nil
}

// signsOf takes the independent generators that are −1.
func (c *Circuit) signsOf(inverted gf2.Vec) gf2.Vec {
	signs := gf2.New(len(c.Axes))
	for axis, action := range c.Actions {
		if action.Stabilizers.Dot(inverted) {
			signs.Flip(axis)
		}
	}
	return signs
}

// Conventional returns the signs of the eigenspace in which every generator is +1.
func (c *Circuit) Conventional() gf2.Vec { return gf2.New(len(c.Axes)) }

// SignBasis returns, for each of Interfering, signs that invert its stabilizer alone.
func (c *Circuit) SignBasis() []gf2.Vec {
	var stabilizers []gf2.Vec
	for _, set := range c.Interfering {
		stabilizers = append(stabilizers, c.Product(set).Stabilizers)
	}
	var basis []gf2.Vec
	for _, inverted := range gf2.Duals(stabilizers, len(c.Tableau.Stabilizers)) {
		basis = append(basis, c.signsOf(inverted))
	}
	return basis
}

// Bits names an eigenspace with the given signs, which must be those of some eigenspace.
func (c *Circuit) Bits(signs gf2.Vec) string {
	// Each axis gives one equation for the independent generators' bits, with its sign as the last column.
	unknowns := len(c.Tableau.Stabilizers)
	equations := make([]gf2.Vec, len(c.Axes))
	for axis, action := range c.Actions {
		equations[axis] = gf2.New(unknowns+1, action.Stabilizers.Ones()...)
		if signs.Has(axis) {
			equations[axis].Flip(unknowns)
		}
	}
	solved, pivots := gf2.Reduce(equations, gf2.Range(unknowns))
	bits := slices.Repeat([]byte{'0'}, len(c.Code.Generators))
	for i, equation := range solved {
		if !equation.Has(unknowns) {
			continue
		}
		// A destabilizer inverts its own generator, and the redundant ones that have it as a factor.
		destabilizer := c.Tableau.Destabilizers[pivots[i]]
		for g, generator := range c.Code.Generators {
			if !generator.Commutes(destabilizer) {
				bits[g] ^= '0' ^ '1'
			}
		}
	}
	return string(bits)
}
