package estimate

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// failedRun is the infidelity of a run that ends in a logical Pauli error.
const failedRun = 2. / 3

// allowForUnseenFailures widens the bar where runs that fail outright may carry the mean unseen. The
// samples of an engine that waits for failures may then agree on a tiny coherent residue, and those of
// any engine that carries state may all be zero.
func (r *reckoning) allowForUnseenFailures(t task.Task) {
	waits := engine.ForSampling(t.Problem).WaitsForFailures || carries(t) && t.Plain
	mayHaveMissed := waits || carries(t) && r.value == 0
	if !mayHaveMissed || r.seen.Count == 0 {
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
