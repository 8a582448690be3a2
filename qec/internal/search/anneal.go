package search

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/task"
	"github.com/proseqec/proseqec/qec/internal/walsh"
	"github.com/proseqec/proseqec/qec/internal/wick"
)

// anneal looks for low values of the sum, in an eighth of the search time. It moves by inverting
// one light stabilizer or one qubit.
func anneal(ctx context.Context, w *engine.Workspace, t task.Task, sum walsh.Sum, light []gf2.Vec) (*survey, error) {
	const randomStarts = 4
	code := t.Code
	moves := gf2.Duals(light, code.N)
	guesses := []gf2.Vec{opposing(w, light, moves), code.Conventional()}
	for q := range code.N {
		moves = append(moves, gf2.New(code.N, q))
	}
	starts := slices.Clone(guesses)
	rng := rand.New(rand.NewPCG(searchSeed, 0))
	for range randomStarts {
		starts = append(starts, gf2.New(code.N, rng.Perm(code.N)[:code.N/2]...))
	}
	found, err := sum.Anneal(ctx, starts, moves, float64(t.SearchTime)/8)
	if err != nil {
		return nil, err
	}
	s := &survey{basis: "a search on " + task.ByLeadingMean}
	seen := map[string]bool{}
	for _, anySigns := range slices.Concat(found, guesses) {
		// Many patterns of signs give one eigenspace; this is the one that stands for it.
		signs := code.SignsWith(gf2.Apply(code.ZStabilizers, anySigns))
		if !seen[signs.Key()] {
			s.candidates = append(s.candidates, candidate{signs: signs, mean: max(0, sum.At(signs))})
		}
		seen[signs.Key()] = true
	}
	s.sort()
	return s, nil
}

// opposing returns the signs that make each light stabilizer interfere destructively on its own.
// inverters[j] inverts light[j] alone. Where the correlation is not known, it is taken to be positive.
func opposing(w *engine.Workspace, light, inverters []gf2.Vec) gf2.Vec {
	const heaviestMoment = 12
	var moments *wick.Gaussian
	if w.IsGaussian() {
		moments = w.Moments(0)
	}
	signs := gf2.New(w.Code.N)
	for j, stabilizer := range light {
		known := w.IsGaussian() && stabilizer.Weight() <= heaviestMoment
		if !known || moments.Moment(stabilizer.Ones()) >= 0 {
			signs.Add(inverters[j])
		}
	}
	return signs
}
