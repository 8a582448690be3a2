// Package solve is the way from the public API into the work: search, then schedule.
//
// A call first settles what its tasks leave open, an eigenspace or a sequence, from the store or by
// a search. It then hands the settled tasks to the scheduler. The search gets a scheduler of its own
// to evaluate with, which has no store and no shards; so neither package knows the other. Each call
// owns its cache and its view of the store, and nothing outlives it.
package solve

import (
	"cmp"
	"context"
	"fmt"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/estimate"
	"github.com/proseqec/proseqec/qec/internal/schedule"
	"github.com/proseqec/proseqec/qec/internal/search"
	"github.com/proseqec/proseqec/qec/internal/store"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Options say where finished work is kept, and how progress is shown.
type Options struct {
	// Store is a folder, or empty to keep nothing.
	Store       string
	NewProgress func(label string) schedule.Progress
}

// Settled is a task whose searches are made, with what they warn of.
type Settled struct {
	task.Task
	SearchWarnings []string
}

// Reply is what became of a job.
type Reply struct {
	Tasks []Settled
	task.Answer
}

// CheckMethod refuses the name of a method that does not exist.
func CheckMethod(name task.Method) error {
	_, err := estimate.Find(name)
	return err
}

// Check refuses a task that cannot be done, before any work.
func Check(t task.Task) error {
	if _, err := t.Source.Plan(t.Cycles, 0); err != nil {
		return err
	}
	return estimate.Check(t)
}

// call is the state of one question.
type call struct {
	Options
	store    *store.Store
	cache    *engine.Cache
	searcher *search.Searcher
}

func newCall(options Options) *call {
	c := &call{Options: options, store: store.New(options.Store), cache: &engine.Cache{}}
	forSearches := c.scheduler(store.New(""), schedule.Everything())
	c.searcher = &search.Searcher{Cache: c.cache, Evaluate: forSearches.Evaluate}
	return c
}

func (c *call) scheduler(s *store.Store, share schedule.Share) schedule.Scheduler {
	return schedule.Scheduler{Store: s, Cache: c.cache, Share: share, NewProgress: c.NewProgress}
}

// Run does a share of the jobs. Only a share that sees all the work has complete replies.
func Run(ctx context.Context, options Options, share schedule.Share, jobs []task.Job) ([]Reply, error) {
	c := newCall(options)
	replies, err := c.run(ctx, share, jobs)
	return replies, cmp.Or(err, c.store.Close())
}

func (c *call) run(ctx context.Context, share schedule.Share, jobs []task.Job) ([]Reply, error) {
	replies, err := c.settleAll(ctx, jobs)
	if err != nil {
		return nil, err
	}
	settled := make([]task.Job, len(jobs))
	for i, job := range jobs {
		settled[i] = task.Job{Pairs: job.Pairs, Where: job.Where}
		for _, t := range replies[i].Tasks {
			settled[i].Tasks = append(settled[i].Tasks, t.Task)
		}
	}
	answers, err := c.scheduler(c.store, share).Evaluate(ctx, "Infidelity", settled)
	if err != nil {
		return nil, err
	}
	for i, answer := range answers {
		replies[i].Answer = answer
	}
	return replies, nil
}

func (c *call) settleAll(ctx context.Context, jobs []task.Job) ([]Reply, error) {
	progress := c.NewProgress("Searching")
	defer progress.Done()
	replies := make([]Reply, len(jobs))
	for i, job := range jobs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, t := range job.Tasks {
			settled, err := c.settle(ctx, t)
			if err != nil {
				return nil, fmt.Errorf("%s%w", job.Where, err)
			}
			replies[i].Tasks = append(replies[i].Tasks, settled)
		}
		progress.Set(float64(i+1) / float64(len(jobs)))
	}
	return replies, ctx.Err()
}

// settle makes the searches that a task asks for.
func (c *call) settle(ctx context.Context, t task.Task) (Settled, error) {
	settled := Settled{Task: t}
	settled.WantsPROSE = false
	if t.WantsPROSE && !t.Encoding().Twirled && !t.EigenspaceBlind() {
		choice, err := c.store.Choices().Remember(t, func() (task.Choice, error) { return c.searcher.Eigenspace(ctx, t) })
		if err != nil {
			return Settled{}, err
		}
		settled.Signs = choice.Signs
		settled.SearchWarnings = choice.Warnings
	}
	if t.Protocol == task.LDD {
		open := settled.Task
		find := func() (string, error) { return c.searcher.Sequence(ctx, open) }
		sequence, err := c.store.Sequences().Remember(open, find)
		if err != nil {
			return Settled{}, err
		}
		settled.Sequence = sequence
	}
	return settled, nil
}

// Settle makes the searches that one task asks for.
func Settle(ctx context.Context, options Options, t task.Task) (Settled, error) {
	c := newCall(options)
	settled, err := c.settle(ctx, t)
	return settled, cmp.Or(err, c.store.Close())
}

// Rank orders the eigenspaces of a task.
func Rank(ctx context.Context, options Options, t task.Task) (task.Ranking, error) {
	c := newCall(options)
	ranking, err := c.store.Rankings().Remember(t, func() (task.Ranking, error) { return c.searcher.Rank(ctx, t) })
	return ranking, cmp.Or(err, c.store.Close())
}
