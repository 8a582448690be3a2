package engine

import (
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/syndrome"
	"github.com/proseqec/proseqec/qec/internal/table"
	"github.com/proseqec/proseqec/qec/internal/trellis"
)

// Engine follows a batch of realizations through a run. One goroutine uses it at a time.
type Engine interface {
	// Start begins a run. The key seeds whatever the engine draws itself.
	Start(key uint64)
	// Step takes the angles of the next cycle, counted from 0.
	Step(cycle int, angles []lanes.Row)
	// Read reports on the cycles so far, for the readout at that position in the engine's list.
	Read(readout int, into *Reading)
}

// Readout is a way to combine an engine's cycles. One engine serves many, at the cost of one.
type Readout struct {
	Rule protocol.Rule
	// Rotation, if set, is a polynomial in a cycle's angles to add up with the rule's signs.
	Rotation *lanes.Polynomial
}

// LossPerInfidelity converts an infidelity to the Loss of a Reading.
const LossPerInfidelity = 3

// Reading is what an engine reports for each realization.
type Reading struct {
	// Loss is 1 − Re Γ, three times the infidelity, and Turn is Im Γ.
	Loss, Turn lanes.Row
	// SumZZ is Σ χZZ, and Rotation the sum of the readout's polynomial. Their means can be known.
	SumZZ, Rotation lanes.Row
	// Qubits has three times the infidelity of each logical qubit, where there are several. The
	// caller provides the rows.
	Qubits []lanes.Row
}

// Cycle evaluates single cycles, where nothing is carried from one to the next.
type Cycle interface {
	Seed(key uint64)
	// Channel writes χZZ and χZI, or unbiased estimates of them, at the places ZZ and ZI.
	Channel(cycle int, angles []lanes.Row, channel *[2]lanes.Row)
}

// The places in a cycle's channel.
const (
	ZZ = iota
	ZI
)

// Scratch holds the large buffers that engines on one goroutine can share. The zero value is ready.
type Scratch struct {
	frontier *trellis.Engine
	parts    *syndrome.Room
}

type (
	cycleMaker  func(*Scratch) Cycle
	engineMaker func(readouts []Readout, scratch *Scratch) Engine
)

// View is a code in one encoding with its decoder. It makes an engine for each goroutine.
type View struct {
	// Cost is about the nanoseconds of a cycle.
	Cost      float64
	newEngine engineMaker
	newCycle  cycleMaker // nil where only whole runs can be followed
}

// Setup says what a view is of.
type Setup struct {
	Encoding stabilizer.Encoding
	// Dephasing is what the decoder expects, for each distinct cycle.
	Dephasing [][]complex128
	// Skewed makes an engine that samples syndromes favour those of each realization's own large angles.
	// Without it, an engine that carries state favours nothing.
	Skewed bool
	// AsFlips says that the angles average to the flips that the decoder expects. The encoding is then twirled.
	AsFlips bool
	// Cycles is the length of the run, for an engine that carries state: it is read there and nowhere else.
	Cycles int
}

// View returns one of the problem's code.
func (w *Workspace) View(setup Setup) *View {
	if setup.Encoding.Random {
		return w.randomView(setup)
	}
	kind := ForSampling(w.Problem)
	view := &View{Cost: kind.cycleCost(w.Problem)}
	if kind.Carries {
		view.newEngine = kind.engines(w, setup)
		return view
	}
	view.newCycle = kind.cycles(w, setup)
	view.newEngine = func(readouts []Readout, scratch *Scratch) Engine {
		return newComposer(view.newCycle(scratch), readouts)
	}
	return view
}

// NewEngine returns an engine with the given readouts. Engines that share a Scratch must come from
// views that differ in their encoding alone.
func (v *View) NewEngine(readouts []Readout, scratch *Scratch) Engine {
	return v.newEngine(readouts, scratch)
}

// NewCycle returns an evaluator of single cycles.
func (v *View) NewCycle(scratch *Scratch) Cycle { return v.newCycle(scratch) }

func tableCycles(w *Workspace, setup Setup) cycleMaker {
	schedule := w.Code.Schedule(setup.Encoding.Twirled)
	var verdicts []*table.Verdicts
	for _, decoder := range w.DecodersFor(noise.Flips(setup.Dephasing)) {
		verdicts = append(verdicts, decoder.verdictsOn(schedule))
	}
	verdictsAt := func(cycle int) *table.Verdicts { return noise.At(verdicts, cycle) }
	return func(*Scratch) Cycle { return schedule.NewEngine(setup.Encoding, verdictsAt) }
}

func frontierCycles(w *Workspace, setup Setup) cycleMaker {
	flips := noise.Flips(setup.Dephasing)
	for cycle, row := range flips {
		flips[cycle] = w.Faults.WithZ(row)
	}
	flipsAt := func(cycle int) []float64 { return noise.At(flips, cycle) }
	newFrontier := func(scratch *Scratch) Cycle {
		if scratch.frontier != nil {
			return scratch.frontier.Sibling(setup.Encoding)
		}
		scratch.frontier = w.Code.Trellis.NewEngine(setup.Encoding, flipsAt)
		if setup.Skewed {
			scratch.frontier.Skew()
		}
		if w.Faults.Z != nil {
			scratch.frontier.AddFlips(w.Faults.Z)
		}
		return scratch.frontier
	}
	if !setup.Skewed || setup.Encoding.Twirled {
		return newFrontier
	}
	matrix, merges := mergingMatrix(w.Code, setup.Encoding.Signs)
	if !merges {
		return newFrontier
	}
	return func(scratch *Scratch) Cycle {
		return &merging{Cycle: newFrontier(scratch), matrix: matrix, merged: make([]lanes.Row, w.Code.N)}
	}
}
