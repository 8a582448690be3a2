package fault

import "math"

// Relaxed returns the faults with each qubit's relaxation added, given its cycle time over its T₁.
//
// Twirled, amplitude damping flips X and Y each with the chance (1 − u²)/4, and Z with (1 − u)²/4,
// where u = exp(−t/2T₁). It is independent of the other flips, so the two multiply as Paulis do.
func (f Faults) Relaxed(cyclesPerT1 []float64) Faults {
	n := len(cyclesPerT1)
	x, y, z := make([]float64, n), make([]float64, n), make([]float64, n)
	for q, ratio := range cyclesPerT1 {
		bit := -math.Expm1(-ratio) / 4
		lostAmplitude := -math.Expm1(-ratio / 2)
		phase := lostAmplitude * lostAmplitude / 4
		none := 1 - 2*bit - phase

		givenX, givenY, givenZ := At(f.X, q), At(f.Y, q), At(f.Z, q)
		givenNone := max(0, 1-givenX-givenY-givenZ)
		x[q] = givenX*none + (givenNone+givenZ)*bit + givenY*phase
		y[q] = givenY*none + (givenNone+givenZ)*bit + givenX*phase
		z[q] = givenZ*none + (givenX+givenY)*bit + givenNone*phase
	}
	f.X, f.Y, f.Z = OrNil(x), OrNil(y), OrNil(z)
	return f
}
