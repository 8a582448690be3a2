package estimate

import (
	"context"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/memo"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Planner chooses what a sample is. It rests on formulas and on pilots with a fixed seed, so the
// choice is the same for every seed, shard and machine. One goroutine uses it at a time.
type Planner struct {
	Cache *engine.Cache

	pilots memo.Map[pilotKey, pilot]
}

// Costs in nanoseconds.
const (
	// defaultBudget is what an estimate may take at default settings.
	defaultBudget = 1e10
	// cheapRun is a sample that is too quick to be worth shortening.
	cheapRun = 2e5
	// drawOverhead is what favouring and tallying add to a single cycle.
	drawOverhead = 150
)

// cycleCost returns about the nanoseconds of drawing and evaluating one cycle of a run.
func cycleCost(t task.Task, cycles int) float64 {
	return engine.CycleCostOf(t) + t.Source.Cost(cycles)
}

// tolerance is the share of the infidelity that a scheme may leave to a bound.
func tolerance(t task.Task) float64 {
	const usual, ofTarget = 1e-3, 0.1
	if t.RelativeError > 0 {
		return min(usual, ofTarget*t.RelativeError)
	}
	return usual
}

// scheme returns the cheapest one that holds for every task of the job.
func (p *Planner) scheme(ctx context.Context, job task.Job) (task.Scheme, error) {
	lead := job.Tasks[0]
	if lead.Plain {
		drawing, err := engine.PlainDrawing(lead.Problem, lead.Cycles)
		return task.Scheme{Kind: task.WholeRuns, Drawing: drawing}, err
	}
	if lead.Circuit != nil && needsWholeRuns(lead) && proposesSyndromes(lead) && maySampleFlips(lead) {
		drawing, err := engine.PlainDrawing(lead.Problem, lead.Cycles)
		return task.Scheme{Kind: task.WholeRuns, Drawing: drawing, AsFlips: true}, err
	}
	if needsWholeRuns(lead) {
		drawing, err := engine.FavouredDrawing(lead.Problem, lead.Cycles)
		pilot := controlsPilot(lead, drawing)
		return task.Scheme{Kind: task.WholeRuns, Drawing: drawing, Pilot: pilot, Skewed: skews(lead)}, err
	}
	if maySampleFlips(lead) {
		return withRepeats(lead, task.Scheme{Kind: task.SingleCycles, Memory: 1, AsFlips: true}), nil
	}
	scheme, err := p.favouringScheme(ctx, job)
	scheme.Skewed = skews(lead)
	return scheme, err
}

// skews reports whether the engine samples syndromes, and so can favour some.
func skews(t task.Task) bool { return !engine.ForSampling(t.Problem).SumsSyndromes }

func proposesSyndromes(t task.Task) bool { return engine.ForSampling(t.Problem).ProposesSyndromes }

func (p *Planner) favouringScheme(ctx context.Context, job task.Job) (task.Scheme, error) {
	lead := job.Tasks[0]
	if worthSingleCycles(lead) {
		scheme, holds, err := p.singleCycles(ctx, job)
		if holds || err != nil {
			return scheme, err
		}
	}
	scheme, shorter, err := p.stretches(ctx, job)
	if err != nil {
		return scheme, err
	}
	if shorter {
		scheme.Drawing, err = engine.FavouredDrawing(lead.Problem, scheme.Later)
		return scheme, err
	}
	drawing, err := engine.FavouredDrawing(lead.Problem, lead.Cycles)
	return task.Scheme{Kind: task.WholeRuns, Drawing: drawing, Pilot: controlsPilot(lead, drawing)}, err
}

// maySampleFlips reports whether the frontier may sample phase flips in place of the angles,
// whose products have a heavy tail. Without any correlation or mean, the two give the same mean.
func maySampleFlips(t task.Task) bool {
	if !t.IsGaussian() || engine.ForSampling(t.Problem).SumsSyndromes {
		return false
	}
	return t.Gaussian.Stationary() && t.Gaussian.AveragesToFlips(t.Cycles)
}

// controlsPilot returns the size of the pilot for control variates, or 0 where there are none.
func controlsPilot(t task.Task, drawing task.Drawing) int {
	const (
		large, largeBudget = 512, 2.5e8
		small, smallBudget = 256, 2e9
	)
	runCost := cycleCost(t, t.Cycles) * float64(t.Cycles)
	hasControls := t.IsGaussian() || drawing.Weighted() // a weight has the known mean 1
	switch {
	case !hasControls || t.Circuit != nil || !engine.ForSampling(t.Problem).SumsSyndromes:
		return 0
	case large*runCost <= largeBudget:
		return large
	case small*runCost <= smallBudget:
		return small
	}
	return 0
}

// worthSingleCycles reports whether they apply, and might beat whole runs. The table's whole runs
// have control variates, which are hard to beat while a run is cheap.
func worthSingleCycles(t task.Task) bool {
	const leastCycles = 4
	if !t.IsGaussian() || !t.Gaussian.Stationary() || t.Cycles < leastCycles {
		return false
	}
	return !engine.ForSampling(t.Problem).SumsSyndromes || cycleCost(t, t.Cycles)*float64(t.Cycles) > cheapRun
}

// singleCycles returns that scheme, and whether a pilot finds its rest within the tolerance.
func (p *Planner) singleCycles(ctx context.Context, job task.Job) (scheme task.Scheme, holds bool, err error) {
	const negligiblePairs, pilotMargin = 0.01, 10
	lead := job.Tasks[0]
	if err := checkCorrelations(lead); err != nil {
		return scheme, false, err
	}
	scheme = task.Scheme{Kind: task.SingleCycles, Memory: pairMemory(lead)}
	if lead.Gaussian.Independent() {
		return withRepeats(lead, scheme), true, nil
	}
	allowed := tolerance(lead)
	scheme.Neglected = forgottenShare * allowed
	holds, err = p.allPilots(ctx, job, 0, func(seen pilot) bool { return seen.restWithin(allowed) })
	if !holds || err != nil {
		return scheme, false, err
	}
	negligible, err := p.allPilots(ctx, job, 0, func(seen pilot) bool {
		return seen.pairSize <= negligiblePairs*allowed*seen.decay
	})
	// With the table's exact means, the pairs are all that is sampled.
	if negligible && !engine.ForSampling(lead.Problem).SumsSyndromes {
		scheme.Memory = 1
		scheme.Neglected = pilotMargin * negligiblePairs * allowed
	}
	return withRepeats(lead, scheme), true, err
}

// checkCorrelations refuses correlations in time that no process has. Any two cycles can be drawn from them.
func checkCorrelations(t task.Task) error {
	plan, err := t.Source.Plan(t.Cycles, 0)
	if err != nil {
		return err
	}
	return t.Gaussian.Check(plan)
}

func cyclesPerDraw(scheme task.Scheme) int {
	const withPartners = 3
	if scheme.Memory > 1 {
		return withPartners
	}
	return 1
}

func drawCost(t task.Task, scheme task.Scheme) float64 {
	return float64(cyclesPerDraw(scheme))*cycleCost(t, 1) + drawOverhead
}

// withRepeats sets the draws in a sample. Whoever asks for a fixed number of samples expects each to
// tell about as much as a run; otherwise a sample only has to outweigh its bookkeeping.
func withRepeats(t task.Task, scheme task.Scheme) task.Scheme {
	const mostCycles, leastCost = 256, 2e4
	repeats := min(t.Cycles, mostCycles) / cyclesPerDraw(scheme)
	if t.Samples == 0 || t.RelativeError > 0 {
		repeats = min(repeats, int(leastCost/drawCost(t, scheme)))
	}
	scheme.Repeats = max(1, repeats)
	return scheme
}

// sampleCost returns about the nanoseconds of one sample.
func sampleCost(t task.Task, scheme task.Scheme) float64 {
	switch scheme.Kind {
	case task.SingleCycles:
		return float64(scheme.Repeats) * drawCost(t, scheme)
	case task.Stretches:
		return float64(scheme.Later) * cycleCost(t, scheme.Later)
	}
	return float64(t.Cycles) * cycleCost(t, t.Cycles)
}
