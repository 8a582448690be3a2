package favour

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/noise"
)

// Anchors returns how many evenly spaced cycles of a run should be open to favouring. It is 0
// where the run holds so many independent stretches that plain sampling sees the tail by itself.
func Anchors(g *noise.Gaussian, cycles, degree int) int {
	enough := selfAveraging(degree)
	wanted := 0
	selfAverages := g.Stationary()
	if !g.Stationary() {
		wanted = cycles
	}
	for _, part := range g.Parts {
		if !part.Random() {
			continue
		}
		stretches := float64(cycles) / reach(part, cycles)
		selfAverages = selfAverages && stretches >= enough
		spacing := peakWidth(part, cycles, degree)
		wanted = max(wanted, (cycles+spacing-1)/spacing)
	}
	if selfAverages {
		return 0
	}
	// Peaks so narrow that they fall between these anchors are many enough to average by themselves.
	return int(min(float64(wanted), math.Ceil(2*enough)))
}

// selfAveraging returns the number of independent terms at which a sum of xᵈ, for normal x, has a
// kurtosis low enough for a few hundred samples to give its variance.
func selfAveraging(degree int) float64 {
	const tolerableKurtosis = 16
	// ⟨x^2k⟩ is 2ᵏ·Γ(k + ½)/√π, and the powers of two cancel.
	fourth, _ := math.Lgamma(2*float64(degree) + 0.5)
	second, _ := math.Lgamma(float64(degree) + 0.5)
	return math.SqrtPi * math.Exp(fourth-2*second) / tolerableKurtosis
}

// reach returns Σ correlation² from a typical cycle to all others: the length of a stretch over
// which even powers of the angles stay alike.
func reach(part noise.Separable, cycles int) float64 {
	if part.Series == nil {
		return min(float64(cycles), 1/math.Tanh(1/part.Tau))
	}
	sum := 1.0
	for lag, correlation := range part.Series.Lags(cycles) {
		if lag > 0 {
			sum += 2 * (1 - float64(lag)/float64(cycles)) * correlation * correlation
		}
	}
	return sum
}

// peakWidth returns over how many cycles a peak of the angles keeps most of its likelihood ratio.
// That ratio goes as exp(degree·correlation²/2).
func peakWidth(part noise.Separable, cycles, degree int) int {
	leastSquare := 1 - 1/float64(degree)
	if part.Series == nil {
		halfWidth := math.Floor(-part.Tau * math.Log(leastSquare) / 2)
		return int(min(float64(cycles), 1+2*halfWidth))
	}
	for lag, correlation := range part.Series.Lags(cycles) {
		if correlation*correlation < leastSquare {
			return 2*lag - 1
		}
	}
	return cycles
}
