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
	"errors"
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
	Store string
	// Memory remembers whole answers where there is no store.
	Memory Memory
	// OpensFormer lets the first release's results in the store answer, with a warning of their faults.
	OpensFormer bool
	NewProgress func(label string) schedule.Progress
	// Announce tells the user something at once.
	Announce func(message string)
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
	if err := checkPaperOnly(t); err != nil {
		return err
	}
	return estimate.Check(t)
}

// call is the state of one question.
type call struct {
	Options
	store    *store.Store
	cache    *engine.Cache
	planner  *estimate.Planner
	searcher *search.Searcher
	// searches remembers each search singly. It is empty in a call whose whole answer is remembered.
	searches Memory
}

func newCall(options Options) *call {
	c := &call{Options: options, store: store.New(options.Store), cache: &engine.Cache{}}
	c.planner = &estimate.Planner{Cache: c.cache}
	forSearches := c.scheduler(store.New(""), schedule.Everything())
	c.searcher = &search.Searcher{Cache: c.cache, Evaluate: forSearches.Evaluate}
	return c
}

func (c *call) scheduler(s *store.Store, share schedule.Share) schedule.Scheduler {
	return schedule.Scheduler{
		Store: s, Cache: c.cache, Planner: c.planner, Share: share, NewProgress: c.NewProgress, Announce: c.Announce,
	}
}

// Run does a share of the jobs. A shard has no replies until all shards are done.
func Run(ctx context.Context, options Options, share schedule.Share, jobs []task.Job) ([]task.Reply, error) {
	return options.Memory.replies(jobs, func() ([]task.Reply, error) {
		c := newCall(options)
		replies, err := c.run(ctx, share, jobs)
		return replies, cmp.Or(err, c.store.Close())
	})
}

func (c *call) run(ctx context.Context, share schedule.Share, jobs []task.Job) ([]task.Reply, error) {
	replies, found, err := c.storedReplies(ctx, jobs)
	if found || err != nil {
		return replies, err
	}
	if share != schedule.Everything() {
		if err := c.shareSearches(ctx, share, jobs); err != nil {
			return nil, err
		}
	}
	replies, err = c.settleAll(ctx, jobs)
	if err != nil {
		return nil, err
	}
	settled := make([]task.Job, len(jobs))
	for i, job := range jobs {
		settled[i] = settledJob(job, replies[i])
	}
	answers, err := c.scheduler(c.store, share).Evaluate(ctx, "Infidelity", settled)
	if err == nil && share.IsPartial() {
		// The last shard to end sees the work of all, and saves the finished rows.
		c.store.Refresh()
		answers, err = c.scheduler(c.store, schedule.Merge(1)).Evaluate(ctx, "Merging", settled)
		if errors.As(err, new(schedule.Missing)) {
			return nil, nil
		}
	}
	if err != nil {
		return nil, err
	}
	for i, answer := range answers {
		replies[i].Answer = answer
	}
	err = c.keepReplies(jobs, replies)
	if share.IsMerge() {
		return replies, nil // a folder that may only be read must still merge
	}
	return replies, err
}

func settledJob(job task.Job, reply task.Reply) task.Job {
	settled := task.Job{Pairs: job.Pairs, Where: job.Where}
	for _, t := range reply.Tasks {
		settled.Tasks = append(settled.Tasks, t.Task)
	}
	return settled
}

func (c *call) settleAll(ctx context.Context, jobs []task.Job) ([]task.Reply, error) {
	progress := c.NewProgress("Searching")
	defer progress.Done()
	replies := make([]task.Reply, len(jobs))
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
func (c *call) settle(ctx context.Context, t task.Task) (task.Settled, error) {
	settled := task.Settled{Task: t}
	settled.WantsPROSE = false
	if t.NeedsEigenspace() {
		find := func() (task.Choice, error) {
			return c.store.Choices().Remember(t, func() (task.Choice, error) { return c.searcher.Eigenspace(ctx, t) })
		}
		choice, err := remember(c.searches, "choice", t, (*store.Store).Choices, find)
		if err != nil {
			return task.Settled{}, err
		}
		settled.Signs = choice.Signs
		settled.SearchWarnings = choice.Warnings
	}
	if t.Protocol == task.LDD {
		open := settled.Task
		find := func() (string, error) {
			return c.store.Sequences().Remember(open, func() (string, error) { return c.searcher.Sequence(ctx, open) })
		}
		sequence, err := remember(c.searches, "sequence", open, (*store.Store).Sequences, find)
		if err != nil {
			return task.Settled{}, err
		}
		settled.Sequence = sequence
	}
	return settled, nil
}

// Settle makes the searches that one task asks for.
func Settle(ctx context.Context, options Options, t task.Task) (task.Settled, error) {
	c := newCall(options)
	c.searches = options.Memory
	settled, err := c.settle(ctx, t)
	return settled, cmp.Or(err, c.store.Close())
}

// Rank orders the eigenspaces of a task.
func Rank(ctx context.Context, options Options, t task.Task) (task.Ranking, error) {
	find := func() (task.Ranking, error) { return rank(ctx, options, t) }
	return remember(options.Memory, "ranking", t, (*store.Store).Rankings, find)
}

func rank(ctx context.Context, options Options, t task.Task) (task.Ranking, error) {
	c := newCall(options)
	ranking, found, err := c.store.Rankings().FindFormer(t)
	if !found && err == nil {
		ranking, err = c.store.Rankings().Remember(t, func() (task.Ranking, error) { return c.searcher.Rank(ctx, t) })
	}
	return ranking, cmp.Or(err, c.store.Close())
}
