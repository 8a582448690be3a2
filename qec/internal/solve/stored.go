package solve

import (
	"context"

	"github.com/proseqec/proseqec/qec/internal/former"
	"github.com/proseqec/proseqec/qec/internal/store"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// storedReplies returns the finished rows of every job, and whether there are any for all. It is all
// or nothing, because every shard must see the same jobs to agree on who does which.
func (c *call) storedReplies(ctx context.Context, jobs []task.Job) ([]task.Reply, bool, error) {
	if c.Store == "" {
		return nil, false, nil
	}
	replies := make([]task.Reply, len(jobs))
	for i, job := range jobs {
		reply, found, err := c.store.FindReply(job)
		if err == nil && !found && c.OpensFormer {
			reply, found, err = c.formerReply(ctx, job)
		}
		if !found || err != nil {
			return nil, false, err
		}
		replies[i] = reply
	}
	return replies, true, ctx.Err()
}

// formerReply returns what the first release found for a job, and whether the store holds all of it.
func (c *call) formerReply(ctx context.Context, job task.Job) (task.Reply, bool, error) {
	// That release had no random eigenspace, and its keys would take one for the conventional.
	// It knew only the paper's model.
	if !c.store.HasFormer() || job.Tasks[0].RandomEigenspace || job.Tasks[0].Circuit != nil {
		return task.Reply{}, false, nil
	}
	var reply task.Reply
	for _, t := range job.Tasks {
		settled, found, err := c.formerSearches(ctx, t)
		if !found || err != nil {
			return task.Reply{}, false, err
		}
		reply.Tasks = append(reply.Tasks, settled)
	}
	answer, found, err := former.Answer(c.store, settledJob(job, reply))
	reply.Answer = answer
	return reply, found, err
}

func (c *call) formerSearches(ctx context.Context, t task.Task) (settled task.Settled, found bool, err error) {
	if t.NeedsEigenspace() && store.FormerSearchIsAmbiguous(t) {
		// The old record may be another task's, so the search is made again. Its protocol is a given sequence.
		settled, err = c.settle(ctx, t)
		return settled, true, err
	}
	settled = task.Settled{Task: t}
	settled.WantsPROSE = false
	if t.NeedsEigenspace() {
		choice, found, err := c.store.Choices().FindFormer(t)
		if !found || err != nil {
			return settled, false, err
		}
		settled.Signs = choice.Signs
		settled.SearchWarnings = choice.Warnings
	}
	if t.Protocol != task.LDD {
		return settled, true, nil
	}
	settled.Sequence, found, err = c.store.Sequences().FindFormer(settled.Task)
	return settled, found, err
}

// keepReplies saves finished rows.
func (c *call) keepReplies(jobs []task.Job, replies []task.Reply) error {
	for i, job := range jobs {
		c.store.KeepReply(job, replies[i])
	}
	return c.store.Flush()
}
