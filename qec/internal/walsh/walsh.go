// Package walsh evaluates and minimises sums of the form Σ weight·(−1)^(support·x).
//
// An eigenspace of a code flips the signs of some angles, so a mean error rate is such a sum over the
// bit vector x of flips. On a subspace of dimension k, [Sum.Over] files each weight under its
// support's inner products with the basis, and one Walsh–Hadamard transform then gives all 2ᵏ values
// in k·2ᵏ additions. Where that is too many, [Sum.Anneal] walks by adding vectors to x. Each such move
// negates a fixed list of terms, so its effect is known without visiting the others. A move that
// raises the sum is taken with a probability that falls to zero as the run cools.
package walsh

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

// Transform replaces values[x] by Σ values[y]·(−1)^(x·y). The length is a power of two.
func Transform(values []float64) {
	for half := 1; half < len(values); half *= 2 {
		for start := 0; start < len(values); start += 2 * half {
			low, high := values[start:start+half], values[start+half:start+2*half]
			for i, a := range low {
				low[i], high[i] = a+high[i], a-high[i]
			}
		}
	}
}

// Term is one term of a sum.
type Term struct {
	Support gf2.Vec
	Weight  float64
}

// Sum is a function of a bit vector.
type Sum []Term

// At evaluates the sum.
func (s Sum) At(x gf2.Vec) (value float64) {
	for _, term := range s {
		value += term.at(x)
	}
	return value
}

func (t Term) at(x gf2.Vec) float64 {
	if t.Support.Dot(x) {
		return -t.Weight
	}
	return t.Weight
}

// Over evaluates the sum on the whole span of basis; bit j of an index adds basis[j].
func (s Sum) Over(basis []gf2.Vec) []float64 {
	values := make([]float64, 1<<len(basis))
	for _, term := range s {
		index := uint64(0)
		if len(basis) > 0 {
			index = gf2.Apply(basis, term.Support)[0]
		}
		values[index] += term.Weight
	}
	Transform(values)
	return values
}

// Anneal searches a non-negative sum for low values, from each start and by adding moves, and
// returns the best point of each run. work is about the number of terms that it may visit.
func (s Sum) Anneal(ctx context.Context, starts, moves []gf2.Vec, work float64) ([]gf2.Vec, error) {
	const mostSweeps, quench = 3000, 4
	toggled, perSweep := make([][]int32, len(moves)), 1
	for m, move := range moves {
		for i, term := range s {
			if term.Support.Dot(move) {
				toggled[m] = append(toggled[m], int32(i))
			}
		}
		perSweep += len(toggled[m]) + 20
	}
	sweeps := min(mostSweeps, int(work)/perSweep/len(starts))
	rng := rand.New(rand.NewPCG(5, 5))
	values := make([]float64, len(s))
	var found []gf2.Vec
	for run, start := range starts {
		x, total := start.Clone(), s.At(start)
		best, least := start, total
		for i, term := range s {
			values[i] = term.at(x)
		}
		for sweep := range sweeps + quench {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			// The sum spans decades, so the temperature applies to its logarithm. Runs differ in heat.
			heat := math.Ldexp(2, -2*(run%3)) / float64(len(moves)) * max(0, 1-float64(sweep)/float64(max(sweeps, 1)))
			for m, terms := range toggled {
				change := 0.0
				for _, i := range terms {
					change -= 2 * values[i]
				}
				if change >= total*heat*8*rng.ExpFloat64() {
					continue
				}
				for _, i := range terms {
					values[i] = -values[i]
				}
				x.Add(moves[m])
				if total += change; total < least {
					best, least = x.Clone(), total
				}
			}
		}
		found = append(found, best)
	}
	return found, nil
}
