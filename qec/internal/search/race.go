package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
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
	leastEntrants     = 8 // all that annealing returns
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
	var errs spreads
	scoredOn := 0 // samples
	for round := range rounds {
		samples := roundSamples(t, round, len(running))
		if samples == scoredOn {
			break // the same samples would give the same scores
		}
		scoredOn = samples
		scorer := onOwnSamples(t, lanes.Mix(t.Seed, searchSeed), samples)
		var err error
		if t.Circuit == nil {
			errs, err = s.score(ctx, scorer, running)
		} else {
			errs, err = s.scoreAgainst(ctx, scorer, running, cmp.Or(leader, running[0]))
		}
		if errors.Is(err, errOutsideRegime) {
			st.warnings = append(st.warnings, "the cumulants are outside their regime, so the eigenspace was chosen "+
				"on one cycle alone; search with the method sample")
			return nil
		}
		if err != nil {
			return err
		}
		leader = slices.MinFunc(running, errs.byUpperEnd)
		if tooRare(t, leader) {
			continue // a later round may have the samples to see a failure
		}
		running = errs.survivors(running, leader)
		if len(running) == 1 || errs.resolved(running, leader) {
			break
		}
	}
	if tooRare(t, leader) {
		st.abandonRace(t)
		return nil
	}
	st.finish(running, leader, errs)
	if errs.paired && leader.StdErr > 0 {
		st.preferEasiest(t.Circuit)
	}
	st.racedBy = t.Method
	st.warnings = append(st.warnings, leftOut...)
	st.proven = st.survey.proven && t.Method == task.Exact && len(leftOut) == 0 && st.listsAll(t, near)
	return nil
}

// listsAll reports whether no eigenspace that the survey left off its list can be among the near ones.
func (st *standings) listsAll(t task.Task, near int) bool {
	const appended = 1 // the conventional eigenspace is listed however far behind it is
	return len(st.contenders) == 1<<len(t.Interfering()) || near < len(st.contenders)-appended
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

func roundBudget(t task.Task) float64 {
	budget := float64(t.SearchTime) / 2 / rounds
	if engine.SamplesOnCircuitTable(t.Problem) {
		return budget / 2 // its pairs need fewer samples
	}
	return budget
}

func sampleCost(t task.Task) float64 {
	if t.Circuit != nil {
		const reading = 200 // nanoseconds, and about one more cycle
		return engine.CycleCostOf(t)*float64(t.Cycles+1) + reading
	}
	return engine.CycleCost(t.Problem) * float64(t.Cycles)
}

// entrants returns as many of the near contenders as the search time allows, and a warning if
// that leaves some out.
func (st *standings) entrants(t task.Task, near int) (entrants []*task.Contender, warnings []string) {
	if t.Circuit == nil {
		entrants, warnings = st.firstEntrants(t, near)
	} else {
		entrants, warnings = st.variedEntrants(t, near)
	}
	if st.survey.proven {
		return entrants, warnings
	}
	// This survey knows of no close ones to warn of, and its best must beat the conventional one.
	if conventional := st.contenders[st.conventional(t.Problem)]; !slices.Contains(entrants, conventional) {
		entrants = append(entrants, conventional)
	}
	return entrants, nil
}

// firstEntrants takes them in the survey's order.
func (st *standings) firstEntrants(t task.Task, near int) (entrants []*task.Contender, warnings []string) {
	const setUpCycles = 2e4 // an entrant's exact means cost about as much as this many cycles
	entryCost := engine.CycleCost(t.Problem) * setUpCycles
	if t.Method == task.Sample {
		entryCost += sampleCost(t) * firstRoundSamples / 2
	}
	count := min(near, max(leastEntrants, int(2*roundBudget(t)/entryCost)))
	if count < near {
		warnings = append(warnings, fmt.Sprintf("only the best %d of %d close eigenspaces were compared over "+
			"all cycles; a longer search time compares more", count, near))
	}
	return slices.Clone(st.contenders[:count]), warnings
}

func roundSamples(t task.Task, round, running int) int {
	samples := max(leastRoundSamples, int(roundBudget(t)/sampleCost(t))/running)
	if engine.ForSampling(t.Problem) != engine.Frontier {
		return min(samples, firstRoundSamples<<(2*round))
	}
	return samples
}

// score writes each contender's infidelity under the task's settings.
func (s *Searcher) score(ctx context.Context, t task.Task, contenders []*task.Contender) (spreads, error) {
	jobs := make([]task.Job, len(contenders))
	for i, c := range contenders {
		jobs[i].Tasks = []task.Task{t.Rival(c.Signs, t.Protocol)}
	}
	answers, err := s.Evaluate(ctx, "Comparing eigenspaces", jobs)
	if err != nil {
		return spreads{}, err
	}
	outcomes := make([]task.Outcome, len(answers))
	for i, answer := range answers {
		outcomes[i] = answer.Outcomes[0]
	}
	least := slices.MinFunc(outcomes, func(a, b task.Outcome) int { return cmp.Compare(a.Infidelity, b.Infidelity) })
	if t.Method.IsCumulant() && !estimate.Holds(*least.Cumulants) {
		return spreads{}, errOutsideRegime
	}
	errs := spreads{of: map[*task.Contender]float64{}}
	for i, c := range contenders {
		c.Infidelity = outcomes[i].Infidelity
		c.StdErr = outcomes[i].StdErr
		errs.of[c] = c.StdErr
	}
	return errs, nil
}
