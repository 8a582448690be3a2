package solve

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/schedule"
	"github.com/proseqec/proseqec/qec/internal/store"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Searches is the step before the shards of a run: it fills the store with what the jobs leave open.
type Searches struct {
	Options Options
	Jobs    []task.Job
}

// Run makes one shard's share of the searches.
func (s Searches) Run(ctx context.Context, shard, shards int) error {
	c := newCall(s.Options)
	groups := searchGroups(s.Jobs)
	first, end := schedule.Shard(shard, shards).Block(len(groups))
	err := c.search(ctx, groups[first:end])
	return cmp.Or(err, c.store.Close())
}

// Missing returns the shards whose share of the searches is not all in the store. It computes nothing.
func (s Searches) Missing(shards int) ([]int, error) {
	c := newCall(s.Options)
	groups := searchGroups(s.Jobs)
	var missing []int
	for shard := 1; shard <= shards; shard++ {
		first, end := schedule.Shard(shard, shards).Block(len(groups))
		found, err := c.hasSearched(groups[first:end])
		if err != nil {
			return nil, err
		}
		if !found {
			missing = append(missing, shard)
		}
	}
	return missing, nil
}

// openTask is a task that asks for a search, with its place in the sweep.
type openTask struct {
	task.Task
	where string
}

// searchGroup is the tasks that begin with the same search, and so go to the same process.
type searchGroup []openTask

func searchGroups(jobs []task.Job) []searchGroup {
	var groups []searchGroup
	positions := map[store.Key]int{}
	for _, job := range jobs {
		for _, t := range job.Tasks {
			key, searches := store.FirstSearchKey(t)
			if !searches {
				continue
			}
			if _, known := positions[key]; !known {
				positions[key] = len(groups)
				groups = append(groups, nil)
			}
			groups[positions[key]] = append(groups[positions[key]], openTask{Task: t, where: job.Where})
		}
	}
	return groups
}

// shareSearches sees to it that a split run has its searches. A shard begins with its own, and then
// makes those that no other has saved yet; it never waits. A merge makes none.
func (c *call) shareSearches(ctx context.Context, share schedule.Share, jobs []task.Job) error {
	groups := searchGroups(jobs)
	if !share.IsMerge() {
		first, _ := share.Block(len(groups))
		return c.search(ctx, slices.Concat(groups[first:], groups[:first]))
	}
	found, err := c.hasSearched(groups)
	if found || err != nil {
		return err
	}
	return share.AllMissing() // a shard that has ended leaves every search in the store
}

func (c *call) search(ctx context.Context, groups []searchGroup) error {
	progress := c.NewProgress("Searching")
	defer progress.Done()
	for i, group := range groups {
		for _, t := range group {
			if err := ctx.Err(); err != nil {
				return err
			}
			c.store.RefreshIfCheap()
			if _, err := c.settle(ctx, t.Task); err != nil {
				return fmt.Errorf("%s%w", t.where, err)
			}
		}
		progress.Set(float64(i+1) / float64(len(groups)))
	}
	return nil
}

func (c *call) hasSearched(groups []searchGroup) (bool, error) {
	for _, t := range slices.Concat(groups...) {
		found, err := c.isSettled(t.Task)
		if !found || err != nil {
			return false, err
		}
	}
	return true, nil
}

// isSettled reports whether settle would find all that it needs in the store.
func (c *call) isSettled(t task.Task) (bool, error) {
	if t.NeedsEigenspace() {
		choice, found, err := c.store.Choices().Find(t)
		if !found || err != nil {
			return false, err
		}
		t.Signs = choice.Signs
	}
	t.WantsPROSE = false
	if t.Protocol != task.LDD {
		return true, nil
	}
	_, found, err := c.store.Sequences().Find(t)
	return found, err
}
