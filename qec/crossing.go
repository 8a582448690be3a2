package qec

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// Crossing finds the value of a swept parameter at which a larger and a smaller code have the same
// error per cycle: an estimate of the threshold. The sweep needs that numeric axis and one named
// "distance". Each distance is set against the next, and the value is that of the largest pair that
// crosses; a warning says if other pairs cross clearly elsewhere. The error covers sampling and the
// interpolation between the points, and not the drift towards larger codes.
//
// With misreads it compares the infidelities of whole runs, as published thresholds do. That differs
// only where the cycles follow the distance: at the threshold it is then the run that fails equally often.
func (r *Result) Crossing(parameter string) (*CurveFits, error) {
	size, err := r.distanceAxis()
	if err != nil {
		return nil, err
	}
	along := slices.IndexFunc(r.axes, func(a Axis) bool { return a.name == parameter && a.numbers != nil })
	if along < 0 || along == size {
		return nil, fmt.Errorf("a crossing needs a sweep over numbers besides the distance, and %q is none", parameter)
	}
	if err := r.axes[along].checkFittable(); err != nil {
		return nil, err
	}
	return r.fitCurves("crossing", []int{size, along}, func(rows []int) (CurveFit, error) {
		wholeRuns := slices.ContainsFunc(rows, func(row int) bool { return r.rows[row].misread })
		curves := map[float64][]logPoint{}
		for _, row := range rows {
			distance := r.axes[size].numbers[r.rows[row].place[size]]
			p, usable := r.logPoint(row, along)
			if wholeRuns {
				// The same chance of failing is a larger infidelity for more logical qubits.
				e, scale := r.estimates[row], r.rows[0].largest/r.rows[row].largest
				p, usable = r.logPointOf(scale*e.Infidelity, scale*e.StdErr, row, along)
			}
			if !usable {
				p.y = math.NaN()
			}
			curves[distance] = append(curves[distance], p)
		}
		return crossingOfLargest(curves)
	})
}

// crossingOfLargest takes the points of each distance, all at the same places.
func crossingOfLargest(curves map[float64][]logPoint) (CurveFit, error) {
	distances := slices.Sorted(maps.Keys(curves))
	var crossings []CurveFit
	var warnings []string
	var refusal error
	for i, larger := range distances[1:] {
		smaller := distances[i]
		crossing, err := zeroOf(logRatios(curves[larger], curves[smaller]))
		if err != nil {
			refusal = fmt.Errorf("distances %g and %g %w", smaller, larger, err)
			warnings = append(warnings, refusal.Error())
			continue
		}
		crossing.Distances = []float64{smaller, larger}
		crossings = append(crossings, crossing)
	}
	if crossings == nil {
		return CurveFit{}, refusal
	}
	largest := crossings[len(crossings)-1]
	largest.Warnings = slices.Concat(largest.Warnings, driftWarnings(crossings), warnings)
	return largest, nil
}

// logRatios divides one curve by another, where both have a value, in the order of the parameter.
func logRatios(above, below []logPoint) []logPoint {
	var ratios []logPoint
	for i, p := range above {
		ratio := logPoint{x: p.x, y: p.y - below[i].y, err: math.Hypot(p.err, below[i].err)}
		if !math.IsNaN(ratio.y) {
			ratios = append(ratios, ratio)
		}
	}
	slices.SortFunc(ratios, byX)
	return ratios
}

// clearSign returns 0 for a point that is not clearly apart from zero. Curves that merge, as
// saturated ones do, change places by chance and must not count as crossing.
func (p logPoint) clearSign() float64 {
	const standardErrors = 3
	if math.Abs(p.y) <= standardErrors*max(p.err, roundingErr) {
		return 0
	}
	return math.Copysign(1, p.y)
}

