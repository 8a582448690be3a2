package sampler

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/tally"
)

// Controls are quantities with known means that follow the infidelity. Subtracting them cuts the
// variance; fitting their coefficients on separate realizations keeps the estimate unbiased.
type Controls struct {
	// SumZZ is the mean of Σ χZZ, and RotationSquared that of (Σ sign × leading-order χZI)².
	// Zero leaves a control out. The weight, with mean 1, is always one.
	SumZZ, RotationSquared float64

	fitted bool
	kept   []control
}

type control struct {
	quantity          Quantity
	mean, coefficient float64
}

func (c *Controls) candidates() []control {
	return []control{
		{quantity: weightAlone, mean: 1},
		{quantity: sumZZ, mean: c.SumZZ},
		{quantity: rotationSquared, mean: c.RotationSquared},
	}
}

// subtract sets Controlled from the other quantities. Without controls it is Raw.
func (c *Controls) subtract(values *[runQuantities]lanes.Row) {
	values[Controlled] = values[Raw]
	if c == nil {
		return
	}
	for _, control := range c.kept {
		for lane, value := range &values[control.quantity] {
			values[Controlled][lane] -= control.coefficient * (value - control.mean)
		}
	}
}

// pilotData holds a probe's Raw and its controls for every realization of the pilot.
type pilotData [runQuantities][]float64

// Prepare implements Experiment. It fits the controls that have not been fitted.
func (r *Runs) Prepare(ctx context.Context, seed uint64) error {
	pilot := &Runs{NewStream: r.NewStream}
	var data []pilotData
	recorded := []Quantity{Raw, weightAlone, sumZZ, rotationSquared}
	for _, probe := range r.Probes {
		if probe.Controls == nil || probe.Controls.fitted {
			continue
		}
		var columns pilotData
		for _, quantity := range recorded {
			columns[quantity] = make([]float64, r.Pilot)
		}
		pilot.Probes = append(pilot.Probes, probe)
		data = append(data, columns)
	}
	if len(pilot.Probes) == 0 {
		return nil
	}
	record := func(ctx context.Context, getTrial func() *runsTrial, batch int) error {
		trial := getTrial()
		if err := trial.Draw(ctx, lanes.Mix(^seed, forPilot), batch, func(int) {}); err != nil {
			return err
		}
		for probe := range data {
			for _, quantity := range recorded {
				copy(data[probe][quantity][batch*lanes.Width:], trial.values[probe][quantity][:])
			}
		}
		return nil
	}
	if err := inParallel(ctx, r.Pilot/lanes.Width, pilot.newTrial, record); err != nil {
		return err
	}
	for i, probe := range pilot.Probes {
		probe.Controls.fit(&data[i])
	}
	return nil
}

// safe reports whether the samples reach the control's own tail. Σ χZZ keeps growing where the
// infidelity saturates. If its mean is carried by angles that no sample has, then subtracting it
// leaves a quiet residual around a wrong value.
func (c control) safe(values []float64) bool {
	const (
		leastCarriers  = 6
		standardErrors = 4
		leastSpread    = 1e-9 // relative to the mean; below it the control is a constant and its rounding
	)
	seen := tally.Of(values)
	varies := seen.Root2 > max(leastSpread*c.mean, 1e-290)
	agrees := math.Abs(seen.Mean-c.mean) <= standardErrors*seen.StdErr()
	return c.mean != 0 && varies && agrees && seen.Carriers() >= leastCarriers
}

// standardise centres the values and scales them to unit length, and returns the length they had.
func standardise(values []float64) float64 {
	floats.AddConst(-floats.Sum(values)/float64(len(values)), values)
	length := floats.Norm(values, 2)
	floats.Scale(1/length, values)
	return length
}

// fit regresses the infidelity on the safe controls.
func (c *Controls) fit(data *pilotData) {
	const ridge = 1e-10 // keeps nearly equal controls from getting large opposite coefficients
	c.fitted = true
	var safe []control
	var lengths []float64
	for _, candidate := range c.candidates() {
		if candidate.safe(data[candidate.quantity]) {
			safe = append(safe, candidate)
			lengths = append(lengths, standardise(data[candidate.quantity]))
		}
	}
	if len(safe) == 0 {
		return
	}
	rawLength := standardise(data[Raw])
	gram := mat.NewSymDense(len(safe), nil)
	target := mat.NewVecDense(len(safe), nil)
	for i, a := range safe {
		target.SetVec(i, floats.Dot(data[a.quantity], data[Raw]))
		gram.SetSym(i, i, 1+ridge)
		for j, b := range safe[:i] {
			gram.SetSym(i, j, floats.Dot(data[a.quantity], data[b.quantity]))
		}
	}
	var solution mat.VecDense
	err := solution.SolveVec(gram, target)
	if err != nil || math.IsNaN(mat.Sum(&solution)) {
		return // as where the infidelity is the same in every realization
	}
	for i := range safe {
		safe[i].coefficient = solution.AtVec(i) * rawLength / lengths[i]
	}
	c.kept = safe
}
