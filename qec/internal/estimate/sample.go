package estimate

import (
	"cmp"
	"context"
	"math"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/tally"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// meanAccuracy is that of the exact means behind the control variates, and so of any estimate.
const meanAccuracy = 1e-10

// Design says which realizations a task needs. The zero value asks for none.
type Design struct {
	Plan noise.Plan
	// Limit is the most samples to draw.
	Limit int
	// Target is the relative error at which to stop before the limit, or 0.
	Target float64
	// FirstLook is the number of samples at which the error is first compared with the target.
	FirstLook int
}

// Samples reports whether there is anything to draw.
func (d Design) Samples() bool { return d.Limit > 0 }

// StopsByError reports whether the number of samples depends on what they show.
func (d Design) StopsByError() bool { return d.Target > 0 }

// Reached reports whether samples with these moments meet the target.
func (d Design) Reached(m tally.Moments) bool {
	tooWide := ErrorBar(m) > d.Target*math.Abs(m.Mean)
	return !tooWide && !heavyTailed(m)
}

// Evidence is what was seen of the realizations that a design asked for.
type Evidence struct {
	Design  Design
	Moments tally.Moments
	// Warnings are those of the noise that was drawn.
	Warnings []string
}

// ErrorBar widens the standard error where few samples carry the variance, as Student's t does,
// so that the bars cover at their nominal rate.
func ErrorBar(m tally.Moments) float64 { return m.StdErr() * math.Sqrt(1+4/m.Carriers()) }

// heavyTailed leaves out a tail that would not matter at ten times its size, as in the little that
// control variates leave over.
func heavyTailed(m tally.Moments) bool {
	const leastCarriers, negligible = 6, 1e-3
	return m.Carriers() < leastCarriers && m.StdErr() > negligible*math.Abs(m.Mean)
}

// sampling averages the exact channel over realizations.
type sampling struct{}

func (sampling) Design(t task.Task) (Design, error) {
	const (
		usualFirstLook = 4096
		lookBudget     = 1e9  // nanoseconds
		defaultBudget  = 1e10 // nanoseconds
		defaultTarget  = 0.01
	)
	plan, err := planFor(t)
	if err != nil {
		return Design{}, err
	}
	design := Design{
		Plan:      plan,
		Limit:     cmp.Or(t.Samples, task.MaxSamples),
		Target:    min(t.RelativeError, trustedError(t)),
		FirstLook: affordable(t, lookBudget, usualFirstLook),
	}
	if t.Samples == 0 && t.RelativeError == 0 {
		design.Limit = affordable(t, defaultBudget, task.MaxSamples)
		design.Target = defaultTarget
	}
	return design, nil
}

// affordable returns the largest power of two of samples that fits the budget, in nanoseconds.
func affordable(t task.Task, budget float64, most int) int {
	const least = 256
	sampleCost := engine.CycleCost(t.Code) * float64(t.Cycles)
	samples := least
	for samples < most && 2*float64(samples)*sampleCost <= budget {
		samples *= 2
	}
	return samples
}

func planFor(t task.Task) (noise.Plan, error) {
	switch {
	case t.Plain:
		return t.Source.Plan(t.Cycles, 0)
	case averagesToFlips(t):
		return noise.Plan{AsFlips: true}, nil
	}
	return t.Source.Plan(t.Cycles, t.Code.DegreeZZ())
}

// averagesToFlips reports whether the frontier may sample phase flips in place of the angles,
// whose products have a heavy tail. Without any correlation or mean, the two give the same mean.
func averagesToFlips(t task.Task) bool {
	if t.Plain || !t.IsGaussian() || engine.ForSampling(t.Code).SumsSyndromes {
		return false
	}
	g := t.Gaussian
	return len(g.Whole) == 0 && (t.Cycles == 1 || g.Independent()) && g.Symmetric()
}

// trustedError is the relative error above which an estimate warns. A product of ten or more random
// angles has so long a tail that a wide bar means that the samples have yet to reach it.
func trustedError(t task.Task) float64 {
	const longTailDegree, longTailError = 10, 0.05
	if t.Code.DegreeZZ() >= longTailDegree && !t.HasFixedAngles() && !averagesToFlips(t) {
		return longTailError
	}
	return task.WidestTrusted
}

func (sampling) Conclude(_ context.Context, _ *engine.Workspace, t task.Task, seen Evidence) (task.Outcome, error) {
	kind := engine.ForSampling(t.Code)
	outcome := task.Outcome{
		Infidelity: seen.Moments.Mean,
		StdErr:     ErrorBar(seen.Moments),
		Samples:    seen.Moments.Count,
		Engine:     kind.Name,
	}
	if kind.SumsSyndromes {
		outcome.StdErr = max(outcome.StdErr, meanAccuracy*math.Abs(outcome.Infidelity))
	}
	outcome.Warnings = append(outcome.Warnings, seen.Warnings...)
	outcome.Warnings = append(outcome.Warnings, doubts(t, seen, outcome.StdErr)...)
	return outcome, nil
}

// doubts returns the gravest warning that the samples call for, if any.
func doubts(t task.Task, seen Evidence, stdErr float64) []string {
	const toleratedByDefault = 0.05
	size := math.Abs(seen.Moments.Mean)
	switch {
	case size == 0 && !engine.ForSampling(t.Code).SumsSyndromes:
		return []string{"no sample showed a logical error: the infidelity is zero, below 1e-300, " +
			"or carried by events too rare for these samples"}
	case heavyTailed(seen.Moments):
		return []string{"heavy tail: a handful of samples carry the variance, so the error bar is unreliable " +
			"and the estimate may be off by more; use more samples"}
	case stdErr > trustedError(t)*size:
		return []string{"too few samples to trust: the relative error is above " + task.Percent(trustedError(t))}
	case seen.Design.StopsByError() && stdErr > cmp.Or(t.RelativeError, toleratedByDefault)*size:
		return []string{"sampling stopped at its limit before the wanted relative error; raise the samples"}
	}
	return nil
}
