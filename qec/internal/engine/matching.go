package engine

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/matching"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// MaxMatchedResults is the most results that are matched together. Each takes about 200 bytes.
const MaxMatchedResults = 1 << 19

// Matching draws every syndrome, flip and misread, and decodes by minimum-weight matching.
var Matching = &Kind{
	Name:             "matching",
	Carries:          true,
	WaitsForFailures: true,
	cycleCost:        matchingCost,
	engines:          matchingEngines,
	refusal:          matchingRefusal,
}

// matchingCost adds up the frontier and the matcher, whose work for each fault grows as faults crowd.
func matchingCost(p *task.Problem) float64 {
	const (
		perCycle, perQubit        = 20, 2
		sweepPerQubit, perState   = 15, 0.2
		perFault, crowdedAbove    = 150, 0.02
		guessedRotation, mostWork = 0.005, 10
	)
	qubits := float64(p.Code.N)
	rotation := guessedRotation
	if p.IsGaussian() {
		rotation = floats.Sum(noise.Flips(p.Gaussian.Dephasing(1))[0]) / qubits
	}
	f := p.Faults
	faults := rotation*qubits + floats.Sum(f.X) + 2*floats.Sum(f.Y) + floats.Sum(f.Z) + floats.Sum(f.Misread)/2
	crowding := faults / qubits / crowdedAbove
	cost := perCycle + perQubit*qubits + perFault*faults*min(1+crowding*crowding, mostWork)
	if rotation > 0 {
		cost += sweepPerQubit*qubits + perState*float64(p.Code.Trellis.States)
	}
	return cost
}

func matchingRefusal(t task.Task) error {
	layout, err := matching.NewLayout(t.Code.Code.Code, t.Faults)
	if err != nil {
		return err
	}
	mostCycles := MaxMatchedResults / max(layout.Detectors(), 1)
	if t.Faults.Misread != nil && t.Cycles > mostCycles {
		return fmt.Errorf("with misreads, matching holds the whole record, and %d cycles of %d results pass "+
			"the limit of %d; use at most %d cycles", t.Cycles, layout.Detectors(), MaxMatchedResults, mostCycles)
	}
	return nil
}

func matchingEngines(w *Workspace, setup Setup) engineMaker {
	layout, _ := matching.NewLayout(w.Code.Code.Code, w.Faults) // Check has refused a code without one
	experiment := layout.NewExperiment(w.Code.Trellis, setup.Encoding, noise.Flips(setup.Dephasing), setup.Cycles)
	mixesClasses := layout.MixesClasses()
	return func(readouts []Readout, _ *Scratch) Engine {
		run := experiment.NewRun()
		m := &matched{turns: newComposer(run, readouts), run: run, readouts: readouts}
		if mixesClasses {
			m.likelihoods = make([][2]lanes.Row, len(readouts))
		}
		return m
	}
}

// matched is the Engine of matching. It composes what the cycles do besides their Pauli operator, and
// then adds the logical operator that the correction leaves of that.
//
// Syndromes are drawn as for a logical qubit that is maximally mixed anew in each cycle. If L is how
// much likelier they are in truth, a run's process fidelity is (L ± Re Γ)/2, or 0 after a logical X. The
// mean of L is 1, so the loss may be taken as 1 ∓ Re Γ, or 1 + L after a logical X. Even there 1 serves
// for L, unless the logical X is decided on the same syndromes that L follows from.
type matched struct {
	turns    *composer
	run      *matching.Run
	readouts []Readout
	// likelihoods holds, for each readout, L of the logical 0 and of the logical 1. It is nil where 1 serves.
	likelihoods [][2]lanes.Row
}

func (m *matched) Start(key uint64) {
	m.turns.Start(key)
	for i := range m.likelihoods {
		m.likelihoods[i][0].Fill(1)
		m.likelihoods[i][1].Fill(1)
	}
}

func (m *matched) Step(cycle int, angles []lanes.Row) {
	m.turns.Step(cycle, angles)
	for i := range m.likelihoods {
		sign := m.readouts[i].Rule.Sign(cycle)
		for lane, tilt := range &m.run.Tilt {
			m.likelihoods[i][0][lane] *= 1 + sign*tilt
			m.likelihoods[i][1][lane] *= 1 - sign*tilt
		}
	}
}

func (m *matched) Read(readout int, into *Reading) {
	m.turns.Read(readout, into)
	for lane := range lanes.Width {
		switch {
		case m.run.LeftX>>lane&1 == 1:
			into.Loss[lane] = 1 + m.likelihood(readout, lane)
			into.Turn[lane] = 0
		case m.run.LeftZ>>lane&1 == 1:
			into.Loss[lane] = 2 - into.Loss[lane]
			into.Turn[lane] = -into.Turn[lane]
		}
	}
}

func (m *matched) likelihood(readout, lane int) float64 {
	if m.likelihoods == nil {
		return 1
	}
	return (m.likelihoods[readout][0][lane] + m.likelihoods[readout][1][lane]) / 2
}
