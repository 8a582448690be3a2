package qec

import (
	"cmp"
	"fmt"
	"image/color"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/proseqec/proseqec/plotting"
)

const (
	infidelityLabel = "logical infidelity ε"
	perCycleLabel   = "logical error per cycle"
)

func rgb(hex uint32) color.Color {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 0xff}
}

// strategyStyles gives a strategy one look in every figure, in Okabe and Ito's colours.
var strategyStyles = map[string]plotting.Style{
	"QEC-only":  {Color: rgb(0x000000), Marker: plotting.Circle},
	"PROSE":     {Color: rgb(0x56b4e9), Marker: plotting.Square},
	"LT":        {Color: rgb(0x009e73), Marker: plotting.Triangle},
	"LT+PROSE":  {Color: rgb(0xd55e00), Marker: plotting.Diamond},
	"PT":        {Color: rgb(0xcc79a7), Marker: plotting.Square},
	"echo":      {Color: rgb(0x0072b2), Marker: plotting.Cross},
	"sequences": {Color: rgb(0x0072b2), Marker: plotting.Circle},
	"LDD":       {Color: rgb(0xe69f00), Marker: plotting.Diamond},
	"LDD bound": {Color: rgb(0x808080), Marker: plotting.Triangle},
}

var axisLabels = map[string]string{
	"sigma": "σ", "variance": "σ²", "rho": "ϱ", "length": "ℓ_{c}", "tau": "τ_{c}/t_{cyc}", "mean": "mean θ",
	"cycles": "cycles R", "readout": "chance of a misread",
	"flip_x": "chance of an X flip", "flip_y": "chance of a Y flip", "flip_z": "chance of a Z flip",
}

func (a Axis) title() string { return cmp.Or(axisLabels[a.name], a.name) }

var methodLabels = map[Method]string{Cumulant: "cumulants", FirstCumulant: "κ₁ only", FullCumulant: "full cumulants", DirectCumulant: "direct expansion"}

func strategyName(p Protocol, encoding Eigenspace) string {
	switch {
	case encoding != PROSE || p == PT:
		return p.label()
	case p == QECOnly:
		return "PROSE"
	}
	return p.label() + "+PROSE"
}

// drawn turns a failure to plot into a figure that says so, which keeps calls chainable.
func drawn(figure *plotting.Figure, err error) *plotting.Figure {
	if err != nil {
		return plotting.Draw(4, 1).Note("cannot plot: " + err.Error())
	}
	return figure
}

// spansDecades reports whether the positive values cover at least the given ratio.
func spansDecades(values []float64, ratio float64) bool {
	positive := slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return !(x > 0) || math.IsInf(x, 1) })
	return len(positive) > 0 && slices.Max(positive) >= ratio*slices.Min(positive)
}

// logarithmic reports whether an axis's values are spread more evenly in their logarithm.
func logarithmic(values []float64) bool {
	sorted := slices.DeleteFunc(slices.Sorted(slices.Values(values)), func(x float64) bool { return math.IsInf(x, 1) })
	return spansDecades(values, 30) && sorted[0] >= 0 && sorted[(len(sorted)-1)/2] < sorted[len(sorted)-1]/4
}

// Plot draws the infidelity against the first numeric axis, or else against one of names such as
// codes, with a curve for each combination of the others. Cumulant estimates are dashed. Where only
// the strategy changes, it draws one point per estimate.
func (r *Result) Plot() *plotting.Figure {
	return r.plot(infidelityLabel, func(e Estimate) (float64, float64) { return e.Infidelity, e.StdErr })
}

// PlotPerCycle is [Result.Plot] for the logical error per cycle.
func (r *Result) PlotPerCycle() *plotting.Figure {
	return r.plot(perCycleLabel, func(e Estimate) (float64, float64) { return e.ErrorPerCycle, e.ErrorPerCycleStdErr })
}

