package qec

import (
	"context"
	"errors"
	"fmt"

	"github.com/proseqec/proseqec/qec/internal/interrupt"
	"github.com/proseqec/proseqec/qec/internal/schedule"
	"github.com/proseqec/proseqec/qec/internal/solve"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Run computes the logical infidelity ε(R) at every combination of the axes, or just once if there
// are none. Points that differ only in eigenspace, protocol or cycles come from one pass over
// shared samples, and each point has the digits that it would have alone.
func (m Model) Run(ctx context.Context, axes ...Axis) (*Result, error) {
	return m.result(ctx, schedule.Everything(), axes)
}

// RunShard does one of several equal shares of a [Model.Run], counted from 1, into the model's
// Store. Shards may run on different machines that see the same folder. With a context that is
// cancelled beforehand it checks every point, and computes nothing.
//
// No shard waits for another. Where sampling stops by its error, the last to end draws what is still
// lacking. Shards share out the searches for a [PROSE] or [LDD], but each makes those that are not
// saved when it needs them; to have each made once, first run the model with Samples 2 into the Store.
func (m Model) RunShard(ctx context.Context, shard, shards int, axes ...Axis) error {
	if shard < 1 || shard > shards {
		return fmt.Errorf("there is no shard %d of %d; they count from 1", shard, shards)
	}
	if err := m.checkShards(shards); err != nil {
		return err
	}
	run := func() ([]task.Reply, error) {
		points, err := m.expand(axes, itself)
		if err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		return m.solve(ctx, schedule.Shard(shard, shards), points)
	}
	if ctx.Err() != nil {
		_, err := run() // only checks the points, however long that takes
		return err
	}
	_, err := interrupt.Guard(ctx, run)
	return err
}

// Merge reads from the model's Store the result of a run in so many shards, with the digits of a
// single run. If work is missing, the error is a [MissingShards].
func (m Model) Merge(ctx context.Context, shards int, axes ...Axis) (*Result, error) {
	if err := m.checkShards(shards); err != nil {
		return nil, err
	}
	return m.result(ctx, schedule.Merge(shards), axes)
}

// MissingShards is an error that lists the shards whose work is not all in the store.
type MissingShards []int

func (m MissingShards) Error() string {
	return fmt.Sprintf("missing or unfinished shards: %v; run them again", []int(m))
}

func (m Model) checkShards(shards int) error {
	switch {
	case shards < 1:
		return fmt.Errorf("a run has at least one shard, not %d", shards)
	case shards > schedule.MaxShards:
		return fmt.Errorf("%d shards are too many; a run has at most %d", shards, schedule.MaxShards)
	case m.Store == "":
		return errors.New("a run in shards needs a Store to meet in")
	}
	return nil
}

func (m Model) result(ctx context.Context, share schedule.Share, axes []Axis) (*Result, error) {
	return interrupt.Guard(ctx, func() (*Result, error) { return m.unguardedResult(ctx, share, axes) })
}

func (m Model) unguardedResult(ctx context.Context, share schedule.Share, axes []Axis) (*Result, error) {
	points, err := m.expand(axes, itself)
	if err != nil {
		return nil, err
	}
	replies, err := m.solve(ctx, share, points)
	if err != nil {
		return nil, err
	}
	return newResult(axes, points, replies), nil
}

func jobsOf(points []point) []task.Job {
	jobs := make([]task.Job, len(points))
	for i, p := range points {
		jobs[i] = p.job()
	}
	return jobs
}

func (m Model) solve(ctx context.Context, share schedule.Share, points []point) ([]task.Reply, error) {
	jobs := jobsOf(points)
	options := m.options()
	// A run computes anew what the first release stored. A merge opens it, and so does a comparison,
	// which has no merge.
	options.OpensFormer = share.IsMerge() || len(jobs[0].Pairs) > 0
	replies, err := solve.Run(ctx, options, share, jobs)
	if missing, is := errors.AsType[schedule.Missing](err); is {
		return nil, MissingShards(missing)
	}
	return replies, err
}
