package estimate

import (
	"context"
	"math"

	"github.com/proseqec/proseqec/qec/internal/cumulant"
	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/sampler"
	"github.com/proseqec/proseqec/qec/internal/task"
	"github.com/proseqec/proseqec/qec/internal/wick"
)

// meanAccuracy is that of the exact means that sampling leans on, and so of any estimate.
const meanAccuracy = 1e-10

// withControls returns the probe with the control variates that are cheap.
func (r *Rig) withControls(ctx context.Context, probe sampler.Probe, t task.Task) (sampler.Probe, error) {
	sumZZ, err := r.meanSumZZ(ctx, t)
	if err != nil && !engine.OutOfReach(err) {
		return probe, err
	}
	rotation, meanSquare, err := r.rotationControl(ctx, t, probe.View.Cost)
	if err != nil && !engine.OutOfReach(err) {
		return probe, err
	}
	probe.Readout.Rotation = rotation
	if r.scheme.Drawing.Weighted() || sumZZ+meanSquare > 0 {
		probe.Controls = &sampler.Controls{SumZZ: sumZZ, RotationSquared: meanSquare}
	}
	return probe, nil
}

// meanSumZZ returns the exact mean of Σ χZZ, or 0 where rounding spoils it.
func (r *Rig) meanSumZZ(ctx context.Context, t task.Task) (float64, error) {
	means, err := r.workspace.ExactMeans(ctx, t.Encoding(), t.Cycles, engine.CheapTerms)
	if err != nil {
		return 0, err
	}
	sum, rounding := engine.SumZZ(means, t.Cycles)
	if rounding > meanAccuracy*sum {
		return 0, nil
	}
	return sum, nil
}

// rotationControl returns the leading-order χZI of a cycle, and the mean square of its signed sum
// over the run. It returns nothing where that control would not pay.
func (r *Rig) rotationControl(ctx context.Context, t task.Task, cycleCost float64) (*lanes.Polynomial, float64, error) {
	const (
		momentBudget   = 5e7 // nanoseconds
		termsPerCost   = 5   // evaluating more would outweigh the cycle
		roundingMargin = 1e-8
	)
	rule := t.Rule()
	stationary := t.IsGaussian() && t.Gaussian.Stationary()
	if rule != protocol.Bare && rule != protocol.Echo || t.Cycles == 1 || !stationary || t.RandomEigenspace {
		return nil, 0, nil
	}
	decoder := r.workspace.DecodersFor(noise.Flips(r.dephasing))[0]
	logicals, err := decoder.LogicalOperators(ctx)
	if err != nil {
		return nil, 0, err
	}
	polynomial := leading.ZI(logicals, t.Signs)
	rotation := &lanes.Polynomial{}
	for _, monomial := range polynomial {
		rotation.Add(monomial.Coefficient, monomial.Qubits)
	}
	if len(polynomial) == 0 || float64(rotation.Terms()) > termsPerCost*cycleCost {
		return nil, 0, nil
	}
	// The control sees the angles as they are drawn, without what stands for the flips.
	moments := &wick.Gaussian{Mean: t.Gaussian.Mean, Covariance: t.Gaussian.Within(0)}
	smoothed := []*wick.Smoothed{moments.Smooth(polynomial)}
	sum, err := cumulant.Sum(ctx, t.Gaussian, smoothed, rule, t.Cycles, momentBudget)
	if err != nil {
		return nil, 0, err
	}
	// Where the terms cancel, within a cycle or between cycles, the mean square is only rounding.
	meanSquare := sum.Variance + sum.Mean*sum.Mean
	rounding := roundingMargin * sumOfSquares(polynomial, moments) * float64(t.Cycles) * float64(t.Cycles)
	if math.IsNaN(meanSquare) || meanSquare < rounding || meanSquare == 0 {
		return nil, 0, nil
	}
	return rotation, meanSquare, nil
}

// sumOfSquares returns the mean square that a polynomial would have if nothing in it cancelled.
func sumOfSquares(polynomial wick.Polynomial, moments *wick.Gaussian) float64 {
	sum := 0.0
	for _, monomial := range polynomial {
		square := monomial.Coefficient * monomial.Coefficient
		for _, q := range monomial.Qubits {
			square *= moments.Covariance[q][q] + moments.Mean[q]*moments.Mean[q]
		}
		sum += square
	}
	return sum
}
