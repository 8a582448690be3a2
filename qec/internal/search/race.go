package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/estimate"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/task"
)

const (
	rounds            = 4
	firstRoundSamples = 2048 // with any engine but the frontier; each round has four times more
	leastRoundSamples = 128
)

var errOutsideRegime = errors.New(task.OutsideRegime)

// race scores the first contenders on the infidelity of the whole run, in half of the search time,
// and reorders the standings by it.
func (s *Searcher) race(ctx context.Context, t task.Task, st *standings, near int) error {
	t.Method = racingMethod(t, st.survey.proven)
	err := s.raceBy(ctx, t, st, near)
	if t.Method != task.Sample && engine.OutOfReach(err) {
		t.Method = task.Sample
		return s.raceBy(ctx, t, st, near)
	}
	return err
}

// raceBy races by the task's method. If it fails, the order stays as it was.
func (s *Searcher) raceBy(ctx context.Context, t task.Task, st *standings, near int) error {
	st.proven = false
	running, leftOut := st.entrants(t, near)
	var leader *task.Contender
	scoredOn := 0 // samples
	for round := range rounds {
		samples := roundSamples(t, round, len(running))
		if samples == scoredOn {
			break // the same samples would give the same scores
		}
		scoredOn = samples
		err := s.score(ctx, onOwnSamples(t, lanes.Mix(t.Seed, searchSeed), samples), running)
		if errors.Is(err, errOutsideRegime) {
			st.warnings = append(st.warnings, "the cumulants are outside their regime, so the eigenspace was chosen "+
				"on one cycle alone; search with the method sample")
			return nil
		}
		if err != nil {
			return err
		}
		leader = slices.MinFunc(running, byUpperEnd)
		if tooRare(t, leader) {
			continue // a later round may have the samples to see a failure
		}
		running = survivors(running, leader)
		if len(running) == 1 || resolved(running, leader) {
			break
		}
	}
	if tooRare(t, leader) {
		st.abandonRace()
		return nil
	}
	st.finish(running, leader)
	st.racedBy = t.Method
	st.warnings = append(st.warnings, leftOut...)
	st.proven = st.survey.proven && t.Method == task.Exact && len(leftOut) == 0 && st.listsAll(t, near)
	return nil
}

// listsAll reports whether no eigenspace that the survey left off its list can be among the near ones.
func (st *standings) listsAll(t task.Task, near int) bool {
	const appended = 1 // the conventional eigenspace is listed however far behind it is
	return len(st.contenders) == 1<<len(t.Code.ZStabilizers) || near < len(st.contenders)-appended
}

func hasQuickCumulants(t task.Task) bool {
	const mostQubits = 12
	return t.Method.IsCumulant() && t.Code.N <= mostQubits
}

// racingMethod returns the cheapest method that can be trusted with the task.
func racingMethod(t task.Task, proven bool) task.Method {
	switch {
	case proven && hasQuickCumulants(t):
		return task.Cumulant
	case proven && engine.ForSampling(t.Problem).SumsSyndromes && exactApplies(t):
		return task.Exact
	}
	return task.Sample
}

func roundBudget(t task.Task) float64 { return float64(t.SearchTime) / 2 / rounds }

func sampleCost(t task.Task) float64 { return engine.CycleCost(t.Problem) * float64(t.Cycles) }

// entrants returns as many of the near contenders as the search time allows, and a warning if
// that leaves some out.
func (st *standings) entrants(t task.Task, near int) (entrants []*task.Contender, warnings []string) {
	const (
		leastEntrants = 8   // all that annealing returns
		setUpCycles   = 2e4 // an entrant's exact means cost about as much as this many cycles
	)
	entryCost := engine.CycleCost(t.Problem) * setUpCycles
	if t.Method == task.Sample {
		entryCost += sampleCost(t) * firstRoundSamples / 2
	}
	count := min(near, max(leastEntrants, int(2*roundBudget(t)/entryCost)))
	entrants = slices.Clone(st.contenders[:count])
	if st.survey.proven && count < near {
		warnings = append(warnings, fmt.Sprintf("only the best %d of %d close eigenspaces were compared over "+
			"all cycles; a longer search time compares more", count, near))
	}
	conventional := st.conventional(t.Code)
	if !st.survey.proven && conventional >= count {
		entrants = append(entrants, st.contenders[conventional])
	}
	return entrants, warnings
}

