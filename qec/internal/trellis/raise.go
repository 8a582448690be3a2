package trellis

import (
	"math"
	"math/rand/v2"
	"slices"
)

// raised returns the rates at which a [Sampler] proposes flips that have these chances, by qubit.
//
// Weak noise must be raised, or paths one longer than the shortest would never be drawn. But here the chances may be of
// different orders, as those of Z and ZZ are, and a common factor or floor would let the wrong paths take over.
func (t *Trellis) raised(chances []float64) []float64 {
	const leastRate = 1e-70 // eight of its roots still multiply to a number
	usual := leastMeanRate(len(chances))
	rates := make([]float64, len(chances))
	for q, chance := range chances {
		rates[q] = max(chance, leastChance)
	}
	positive := slices.DeleteFunc(slices.Clone(chances), func(chance float64) bool { return chance < leastChance })
	if len(positive) > 0 {
		slices.Sort(positive)
		upperQuartile := positive[3*len(positive)/4]
		lift(rates, upperQuartile, usual, usual)
	}
	// Where the likely paths have to cross qubits far weaker than that, those are raised too, if less.
	roots := make([]float64, len(rates))
	for q := range rates {
		rates[q] = max(rates[q], leastRate)
		roots[q] = math.Sqrt(rates[q])
	}
	weakest := 1.0
	for _, path := range t.DrawLogicals(roots, 1, rand.New(rand.NewPCG(4, 4))) {
		for _, q := range path.Ones() {
			weakest = min(weakest, rates[q])
		}
	}
	lift(rates, weakest, usual*usual, usual)
	return rates
}

// leastChance stands in for a chance of zero.
const leastChance = 1e-200

// lift takes the rate from to the rate to, if that is larger. Rates near it keep their ratios, and those far from it
// their powers: the square of one goes to about the square of the other. None is raised much above usual.
func lift(rates []float64, from, to, usual float64) {
	const near = 4
	if from >= to {
		return
	}
	power := math.Log(to) / math.Log(from)
	for q, rate := range rates {
		byPower := math.Pow(rate, power)
		lifted := min(max(rate*(to/from), byPower/near), byPower*near, usual*near)
		rates[q] = max(rate, lifted)
	}
}
