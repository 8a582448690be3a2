package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/task"
)

// clearlyBehind is the number of standard errors at which a contender leaves a race.
const clearlyBehind = 4

// spreads holds the errors that count when the scores of a round are set against each other.
type spreads struct {
	of map[*task.Contender]float64
	// paired says that they are those of each score's difference from one contender's, and not of the scores alone.
	paired bool
}

// byUpperEnd orders contenders by the top of their error bars, because a wide bar may hide a tail.
func (s spreads) byUpperEnd(a, b *task.Contender) int {
	return cmp.Compare(a.Infidelity+s.of[a], b.Infidelity+s.of[b])
}

// trails reports whether a contender is more than so many standard errors behind the leader.
func (s spreads) trails(c, leader *task.Contender, standardErrors float64) bool {
	const rounding = 1e-9
	return c.Infidelity-leader.Infidelity > standardErrors*math.Hypot(s.of[c], s.of[leader])+rounding*leader.Infidelity
}

// resolved reports whether more samples could no longer change the choice by anything that matters.
// The contenders share their samples, so scores that nearly coincide are closer than their own bars say.
func (s spreads) resolved(running []*task.Contender, leader *task.Contender) bool {
	const tight, usable = 2e-3, 1e-2 // relative errors
	return !slices.ContainsFunc(running, func(c *task.Contender) bool {
		coincides := math.Abs(c.Infidelity-leader.Infidelity) <= tight*leader.Infidelity
		if coincides || s.paired {
			return s.of[c] > usable*c.Infidelity
		}
		return s.of[c] > tight*c.Infidelity
	})
}

// survivors drops those that are clearly behind. Of a field that is sampled without pairs it keeps no more than the
// best quarter, so that the next round can give each more samples.
func (s spreads) survivors(running []*task.Contender, leader *task.Contender) []*task.Contender {
	const leastKept = 16
	sorted := slices.SortedFunc(slices.Values(running), s.byUpperEnd)
	lastKept := sorted[min(len(running)-1, max(leastKept-1, len(running)/4))]
	thins := leader.StdErr > 0 && !s.paired
	return slices.DeleteFunc(running, func(c *task.Contender) bool {
		return s.trails(c, leader, clearlyBehind) || thins && s.byUpperEnd(c, lastKept) > 0
	})
}

// finish marks as optimal the finalists that cannot be told from the leader, and puts them first.
// They keep their one-cycle order, which has less noise.
func (st *standings) finish(finalists []*task.Contender, leader *task.Contender, errs spreads) {
	const tiedWithin = 2 // standard errors
	for _, c := range st.contenders {
		c.Optimal = false
	}
	for _, c := range finalists {
		// A symmetry makes many equal, and the luckiest of many leads the others by more than the usual.
		alike := errs.paired && math.Abs(c.MeanZZ-leader.MeanZZ) <= negligible*leader.MeanZZ
		c.Optimal = alike || !errs.trails(c, leader, tiedWithin)
	}
	if errs.paired && st.survey.proven && leader.StdErr > 0 {
		st.heedLevels()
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
