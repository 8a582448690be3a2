package schedule

import (
	"context"
	"fmt"

	"github.com/proseqec/proseqec/qec/internal/estimate"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// pass is a set of jobs that draw the same realizations.
type pass struct {
	passKey
	members []member
	views   map[estimate.ViewKey]bool
	crew    crew // if the jobs stop by their errors
}

// passKey is what the jobs of a pass have in common.
type passKey struct {
	problem      *task.Problem
	scheme       task.Scheme
	seed         uint64
	stopsByError bool
	samples      int // unless the jobs stop by their errors
}

// member is a job of a pass, by its position among all jobs.
type member struct {
	job    int
	design estimate.Design
}

// nextLook returns the number of samples at which the job is next looked at.
func (m member) nextLook(reached int) int {
	if !m.design.StopsByError() {
		return m.design.Limit
	}
	samples := m.design.FirstLook
	for samples <= reached {
		samples *= 2
	}
	return min(samples, m.design.Limit)
}

// sortJobs returns the positions of the analytic jobs, and the passes that hold the others.
func (s Scheduler) sortJobs(ctx context.Context, jobs []task.Job) (analytic []int, passes []*pass, err error) {
	open := map[passKey]*pass{}
	for index, job := range jobs {
		lead := job.Tasks[0]
		design, err := estimate.DesignFor(ctx, s.Planner, job)
		if err != nil {
			return nil, nil, fmt.Errorf("%s%w", job.Where, err)
		}
		if !design.Samples() {
			analytic = append(analytic, index)
			continue
		}
		key := passKey{problem: lead.Problem, scheme: design.Scheme, seed: lead.Seed, stopsByError: design.StopsByError()}
		if !key.stopsByError {
			key.samples = design.Limit
		}
		if open[key] == nil || !open[key].hasRoomFor(lead) {
			open[key] = &pass{passKey: key, views: map[estimate.ViewKey]bool{}}
			passes = append(passes, open[key])
		}
		p := open[key]
		p.members = append(p.members, member{job: index, design: design})
		for _, t := range job.Tasks {
			p.views[estimate.ViewKeyOf(t)] = true
		}
	}
	return analytic, passes, nil
}

// hasRoomFor bounds the views and jobs of a pass, since each needs memory on every core.
func (p *pass) hasRoomFor(t task.Task) bool {
	const mostViews, mostJobs = 8, 2048
	viewFits := len(p.views) < mostViews || p.views[estimate.ViewKeyOf(t)]
	return viewFits && len(p.members) < mostJobs
}

// roundAfter returns the samples from one look at any job of the pass to the next. Jobs that have
// stopped count too, so that all shards cut the same rounds. After the last, it starts at MaxSamples.
func (p *pass) roundAfter(look int) stretch {
	round := stretch{first: task.MaxSamples, end: task.MaxSamples}
	for _, m := range p.members {
		if look < m.design.Limit {
			round = stretch{first: look, end: min(round.end, m.nextLook(look))}
		}
	}
	return round
}
