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
	Covariance(other T, cross [][]float64) float64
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
	if rule == protocol.Bare || rule == protocol.Echo {
		flip := len(rule.Pattern) - 1
		return func(lag int) float64 { return float64((cycles - lag) * (1 - 2*(lag&flip))) }
	}
	if cycles > maxPatternCycles {
		return nil
	}
	signs := make([]float64, cycles)
	for r := range signs {
		signs[r] = rule.Sign(r)
	}
	products := noise.LaggedProducts(signs)
	return func(lag int) float64 { return math.Round(products[lag]) }
}

// Sum takes a coefficient for each distinct cycle. budget is in nanoseconds, as Cost is.
func Sum[T Coefficient[T]](ctx context.Context, g *noise.Gaussian, byCycle []T, rule protocol.Rule, cycles int, budget float64) (Moments, error) {
	m := Moments{Mean: rule.Balance(cycles) * byCycle[0].Mean(), Variance: math.NaN(), Squares: math.NaN()}
	if len(byCycle) > 1 {
		m.Mean = 0
		for r, c := range byCycle {
			m.Mean += rule.Sign(r) * c.Mean()
		}
	}
	var lasting []noise.Separable
	for _, part := range g.Parts {
		if !part.White() && cycles > 1 {
			lasting = append(lasting, part)
		}
	}
	evaluations, overlap := float64(len(byCycle)*(len(byCycle)+1)/2+len(lasting)), overlaps(rule, cycles)
	if len(lasting) > 1 {
		evaluations += float64(memoryLength(lasting, cycles))
	}
	if !(evaluations*(byCycle[0].Cost()+float64(len(g.Mean)*len(g.Mean))) <= budget) || overlap == nil {
		return m, nil
	}
	between, repeats := g.Between(cycles), float64(cycles/len(byCycle))
	m.Variance, m.Squares = 0, 0
	for r, c := range byCycle {
		own := c.Covariance(c, between(r, r))
		m.Variance, m.Squares = m.Variance+repeats*own, m.Squares+repeats*(own+c.Mean()*c.Mean())
		for s := 0; s < r && ctx.Err() == nil; s++ {
			m.Variance += 2 * rule.Sign(r) * rule.Sign(s) * c.Covariance(byCycle[s], between(r, s))
		}
	}
	if len(byCycle) == 1 && len(lasting) > 0 {
		c := byCycle[0]
		atLag := func(lag int) float64 { return c.Covariance(c, between(0, lag)) }
		if len(lasting) == 1 {
			profile, correlation := c.Profile(lasting[0].Space.Matrix), lasting[0].Correlation(cycles)
			atLag = func(lag int) float64 { return profile(correlation(lag)) }
		}
		for lag := memoryLength(lasting, cycles) - 1; lag > 0 && ctx.Err() == nil; lag-- {
			m.Variance += 2 * overlap(lag) * atLag(lag)
		}
	}
	m.Variance = max(0, m.Variance)
	return m, ctx.Err()
}

// memoryLength returns the first lag from which all correlations are below rounding.
func memoryLength(parts []noise.Separable, cycles int) int {
	longest := 1.0
	for _, part := range parts {
		if longest = max(longest, 40*part.Tau+1); part.Series != nil {
			return cycles
		}
	}
	return int(min(longest, float64(cycles)))
}
