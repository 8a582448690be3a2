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
	// Job is the part of the whole that is sampled.
	task.Job
	whole task.Job
	// keys and outputs have an entry for each quantity of each task, then of each pair.
	keys    []store.Key
	outputs []sampler.Output
	probes  []sampler.Probe // by task; built when first needed, as a stored job needs none
	// passed is the last look at which a shift has seen the stopping rule go on.
	passed int
}

func newAccount(m member, whole task.Job) *account {
	job := estimate.WithoutExact(whole)
	a := &account{member: m, Job: job, whole: whole}
	keyOf := func(index int, quantity sampler.Quantity) store.Key {
		return store.SamplesKey(job.Tasks[index], m.design.Scheme, int(quantity))
	}
	for i := range job.Tasks {
		for _, quantity := range m.design.Quantities() {
			a.keys = append(a.keys, keyOf(i, quantity))
			a.outputs = append(a.outputs, sampler.Output{Probe: i, Quantity: quantity, Ledger: &tally.Ledger{}})
		}
	}
	for _, pair := range job.Pairs {
		for _, quantity := range m.design.Compared() {
			a.keys = append(a.keys, store.DifferenceKey(keyOf(pair.First, quantity), keyOf(pair.Second, quantity)))
			a.outputs = append(a.outputs, sampler.Output{
				Probe: pair.First, Quantity: quantity, Subtracts: true, Minus: pair.Second, Ledger: &tally.Ledger{},
			})
		}
	}
	return a
}

// evidence returns what has been seen of a task.
func (a *account) evidence(index int) estimate.Evidence {
	count := len(a.design.Quantities())
	return estimate.Evidence{Design: a.design, Tallies: estimate.TalliesOf(a.outputs[index*count:][:count])}
}

// difference returns what has been seen of a pair.
func (a *account) difference(index int) estimate.Tallies {
	ofPairs := a.outputs[len(a.Tasks)*len(a.design.Quantities()):]
	count := len(a.design.Compared())
	return estimate.TalliesOf(ofPairs[index*count:][:count])
}

func (a *account) covers(s stretch) bool { return sampler.Covered(a.outputs, s.first, s.end) }

// held returns the fewest samples that any ledger has.
func (a *account) held() int {
	fewest := task.MaxSamples
	for _, output := range a.outputs {
		fewest = min(fewest, output.Ledger.Total().Count)
	}
	return fewest
}

// load replaces the ledgers by what the store has of one part of the first so many samples.
func (a *account) load(from *store.Store, part stretch, samples int) error {
	for i, output := range a.outputs {
		*output.Ledger = tally.Ledger{}
		if err := from.RestorePart(a.keys[i], output.Ledger, samples, part.first, part.end); err != nil {
			return err
		}
	}
	return nil
}

// stopsAt reports whether the job ends at so many samples, when it last had those reached.
func (a *account) stopsAt(ctx context.Context, w *engine.Workspace, reached, samples int) (bool, error) {
	if a.nextLook(reached) != samples {
		return false, nil // this is another job's look
	}
	if samples >= a.design.Limit {
		return true, nil
	}
	for i, t := range a.Tasks {
		enough, err := estimate.Enough(ctx, w, t, a.evidence(i))
		if !enough || err != nil {
			return false, err
		}
	}
	return true, nil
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
		seen := a.evidence(i)
		seen.Warnings = noiseWarnings
		outcome, err := estimate.For(t).Conclude(ctx, w, t, seen)
		if err != nil {
			return task.Answer{}, err
		}
		answer.Outcomes = append(answer.Outcomes, outcome.Vetted())
	}
	for k, pair := range a.Pairs {
		tasks := [2]task.Task{a.Tasks[pair.First], a.Tasks[pair.Second]}
		seen := [2]estimate.Evidence{a.evidence(pair.First), a.evidence(pair.Second)}
		stdErr, err := estimate.DifferenceErr(ctx, w, tasks, seen, a.difference(k))
		if err != nil {
			return task.Answer{}, err
		}
		answer.DifferenceErrs = append(answer.DifferenceErrs, stdErr)
	}
	return estimate.WithExact(ctx, w, a.whole, answer)
}
