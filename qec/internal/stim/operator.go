package stim

import (
	"fmt"
	"strings"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// operator is plus or minus a product of letters. A qubit in both x and z has a Y.
type operator struct {
	x, z     gf2.Vec
	negative bool
}

func (o operator) support() []int {
	either := o.x.Clone()
	for word := range either {
		either[word] |= o.z[word]
	}
	return either.Ones()
}

// product writes the operator as a target of MPP, such as !Z2*Z5.
func (o operator) product() string {
	var factors []string
	for _, q := range o.support() {
		letter := 'Y'
		switch {
		case !o.z.Has(q):
			letter = 'X'
		case !o.x.Has(q):
			letter = 'Z'
		}
		factors = append(factors, fmt.Sprintf("%c%d", letter, q))
	}
	if o.negative {
		return "!" + strings.Join(factors, "*")
	}
	return strings.Join(factors, "*")
}

// signedGenerators returns the generators, signed so that each is +1 in the eigenspace.
func signedGenerators(code *stabilizer.Code, eigenspace string) []operator {
	signed := make([]operator, len(code.Generators))
	for i, g := range code.Generators {
		inverted := eigenspace[i] == '1'
		signed[i] = operator{x: g.X, z: g.Z, negative: g.Negative() != inverted}
	}
	return signed
}

// logicalX completes the code's Class, which is an X part, with the Z part that makes it commute with
// every generator. It is enough to mend those with independent X parts: any other is a product of
// these and of Z stabilizers, with which Class commutes already.
func logicalX(code *stabilizer.Code) operator {
	var span gf2.Span
	var checks []gf2.Vec
	var anticommutes []bool
	for _, g := range code.Generators {
		isNew := span.Insert(g.X)
		if isNew {
			checks = append(checks, g.X)
			anticommutes = append(anticommutes, g.Z.Dot(code.Class))
		}
	}
	logical := operator{x: code.Class, z: gf2.New(code.N)}
	for i, dual := range gf2.Duals(checks, code.N) {
		if anticommutes[i] {
			logical.z.Add(dual)
		}
	}
	return logical
}

// row returns the operator on n qubits as 2n bits: x, then z.
func (o operator) row(n int) gf2.Vec {
	row := gf2.New(2*n, o.x.Ones()...)
	for _, q := range o.z.Ones() {
		row.Flip(n + q)
	}
	return row
}

// independent keeps each operator that is not, up to its sign, a product of earlier ones.
func independent(operators []operator, n int) []operator {
	var span gf2.Span
	var kept []operator
	for _, o := range operators {
		isNew := span.Insert(o.row(n))
		if isNew {
			kept = append(kept, o)
		}
	}
	return kept
}

// partners returns, for each of some independent operators, one that anticommutes with it alone.
func partners(operators []operator, n int) []operator {
	rows := make([]gf2.Vec, len(operators))
	for i, o := range operators {
		rows[i] = o.row(n)
	}
	var found []operator
	for _, dual := range gf2.Duals(rows, 2*n) {
		partner := operator{x: gf2.New(n), z: gf2.New(n)}
		for _, bit := range dual.Ones() {
			// An X is met by a Z, and a Z by an X.
			if bit < n {
				partner.z.Flip(bit)
			} else {
				partner.x.Flip(bit - n)
			}
		}
		found = append(found, partner)
	}
	return found
}
