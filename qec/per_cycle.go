package qec

import (
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/task"
)

// logicalErrors says which logical Pauli errors a problem can have.
type logicalErrors struct {
	qubits int
	// generators counts the independent ones: 1 for the paper's logical Z, and at most two per qubit.
	generators int
}

func logicalErrorsOf(p *task.Problem) logicalErrors {
	k := p.Code.K
	switch {
	case p.Faults.FlipsBits():
		return logicalErrors{qubits: k, generators: 2 * k}
	case p.Circuit == nil:
		return logicalErrors{qubits: k, generators: k}
	case p.Faults.Z == nil:
		return logicalErrors{qubits: k, generators: len(p.Circuit.Classes)}
	case slices.ContainsFunc(p.Circuit.Axes, flipsBits):
		return logicalErrors{qubits: k, generators: 2 * k}
	}
	return logicalErrors{qubits: k, generators: k}
}

// perCycle returns the chance of an error in one cycle that, acting independently in each, would give
// this infidelity; and its error. Both are NaN where no such chance can be told.
//
// The chance P of any logical error levels off at ½ if one kind prevails, and at 1 − 1/m if all m
// outcomes are equally likely. The infidelity does not tell which, so this takes the middle of the
// two, and adds half their gap to the error.
func (l logicalErrors) perCycle(infidelity, stdErr float64, cycles int) (value, valueErr float64) {
	chancePerInfidelity := 1 + math.Ldexp(1, -l.qubits) // (D+1)/D
	chance := chancePerInfidelity * infidelity
	ofOneKind, samplingErr := flipPerCycle(chance, chancePerInfidelity*stdErr, cycles)
	if cycles == 1 || l.generators <= 1 {
		return ofOneKind, samplingErr
	}
	saturated := 1 - math.Ldexp(1, -l.generators)
	ofAllKinds := -saturated * math.Expm1(math.Log1p(-chance/saturated)/float64(cycles))
	return (ofOneKind + ofAllKinds) / 2, math.Hypot(samplingErr, (ofOneKind-ofAllKinds)/2)
}

// flipPerCycle takes the chance of one kind of logical error after all cycles, with its error.
func flipPerCycle(flip, flipErr float64, cycles int) (value, valueErr float64) {
	const (
		// The signal must stand this far above its error, or the root would turn noise into a number.
		leastSignalToError = 4
		// Below this, the signal has lost most of its digits to the rounding of a chance near ½.
		leastSignal = 1e-9
	)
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
