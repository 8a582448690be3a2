package trellis

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

// DrawLogicals returns logical operators, each drawn with a probability in proportion to the product
// of its qubits' weights, which must be positive. A forward sweep sums the weights of the paths into
// every state, and each draw walks back along them.
func (t *Trellis) DrawLogicals(weights []float64, count int, rng *rand.Rand) []gf2.Vec {
	before := [][]float64{{1}} // the sums before each step, and after the last
	for i := range t.steps {
		sums := make([]float64, t.steps[i].size)
		for state := range sums {
			without, with := t.steps[i].inflow(state, before[i], weights)
			sums[state] = without + with
		}
		floats.Scale(1/floats.Max(sums), sums)
		before = append(before, sums)
	}
	ends := slices.Clone(before[len(t.steps)])
	for state, e := range t.ends {
		if !e.logical {
			ends[state] = 0
		}
	}
	if floats.Sum(ends) == 0 {
		return nil // even the lightest is too long for its weight to be a number
	}
	logicals := make([]gf2.Vec, count)
	for k := range logicals {
		logicals[k] = t.walkBack(pick(ends, rng), before, weights, rng)
	}
	return logicals
}

// inflow returns the weights of the paths that reach a state without and with a Z at this step.
func (s *step) inflow(state int, before, weights []float64) (without, with float64) {
	a, b := s.predecessors(state)
	if a != noState {
		without = before[a]
	}
	if b != noState {
		with = before[b] * weights[s.qubit]
	}
	return without, with
}

func pick(weights []float64, rng *rand.Rand) int {
	left := rng.Float64() * floats.Sum(weights)
	picked := 0
	for i, weight := range weights {
		if weight > 0 && left >= 0 {
			picked = i
			left -= weight
		}
	}
	return picked
}

func (t *Trellis) walkBack(state int, before [][]float64, weights []float64, rng *rand.Rand) gf2.Vec {
	path := gf2.New(len(t.steps))
	for i := len(t.steps) - 1; i >= 0; i-- {
		s := &t.steps[i]
		without, with := s.inflow(state, before[i], weights)
		plain, flipped := s.predecessors(state)
		state = plain
		if without == 0 || rng.Float64()*(without+with) < with {
			state = flipped
			path.Flip(s.qubit)
		}
	}
	return path
}
