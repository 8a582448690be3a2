// Package wick averages polynomials of Gaussian angles by Wick's theorem.
//
// The mean of a product of angles is a sum over all ways to pair some of its factors, where a pair
// gives its covariance and a single factor its mean. [Gaussian.Moment] settles the first factor and
// recurs on those that are left. Sets of factors come up again and again, so it visits about φ^degree of
// them, with φ the golden ratio, and one plan of the recursion serves all products of a degree.
//
// The covariance of polynomials in two cycles is the part with at least one pair between the cycles.
// [Gaussian.Smooth] sums the pairings within a cycle once, and leaves only those between cycles to be
// summed for each lag. Where the covariance between cycles is ρ times a fixed matrix, j such pairs
// give ρʲ, so one polynomial in ρ serves every lag.
package wick

import (
	"math"
	"math/bits"
)

// Monomial is a coefficient times the angles of some qubits, listed in rising order with repeats.
type Monomial struct {
	Coefficient float64
	Qubits      []int
}

// Polynomial is a sum of monomials.
type Polynomial []Monomial

// At evaluates the polynomial.
func (p Polynomial) At(angles []float64) (sum float64) {
	for _, m := range p {
		product := m.Coefficient
		for _, q := range m.Qubits {
			product *= angles[q]
		}
		sum += product
	}
	return sum
}

// Gaussian computes moments of one cycle's angles. One goroutine uses it at a time.
type Gaussian struct {
	Mean       []float64
	Covariance [][]float64
	plans      map[int]*pairings // by degree
}

// pairings is the recursion for a product of some degree: its first factor is replaced by its
// mean or paired with a later one. Each state is a set of factors, and refers to earlier states.
type pairings struct {
	states []state
	values []float64
}

type state struct {
	first int // the first factor of the set
	alone int // the state that is left without it
	pairs []pair
}

// pair is a partner for the first factor, with the state that is left without the two.
type pair struct{ partner, rest int }

// MomentCost returns about the nanoseconds of a moment of the given degree.
func MomentCost(degree int) float64 { return 2 * float64(degree) * math.Pow(math.Phi, float64(degree)) }

func newPairings(degree int) *pairings {
	p := &pairings{states: []state{{}}}
	index := map[uint64]int{0: 0}
	var visit func(set uint64) int
	visit = func(set uint64) int {
		if i, ok := index[set]; ok {
			return i
		}
		rest := set & (set - 1)
		s := state{first: bits.TrailingZeros64(set), alone: visit(rest)}
		for others := rest; others != 0; others &= others - 1 {
			partner := bits.TrailingZeros64(others)
			s.pairs = append(s.pairs, pair{partner: partner, rest: visit(rest &^ (1 << partner))})
		}
		index[set] = len(p.states)
		p.states = append(p.states, s)
		return index[set]
	}
	visit(1<<degree - 1)
	p.values = make([]float64, len(p.states))
	p.values[0] = 1
	return p
}

// Moment returns the mean of the product of the qubits' angles.
func (g *Gaussian) Moment(qubits []int) float64 {
	if g.plans == nil {
		g.plans = map[int]*pairings{}
	}
	p := g.plans[len(qubits)]
	if p == nil {
		p = newPairings(len(qubits))
		g.plans[len(qubits)] = p
	}
	for i := 1; i < len(p.states); i++ {
		s := &p.states[i]
		row := g.Covariance[qubits[s.first]]
		sum := g.Mean[qubits[s.first]] * p.values[s.alone]
		for _, pair := range s.pairs {
			sum += row[qubits[pair.partner]] * p.values[pair.rest]
		}
		p.values[i] = sum
	}
	return p.values[len(p.values)-1]
}

// Average returns the mean of a polynomial.
func (g *Gaussian) Average(p Polynomial) (sum float64) {
	for _, m := range p {
		sum += m.Coefficient * g.Moment(m.Qubits)
	}
	return sum
}
