package estimate

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// mayHaveMissed reports whether runs that fail outright may carry the mean unseen. The samples of an
// engine that waits for failures may then agree on a tiny coherent residue, and those of any engine
// that carries state may all be zero, unless it sums over the syndromes.
func mayHaveMissed(t task.Task, infidelity float64) bool {
	kind := engine.ForSampling(t.Problem)
	favoursNothing := t.Plain && !kind.ProposesSyndromes
	return kind.WaitsForFailures || kind.Carries && !kind.SumsSyndromes && (favoursNothing || infidelity == 0)
}

// allowForUnseenFailures widens the bar for such runs, each of which would have the given infidelity.
func (r *reckoning) allowForUnseenFailures(failedRun float64) {
	if r.seen.Count == 0 {
		return
	}
	missed := unseen(failedRun, r.seen.Count)
	r.tooRare = missed > task.WidestTrusted*r.value
	r.otherErr += math.Hypot(r.samplingErr(), missed) - r.samplingErr()
}

// hopeless reports whether failures are still too rare after all the time of default settings. Without
// a limit on the samples, a relative error could then be pursued for ever.
func (r reckoning) hopeless(t task.Task, scheme task.Scheme) bool {
	return r.tooRare && t.Samples == 0 && float64(r.seen.Count)*sampleCost(t, scheme) >= defaultBudget
}
