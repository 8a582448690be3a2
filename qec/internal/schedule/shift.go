package schedule

import (
	"context"
	"fmt"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/estimate"
)

// shift is one process's work on a pass that has a crew. All samples are in the store, and the
// ledgers are filled from it for each purpose.
type shift struct {
	*evaluation
	pass      *pass
	workspace *engine.Workspace
	rig       *estimate.Rig
	open      []*account // the jobs that are not known to have stopped
}

func (e *evaluation) beginShift(ctx context.Context, p *pass) (*shift, error) {
	s := &shift{evaluation: e, pass: p, workspace: e.Cache.For(p.problem), open: e.accountsOf(p)}
	var err error
	s.rig, err = estimate.NewRig(s.workspace, p.scheme)
	if err != nil {
		return nil, fmt.Errorf("%s%w", s.open[0].Where, err)
	}
	return s, s.judge(ctx)
}

// judge applies the stopping rule at every look whose samples are all in the store. It alone ends a job.
func (s *shift) judge(ctx context.Context) error {
	var open []*account
	for _, a := range s.open {
		stops, err := s.catchUp(ctx, a)
		if err != nil {
			return err
		}
		if !stops {
			open = append(open, a)
			continue
		}
		s.answers[a.job], err = a.answer(ctx, s.workspace, s.rig.Warnings)
		if err != nil {
			return err
		}
	}
	s.open = open
	return nil
}

func (s *shift) catchUp(ctx context.Context, a *account) (stops bool, err error) {
	for {
		all := stretch{end: a.nextLook(a.passed)}
		if err := a.load(s.Store, all, all.end); err != nil || !a.covers(all) {
			return false, err
		}
		stops, err = a.stopsAt(ctx, s.workspace, a.passed, all.end)
		if stops || err != nil {
			return stops, err
		}
		a.passed = all.end
	}
}

// noteMissingShards names those that would finish the pass: the ones that have not signed, of which
// the last does the rest. If all have, that last one has not ended, and the owners of the gaps are named.
func (s *shift) noteMissingShards() error {
	if len(s.open) == 0 {
		return nil
	}
	absent, err := s.absent(s.pass.crew)
	for _, shard := range absent {
		s.missing[shard] = true
	}
	if len(absent) > 0 || err != nil {
		return err
	}
	for _, a := range s.open { // judge has left each with the samples of its next look
		for r := s.pass.roundAfter(a.passed); r.first < a.nextLook(a.passed); r = s.pass.roundAfter(r.end) {
			for slot := range s.pass.crew.size {
				if !a.covers(r.slot(slot, s.pass.crew.size)) {
					s.missing[s.pass.crew.owner(slot)] = true
				}
			}
		}
	}
	return nil
}

// drawOwnShare draws this shard's slot of each round, for as long as a job seems to need it.
func (s *shift) drawOwnShare(ctx context.Context) error {
	own, _ := s.pass.crew.slotOf(s.Share.shard)
	wanted := s.open
	for round := s.pass.roundAfter(0); len(wanted) > 0; round = s.pass.roundAfter(round.end) {
		if err := s.drawSlot(ctx, wanted, round, own); err != nil {
			return err
		}
		if err := s.judge(ctx); err != nil {
			return err
		}
		var goingOn []*account
		for _, a := range wanted {
			goesOn, err := s.seemsToGoOn(ctx, a, round)
			if err != nil {
				return err
			}
			if goesOn {
				goingOn = append(goingOn, a)
			}
		}
		wanted = goingOn
	}
	return nil
}

// seemsToGoOn reports whether a job needs samples after a round. While other shards' slots are
// lacking, that is a forecast.
func (s *shift) seemsToGoOn(ctx context.Context, a *account, round stretch) (bool, error) {
	if !slices.Contains(s.open, a) || round.end >= a.design.Limit {
		return false, nil
	}
	if a.passed >= round.end || a.nextLook(round.first) != round.end {
		return true, nil
	}
	if err := a.load(s.Store, stretch{end: round.end}, round.end); err != nil {
		return false, err
	}
	if a.held() < a.design.FirstLook {
		return true, nil // the stopping rule itself trusts no fewer
	}
	for i, t := range a.Tasks {
		enough, err := estimate.WillBeEnough(ctx, s.workspace, t, a.evidence(i), round.end)
		if !enough || err != nil {
			return true, err
		}
	}
	return false, nil
}

// drawTheRest fills every gap until all jobs have stopped. It starts each round from its own slot,
// so that shards which do this at the same time mostly draw different samples.
func (s *shift) drawTheRest(ctx context.Context) error {
	size := s.pass.crew.size
	own, _ := s.pass.crew.slotOf(s.Share.shard)
	round := s.pass.roundAfter(0)
	for ; len(s.open) > 0 && round.first < round.end; round = s.pass.roundAfter(round.end) {
		for step := range size {
			if err := s.drawSlot(ctx, s.open, round, (own+step)%size); err != nil {
				return err
			}
		}
		if err := s.judge(ctx); err != nil {
			return err
		}
	}
	return nil
}

// drawSlot draws what the store lacks of one slot of a round.
func (s *shift) drawSlot(ctx context.Context, accounts []*account, round stretch, slot int) error {
	part := round.slot(slot, s.pass.crew.size)
	var short []*account
	for _, a := range accounts {
		if a.passed >= round.end || part.first == part.end {
			continue
		}
		// With this slot alone in the ledgers, no other shard's samples are saved a second time.
		if err := a.load(s.Store, part, round.end); err != nil {
			return err
		}
		if !a.covers(part) {
			short = append(short, a)
		}
	}
	if len(short) == 0 {
		return ctx.Err()
	}
	err := s.draw(ctx, s.pass, s.rig, short, part)
	s.Store.RefreshIfCheap()
	return err
}
