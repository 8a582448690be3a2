package engine

import (
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/amplitude"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// randomized is an Engine that puts each realization into an eigenspace of its own, for the whole run.
//
// It makes each of a list of moves with the chance ½, and so reaches every eigenspace equally often.
type randomized struct {
	Engine
	inverter *amplitude.Inverter
}

// eigenspaceMoves returns sets of angles whose inversions lead to all eigenspaces.
func eigenspaceMoves(p *task.Problem) []gf2.Vec {
	if p.Circuit != nil {
		return p.Circuit.SignBasis()
	}
	// An X on a qubit only inverts that qubit's angles. It may add a logical X, which changes no infidelity.
	var moves []gf2.Vec
	for q := range p.Code.N {
		moves = append(moves, gf2.New(p.Code.N, q))
	}
	return moves
}

func (w *Workspace) randomView(setup Setup) *View {
	setup.Encoding.Random = false
	fixed := w.View(setup)
	moves := eigenspaceMoves(w.Problem)
	newEngine := func(readouts []Readout, scratch *Scratch) Engine {
		inverter := amplitude.NewInverter(moves, w.Angles())
		return &randomized{Engine: fixed.NewEngine(readouts, scratch), inverter: inverter}
	}
	return &View{Cost: fixed.Cost, newEngine: newEngine}
}

func (r *randomized) Start(key uint64) {
	const forSigns = 0x7369676e // keeps this stream apart from the engine's own
	own := lanes.Mix(key, forSigns)
	r.inverter.Draw(rand.NewPCG(own, lanes.Mix(own, forSigns)))
	r.Engine.Start(key)
}

func (r *randomized) Step(cycle int, angles []lanes.Row) {
	r.Engine.Step(cycle, r.inverter.Apply(angles))
}
