package noise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Random reports whether the part has any variance.
func (s Separable) Random() bool { return s.Space.rank > 0 }

// Memory returns the first lag, at most cycles, past which the part's correlations add up to less
// than a share of them all.
func (s Separable) Memory(cycles int, share float64) int {
	if s.White() {
		return 1
	}
	if s.Series == nil {
		return exponentialMemory(s.Tau, cycles, share)
	}
	lags := s.Series.Lags(cycles)
	allowed := share * floats.Norm(lags, 1)
	tail := 0.0
	for lag, correlation := range slices.Backward(lags) {
		tail += math.Abs(correlation)
		if tail > allowed {
			return lag + 1
		}
	}
	return 1
}

func exponentialMemory(tau float64, cycles int, share float64) int {
	return int(min(float64(cycles), 1+math.Ceil(-math.Log(share)*tau)))
}

// Memory returns the longest of its parts' memories. Noise that is not known to be stationary
// remembers the whole run.
func (s Sum) Memory(cycles int, share float64) int {
	longest := 1
	for _, source := range s {
		switch source := source.(type) {
		case *Gaussian:
			longest = max(longest, source.Memory(cycles, share))
		case Telegraph:
			longest = max(longest, exponentialMemory(source.Tau, cycles, share))
		default:
			return cycles
		}
	}
	return longest
}

// Memory returns the longest of its parts' memories, or cycles where it is not stationary.
func (g *Gaussian) Memory(cycles int, share float64) int {
	if !g.Stationary() {
		return cycles
	}
	longest := 1
	for _, part := range g.Parts {
		longest = max(longest, part.Memory(cycles, share))
	}
	return longest
}

// Stationary reports whether correlations depend on the lag alone.
func (g *Gaussian) Stationary() bool { return len(g.Whole) == 0 }

// NeverAnticorrelated reports whether no part has a negative correlation between two cycles of a run.
func (g *Gaussian) NeverAnticorrelated(cycles int) bool {
	const rounding = 1e-8
	for _, part := range g.Parts {
		if part.Series != nil && floats.Min(part.Series.Lags(cycles)) < -rounding {
			return false
		}
	}
	return true
}

// Reversible reports whether inverting all angles at once leaves the distribution as it is. The
// logical rotation then has no mean, and ⟨Γ⟩ is real.
func (s Sum) Reversible() bool {
	for _, source := range s {
		switch source := source.(type) {
		case *Gaussian:
			if !allZero(source.Mean) {
				return false
			}
		case Telegraph:
		default:
			return false
		}
	}
	return true
}

// AsFlips returns the fixed angles that, twirled, flip each qubit with the probability ⟨sin²θ⟩.
func (g *Gaussian) AsFlips() *Gaussian {
	fixed := &Gaussian{}
	for _, p := range Flips(g.Dephasing(1))[0] {
		fixed.Mean = append(fixed.Mean, math.Asin(math.Sqrt(p)))
	}
	return fixed
}
