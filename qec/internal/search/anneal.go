package search

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/rotation"
	"github.com/proseqec/proseqec/qec/internal/task"
	"github.com/proseqec/proseqec/qec/internal/walsh"
	"github.com/proseqec/proseqec/qec/internal/wick"
)

// anneal looks for low values of the sum, in an eighth of the search time. It moves by inverting
// one light stabilizer or one qubit.
func anneal(ctx context.Context, w *engine.Workspace, t task.Task, sum walsh.Sum, light []gf2.Vec) (*survey, error) {
	const randomStarts = 4
	var relations []gf2.Vec // no eigenspace inverts these
	if t.Circuit != nil {
		relations = t.Circuit.Relations
	}
	light = gf2.Independent(slices.Concat(relations, light))[len(relations):]
	inverters := gf2.Duals(slices.Concat(light, relations), t.Angles())[:len(light)]
	guesses := []gf2.Vec{opposing(w, light, inverters), t.Conventional()}
	ofQubits := qubitMoves(t.Problem)
	moves := slices.Concat(inverters, ofQubits)
	starts := slices.Clone(guesses)
	rng := rand.New(rand.NewPCG(searchSeed, 0))
	for range randomStarts {
		half := rng.Perm(len(ofQubits))[:len(ofQubits)/2]
		starts = append(starts, sumOf(ofQubits, half, t.Angles()))
	}
	found, err := sum.Anneal(ctx, starts, moves, float64(t.SearchTime)/8)
	if err != nil {
		return nil, err
	}
	s := &survey{basis: "a search on " + task.ByLeadingMean}
	seen := map[string]bool{}
	signsWith := signsMaker(t.Problem)
	for _, anySigns := range slices.Concat(found, guesses) {
		// Many patterns of signs give one eigenspace; this is the one that stands for it.
		signs := signsWith(gf2.Apply(t.Interfering(), anySigns))
		if !seen[signs.Key()] {
			s.candidates = append(s.candidates, candidate{signs: signs, mean: max(0, sum.At(signs))})
		}
		seen[signs.Key()] = true
	}
	s.sort()
	return s, nil
}

// qubitMoves returns the angles that an X or a Z on one qubit inverts, where there are any.
func qubitMoves(p *task.Problem) (moves []gf2.Vec) {
	n := p.Code.N
	if p.Circuit == nil {
		for q := range n {
			moves = append(moves, gf2.New(n, q))
		}
		return moves
	}
	for _, operator := range slices.Concat(rotation.About('X', n), rotation.About('Z', n)) {
		if inverted := p.Circuit.InvertedBy(operator); inverted.Weight() > 0 {
			moves = append(moves, inverted)
		}
	}
	return moves
}

// opposing returns the signs that make each light stabilizer interfere destructively on its own.
// inverters[j] inverts light[j] alone. Where the correlation is not known, it is taken to be positive.
func opposing(w *engine.Workspace, light, inverters []gf2.Vec) gf2.Vec {
	const heaviestMoment = 12
	var moments *wick.Gaussian
	if w.IsGaussian() {
		moments = w.Moments(0)
	}
	signs := gf2.New(w.Angles())
	for j, stabilizer := range light {
		known := w.IsGaussian() && stabilizer.Weight() <= heaviestMoment
		correlated := !known || moments.Moment(stabilizer.Ones()) >= 0
		// A circuit's signs count from the conventional eigenspace, where this stabilizer may be −1 already.
		negative := w.Circuit != nil && w.Circuit.Product(stabilizer).Phase != 0
		if correlated != negative {
			signs.Add(inverters[j])
		}
	}
	return signs
}