// zeroOf finds where the logarithm of a ratio first passes from clearly one sign to clearly the other.
func zeroOf(ratios []logPoint) (CurveFit, error) {
	const refusal = "do not cross within the sweep: %s"
	type bracket struct{ first, last int }
	var brackets []bracket
	lastClear := -1
	for i, p := range ratios {
		if p.clearSign() == 0 {
			continue
		}
		if lastClear >= 0 && p.clearSign() != ratios[lastClear].clearSign() {
			brackets = append(brackets, bracket{lastClear, i})
		}
		lastClear = i
	}
	switch {
	case len(ratios) < 2:
		return CurveFit{}, fmt.Errorf(refusal, "at fewer than two values do both have an error per cycle above 0")
	case lastClear < 0:
		return CurveFit{}, fmt.Errorf(refusal, "they never clearly differ; widen it, or draw more samples")
	case brackets == nil && ratios[lastClear].y < 0:
		return CurveFit{}, fmt.Errorf(refusal, "the larger is nowhere clearly worse; widen it, or draw more samples")
	case brackets == nil:
		return CurveFit{}, fmt.Errorf(refusal, "the larger is nowhere clearly better; widen it, or draw more samples")
	}
	inside := ratios[brackets[0].first : brackets[0].last+1]
	value := middleOf(zerosOfPolyline(inside, 0))
	// Neighbouring points share their random numbers, so their errors move the line as a whole.
	band := slices.Concat(zerosOfPolyline(inside, 1), zerosOfPolyline(inside, -1))
	samplingErr := (slices.Max(band) - slices.Min(band)) / 2
	fit := CurveFit{Value: value, StdErr: math.Hypot(samplingErr, interpolationErr(ratios, value))}
	if len(brackets) > 1 {
		fit.Warnings = append(fit.Warnings, "the curves cross more than once; this is the crossing at the lowest value")
	}
	if inside[0].y > 0 {
		fit.Warnings = append(fit.Warnings, "the larger code is the better one above this crossing, and not below it")
	}
	return fit, nil
}

func middleOf(values []float64) float64 { return (slices.Min(values) + slices.Max(values)) / 2 }

// zerosOfPolyline joins the points, each moved by so many of its errors, and returns where that is zero.
func zerosOfPolyline(points []logPoint, errorsUp float64) []float64 {
	var zeros []float64
	for i, right := range points[1:] {
		left := points[i]
		from := left.y + errorsUp*left.err
		to := right.y + errorsUp*right.err
		if (from < 0) != (to < 0) {
			zeros = append(zeros, left.x+(right.x-left.x)*from/(from-to))
		}
	}
	return zeros
}

// interpolationErr estimates how far a zero of the straight line between two points is from that of
// the curve: by the parabola through them and either neighbour. Without one, it may lie anywhere between.
func interpolationErr(points []logPoint, zero float64) float64 {
	slope := func(a, b logPoint) float64 { return (b.y - a.y) / (b.x - a.x) }
	after := max(1, slices.IndexFunc(points, func(p logPoint) bool { return p.x >= zero }))
	left, right := points[after-1], points[after]
	anywhere := max(zero-left.x, right.x-zero)
	var shifts []float64
	for _, neighbour := range []int{after - 2, after + 1} {
		if neighbour < 0 || neighbour >= len(points) {
			continue
		}
		third := points[neighbour]
		curvature := (slope(right, third) - slope(left, right)) / (third.x - left.x)
		sag := curvature * (zero - left.x) * (right.x - zero)
		shifts = append(shifts, math.Abs(sag/slope(left, right)))
	}
	if shifts == nil || !(slices.Max(shifts) < anywhere) {
		return anywhere
	}
	return slices.Max(shifts)
}

// driftWarnings lists the crossings if any two of them clearly differ.
func driftWarnings(crossings []CurveFit) []string {
	const standardErrors = 3
	drifts := false
	var places []string
	for i, c := range crossings {
		differs := func(other CurveFit) bool {
			rounding := roundingErr * math.Abs(c.Value)
			return math.Abs(c.Value-other.Value) > standardErrors*math.Hypot(c.StdErr, other.StdErr)+rounding
		}
		drifts = drifts || slices.ContainsFunc(crossings[:i], differs)
		places = append(places, fmt.Sprintf("%g and %g at %s", c.Distances[0], c.Distances[1], withError(c.Value, c.StdErr)))
	}
	if !drifts {
		return nil
	}
	return []string{"pairs of distances cross at clearly different places, so the threshold may lie beyond " +
		"this error: " + strings.Join(places, "; ")}
}
