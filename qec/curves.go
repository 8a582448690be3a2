package qec

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/proseqec/proseqec/plotting"
)

// CurveFit is a number that was fitted to one curve of a result.
type CurveFit struct {
	// Value and StdErr are NaN where the curve does not give the number, and a warning says why.
	Value, StdErr float64
	// Distances are those on which the value rests.
	Distances []float64
	Warnings  []string
}

// CurveFits is what [Result.Lambda] and [Result.Crossing] return. A curve is one combination of the
// axes that the fit does not run along and, in a comparison, one strategy.
type CurveFits struct {
	// Curves is in the order of the table. It is a copy: sorting or cutting it changes no table.
	Curves []CurveFit

	fits     []CurveFit
	quantity string
	result   *Result
	across   []int // the axes that tell the curves apart
	firstRow []int // of each curve
}

// fitCurves applies fit to the rows of each curve that runs along the given axes. A curve that it
// refuses gets NaN, and if it refuses all, so does fitCurves.
func (r *Result) fitCurves(quantity string, along []int, fit func(rows []int) (CurveFit, error)) (*CurveFits, error) {
	f := &CurveFits{quantity: quantity, result: r}
	for k := range r.axes {
		if !slices.Contains(along, k) {
			f.across = append(f.across, k)
		}
	}
	rowsOfCurve := map[string][]int{}
	for i := range r.rows {
		key := f.curveKey(i)
		if rowsOfCurve[key] == nil {
			f.firstRow = append(f.firstRow, i)
		}
		rowsOfCurve[key] = append(rowsOfCurve[key], i)
	}
	var refusals []string
	for curve, first := range f.firstRow {
		rows := rowsOfCurve[f.curveKey(first)]
		fitted, err := fit(rows)
		if err != nil {
			refusals = append(refusals, f.where(curve)+err.Error())
			fitted = CurveFit{Value: math.NaN(), StdErr: math.NaN(), Warnings: []string{err.Error()}}
		}
		fitted.Warnings = append(fitted.Warnings, r.inheritedWarnings(rows)...)
		f.fits = append(f.fits, fitted)
	}
	if len(refusals) == len(f.fits) {
		return nil, errors.New(refusals[0])
	}
	f.Curves = slices.Clone(f.fits)
	return f, nil
}

// curveKey is the same for all rows of a curve, and for no others.
func (f *CurveFits) curveKey(row int) string {
	var key []int
	for _, k := range f.across {
		key = append(key, f.result.rows[row].place[k])
	}
	if f.result.compared {
		key = append(key, row%strategyCount)
	}
	return fmt.Sprint(key)
}

// where names a curve, to stand before a message.
func (f *CurveFits) where(curve int) string {
	row := f.firstRow[curve]
	var axes []Axis
	var place []int
	for _, k := range f.across {
		axes = append(axes, f.result.axes[k])
		place = append(place, f.result.rows[row].place[k])
	}
	if f.result.compared {
		return where(axes, place) + strategies[row%strategyCount].name() + ": "
	}
	return where(axes, place)
}

// inheritedWarnings passes on what the points of a curve warn of, without a line for each point.
func (r *Result) inheritedWarnings(rows []int) []string {
	var warnings []string
	warned := slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return len(r.estimates[i].Warnings) == 0 })
	if len(warned) > 0 {
		warnings = append(warnings, "some of the points carry warnings, such as: "+r.estimates[warned[0]].Warnings[0])
	}
	if slices.ContainsFunc(rows, func(i int) bool { return r.rows[i].doubted }) {
		warnings = append(warnings, "the errors of points whose method gave a warning were widened; "+
			"read the result's warnings")
	}
	return warnings
}

// logPoint is the logarithm y of an error per cycle, or of a ratio of two, with its error.
type logPoint struct{ x, y, err float64 }

// logPoint returns a row as a point along an axis, and whether it has a finite place there.
func (r *Result) logPoint(row, along int) (logPoint, bool) {
	e := r.estimates[row]
	return r.logPointOf(e.ErrorPerCycle, e.ErrorPerCycleStdErr, row, along)
}

// logPointOf does so for another of the row's quantities than its error per cycle.
func (r *Result) logPointOf(value, stdErr float64, row, along int) (logPoint, bool) {
	// A warning does not say how far off a point is, so these only keep it from counting in full.
	const widening, widestExpansionErr = 2, 1
	e := r.estimates[row]
	p := logPoint{
		x:   r.axes[along].numbers[r.rows[row].place[along]],
		y:   math.Log(value),
		err: stdErr / value,
	}
	if r.rows[row].doubted {
		p.err *= widening
		if e.Cumulants != nil {
			p.err = widestExpansionErr
			if e.Cumulants.Dropped < widestExpansionErr {
				p.err = e.Cumulants.Dropped
			}
		}
	}
	return p, finite(math.Abs(p.x) + math.Abs(p.y) + p.err)
}

func byX(a, b logPoint) int { return cmp.Compare(a.x, b.x) }

// DataFrame has a row per curve: the strategy of a comparison, the other swept parameters, then
// lambda or crossing, stderr, the distances used and, where there are any, the warnings.
func (f *CurveFits) DataFrame() dataframe.DataFrame {
	r, fits := f.result, f.fits
	var columns []columnMaker
	if r.compared {
		strategy := func(i int) string { return strategies[f.firstRow[i]%strategyCount].name() }
		columns = append(columns, column("strategy", strategy))
	}
	for _, k := range f.across {
		index := func(i int) int { return r.rows[f.firstRow[i]].place[k] }
		columns = append(columns, r.axes[k].column(r.axes[k].columnName(), index))
	}
	columns = append(columns,
		column(r.freeName(f.quantity), func(i int) float64 { return fits[i].Value }),
		column("stderr", func(i int) float64 { return fits[i].StdErr }),
		column(r.freeName("distances"), func(i int) string { return strings.Trim(fmt.Sprint(fits[i].Distances), "[]") }))
	if slices.ContainsFunc(fits, func(fit CurveFit) bool { return fit.Warnings != nil }) {
		columns = append(columns, column("warnings", func(i int) string { return strings.Join(fits[i].Warnings, " | ") }))
	}
	return frame(len(fits), columns...)
}

// Warnings returns each warning once, with the curves that it concerns.
func (f *CurveFits) Warnings() []string {
	var warnings []string
	curvesOf := map[string][]int{}
	for curve, fit := range f.fits {
		for _, warning := range fit.Warnings {
			if curvesOf[warning] == nil {
				warnings = append(warnings, warning)
			}
			curvesOf[warning] = append(curvesOf[warning], curve)
		}
	}
	for k, warning := range warnings {
		curves := curvesOf[warning]
		if len(curves) == len(f.fits) {
			continue
		}
		warnings[k] = f.where(curves[0]) + warning
		if len(curves) > 1 {
			warnings[k] += fmt.Sprintf(" (and for %d more)", len(curves)-1)
		}
	}
	return warnings
}

// Show displays the table, with the warnings below it.
func (f *CurveFits) Show() { show(f.DataFrame(), f.Warnings()) }

// String returns the table as text, with the warnings below it.
func (f *CurveFits) String() string {
	return withWarnings(strings.TrimRight(plotting.Text(withoutWarnings(f.DataFrame())), "\n"), f.Warnings())
}
