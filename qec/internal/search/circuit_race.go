package search

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// A circuit has more eigenspaces than the paper's model, and dearer cycles. Its symmetries sort them into levels,
// whose members, or twins, tie in one cycle. Twins may still part over a run, as when two axes differ only in memory.

// negligible is a relative lead in one cycle that is not worth a harder eigenspace.
const negligible = 1e-3

// samplesWithin returns the whole batches that fit a budget in nanoseconds, within two limits.
func samplesWithin(t task.Task, budget float64, least, most int) int {
	return min(most, max(least, int(budget/sampleCost(t))/lanes.Width*lanes.Width))
}

// gainSamples returns the default for each task of the gains. A run that is slow even so gets the fewest.
func gainSamples(t task.Task) int {
	const (
		budget, slowBudget   = 3e8, 3e9 // nanoseconds
		fewest, usual, ample = 256, 1024, 1 << 16
	)
	return samplesWithin(t, budget, samplesWithin(t, slowBudget, fewest, usual), ample)
}

// sortLevels numbers the levels, and puts the easiest of each first. The contenders must be in the survey's order.
func (st *standings) sortLevels(eigenspaces task.Eigenspaces) {
	st.levels = map[*task.Contender]int{}
	candidates := st.survey.candidates
	for level, first := 0, 0; first < len(candidates); level++ {
		end := first + 1
		for end < len(candidates) && candidates[end].ties(candidates[first]) {
			end++
		}
		twins := st.contenders[first:end]
		if len(twins) > 1 {
			sortByEase(eigenspaces, twins)
		}
		for _, c := range twins {
			st.levels[c] = level
		}
		first = end
	}
}

// circuitMargin is beyondOneCycle for Gaussian noise about any axes.
//
// While failures are rare, a twirled run has R times the chance of one cycle, less a little for saturation. Without
// twirling, logical rotations add to that, unless they can undo each other. So a rival's mean must lie below what the
// best one's run has for each cycle, and a pilot measures what rotations add there.
func (s *Searcher) circuitMargin(ctx context.Context, t task.Task, st *standings) (float64, error) {
	if t.Cycles == 1 || st.survey.twirled == 0 {
		return 0, nil
	}
	buildUp := 1.0
	if t.Protocol == task.QECOnly {
		if t.HasFixedAngles() || !t.Gaussian.NeverAnticorrelated(t.Cycles) {
			return math.Inf(1), nil
		}
		var err error
		buildUp, err = s.buildUp(ctx, t)
		if err != nil {
			return 0, err
		}
		st.proven = false // it now rests on samples
	}
	// Under slow noise a few runs carry the mean, and saturate the sooner, the higher the power of the angles.
	const leastDegree = 4
	saturation := 2 * buildUp * float64(t.Cycles) * st.contenders[0].MeanZZ
	if !t.HasFixedAngles() && !t.Gaussian.Independent() {
		saturation = math.Ldexp(saturation, max(leastDegree, t.Degree()))
	}
	if !(saturation < 1) {
		return math.Inf(1), nil
	}
	return buildUp/(1-saturation) - 1, nil
}

// buildUp returns an upper limit on the task's infidelity over that under logical twirling.
func (s *Searcher) buildUp(ctx context.Context, t task.Task) (float64, error) {
	const (
		bare, twirled = 0, 1
		budget        = 5e7 // nanoseconds
	)
	samples := samplesWithin(t, budget, leastRoundSamples, firstRoundSamples)
	pilot := onOwnSamples(t, lanes.Mix(t.Seed, pilotSeed), samples)
	pilot.Method = task.Sample
	answer, err := s.evaluateOne(ctx, "Comparing protocols", task.Job{
		Tasks: []task.Task{bare: pilot, twirled: pilot.Rival(t.Signs, task.LT)},
		Pairs: []task.Pair{{First: bare, Second: twirled}},
	})
	if err != nil {
		return 0, err
	}
	upperEnd := answer.Outcomes[bare].Infidelity + clearlyBehind*answer.DifferenceErrs[0]
	return max(1, upperEnd/answer.Outcomes[twirled].Infidelity), nil
}

