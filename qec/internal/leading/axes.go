package leading

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/decode"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/rotation"
	"github.com/proseqec/proseqec/qec/internal/wick"
)

// Axes is a circuit with the chance ⟨sin²θ⟩ of each axis.
type Axes struct {
	*rotation.Circuit
	Flips []float64
	// Failure gives the chance that the decoder fails on a label, whose low bits are the class. Where it is nil, the
	// decoder goes by the errors that are listed.
	Failure func(label gf2.Vec) float64
}

// rarity is minus the logarithm of a chance, in whole steps. Sums of those do not depend on their order, so errors that
// a symmetry exchanges are listed together or not at all.
func rarity(chance float64) int {
	const stepsPerHalving = 4
	return max(1, int(math.Round(-stepsPerHalving*math.Log2(max(chance, math.SmallestNonzeroFloat64)))))
}

// labelled holds the listed errors with one label, and the sum of their chances.
type labelled struct {
	label  gf2.Vec
	errors []gf2.Vec
	chance float64
}

// lister lists errors by adding axes in the order of their rarity.
type lister struct {
	axes     []int     // those that ever turn
	rarities []int     // of each of axes
	tails    []float64 // the sum of the chances of all errors made of axes[i:], but for the empty one
	flips    []float64
	columns  []gf2.Vec // the label of each axis

	byLabel map[string]*labelled
	labels  []*labelled
	omitted float64 // the sum of the chances of all errors that were not listed
}

func (a Axes) newLister() *lister {
	l := &lister{
		flips:   a.Flips,
		columns: gf2.Transpose(slices.Concat(a.Classes, a.Checks), len(a.Flips)),
		byLabel: map[string]*labelled{},
	}
	l.axes = slices.DeleteFunc(gf2.Range(len(a.Flips)), func(axis int) bool { return a.Flips[axis] == 0 })
	slices.SortStableFunc(l.axes, func(i, j int) int { return cmp.Compare(a.Flips[j], a.Flips[i]) })
	l.rarities = make([]int, len(l.axes))
	l.tails = make([]float64, len(l.axes)+1)
	for i, axis := range slices.Backward(l.axes) {
		l.rarities[i] = rarity(a.Flips[axis])
		l.tails[i] = l.tails[i+1] + a.Flips[axis]*(1+l.tails[i+1])
	}
	return l
}

// allowance returns the highest rarity that at most so many errors stay within. It need not pass the heaviest's.
func (l *lister) allowance(most, heaviest int) int {
	highest := 0
	for _, rarity := range l.rarities[max(0, len(l.rarities)-heaviest):] {
		highest += rarity
	}
	counts := make([]float64, highest+1) // of the errors with each rarity
	counts[0] = 1
	for _, rarity := range l.rarities {
		for sum := highest; sum >= rarity; sum-- {
			counts[sum] += counts[sum-rarity]
		}
	}
	within := 0.0
	for sum, count := range counts {
		within += count
		if within > float64(most) {
			return sum - 1
		}
	}
	return highest
}

// list files an error, and all that add up to room more of axes[next:] within the allowance.
func (l *lister) list(e, label gf2.Vec, chance float64, next, room, allowance int) {
	group := l.byLabel[label.Key()]
	if group == nil {
		group = &labelled{label: label}
		l.byLabel[label.Key()] = group
		l.labels = append(l.labels, group)
	}
	group.errors = append(group.errors, e)
	group.chance += chance
	for ; room > 0 && next < len(l.axes) && l.rarities[next] <= allowance; next++ {
		axis := l.axes[next]
		longer := e.Clone()
		longer.Flip(axis)
		l.list(longer, label.Plus(l.columns[axis]), chance*l.flips[axis], next+1, room-1, allowance-l.rarities[next])
	}
	l.omitted += chance * l.tails[next]
}

// ownFailure is that of a decoder which knows only the listed errors. A label starts with so many bits of its class.
func (l *lister) ownFailure(classBits int) func(label gf2.Vec) float64 {
	syndromeOf := func(label gf2.Vec) string {
		syndrome := label.Clone()
		syndrome[0] >>= classBits
		return syndrome.Key()
	}
	chances := map[string][]float64{}
	for _, group := range l.labels {
		syndrome := syndromeOf(group.label)
		chances[syndrome] = append(chances[syndrome], group.chance)
	}
	return func(label gf2.Vec) float64 {
		rivals := chances[syndromeOf(label)]
		best := slices.Max(rivals)
		if !decode.IsChosen(l.byLabel[label.Key()].chance, best) {
			return 1
		}
		ties := 0.0
		for _, chance := range rivals {
			if decode.IsChosen(chance, best) {
				ties++
			}
		}
		return 1 - 1/ties
	}
}

// Likeliest returns the miscorrected errors among at most so many of the likeliest, up to the heaviest weight.
// omitted is the chance of all that it did not try, over that of the failures that it found.
func (a Axes) Likeliest(most, heaviest int) (d *Dominant, omitted float64) {
	l := a.newLister()
	noLabel := gf2.New(len(a.Classes) + len(a.Checks))
	l.list(gf2.New(len(a.Flips)), noLabel, 1, 0, heaviest, l.allowance(most, heaviest))
	failureOf := a.Failure
	if failureOf == nil {
		failureOf = l.ownFailure(len(a.Classes))
	}
	d = &Dominant{qubits: len(a.Flips)}
	failing := 0.0
	for _, group := range l.labels {
		if failure := failureOf(group.label); failure > 0 {
			d.Classes = append(d.Classes, a.class(group.errors, failure))
			failing += failure * group.chance
		}
	}
	if l.omitted == 0 {
		return d, 0
	}
	return d, l.omitted / failing
}

// class gives errors with one label their phases. Each axis brings a factor −i.
func (a Axes) class(sets []gf2.Vec, failure float64) Class {
	phases := make([]int, len(sets))
	for i, set := range sets {
		phases[i] = a.Product(set).Phase - set.Weight()
	}
	return Class{Errors: sets, Failure: failure, Phases: phases}
}

// Halves draws dominant classes where they are too many to list: of each logical operator, random axes until they are
// as rare as the rest, with the errors of equal weight that the given light stabilizers lead to.
func (a Axes) Halves(logicals, stabilizers []gf2.Vec) *Dominant {
	axes := len(a.Flips)
	rng := rand.New(rand.NewPCG(6, 6))
	d := &Dominant{OnLogicalsOnly: true, qubits: axes, random: true}
	for _, logical := range logicals[:min(len(logicals), mostClassesTimesQubits/axes)] {
		path := logical.Ones()
		rng.Shuffle(len(path), func(i, j int) { path[i], path[j] = path[j], path[i] })
		lead := 0 // the rarity of the rest, less that of the half
		for _, axis := range path {
			lead += rarity(a.Flips[axis])
		}
		half := gf2.New(axes)
		for i := 0; lead > 0; i++ {
			half.Flip(path[i])
			lead -= 2 * rarity(a.Flips[path[i]])
		}
		d.Classes = append(d.Classes, a.class(equivalents(half, stabilizers), 1))
	}
	return d
}

// WickCost returns about the nanoseconds of an objective by Wick's theorem.
func (d *Dominant) WickCost() (cost float64) {
	for _, class := range d.Classes {
		for _, e := range class.Errors {
			cost += float64(len(class.Errors)+1) / 2 * wick.MomentCost(2*e.Weight())
		}
	}
	return cost
}
