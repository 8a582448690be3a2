package schedule

import (
	"context"
	"fmt"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/estimate"
	"github.com/proseqec/proseqec/qec/internal/sampler"
	"github.com/proseqec/proseqec/qec/internal/store"
	"github.com/proseqec/proseqec/qec/internal/tally"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// account follows one job through a pass.
type account struct {
	member
	task.Job
	// keys and outputs have an entry for each task, then for each pair.
	keys    []store.Key
	outputs []sampler.Output
	probes  []sampler.Probe // by task; built when first needed, as a stored job needs none
}

func newAccount(m member, job task.Job) *account {
	a := &account{member: m, Job: job}
	for i, t := range job.Tasks {
		a.keys = append(a.keys, store.SamplesKey(t))
		a.outputs = append(a.outputs, sampler.Output{Probe: i, Ledger: &tally.Ledger{}})
	}
	for _, pair := range job.Pairs {
		a.keys = append(a.keys, store.DifferenceKey(a.keys[pair.First], a.keys[pair.Second]))
		difference := sampler.Output{Probe: pair.First, Subtracts: true, Minus: pair.Second, Ledger: &tally.Ledger{}}
		a.outputs = append(a.outputs, difference)
	}
	return a
}

func (a *account) covers(s stretch) bool { return sampler.Covered(a.outputs, s.first, s.end) }

// nextLook returns the number of samples at which the job is next looked at.
func (a *account) nextLook(reached int) int {
	if !a.design.StopsByError() {
		return a.design.Limit
	}
	samples := a.design.FirstLook
	for samples <= reached {
		samples *= 2
	}
	return min(samples, a.design.Limit)
}

// finished reports whether the job stops at a look.
func (a *account) finished(samples int) bool {
	if samples >= a.design.Limit {
		return true
	}
	for i := range a.Tasks {
		if !a.design.Reached(a.outputs[i].Ledger.Total()) {
			return false
		}
	}
	return true
}

func (a *account) buildProbes(ctx context.Context, rig *estimate.Rig) error {
	for _, t := range a.Tasks[len(a.probes):] {
		probe, err := rig.Probe(ctx, t)
		if err != nil {
			return fmt.Errorf("%s%w", a.Where, err)
		}
		a.probes = append(a.probes, probe)
	}
	return nil
}

func (a *account) answer(ctx context.Context, w *engine.Workspace, noiseWarnings []string) (task.Answer, error) {
	var answer task.Answer
	for i, t := range a.Tasks {
		seen := estimate.Evidence{Design: a.design, Moments: a.outputs[i].Ledger.Total(), Warnings: noiseWarnings}
		outcome, err := estimate.For(t).Conclude(ctx, w, t, seen)
		if err != nil {
			return task.Answer{}, err
		}
		answer.Outcomes = append(answer.Outcomes, outcome)
	}
	for _, difference := range a.outputs[len(a.Tasks):] {
		answer.DifferenceErrs = append(answer.DifferenceErrs, estimate.ErrorBar(difference.Ledger.Total()))
	}
	return answer, nil
}
