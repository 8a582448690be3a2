package amplitude

import (
	"math/rand/v2"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/rotation"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// imaginaryBit is the bit of a factor's label that stands for the factor i.
const imaginaryBit = 1 << 31

// factor is one pass of butterflies: an axis, or several that act as one.
type factor struct {
	// terms add up to its angle. Their indices are axes, and their values signs.
	terms []lanes.Term
	label uint32
	// stretch numbers the runs of commuting axes. Within one, the order is free.
	stretch int
	// action is −i times the first axis.
	action stabilizer.Action
}

func (f factor) axis() int { return int(f.terms[0].Index) }

// rotationFactors returns the factors of some axes, which have the labels in columns.
//
// Two commuting axes with one label differ by a stabilizer. Unless an earlier axis anticommutes with that, it is a
// constant, and the two turn as one by their signed sum. Angles that cancel then leave no rounding behind.
func rotationFactors(c *rotation.Circuit, axes []int, columns []uint32) []factor {
	const minusI = 3
	var factors []factor
	stretch, start, firstFactor := 0, 0, 0
	for place, axis := range axes {
		anticommutes := func(other int) bool { return !c.Axes[axis].Commutes(c.Axes[other]) }
		if slices.ContainsFunc(axes[start:place], anticommutes) {
			stretch++
			start = place
			firstFactor = len(factors)
		}
		earlier := axes[:start]
		if columns[place] == 0 && !slices.ContainsFunc(earlier, anticommutes) {
			continue // a global phase
		}
		action := c.Actions[axis]
		action.Phase = (action.Phase + minusI) % 4
		label := columns[place] | uint32(action.Phase%2)*imaginaryBit
		actsAlike := func(f factor) bool {
			tellsApart := func(other int) bool { return anticommutes(other) == c.Axes[f.axis()].Commutes(c.Axes[other]) }
			return f.label == label && !slices.ContainsFunc(earlier, tellsApart)
		}
		alike := slices.IndexFunc(factors[firstFactor:], actsAlike)
		if alike < 0 {
			terms := []lanes.Term{{Index: int64(axis), Value: 1}}
			factors = append(factors, factor{terms: terms, label: label, stretch: stretch, action: action})
			continue
		}
		f := &factors[firstFactor+alike]
		phase := c.Actions[f.axis()].Times(c.Actions[axis]).Phase // 0 or 2
		f.terms = append(f.terms, lanes.Term{Index: int64(axis), Value: float64(1 - phase)})
	}
	return factors
}

// flipFactors returns the factors of independent flips, which have no phases and no order.
func flipFactors(columns []uint32) []factor {
	var factors []factor
	for axis, column := range columns {
		if column != 0 {
			factors = append(factors, factor{terms: []lanes.Term{{Index: int64(axis), Value: 1}}, label: column})
		}
	}
	return factors
}

// step is a factor in its place.
type step struct {
	factor
	// size is that of the table before the step. Entry t meets entry t ⊕ mask, and mask == size doubles the table.
	size, mask uint32
	// What entry t gives to its partner is inverted by negative, and by each bit that t shares with signs.
	signs    uint32
	negative bool
}

func (s step) doubles() bool { return s.mask == s.size }

// schedule finds an order of the factors in which the table doubles late.
func schedule(factors []factor) []step {
	const attempts = 32
	rng := rand.New(rand.NewPCG(3, 3))
	var best []step
	leastUpdates := -1
	for range attempts {
		steps := greedySchedule(factors)
		updates := 0
		for _, s := range steps {
			updates += int(s.size)
		}
		if leastUpdates < 0 || updates < leastUpdates {
			best, leastUpdates = steps, updates
		}
		rng.Shuffle(len(factors), func(i, j int) { factors[i], factors[j] = factors[j], factors[i] })
		slices.SortStableFunc(factors, func(a, b factor) int { return a.stretch - b.stretch })
	}
	return best
}

// greedySchedule takes the stretches in turn, and always doubles the table by the factor that brings the most
// others of its stretch into the span.
func greedySchedule(factors []factor) []step {
	var steps []step
	rests := make([]uint32, len(factors)) // what the table does not yet span of each label
	masks := make([]uint32, len(factors)) // the part that it does span, as bits of an entry
	done := make([]bool, len(factors))
	for i, f := range factors {
		rests[i] = f.label
	}
	size := uint32(1)
	for first := 0; first < len(factors); {
		counts := map[uint32]int{}
		chosen, end := -1, first
		for ; end < len(factors) && factors[end].stretch == factors[first].stretch; end++ {
			switch {
			case done[end]:
			case rests[end] == 0:
				steps = append(steps, step{factor: factors[end], size: size, mask: masks[end]})
				done[end] = true
			default:
				counts[rests[end]]++
				if chosen < 0 || counts[rests[end]] > counts[rests[chosen]] {
					chosen = end
				}
			}
		}
		if chosen < 0 {
			first = end
			continue
		}
		steps = append(steps, step{factor: factors[chosen], size: size, mask: size})
		done[chosen] = true
		rest, mask := rests[chosen], masks[chosen]^size
		pivot := rest & -rest
		for i := first; i < len(factors); i++ {
			if rests[i]&pivot != 0 {
				rests[i] ^= rest
				masks[i] ^= mask
			}
		}
		size *= 2
	}
	return steps
}
