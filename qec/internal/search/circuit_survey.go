package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// circuitSurvey ranks a circuit's eigenspaces by one cycle's mean chance of a logical error.
func circuitSurvey(ctx context.Context, w *engine.Workspace, t task.Task) (*survey, error) {
	cycle := t.Rival(t.Conventional(), task.LT)
	cycle.Cycles = 1
	cycle.Method = task.Exact
	exact := engine.IsExact(cycle) && t.Gaussian.Distinct(t.Cycles) == 1
	bits := len(t.Interfering())
	switch {
	case t.Circuit.Distance == 0:
		return evenSurvey(t.Problem, 0), nil
	case t.EigenspaceBlind() && exact:
		chance, err := exactChance(ctx, w, cycle)
		return evenSurvey(t.Problem, chance), err
	case t.EigenspaceBlind():
		return conventionalAlone(t.Problem, math.NaN()), nil
	case exact && bits <= prepared.MaxListedBits && math.Ldexp(engine.ExactCost(cycle), bits) <= float64(t.SearchTime):
		return fixedSurvey(ctx, w, cycle)
	}
	return leadingSurvey(ctx, w, t)
}

// exactChance returns that of a logical error in an exact task.
func exactChance(ctx context.Context, w *engine.Workspace, t task.Task) (float64, error) {
	infidelity, _, err := w.ExactInfidelities(ctx, t)
	return infidelity / task.LargestInfidelity(t.Code.K), err
}

// evenSurvey is that of eigenspaces which all have one exact mean.
func evenSurvey(p *task.Problem, mean float64) *survey {
	const mostListedBits = 12
	s := conventionalAlone(p, mean)
	if bits := len(p.Interfering()); bits <= mostListedBits {
		s = surveyOfAll(p, slices.Repeat([]float64{mean}, 1<<bits), func(int) float64 { return 0 })
	}
	s.basis = exactMean
	s.exact = true
	s.proven = true
	return s
}

// cancelled is the share of the largest infidelity below which one may be the rounding of amplitudes that cancel.
const cancelled = 1e-20

// fixedSurvey evaluates a cycle of fixed angles in every eigenspace.
func fixedSurvey(ctx context.Context, w *engine.Workspace, cycle task.Task) (*survey, error) {
	signsWith := signsMaker(cycle.Problem)
	means := make([]float64, 1<<len(cycle.Interfering()))
	for index := range means {
		var err error
		cycle.Signs = signsWith(gf2.Vec{uint64(index)})
		means[index], err = exactChance(ctx, w, cycle)
		if err != nil {
			return nil, err
		}
	}
	rounding := cancelled * floats.Max(means)
	s := surveyOfAll(cycle.Problem, means, func(int) float64 { return rounding })
	s.basis = exactMean
	s.exact = true
	s.proven = true
	return s, nil
}

// circuitObjective sums over the likeliest errors or, where those hold too few of the failures, over drawn ones.
func circuitObjective(ctx context.Context, w *engine.Workspace, t task.Task, light []gf2.Vec) (objective, error) {
	// Most of what a list omits is corrected, so it still orders the eigenspaces well when that outweighs its failures.
	const mostOmitted = 100
	axes, err := w.LeadingAxes(t.Cycles)
	if err != nil {
		return objective{}, err
	}
	byWick := t.IsGaussian() && t.Gaussian.Distinct(t.Cycles) == 1
	dominant, omitted, err := likeliestErrors(ctx, t.Circuit, axes, byWick)
	if err != nil {
		return objective{}, err
	}
	if !(omitted <= mostOmitted) {
		return drawnObjective(ctx, w, t, axes, light)
	}
	o := objective{calibrated: true, omitted: omitted}
	var overlaps leading.Overlaps
	if byWick {
		overlaps = leading.ByWick(w.Moments(0))
		o.noiseless = axes.Failure != nil
		o.doubt = "with a decoder that knows only the likeliest errors"
	} else {
		overlaps, err = drawOverlaps(ctx, w, t, listedDraws)
	}
	if err != nil {
		return objective{}, err
	}
	o.sum, err = dominant.Objective(ctx, overlaps)
	if engine.OutOfReach(err) {
		return drawnObjective(ctx, w, t, axes, light)
	}
	return o, err
}

// likeliestErrors lengthens the list for as long as that is cheap, or is needed and affordable. Heavier errors than the
// lightest that fail belong in it: they tell apart many eigenspaces that would tie.
func likeliestErrors(
	ctx context.Context, c *prepared.Circuit, axes leading.Axes, byWick bool,
) (dominant *leading.Dominant, omitted float64, err error) {
	const (
		shortest, usual, longest = 1 << 6, 1 << 12, 1 << 18
		growth                   = 8
		mostBits                 = 1 << 27 // of a list
		budget                   = 1e9     // nanoseconds
		littleOmitted            = 0.1
		leastHeaviest, heavier   = 5, 2
	)
	heaviest := max(leastHeaviest, c.Degree()/2+heavier)
	omitted = math.Inf(1)
	for length := shortest; length <= min(longest, mostBits/len(c.Axes)); length *= growth {
		if length > usual && omitted <= littleOmitted || ctx.Err() != nil {
			break
		}
		longer, itsOmitted := axes.Likeliest(length, heaviest)
		cost := longer.Pairs() * listedDraws / 2
		if byWick {
			cost = longer.WickCost()
		}
		if cost > budget {
			break
		}
		dominant, omitted = longer, itsOmitted
	}
	return dominant, omitted, ctx.Err()
}

// drawnObjective draws logical operators about as often as they fail, so each class counts the same.
func drawnObjective(
	ctx context.Context, w *engine.Workspace, t task.Task, axes leading.Axes, light []gf2.Vec,
) (objective, error) {
	const leastFlip = 1e-12 // keeps the products of the weights in range
	weights := make([]float64, len(axes.Flips))
	for axis, flip := range axes.Flips {
		p := min(max(flip, leastFlip), 0.5)
		weights[axis] = 2 * math.Sqrt(p*(1-p))
	}
	logicals := t.Circuit.DrawLogicals(weights, drawnClasses(t, light), rand.New(rand.NewPCG(searchSeed, 0)))
	alike := slices.Repeat([]float64{1}, len(weights))
	return sampledObjective(ctx, w, t, axes.Halves(logicals, light), alike)
}