// variedEntrants takes a few of each level, and more of the lower ones. Where it samples, it warns only of levels that
// it leaves out altogether.
func (st *standings) variedEntrants(t task.Task, near int) (entrants []*task.Contender, warnings []string) {
	const (
		mostSampled   = 64 // they are followed side by side
		levelsPerTwin = 3
	)
	exact := engine.IsExact(t)
	room := min(mostSampled, roundBudget(t)/(leastRoundSamples*sampleCost(t)))
	if exact {
		room = float64(t.SearchTime) / engine.ExactCost(t)
	}
	count := min(near, max(leastEntrants, int(room)))
	turns := map[*task.Contender]int{}
	earlierTwins := map[int]int{} // by level
	for _, c := range st.contenders[:near] {
		level := st.levels[c]
		turns[c] = level + levelsPerTwin*earlierTwins[level]
		earlierTwins[level]++
	}
	entrants = slices.Clone(st.contenders[:near])
	slices.SortStableFunc(entrants, func(a, b *task.Contender) int { return cmp.Compare(turns[a], turns[b]) })
	entrants = entrants[:count]
	levelsLeftOut := earlierTwins
	for _, c := range entrants {
		delete(levelsLeftOut, st.levels[c])
	}
	if len(levelsLeftOut) > 0 || exact && count < near {
		warnings = append(warnings, fmt.Sprintf("only %d of %d close eigenspaces were compared over all cycles; "+
			"a longer search time compares more", count, near))
	}
	return entrants, warnings
}

// scoreAgainst is score, with the error of each one's difference from the reference.
func (s *Searcher) scoreAgainst(
	ctx context.Context, t task.Task, contenders []*task.Contender, reference *task.Contender,
) (spreads, error) {
	var job task.Job
	first := slices.Index(contenders, reference)
	for i, c := range contenders {
		job.Tasks = append(job.Tasks, t.Rival(c.Signs, t.Protocol))
		if i != first {
			job.Pairs = append(job.Pairs, task.Pair{First: first, Second: i})
		}
	}
	answer, err := s.evaluateOne(ctx, "Comparing eigenspaces", job)
	if err != nil {
		return spreads{}, err
	}
	largest := 0.0
	for i, c := range contenders {
		c.Infidelity = answer.Outcomes[i].Infidelity
		c.StdErr = answer.Outcomes[i].StdErr
		largest = max(largest, c.Infidelity)
	}
	errs := spreads{of: map[*task.Contender]float64{}, paired: true}
	for k, pair := range job.Pairs {
		errs.of[contenders[pair.Second]] = max(answer.DifferenceErrs[k], cancelled*largest)
	}
	return errs, nil
}

// heedLevels adds what the survey knows to a sampled race's optima. Those that are worse in one cycle than the first
// do not tie with it merely because the samples are few. A twin that did not run is optimal if all that ran are.
func (st *standings) heedLevels() {
	first := st.contenders[slices.IndexFunc(st.contenders, func(c *task.Contender) bool { return c.Optimal })]
	optimal := map[int]bool{} // by level, of those that ran
	for _, c := range st.contenders {
		if !c.Evaluated() {
			continue
		}
		level := st.levels[c]
		c.Optimal = c.Optimal && (level == st.levels[first] || c.MeanZZ <= closeEnough*first.MeanZZ)
		soFar, met := optimal[level]
		optimal[level] = c.Optimal && (soFar || !met)
	}
	for _, c := range st.contenders {
		if !c.Evaluated() {
			c.Optimal = optimal[st.levels[c]]
		}
	}
}

// preferEasiest orders by ease the first optima of a sampled race, as far as one cycle hardly tells them apart.
func (st *standings) preferEasiest(eigenspaces task.Eigenspaces) {
	ceiling := (1 + negligible) * st.contenders[0].MeanZZ
	end := 1
	for end < len(st.contenders) && st.contenders[end].Optimal && st.contenders[end].MeanZZ <= ceiling {
		end++
	}
	sortByEase(eigenspaces, st.contenders[:end])
}
