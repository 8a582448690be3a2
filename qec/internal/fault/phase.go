package fault

import (
	"math"
	"slices"
)

// A Z flip is an added angle of π/2. On average it is also any added angle φ that is independent of
// all else and has ⟨sin²φ⟩ = p and ⟨sin 2φ⟩ = 0. That holds for every quantity that is linear in a
// cycle's channel, and lets each method take the form that suits it.

// PhasePart returns the faults with every X part and misread left out, under exact decoding.
func (f Faults) PhasePart() Faults {
	phase := make([]float64, max(len(f.Y), len(f.Z)))
	for q := range phase {
		phase[q] = min(1, At(f.Y, q)+At(f.Z, q))
	}
	return Faults{Z: OrNil(phase)}
}

// WithZ returns each qubit's chance of a phase flip, given that from the rotations alone.
func (f Faults) WithZ(fromRotations []float64) []float64 {
	if f.Z == nil {
		return fromRotations
	}
	chances := make([]float64, len(fromRotations))
	for q, chance := range fromRotations {
		chances[q] = Either(chance, f.Z[q])
	}
	return chances
}

// Kicks returns the angles that, each added with a random sign, act as the Z flips.
func (f Faults) Kicks() []float64 {
	var kicks []float64
	for _, chance := range f.Z {
		kicks = append(kicks, math.Asin(math.Sqrt(chance)))
	}
	return kicks
}

// Widen adds to one cycle's Gaussian angles the independent ones that act as the Z flips: a variance
// v with exp(−2v) = |1 − 2p|, about a mean of π/2 where p is above ½. Its arguments stay as they are.
func (f Faults) Widen(mean []float64, covariance [][]float64) ([]float64, [][]float64) {
	const forgetsAll = 20 // a variance that stands for p = ½ to all digits
	if f.Z == nil {
		return mean, covariance
	}
	mean = slices.Clone(mean)
	covariance = slices.Clone(covariance)
	for q, chance := range f.Z {
		if chance > 0.5 {
			mean[q] += math.Pi / 2
			chance = 1 - chance
		}
		covariance[q] = slices.Clone(covariance[q])
		covariance[q][q] += min(-math.Log1p(-2*chance)/2, forgetsAll)
	}
	return mean, covariance
}
