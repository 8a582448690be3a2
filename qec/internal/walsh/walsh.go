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
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

// Transform replaces values[x] by Σ values[y]·(−1)^(x·y). The length is a power of two.
func Transform[T float64 | complex128](values []T) {
	for half := 1; half < len(values); half *= 2 {
		for start := 0; start < len(values); start += 2 * half {
			low := values[start : start+half]
			high := values[start+half : start+2*half]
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
		// Bit j of the index says whether basis[j] negates the term. One word holds them all.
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
	const (
		mostSweeps = 3000 // while cooling; a sweep offers every move once
		coldSweeps = 4    // at the end, which only go downhill
		moveCost   = 20   // of deciding on a move, in visits to terms
		seed       = 5
	)
	// The runs take these in turn, since no one temperature suits every sum.
	startingHeats := [...]float64{16, 4, 1}

	negated := s.negatedBy(moves)
	sweepCost := 1
	for _, terms := range negated {
		sweepCost += len(terms) + moveCost
	}
	sweeps := min(mostSweeps, int(work)/sweepCost/len(starts))
	rng := rand.New(rand.NewPCG(seed, seed))
	values := make([]float64, len(s)) // of the terms at x
	var found []gf2.Vec
	for run, start := range starts {
		x := start.Clone()
		total := s.At(x)
		for i, term := range s {
			values[i] = term.at(x)
		}
		best, least := start, total
		startingHeat := startingHeats[run%len(startingHeats)] / float64(len(moves))
		for sweep := range sweeps + coldSweeps {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			progress := float64(sweep) / float64(max(sweeps, 1))
			heat := startingHeat * max(0, 1-progress)
			for m, terms := range negated {
				change := 0.0
				for _, i := range terms {
					change -= 2 * values[i]
				}
				// Metropolis's rule. The sum spans decades, so the heat applies to its relative change.
				if change >= total*heat*rng.ExpFloat64() {
					continue
				}
				for _, i := range terms {
					values[i] = -values[i]
				}
				x.Add(moves[m])
				total += change
				if total < least {
					best, least = x.Clone(), total
				}
			}
		}
		found = append(found, best)
	}
	return found, nil
}

// negatedBy lists, for each move, the indices of the terms whose sign it changes.
func (s Sum) negatedBy(moves []gf2.Vec) [][]int32 {
	negated := make([][]int32, len(moves))
	for m, move := range moves {
		for i, term := range s {
			if term.Support.Dot(move) {
				negated[m] = append(negated[m], int32(i))
			}
		}
	}
	return negated
}
