package qec

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// lambdaStep is the growth of the distance over which Λ is quoted.
	lambdaStep = 2
	// roundingErr stands in for the relative error of an exact point, whose weight must be finite.
	roundingErr = 1e-9
)

// Lambda fits Λ, the factor by which the error per cycle falls when the distance grows by 2, to each
// curve of a sweep with an axis named "distance". The fit is a line through the logarithms, weighted
// by their errors. Where the points lie on no line, its error includes their scatter, and it warns.
func (r *Result) Lambda() (*CurveFits, error) {
	along, err := r.distanceAxis()
	if err != nil {
		return nil, err
	}
	return r.fitCurves("lambda", []int{along}, func(rows []int) (CurveFit, error) {
		var points []logPoint
		for _, row := range rows {
			p, usable := r.logPoint(row, along)
			if usable {
				points = append(points, p)
			}
		}
		if len(points) < 2 {
			return CurveFit{}, errors.New("there is no Λ, since fewer than two distances have an error per cycle " +
				"above 0; if the memory has saturated, use fewer cycles")
		}
		slices.SortFunc(points, byX)
		fit := lambdaOf(points)
		if len(points) < len(rows) {
			fit.Warnings = append(fit.Warnings, "distances whose error per cycle is 0 or NaN were left out")
		}
		return fit, nil
	})
}

// lambdaOf takes points in the order of their distances.
func lambdaOf(points []logPoint) CurveFit {
	const falseAlarms = 0.01
	var fit CurveFit
	for _, p := range points {
		fit.Distances = append(fit.Distances, p.x)
	}
	line := fitLine(points, 0)
	largest := fitLine(points[len(points)-2:], 0)
	freedom := float64(len(points) - 2)
	bent := freedom > 0 && distuv.ChiSquared{K: freedom}.Survival(line.chiSquared) < falseAlarms
	if bent {
		line = fitLine(points, excessScatter(points, freedom))
		fit.Warnings = append(fit.Warnings, fmt.Sprintf(
			"the points do not lie on a line, and the error includes their scatter: "+
				"Λ is %.3g at the smallest two distances, and %.3g at the largest two",
			fitLine(points[:2], 0).lambda(), largest.lambda()))
	} else if restsOnTwo(points) {
		fit.Warnings = append(fit.Warnings, "the two most precise points decide the fit, and the others are too "+
			"rough to show a bend within its error: at the largest two distances, Λ is "+
			withError(largest.lambda(), largest.lambdaErr()))
	}
	fit.Value = line.lambda()
	if bent || slices.ContainsFunc(points, func(p logPoint) bool { return p.err > 0 }) {
		fit.StdErr = line.lambdaErr()
	}
	otherParity := func(p logPoint) bool { return math.Mod(p.x-points[0].x, 2) != 0 }
	if slices.ContainsFunc(points, otherParity) {
		fit.Warnings = append(fit.Warnings, "odd and even distances lie on different lines; fit them apart")
	}
	return fit
}

// restsOnTwo reports whether two points outweigh all the others, as those of small codes often do.
func restsOnTwo(points []logPoint) bool {
	const outweighs = 10
	var errs []float64
	for _, p := range points {
		errs = append(errs, max(p.err, roundingErr))
	}
	slices.Sort(errs)
	return len(errs) > 2 && errs[2] > outweighs*errs[1]
}

type fittedLine struct{ slope, slopeErr, chiSquared float64 }

func (l fittedLine) lambda() float64 { return math.Exp(-lambdaStep * l.slope) }

func (l fittedLine) lambdaErr() float64 { return l.lambda() * lambdaStep * l.slopeErr }

// fitLine weights each point by its own error and a scatter common to all, in quadrature.
func fitLine(points []logPoint, scatter float64) fittedLine {
	var xs, ys, weights []float64
	for _, p := range points {
		err := math.Hypot(max(p.err, roundingErr), scatter)
		xs = append(xs, p.x)
		ys = append(ys, p.y)
		weights = append(weights, 1/(err*err))
	}
	// gonum's regression takes weights for counts, and fails where they sum to 1.
	meanX, meanY := stat.Mean(xs, weights), stat.Mean(ys, weights)
	var spread, covariance float64
	for i, weight := range weights {
		spread += weight * (xs[i] - meanX) * (xs[i] - meanX)
		covariance += weight * (xs[i] - meanX) * (ys[i] - meanY)
	}
	line := fittedLine{slope: covariance / spread, slopeErr: 1 / math.Sqrt(spread)}
	for i, weight := range weights {
		residual := ys[i] - meanY - line.slope*(xs[i]-meanX)
		line.chiSquared += weight * residual * residual
	}
	return line
}

// excessScatter finds the common scatter at which χ² equals its degrees of freedom. Scaling all
// errors alike would instead leave the slope to the two most precise points, however bent the curve.
func excessScatter(points []logPoint, freedom float64) float64 {
	const halvings, widest = 64, 1e4 // logarithms of floats differ by less
	low, high := 0.0, widest
	for range halvings {
		middle := (low + high) / 2
		if fitLine(points, middle).chiSquared > freedom {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}
