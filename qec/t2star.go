package qec

import (
	"errors"
	"fmt"
	"math"

	"github.com/proseqec/proseqec/qec/internal/cumulant"
)

// ramseyVariance is the variance of the collected angle at which the Ramsey signal, exp(−2 Var), is 1/e.
const ramseyVariance = 0.5

const unstatedMemory = "t2star is given without the noise's memory, so the cycles are taken as independent; slow " +
	"noise with the same T₂* can give an infidelity thousands of times lower. Give tau, a spectrum or an " +
	`autocorrelation; "tau": 0, in Go Gaussian.WithTau(0), says that the cycles are independent`

// WithTau returns the noise with Tau set and marked as your choice. T2Star with no correlation in
// time warns, since the answer depends strongly on it; WithTau(0) says that the cycles are indeed
// independent. The mark changes no number and no key in a store.
func (g Gaussian) WithTau(tau float64) Gaussian {
	g.Tau = tau
	g.tauStated = true
	return g
}

// withStatedTau marks the Tau of a noise's one Gaussian as chosen.
func withStatedTau(n Noise) Noise {
	marked, hasOneGaussian := orNoiseless(n).edit(func(g *Gaussian) { g.tauStated = true })
	if !hasOneGaussian {
		return n
	}
	return marked
}

func (g Gaussian) lacksMemory() bool {
	return g.T2Star != nil && g.Tau == 0 && !g.tauStated && g.Spectrum == nil && g.Autocorrelation == nil
}

// t2InCycles returns each T₂* in units of the cycle.
func (g Gaussian) t2InCycles(angles angleCount) ([]float64, error) {
	const longest = 1e100
	if len(g.T2Star) != 1 && len(g.T2Star) != angles.n {
		return nil, wrongCount("t2star has %d values, and %v", len(g.T2Star), angles)
	}
	shortest, inWords := 1.0, "at least a cycle"
	if g.Spectrum != nil { // it describes the noise within a cycle too
		shortest, inWords = 1/longest, "positive"
	}
	var durations []float64
	for _, time := range g.T2Star {
		cycles := time / g.CycleTime
		if !(cycles >= shortest && cycles < longest) {
			return nil, fmt.Errorf("t2star is %g s and a cycle lasts %g s; it must be finite and %s",
				time, g.CycleTime, inWords)
		}
		durations = append(durations, cycles)
	}
	return durations, nil
}

// sigmasOfT2 scales each qubit to its own T₂*. shape is nil without a spectrum.
func (g Gaussian) sigmasOfT2(angles angleCount, shape *compiledSpectrum) ([]float64, error) {
	durations, err := g.t2InCycles(angles)
	if err != nil {
		return nil, err
	}
	var growths []float64 // the variance collected over T₂*, in units of that of a cycle
	switch {
	case shape != nil:
		growths, err = shape.growths(durations)
	case g.Autocorrelation != nil:
		growths, err = listedGrowths(g.Autocorrelation, durations)
	default:
		for _, cycles := range durations {
			growths = append(growths, cycles*cumulant.ExponentialReach(math.Abs(g.Tau), cycles))
		}
	}
	if err != nil {
		return nil, err
	}
	sigmas := make([]float64, len(growths))
	for q, growth := range growths {
		if !(growth > 0) {
			return nil, errors.New("with this correlation in time a qubit collects no variance by its t2star, " +
				"so no strength gives that decay; check the spectrum or autocorrelation")
		}
		sigmas[q] = math.Sqrt(ramseyVariance / growth)
	}
	const name = "the sigma that t2star gives"
	if len(sigmas) == 1 {
		return angles.each(name, sigmas[0], nil, 0)
	}
	return angles.each(name, 0, sigmas, 0)
}

// listedGrowths returns the variance of a sum of angles with unit variance, for each number of cycles.
// Between whole numbers it follows a parabola, which is exact for independent and for constant angles.
func listedGrowths(lags, durations []float64) ([]float64, error) {
	const rounding = 1e-12
	var growths []float64
	for _, cycles := range durations {
		if math.Abs(cycles-math.Round(cycles)) < rounding*cycles {
			cycles = math.Round(cycles)
		}
		if cycles > float64(len(lags)) && !diesOut(lags) {
			return nil, fmt.Errorf("t2star lasts %.6g cycles, but the autocorrelation ends at lag %d before it has "+
				"died out, so the decay by then is unknown; list it to lag %.0f, or give tau or a spectrum",
				cycles, len(lags)-1, math.Ceil(cycles)-1)
		}
		growth := cycles
		for lag := 1; lag < len(lags) && float64(lag) < cycles; lag++ {
			growth += 2 * (cycles - float64(lag)) * lags[lag]
		}
		if whole, part := math.Modf(cycles); whole < float64(len(lags)) {
			growth -= part * (1 - part) * lags[int(whole)]
		}
		growths = append(growths, growth)
	}
	return growths, nil
}

// diesOut reports whether the last quarter of the lags adds next to nothing to their sum over both
// signs of the lag, so that later ones may be taken as 0. The last lag alone might be a passing zero.
func diesOut(lags []float64) bool {
	const negligible = 1e-3
	sum, tail := -lags[0], 0.0
	for lag, rho := range lags {
		sum += 2 * rho
		if lag >= 3*len(lags)/4 {
			tail += 2 * math.Abs(rho)
		}
	}
	return tail <= negligible*math.Abs(sum)
}
