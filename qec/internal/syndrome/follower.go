package syndrome

import (
	"github.com/proseqec/proseqec/qec/internal/amplitude"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/logical"
)

// Follower takes a batch of realizations through a run. One goroutine uses it at a time.
type Follower struct {
	// Runs has one for each composer.
	Runs []logical.Run

	drawer *Drawer
	held   *amplitude.Inverter // nil unless a composer holds a state
	// strainedDraws is the number of syndromes that a cycle averages once a lane is strained.
	strainedDraws int
}

// Follow returns a follower. The composers must have moments, and all be twirled unless coherent is set.
func (d *Drawer) Follow(coherent bool, composers ...logical.Composer) *Follower {
	const mostDraws = 8
	f := &Follower{drawer: d, strainedDraws: 1}
	for _, composer := range composers {
		f.Runs = append(f.Runs, composer.NewRun())
		if composer.HoldsState {
			f.held = amplitude.NewInverter(d.circuit.Classes, len(d.circuit.Axes))
		}
	}
	// Syndromes come as often as they do on average over the logical states. One that reveals much of the state is up
	// to 2^k times likelier in some, and can enlarge a coherence even without a weight. The mean of half as many cannot,
	// in mean square; and few syndromes reveal more than mostDraws allows for.
	if coherent {
		f.strainedDraws = min(mostDraws, 1<<(min(d.Algebra.Qubits, d.Algebra.Bits())-1))
	}
	return f
}

// Start begins a run. The key seeds all that is drawn.
func (f *Follower) Start(key uint64) {
	const forSyndromes, forRuns = 0, 1
	f.drawer.Start(lanes.Mix(key, forSyndromes))
	if f.held != nil {
		f.held.Draw(&f.drawer.pcg)
	}
	for _, run := range f.Runs {
		run.Start(lanes.Mix(key, forRuns))
	}
}

// Step takes the angles of the next cycle, counted from 0.
func (f *Follower) Step(cycle int, angles []lanes.Row) {
	if f.held != nil {
		angles = f.held.Apply(angles)
	}
	draws := 1
	for lane := range lanes.Width {
		if f.drawer.strained(lane) {
			draws = f.strainedDraws
		}
	}
	for range draws {
		f.drawer.Draw(cycle, angles, func(lane int, s logical.Syndrome) {
			s.Weight /= float64(draws)
			for _, run := range f.Runs {
				run.Add(lane, s)
			}
		})
	}
	for _, run := range f.Runs {
		run.Step()
	}
}
