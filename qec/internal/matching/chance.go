package matching

import (
	"iter"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// laneSet has one bit for each lane of a row.
type laneSet = uint32

const allLanes laneSet = 1<<lanes.Width - 1

func lanesOf(set laneSet) iter.Seq[int] {
	return func(yield func(int) bool) {
		for ; set != 0; set &= set - 1 {
			if !yield(bits.TrailingZeros32(set)) {
				return
			}
		}
	}
}

// hazardOf returns the rate at which a Poisson process has an event in unit time with the given chance.
func hazardOf(chance float64) float64 { return -math.Log1p(-min(chance, 1)) }

// dice draws independent faults at the cost of those that happen. It lays all trials end to end, each
// as long as its hazard, and skips from one event of a Poisson process to the next.
type dice struct {
	*rand.Rand
	source rand.PCG
	wait   float64 // until the next event
}

func newDice() *dice {
	d := &dice{}
	d.Rand = rand.New(&d.source)
	return d
}

func (d *dice) seed(key uint64) {
	d.source.Seed(lanes.Mix(key, 0), lanes.Mix(key, 1))
	d.wait = d.ExpFloat64()
}

// strike returns the lanes in which a fault with the given hazard happens.
func (d *dice) strike(hazard float64) (struck laneSet) {
	for lane := 0; lane < lanes.Width; lane++ {
		rest := float64(float64(lanes.Width-lane) * hazard) // the conversion forbids fusing, so all machines agree
		if d.wait >= rest {
			d.wait -= rest
			break
		}
		lane = min(lane+int(d.wait/hazard), lanes.Width-1)
		struck |= 1 << lane
		d.wait = d.ExpFloat64()
	}
	return struck
}
