package qec

import (
	"math"
	"slices"
)

// errorPerCycle returns the chance of a flip in one cycle that, acting independently in each, would
// give this infidelity; and its error. Both are NaN where no such chance can be told.
func errorPerCycle(infidelity, stdErr float64, cycles int) (value, valueErr float64) {
	const (
		flipsPerInfidelity = 1.5
		// The signal must stand this far above its error, or the root would turn noise into a number.
		leastSignalToError = 4
		// Below this, the signal has lost most of its digits to the rounding of an infidelity near 1/3.
		leastSignal = 1e-9
	)
	flip := flipsPerInfidelity * infidelity
	flipErr := flipsPerInfidelity * stdErr
	if !(flip >= 0 && flip <= 1+leastSignal) {
		return math.NaN(), math.NaN()
	}
	if cycles == 1 {
		return flip, flipErr
	}
	signal := 1 - 2*flip
	signalErr := 2 * flipErr
	if !(signal > max(leastSignal, leastSignalToError*signalErr)) {
		return math.NaN(), math.NaN()
	}
	logPerCycle := math.Log1p(-2*flip) / float64(cycles)
	slope := math.Exp(logPerCycle) / (signal * float64(cycles))
	return -math.Expm1(logPerCycle) / 2, slope * flipErr
}

// anyErrorPerCycle is errorPerCycle where the logical error may be X, Y or Z. The chance P of any of
// them levels off at ½ if one kind prevails, and at ¾ if all are equally likely. The infidelity does not
// tell which, so this takes the middle of the two, and adds half their gap to the error.
func anyErrorPerCycle(infidelity, stdErr float64, cycles int) (value, valueErr float64) {
	const saturatedInfidelity, saturatedChance = 0.5, 0.75
	ofOneKind, samplingErr := errorPerCycle(infidelity, stdErr, cycles)
	if cycles == 1 {
		return ofOneKind, samplingErr
	}
	ofAllKinds := -saturatedChance * math.Expm1(math.Log1p(-infidelity/saturatedInfidelity)/float64(cycles))
	return (ofOneKind + ofAllKinds) / 2, math.Hypot(samplingErr, (ofOneKind-ofAllKinds)/2)
}

func (r *Result) perCycleColumns() []columnMaker {
	e := r.estimates
	return []columnMaker{
		column(r.freeName("error_per_cycle"), func(i int) float64 { return e[i].ErrorPerCycle }),
		column(r.freeName("error_per_cycle_stderr"), func(i int) float64 { return e[i].ErrorPerCycleStdErr }),
	}
}

// freeName adds underscores to a column's name until no axis has it. Unlike the names of
// isResultColumn, these have always been open to sweeps, which therefore keep them.
func (r *Result) freeName(name string) string {
	for slices.ContainsFunc(r.axes, func(a Axis) bool { return a.name == name }) {
		name += "_"
	}
	return name
}
