package trellis

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// Sampler draws a syndrome for each lane, with the amplitudes of all its classes and the decoder's verdict.
//
// A syndrome comes from a mixture of its true distribution, the proposal of [Engine], and scattered flips, which are
// independent and more frequent than the true ones. One goroutine uses a sampler at a time.
type Sampler struct {
	decoder *Decoder
	aims    *aims
	// These are by step. marginals are the decoder's, raised by gains; each lane's noise is raised by laneGains.
	marginals, gains, laneGains []lanes.Vec
	scattered                   weights
	given                       weights // of the part of the row under way
	byClass                     []lanes.Vec

	marginalSum    float64
	scatteredFlips float64
	drawn          Draws
}

// Request says what to draw from.
type Request struct {
	// Stay and Flip have each qubit's cosine and sine if Coherent is set, and otherwise the chances of no Z and of a Z.
	Stay, Flip []lanes.Row
	Coherent   bool
	// Proposed and Scattered are the shares of those two sources at weak noise, and must add up to at most 1. Stronger
	// noise gets less of both.
	Proposed, Scattered lanes.Row
}

// NewSampler returns a sampler, which must be told what to Expect. Each mask has some bits of a class, and failures
// that are odd on it get a share of the proposal. scatteredFlips is about the number of flips in a scattered error.
func (t *Trellis) NewSampler(masks []int, scatteredFlips float64) *Sampler {
	n := len(t.steps)
	vecs := func() []lanes.Vec { return make([]lanes.Vec, n) }
	decoder := t.NewDecoder(make([]float64, n))
	s := &Sampler{
		decoder:        decoder,
		aims:           newAims(decoder.sweep, masks),
		marginals:      vecs(),
		gains:          vecs(),
		laneGains:      vecs(),
		scattered:      weights{stay: vecs(), flip: vecs()},
		given:          weights{stay: vecs(), flip: vecs()},
		byClass:        make([]lanes.Vec, 1<<t.classBits),
		scatteredFlips: scatteredFlips,
		drawn:          Draws{Reference: make([]uint32, n)},
	}
	for lane := range s.drawn.Amplitudes {
		s.drawn.Amplitudes[lane] = make([]complex128, len(s.byClass))
	}
	return s
}

// Expect sets the flip probability of each qubit that the decoder expects.
func (s *Sampler) Expect(flips []float64) {
	s.decoder.expect(flips)
	rates := s.decoder.raised(flips)
	s.marginalSum = floats.Sum(rates)
	scatter := max(1, s.scatteredFlips/s.marginalSum)
	for i := range s.decoder.steps {
		q := s.decoder.steps[i].qubit
		s.marginals[i].Fill(rates[q])
		s.gains[i].Fill(rates[q] / max(flips[q], leastChance))
		chance := min(0.5, scatter*rates[q])
		s.scattered.stay[i].Fill(1 - chance)
		s.scattered.flip[i].Fill(chance)
	}
	s.aims.expect(s.decoder.flip, s.marginals)
}

// Draw returns a syndrome for each lane. The result lasts until the next call.
func (s *Sampler) Draw(r *Request, rng *lanes.Rand) *Draws {
	clear(s.drawn.Reference)
	steps := s.decoder.steps
	for part := range lanes.Parts {
		for i := range steps {
			q := steps[i].qubit
			s.given.stay[i], s.given.flip[i] = *r.Stay[q].Part(part), *r.Flip[q].Part(part)
		}
		mix := mixture{proposed: *r.Proposed.Part(part), scattered: *r.Scattered.Part(part)}
		natural := s.drawFavoured(&mix, r.Coherent, rng)
		first := part * lanes.VecWidth
		var chance scaled
		if r.Coherent {
			chance = s.turn(natural, first, rng)
		} else {
			chance = s.flip(natural, first, rng)
		}
		s.decode(first)
		s.weigh(&mix, chance, first)
		for i := range steps {
			s.drawn.Reference[steps[i].qubit] |= uint32(s.decoder.reference[i]) << first
		}
	}
	return &s.drawn
}

// mixture has each lane's shares of the two sources besides the true distribution.
type mixture struct{ proposed, scattered lanes.Vec }

// drawFavoured settles the shares, and draws each lane's source. It leaves the reference error empty in the lanes that
// take the true distribution, which it returns, and writes it in the others.
func (s *Sampler) drawFavoured(mix *mixture, coherent bool, rng *lanes.Rand) (natural lanes.Mask) {
	reference := s.decoder.reference
	if *mix == (mixture{}) {
		clear(reference)
		return ^natural
	}
	s.tune(coherent, rng)
	var proposed, scattered lanes.Mask
	for lane, total := range s.aims.total {
		favoured := 1 - s.aims.naturalShare(lane)
		mix.proposed[lane] *= favoured
		mix.scattered[lane] *= favoured
		if total == 0 {
			mix.proposed[lane] = 0
		}
		switch uniform := rng.Scalar.Float64(); {
		case uniform < mix.proposed[lane]:
			proposed |= 1 << lane
		case uniform < mix.proposed[lane]+mix.scattered[lane]:
			scattered |= 1 << lane
		}
	}
	if proposed != 0 {
		s.aims.draw(reference, rng)
	}
	for i := range reference {
		reference[i] &= proposed
	}
	s.aims.drawIndependent(reference, scattered, s.scattered.flip, rng)
	return ^(proposed | scattered)
}

// tune fits the proposal to each lane's own noise. That is raised as the marginals are, but a lane whose noise is
// stronger than theirs only up to their sum.
func (s *Sampler) tune(coherent bool, rng *lanes.Rand) {
	rates, own := s.aims.rate, s.given.flip
	if coherent {
		lanes.Multiply(rates, own, own)
		own = rates
	}
	lanes.MulAdd(rates, own, ownShares, s.aims.background)
	shrink := s.aims.raise
	for lane, sum := range dot(s.gains, rates) {
		shrink[0][lane] = min(1, s.marginalSum/sum)
	}
	lanes.Multiply(s.laneGains, s.gains, shrink)
	lanes.Clamp(s.laneGains, 1, math.Inf(1))
	lanes.Multiply(rates, rates, s.laneGains)
	lanes.Clamp(rates, 0, 0.5)
	s.aims.aim(rng)
}
