package logical

// The moments of a cycle with one failing class, by their places in a run of [Algebra.Latest].
const (
	// FailingChance is χ(1, 1).
	FailingChance = iota
	// FailingTurn is Im χ(1, 0). A twirled run does not have it.
	FailingTurn
)

// Latest returns, for one failing class, the composer that composes nothing. After a Step its run still has that
// cycle's moments, for a caller that combines the cycles itself, and clears the moments before the next.
func (a *Algebra) Latest(twirled bool) Composer {
	moments := []Moment{FailingChance: {Class: 1, Other: 1}}
	if !twirled {
		moments = append(moments, Moment{Class: 1, Other: 0, Imaginary: true})
	}
	return Composer{Moments: moments, NewRun: func() Run { return &latestRun{a.newMomentSums(moments)} }}
}

type latestRun struct{ momentSums }

func (r *latestRun) Start(uint64) { clear(r.moments) }

func (r *latestRun) Step() {}

// Offsets writes those of the latest cycle.
func (r *latestRun) Offsets(lane int, into []float64) {
	into[1] = r.moments[FailingChance][lane]
	ToOffsets(into)
}
