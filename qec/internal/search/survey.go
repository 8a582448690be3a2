package search

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// maxExhaustiveBits is the most Z stabilizers for which every eigenspace is evaluated.
const maxExhaustiveBits = 24

// survey ranks eigenspaces by one cycle's ⟨χZZ⟩. Tasks share it, so it never changes once it is made.
type survey struct {
	candidates []candidate // best first; the conventional eigenspace is always among them
	twirled    float64     // the mean over all eigenspaces
	basis      string      // how the means were found
	exact      bool        // they hold all orders in the angles
	// proven says that the means carry no sampling error and that no eigenspace was left out.
	proven   bool
	warnings []string
}

type surveyKey struct {
	problem        *task.Problem
	distinctCycles int
	searchTime     time.Duration
}

type candidate struct {
	signs          gf2.Vec
	mean, rounding float64
}

func (c candidate) ties(best candidate) bool {
	const tolerance = 1e-9
	return c.mean-best.mean <= tolerance*best.mean+c.rounding+best.rounding
}

func (s *survey) sort() {
	slices.SortStableFunc(s.candidates, func(a, b candidate) int { return cmp.Compare(a.mean, b.mean) })
}

func (s *Searcher) survey(ctx context.Context, t task.Task) (*survey, error) {
	if engine.Carries(t.Problem) {
		return s.proposedSurvey(ctx, t)
	}
	key := surveyKey{problem: t.Problem, distinctCycles: t.Cycles, searchTime: t.SearchTime}
	if t.IsGaussian() {
		key.distinctCycles = t.Gaussian.Distinct(t.Cycles)
	}
	return s.surveys.Get(key, func() (*survey, error) {
		w := s.Cache.For(t.Problem)
		exact, err := exactSurvey(ctx, w, t.Cycles)
		switch {
		case !engine.OutOfReach(err):
			return exact, err
		case t.EigenspaceBlind():
			conventional := candidate{signs: t.Code.Conventional(), mean: math.NaN()}
			return &survey{candidates: []candidate{conventional}, proven: true}, nil
		}
		return leadingSurvey(ctx, w, t)
	})
}

func exactSurvey(ctx context.Context, w *engine.Workspace, cycles int) (*survey, error) {
	means, rounding, err := w.MeansOfAllEigenspaces(ctx, cycles)
	if err != nil {
		return nil, err
	}
	s := surveyOfAll(w.Code, means, func(index int) float64 { return rounding[index] })
	s.basis = "the exact mean of one cycle"
	s.exact = true
	s.proven = true
	if err := recoverDigits(ctx, w, cycles, s.candidates); err != nil {
		return nil, err
	}
	s.sort()
	s.warnings = engine.RoundingWarnings(s.candidates[0].mean, s.candidates[0].rounding)
	return s, nil
}

// recoverDigits repeats the best means by the slower single sums, where they are lost in rounding.
func recoverDigits(ctx context.Context, w *engine.Workspace, cycles int, candidates []candidate) error {
	const (
		mostRepeated = 256
		enoughDigits = 1e-7
		budget       = engine.CheapTerms / 100
	)
	for i := range min(len(candidates), mostRepeated) {
		c := &candidates[i]
		if c.rounding <= enoughDigits*c.mean {
			return nil
		}
		means, err := w.ExactMeans(ctx, stabilizer.Eigenspace(c.signs), cycles, budget)
		if engine.OutOfReach(err) {
			return nil
		}
		if err != nil {
			return err
		}
		sum, _ := engine.SumZZ(means, len(means))
		c.mean = sum / float64(len(means))
		c.rounding = means[0].RoundingZZ
	}
	return nil
}

// surveyOfAll takes the means of all eigenspaces, where bit j of an index inverts Z stabilizer j.
func surveyOfAll(code *prepared.Code, means []float64, rounding func(index int) float64) *survey {
	const keptOfTooMany = 1024
	keep := len(means)
	if keep > 1<<prepared.MaxListedBits {
		keep = keptOfTooMany
	}
	kept := lowest(means, keep)
	conventional := 0
	for j, stabilizer := range code.ZStabilizers {
		if stabilizer.Dot(code.Conventional()) {
			conventional |= 1 << j
		}
	}
	if !slices.Contains(kept, conventional) {
		kept = append(kept, conventional)
	}
	s := &survey{twirled: floats.Sum(means) / float64(len(means))}
	for _, index := range kept {
		s.candidates = append(s.candidates, candidate{
			signs:    code.SignsWith(gf2.Vec{uint64(index)}),
			mean:     max(0, means[index]),
			rounding: rounding(index),
		})
	}
	return s
}

// lowest returns the indices of so many of the lowest values, in rising order, without sorting them all.
func lowest(values []float64, count int) []int {
	trimmed := func(indices []int) []int {
		slices.SortStableFunc(indices, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
		return indices[:min(count, len(indices))]
	}
	var kept []int
	cutoff := math.Inf(1)
	for index, value := range values {
		if value < cutoff {
			kept = append(kept, index)
		}
		if len(kept) == 2*count {
			kept = trimmed(kept)
			cutoff = values[kept[count-1]]
		}
	}
	return trimmed(kept)
}

func leadingSurvey(ctx context.Context, w *engine.Workspace, t task.Task) (*survey, error) {
	light := gf2.Sparse(t.Code.ZStabilizers, t.Code.N)
	o, err := newObjective(ctx, w, t, light)
	if err != nil {
		return nil, err
	}
	var s *survey
	if len(light) <= maxExhaustiveBits {
		s = transformed(t.Code, o)
	} else {
		s, err = anneal(ctx, w, t, o.sum, light)
	}
	if err != nil {
		return nil, err
	}
	if !o.noiseless {
		s.basis += ", estimated from samples"
	}
	if !o.calibrated {
		for i := range s.candidates {
			s.candidates[i].mean = math.NaN()
		}
	}
	return s, nil
}

// transformed evaluates the objective in every eigenspace by one Walsh transform.
func transformed(code *prepared.Code, o objective) *survey {
	const transformRounding = 1e-13
	means := o.sum.Over(code.SignBasis())
	rounding := transformRounding * floats.Max(means)
	s := surveyOfAll(code, means, func(int) float64 { return rounding })
	s.basis = task.ByLeadingMean
	s.proven = o.noiseless
	return s
}
