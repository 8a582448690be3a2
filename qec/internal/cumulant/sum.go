// Package cumulant sums the moments of a channel coefficient over cycles, and estimates how far
// the second-order cumulant expansion can be trusted.
//
// At weak noise log Γ is about −2·Σ χZZ(r) + 2i·Σ sign(r)·χZI(r), summed over the cycles r, so to
// second order ⟨Γ⟩ needs the mean and variance of each sum. The variance is a double sum of
// covariances between cycles. For stationary noise these depend on the lag alone, and [Sum] visits
// each lag once, weighted by the overlap Σ sign(r)·sign(r+lag), until the noise has no memory left.
// Other noise takes every pair of cycles. The moments of one or two cycles come from a [Coefficient].
//
// [Scales] gives the strength and memory of the noise, which set the size of the expansion's terms,
// and [Truncation] estimates the first terms that it leaves out.
package cumulant

import (
	"context"
	"math"

	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/protocol"
)

// Coefficient is χZZ or χZI of one cycle, as a random variable.
type Coefficient[T any] interface {
	Mean() float64
	// Cost is about the nanoseconds of a Covariance.
	Cost() float64
	// Covariance is that with another cycle's coefficient, given the one between their angles.
	Covariance(other T, cross [][]float64) float64
	// Profile is the Covariance with a cycle like this one, as a function of a factor rho on cross.
	Profile(cross [][]float64) func(rho float64) float64
}

// Moments describes Σ sign(r)·χ(r) over the cycles.
type Moments struct {
	Mean float64
	// Variance and Squares, which is Σ⟨χ(r)²⟩, are NaN where they would pass the budget.
	Variance, Squares float64
}

// maxPatternCycles bounds the transform that an arbitrary sequence needs.
const maxPatternCycles = 1 << 22

// overlaps returns Σ sign(r)·sign(r+lag) as a function of the lag, or nil if it is too costly.
func overlaps(rule protocol.Rule, cycles int) func(lag int) float64 {
	switch rule {
	case protocol.Bare:
		return func(lag int) float64 { return float64(cycles - lag) }
	case protocol.Echo:
		return func(lag int) float64 {
			if lag%2 == 1 {
				return float64(lag - cycles)
			}
			return float64(cycles - lag)
		}
	}
	if cycles > maxPatternCycles {
		return nil
	}
	signs := make([]float64, cycles)
	for r := range signs {
		signs[r] = rule.Sign(r)
	}
	products := noise.LaggedProducts(signs)
	// The overlaps are whole numbers, so rounding removes the error of the transform.
	return func(lag int) float64 { return math.Round(products[lag]) }
}

// Sum takes a coefficient for each distinct cycle. budget is in nanoseconds, as Cost is.
func Sum[T Coefficient[T]](
	ctx context.Context, g *noise.Gaussian, byCycle []T, rule protocol.Rule, cycles int, budget float64,
) (Moments, error) {
	mean := signedMean(byCycle, rule, cycles)
	var lasting []noise.Separable // the parts that link different cycles
	for _, part := range g.Parts {
		if !part.White() && cycles > 1 {
			lasting = append(lasting, part)
		}
	}

	pairs := len(byCycle) * (len(byCycle) + 1) / 2
	evaluations := float64(pairs + len(lasting))
	if len(lasting) > 1 { // no one profile serves all lags
		evaluations += float64(memoryLength(lasting, cycles))
	}
	qubits := len(g.Mean)
	dearest := 0.0
	for _, c := range byCycle {
		dearest = max(dearest, c.Cost())
	}
	cost := evaluations * (dearest + float64(qubits*qubits))
	overlap := overlaps(rule, cycles)
	if !(cost <= budget) || overlap == nil {
		return Moments{Mean: mean, Variance: math.NaN(), Squares: math.NaN()}, nil
	}

	var variance, squares float64
	between := g.Between(cycles)
	repeats := float64(cycles / len(byCycle)) // the cycles that each coefficient stands for
	for r, c := range byCycle {
		if err := ctx.Err(); err != nil {
			return Moments{}, err
		}
		own := c.Covariance(c, between(r, r))
		variance += repeats * own
		squares += repeats * (own + c.Mean()*c.Mean())
		for s := 0; s < r && ctx.Err() == nil; s++ {
			variance += 2 * rule.Sign(r) * rule.Sign(s) * c.Covariance(byCycle[s], between(r, s))
		}
	}
	// With one coefficient for all cycles, the loop above has met no pair of them.
	if len(byCycle) == 1 && len(lasting) > 0 {
		c := byCycle[0]
		atLag := func(lag int) float64 { return c.Covariance(c, between(0, lag)) }
		if len(lasting) == 1 {
			profile := c.Profile(lasting[0].Space.Matrix)
			correlation := lasting[0].Correlation(cycles)
			atLag = func(lag int) float64 { return profile(correlation(lag)) }
		}
		// The long lags have the small terms, so they go first.
		for lag := memoryLength(lasting, cycles) - 1; lag > 0 && ctx.Err() == nil; lag-- {
			variance += 2 * overlap(lag) * atLag(lag)
		}
	}
	return Moments{Mean: mean, Variance: max(0, variance), Squares: squares}, ctx.Err()
}

// signedMean returns Σ sign(r)·⟨χ(r)⟩.
func signedMean[T Coefficient[T]](byCycle []T, rule protocol.Rule, cycles int) float64 {
	if len(byCycle) == 1 {
		return rule.Balance(cycles) * byCycle[0].Mean()
	}
	mean := 0.0
	for r, c := range byCycle {
		mean += rule.Sign(r) * c.Mean()
	}
	return mean
}

// memoryLength returns the first lag from which all correlations are below rounding.
func memoryLength(parts []noise.Separable, cycles int) int {
	const decayTimes = 40 // exp(−40) is 4e-18
	longest := 1.0
	for _, part := range parts {
		if part.Series != nil {
			return cycles // a listed correlation need not decay
		}
		longest = max(longest, decayTimes*part.Tau+1)
	}
	return int(min(longest, float64(cycles)))
}
