package record

import "github.com/proseqec/proseqec/qec/internal/lanes"

// A spoiler is an error that inverts an angle, and is drawn more often than it happens. In the paper's model
// that is an X or Y flip. In a circuit it may also be the error of another rotation.
//
// Paths take the rotations for independent flips. Where they cancel instead, the rare flips are all
// that fails: by themselves, or under a frame by inverting an angle for the rest of the run. So some
// runs draw their flips at a raised level until their path opens.

// levelShares are the shares of the runs at each level, and levelFlips the least number of spoilers
// that such a run expects. The first level is nature's.
var (
	levelShares = [levels]float64{0.6, 0.2, 0.2}
	levelFlips  = [levels]float64{0, 1, 3}
)

const levels = 3

// level is one way to draw the errors of a cycle.
type level struct {
	flips   []pauliChances // by site
	flipped *rareEvents    // draws the sites that flip
	// ratios holds the chances over nature's, and quietRatio their product where nothing flips.
	ratios     []pauliChances
	quietRatio float64

	// turned draws rotations that err besides nature's. If it draws any, they take the place of nature's in that
	// cycle; unturned is the chance that it draws none. turns has an entry for each angle, or is nil if it never does.
	turned   *rareEvents
	unturned float64
	turns    []raisedTurn
}

// raisedTurn holds the chance that a level makes a rotation err, its typical chance, and their ratio.
type raisedTurn struct{ chance, usual, ratio float64 }

// spoilsByTurning reports whether a rotation's error can happen, leaves a syndrome, and inverts an angle.
func (m *Memory) spoilsByTurning(q int) bool {
	r := m.rotations
	return m.spoils[q][pauliZ] && rotationAt(r.typical, q) > 0 && r.syndromeOf(r.columns[q]) != 0
}

// countSpoilers counts those that can happen.
func (m *Memory) countSpoilers() int {
	count := 0
	for q, chances := range m.flips {
		for flip, chance := range chances {
			if chance > 0 && m.spoils[q][flip] {
				count++
			}
		}
		if m.spoilsByTurning(q) {
			count++
		}
	}
	return count
}

// newLevel raises the spoilers that can happen to equal chances, which add up to perCycle.
// The rarest of them may be the only one that spoils anything.
func (m *Memory) newLevel(perCycle float64) *level {
	const mostOfIdentity = 0.25
	each := perCycle / float64(max(1, m.countSpoilers()))
	l := &level{quietRatio: 1}
	m.raiseTurns(l, min(each, mostOfIdentity))
	var anyFlip []float64
	for q, chances := range m.flips {
		raised, ratios := chances, pauliChances{1, 1, 1, 1}
		for flip := pauliZ; flip < paulis; flip++ {
			if chances[flip] > 0 && m.spoils[q][flip] {
				added := min(max(0, each-chances[flip]), mostOfIdentity*chances[identity])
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

func (m *Memory) raiseTurns(l *level, chance float64) {
	chances := make([]float64, len(m.rotations.typical))
	turns := make([]raisedTurn, len(chances))
	l.unturned = 1
	for q, usual := range m.rotations.typical {
		turns[q].usual = usual
		if chance > 0 && m.spoilsByTurning(q) {
			chances[q] = chance
			turns[q] = raisedTurn{chance: chance, usual: usual, ratio: chance / usual}
			l.unturned *= 1 - chance
			l.turns = turns
		}
	}
	l.turned = newRareEvents(chances)
}

// turnsRatio is ratio for the rotations' errors.
func (l *level) turnsRatio(h *history) float64 {
	if l.turns == nil {
		return 1
	}
	raised, none := h.twirlRatio, true
	for q, turn := range l.turns {
		if h.outcomes[q]&rotated != 0 {
			raised *= turn.ratio
			none = false
		} else {
			raised *= (1 - turn.chance) / (1 - turn.usual)
		}
	}
	if none {
		return l.unturned
	}
	return l.unturned + raised
}

// ratio returns the chance of a cycle's errors over their chance by nature.
func (l *level) ratio(h *history) float64 {
	if h.quiet {
		return l.quietRatio * l.unturned
	}
	ratio := l.turnsRatio(h)
	for q, o := range h.outcomes {
		ratio *= l.ratios[q][flipOf(o)]
	}
	return ratio
}

// spoilers follows how much likelier the mixture of levels makes the errors of a batch than nature does.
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
