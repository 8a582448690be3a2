// Package rotation finds what a code sees of rotations about any Pauli operators, its axes.
//
// A cycle applies exp(−iθP) for each axis P in turn. Expanded, it is a sum over sets of axes, each
// the product of its operators. A set is silent if that product commutes with the generators. It is
// then a logical operator times a stabilizer, and that logical operator is its class. So the axes
// are the qubits of a classical code, with checks for the syndrome and further rows for the class,
// and a decoder needs to know no more. Amplitudes also need the phases of [stabilizer.Action].
//
// An eigenspace only inverts angles: those whose axes hold an odd number of its inverted generators.
package rotation

import (
	"slices"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// MaxAxes is the most angles that a cycle may have.
const MaxAxes = 4096

// Circuit is one cycle's rotations on a code. Its vectors have a bit for each axis. It never changes.
type Circuit struct {
	Code    *stabilizer.Code
	Tableau *stabilizer.Tableau
	// Axes are in the order in which they act, and Actions are the same in the tableau's basis.
	Axes    []stabilizer.Pauli
	Actions []stabilizer.Action

	// Checks are independent rows that give a set's syndrome.
	Checks []gf2.Vec
	// Logicals are silent sets whose products generate all logical operators that the axes can make.
	// Classes[i]·set says whether Logicals[i] is a factor of a silent set.
	Logicals, Classes []gf2.Vec
	// Relations is a basis of the sets whose product is the identity, but for a phase. They interfere
	// even under physical twirling.
	Relations []gf2.Vec
	// Interfering extends Relations to a basis of the sets whose product is a stabilizer. Only the signs
	// of those stabilizers affect the infidelity.
	Interfering []gf2.Vec
}

// New lays out the rotations about the axes, which must be Hermitian and act on the code's qubits.
func New(code *stabilizer.Code, tableau *stabilizer.Tableau, axes []stabilizer.Pauli) *Circuit {
	c := &Circuit{Code: code, Tableau: tableau, Axes: axes}
	var syndromes, logicals, stabilizers []gf2.Vec
	for _, axis := range axes {
		action := tableau.ActionOf(axis)
		c.Actions = append(c.Actions, action)
		syndromes = append(syndromes, action.Syndrome)
		logicals = append(logicals, gf2.Vec{uint64(action.X) | uint64(action.Z)<<code.K})
		stabilizers = append(stabilizers, action.Stabilizers)
	}
	generators := len(tableau.Stabilizers)
	c.Checks = gf2.Independent(gf2.Transpose(syndromes, generators))
	labelRows := slices.Concat(c.Checks, gf2.Transpose(logicals, 2*code.K))
	allRows := slices.Concat(labelRows, gf2.Transpose(stabilizers, generators))

	// The three kernels are nested, and each list extends the basis of the one before. Each set of a kernel's basis
	// ends on another axis, and it is new exactly if no set so far ends there.
	ends := gf2.New(len(axes))
	extend := func(rows []gf2.Vec) (added []gf2.Vec) {
		for _, set := range gf2.Kernel(rows, len(axes)) {
			if !ends.Has(set.Last()) {
				ends.Flip(set.Last())
				added = append(added, set)
			}
		}
		return added
	}
	c.Relations = extend(allRows)
	c.Interfering = extend(labelRows)
	c.Logicals = extend(c.Checks)
	c.Classes = c.classRows()
	return c
}

// classRows returns, for each of Logicals, the row that is 1 on it and 0 on the other silent sets of the basis. There
// may be thousands of those, so it substitutes along their ends where [gf2.Duals] would eliminate.
func (c *Circuit) classRows() []gf2.Vec {
	silent := slices.Concat(c.Logicals, c.Interfering, c.Relations)
	slices.SortFunc(silent, func(a, b gf2.Vec) int { return a.Last() - b.Last() })
	lastFirst := gf2.Range(len(c.Axes))
	slices.Reverse(lastFirst)
	checks, pivots := gf2.Reduce(c.Checks, lastFirst)

	rows := make([]gf2.Vec, len(c.Logicals))
	for i, logical := range c.Logicals {
		row := gf2.New(len(c.Axes))
		for _, set := range silent {
			wanted := set.Last() == logical.Last()
			if row.Dot(set) != wanted {
				row.Flip(set.Last())
			}
		}
		// Any check may be added. This picks the row that keeps to the earliest axes.
		for r, check := range checks {
			if row.Has(pivots[r]) {
				row.Add(check)
			}
		}
		rows[i] = row
	}
	return rows
}

// Product returns that of a set of axes, with the earliest acting first.
func (c *Circuit) Product(set gf2.Vec) stabilizer.Action {
	product := c.Tableau.Identity()
	for _, axis := range set.Ones() {
		product = c.Actions[axis].Times(product)
	}
	return product
}

// Commutes reports whether all axes commute with each other.
func (c *Circuit) Commutes() bool {
	for i, axis := range c.Axes {
		for _, earlier := range c.Axes[:i] {
			if !axis.Commutes(earlier) {
				return false
			}
		}
	}
	return true
}

// InvertedBy returns the angles that a Pauli operator on the qubits inverts.
func (c *Circuit) InvertedBy(p stabilizer.Pauli) gf2.Vec {
	inverted := gf2.New(len(c.Axes))
	for i, axis := range c.Axes {
		if !axis.Commutes(p) {
			inverted.Flip(i)
		}
	}
	return inverted
}

// Twirls spans the sets of angles that a Pauli operator can invert: those with an even number of each relation's.
func (c *Circuit) Twirls() []gf2.Vec { return gf2.Kernel(c.Relations, len(c.Axes)) }

// About returns the axes with one letter, X, Y or Z, on each of n qubits in turn.
func About(letter byte, n int) []stabilizer.Pauli {
	axes := make([]stabilizer.Pauli, n)
	for q := range axes {
		x, z := gf2.New(n), gf2.New(n)
		if letter != 'Z' {
			x.Flip(q)
		}
		if letter != 'X' {
			z.Flip(q)
		}
		axes[q] = stabilizer.NewPauli(x, z, n)
	}
	return axes
}
