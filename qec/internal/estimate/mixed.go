package estimate

import (
	"context"
	"math"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// With a circuit, some tasks of a job may be exact and others not. Only the others are sampled.

// DesignFor says which realizations a job needs.
func DesignFor(ctx context.Context, planner *Planner, job task.Job) (Design, error) {
	sampled := WithoutExact(job)
	if len(sampled.Tasks) == 0 {
		return Design{}, nil
	}
	return For(sampled.Tasks[0]).Design(ctx, planner, sampled)
}

// WithoutExact returns a job's tasks but for a circuit's exact ones, with the pairs among them.
func WithoutExact(job task.Job) task.Job {
	part := task.Job{Where: job.Where}
	places := map[int]int{}
	for i, t := range job.Tasks {
		if !engine.IsExact(t) {
			places[i] = len(part.Tasks)
			part.Tasks = append(part.Tasks, t)
		}
	}
	for _, pair := range job.Pairs {
		first, hasFirst := places[pair.First]
		second, hasSecond := places[pair.Second]
		if hasFirst && hasSecond {
			part.Pairs = append(part.Pairs, task.Pair{First: first, Second: second})
		}
	}
	return part
}

// WithExact returns the answer to a whole job, given that to its part WithoutExact.
func WithExact(ctx context.Context, w *engine.Workspace, job task.Job, part task.Answer) (task.Answer, error) {
	var whole task.Answer
	exact := make([]bool, len(job.Tasks))
	for i, t := range job.Tasks {
		exact[i] = engine.IsExact(t)
		if !exact[i] {
			whole.Outcomes = append(whole.Outcomes, part.Outcomes[0])
			part.Outcomes = part.Outcomes[1:]
			continue
		}
		outcome, err := For(t).Conclude(ctx, w, t, Evidence{})
		if err != nil {
			return task.Answer{}, err
		}
		whole.Outcomes = append(whole.Outcomes, outcome.Vetted())
	}
	for _, pair := range job.Pairs {
		stdErr := math.Hypot(whole.Outcomes[pair.First].StdErr, whole.Outcomes[pair.Second].StdErr)
		if !exact[pair.First] && !exact[pair.Second] {
			stdErr = part.DifferenceErrs[0]
			part.DifferenceErrs = part.DifferenceErrs[1:]
		}
		whole.DifferenceErrs = append(whole.DifferenceErrs, stdErr)
	}
	return whole, nil
}
