package record

import (
	"cmp"
	"slices"
)

// rotations names an error for each syndrome of a cycle's rotations. Its labels are those of their table of
// amplitudes, which knows no flips: the class in the lowest bits, and the syndrome above them.
//
// The rotations make a syndrome and no particular error. But a path is made of errors, so one is drawn
// to stand for the syndrome, as if the rotations were independent flips with their typical chances.
// That choice changes no mean. The trivial syndrome always gets the empty error.
type rotations struct {
	columns   []label
	classBits int
	// typical is each angle's ⟨sin²θ⟩ over the run, kept away from 1 and, unless it is 0, from 0.
	typical []float64

	// fromSite[q][s] is the chance that independent flips from site q on make the syndrome s.
	fromSite [][]float64
	// named[s] is the chance that such flips make an error that may stand for the syndrome s.
	named []float64
	// likeliestFirst lists the syndromes.
	likeliestFirst []label
}

// The bounds on a typical chance, within which every syndrome has an error to stand for it.
const (
	leastTypical = 1e-20
	mostTypical  = 1 - 1e-12
)

func newRotations(columns []uint32, labelBits, classBits int, expected []float64) *rotations {
	r := &rotations{classBits: classBits}
	for q, column := range columns {
		r.columns = append(r.columns, label(column))
		chance := expected[q]
		if chance > 0 {
			chance = min(max(chance, leastTypical), mostTypical)
		}
		r.typical = append(r.typical, chance)
	}
	r.sumFlips(1 << (labelBits - classBits))
	return r
}

func (r *rotations) syndromeOf(l label) label { return l >> r.classBits }

func (r *rotations) sumFlips(syndromes int) {
	n := len(r.columns)
	r.fromSite = make([][]float64, n+1)
	r.fromSite[n] = make([]float64, syndromes)
	r.fromSite[n][0] = 1
	empty := 1.0
	for q := n - 1; q >= 0; q-- {
		r.fromSite[q] = make([]float64, syndromes)
		for s := range label(syndromes) {
			stay, flip := r.branches(q, s)
			r.fromSite[q][s] = stay + flip
		}
		empty *= 1 - r.typical[q]
	}
	for s := range label(syndromes) {
		r.likeliestFirst = append(r.likeliestFirst, s)
	}
	slices.SortStableFunc(r.likeliestFirst, func(a, b label) int {
		return cmp.Compare(r.fromSite[0][b], r.fromSite[0][a])
	})
	r.named = slices.Clone(r.fromSite[0])
	r.named[0] = empty
}

// branches returns the chances that the sites from q on make a syndrome without and with a flip of q.
func (r *rotations) branches(q int, syndrome label) (stay, flip float64) {
	chance := max(r.typical[q], leastTypical)
	later := r.fromSite[q+1]
	return (1 - chance) * later[syndrome], chance * later[syndrome^r.syndromeOf(r.columns[q])]
}

// name marks the sites of an error that stands for a syndrome, and returns its label.
func (r *rotations) name(syndrome label, bySite []outcome, d *dice) label {
	if syndrome == 0 {
		return 0
	}
	var sum label
	for q, column := range r.columns {
		stay, flip := r.branches(q, syndrome^r.syndromeOf(sum))
		if d.uniform()*(stay+flip) < flip {
			bySite[q] |= rotated
			sum ^= column
		}
	}
	return sum
}

// labelOf returns the label of the marked sites, and whether they may stand for its syndrome.
func (r *rotations) labelOf(bySite []outcome) (sum label, stands bool) {
	empty := true
	for q, o := range bySite {
		if o&rotated != 0 {
			sum ^= r.columns[q]
			empty = false
		}
	}
	return sum, empty || r.syndromeOf(sum) != 0
}

// draw returns a syndrome with its true probability.
func (r *rotations) draw(d *dice, chanceOf func(syndrome label) float64) label {
	left := d.uniform()
	var drawn label
	for _, syndrome := range r.likeliestFirst {
		chance := chanceOf(syndrome)
		if chance > 0 {
			drawn = syndrome
			left -= chance
		}
		if left < 0 {
			break
		}
	}
	return drawn
}

func (r *rotations) mayCancelWholly() bool {
	var turning []uint32
	for q, column := range r.columns {
		if r.typical[q] > 0 {
			turning = append(turning, uint32(column))
		}
	}
	return mayCancelWholly(turning, r.classBits)
}

// mayCancelWholly reports whether, in some class, every logical operator of the axes with these labels has
// one with a twin: an axis with the same label, whose angle may undo its own.
func mayCancelWholly(columns []uint32, classBits int) bool {
	counts := map[uint32]int{}
	for _, column := range columns {
		counts[column]++
	}
	single := newSubspace()
	for _, column := range columns {
		if counts[column] == 1 {
			single.insert(label(column))
		}
	}
	for bit := range classBits {
		if !single.has(1 << bit) {
			return true
		}
	}
	return false
}
