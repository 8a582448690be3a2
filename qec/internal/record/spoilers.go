package record

import "github.com/proseqec/proseqec/qec/internal/lanes"

// A spoiler is an X or Y flip that is drawn more often than it happens.
//
// Paths take the rotations for independent flips. Where they cancel instead, the rare flips are all
// that fails: by themselves, or under a frame by inverting an angle for the rest of the run. So some
// runs draw their flips at a raised level until their path opens.

// levelShares are the shares of the runs at each level, and levelFlips the least number of X and Y flips
// that such a run expects. The first level is nature's.
var (
	levelShares = [levels]float64{0.6, 0.2, 0.2}
	levelFlips  = [levels]float64{0, 1, 3}
)

const levels = 3

// level is one way to draw the flips of a cycle.
type level struct {
	flips   []pauliChances // by qubit
	flipped *rareEvents    // draws the qubits that flip
	// ratios holds the chances over nature's, and quietRatio their product where nothing flips.
	ratios     []pauliChances
	quietRatio float64
}

// newLevel raises the X and Y flips that can happen to equal chances, which add up to perCycle.
// The rarest of them may be the only one that spoils anything.
func newLevel(natural []pauliChances, perCycle float64) *level {
	const mostOfIdentity = 0.25
	possible := 0.0
	for _, chances := range natural {
		for _, chance := range chances[pauliX:] {
			if chance > 0 {
				possible++
			}
		}
	}
	l := &level{quietRatio: 1}
	var anyFlip []float64
	for _, chances := range natural {
		raised, ratios := chances, pauliChances{1, 1, 1, 1}
		for flip := pauliX; flip < paulis; flip++ {
			if chances[flip] > 0 {
				added := min(max(0, perCycle/possible-chances[flip]), mostOfIdentity*chances[identity])
				raised[flip] += added
				raised[identity] -= added
			}
		}
		for flip, chance := range chances {
			if chance > 0 {
				ratios[flip] = raised[flip] / chance
			}
		}
		l.flips = append(l.flips, raised)
		l.ratios = append(l.ratios, ratios)
		l.quietRatio *= ratios[identity]
		anyFlip = append(anyFlip, min(1, raised[pauliX]+raised[pauliY]+raised[pauliZ]))
	}
	l.flipped = newRareEvents(anyFlip)
	return l
}

// ratio returns the chance of a cycle's flips over their chance by nature.
func (l *level) ratio(h *history) float64 {
	if h.quiet {
		return l.quietRatio
	}
	ratio := 1.0
	for q, o := range h.outcomes {
		ratio *= l.ratios[q][flipOf(o)]
	}
	return ratio
}

// spoilers follows how much likelier the mixture of levels makes the flips of a batch than nature does.
type spoilers struct {
	levels []*level
	// terms holds each level's share times its ratios so far, and ratio their sum.
	terms [lanes.Width][levels]float64
	ratio lanes.Row
}

// start gives each history its level.
func (s *spoilers) start(histories []history) {
	s.ratio.Fill(1)
	if len(s.levels) == 1 {
		return
	}
	for lane := range histories {
		s.terms[lane] = levelShares
		histories[lane].level = histories[lane].dice.pick(levelShares[:])
	}
}

// step takes the cycle that the histories have just drawn.
func (s *spoilers) step(histories []history) {
	if len(s.levels) == 1 {
		return
	}
	for lane := range histories {
		s.ratio[lane] = 0
		for i, l := range s.levels {
			s.terms[lane][i] *= l.ratio(&histories[lane])
			s.ratio[lane] += s.terms[lane][i]
		}
	}
}
