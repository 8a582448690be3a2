package favour

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/noise"
)

// lagTable gives a part's correlation at any lag by two look-ups. An exponential factors into its
// values at the high and the low bits of the lag, so that a run of any length needs little memory.
type lagTable struct {
	low, high []float64
	lowBits   uint
}

func newLagTable(part noise.Separable, cycles int) lagTable {
	const exponentialBits, allBits = 12, 62
	if part.Series != nil {
		return lagTable{low: part.Series.Lags(cycles), high: []float64{1}, lowBits: allBits}
	}
	correlation := part.Correlation(cycles)
	t := lagTable{lowBits: exponentialBits}
	for lag := range min(cycles, 1<<exponentialBits) {
		t.low = append(t.low, withoutDenormal(correlation(lag)))
	}
	for lag := 0; lag < cycles; lag += 1 << exponentialBits {
		t.high = append(t.high, withoutDenormal(correlation(lag)))
	}
	return t
}

// withoutDenormal drops a correlation that has no effect, before products of it grow slow.
func withoutDenormal(correlation float64) float64 {
	const negligible = 1e-30
	if correlation < negligible {
		return 0
	}
	return correlation
}

func (t *lagTable) at(lag int) float64 { return t.high[lag>>t.lowBits] * t.low[lag&(1<<t.lowBits-1)] }

// envelope follows a part's correlation between the current cycle and each lane's anchor.
//
// Looking it up costs a tenth of a small code's cycle. An exponential only has to be multiplied by
// one factor on the way to the anchor, and by its inverse afterwards; so it is looked up now and then.
type envelope struct {
	table *lagTable
	// period is the most cycles between two look-ups, and rise and fall the two factors.
	period     int
	rise, fall float64

	now, zero []lanes.Row // one row each
	step      *lanes.Row
	due       int // the cycle of the next look-up
}

func newEnvelope(part noise.Separable, table *lagTable) *envelope {
	// Rising for so long from a correlation that was dropped would still give only rounding.
	const longestPeriod, shortestTau = 32, 1
	e := &envelope{table: table, period: 1, now: make([]lanes.Row, 1), zero: make([]lanes.Row, 1), step: new(lanes.Row)}
	if part.Series == nil && part.Tau >= shortestTau {
		e.period = longestPeriod
		e.rise = math.Exp(1 / part.Tau)
		e.fall = math.Exp(-1 / part.Tau)
	}
	return e
}

// advance moves on to the next cycle of a run, which may be some lane's anchor.
func (e *envelope) advance(cycle int, anchors *[lanes.Width]int, isAnchor bool) {
	if cycle > 0 && cycle < e.due && !isAnchor {
		lanes.AddProduct(e.now, e.zero, e.now, e.step)
		return
	}
	e.due = cycle + e.period
	for lane, anchor := range anchors {
		e.now[0][lane] = e.table.at(max(cycle-anchor, anchor-cycle))
		e.step[lane] = e.fall
		if cycle < anchor {
			e.step[lane] = e.rise
		}
	}
}
