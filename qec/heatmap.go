package qec

import (
	"errors"
	"slices"

	"github.com/proseqec/proseqec/plotting"
)

// HeatMap draws the infidelity over a sweep with two axes. If the second is the eigenspace, dashed
// lines mark those with the least infidelity.
func (r *Result) HeatMap() *plotting.Figure {
	values := make([]float64, len(r.estimates))
	for i, e := range r.estimates {
		values[i] = e.Infidelity
	}
	return r.heatMap(values, infidelityLabel)
}

// HeatMap draws the gain of LT+PROSE over QEC-only, for a sweep with two axes.
func (c *Comparison) HeatMap() *plotting.Figure {
	gains := make([]float64, len(c.points))
	for i, p := range c.points {
		gains[i] = p.gain(twirledPROSE).Factor
	}
	return c.heatMap(gains, "ε(QEC-only) / ε(LT+PROSE)")
}

// heatMap takes a value for each point of the sweep; those of one column stand together.
func (r *Result) heatMap(values []float64, label string) *plotting.Figure {
	if len(r.axes) != 2 {
		return drawn(nil, errors.New("a heat map needs a sweep with exactly two axes"))
	}
	x, y := r.axes[0], r.axes[1]
	height := len(y.labels)
	marked := func(i int) bool {
		if y.name != "eigenspace" {
			return false
		}
		const rounding, standardErrors = 1e-9, 2
		sameColumn := values[i-i%height:][:height]
		slack := rounding*values[i] + standardErrors*r.estimates[i].StdErr
		noneLower := slices.Min(sameColumn) >= values[i]-slack
		someHigher := slices.Max(sameColumn) > values[i]+slack
		return noneLower && someHigher
	}
	data := frame(len(values),
		x.column("x", func(i int) int { return i / height }),
		y.column("y", func(i int) int { return i % height }),
		column("z", func(i int) float64 { return values[i] }),
		column("lowest", marked))
	spec := plotting.HeatSpec{
		X: "x", Y: "y", Z: "z", Mark: "lowest", LogZ: spansDecades(values, 10),
		XLabel: x.title(), YLabel: y.title(), ZLabel: label,
	}
	return drawn(plotting.HeatMap(data, spec)).Note(r.Warnings()...)
}
