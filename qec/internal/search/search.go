// Package search finds the best eigenspace, and the best decoupling sequence.
//
// Eigenspaces are first surveyed by one cycle's ⟨χZZ⟩: exactly where the code is small, otherwise to
// leading order by a Walsh transform over all of them, and past that by annealing. Where more cycles
// or higher orders could change the order, the close ones then race on the whole run, in rounds of
// growing size that drop whoever is clearly behind. The winner's gains are then measured on that run,
// exactly or by sampling. A sequence is trained on the logical phases of sampled runs, and must then
// beat the echo on fresh ones.
//
// With other axes or several logical qubits, the chance of any logical error stands for χZZ, and the steps
// are the same. The files named circuit hold what differs: the source of the means, the bound on what a run
// adds to them, and a race that spends its dearer samples on paired differences.
//
// The package samples no infidelity itself: it derives tasks, and hands them to Evaluate. Its
// samples have seeds of their own, so the run that scores its answer has not seen them.
package search

import (
	"context"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/memo"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Seeds that keep the samples of each step apart from each other, and from the user's.
const (
	searchSeed    = 0x50524f5345
	trainingSeed  = 0x4c4444
	selectionSeed = 0x4c4445
	pilotSeed     = 0x50494c
)

// Evaluator answers jobs. The label names the work while it is under way.
type Evaluator func(ctx context.Context, label string, jobs []task.Job) ([]task.Answer, error)

// Searcher searches. One goroutine uses it at a time.
type Searcher struct {
	Cache    *engine.Cache
	Evaluate Evaluator

	surveys memo.Map[surveyKey, *survey]
	// simplified holds the problem that proposes eigenspaces for each one whose engine carries state.
	simplified memo.Map[*task.Problem, *task.Problem]
}

func (s *Searcher) evaluateOne(ctx context.Context, label string, job task.Job) (task.Answer, error) {
	answers, err := s.Evaluate(ctx, label, []task.Job{job})
	if err != nil {
		return task.Answer{}, err
	}
	return answers[0], nil
}

// onOwnSamples returns the task with a fixed number of samples from a seed of the search's own.
func onOwnSamples(t task.Task, seed uint64, samples int) task.Task {
	t.Seed = seed
	t.Samples = samples
	t.RelativeError = 0
	t.Plain = false
	return t
}
