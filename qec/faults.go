package qec

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/digest"
	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/prepared"
)

// Individual holds a value for each qubit, or for Readout each generator, in place of the [Model]'s
// single one of the same name. Leave out those that all share.
type Individual struct {
	// FlipX, FlipY and FlipZ have a chance for each qubit, and T1 a time in seconds.
	FlipX, FlipY, FlipZ []float64
	T1                  []float64
	// Readout has a chance for each generator, in the code's order.
	Readout []float64
}

// Recovery says when corrections are applied.
type Recovery string

const (
	// Active applies each cycle's correction at once. It is the default without misreads.
	Active Recovery = "active"
	// Frame only keeps track of the corrections, and applies them at the end. It is the default with misreads.
	Frame Recovery = "frame"
)

// Decoder says how a correction is chosen. Without misreads each cycle is decoded alone, and with
// them the whole record at once.
type Decoder string

const (
	// Likelihood picks the most probable logical class, exactly. It is the default.
	Likelihood Decoder = "likelihood"
	// Matching picks the errors of least weight, exactly, for codes whose errors form a graph.
	Matching Decoder = "matching"
)

// without returns a copy that lacks the list for a parameter, if it has one.
func (i *Individual) without(name string) *Individual {
	p := sweepable(name)
	if i == nil || p == nil {
		return i
	}
	rest := *i
	list := reflect.ValueOf(&rest).Elem().FieldByName(p.field)
	if !list.IsValid() {
		return i
	}
	list.SetZero()
	return &rest
}

// modelFaults are a model's faults, and what they were made from.
type modelFaults struct {
	fault.Faults
	// given has the chances before relaxation was added.
	given       fault.Faults
	cyclesPerT1 []float64
}

// describe adds the faults to a store's key. Relaxation enters as it was given, because the last digits of its flips
// differ between processors, and a folder must open on any.
func (f modelFaults) describe(d *digest.Digest) {
	if f.None() {
		return
	}
	stated := f.Faults
	stated.X, stated.Y, stated.Z = f.given.X, f.given.Y, f.given.Z
	digest.Add(d, "faults", stated)
	if f.cyclesPerT1 != nil {
		digest.Add(d, "relaxation", f.cyclesPerT1)
	}
}

// faults validates the model's flips, misreads, recovery and decoder. It adds its doubts to the noise's.
func (m Model) faults(compiled *compiledNoise, circuit *prepared.Circuit) (modelFaults, error) {
	var each Individual
	if m.Individual != nil {
		each = *m.Individual
	}
	given, err := m.givenChances(each)
	if err != nil {
		return modelFaults{}, err
	}
	compiled.doubtChances(given)
	cyclesPerT1, err := m.relaxation(each.T1, compiled)
	if err != nil {
		return modelFaults{}, err
	}
	f := modelFaults{Faults: given, given: given, cyclesPerT1: cyclesPerT1}
	if cyclesPerT1 != nil {
		f.Faults = given.Relaxed(cyclesPerT1)
	}
	recovery, decoder := lowered(m.Recovery), lowered(m.Decoder)
	switch {
	case !slices.Contains([]Recovery{"", Active, Frame}, recovery):
		return f, fmt.Errorf("unknown recovery %q; use active or frame", m.Recovery)
	case !slices.Contains([]Decoder{"", Likelihood, Matching}, decoder):
		return f, fmt.Errorf("unknown decoder %q; use likelihood or matching", m.Decoder)
	case recovery == Active && f.Misread != nil:
		return f, errors.New("recovery active cannot take misreads (readout), since one cycle's results do not " +
			"tell its correction; use the recovery frame")
	}
	f.Matching = decoder == Matching
	f.Frame = f.Misread != nil || recovery == Frame && frameInvertsAngles(f.Faults, circuit)
	return f, nil
}

// frameInvertsAngles reports whether a correction may anticommute with an axis. If none does, a frame
// is active recovery. Corrections are products of axes and flips; circuit is nil in the paper's model.
func frameInvertsAngles(f fault.Faults, circuit *prepared.Circuit) bool {
	if f.FlipsBits() || circuit == nil {
		return f.FlipsBits()
	}
	return f.Z != nil && slices.ContainsFunc(circuit.Axes, flipsBits) || !circuit.Commutes()
}

func (m Model) givenChances(each Individual) (fault.Faults, error) {
	const rounding = 1e-12
	qubits := partCount{n: m.Code.Qubits(), parts: "qubits"}
	generators := partCount{n: len(m.Code.inner.Generators), parts: "generators"}
	var f fault.Faults
	var errX, errY, errZ, errMisread error
	f.X, errX = chances("flip_x", m.FlipX, each.FlipX, qubits)
	f.Y, errY = chances("flip_y", m.FlipY, each.FlipY, qubits)
	f.Z, errZ = chances("flip_z", m.FlipZ, each.FlipZ, qubits)
	f.Misread, errMisread = chances("readout", m.Readout, each.Readout, generators)
	if err := errors.Join(errX, errY, errZ, errMisread); err != nil {
		return f, err
	}
	for q := range qubits.n {
		if sum := fault.At(f.X, q) + fault.At(f.Y, q) + fault.At(f.Z, q); sum > 1+rounding {
			return f, fmt.Errorf("flip_x, flip_y and flip_z add up to %.6g on qubit %d; they exclude each other, "+
				"so their sum is at most 1", sum, q+1)
		}
	}
	return f, nil
}

// individually is oneOrEach for a fault, which has its list in Individual.
func individually(name string, one float64, each []float64, length partCount) ([]float64, error) {
	if one != 0 && each != nil {
		return nil, fmt.Errorf("%s is given both as one value and as a list in Individual; keep one", name)
	}
	return oneOrEach(name, one, each, length)
}

func chances(name string, one float64, each []float64, length partCount) ([]float64, error) {
	values, err := individually(name, one, each, length)
	for _, chance := range values {
		if !(chance >= 0 && chance <= 1) {
			return nil, fmt.Errorf("%s is %g; a chance lies between 0 and 1", name, chance)
		}
	}
	return fault.OrNil(values), err
}

// relaxation returns each qubit's cycle time over its T₁, or nil if the model has no T₁.
func (m Model) relaxation(each []float64, compiled *compiledNoise) ([]float64, error) {
	if m.T1 == 0 && each == nil {
		if compiled.spareCycleTime {
			return nil, errors.New("cycle_time has no effect without t2star or spectrum, or the model's t1; " +
				"tau is counted in cycles")
		}
		return nil, nil
	}
	times, err := individually("t1", m.T1, each, partCount{n: m.Code.Qubits(), parts: "qubits"})
	if err != nil {
		return nil, err
	}
	if len(compiled.cycleTimes) == 0 {
		return nil, errors.New("t1 needs the length of a cycle; give the noise a cycle_time in seconds, " +
			"if need be as a Gaussian source that has nothing else")
	}
	cycleTime, longest := slices.Min(compiled.cycleTimes), slices.Max(compiled.cycleTimes)
	if cycleTime != longest {
		return nil, fmt.Errorf("t1 needs one cycle_time, and the sources have %g s and %g s", cycleTime, longest)
	}
	ratios := make([]float64, len(times))
	for q, time := range times {
		if !(time > 0) {
			return nil, fmt.Errorf("t1 is %g; it is a positive time in seconds, or infinite for no decay", time)
		}
		ratios[q] = cycleTime / time
	}
	compiled.doubtT1(slices.DeleteFunc(times, func(time float64) bool { return math.IsInf(time, 1) }), cycleTime)
	return ratios, nil
}
