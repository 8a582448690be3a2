package qec

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/prepared"
)

// Individual holds a value for each qubit, or for Readout each generator, in place of the [Model]'s
// single one of the same name. Leave out those that all share.
type Individual struct {
	FlipX, FlipY, FlipZ []float64
	T1                  []float64
	Readout             []float64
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

// list returns the place of the list with a parameter's name, or nil if it has none.
func (i *Individual) list(name string) *[]float64 {
	return map[string]*[]float64{
		"flip_x": &i.FlipX, "flip_y": &i.FlipY, "flip_z": &i.FlipZ, "t1": &i.T1, "readout": &i.Readout,
	}[name]
}

// without returns a copy that lacks the list with a parameter's name.
func (i *Individual) without(name string) *Individual {
	if i == nil || i.list(name) == nil {
		return i
	}
	rest := *i
	*rest.list(name) = nil
	return &rest
}

// faults validates the model's flips, misreads, recovery and decoder. It adds its doubts to the noise's.
func (m Model) faults(compiled *compiledNoise, circuit *prepared.Circuit) (fault.Faults, error) {
	var each Individual
	if m.Individual != nil {
		each = *m.Individual
	}
	f, err := m.givenChances(each)
	if err != nil {
		return f, err
	}
	compiled.doubtChances(f)
	cyclesPerT1, err := m.relaxation(each.T1, compiled)
	if err != nil {
		return f, err
	}
	if cyclesPerT1 != nil {
		f = f.Relaxed(cyclesPerT1)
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
	f.Frame = f.Misread != nil || recovery == Frame && frameInvertsAngles(f, circuit)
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
	qubits, generators := m.Code.Qubits(), len(m.Code.inner.Generators)
	var f fault.Faults
	var errX, errY, errZ, errMisread error
	f.X, errX = chances("flip_x", m.FlipX, each.FlipX, qubits, "qubits")
	f.Y, errY = chances("flip_y", m.FlipY, each.FlipY, qubits, "qubits")
	f.Z, errZ = chances("flip_z", m.FlipZ, each.FlipZ, qubits, "qubits")
	f.Misread, errMisread = chances("readout", m.Readout, each.Readout, generators, "generators")
	if err := errors.Join(errX, errY, errZ, errMisread); err != nil {
		return f, err
	}
	for q := range qubits {
		if sum := fault.At(f.X, q) + fault.At(f.Y, q) + fault.At(f.Z, q); sum > 1+rounding {
			return f, fmt.Errorf("flip_x, flip_y and flip_z add up to %.6g on qubit %d; they exclude each other, "+
				"so their sum is at most 1", sum, q+1)
		}
	}
	return f, nil
}

// oneOrEach returns a new list with a value for each of so many things.
func oneOrEach(name string, one float64, each []float64, count int, things string) ([]float64, error) {
	switch {
	case each == nil:
		return slices.Repeat([]float64{one}, count), nil
	case one != 0:
		return nil, fmt.Errorf("%s is given both as one value and as a list in Individual; keep one", name)
	case len(each) != count:
		return nil, fmt.Errorf("%s has %d values, and the code has %d %s", name, len(each), count, things)
	}
	return slices.Clone(each), nil
}

func chances(name string, one float64, each []float64, count int, things string) ([]float64, error) {
	values, err := oneOrEach(name, one, each, count, things)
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
	times, err := oneOrEach("t1", m.T1, each, m.Code.Qubits(), "qubits")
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
