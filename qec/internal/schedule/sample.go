package schedule

import (
	"cmp"
	"context"
	"fmt"

	"github.com/proseqec/proseqec/qec/internal/estimate"
	"github.com/proseqec/proseqec/qec/internal/sampler"
	"github.com/proseqec/proseqec/qec/internal/store"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// sample runs a pass, from one look to the next, until every job has its answer or the rest is
// another shard's work.
func (e *evaluation) sample(ctx context.Context, p *pass) error {
	if p.stopsByError && e.Share != Everything() {
		return e.shareOut(ctx, p)
	}
	open := e.accountsOf(p)
	workspace := e.Cache.For(p.problem)
	rig, err := estimate.NewRig(workspace, p.scheme)
	if err != nil {
		return fmt.Errorf("%s%w", open[0].Where, err)
	}
	reached := 0
	for len(open) > 0 {
		samples := task.MaxSamples
		for _, a := range open {
			samples = min(samples, a.nextLook(reached))
		}
		if err := e.extend(ctx, p, rig, open, samples); err != nil {
			return err
		}
		if len(lacking(open, stretch{end: samples})) > 0 {
			return nil
		}
		var unfinished []*account
		for _, a := range open {
			stops, err := a.stopsAt(ctx, workspace, reached, samples)
			if err != nil {
				return err
			}
			if !stops {
				unfinished = append(unfinished, a)
				continue
			}
			e.answers[a.job], err = a.answer(ctx, workspace, rig.Warnings)
			if err != nil {
				return err
			}
		}
		open = unfinished
		reached = samples
	}
	return nil
}

func (e *evaluation) accountsOf(p *pass) []*account {
	var accounts []*account
	for _, m := range p.members {
		accounts = append(accounts, newAccount(m, e.jobs[m.job]))
	}
	return accounts
}

// lacking returns the accounts that do not hold all of a stretch.
func lacking(accounts []*account, s stretch) []*account {
	var short []*account
	for _, a := range accounts {
		if !a.covers(s) {
			short = append(short, a)
		}
	}
	return short
}

// extend brings the accounts towards so many samples: from the store, and then by drawing this
// process's share of the rest.
func (e *evaluation) extend(ctx context.Context, p *pass, rig *estimate.Rig, accounts []*account, samples int) error {
	for _, a := range accounts {
		for i, output := range a.outputs {
			if err := e.Store.Restore(a.keys[i], output.Ledger, samples); err != nil {
				return err
			}
		}
	}
	for slot, s := range slots(samples, e.Share.shards) {
		short := lacking(accounts, s)
		if len(short) == 0 {
			continue
		}
		if e.owns(slot) {
			return e.draw(ctx, p, rig, short, s)
		}
		e.noteMissing(slot)
	}
	return nil
}

func (e *evaluation) draw(ctx context.Context, p *pass, rig *estimate.Rig, accounts []*account, s stretch) error {
	var probes []sampler.Probe
	watch := &watcher{evaluation: e}
	for _, a := range accounts {
		e.announceOvertime(a)
		if err := a.buildProbes(ctx, rig); err != nil {
			return err
		}
		for _, output := range a.outputs {
			output.Probe += len(probes)
			output.Minus += len(probes)
			watch.outputs = append(watch.outputs, output)
		}
		probes = append(probes, a.probes...)
		watch.keys = append(watch.keys, a.keys...)
	}
	runErr := sampler.Run(ctx, rig.Experiment(probes), p.seed, watch.outputs, s.first, s.end, watch)
	saveErr := watch.save() // also after an interruption
	return cmp.Or(saveErr, runErr)
}

// announceOvertime says, before a job starts, that its default settings cannot keep to their time.
func (e *evaluation) announceOvertime(a *account) {
	if a.design.Overtime > 0 {
		e.Announce(fmt.Sprintf("%sthis will take about %.0f s of one core, for the %d samples that an error bar needs",
			a.Where, a.design.Overtime, a.design.Limit))
	}
}

// watcher shows a pass's progress, and saves its ledgers as they grow.
type watcher struct {
	*evaluation
	keys    []store.Key
	outputs []sampler.Output
}

func (w *watcher) Progress(fraction float64) { w.showProgress(fraction) }

func (w *watcher) Added() error {
	if w.Store.Due() {
		return w.save()
	}
	return nil
}

func (w *watcher) save() error {
	for i, output := range w.outputs {
		w.Store.KeepSamples(w.keys[i], output.Ledger)
	}
	return w.Store.Flush()
}
