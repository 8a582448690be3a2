package record

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/noise"
)

// onsets says in which cycle a run's path opens, if it has one.
//
// Failures grow as a power of the rate of errors. Half of the paths are spread over the cycles by
// that power of the expected rate. The other half also follow each run's own angles, as far as they
// have been seen, and so find the peaks that the noise was made to favour.
type onsets struct {
	natural float64 // the share of runs without a path
	power   int
	flips   float64 // the rate of errors without the rotations
	// rates and shares have an entry for each distinct cycle. The shares of a run add up to 1.
	rates, shares []float64
}

// newOnsets takes about the number of failures that a run has by itself.
func newOnsets(m *Memory, failures float64) *onsets {
	const leastNatural, mostNatural, naturalPerFailure, evenShare = 0.2, 0.8, 3, 0.2
	o := &onsets{
		natural: min(leastNatural+naturalPerFailure*failures, mostNatural),
		power:   m.degree / 2,
		flips:   floats.Sum(m.levels[0].flipped.chances),
	}
	for _, row := range m.Expected {
		o.rates = append(o.rates, o.flips+floats.Sum(row))
	}
	highest := slices.Max(o.rates)
	for _, rate := range o.rates {
		o.shares = append(o.shares, math.Pow(rate/highest, float64(o.power)))
	}
	repeats := float64(m.Cycles - len(o.shares))
	total := floats.Sum(o.shares) + repeats*o.shares[len(o.shares)-1]
	floats.Scale((1-evenShare)/total, o.shares)
	floats.AddConst(evenShare/float64(m.Cycles), o.shares)
	return o
}

// timer follows the onsets through a batch of runs. It depends on their angles alone.
type timer struct {
	*onsets
	// now is the chance that a path opens in this cycle, and later the chance that none has by its end.
	now, later lanes.Row

	sharesLeft float64
	unspent    lanes.Row // what is left of the half that follows the angles
	surprises  lanes.Row // their sum so far, after a first one of 1
}

func (o *onsets) half() float64 { return (1 - o.natural) / 2 }

func (t *timer) start() {
	t.later.Fill(1)
	t.sharesLeft = 1
	t.unspent.Fill(t.half())
	t.surprises.Fill(1)
}

// step takes the sines of a cycle's angles.
func (t *timer) step(cycle int, sin []lanes.Row) {
	const mostExcess = 1e10
	var rates lanes.Row
	for q := range sin {
		for lane, s := range &sin[q] {
			rates[lane] += s * s
		}
	}
	share, expected := noise.At(t.shares, cycle), noise.At(t.rates, cycle)
	t.sharesLeft = max(0, t.sharesLeft-share)
	restPerSurprise := t.sharesLeft / float64(cycle+2)
	for lane, rate := range &rates {
		surprise := 1.0
		if expected > 0 {
			excess := min((t.flips+rate)/expected, mostExcess)
			for range t.power {
				surprise *= excess
			}
		}
		t.surprises[lane] += surprise
		// The cycles to come are taken to be as surprising as the mean of those so far.
		here, rest := share*surprise, restPerSurprise*t.surprises[lane]
		spent := 0.0
		if here > 0 {
			spent = t.unspent[lane] * here / (here + rest)
		}
		t.unspent[lane] = max(0, t.unspent[lane]-spent)
		t.now[lane] = t.half()*share + spent
		t.later[lane] -= t.now[lane]
	}
}

// opens draws whether a lane that has had no path gets one in this cycle.
func (t *timer) opens(lane int, d *dice) bool {
	return d.uniform()*(t.now[lane]+t.later[lane]) < t.now[lane]
}
