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

// laneMask has one bit per lane.
type laneMask uint8

func (m laneMask) has(lane int) bool { return m>>lane&1 == 1 }

// sweep carries weights along the trellis. Each lane sums over the errors that differ from its
// own reference error by a path, so the syndrome enters only by exchanging a qubit's two weights.
type sweep struct {
	*Trellis
	now      []lanes.Vec
	exponent [lanes.VecWidth]int // the true weights are now × 2^exponent
	period   int                 // of rescaling; a power of two
	scale    *lanes.Vec          // what the step under way multiplies by
	left     *lanes.Vec          // room for one sum of squares
	// The weights of the step under way: without a Z, with a Z, and minus that.
	without, with, minusWith *lanes.Vec
	buffers                  [2][]lanes.Vec // written by even and by odd steps
}

// What a sweep carries, as the factor that two Zs on a path give beyond their weights.
const (
	probabilities = 1
	amplitudes    = -1 // (−i)²
)

func newSweep(t *Trellis) *sweep {
	const leastVecs = 8
	room := make([]lanes.Vec, leastVecs)
	w := &sweep{Trellis: t, without: &room[0], with: &room[1], minusWith: &room[2], scale: &room[3], left: &room[4]}
	for i := range w.buffers {
		w.buffers[i] = make([]lanes.Vec, max(leastVecs, 1<<t.Width))
	}
	return w
}

// start puts weight one on the only state before the first qubit.
func (w *sweep) start(period int) {
	w.period = period
	w.exponent = [lanes.VecWidth]int{}
	w.now = w.buffers[1][:1] // step 0 writes to the other buffer
	w.now[0].Fill(1)
}

// spare returns room for the weights after step i.
func (w *sweep) spare(i int) []lanes.Vec { return w.buffers[i&1][:w.steps[i].size] }

// rescale chooses the power of two that step i multiplies by, and reports whether there is one.
func (w *sweep) rescale(i int) bool {
	const mantissaBits, bias = 52, 1023 // of a float64
	const leastBiased = 64              // keeps the scale finite where all weights are zero
	if i&(w.period-1) != 0 {
		return false
	}
	lanes.Peak(w.scale, w.now)
	for lane, peak := range w.scale {
		exponent := max(int(math.Float64bits(peak)>>mantissaBits), leastBiased) - bias
		w.scale[lane] = math.Float64frombits(uint64(bias-exponent) << mantissaBits)
		w.exponent[lane] += exponent
	}
	return true
}

// apply writes the weights after step i to out. sign is probabilities or amplitudes. An amplitude
// is kept as one number: real on states of even weight and imaginary on the others.
func (w *sweep) apply(i int, out []lanes.Vec, stay, flip *lanes.Vec, flipped laneMask, sign float64) {
	s := &w.steps[i]
	without, with := stay, flip
	rescaled := i&(w.period-1) == 0
	if flipped != 0 || rescaled {
		without, with = w.without, w.with
		for lane := range lanes.VecWidth {
			a, b := stay[lane], flip[lane]
			if flipped.has(lane) {
				a, b = b, sign*a
			}
			if rescaled {
				a, b = a*w.scale[lane], b*w.scale[lane]
			}
			without[lane], with[lane] = a, b
		}
	}
	odd := s.size // states from here on take intoEven for a Z
	intoEven := with
	if sign < 0 {
		odd = s.odd
		intoEven = w.minusWith
		for lane, b := range with {
			intoEven[lane] = -b
		}
	}
	if s.merges {
		lanes.Blend(out, w.now, s.from[:2*odd], without, with)
		if odd < s.size {
			lanes.Blend(out[odd:], w.now, s.from[2*odd:], without, intoEven)
		}
		return
	}
	lanes.Gather(out, w.now, s.from[:s.plain], without)
	lanes.Gather(out[s.plain:], w.now, s.from[s.plain:odd], with)
	if odd < s.size {
		lanes.Gather(out[odd:], w.now, s.from[odd:], intoEven)
	}
}

// run sweeps non-negative weights, given per step.
func (w *sweep) run(stay, flip []lanes.Vec, reference []laneMask, period int) {
	w.start(period)
	for i := range w.steps {
		w.rescale(i)
		w.apply(i, w.spare(i), &stay[i], &flip[i], reference[i], probabilities)
		w.now = w.spare(i)
	}
}

// classSums runs a sweep, and returns the sums over the class of the reference error and over the other class.
func (w *sweep) classSums(stay, flip []lanes.Vec, reference []laneMask, period int) (same, other lanes.Vec) {
	w.run(stay, flip, reference, period)
	return w.totals()
}

func (w *sweep) totals() (same, other lanes.Vec) {
	for j, e := range w.ends {
		sum := &same
		if e.logical {
			sum = &other
		}
		for lane, weight := range &w.now[j] {
			sum[lane] += weight
		}
	}
	return same, other
}

// Decoder is exact maximum-likelihood decoding for independent flips.
type Decoder struct {
	*sweep
	stay, flip []lanes.Vec // 1 − p and p, by step
	reference  []laneMask  // by step, the lanes whose error has a Z there
	expected   *float64    // first of the flip probabilities that it holds
}

// NewDecoder returns a decoder for the given flip probability of each qubit.
func (t *Trellis) NewDecoder(flips []float64) *Decoder {
	n := len(t.steps)
	d := &Decoder{
		sweep:     newSweep(t),
		stay:      make([]lanes.Vec, n),
		flip:      make([]lanes.Vec, n),
		reference: make([]laneMask, n),
	}
	d.expect(flips)
	return d
}

func (d *Decoder) expect(flips []float64) {
	d.expected = &flips[0]
	for i := range d.steps {
		p := flips[d.steps[i].qubit]
		d.stay[i].Fill(1 - p)
		d.flip[i].Fill(p)
	}
}

// verdicts returns the failure weight of each lane's reference error.
func (d *Decoder) verdicts() (failure lanes.Vec) {
	same, other := d.classSums(d.stay, d.flip, d.reference, often)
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
