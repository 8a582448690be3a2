// Package schedule decides which work is done when, and by which process.
//
// Jobs that draw the same realizations are grouped into a pass. A pass and an analytic job are each
// one unit of work. For every unit the store is asked first, and only what it lacks is computed. A
// fixed number of samples is cut into a slot for each shard; an analytic job goes whole to one shard.
// A job that stops by its error is looked at each time its samples double, so where it stops depends
// on its own samples alone, and not on what else runs or on where a run was interrupted.
//
// In a split run, the samples between two looks are a round, which is cut into a slot for each shard
// of the pass's crew. No shard waits for a round to be whole: it forecasts the look from the samples
// that it sees, and draws its next slot unless the job clearly stops there. It then signs a roll in
// the store, and the one that finds all signatures draws whatever the forecasts left out. Results come
// only from the stopping rule on whole rounds, so a wrong forecast costs time and never a digit.
package schedule

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/estimate"
	"github.com/proseqec/proseqec/qec/internal/store"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Progress shows how far some work has come.
type Progress interface {
	Set(fraction float64)
	Done()
}

// Scheduler evaluates jobs.
type Scheduler struct {
	Store       *store.Store
	Cache       *engine.Cache
	Planner     *estimate.Planner
	Share       Share
	NewProgress func(label string) Progress
	// Announce tells the user something at once.
	Announce func(message string)
}

// Missing is the error of a merge that lacks work. It lists the shards that have to run again.
type Missing []int

func (m Missing) Error() string { return fmt.Sprintf("missing shards: %v", []int(m)) }

// evaluation is the state of one call of Evaluate.
type evaluation struct {
	Scheduler
	jobs     []task.Job
	answers  []task.Answer // by job
	missing  map[int]bool  // the shards whose work a merge did not find
	roll     func() store.Roll
	leftOpen []*pass // those that this shard has drawn its share of, without seeing them stop
	progress Progress
	unit     int // the unit of work under way, counted from 0
	units    int
}

// Evaluate returns an answer for each job. A shard only fills the store, and its answers are incomplete.
func (s Scheduler) Evaluate(ctx context.Context, label string, jobs []task.Job) ([]task.Answer, error) {
	analytic, passes, err := s.sortJobs(ctx, jobs)
	if err != nil {
		return nil, err
	}
	e := &evaluation{
		Scheduler: s,
		jobs:      jobs,
		answers:   make([]task.Answer, len(jobs)),
		missing:   map[int]bool{},
		roll:      sync.OnceValue(func() store.Roll { return s.Store.Roll(jobs, s.Share.shards) }),
		progress:  s.NewProgress(label),
		units:     len(analytic) + len(passes),
	}
	defer e.progress.Done()
	e.assignCrews(passes)
	for _, job := range analytic {
		if err := e.solve(ctx, job); err != nil {
			return nil, fmt.Errorf("%s%w", jobs[job].Where, err)
		}
		e.finishUnit()
	}
	for _, p := range passes {
		if err := e.sample(ctx, p); err != nil {
			return nil, err
		}
		e.finishUnit()
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if s.Share.IsPartial() && slices.ContainsFunc(passes, func(p *pass) bool { return p.stopsByError }) {
		if err := e.finishIfLast(ctx); err != nil {
			return nil, err
		}
	}
	if len(e.missing) > 0 {
		return nil, Missing(slices.Sorted(maps.Keys(e.missing)))
	}
	return e.answers, nil
}

func (e *evaluation) finishUnit() {
	e.unit++
	e.showProgress(0)
}

// showProgress takes the share of the current unit that is done.
func (e *evaluation) showProgress(fraction float64) {
	e.progress.Set(min(1, (float64(e.unit)+fraction)/float64(e.units)))
}

// solve answers a job that needs no sampling.
func (e *evaluation) solve(ctx context.Context, index int) error {
	job := e.jobs[index]
	answer := task.Answer{DifferenceErrs: make([]float64, len(job.Pairs))}
	for _, t := range job.Tasks {
		outcome, found, err := e.Store.Outcomes().Find(t)
		if err != nil {
			return err
		}
		if !found && !e.owns(wholeUnit) {
			e.noteMissing(wholeUnit)
			return nil
		}
		if !found {
			outcome, err = e.conclude(ctx, t)
		}
		if err != nil {
			return err
		}
		answer.Outcomes = append(answer.Outcomes, outcome)
	}
	e.answers[index] = answer
	return nil
}

func (e *evaluation) conclude(ctx context.Context, t task.Task) (task.Outcome, error) {
	outcome, err := estimate.For(t).Conclude(ctx, e.Cache.For(t.Problem), t, estimate.Evidence{})
	if err != nil {
		return task.Outcome{}, err
	}
	outcome = outcome.Vetted()
	return outcome, e.Store.Outcomes().Keep(t, outcome)
}
