package engine

import (
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// randomized is an Engine that puts each realization into an eigenspace of its own, for the whole run.
//
// An X on each qubit with the chance ½ reaches every eigenspace equally often, and only inverts that
// qubit's angles. It may add a logical X, which changes no infidelity.
type randomized struct {
	Engine
	signs, angles []lanes.Row // by qubit
}

func (w *Workspace) randomView(setup Setup) *View {
	setup.Encoding.Random = false
	fixed := w.View(setup)
	qubits := w.Code.N
	newEngine := func(readouts []Readout, scratch *Scratch) Engine {
		return &randomized{
			Engine: fixed.NewEngine(readouts, scratch),
			signs:  make([]lanes.Row, qubits),
			angles: make([]lanes.Row, qubits),
		}
	}
	return &View{Cost: fixed.Cost, newEngine: newEngine}
}

func (r *randomized) Start(key uint64) {
	const forSigns = 0x7369676e // keeps this stream apart from the engine's own
	own := lanes.Mix(key, forSigns)
	stream := rand.NewPCG(own, lanes.Mix(own, forSigns))
	for q := range r.signs {
		bits := stream.Uint64()
		for lane := range lanes.Width {
			r.signs[q][lane] = 1 - 2*float64(bits>>lane&1)
		}
	}
	r.Engine.Start(key)
}

func (r *randomized) Step(cycle int, angles []lanes.Row) {
	for q := range r.signs {
		for lane, sign := range &r.signs[q] {
			r.angles[q][lane] = sign * angles[q][lane]
		}
	}
	r.Engine.Step(cycle, r.angles)
}
