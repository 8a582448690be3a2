package qec

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/proseqec/proseqec/plotting"
)

// HeatMap draws the infidelity over a sweep with two axes. Eigenspaces are named by the signs of the
// generators in which they differ. If they are the second axis, dashed lines mark those with the
// least infidelity.
func (r *Result) HeatMap() *plotting.Figure {
	values := make([]float64, len(r.estimates))
	for i, e := range r.estimates {
		values[i] = e.Infidelity
	}
	spec := plotting.HeatSpec{ZLabel: infidelityLabel, LogZ: spansDecades(values, 10), Mark: "lowest"}
	return r.heatMap(values, spec)
}

// HeatMap draws the gain of LT+PROSE over QEC-only, for a sweep with two axes.
func (c *Comparison) HeatMap() *plotting.Figure {
	gains := make([]float64, len(c.points))
	for i, p := range c.points {
		gains[i] = p.gain(twirledPROSE).Factor
	}
	return c.heatMap(gains, ratioBar("ε(QEC-only) / ε(LT+PROSE)"))
}

// RatioMap draws the infidelity of r divided by that of another sweep over the same two axes, with
// the label on its colour bar. For one pair of strategies it costs far less than [Model.Compare].
func (r *Result) RatioMap(denominator *Result, label string) *plotting.Figure {
	same := func(a, b Axis) bool { return a.name == b.name && slices.Equal(a.labels, b.labels) }
	if denominator == nil || r.compared || denominator.compared || !slices.EqualFunc(r.axes, denominator.axes, same) {
		return drawn(nil, errors.New("a map of ratios needs two results of Run with the same axes"))
	}
	ratios := make([]float64, len(r.estimates))
	for i, e := range r.estimates {
		ratios[i] = e.Infidelity / denominator.estimates[i].Infidelity
	}
	return r.heatMap(ratios, ratioBar(label)).Note(denominator.Warnings()...)
}

// ratioBar describes a colour bar that shows where nothing is gained.
func ratioBar(label string) plotting.HeatSpec {
	const noGain = 1
	return plotting.HeatSpec{ZLabel: label, LogZ: true, IncludeZ: noGain}
}

// heatMap takes a value for each point of the sweep; those of one column stand together.
// The spec describes the colour bar, and may ask to mark the column "lowest".
func (r *Result) heatMap(values []float64, spec plotting.HeatSpec) *plotting.Figure {
	if len(r.axes) != 2 {
		return drawn(nil, errors.New("a heat map needs a sweep with exactly two axes"))
	}
	x, y := r.axes[0], r.axes[1]
	height := len(y.labels)
	rowsAreEigenspaces := y.name == "eigenspace"
	marked := func(i int) bool {
		if !rowsAreEigenspaces {
			return false
		}
		const rounding, standardErrors = 1e-9, 2
		sameColumn := values[i-i%height:][:height]
		slack := rounding*values[i] + standardErrors*r.estimates[i].StdErr
		noneLower := slices.Min(sameColumn) >= values[i]-slack
		someHigher := slices.Max(sameColumn) > values[i]+slack
		return noneLower && someHigher
	}
	x, y = x.bySigns(), y.bySigns()
	data := frame(len(values),
		x.column("x", func(i int) int { return i / height }),
		y.column("y", func(i int) int { return i % height }),
		column("z", func(i int) float64 { return values[i] }),
		column("lowest", marked))
	spec.X, spec.Y, spec.Z = "x", "y", "z"
	spec.XLabel, spec.YLabel = x.title(), y.title()
	return drawn(plotting.HeatMap(data, spec)).Note(r.Warnings()...)
}

// bySigns relabels an axis of eigenspaces in bits, such as 00000101, with the signs of the
// generators that change along it, such as (−,+,−). Any other axis stays as it is.
func (a Axis) bySigns() Axis {
	const mostSigns = 6 // more would not fit beside a map
	notBits := func(label string) bool { return strings.Trim(label, "01") != "" || len(label) != len(a.labels[0]) }
	if a.name != "eigenspace" || slices.ContainsFunc(a.labels, notBits) {
		return a
	}
	var generators []string
	signs := make([][]string, len(a.labels))
	for g, first := range []byte(a.labels[0]) {
		if !slices.ContainsFunc(a.labels, func(bits string) bool { return bits[g] != first }) {
			continue
		}
		generators = append(generators, fmt.Sprintf("g_{%d}", g+1))
		for i, bits := range a.labels {
			signs[i] = append(signs[i], signOfBit[bits[g]])
		}
	}
	if len(generators) == 0 || len(generators) > mostSigns {
		return a
	}
	signed := Axis{name: "signs of " + strings.Join(generators, ", ")}
	for _, row := range signs {
		signed.labels = append(signed.labels, "("+strings.Join(row, ",")+")")
	}
	return signed
}

var signOfBit = map[byte]string{'0': "+", '1': "−"}
