package estimate

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/cumulant"
	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/exact"
	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/task"
	"github.com/proseqec/proseqec/qec/internal/wick"
)

// Budgets in nanoseconds: for κ₁, and for each second cumulant.
const (
	firstBudget  = 2e10
	secondBudget = 1e10
)

// sums holds the moments of Σ χZZ and of Σ sign·χZI over a run.
type sums struct {
	zz, zi   cumulant.Moments
	warnings []string
}

// keepsRotation reports whether χZI enters the task's infidelity.
func keepsRotation(t task.Task) bool { return t.Rule().Pattern != "" }

func sumOverCycles[T cumulant.Coefficient[T]](ctx context.Context, t task.Task, zz, zi []T, budget float64) (sums, error) {
	var s sums
	var err error
	s.zz, err = cumulant.Sum(ctx, t.Gaussian, zz, protocol.Bare, t.Cycles, budget)
	if err != nil || !keepsRotation(t) {
		return s, err
	}
	s.zi, err = cumulant.Sum(ctx, t.Gaussian, zi, t.Rule(), t.Cycles, budget)
	return s, err
}

// leadingSums takes the channel to leading order in the angles, and averages by Wick's theorem.
func leadingSums(ctx context.Context, w *engine.Workspace, t task.Task, budget float64) (sums, error) {
	decoders, err := w.Decoders(t.Cycles)
	if err != nil {
		return sums{}, err
	}
	const mostKeptErrors = 1e6 // by the decoders of all cycles together
	distinctCycles := float64(len(decoders))
	pairBudget := budget / (distinctCycles * (distinctCycles + 1) / 2)
	var zz, zi []*wick.Smoothed
	incomplete := false
	for cycle, decoder := range decoders {
		dominant, err := decoder.DominantErrors(ctx)
		if err != nil {
			return sums{}, adviseSampling(err)
		}
		if err := checkFirstCumulant(t, dominant, distinctCycles); err != nil {
			return sums{}, err
		}
		unequal := slices.Max(decoder.Flips) > 2*slices.Min(decoder.Flips)
		incomplete = incomplete || dominant.OnLogicalsOnly && unequal

		// χZI comes first, so that its refusal does not wait for the long sum of χZZ.
		moments := w.Moments(cycle)
		if keepsRotation(t) {
			logicals, err := decoder.LogicalOperators(ctx)
			if err != nil {
				return sums{}, adviseSampling(err)
			}
			zi = append(zi, trimmed(moments.Smooth(leading.ZI(logicals, t.Signs)), pairBudget))
		}
		smoothed, err := smoothZZ(ctx, t, dominant, moments)
		if err != nil {
			return sums{}, err
		}
		zz = append(zz, trimmed(smoothed, pairBudget))
		if distinctCycles*dominant.Errors() > mostKeptErrors {
			decoder.Release()
		}
	}
	s, err := sumOverCycles(ctx, t, zz, zi, budget)
	if incomplete {
		s.warnings = []string{"the qubits' noise is unequal, and only errors along the shortest logical operators " +
			"were counted; confirm by sampling"}
	}
	return s, err
}

func adviseSampling(err error) error {
	if engine.OutOfReach(err) {
		return fmt.Errorf("%w; use the method sample", err)
	}
	return err
}

// smoothZZ lists the terms of χZZ only where its covariances could be had from them.
func smoothZZ(
	ctx context.Context, t task.Task, dominant *leading.Dominant, moments *wick.Gaussian,
) (*wick.Smoothed, error) {
	if dominant.Terms(t.Encoding()) <= wick.MaxTerms {
		polynomial := dominant.ZZ(t.Encoding())
		if polynomial.Smoothable() {
			return moments.Smooth(polynomial), ctx.Err()
		}
	}
	mean, err := dominant.SumZZ(ctx, t.Encoding(), moments.Moment)
	return wick.MeanOnly(mean), err
}

// trimmed drops all but the mean where a covariance would pass its budget, so that the cycles of a run
// do not hold large lists in vain.
func trimmed(s *wick.Smoothed, budget float64) *wick.Smoothed {
	if s.Cost() > budget {
		return wick.MeanOnly(s.Mean())
	}
	return s
}

// checkFirstCumulant refuses a κ₁ that would take too long.
func checkFirstCumulant(t task.Task, dominant *leading.Dominant, distinctCycles float64) error {
	degree := t.Code.DegreeZZ()
	terms := dominant.Terms(t.Encoding()) * distinctCycles
	if terms*wick.MomentCost(degree) > firstBudget {
		return fmt.Errorf("%w: κ₁ needs %.2g Wick sums of degree %d, which is over the limit; use the method sample",
			leading.ErrTooMany, terms, degree)
	}
	return nil
}

// exactSums takes the channel to all orders.
func exactSums(ctx context.Context, w *engine.Workspace, t task.Task) (sums, error) {
	const mostWaves = 6000
	decoders, err := w.Decoders(t.Cycles)
	if err != nil {
		return sums{}, err
	}
	if waves := decoders[0].Expansion().Cost(t.Encoding()); waves > mostWaves {
		return sums{}, fmt.Errorf("the code is too large for the method %s: it pairs %.2g terms, and the limit is %d; "+
			"use the method cumulant", t.Method, waves, mostWaves)
	}
	zz := make([]*exact.Coefficient, len(decoders))
	zi := make([]*exact.Coefficient, len(decoders))
	for cycle, decoder := range decoders {
		zz[cycle], zi[cycle], err = decoder.Expansion().Coefficients(ctx, w.Distribution(cycle), t.Encoding())
		if err != nil {
			return sums{}, err
		}
	}
	return sumOverCycles(ctx, t, zz, zi, secondBudget)
}

func (s sums) cumulants(t task.Task) task.Cumulants {
	power, correlatedCycles := cumulant.Scales(t.Gaussian, t.Cycles)
	coherentScale := correlatedCycles * math.Pow(power, float64(t.Code.Distance-1)/2)
	return task.Cumulants{
		Kappa1:           0 - 2*s.zz.Mean, // subtracting from 0 avoids printing −0
		Kappa2Coherent:   0 - 4*s.zi.Variance,
		Kappa2Incoherent: 4 * s.zz.Variance,
		Phase:            2 * s.zi.Mean,
		CorrelatedCycles: correlatedCycles,
		CoherentScale:    coherentScale,
		IncoherentScale:  coherentScale * power,
	}
}
