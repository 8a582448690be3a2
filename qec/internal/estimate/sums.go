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
	var zz, zi []*wick.Smoothed
	incomplete := false
	for cycle, decoder := range decoders {
		dominant, err := decoder.DominantErrors(ctx)
		if err != nil {
			return sums{}, fmt.Errorf("%w; use the method sample", err)
		}
		if err := checkFirstCumulant(t, dominant, len(decoders)); err != nil {
			return sums{}, err
		}
		unequal := slices.Max(decoder.Flips) > 2*slices.Min(decoder.Flips)
		incomplete = incomplete || dominant.OnLogicalsOnly && unequal

		moments := w.Moments(cycle)
		zz = append(zz, moments.Smooth(dominant.ZZ(t.Encoding())))
		if !keepsRotation(t) {
			continue
		}
		logicals, err := decoder.LogicalOperators(ctx)
		if err != nil {
			return sums{}, fmt.Errorf("%w; use the method sample", err)
		}
		zi = append(zi, moments.Smooth(leading.ZI(logicals, t.Signs)))
	}
	s, err := sumOverCycles(ctx, t, zz, zi, budget)
	if incomplete {
		s.warnings = []string{"the qubits' noise is unequal, and only errors along the shortest logical operators " +
			"were counted; confirm by sampling"}
	}
	return s, err
}

// checkFirstCumulant refuses a κ₁ that would take too long. Twirling leaves no pairs of errors.
func checkFirstCumulant(t task.Task, dominant *leading.Dominant, distinctCycles int) error {
	degree := t.Code.DegreeZZ()
	cost := float64(len(dominant.Classes)) * wick.MomentCost(degree)
	if !t.Encoding().Twirled {
		cost = dominant.Pairs() * wick.MomentCost(degree) * float64(distinctCycles)
	}
	if cost > firstBudget {
		return fmt.Errorf("%w: κ₁ needs %.2g Wick sums of degree %d, which is over the limit; use the method sample",
			leading.ErrTooMany, dominant.Pairs(), degree)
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
