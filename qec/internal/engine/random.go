package engine

import (
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// randomized is an Engine that puts each realization into an eigenspace of its own, for the whole run.
//
// It makes each of a list of moves with the chance ½, and so reaches every eigenspace equally often.
type randomized struct {
	Engine
	moves         [][]int     // the angles that each inverts
	signs, angles []lanes.Row // by angle
}

// eigenspaceMoves returns sets of angles whose inversions lead to all eigenspaces.
func eigenspaceMoves(p *task.Problem) [][]int {
	var moves [][]int
	if p.Circuit != nil {
		for _, signs := range p.Circuit.SignBasis() {
			moves = append(moves, signs.Ones())
		}
		return moves
	}
	// An X on a qubit only inverts that qubit's angles. It may add a logical X, which changes no infidelity.
	for q := range p.Code.N {
		moves = append(moves, []int{q})
	}
	return moves
}

func (w *Workspace) randomView(setup Setup) *View {
	setup.Encoding.Random = false
	fixed := w.View(setup)
	moves := eigenspaceMoves(w.Problem)
	newEngine := func(readouts []Readout, scratch *Scratch) Engine {
		return &randomized{
			Engine: fixed.NewEngine(readouts, scratch),
			moves:  moves,
			signs:  make([]lanes.Row, w.Angles()),
			angles: make([]lanes.Row, w.Angles()),
		}
	}
	return &View{Cost: fixed.Cost, newEngine: newEngine}
}

func (r *randomized) Start(key uint64) {
	const forSigns = 0x7369676e // keeps this stream apart from the engine's own
	own := lanes.Mix(key, forSigns)
	stream := rand.NewPCG(own, lanes.Mix(own, forSigns))
	for angle := range r.signs {
		r.signs[angle].Fill(1)
	}
	for _, move := range r.moves {
		bits := stream.Uint64()
		for _, angle := range move {
			for lane := range lanes.Width {
				r.signs[angle][lane] *= 1 - 2*float64(bits>>lane&1)
			}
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
