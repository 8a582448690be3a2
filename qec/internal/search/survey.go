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

// maxExhaustiveBits is the most interfering stabilizers for which every eigenspace is evaluated.
const maxExhaustiveBits = 24

// survey ranks eigenspaces by one cycle's ⟨χZZ⟩. Tasks share it, so it never changes once it is made.
type survey struct {
	candidates []candidate // best first; the conventional eigenspace is always among them
	twirled    float64     // the mean over all eigenspaces
	basis      string      // how the means were found
	exact      bool        // they hold all orders in the angles
	// proven says that the means carry no sampling error and that no eigenspace was left out.
	proven bool
	// omitted is the chance of the errors that a circuit's leading order leaves out, over that of its failures.
	omitted  float64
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
	if needsProposal(t.Problem) {
		return s.proposedSurvey(ctx, t)
	}
	key := surveyKey{problem: t.Problem, distinctCycles: t.Cycles, searchTime: t.SearchTime}
	if t.IsGaussian() {
		key.distinctCycles = t.Gaussian.Distinct(t.Cycles)
	}
	return s.surveys.Get(key, func() (*survey, error) {
		w := s.Cache.For(t.Problem)
		if t.Circuit != nil {
			return circuitSurvey(ctx, w, t)
		}
		exact, err := exactSurvey(ctx, w, t.Cycles)
		switch {
		case !engine.OutOfReach(err):
			return exact, err
		case t.EigenspaceBlind():
			return conventionalAlone(t.Problem, math.NaN()), nil
		}
		return leadingSurvey(ctx, w, t)
	})
}

// exactMean is the basis of a survey that holds all orders in the angles.
const exactMean = "the exact mean of one cycle"

// conventionalAlone is the survey of eigenspaces that are all alike.
func conventionalAlone(p *task.Problem, mean float64) *survey {
	return &survey{candidates: []candidate{{signs: p.Conventional(), mean: mean}}, twirled: mean, proven: true}
}

func exactSurvey(ctx context.Context, w *engine.Workspace, cycles int) (*survey, error) {
	means, rounding, err := w.MeansOfAllEigenspaces(ctx, cycles)
	if err != nil {
		return nil, err
	}
	s := surveyOfAll(w.Problem, means, func(index int) float64 { return rounding[index] })
	s.basis = exactMean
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

// surveyOfAll takes the means of all eigenspaces, where bit j of an index inverts interfering stabilizer j.
func surveyOfAll(p *task.Problem, means []float64, rounding func(index int) float64) *survey {
	const keptOfTooMany = 1024
	keep := len(means)
	if keep > 1<<prepared.MaxListedBits {
		keep = keptOfTooMany
	}
	kept := lowest(means, keep)
	conventional := 0
	for j, stabilizer := range p.Interfering() {
		if stabilizer.Dot(p.Conventional()) {
			conventional |= 1 << j
		}
	}
	if !slices.Contains(kept, conventional) {
		kept = append(kept, conventional)
	}
	s := &survey{twirled: floats.Sum(means) / float64(len(means))}
	signsWith := signsMaker(p)
	for _, index := range kept {
		s.candidates = append(s.candidates, candidate{
			signs:    signsWith(gf2.Vec{uint64(index)}),
			mean:     max(0, means[index]),
			rounding: rounding(index),
		})
	}
	return s
}

// signsMaker returns the function from the interfering stabilizers that are inverted to the eigenspace's signs.
func signsMaker(p *task.Problem) func(inverted gf2.Vec) gf2.Vec {
	if p.Circuit == nil {
		return p.Code.SignsWith
	}
	basis := p.Circuit.SignBasis()
	return func(inverted gf2.Vec) gf2.Vec { return sumOf(basis, inverted.Ones(), p.Angles()) }
}

// sumOf adds the chosen sets of so many angles.
func sumOf(sets []gf2.Vec, chosen []int, angles int) gf2.Vec {
	sum := gf2.New(angles)
	for _, i := range chosen {
		sum.Add(sets[i])
	}
	return sum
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
	light := lightStabilizers(t.Problem)
	o, err := newObjective(ctx, w, t, light)
	if err != nil {
		return nil, err
	}
	var s *survey
	if len(t.Interfering()) <= maxExhaustiveBits {
		s = transformed(t.Problem, o)
	} else {
		s, err = anneal(ctx, w, t, o.sum, light)
	}
	if err != nil {
		return nil, err
	}
	s.omitted = o.omitted
	if !o.noiseless {
		s.basis += ", " + cmp.Or(o.doubt, "estimated from samples")
	}
	if !o.calibrated {
		for i := range s.candidates {
			s.candidates[i].mean = math.NaN()
		}
	}
	return s, nil
}

// lightStabilizers returns light sets of angles that span the interfering stabilizers.
func lightStabilizers(p *task.Problem) []gf2.Vec {
	if p.Circuit != nil {
		return p.Circuit.LightStabilizers()
	}
	return gf2.Sparse(p.Code.ZStabilizers, p.Code.N)
}

// transformed evaluates the objective in every eigenspace by one Walsh transform.
func transformed(p *task.Problem, o objective) *survey {
	const transformRounding = 1e-13
	means := o.sum.Over(p.Eigenspaces().SignBasis())
	rounding := transformRounding * floats.Max(means)
	s := surveyOfAll(p, means, func(int) float64 { return rounding })
	s.basis = task.ByLeadingMean
	s.proven = o.noiseless
	return s
}
