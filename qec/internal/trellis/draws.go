package trellis

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/decode"
	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// Draws has a syndrome for each lane. Classes count from that of its reference error.
type Draws struct {
	// Reference has, for each qubit, a bit for each lane whose reference error has a Z there.
	Reference []uint32
	// Amplitudes has that of each class, with the norm 1. Those of flips are the roots of their chances.
	Amplitudes [lanes.Width][]complex128
	// Corrections has the classes that tie as the likeliest.
	Corrections [lanes.Width][]uint32
	// Weight is the syndrome's chance, on average over the logical states, over the chance of drawing it.
	// Where it is 0, the amplitudes are too.
	Weight lanes.Row
	// Proposed is the share of the proposal in the chance of drawing it.
	Proposed lanes.Row
}

// scaled is a mantissa and a power of two for each lane.
type scaled struct {
	mantissa lanes.Vec
	exponent [lanes.VecWidth]int
}

// over returns one lane's quotient, kept finite.
func (s *scaled) over(divisor *scaled, lane int) float64 {
	const largest = 1e300
	return min(largest, math.Ldexp(s.mantissa[lane]/divisor.mantissa[lane], s.exponent[lane]-divisor.exponent[lane]))
}

// turn completes the reference errors, and writes the amplitudes from the first lane on. It returns the syndromes'
// chances.
func (s *Sampler) turn(natural lanes.Mask, first int, rng *lanes.Rand) (chance scaled) {
	w := s.decoder.sweep
	w.measure(s.given.flip, s.given.stay, s.decoder.reference, natural, rng.Scalar)
	for lane, scale := range w.scale {
		amplitudes := s.drawn.Amplitudes[first+lane]
		clear(amplitudes)
		for j, last := range w.last {
			part := w.Now[j][lane] * scale
			if last.odd {
				amplitudes[last.class] += complex(0, -part)
			} else {
				amplitudes[last.class] += complex(part, 0)
			}
		}
		chance.mantissa[lane] = normalize(amplitudes)
		chance.exponent[lane] = 2 * w.exponent[lane]
	}
	return chance
}

// flip is turn for independent flips.
func (s *Sampler) flip(natural lanes.Mask, first int, rng *lanes.Rand) (chance scaled) {
	s.aims.drawIndependent(s.decoder.reference, natural, s.given.flip, rng)
	chance.exponent = s.decoder.sumClasses(s.byClass, s.given, s.decoder.reference)
	for lane := range lanes.VecWidth {
		amplitudes := s.drawn.Amplitudes[first+lane]
		for class := range amplitudes {
			amplitudes[class] = complex(math.Sqrt(s.byClass[class][lane]), 0)
		}
		chance.mantissa[lane] = normalize(amplitudes)
	}
	return chance
}

// normalize scales amplitudes to the norm 1, unless all are 0, and returns the sum of their squares before.
func normalize(amplitudes []complex128) (sum float64) {
	for _, amplitude := range amplitudes {
		sum += real(amplitude)*real(amplitude) + imag(amplitude)*imag(amplitude)
	}
	if sum == 0 {
		return 0
	}
	factor := complex(1/math.Sqrt(sum), 0)
	for class := range amplitudes {
		amplitudes[class] *= factor
	}
	return sum
}

// decode writes the corrections from the first lane on.
func (s *Sampler) decode(first int) {
	d := s.decoder
	d.sumClasses(s.byClass, d.weights, d.reference)
	best := d.left
	lanes.Peak(best, s.byClass)
	for lane := range lanes.VecWidth {
		corrections := s.drawn.Corrections[first+lane][:0]
		for class := range s.byClass {
			if decode.IsChosen(s.byClass[class][lane], best[lane]) {
				corrections = append(corrections, uint32(class))
			}
		}
		s.drawn.Corrections[first+lane] = corrections
	}
}

// weigh writes the weights from the first lane on.
func (s *Sampler) weigh(mix *mixture, chance scaled, first int) {
	var proposed, scattered scaled
	if mix.proposed != (lanes.Vec{}) {
		proposed.mantissa, proposed.exponent = s.aims.probability(s.decoder.reference)
	}
	if mix.scattered != (lanes.Vec{}) {
		scattered.exponent = s.decoder.sumClasses(s.byClass, s.scattered, s.decoder.reference)
		scattered.mantissa, _ = byParity(s.byClass, 0)
	}
	for lane := range lanes.VecWidth {
		if chance.mantissa[lane] == 0 {
			s.drawn.Weight[first+lane], s.drawn.Proposed[first+lane] = 0, 1
			continue
		}
		natural := 1 - mix.proposed[lane] - mix.scattered[lane]
		byProposal := mix.proposed[lane] * proposed.over(&chance, lane)
		drawn := natural + byProposal + mix.scattered[lane]*scattered.over(&chance, lane)
		s.drawn.Weight[first+lane] = 1 / drawn
		s.drawn.Proposed[first+lane] = byProposal / drawn
	}
}
