package estimate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/sampler"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Design says which realizations a job needs. The zero value asks for none.
type Design struct {
	Scheme task.Scheme
	// Limit is the most samples to draw.
	Limit int
	// Target is the relative error at which to stop before the limit, or 0.
	Target float64
	// FirstLook is the number of samples at which the error is first compared with the target.
	FirstLook int
	// Overtime is about the seconds of one core that default settings will take, where even the
	// fewest samples pass the time that they promise. Otherwise it is 0.
	Overtime float64
	// Qubits is the number of logical qubits that are measured singly besides the block, or 0. They
	// have no say in when sampling stops.
	Qubits int
}

// Samples reports whether there is anything to draw.
func (d Design) Samples() bool { return d.Scheme.Kind != task.NoSamples }

// StopsByError reports whether the number of samples depends on what they show.
func (d Design) StopsByError() bool { return d.Target > 0 }

// Quantities lists what to measure of each task.
func (d Design) Quantities() []sampler.Quantity {
	quantities := quantitiesOf(d.Scheme)
	for i := range d.Qubits {
		quantities = append(quantities, sampler.OfQubit(i))
	}
	return quantities
}

// Compared lists what to measure of each difference: the quantities that an estimate may mostly follow.
func (d Design) Compared() []sampler.Quantity {
	if d.Scheme.Kind == task.WholeRuns {
		return quantitiesOf(d.Scheme)
	}
	return quantitiesOf(d.Scheme)[:1]
}

// Evidence is what was seen of the realizations that a design asked for.
type Evidence struct {
	Design  Design
	Tallies Tallies
	// Warnings are those of the noise that was drawn.
	Warnings []string
}

// Enough reports whether the evidence meets the design's target for a task, or as nearly as more
// samples could bring it.
func Enough(ctx context.Context, w *engine.Workspace, t task.Task, seen Evidence) (bool, error) {
	const lostInBound = 0.1
	r, err := reckon(ctx, w, t, seen.Design.Scheme, seen.Tallies)
	tooWide := r.stdErr() > seen.Design.Target*r.value && r.samplingErr() > lostInBound*r.bound
	return !tooWide && !r.heavyTailed() || r.hopeless(t, seen.Design.Scheme), err
}

// DifferenceErr returns the standard error of the difference between two tasks of a job.
func DifferenceErr(
	ctx context.Context, w *engine.Workspace, tasks [2]task.Task, seen [2]Evidence, difference Tallies,
) (float64, error) {
	var both [2]reckoning
	for i, t := range tasks {
		var err error
		both[i], err = reckon(ctx, w, t, seen[i].Design.Scheme, seen[i].Tallies)
		if err != nil {
			return 0, err
		}
	}
	a, b := both[0], both[1]
	errA, errB := errorBar(a.seen), errorBar(b.seen)
	if a.main != b.main {
		return a.stdErr() + b.stdErr(), nil // their correlation is not measured
	}
	// Var(αA − βB) = αβ·Var(A − B) + (α − β)(α·Var A − β·Var B), in units that keep squares from underflowing.
	ofMain := 0.0
	if unit := max(errA, errB); unit > 0 {
		square := func(x float64) float64 { return (x / unit) * (x / unit) }
		shared := a.slope * b.slope * square(errorBar(difference[a.main]))
		unequal := (a.slope - b.slope) * (a.slope*square(errA) - b.slope*square(errB))
		ofMain = unit * math.Sqrt(max(0, shared+unequal))
	}
	return math.Hypot(ofMain+math.Hypot(a.otherErr, b.otherErr), math.Hypot(a.bound, b.bound)), nil
}

// sampling averages the exact channel over realizations.
type sampling struct{}

func (sampling) Design(ctx context.Context, planner *Planner, job task.Job) (Design, error) {
	const (
		leastSamples   = 256
		usualFirstLook = 4096
		lookBudget     = 1e9 // nanoseconds
		defaultTarget  = 0.01
	)
	t := job.Tasks[0]
	scheme, err := planner.scheme(ctx, job)
	if err != nil {
		return Design{}, err
	}
	cost := 0.0
	for _, member := range job.Tasks {
		cost = max(cost, sampleCost(member, scheme))
	}
	design := Design{
		Scheme:    scheme,
		Limit:     cmp.Or(t.Samples, task.MaxSamples),
		Target:    min(t.RelativeError, trustedError(t, scheme)),
		FirstLook: affordable(cost, lookBudget, leastSamples, usualFirstLook),
		Qubits:    separateQubits(t),
	}
	if t.Samples == 0 && t.RelativeError == 0 {
		design.Limit = leastSamples * max(1, int(defaultBudget/cost)/leastSamples)
		design.Target = defaultTarget
		if leastSamples*cost > defaultBudget {
			design.Overtime = leastSamples * cost / 1e9
		}
	}
	return design, nil
}

// affordable doubles the least number of samples for as long as they fit the budget.
func affordable(sampleCost, budget float64, least, most int) int {
	samples := least
	for samples < most && 2*float64(samples)*sampleCost <= budget {
		samples *= 2
	}
	return samples
}

// trustedError is the relative error above which an estimate warns. A high power of random angles
// has so long a tail that a wide bar may mean that the samples have yet to reach it, and that at a
// lower power where large angles are not favoured.
func trustedError(t task.Task, scheme task.Scheme) float64 {
	const (
		favouredDegree, whenFavoured = 10, 0.15
		plainDegree, whenPlain       = 6, 0.05
	)
	degree := t.Degree()
	switch {
	case t.HasFixedAngles() || scheme.AsFlips:
		return task.WidestTrusted
	case degree >= plainDegree && (t.Plain || !t.IsGaussian()):
		return whenPlain
	case degree >= favouredDegree:
		return whenFavoured
	}
	return task.WidestTrusted
}

func (sampling) Conclude(ctx context.Context, w *engine.Workspace, t task.Task, seen Evidence) (task.Outcome, error) {
	r, err := reckon(ctx, w, t, seen.Design.Scheme, seen.Tallies)
	qubits, qubitDoubts := qubitOutcomes(t, seen, r)
	return task.Outcome{
		Infidelity: r.value,
		StdErr:     r.stdErr(),
		Samples:    r.seen.Count,
		Engine:     engine.ForSampling(t.Problem).Name,
		Warnings:   slices.Concat(doubts(t, seen.Design, r), qubitDoubts, seen.Warnings),
		Qubits:     qubits,
	}, err
}

// doubts returns the gravest warning that the samples call for, if any.
func doubts(t task.Task, design Design, r reckoning) []string {
	const toleratedByDefault, leastForABar = 0.05, 16
	trusted := trustedError(t, design.Scheme)
	switch {
	case r.value == 0 && (r.tooRare || r.stdErr() == 0 && !engine.ForSampling(t.Problem).SumsSyndromes):
		return []string{task.NoFailureSeen}
	case r.tooRare:
		return []string{task.FailuresTooRare}
	case r.seen.Count < leastForABar:
		return []string{fmt.Sprintf("too few samples to trust: below %d, even the error bar is a matter of chance",
			leastForABar)}
	case r.heavyTailed():
		return []string{task.HeavyTail}
	case r.stdErr() > trusted*r.value:
		return []string{task.TooFewSamples + task.Percent(trusted)}
	case design.StopsByError() && r.stdErr() > cmp.Or(t.RelativeError, toleratedByDefault)*r.value:
		return []string{task.StoppedAtLimit}
	}
	return nil
}
