package search

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/proseqec/proseqec/qec/internal/estimate"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// standings is a search for one task, from its survey to its end. The best contender is first.
type standings struct {
	survey     *survey
	contenders []*task.Contender
	raced      bool // whole runs were compared
	warnings   []string
}

// Eigenspace returns the PROSE of a task.
func (s *Searcher) Eigenspace(ctx context.Context, t task.Task) (task.Choice, error) {
	st, err := s.standings(ctx, t)
	if err != nil {
		return task.Choice{}, err
	}
	return task.Choice{Signs: st.contenders[0].Signs, Warnings: st.notes()}, nil
}

func (st *standings) notes() []string {
	notes := slices.Concat(st.survey.warnings, st.warnings)
	if !st.survey.proven {
		notes = append(notes, "this eigenspace is the best found, not proven optimal; "+
			"it was chosen by sampling against the conventional one")
	}
	return notes
}

func (st *standings) conventional(code *prepared.Code) int {
	return slices.IndexFunc(st.contenders, func(c *task.Contender) bool { return code.IsConventional(c.Signs) })
}

func (s *Searcher) standings(ctx context.Context, t task.Task) (*standings, error) {
	const closeEnough = 0.01 // cumulants that move ε by less do not separate one-cycle ties
	t = t.Rival(t.Code.Conventional(), t.Protocol.ForRanking())
	found, err := s.survey(ctx, t)
	if err != nil {
		return nil, err
	}
	st := &standings{survey: found}
	ties := 0
	for _, c := range found.candidates {
		optimal := c.ties(found.candidates[0]) || t.EigenspaceBlind()
		if optimal {
			ties++
		}
		contender := &task.Contender{Signs: c.signs, MeanZZ: c.mean, Optimal: optimal}
		contender.Infidelity, contender.StdErr = math.NaN(), math.NaN()
		st.contenders = append(st.contenders, contender)
	}
	optima := st.contenders[:max(1, ties)]
	sortByEase(t.Code, optima)
	if t.EigenspaceBlind() {
		return st, nil
	}

	// Only eigenspaces within the margin of the best can overtake it over the whole run.
	best := optima[0]
	margin := math.Inf(1)
	if found.proven {
		margin, err = estimate.BeyondOneCycle(ctx, s.Cache.For(t.Problem), t.Rival(best.Signs, t.Protocol))
		if err != nil {
			return nil, err
		}
	}
	near := 0
	for _, c := range st.contenders {
		outOfReach := c.MeanZZ > best.MeanZZ*(1+margin) // false for a mean that is not known
		if c.Optimal || !outOfReach {
			near++
		}
	}
	if near == 1 && found.proven || near == len(optima) && margin < closeEnough {
		return st, nil
	}
	return st, s.race(ctx, t, st, near)
}

// sortByEase puts first the eigenspaces that invert the fewest generators, which are the easiest to use.
func sortByEase(code *prepared.Code, contenders []*task.Contender) {
	bits := map[*task.Contender]string{}
	for _, c := range contenders {
		bits[c] = code.Bits(c.Signs)
	}
	slices.SortFunc(contenders, func(a, b *task.Contender) int {
		byCount := cmp.Compare(strings.Count(bits[a], "1"), strings.Count(bits[b], "1"))
		return cmp.Or(byCount, cmp.Compare(bits[b], bits[a]))
	})
}

// Rank returns the whole ranking of a task's eigenspaces, with the gains of the best.
func (s *Searcher) Rank(ctx context.Context, t task.Task) (task.Ranking, error) {
	st, err := s.standings(ctx, t)
	if err != nil {
		return task.Ranking{}, err
	}
	ranking := task.Ranking{Basis: st.survey.basis, Proven: st.survey.proven, Warnings: st.notes()}
	for _, c := range st.contenders {
		ranking.Contenders = append(ranking.Contenders, *c)
	}
	switch {
	case t.EigenspaceBlind():
		none := task.Gain{Factor: 1}
		return task.Ranking{
			Contenders: ranking.Contenders, OverConventional: none, OverPT: none, Proven: true, Basis: task.BySymmetry,
		}, nil
	case st.raced:
		return s.confirm(ctx, t, ranking)
	}
	best := task.Outcome{Infidelity: st.contenders[0].MeanZZ}
	conventional := task.Outcome{Infidelity: st.contenders[st.conventional(t.Code)].MeanZZ}
	ranking.OverConventional = task.GainOf(conventional, best, 0)
	ranking.OverPT = task.GainOf(task.Outcome{Infidelity: st.survey.twirled}, best, 0)
	return ranking, nil
}

// confirm returns the ranking with the gains of its winner over the whole run, on the user's own samples.
func (s *Searcher) confirm(ctx context.Context, t task.Task, ranking task.Ranking) (task.Ranking, error) {
	const best, conventional, twirled = 0, 1, 2 // among the tasks
	const againstConventional, againstTwirled = 0, 1
	protocol := t.Protocol.ForRanking()
	answer, err := s.evaluateOne(ctx, "Confirming", task.Job{
		Tasks: []task.Task{
			best:         t.Rival(ranking.Contenders[0].Signs, protocol),
			conventional: t.Rival(t.Code.Conventional(), protocol),
			twirled:      t.Rival(t.Code.Conventional(), task.PT),
		},
		Pairs: []task.Pair{
			againstConventional: {First: best, Second: conventional},
			againstTwirled:      {First: best, Second: twirled},
		},
	})
	if err != nil {
		return task.Ranking{}, err
	}
	seen := answer.Outcomes
	ranking.Basis += fmt.Sprintf(", then the infidelity of %s at R = %d", protocol.Label(), t.Cycles)
	ranking.OverConventional = task.GainOf(seen[conventional], seen[best], answer.DifferenceErrs[againstConventional])
	ranking.OverPT = task.GainOf(seen[twirled], seen[best], answer.DifferenceErrs[againstTwirled])
	ranking.Warnings = task.Distinct(slices.Concat(
		ranking.Warnings, seen[conventional].Warnings, seen[twirled].Warnings, seen[best].Warnings))
	return ranking, nil
}
