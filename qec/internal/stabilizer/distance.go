package stabilizer

import (
	"slices"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

// Untouched returns the qubits that no generator acts on.
func (c *Code) Untouched() []int {
	touched := gf2.New(c.N)
	for _, generator := range c.Generators {
		for word := range touched {
			touched[word] |= generator.X[word] | generator.Z[word]
		}
	}
	return slices.DeleteFunc(gf2.Range(c.N), touched.Has)
}

// LeastLogicalWeight returns the code's distance, given the least weight of a logical operator made of
// Z alone. Where the search would take more than a moment, it returns an upper limit that is not proven.
func (c *Code) LeastLogicalWeight(t *Tableau, leastOfZ int) (weight int, proven bool) {
	known := leastOfZ
	for _, operator := range slices.Concat(t.LogicalX, t.LogicalZ) {
		known = min(known, operator.Support().Weight())
	}
	s := c.newWeightSearch(t)
	for weight := 1; weight < known; weight++ {
		for i, first := range s.errors {
			s.firstQubit = first.qubit
			if s.extends(i, weight) {
				return weight, true
			}
			if s.budget < 0 {
				return known, false
			}
		}
	}
	return known, true
}

// singleError is one letter on one qubit.
type singleError struct {
	qubit    int
	syndrome gf2.Vec
	class    uint32 // a bit for each logical operator that it anticommutes with
}

// weightSearch grows an operator from its first qubit. While a generator anticommutes with it, a further
// letter must make up for that, which leaves few choices where the generators are light.
type weightSearch struct {
	errors []singleError
	seenBy [][]int // the errors that each generator anticommutes with
	budget int     // the steps that are left

	// The operator so far.
	firstQubit int
	used       []bool
	syndrome   gf2.Vec
	class      uint32
}

func (c *Code) newWeightSearch(t *Tableau) *weightSearch {
	const wordSteps = 1e7 // about a tenth of a second
	s := &weightSearch{
		seenBy:   make([][]int, len(c.Generators)),
		used:     make([]bool, c.N),
		syndrome: gf2.New(len(c.Generators)),
	}
	s.budget = wordSteps / len(s.syndrome)
	type letter struct{ x, z bool }
	letters := []letter{{x: true}, {z: true}, {x: true, z: true}}
	mixed := func(g Pauli) bool { return g.X.Weight() > 0 && g.Z.Weight() > 0 }
	if !slices.ContainsFunc(c.Generators, mixed) {
		letters = letters[:1] // a CSS code has a lightest operator of one letter, and those of Z are known
	}
	logicals := slices.Concat(t.LogicalX, t.LogicalZ)
	for q := range c.N {
		for _, l := range letters {
			sees := func(p Pauli) bool { return (l.x && p.Z.Has(q)) != (l.z && p.X.Has(q)) }
			e := singleError{qubit: q, syndrome: gf2.New(len(c.Generators))}
			for g, generator := range c.Generators {
				if sees(generator) {
					e.syndrome.Flip(g)
					s.seenBy[g] = append(s.seenBy[g], len(s.errors))
				}
			}
			for i, logical := range logicals {
				if sees(logical) {
					e.class |= 1 << i
				}
			}
			s.errors = append(s.errors, e)
		}
	}
	return s
}

// toggle adds an error to the operator, or takes it away again.
func (s *weightSearch) toggle(index int) {
	e := s.errors[index]
	s.used[e.qubit] = !s.used[e.qubit]
	s.syndrome.Add(e.syndrome)
	s.class ^= e.class
}

// extends reports whether the operator becomes a logical one by at most so many letters, the first of
// them the given error. It stops at a stabilizer, which no lightest logical operator contains.
func (s *weightSearch) extends(index, letters int) bool {
	s.budget--
	s.toggle(index)
	defer s.toggle(index)
	violated := s.syndrome.First()
	if violated < 0 {
		return s.class != 0
	}
	if letters == 1 || s.budget < 0 {
		return false
	}
	for _, next := range s.seenBy[violated] {
		qubit := s.errors[next].qubit
		if qubit > s.firstQubit && !s.used[qubit] && s.extends(next, letters-1) {
			return true
		}
	}
	return false
}
