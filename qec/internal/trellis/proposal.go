package trellis

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// proposal draws the syndromes that matter at weak noise. It picks a logical operator L with
// weight Π 2√(p(1−p)) over its qubits, flips each of those with probability ½ and each other qubit
// with probability p. Syndrome s then has probability 2·S₀(s)·S₁(s)/Z, where S sums √(probability)
// over a class and Z sums the weights of all L. As |A_s| and |B_s| are at most about S₀ and S₁,
// no syndrome weighs much more than Z.
type proposal struct {
	*sweep
	rate  []lanes.Vec // p, by step
	roots weights     // √(1−p) and √p
	// ofPath has a qubit's weight off a logical operator, which is 1, and on it.
	ofPath        weights
	skew          *skew     // nil unless it is asked for
	total         lanes.Vec // Z is total × 2^totalExponent
	totalExponent [lanes.VecWidth]int

	background    []lanes.Vec // the part of each rate that does not come from the angle
	backgroundSum float64
	raise         []lanes.Vec // a single factor for all rates

	// The sweep that sums the paths also picks an edge into every state, in proportion to the weight that it brings.
	// So a bit for each state is enough to walk back along a random path. The walk meets one state of each pass, and
	// so they can all pick by the same random number.
	choices  [][]lanes.Mask // by pass and slot
	uniforms []lanes.Vec
	// These are by step.
	noError, path, heads []lanes.Mask
	halves               []lanes.Vec
}

func newProposal(w *sweep) *proposal {
	n := len(w.steps)
	vecs := func() []lanes.Vec { return make([]lanes.Vec, n) }
	masks := func() []lanes.Mask { return make([]lanes.Mask, n) }
	p := &proposal{
		sweep:      w,
		rate:       vecs(),
		roots:      weights{stay: vecs(), flip: vecs()},
		ofPath:     weights{stay: filled(n, 1), flip: vecs()},
		background: vecs(),
		raise:      make([]lanes.Vec, 1),
		uniforms:   make([]lanes.Vec, lanes.WholeRows(n)),
		noError:    masks(),
		path:       masks(),
		heads:      masks(),
		halves:     filled(n, 0.5),
	}
	for i := range w.passes {
		p.choices = append(p.choices, make([]lanes.Mask, 2*len(w.passes[i].ofProbabilities.Pairs)))
	}
	return p
}

// ownShare is that of a rate which comes from the angle. The rest is the decoder's marginal.
const ownShare = 0.9

var ownShares = filled(1, ownShare)

// expect takes the decoder's marginals, by step, and those that the skew should suit.
func (p *proposal) expect(marginals, ofSkew []lanes.Vec) {
	p.backgroundSum = 0
	for i := range marginals {
		background := (1 - ownShare) * max(marginals[i][0], leastChance)
		p.background[i].Fill(background)
		p.backgroundSum += background
	}
	if p.skew != nil {
		p.skew.expect(ofSkew)
	}
}

// leastMeanRate is what weaker noise on so many qubits is raised to.
func leastMeanRate(qubits int) float64 { return min(0.0025, 0.1/float64(qubits)) }

// tune fits the rates to one cycle's angles. Mixing in the decoder's marginals and a floor keeps
// every path in play. Very weak noise is raised, or paths one longer than the shortest, which
// fail at the same order through ties, would never be drawn.
func (p *proposal) tune(sin []lanes.Vec, rng *lanes.Rand) {
	leastMean := leastMeanRate(len(sin))
	lanes.SumSquares(p.left, sin)
	for lane, own := range p.left {
		p.raise[0][lane] = max(1, leastMean*float64(len(sin))/(ownShare*own+p.backgroundSum))
	}
	lanes.Multiply(p.rate, sin, sin)
	lanes.MulAdd(p.rate, p.rate, ownShares, p.background)
	lanes.Multiply(p.rate, p.rate, p.raise)
	lanes.Clamp(p.rate, leastMean/16, 0.5)
	p.weigh(seldom, rng)
}

// weigh sums the weights of all paths at the rates, and makes the choices. period is that of rescaling.
func (p *proposal) weigh(period int, rng *lanes.Rand) {
	if p.skew != nil {
		p.skew.tune(p.ofPath.flip, p.rate)
	} else {
		lanes.Roots(p.roots.stay, p.roots.flip, p.ofPath.flip, p.rate)
	}
	rng.Uniforms(p.uniforms[:lanes.WholeRows(len(p.passes))])
	p.start(p.ofPath, p.noError, probabilities, period)
	for i := range p.passes {
		pass := &p.passes[i]
		pass.ofProbabilities.Choose(&p.Tables, p.scaleFor(pass), &p.uniforms[i], p.choices[i])
		p.advance(pass)
	}
	_, p.total = p.totals()
	p.totalExponent = p.exponent
}

// naturalShare returns how often a lane should take the true distribution instead. Z near 1 means that
// failures are common.
func (p *proposal) naturalShare(lane int) float64 {
	const least, most = 0.02, 0.75
	return min(max(math.Ldexp(p.total[lane], p.totalExponent[lane]), least), most)
}

// probability returns that of each lane's syndrome, as a mantissa and a power of two.
func (p *proposal) probability(reference []lanes.Mask) (mantissa lanes.Vec, exponent [lanes.VecWidth]int) {
	if p.skew != nil {
		drawn, partner := p.weights()
		return p.crossedProbability(drawn, partner, reference, seldom)
	}
	same, other := p.classSums(p.roots, reference, seldom)
	for lane := range mantissa {
		a, shiftA := math.Frexp(same[lane])
		b, shiftB := math.Frexp(other[lane])
		z, shiftZ := math.Frexp(p.total[lane])
		mantissa[lane] = 2 * a * b / z
		exponent[lane] = shiftA + shiftB - shiftZ + 2*p.exponent[lane] - p.totalExponent[lane]
	}
	return mantissa, exponent
}

// weights returns those of the error that is drawn, U, and of its partner across the logical operator, V.
func (p *proposal) weights() (drawn, partner weights) {
	if p.skew != nil {
		return p.skew.u, p.skew.v
	}
	return p.roots, p.roots
}

// crossedProbability returns (U₀V₁ + U₁V₀)/Z. period is that of rescaling U.
func (p *proposal) crossedProbability(
	u, v weights, reference []lanes.Mask, period int,
) (mantissa lanes.Vec, exponent [lanes.VecWidth]int) {
	sameU, otherU := p.classSums(u, reference, period)
	exponentU := p.exponent
	sameV, otherV := p.classSums(v, reference, seldom)
	for lane := range mantissa {
		// Scaling each pair by its larger part keeps the products from underflowing.
		_, shiftU := math.Frexp(max(sameU[lane], otherU[lane]))
		_, shiftV := math.Frexp(max(sameV[lane], otherV[lane]))
		crossed := math.Ldexp(sameU[lane], -shiftU)*math.Ldexp(otherV[lane], -shiftV) +
			math.Ldexp(otherU[lane], -shiftU)*math.Ldexp(sameV[lane], -shiftV)
		z, shiftZ := math.Frexp(p.total[lane])
		mantissa[lane] = crossed / z
		exponent[lane] = shiftU + shiftV - shiftZ + exponentU[lane] + p.exponent[lane] - p.totalExponent[lane]
	}
	return mantissa, exponent
}
