package trellis

import (
	"math"
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// Engine estimates a cycle's channel without bias from one syndrome per lane. The syndrome comes
// from its true distribution or from the proposal; weighing by the mixture of the two keeps the
// variance bounded at both weak and strong noise.
type Engine struct {
	decoder          *Decoder
	proposal         *proposal
	flips            *flips // nil without any
	encoding         stabilizer.Encoding
	marginals        func(cycle int) []float64
	rng              *lanes.Rand
	sinRows, cosRows []lanes.Row // by qubit
	sin, cos         []lanes.Vec // by step, for the part of the row under way
	// lost is each lane's Σ χZZ since Seed.
	lost lanes.Row
}

// NewEngine returns an engine for an encoding. marginals returns the same slice for cycles that
// are decoded alike.
func (t *Trellis) NewEngine(encoding stabilizer.Encoding, marginals func(cycle int) []float64) *Engine {
	n := len(t.steps)
	decoder := t.NewDecoder(marginals(0))
	proposal := newProposal(decoder.sweep)
	proposal.expect(decoder.flip, decoder.flip)
	return &Engine{
		decoder:   decoder,
		proposal:  proposal,
		encoding:  encoding,
		marginals: marginals,
		rng:       lanes.NewRand(),
		sinRows:   make([]lanes.Row, n),
		cosRows:   make([]lanes.Row, n),
		sin:       make([]lanes.Vec, n),
		cos:       make([]lanes.Vec, n),
	}
}

// Skew makes the engine and its siblings favour the syndromes of each realization's own large angles.
// That pays where the angles differ from what the decoder expects.
func (e *Engine) Skew() {
	const leastShape = 1. / 16
	e.proposal.skew = newSkew(len(e.sin), leastShape)
	e.proposal.skew.expect(e.decoder.flip)
}

// Sibling returns an engine for another encoding that shares this one's large tables, and so must not
// run at the same time.
func (e *Engine) Sibling(encoding stabilizer.Encoding) *Engine {
	sibling := *e
	sibling.encoding = encoding
	sibling.rng = lanes.NewRand()
	return &sibling
}

// Seed starts the stream of syndromes.
func (e *Engine) Seed(key uint64) {
	e.rng.Seed(key)
	e.lost = lanes.Row{}
}

// Channel writes estimates of χZZ and χZI for the angles of a cycle.
func (e *Engine) Channel(cycle int, angles []lanes.Row, channel *[2]lanes.Row) {
	if flips := e.marginals(cycle); &flips[0] != e.decoder.expected {
		e.decoder.expect(flips)
		e.proposal.expect(e.decoder.flip, e.decoder.flip)
	}
	lanes.SinCos(e.sinRows, e.cosRows, angles)
	for part := range lanes.Parts {
		for i := range e.decoder.steps {
			q := e.decoder.steps[i].qubit
			e.sin[i], e.cos[i] = *e.sinRows[q].Part(part), *e.cosRows[q].Part(part)
			if !e.encoding.Twirled && e.encoding.Signs.Has(q) {
				for lane, s := range &e.sin[i] {
					e.sin[i][lane] = -s
				}
			}
		}
		e.estimate(channel[0].Part(part), channel[1].Part(part), e.lost.Part(part))
	}
}

// outcome is what a syndrome contributes, each part times 2^exponent.
type outcome struct {
	same, other lanes.Vec // probabilities of the reference error's class and of the other
	cross       lanes.Vec // Im(same amplitude × conjugate of the other)
	exponent    [lanes.VecWidth]int
}

func (e *Engine) estimate(zz, zi, lost *lanes.Vec) {
	// A weighted syndrome's factor of Γ can exceed 1 in size, and the variance of a long product of
	// those grows exponentially. A run that fails anyway has no need of the proposal.
	const failsAnyway = 1
	reference := e.decoder.reference
	e.proposal.tune(e.joinFlips(), e.rng)
	var share lanes.Vec // of the true distribution
	var natural lanes.Mask
	for lane, total := range e.proposal.total {
		share[lane] = e.proposal.naturalShare(lane)
		if total == 0 || lost[lane] > failsAnyway {
			share[lane] = 1
		}
		if e.rng.Scalar.Float64() < share[lane] {
			natural |= 1 << lane
		}
	}
	e.proposal.draw(reference, e.rng)
	for i := range reference {
		reference[i] &^= natural
	}
	drawsFlips := e.flips != nil && !e.encoding.Twirled
	if drawsFlips {
		e.flips.draw(e.sin, e.cos, reference, natural, e.rng.Scalar)
	}
	var o outcome
	if e.encoding.Twirled {
		o = e.twirled(natural)
	} else {
		o = e.coherent(natural)
	}
	failure := e.decoder.verdicts()
	var proposed lanes.Vec
	var exponent [lanes.VecWidth]int
	if drawsFlips {
		proposed, exponent = e.flips.probability(e.proposal, reference)
	} else {
		proposed, exponent = e.proposal.probability(reference)
	}
	for lane := range lanes.VecWidth {
		drawn := share[lane] * (o.same[lane] + o.other[lane])
		if drawn == 0 {
			zz[lane], zi[lane] = 0, 0
			continue
		}
		if share[lane] < 1 {
			drawn += (1 - share[lane]) * math.Ldexp(proposed[lane], exponent[lane]-o.exponent[lane])
		}
		zz[lane] = (failure[lane]*o.same[lane] + (1-failure[lane])*o.other[lane]) / drawn
		zi[lane] = (1 - 2*failure[lane]) * o.cross[lane] / drawn
		lost[lane] += zz[lane]
	}
}

// joinFlips returns the sines that give each qubit's chance of a Z. Under twirling that chance is all
// that matters, so they replace the angles.
func (e *Engine) joinFlips() []lanes.Vec {
	if e.flips == nil {
		return e.sin
	}
	e.flips.join(e.sin, e.cos)
	if e.encoding.Twirled {
		copy(e.sin, e.flips.sin)
		copy(e.cos, e.flips.cos)
	}
	return e.flips.sin
}

func (e *Engine) twirled(natural lanes.Mask) (o outcome) {
	lanes.Multiply(e.sin, e.sin, e.sin)
	lanes.Multiply(e.cos, e.cos, e.cos)
	e.proposal.drawIndependent(e.decoder.reference, natural, e.sin, e.rng)
	o.same, o.other = e.decoder.classSums(weights{stay: e.cos, flip: e.sin}, e.decoder.reference, often)
	o.exponent = e.decoder.exponent
	return o
}

func (e *Engine) coherent(natural lanes.Mask) (o outcome) {
	w := e.decoder.sweep
	w.measure(e.sin, e.cos, e.decoder.reference, natural, e.rng.Scalar)
	for lane := range lanes.VecWidth {
		same, other := w.classAmplitudes(lane)
		o.same[lane] = real(same)*real(same) + imag(same)*imag(same)
		o.other[lane] = real(other)*real(other) + imag(other)*imag(other)
		o.cross[lane] = imag(same)*real(other) - real(same)*imag(other)
		o.exponent[lane] = 2 * w.exponent[lane]
	}
	return o
}

// measure sweeps the amplitudes. In the natural lanes, whose reference must start empty, it measures each
// check as it closes: the steps are unitary, so the norm that is left gives the probability of the outcome.
func (w *sweep) measure(sin, cos []lanes.Vec, reference []lanes.Mask, natural lanes.Mask, rng *rand.Rand) {
	left := w.left // the norm that remains if the closing check agrees with the reference
	norm := *w.one
	w.start(weights{stay: cos, flip: sin}, reference, amplitudes, often)
	for k := range w.passes {
		p := &w.passes[k]
		scale := w.scaleFor(p)
		if scale != w.one && natural != 0 {
			for lane, factor := range scale {
				norm[lane] = norm[lane] * factor * factor
			}
		}
		p.ofAmplitudes.Apply(&w.Tables, scale)
		if i := p.closing; i != noStep && natural != 0 {
			lanes.SumSquares(left, w.Next[:p.size])
			for lane := range norm {
				if natural.Has(lane) && rng.Float64()*norm[lane] >= left[lane] {
					reference[i] |= 1 << lane
				}
			}
			if reference[i]&natural != 0 {
				lanes.Exchange(w.Weights[2*i:], cos[i:], sin[i:], reference[i:i+1], amplitudes)
				p.ofAmplitudes.Apply(&w.Tables, scale)
				lanes.SumSquares(left, w.Next[:p.size])
			}
			norm = *left
		}
		w.advance(p)
	}
	w.rescale() // the amplitudes are about to be squared
}

// classAmplitudes returns, after a coherent sweep, those of the reference error's class and of the other.
func (w *sweep) classAmplitudes(lane int) (same, other complex128) {
	for j, last := range w.last {
		amplitude := complex(w.Now[j][lane]*w.scale[lane], 0)
		if last.odd {
			amplitude *= -1i
		}
		if last.logical {
			other += amplitude
		} else {
			same += amplitude
		}
	}
	return same, other
}
