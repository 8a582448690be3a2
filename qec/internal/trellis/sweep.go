package trellis

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/decode"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// Sweeps rescale against underflow, every so many steps: often for weights as small as 1e-36, and
// seldom for those of the proposal, which have a floor.
const often, seldom = 8, 32

// What a sweep carries, as the factor that two Zs on a path give beyond their weights. An amplitude is kept as one
// number: real on states of even weight and imaginary on the others.
const (
	probabilities = 1
	amplitudes    = -1 // (−i)²
)

// weights holds each step's without and with a Z.
type weights struct{ stay, flip []lanes.Vec }

// sweep carries weights along the trellis. Each lane sums over the errors that differ from its
// own reference error by a path, so the syndrome enters only by exchanging a qubit's two weights.
type sweep struct {
	*Trellis
	*layout
	// Weights has each step's without and with a Z, as the reference exchanges them, and then a one.
	lanes.Tables
	exponent [lanes.VecWidth]int // the true weights of the states are Now × 2^exponent

	period, unscaled int        // the most steps between two rescalings, and those since the last
	scale            *lanes.Vec // what the last rescaling asked for
	one              *lanes.Vec
	left             *lanes.Vec // room for one sum of squares
}

func newSweep(t *Trellis) *sweep {
	size := max(2, 1<<t.Width) // a butterfly always writes two entries
	w := &sweep{
		Trellis: t,
		layout:  t.laidOut(),
		Tables: lanes.Tables{
			Now:     make([]lanes.Vec, size),
			Next:    make([]lanes.Vec, size),
			Weights: filled(2*len(t.steps)+1, 1),
		},
		scale: new(lanes.Vec),
		left:  new(lanes.Vec),
	}
	w.one = &w.Weights[len(w.Weights)-1]
	return w
}

// filled returns a list with one value throughout.
func filled(count int, value float64) []lanes.Vec {
	list := make([]lanes.Vec, count)
	for i := range list {
		list[i].Fill(value)
	}
	return list
}

// start puts weight one on the only state before the first qubit. sign is probabilities or amplitudes.
func (w *sweep) start(of weights, reference []lanes.Mask, sign float64, period int) {
	lanes.Exchange(w.Weights, of.stay, of.flip, reference, sign)
	w.period, w.unscaled = period, 0
	w.exponent = [lanes.VecWidth]int{}
	w.Now = w.Now[:1]
	w.Now[0] = *w.one
}

// scaleFor returns the power of two that a pass must multiply by.
func (w *sweep) scaleFor(p *pass) *lanes.Vec {
	w.unscaled += p.steps
	if w.unscaled <= w.period {
		return w.one
	}
	w.unscaled = p.steps
	w.rescale()
	return w.scale
}

// rescale sets scale to the power of two that brings the largest weight near 1, and counts it as applied.
func (w *sweep) rescale() {
	const mantissaBits, bias = 52, 1023 // of a float64
	const leastBiased = 64              // keeps the scale finite where all weights are zero
	lanes.Peak(w.scale, w.Now)
	for lane, peak := range w.scale {
		exponent := max(int(math.Float64bits(peak)>>mantissaBits), leastBiased) - bias
		w.scale[lane] = math.Float64frombits(uint64(bias-exponent) << mantissaBits)
		w.exponent[lane] += exponent
	}
}

// advance ends a pass.
func (w *sweep) advance(p *pass) { w.Now, w.Next = w.Next[:p.size], w.Now[:cap(w.Now)] }

// run sweeps non-negative weights.
func (w *sweep) run(of weights, reference []lanes.Mask, period int) {
	w.start(of, reference, probabilities, period)
	for i := range w.passes {
		p := &w.passes[i]
		p.ofProbabilities.Apply(&w.Tables, w.scaleFor(p))
		w.advance(p)
	}
}

// classSums runs a sweep, and returns the sums over the class of the reference error and over the other class.
func (w *sweep) classSums(of weights, reference []lanes.Mask, period int) (same, other lanes.Vec) {
	w.run(of, reference, period)
	return w.totals()
}

func (w *sweep) totals() (same, other lanes.Vec) {
	for j, e := range w.last {
		sum := &same
		if e.logical {
			sum = &other
		}
		for lane, weight := range &w.Now[j] {
			sum[lane] += weight
		}
	}
	return same, other
}

// Decoder is exact maximum-likelihood decoding for independent flips.
type Decoder struct {
	*sweep
	weights                // 1 − p and p
	reference []lanes.Mask // by step, the lanes whose error has a Z there
	expected  *float64     // first of the flip probabilities that it holds
	ownPeriod int          // of rescaling, for these weights
}

// NewDecoder returns a decoder for the given flip probability of each qubit.
func (t *Trellis) NewDecoder(flips []float64) *Decoder {
	n := len(t.steps)
	d := &Decoder{
		sweep:     newSweep(t),
		weights:   weights{stay: make([]lanes.Vec, n), flip: make([]lanes.Vec, n)},
		reference: make([]lanes.Mask, n),
	}
	d.expect(flips)
	return d
}

func (d *Decoder) expect(flips []float64) {
	d.expected = &flips[0]
	least := 0.5
	for i := range d.steps {
		p := flips[d.steps[i].qubit]
		d.stay[i].Fill(1 - p)
		d.flip[i].Fill(p)
		least = min(least, p, 1-p)
	}
	// A step lowers the largest weight by no more than the least of these factors.
	const mostDecades = 64
	d.ownPeriod = max(often, int(min(seldom, mostDecades/-math.Log10(least))))
}

// verdicts returns the failure weight of each lane's reference error.
func (d *Decoder) verdicts() (failure lanes.Vec) {
	same, other := d.classSums(d.weights, d.reference, d.ownPeriod)
	for lane := range failure {
		failure[lane] = decode.Failure(same[lane], other[lane])
	}
	return failure
}

// Failures returns 1 for each error that is miscorrected, ½ for a tie and 0 otherwise.
func (d *Decoder) Failures(zErrors []gf2.Vec) []float64 {
	failures := make([]float64, len(zErrors))
	for first := 0; first < len(zErrors); first += lanes.VecWidth {
		clear(d.reference)
		for lane, e := range zErrors[first:min(len(zErrors), first+lanes.VecWidth)] {
			for i := range d.steps {
				if e.Has(d.steps[i].qubit) {
					d.reference[i] |= 1 << lane
				}
			}
		}
		verdicts := d.verdicts()
		copy(failures[first:], verdicts[:])
	}
	return failures
}
