package trellis

import "github.com/proseqec/proseqec/qec/internal/lanes"

// aims is the proposal for many classes. Half of its paths end in any logical class. The others end in a class that
// is odd on one of the masks, so that a logical qubit which seldom fails is seen to fail as often as any.
//
// Aimed at one set of classes, a syndrome has the probability Σ U(c)·V(c′)/Z, over the pairs whose sum is in the set.
type aims struct {
	*proposal
	masks  []int
	totals []lanes.Vec // the Z of each mask, on the scale of total
	u, v   []lanes.Vec // by class
}

func newAims(w *sweep, masks []int) *aims {
	a := &aims{
		proposal: newProposal(w),
		masks:    masks,
		totals:   make([]lanes.Vec, len(masks)),
		u:        make([]lanes.Vec, 1<<w.classBits),
		v:        make([]lanes.Vec, 1<<w.classBits),
	}
	a.skew = newSkew(len(w.steps), 0)
	return a
}

// aim follows the setting of the rates.
func (a *aims) aim(rng *lanes.Rand) {
	a.weigh(often, rng)
	if len(a.masks) > 0 {
		a.byClass(a.u, a.one)
	}
	for i, mask := range a.masks {
		_, a.totals[i] = byParity(a.u, mask)
	}
}

// maskShare is the chance of aiming at each mask. Where its paths have no weight, the share goes to all classes.
func (a *aims) maskShare() float64 { return 0.5 / float64(max(1, len(a.masks))) }

// draw writes a reference error for every lane. It must follow aim directly.
func (a *aims) draw(reference []lanes.Mask, rng *lanes.Rand) {
	var slots [lanes.VecWidth]int
	for lane := range slots {
		mask, total := 0, a.total[lane]
		if i := int(rng.Scalar.Float64() / a.maskShare()); i < len(a.masks) && a.totals[i][lane] > 0 {
			mask, total = a.masks[i], a.totals[i][lane]
		}
		left := rng.Scalar.Float64() * total
		for j := 0; j < len(a.last) && left >= 0; j++ {
			if last := a.last[j]; last.logical && (mask == 0 || oddOverlap(last.class, mask)) {
				slots[lane] = j
				left -= a.Now[j][lane]
			}
		}
	}
	a.walk(slots)
	a.flipAlong(reference, rng)
}

// probability returns that of each lane's syndrome, as a mantissa and a power of two.
func (a *aims) probability(reference []lanes.Mask) (mantissa lanes.Vec, exponent [lanes.VecWidth]int) {
	drawn, partner := a.weights()
	exponentU := a.sumClasses(a.u, drawn, reference)
	exponentV := a.sumClasses(a.v, partner, reference)
	var rest lanes.Vec // the share of all classes
	rest.Fill(1)
	for i, mask := range a.masks {
		evenU, oddU := byParity(a.u, mask)
		evenV, oddV := byParity(a.v, mask)
		for lane, total := range a.totals[i] {
			if total > 0 {
				mantissa[lane] += a.maskShare() * (evenU[lane]*oddV[lane] + oddU[lane]*evenV[lane]) / total
				rest[lane] -= a.maskShare()
			}
		}
	}
	// Running sums give the pairs of different classes without a subtraction, which would lose their digits.
	var crossed, earlierU, earlierV lanes.Vec
	for class := range a.u {
		for lane, u := range &a.u[class] {
			v := a.v[class][lane]
			crossed[lane] += u*earlierV[lane] + v*earlierU[lane]
			earlierU[lane] += u
			earlierV[lane] += v
		}
	}
	for lane, total := range a.total {
		if total > 0 {
			mantissa[lane] += rest[lane] * crossed[lane] / total
		}
		exponent[lane] = exponentU[lane] + exponentV[lane] - a.totalExponent[lane]
	}
	return mantissa, exponent
}

// byParity adds up the classes that are even on a mask, and those that are odd.
func byParity(byClass []lanes.Vec, mask int) (even, odd lanes.Vec) {
	for class := range byClass {
		sum := &even
		if oddOverlap(class, mask) {
			sum = &odd
		}
		for lane, weight := range &byClass[class] {
			sum[lane] += weight
		}
	}
	return even, odd
}

// sumClasses sweeps non-negative weights, and writes the sum over each class. The largest is near 1, and the powers
// of two that it returns give the true sums.
func (w *sweep) sumClasses(into []lanes.Vec, of weights, reference []lanes.Mask) [lanes.VecWidth]int {
	w.run(of, reference, often)
	w.rescale()
	w.byClass(into, w.scale)
	return w.exponent
}

// byClass adds up the last states of each class, times a scale.
func (w *sweep) byClass(into []lanes.Vec, scale *lanes.Vec) {
	clear(into)
	for j, last := range w.last {
		sum := &into[last.class]
		for lane, weight := range &w.Now[j] {
			sum[lane] += weight * scale[lane]
		}
	}
}
