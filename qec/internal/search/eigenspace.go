package search

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/proseqec/proseqec/qec/internal/estimate"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// standings is a search for one task, from its survey to its end. The best contender is first.
type standings struct {
	survey     *survey
	contenders []*task.Contender
	racedBy    task.Method // what whole runs were compared by, if they were
	proven     bool        // no other eigenspace can be better than the first
	abandoned  bool        // a race saw too few failures to tell anything
	// levels numbers the distinct means of a circuit's contenders, from the lowest.
	levels   map[*task.Contender]int
	warnings []string
}

// effort says whether doubts about higher orders in the angles bring eigenspaces into a race.
type effort int

const (
	quick    effort = iota // they only warn
	thorough               // they do
)

// Eigenspace returns the PROSE of a task.
func (s *Searcher) Eigenspace(ctx context.Context, t task.Task) (task.Choice, error) {
	st, err := s.standings(ctx, t, quick)
	if err != nil {
		return task.Choice{}, err
	}
	return task.Choice{Signs: st.contenders[0].Signs, Warnings: st.notes()}, nil
}

func (st *standings) notes() []string {
	notes := slices.Concat(st.survey.warnings, st.warnings)
	if !st.survey.proven && !st.abandoned {
		notes = append(notes, "this eigenspace is the best found, not proven optimal; "+
			"it was chosen by sampling against the conventional one")
	}
	return notes
}

func (st *standings) conventional(p *task.Problem) int {
	return slices.IndexFunc(st.contenders, func(c *task.Contender) bool { return p.IsConventional(c.Signs) })
}

func (s *Searcher) standings(ctx context.Context, t task.Task, e effort) (*standings, error) {
	t = t.Rival(t.Conventional(), t.Protocol.ForRanking())
	found, err := s.survey(ctx, t)
	if err != nil {
		return nil, err
	}
	st := &standings{survey: found, proven: found.proven}
	ties := 0
	for i, c := range found.candidates {
		optimal := i == 0 || c.ties(found.candidates[0]) || t.EigenspaceBlind()
		if optimal {
			ties++
		}
		contender := &task.Contender{Signs: c.signs, MeanZZ: c.mean, Optimal: optimal}
		contender.Infidelity, contender.StdErr = math.NaN(), math.NaN()
		st.contenders = append(st.contenders, contender)
	}
	if t.Circuit == nil {
		sortByEase(t.Code, st.contenders[:ties])
	} else {
		st.sortLevels(t.Circuit)
		e = thorough // its race is short
	}
	if t.EigenspaceBlind() {
		return st, nil
	}

	if !found.proven {
		return st, s.race(ctx, t, st, len(st.contenders))
	}

	// Only eigenspaces within the margin of the best can overtake it, over the whole run or at higher orders.
	best := st.contenders[0]
	margin, err := s.beyondOneCycle(ctx, t.Rival(best.Signs, t.Protocol), st)
	if err != nil {
		return nil, err
	}
	overCycles := best.MeanZZ * (1 + margin)
	overOrders := overCycles
	if !found.exact {
		relative, ofTwirled := estimate.BeyondLeadingOrder(t.Problem)
		ofTwirled += 2 * math.Sqrt(found.omitted) // the errors that were left out interfere with those that were not
		overOrders = (overCycles + ofTwirled*found.twirled*(1+margin)) * (1 + relative)
	}
	ceiling := overOrders
	if e == quick {
		ceiling = overCycles
	}
	skipsRivals := st.countBelow(ceiling) < st.countBelow(overOrders)
	skipsRace := st.decidedBelow(ceiling) && !st.decidedBelow(overOrders)
	if skipsRivals || skipsRace {
		st.warnings = append(st.warnings, "the eigenspaces were ranked to leading order in the angles, and at this "+
			"noise higher orders may favour another; Model.Search compares the close ones")
	}
	if st.decidedBelow(ceiling) {
		return st, nil
	}
	return st, s.race(ctx, t, st, st.countBelow(ceiling))
}

// beyondOneCycle returns how far, relatively, a mean may lie above the best and still win over the whole run.
// The task is in the best eigenspace.
func (s *Searcher) beyondOneCycle(ctx context.Context, t task.Task, st *standings) (float64, error) {
	if t.Circuit != nil {
		return s.circuitMargin(ctx, t, st)
	}
	return estimate.BeyondOneCycle(ctx, s.Cache.For(t.Problem), t)
}

// countBelow counts the optima, and the contenders whose means do not pass a ceiling.
func (st *standings) countBelow(ceiling float64) int {
	count := 0
	for _, c := range st.contenders {
		outOfReach := c.MeanZZ > ceiling // false for a ceiling that is not known
		if c.Optimal || !outOfReach {
			count++
		}
	}
	return count
}

// closeEnough is a ratio of infidelities. What moves them by less does not separate ties.
const closeEnough = 1.01

// decidedBelow reports whether the survey's order stands, if only contenders up to a ceiling could overtake the best.
func (st *standings) decidedBelow(ceiling float64) bool {
	near := st.countBelow(ceiling)
	allTie := st.contenders[near-1].Optimal
	return near == 1 || allTie && ceiling <= closeEnough*st.contenders[0].MeanZZ
}

// sortByEase puts first the eigenspaces that invert the fewest generators, which are the easiest to use.
func sortByEase(eigenspaces task.Eigenspaces, contenders []*task.Contender) {
	bits := map[*task.Contender]string{}
	for _, c := range contenders {
		bits[c] = eigenspaces.Bits(c.Signs)
	}
	slices.SortFunc(contenders, func(a, b *task.Contender) int {
		byCount := cmp.Compare(strings.Count(bits[a], "1"), strings.Count(bits[b], "1"))
		return cmp.Or(byCount, cmp.Compare(bits[b], bits[a]))
	})
}

// Rank returns the whole ranking of a task's eigenspaces, with the gains of the best.
func (s *Searcher) Rank(ctx context.Context, t task.Task) (task.Ranking, error) {
	st, err := s.standings(ctx, t, thorough)
	if err != nil {
		return task.Ranking{}, err
	}
	gains, err := s.gains(ctx, t, st)
	if err != nil {
		return task.Ranking{}, err
	}
	ranking := task.Ranking{
		OverConventional: gains.overConventional,
		OverPT:           gains.overPT,
		GainsOf:          runName(gains.protocol, t.Cycles),
		Proven:           st.proven,
		Basis:            st.basis(t),
		Warnings:         task.Distinct(slices.Concat(st.notes(), gains.warnings)),
	}
	for _, c := range st.contenders {
		ranking.Contenders = append(ranking.Contenders, *c)
	}
	return ranking, nil
}

func runName(p task.Protocol, cycles int) string {
	return fmt.Sprintf("%s at R = %d", p.Label(), cycles)
}

func (st *standings) basis(t task.Task) string {
	run := runName(t.Protocol.ForRanking(), t.Cycles)
	switch {
	case t.EigenspaceBlind():
		return task.BySymmetry
	case st.racedBy == "":
		return st.survey.basis
	case st.racedBy.IsCumulant():
		return fmt.Sprintf("%s, then %s of %s", st.survey.basis, task.ByCumulants, run)
	}
	return fmt.Sprintf("%s, then the infidelity of %s", st.survey.basis, run)
}