func roundSamples(t task.Task, round, running int) int {
	samples := max(leastRoundSamples, int(roundBudget(t)/sampleCost(t))/running)
	if engine.ForSampling(t.Problem) != engine.Frontier {
		return min(samples, firstRoundSamples<<(2*round))
	}
	return samples
}

// score writes each contender's infidelity under the task's settings.
func (s *Searcher) score(ctx context.Context, t task.Task, contenders []*task.Contender) error {
	jobs := make([]task.Job, len(contenders))
	for i, c := range contenders {
		jobs[i].Tasks = []task.Task{t.Rival(c.Signs, t.Protocol)}
	}
	answers, err := s.Evaluate(ctx, "Comparing eigenspaces", jobs)
	if err != nil {
		return err
	}
	outcomes := make([]task.Outcome, len(answers))
	for i, answer := range answers {
		outcomes[i] = answer.Outcomes[0]
	}
	least := slices.MinFunc(outcomes, func(a, b task.Outcome) int { return cmp.Compare(a.Infidelity, b.Infidelity) })
	if t.Method.IsCumulant() && !estimate.Holds(*least.Cumulants) {
		return errOutsideRegime
	}
	for i, c := range contenders {
		c.Infidelity = outcomes[i].Infidelity
		c.StdErr = outcomes[i].StdErr
	}
	return nil
}

// byUpperEnd orders contenders by the top of their error bars, because a wide bar may hide a tail.
func byUpperEnd(a, b *task.Contender) int {
	return cmp.Compare(a.Infidelity+a.StdErr, b.Infidelity+b.StdErr)
}

// trails reports whether a contender is more than so many standard errors behind the leader.
func trails(c, leader *task.Contender, standardErrors float64) bool {
	const rounding = 1e-9
	return c.Infidelity-leader.Infidelity > standardErrors*math.Hypot(c.StdErr, leader.StdErr)+rounding*leader.Infidelity
}

// resolved reports whether more samples could no longer change the choice by anything that matters.
// The contenders share their samples, so scores that nearly coincide are closer than their bars say.
func resolved(running []*task.Contender, leader *task.Contender) bool {
	const tight, usable = 2e-3, 1e-2 // relative errors
	return !slices.ContainsFunc(running, func(c *task.Contender) bool {
		coincides := math.Abs(c.Infidelity-leader.Infidelity) <= tight*leader.Infidelity
		if coincides {
			return c.StdErr > usable*c.Infidelity
		}
		return c.StdErr > tight*c.Infidelity
	})
}

// survivors drops those that are clearly behind. Of a sampled field it keeps no more than the best
// quarter, so that the next round can give each more samples.
func survivors(running []*task.Contender, leader *task.Contender) []*task.Contender {
	const clearlyBehind, leastKept = 4, 16
	sorted := slices.SortedFunc(slices.Values(running), byUpperEnd)
	lastKept := sorted[min(len(running)-1, max(leastKept-1, len(running)/4))]
	sampled := leader.StdErr > 0
	return slices.DeleteFunc(running, func(c *task.Contender) bool {
		return trails(c, leader, clearlyBehind) || sampled && byUpperEnd(c, lastKept) > 0
	})
}

// finish marks as optimal the finalists that cannot be told from the leader, and puts them first.
// They keep their one-cycle order, which has less noise.
func (st *standings) finish(finalists []*task.Contender, leader *task.Contender) {
	const tiedWithin = 2 // standard errors
	for _, c := range st.contenders {
		c.Optimal = false
	}
	for _, c := range finalists {
		c.Optimal = !trails(c, leader, tiedWithin)
	}
	place := func(c *task.Contender) float64 {
		switch {
		case c.Optimal:
			return math.Inf(-1)
		case !c.Evaluated():
			return math.Inf(1)
		}
		return c.Infidelity
	}
	slices.SortStableFunc(st.contenders, func(a, b *task.Contender) int { return cmp.Compare(place(a), place(b)) })
}
