package estimate

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// failedRun is the infidelity of a run that ends in a logical Pauli error.
const failedRun = 2. / 3

// allowForUnseenFailures widens the bar of an engine that waits for failures. Its samples may all be
// zero, or agree on a tiny coherent residue, while runs that fail outright carry the mean unseen.
func (r *reckoning) allowForUnseenFailures(t task.Task) {
	if !engine.ForSampling(t.Problem).WaitsForFailures || r.seen.Count == 0 {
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
