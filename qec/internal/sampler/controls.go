package sampler

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// PilotSamples is the number of realizations that the controls' coefficients are fitted on.
const PilotSamples = 1024

// Controls are quantities with known means that follow the infidelity. Subtracting them cuts the
// variance; fitting their coefficients on separate realizations keeps the estimate unbiased.
type Controls struct {
	// SumZZ is the mean of Σ χZZ, and RotationSquared that of (Σ sign × leading-order χZI)².
	// Zero leaves a control out. The weight, with mean 1, is always one.
	SumZZ, RotationSquared float64
	coefficients           [columns]float64
	fitted                 bool
}

func (c *Controls) means() [columns]float64 {
	return [columns]float64{weightAlone: 1, sumZZ: c.SumZZ, rotationSquared: c.RotationSquared}
}

// estimates writes each lane's estimate of the infidelity.
func (c *Controls) estimates(out *lanes.Row, sample *[columns]lanes.Row) {
	*out = sample[infidelity]
	if c == nil {
		return
	}
	for column, mean := range c.means() {
		if coefficient := c.coefficients[column]; coefficient != 0 {
			for lane, value := range &sample[column] {
				out[lane] -= coefficient * (value - mean)
			}
		}
	}
}

// fitControls runs the pilot for the probes that have not had one.
func (p *Pass) fitControls(ctx context.Context) error {
	pilot := &Pass{NewStream: p.NewStream}
	for _, probe := range p.Probes {
		if probe.Controls != nil && !probe.Controls.fitted {
			pilot.Probes = append(pilot.Probes, probe)
		}
	}
	if len(pilot.Probes) == 0 {
		return nil
	}
	data := make([][columns][PilotSamples]float64, len(pilot.Probes))
	err := pilot.inParallel(ctx, PilotSamples/lanes.Width, func(ctx context.Context, w func() *worker, batch int) error {
		if err := w().run(ctx, lanes.Mix(^p.Seed, forPilot), batch, func(int) {}); err != nil {
			return err
		}
		for i := range data {
			for column := range columns {
				copy(data[i][column][batch*lanes.Width:], w().samples[i][column][:])
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for i, probe := range pilot.Probes {
		probe.Controls.fit(&data[i])
	}
	return nil
}

func (c *Controls) fit(data *[columns][PilotSamples]float64) {
	const ridge = 1e-10 // keeps nearly equal controls from getting large opposite coefficients
	c.fitted = true
	var scales [columns]float64
	var used []int
	for column, mean := range c.means() {
		values := data[column][:]
		floats.AddConst(-floats.Sum(values)/PilotSamples, values)
		scales[column] = floats.Norm(values, 2)
		if scales[column] > max(1e-9*mean, 1e-290) {
			floats.Scale(1/scales[column], values)
			if mean != 0 {
				used = append(used, column)
			}
		}
	}
	if len(used) == 0 {
		return
	}
	gram, target := mat.NewSymDense(len(used), nil), mat.NewVecDense(len(used), nil)
	for i, a := range used {
		target.SetVec(i, floats.Dot(data[a][:], data[infidelity][:]))
		gram.SetSym(i, i, 1+ridge)
		for j, b := range used[:i] {
			gram.SetSym(i, j, floats.Dot(data[a][:], data[b][:]))
		}
	}
	var solution mat.VecDense
	if solution.SolveVec(gram, target) != nil || math.IsNaN(mat.Sum(&solution)) {
		return
	}
	for i, column := range used {
		c.coefficients[column] = solution.AtVec(i) * scales[infidelity] / scales[column]
	}
}
