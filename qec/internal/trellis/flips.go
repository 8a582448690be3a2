package trellis

import (
	"math"
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// flips adds independent Z flips to a cycle, each as a further angle of π/2.
//
// Drawn as they come, the several flips that a failure needs would never be seen together. So the
// proposal draws the whole error first, from each qubit's chance of a Z by either cause. Bayes' rule then
// says which of the Zs are flips. Relative to the chance of those flips, an error's weight in the proposal
// gains the factor P(Z | flip or none)/P(Z) on each qubit with a Z, and its like on the others. The bound
// on a syndrome's weight holds as before, however rare the flips are.
type flips struct {
	// All are by step.
	chance []float64
	// sin and cos are of the angle that alone would give the chance of a Z by either cause.
	sin, cos []lanes.Vec
	// ofStay and ofFlip are those factors, for the flips that were drawn.
	ofStay, ofFlip []lanes.Vec
}

// AddFlips makes the engine and its siblings flip each qubit with the given chance, after its rotation.
func (e *Engine) AddFlips(chances []float64) {
	vecs := func() []lanes.Vec { return make([]lanes.Vec, len(chances)) }
	e.flips = &flips{sin: vecs(), cos: vecs(), ofStay: vecs(), ofFlip: vecs()}
	for i := range e.decoder.steps {
		e.flips.chance = append(e.flips.chance, chances[e.decoder.steps[i].qubit])
	}
}

// join sets the angles that stand for both causes.
func (f *flips) join(sin, cos []lanes.Vec) {
	for i, p := range f.chance {
		for lane := range lanes.VecWidth {
			turned, kept := sin[i][lane]*sin[i][lane], cos[i][lane]*cos[i][lane]
			f.sin[i][lane] = math.Sqrt((1-p)*turned + p*kept)
			f.cos[i][lane] = math.Sqrt((1-p)*kept + p*turned)
		}
	}
}

// draw chooses the flips, and adds them to the angles. The natural lanes take them as they come, and
// the others given their reference error.
func (f *flips) draw(sin, cos []lanes.Vec, reference []lanes.Mask, natural lanes.Mask, rng *rand.Rand) {
	for i, p := range f.chance {
		for lane := range lanes.VecWidth {
			s, c := sin[i][lane], cos[i][lane]
			eitherSin, eitherCos := f.sin[i][lane], f.cos[i][lane]
			chance := p
			switch {
			case natural.Has(lane):
			case reference[i].Has(lane):
				chance *= squaredRatio(c, eitherSin)
			default:
				chance *= squaredRatio(s, eitherCos)
			}
			if rng.Float64() < chance {
				s, c = c, -s
			}
			sin[i][lane], cos[i][lane] = s, c
			f.ofStay[i][lane] = squaredRatio(c, eitherCos)
			f.ofFlip[i][lane] = squaredRatio(s, eitherSin)
		}
	}
}

// squaredRatio is 1 for an outcome that cannot happen. The proposal's floor may still draw it, and it
// then tells nothing of the flip.
func squaredRatio(above, below float64) float64 {
	if below == 0 {
		return 1
	}
	return (above / below) * (above / below)
}

// probability returns the proposal's for each lane's syndrome together with its flips, over the chance
// of those flips. It uses up the factors, and so follows each draw once.
func (f *flips) probability(p *proposal, reference []lanes.Mask) (lanes.Vec, [lanes.VecWidth]int) {
	drawn, partner := p.weights()
	for i := range f.chance {
		for lane := range lanes.VecWidth {
			f.ofStay[i][lane] *= drawn.stay[i][lane]
			f.ofFlip[i][lane] *= drawn.flip[i][lane]
		}
	}
	// The factors have no floor, so this sweep must rescale often.
	return p.crossedProbability(weights{stay: f.ofStay, flip: f.ofFlip}, partner, reference, often)
}
