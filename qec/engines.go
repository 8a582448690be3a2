package qec

import (
	"context"
	"fmt"
	"math"

	"github.com/proseqec/proseqec/qec/internal/cumulant"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/sampler"
	"github.com/proseqec/proseqec/qec/internal/table"
	"github.com/proseqec/proseqec/qec/internal/trellis"
	"github.com/proseqec/proseqec/qec/internal/wick"
)

// engines builds the views and control variates of one pass.
type engines struct {
	*problem
	process *noise.Process
	twirled bool // whatever the point's protocol, as the angles stand for flips
	views   cache[string, *sampler.View]
}

// cycleCost returns about the nanoseconds of a cycle. It is a formula and no measurement, because
// the choices that rest on it must come out the same on every machine.
func (p *problem) cycleCost() float64 {
	n := float64(p.code.Qubits())
	if p.samplesByTable() {
		return 2*n + 0.1*float64(p.code.coherent().Updates)
	}
	return 40*n + 0.3*float64(p.code.inner.Trellis.States)
}

func (e *engines) view(pt *point) *sampler.View {
	signs := pt.signs
	if e.twirled {
		signs = nil
	}
	view, _ := e.views.get(fmt.Sprint(signs), func() (*sampler.View, error) {
		flips := noise.Flips(e.process.Dephasing)
		view := &sampler.View{Cost: e.cycleCost(), NewEngine: func(beside sampler.Engine) sampler.Engine {
			if frontier, ok := beside.(*trellis.Engine); ok {
				return frontier.Sibling(encodingOf(signs))
			}
			return e.code.inner.Trellis.NewEngine(encodingOf(signs), func(cycle int) []float64 { return noise.At(flips, cycle) })
		}}
		if !e.samplesByTable() {
			return view, nil
		}
		schedule := e.code.coherent()
		if signs == nil {
			schedule = e.code.twirled()
		}
		var verdicts []*table.Verdicts
		for _, d := range e.decodersFor(flips) {
			v, _ := d.verdicts.get(schedule, func() (*table.Verdicts, error) { return schedule.Verdicts(d.failures()), nil })
			verdicts = append(verdicts, v)
		}
		view.NewEngine = func(sampler.Engine) sampler.Engine {
			return schedule.NewEngine(encodingOf(signs), func(cycle int) *table.Verdicts { return noise.At(verdicts, cycle) })
		}
		return view, nil
	})
	return view
}

// probe adds the control variates that are cheap.
func (e *engines) probe(ctx context.Context, pt *point, tilted bool) (sampler.Probe, error) {
	const pilotBudget = 1e9 // nanoseconds
	probe := sampler.Probe{View: e.view(pt), Rule: pt.rule, Cycles: pt.Cycles}
	if pt.Plain || e.gaussian == nil || !e.samplesByTable() || e.cycleCost()*float64(pt.Cycles)*sampler.PilotSamples > pilotBudget {
		return probe, nil
	}
	controls, rounding := &sampler.Controls{}, 0.0
	means, err := e.exactMeans(ctx, pt.signs, pt.Cycles, cheapTerms)
	if err != nil && !unavailable(err) {
		return probe, err
	}
	for _, mean := range means {
		repeats := float64(pt.Cycles / len(means))
		controls.SumZZ, rounding = controls.SumZZ+repeats*mean.ZZ, rounding+repeats*mean.RoundingZZ
	}
	if rounding > meanAccuracy*controls.SumZZ {
		controls.SumZZ = 0
	}
	if controls.RotationSquared, err = e.rotationControl(ctx, pt, probe.View); err != nil && !unavailable(err) {
		return probe, err
	}
	if tilted || controls.SumZZ+controls.RotationSquared > 0 {
		probe.Controls = controls
	}
	return probe, nil
}

// rotationControl returns the mean square of the leading-order logical rotation, or 0 where it
// would not pay, and gives the view the means to sample it.
func (e *engines) rotationControl(ctx context.Context, pt *point, view *sampler.View) (float64, error) {
	const momentBudget = 5e7 // nanoseconds
	if pt.rule != protocol.Bare && pt.rule != protocol.Echo || pt.Cycles == 1 || len(e.process.Dephasing) > 1 {
		return 0, nil
	}
	logicals, err := e.decodersFor(noise.Flips(e.process.Dephasing))[0].logicalOperators(ctx)
	if err != nil {
		return 0, err
	}
	polynomial, rotation := leading.ZI(logicals, pt.signs), &lanes.Polynomial{}
	for _, monomial := range polynomial {
		rotation.Add(monomial.Coefficient, monomial.Qubits)
	}
	if len(polynomial) == 0 || float64(rotation.Terms()) > 5*view.Cost {
		return 0, nil
	}
	moments := &wick.Gaussian{Mean: e.gaussian.Mean, Covariance: e.gaussian.Within(0)}
	sum, err := cumulant.Sum(ctx, e.gaussian, []*wick.Smoothed{moments.Smooth(polynomial)}, pt.rule, pt.Cycles, momentBudget)
	// Where the terms cancel, within a cycle or between cycles, the mean square is only rounding.
	size := 0.0
	for _, monomial := range polynomial {
		square := monomial.Coefficient * monomial.Coefficient
		for _, q := range monomial.Qubits {
			square *= moments.Covariance[q][q] + moments.Mean[q]*moments.Mean[q]
		}
		size += square
	}
	square := sum.Variance + sum.Mean*sum.Mean
	if math.IsNaN(square) || square < 1e-8*size*float64(pt.Cycles)*float64(pt.Cycles) {
		return 0, err
	}
	view.Rotation = rotation
	return square, err
}
