package engine

import (
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// Labels that keep the streams of signs apart from each other, and from an engine's own.
const (
	forEigenspaces = 0x7369676e
	forKicks       = 0x6b69636b
)

func seedStream(stream *rand.PCG, key, label uint64) {
	own := lanes.Mix(key, label)
	stream.Seed(own, lanes.Mix(own, label))
}

// signOfLane reads a lane's bit of a random word as ±1.
func signOfLane(bits uint64, lane int) float64 { return 1 - 2*float64(bits>>lane&1) }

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
	var stream rand.PCG
	seedStream(&stream, key, forEigenspaces)
	for q := range r.signs {
		bits := stream.Uint64()
		for lane := range lanes.Width {
			r.signs[q][lane] = signOfLane(bits, lane)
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
