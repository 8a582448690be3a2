package logical

import "github.com/proseqec/proseqec/qec/internal/walsh"

// Syndrome is what one result of the measurements does to the logical qubits. A cycle is given as all its
// syndromes, or as some that were drawn.
type Syndrome struct {
	// Weight is 1 in a sum over all syndromes. For a drawn one, it divides by the chance of the draw.
	Weight float64
	// Amplitudes has the coefficient of each class's operator, before the correction.
	Amplitudes []complex128
	// Corrections has the classes that the decoder applies, each equally often.
	Corrections []uint32
}

// share is the weight of each correction.
func (s Syndrome) share() float64 { return s.Weight / float64(len(s.Corrections)) }

// Corrected says where the amplitude of a class comes from under a correction: it is that of the class
// before, times i^phase.
func (a *Algebra) Corrected(class int, correction uint32) (before, phase int) {
	before = class ^ int(correction)
	return before, Phase(a.Operators[correction], a.Operators[before])
}

// Correct writes the amplitudes that a correction leaves.
func (a *Algebra) Correct(into, amplitudes []complex128, correction uint32) {
	for class := range into {
		before, phase := a.Corrected(class, correction)
		into[class] = Turn(amplitudes[before], phase)
	}
}

// AddChances adds the syndrome's part of the chance of each failing class. It leaves class 0 alone.
func (s Syndrome) AddChances(chances []float64) {
	share := s.share()
	if allTie := len(s.Corrections) == len(chances); allTie {
		each := share * squaredNorm(s.Amplitudes)
		for class := 1; class < len(chances); class++ {
			chances[class] += each
		}
		return
	}
	for _, correction := range s.Corrections {
		for class := 1; class < len(chances); class++ {
			chances[class] += share * Squared(s.Amplitudes[class^int(correction)])
		}
	}
}

// ToOffsets turns the chances of the failing classes into the offsets of the twirled channel, in place.
func ToOffsets(chances []float64) {
	chances[0] = 0
	walsh.Transform(chances)
	failure := chances[0]
	for character := range chances {
		chances[character] -= failure
	}
}

// Then returns the offset of a product of two numbers, from their own offsets from 1.
func Then[T float64 | complex128](first, second T) T { return first + second + first*second }

// Power composes a cycle with itself by repeated squaring. There must be at least one cycle.
func Power[T any](cycle T, cycles int, then func(first, second T) T) T {
	if cycles == 1 {
		return cycle
	}
	half := Power(cycle, cycles/2, then)
	whole := then(half, half)
	if cycles%2 == 1 {
		return then(whole, cycle)
	}
	return whole
}
