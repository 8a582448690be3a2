// Package stabilizer validates stabilizer codes and finds what Z errors see of them. A [Tableau] does
// the same for any Pauli operator.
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
	// MaxLogical is the most logical qubits.
	MaxLogical = 16
)

// Code is a validated stabilizer code on N qubits, with K logical ones.
type Code struct {
	N, K       int
	Generators []Pauli
	// Checks is a basis of the generators' X parts; it gives a Z error's syndrome.
	Checks []gf2.Vec
	// ZStabilizers is a basis of the stabilizers made of Z alone.
	ZStabilizers []gf2.Vec
	// LogicalZs has a logical operator made of Z alone for each logical qubit. Classes has the X parts
	// of their partners, which tell the classes of a syndrome apart.
	LogicalZs, Classes []gf2.Vec
	// LogicalZ and Class are the first of each, and all that the paper's model has. LogicalZ fixes the
	// sign of its logical rotation.
	LogicalZ, Class gf2.Vec

	products  []product // ZStabilizers[j] as a product of generators
	relations []gf2.Vec // sets of generators whose product is the identity
	flippers  []gf2.Vec // X^flippers[j] inverts ZStabilizers[j] alone and commutes with LogicalZs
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
			if !p.Commutes(earlier) {
				return nil, fmt.Errorf("generators %d (%s) and %d (%s) do not commute, so they share no eigenspace",
					j+1, earlier, i+1, p)
			}
		}
		c.Generators = append(c.Generators, p)
	}
	if err := c.eliminate(); err != nil {
		return nil, err
	}
	rank := len(c.Checks) + len(c.ZStabilizers)
	c.K = c.N - rank
	if c.K < 1 || c.K > MaxLogical {
		return nil, fmt.Errorf("the code has k = %d logical qubits (%d qubits, %d independent generators); "+
			"k must lie between 1 and the limit of %d", c.K, c.N, rank, MaxLogical)
	}
	c.setLogicalZs(c.logicalsAmong(gf2.Kernel(c.Checks, c.N)))
	return c, nil
}

// logicalsAmong returns the first K independent logical operators among Z operators that pass every check.
func (c *Code) logicalsAmong(silent []gf2.Vec) []gf2.Vec {
	return gf2.Independent(slices.Concat(c.ZStabilizers, silent))[len(c.ZStabilizers):]
}

// ShortenLogicalZs chooses light logical operators, with the given one first.
func (c *Code) ShortenLogicalZs(first gf2.Vec) {
	light := []gf2.Vec{first}
	if c.K > 1 {
		light = append(light, gf2.Sparse(gf2.Kernel(c.Checks, c.N), c.N)...)
	}
	c.setLogicalZs(c.logicalsAmong(light))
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

// setLogicalZs chooses the representative of each logical Z.
func (c *Code) setLogicalZs(logicals []gf2.Vec) {
	duals := gf2.Duals(slices.Concat(c.ZStabilizers, logicals), c.N)
	c.flippers = duals[:len(c.ZStabilizers)]
	c.LogicalZs = logicals
	c.Classes = duals[len(c.ZStabilizers):]
	c.LogicalZ = c.LogicalZs[0]
	c.Class = c.Classes[0]
}

func numbers(set gf2.Vec) string {
	var words []string
	for _, i := range set.Ones() {
		words = append(words, strconv.Itoa(i+1))
	}
	return strings.Join(words, ", ")
}
