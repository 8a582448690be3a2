package stabilizer

import (
	"fmt"
	"strings"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

// Signs returns the qubits whose angles change sign in an eigenspace: there a Z stabilizer S has
// the eigenvalue (−1)^(signs·S). bits has one 0 or 1 per generator.
func (c *Code) Signs(bits string) (gf2.Vec, error) {
	if len(bits) != len(c.Generators) || strings.Trim(bits, "01") != "" {
		return nil, fmt.Errorf(
			`eigenspace %q is not "random", "conventional", "prose" or %d bits, one 0 or 1 per generator`,
			bits, len(c.Generators))
	}
	inverted := gf2.New(len(bits))
	for i, bit := range bits {
		if bit == '1' {
			inverted.Flip(i)
		}
	}
	for _, relation := range c.relations {
		if relation.Dot(inverted) {
			return nil, fmt.Errorf("eigenspace %s is empty: generators %s multiply to the identity, "+
				"so an even number of their bits must be 1", bits, numbers(relation))
		}
	}
	return c.signs(inverted), nil
}

func (c *Code) signs(inverted gf2.Vec) gf2.Vec {
	signs := gf2.New(c.N)
	for j, p := range c.products {
		if p.Negative() != p.factors.Dot(inverted) {
			signs.Add(c.flippers[j])
		}
	}
	return signs
}

// Conventional returns the signs of the eigenspace in which every generator is +1.
func (c *Code) Conventional() gf2.Vec { return c.signs(gf2.New(len(c.Generators))) }

// SignsWith returns the signs of the eigenspace where ZStabilizers[j] is −1 for each j in negative.
func (c *Code) SignsWith(negative gf2.Vec) gf2.Vec {
	signs := gf2.New(c.N)
	for _, j := range negative.Ones() {
		signs.Add(c.flippers[j])
	}
	return signs
}

// Bits names an eigenspace with the given signs: the one reached from the conventional codespace
// by X on the qubits whose signs differ.
func (c *Code) Bits(signs gf2.Vec) string {
	shift := signs.Plus(c.Conventional())
	return c.pattern(func(g Pauli) bool { return g.Z.Dot(shift) })
}

// Syndrome writes, for each generator, whether it anticommutes with a Z error.
func (c *Code) Syndrome(zError gf2.Vec) string {
	return c.pattern(func(g Pauli) bool { return g.X.Dot(zError) })
}

func (c *Code) pattern(holds func(Pauli) bool) string {
	bits := make([]byte, len(c.Generators))
	for i, generator := range c.Generators {
		bits[i] = '0'
		if holds(generator) {
			bits[i] = '1'
		}
	}
	return string(bits)
}
