// Package stabilizer validates [[n,1]] stabilizer codes and finds what Z errors see of them.
//
// A Z error meets only the X parts of the generators. Gaussian elimination on those parts sorts the
// generators into three kinds: checks, whose X parts are independent and give the syndrome; products
// made of Z alone, the Z stabilizers; and products that are the identity, which only restrict the
// eigenspaces that exist. The elimination multiplies whole operators, because a product may carry a
// sign that no generator shows.
//
// Two errors interfere when they differ by a Z stabilizer S, with the eigenvalue of S as their
// relative sign. That eigenvalue is linear in S, so it is (−1)^(a·S) for some set of qubits a, called
// the signs. To choose an eigenspace is therefore to invert the angles on a, and that is all that an
// engine needs to know of it.
package stabilizer

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

// Limits on a code's description.
const (
	MaxQubits     = 2048
	MaxGenerators = 4 * MaxQubits
)

// Code is a validated stabilizer code with one logical qubit.
type Code struct {
	N          int
	Generators []Pauli
	// Checks is a basis of the generators' X parts; it gives a Z error's syndrome.
	Checks []gf2.Vec
	// Class is the X part of a logical X; it tells the two classes of a syndrome apart.
	Class gf2.Vec
	// ZStabilizers is a basis of the stabilizers made of Z alone.
	ZStabilizers []gf2.Vec
	// LogicalZ fixes the sign of the logical rotation.
	LogicalZ gf2.Vec

	products  []product // ZStabilizers[j] as a product of generators
	relations []gf2.Vec // sets of generators whose product is the identity
	flippers  []gf2.Vec // X^flippers[j] inverts ZStabilizers[j] alone and commutes with LogicalZ
}

// product is an operator with the set of generators that multiply to it.
type product struct {
	Pauli
	factors gf2.Vec
}

// New validates generators, which may carry signs and be redundant.
func New(generators []string) (*Code, error) {
	if len(generators) == 0 {
		return nil, errors.New("the code has no generators; give its stabilizers, such as XXI and IXX")
	}
	if len(generators) > MaxGenerators {
		return nil, fmt.Errorf("the code has %d generators; the limit is %d", len(generators), MaxGenerators)
	}
	c := &Code{}
	for i, text := range generators {
		p, err := Parse(text)
		if err != nil {
			return nil, fmt.Errorf("generator %d: %w", i+1, err)
		}
		if i == 0 {
			c.N = p.qubits
		}
		if p.qubits != c.N {
			return nil, fmt.Errorf("generator %d (%s) acts on %d qubits and generator 1 on %d; "+
				"pad them with I to one length", i+1, text, p.qubits, c.N)
		}
		for j, earlier := range c.Generators {
			if !p.commutes(earlier) {
				return nil, fmt.Errorf("generators %d (%s) and %d (%s) do not commute, so they share no eigenspace",
					j+1, earlier, i+1, p)
			}
		}
		c.Generators = append(c.Generators, p)
	}
	if err := c.eliminate(); err != nil {
		return nil, err
	}
	if rank := len(c.Checks) + len(c.ZStabilizers); rank != c.N-1 {
		return nil, fmt.Errorf("the code has k = %d logical qubits (%d qubits, %d independent generators); "+
			"only k = 1 is supported", c.N-rank, c.N, rank)
	}
	logicals := gf2.Independent(slices.Concat(c.ZStabilizers, gf2.Kernel(c.Checks, c.N)))
	c.SetLogicalZ(logicals[len(logicals)-1])
	return c, nil
}

// eliminate sorts the generators into checks, Z stabilizers and relations. It multiplies whole
// operators, because a product such as XX·YY = −ZZ carries a sign.
func (c *Code) eliminate() error {
	var byX, byZ []product
	xPart := func(p Pauli) gf2.Vec { return p.X }
	zPart := func(p Pauli) gf2.Vec { return p.Z }
	for i, generator := range c.Generators {
		p := product{Pauli: generator, factors: gf2.New(len(c.Generators), i)}.cancel(byX, xPart)
		if p.X.Weight() > 0 {
			byX = append(byX, p)
			c.Checks = append(c.Checks, generator.X)
			continue
		}
		rest := p.cancel(byZ, zPart)
		switch {
		case rest.Z.Weight() > 0:
			byZ = append(byZ, rest)
			c.products = append(c.products, p)
			c.ZStabilizers = append(c.ZStabilizers, p.Z)
		case rest.Negative():
			return fmt.Errorf("the signs contradict each other: generators %s multiply to -I; "+
				"change the sign of one, or drop it", numbers(rest.factors))
		default:
			c.relations = append(c.relations, rest.factors)
		}
	}
	return nil
}

// cancel multiplies by pivots until the given part of p is zero on the first qubit of each.
func (p product) cancel(pivots []product, part func(Pauli) gf2.Vec) product {
	for _, pivot := range pivots {
		if part(p.Pauli).Has(part(pivot.Pauli).First()) {
			p = product{Pauli: p.times(pivot.Pauli), factors: p.factors.Plus(pivot.factors)}
		}
	}
	return p
}

// SetLogicalZ chooses the representative of the logical Z.
func (c *Code) SetLogicalZ(logical gf2.Vec) {
	duals := gf2.Duals(append(slices.Clone(c.ZStabilizers), logical), c.N)
	c.LogicalZ = logical
	c.flippers = duals[:len(c.ZStabilizers)]
	c.Class = duals[len(c.ZStabilizers)]
}

func numbers(set gf2.Vec) string {
	var words []string
	for _, i := range set.Ones() {
		words = append(words, strconv.Itoa(i+1))
	}
	return strings.Join(words, ", ")
}
