package cumulant

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/noise"
)

// Scales returns σ², the mean square of an angle, and R_c, the number of cycles that a typical
// cycle is correlated with: Σ|correlation(r, s)|/R.
func Scales(g *noise.Gaussian, cycles int) (power, correlated float64) {
	n := len(g.Mean)
	runs := float64(cycles)
	// Both are per cycle and summed over qubits; linked adds |covariance| with all other cycles.
	var variance, linked float64
	for _, part := range g.Parts {
		trace := 0.0
		for q, row := range part.Space.Matrix {
			trace += row[q]
		}
		variance += trace
		linked += trace * reach(part, cycles)
	}
	for _, whole := range g.Whole {
		for i, row := range whole.Matrix[:n*cycles] {
			variance += row[i] / runs
			qubit := i % n
			for j := qubit; j < n*cycles; j += n {
				linked += math.Abs(row[j]) / runs
			}
		}
	}
	power = variance
	for _, mean := range g.Mean {
		power += mean * mean
	}
	if variance == 0 {
		return power / float64(n), 1
	}
	return power / float64(n), linked / variance
}

// reach returns R_c for one part of the noise.
func reach(part noise.Separable, cycles int) float64 {
	if part.Series == nil {
		return ExponentialReach(part.Tau, float64(cycles))
	}
	correlations := part.Series.Lags(cycles)
	sum := 1.0
	for lag := 1; lag < len(correlations); lag++ {
		// Of the R cycles, R − lag have a partner this much later, and as many have one earlier.
		partners := 2 * (1 - float64(lag)/float64(cycles))
		sum += partners * math.Abs(correlations[lag])
	}
	return sum
}

// ExponentialReach returns Σ exp(−|r − s|/tau)/R over two cycles of a run of R.
func ExponentialReach(tau, cycles float64) float64 {
	// Below this decay over the whole run the closed form cancels, and first order in it is enough.
	const nearlyStatic = 1e-4
	rate := 1 / tau
	if rate*cycles < nearlyStatic {
		return cycles - rate*(cycles*cycles-1)/3
	}
	rho := math.Exp(-rate)
	gap := -math.Expm1(-rate) // 1 − rho
	return 1 + 2*rho*(cycles*gap+math.Expm1(-rate*cycles))/(cycles*gap*gap)
}

// normalMoment returns ⟨xᵏ⟩ of a standard normal for even k.
func normalMoment(k int) float64 {
	moment := 1.0
	for ; k > 1; k -= 2 {
		moment *= float64(k - 1)
	}
	return moment
}

// Truncation estimates the cumulants of third and fourth order in the exponent.
//
// χZZ and χZI are high powers of the angles, so these exceed their nominal scaling by large
// combinatorial factors. The factors are taken for one common angle, where they are largest, and
// weighed by how much the incoherent part really fluctuates.
//
// kappa1 is the first cumulant; coherent and incoherent are the parts of the second from χZI and
// χZZ. share is R_c/R, which stands in for the fluctuation where incoherent is NaN. The degrees are
// the leading powers of the angles in χZZ and χZI.
func Truncation(kappa1, coherent, incoherent, share float64, degreeZZ, degreeZI int) float64 {
	// Moments of zz = x^degreeZZ and zi = x^degreeZI for one standard normal x.
	var (
		zz    = normalMoment(degreeZZ)
		zz2   = normalMoment(2 * degreeZZ)
		zz3   = normalMoment(3 * degreeZZ)
		zi2   = normalMoment(2 * degreeZI)
		zi4   = normalMoment(4 * degreeZI)
		zi2zz = normalMoment(2*degreeZI + degreeZZ)
	)
	relativeVariance := zz2/(zz*zz) - 1
	relativeCovariance := zi2zz/(zi2*zz) - 1
	excessKurtosis := zi4/(zi2*zi2) - 3

	spread := share // of a common angle's fluctuation that Σ χZZ has
	if kappa1 != 0 && incoherent >= 0 {
		spread = min(1, incoherent/(kappa1*kappa1)/relativeVariance)
	}
	third := math.Pow(math.Abs(kappa1), 3) * spread * spread * zz3 / (zz * zz * zz) / 6
	mixed := math.Abs(kappa1*coherent) * spread * relativeCovariance / 2
	fourth := coherent * coherent * spread * excessKurtosis / 24
	return third + mixed + fourth
}