func (r *Result) plot(label string, quantity func(Estimate) (value, stdErr float64)) *plotting.Figure {
	e := r.estimates
	values, stdErrs := make([]float64, len(e)), make([]float64, len(e))
	for i := range e {
		values[i], stdErrs[i] = quantity(e[i])
	}
	along := r.horizontalAxis()
	name := r.curveNamer(along)
	spec := plotting.LineSpec{
		X: "x", Y: "y", Err: "stderr", By: []string{"curve"}, DashBy: "method", XLabel: " ", YLabel: label,
		LogY: spansDecades(values, 10), Styles: r.styles(name), Faint: []string{"sequences"},
	}
	x := column("x", name)
	if along >= 0 {
		a := r.axes[along].withDistinctLabels()
		x = a.column("x", func(i int) int { return r.rows[i].place[along] })
		spec.XLabel = a.title()
		spec.LogX = logarithmic(a.numbers)
		spec.JoinCategories = true
		if a.name != "method" {
			for _, method := range []Method{Cumulant, FirstCumulant, FullCumulant, DirectCumulant} {
				spec.Dashed = append(spec.Dashed, methodLabels[method])
			}
		}
	} else if len(e) > len(strategyStyles) {
		spec.By = nil // the axis names each point already
	}
	table := frame(len(e), x, column("curve", name),
		column("y", func(i int) float64 { return values[i] }),
		column("stderr", func(i int) float64 { return stdErrs[i] }),
		column("method", func(i int) string { return cmp.Or(methodLabels[e[i].Method], string(e[i].Method)) }))
	return drawn(plotting.Lines(table, spec)).Note(r.Warnings()...)
}

// horizontalAxis returns the axis that curves run along, or -1 if the rows differ only in strategy.
func (r *Result) horizontalAxis() int {
	varies := func(a Axis) bool { return len(a.labels) > 1 && a.name != "protocol" && a.name != "eigenspace" }
	preferences := []func(Axis) bool{
		func(a Axis) bool { return varies(a) && a.numbers != nil },
		func(a Axis) bool { return varies(a) && a.name != "method" },
		func(a Axis) bool { return a.numbers != nil },
		varies,
	}
	for _, suits := range preferences {
		if along := slices.IndexFunc(r.axes, suits); along >= 0 {
			return along
		}
	}
	return -1
}

// withDistinctLabels numbers the values that share a name, as unnamed codes of one size do.
func (a Axis) withDistinctLabels() Axis {
	a.labels = slices.Clone(a.labels)
	seen := map[string]int{}
	for i, label := range a.labels {
		seen[label]++
		if seen[label] > 1 {
			a.labels[i] = fmt.Sprintf("%s (%d)", label, seen[label])
		}
	}
	return a
}

// styles keeps each strategy's colour where several are drawn for each value of another axis.
// Markers then tell those values apart.
func (r *Result) styles(name func(row int) string) map[string]plotting.Style {
	styles, strategies, variants := maps.Clone(strategyStyles), map[string]bool{}, []string{}
	for i := range r.estimates {
		strategy, variant, _ := strings.Cut(name(i), ", ")
		if style, known := strategyStyles[strategy]; known && variant != "" {
			if !slices.Contains(variants, variant) {
				variants = append(variants, variant)
			}
			style.Marker = plotting.Marker(slices.Index(variants, variant))%plotting.Star + 1
			styles[name(i)], strategies[strategy] = style, true
		}
	}
	if len(strategies) < 2 {
		return strategyStyles
	}
	return styles
}

// curveNamer labels a row by all that is swept besides the given axis.
func (r *Result) curveNamer(along int) func(row int) string {
	const mostNamedSequences = 8
	swept := func(name string) bool {
		return slices.ContainsFunc(r.axes, func(a Axis) bool { return a.name == name && len(a.labels) > 1 })
	}
	cloud := slices.ContainsFunc(r.axes, func(a Axis) bool {
		sequences := slices.DeleteFunc(slices.Clone(a.labels), func(p string) bool { return !Protocol(p).isSequence() })
		return a.name == "protocol" && len(sequences) > mostNamedSequences
	})
	bothSolid := slices.ContainsFunc(r.estimates, func(e Estimate) bool { return e.Method == Exact }) &&
		slices.ContainsFunc(r.estimates, func(e Estimate) bool { return e.Method == Sample })
	return func(i int) string {
		e, encoding := r.estimates[i], r.rows[i].encoding
		if cloud && e.Protocol.isSequence() {
			return "sequences"
		}
		var words []string
		for k, a := range r.axes {
			switch label := a.labels[r.rows[i].place[k]]; {
			case k == along || len(a.labels) == 1 && a.name != "code" || a.name == "protocol":
			case a.name == "eigenspace" && (encoding == PROSE || encoding == Conventional):
			case a.name == "method" && along >= 0 && !bothSolid:
			case a.numbers != nil:
				words = append(words, a.title()+" = "+label)
			default:
				words = append(words, label)
			}
		}
		if r.compared || swept("protocol") || words == nil || swept("eigenspace") && (encoding == PROSE || encoding == Conventional) {
			words = slices.Insert(words, 0, strategyName(e.Protocol, encoding))
		}
		return strings.Join(words, ", ")
	}
}
