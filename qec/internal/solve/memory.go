package solve

import (
	"path/filepath"

	"github.com/proseqec/proseqec/qec/internal/store"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Memory is a folder that spares a later process a whole call, or empty to remember nothing.
//
// Unlike a store it holds only final answers, each in a subfolder named by its whole question, so a
// call reads nothing but its own. It never fails: what cannot be written or read is computed again.
type Memory string

// entry returns the subfolder of a question, or "" if any of its problems has no content to know it by.
func (m Memory) entry(kind string, jobs []task.Job) string {
	if m == "" {
		return ""
	}
	for _, job := range jobs {
		for _, t := range job.Tasks {
			if t.Content == "" {
				return ""
			}
		}
	}
	return filepath.Join(string(m), string(store.QuestionKey(kind, jobs)))
}

// replies returns the remembered replies to the jobs, or else computes and remembers them.
func (m Memory) replies(jobs []task.Job, compute func() ([]task.Reply, error)) ([]task.Reply, error) {
	entry := m.entry("replies", jobs)
	if entry == "" {
		return compute()
	}
	replies, found := findReplies(store.Scratch(entry), jobs)
	if found {
		return replies, nil
	}
	replies, err := compute()
	if err != nil {
		return nil, err
	}
	kept := store.Scratch(entry)
	for i, reply := range replies {
		kept.KeepReply(jobs[i], reply)
	}
	_ = kept.Flush() // a failure only means computing again
	_ = kept.Close()
	return replies, nil
}

func findReplies(kept *store.Store, jobs []task.Job) ([]task.Reply, bool) {
	replies := make([]task.Reply, len(jobs))
	for i, job := range jobs {
		reply, found, _ := kept.FindReply(job) // what cannot be read is not found
		if !found {
			return nil, false
		}
		replies[i] = reply
	}
	return replies, true
}

// remember returns one kind of finding about a task, from its shelf or else by computing it.
func remember[T any](
	m Memory, kind string, t task.Task, shelfOf func(*store.Store) store.Shelf[T], compute func() (T, error),
) (T, error) {
	kept := store.Scratch(m.entry(kind, []task.Job{{Tasks: []task.Task{t}}}))
	value, found, _ := shelfOf(kept).Find(t) // what cannot be read is not found
	if found {
		return value, nil
	}
	value, err := compute()
	if err != nil {
		return value, err
	}
	_ = shelfOf(kept).Keep(t, value) // a failure only means computing again
	_ = kept.Close()
	return value, nil
}

// MeanChannel returns the remembered mean of a settled task's cycle, or else computes and remembers it.
func (m Memory) MeanChannel(t task.Task, compute func() (task.Mean, error)) (task.Mean, error) {
	return remember(m, "mean", t, (*store.Store).Means, compute)
}
