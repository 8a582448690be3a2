package engine

import (
	"fmt"
	"math/cmplx"
	"slices"
	"sync"

	"github.com/proseqec/proseqec/qec/internal/amplitude"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/syndrome"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// The frontier's kinds for a circuit. The second is for those that isScalar accepts.
var (
	OperatorFrontier = &Kind{
		Name:              Frontier.Name,
		Carries:           true,
		ProposesSyndromes: true,
		cycleCost:         func(p *task.Problem) float64 { return drawnCycleCost(p, false) },
		twirledCost:       func(p *task.Problem) float64 { return drawnCycleCost(p, true) },
		engines:           drawingEngines,
		refusal:           frontierRefusal,
	}
	ScalarFrontier = &Kind{
		Name:              Frontier.Name,
		ProposesSyndromes: true,
		cycleCost:         func(p *task.Problem) float64 { return syndrome.Cost(p.Circuit) },
		cycles:            scalarCycles,
	}
)

// frontierFor returns the frontier's kind for a circuit, or nil if the frontier cannot take it or the table is better.
func frontierFor(p *task.Problem) *Kind {
	c := p.Circuit
	switch {
	case c.Parts == nil || !p.Faults.None() || c.Preference == prepared.ForTable:
		return nil
	case c.Preference == prepared.BySize && (c.LabelBits() <= sampledLabelBits || onlyTableComposes(p)):
		return nil
	case isScalar(p):
		return ScalarFrontier
	}
	return OperatorFrontier
}

// onlyTableComposes reports whether the table follows runs without twirling that the frontier would refuse.
func onlyTableComposes(p *task.Problem) bool {
	fits := p.Circuit.LabelBits() <= amplitude.MaxBits && drawnWork(p) <= mostDrawnWork
	return fits && logical.GroupOf(p.Circuit.Circuit).Way() == logical.Drawn
}

// OnTable returns a task with a circuit as one that the table samples, for what only the table gives.
func OnTable(t task.Task) task.Task {
	problem := *t.Problem
	problem.Circuit = problem.Circuit.Preferring(prepared.ForTable)
	t.Problem = &problem
	return t
}

func frontierRefusal(t task.Task) error {
	switch bits := len(t.Circuit.Classes); {
	case IsExact(t):
		return nil
	case bits > logical.MaxComposedBits:
		return fmt.Errorf("the rotations make 2^%d logical operators, and sampling follows at most 2^%d: "+
			"one axis for each qubit up to k = %[2]d, or two up to half of that", bits, logical.MaxComposedBits)
	case composesByDrawing(t):
		return fmt.Errorf("these rotations make 2^%d logical operators that do not commute, and without twirling a "+
			"code of this size takes at most those of two axes at k = 3; use the protocol lt or pt, or one cycle", bits)
	}
	return nil
}

func drawnCycleCost(p *task.Problem, twirled bool) float64 {
	group := logical.GroupOf(p.Circuit.Circuit)
	twirled = twirled || group.Way() == logical.Drawn // nothing else is followed
	return syndrome.Cost(p.Circuit) + group.AddCost(twirled) + group.StepCost(twirled)
}

// drawers returns the layout of the problem's circuit, and what makes a drawer for each goroutine.
func (w *Workspace) drawers(setup Setup) (*syndrome.Layout, func(*Scratch) *syndrome.Drawer) {
	if w.circuitLayout == nil {
		w.circuitLayout = syndrome.New(w.Circuit)
	}
	layout := w.circuitLayout
	drawn := syndrome.Setup{
		Expected:          noise.Flips(setup.Dephasing),
		Signs:             setup.Encoding.Signs,
		PhysicallyTwirled: setup.Encoding.Twirled,
		AsFlips:           setup.AsFlips,
	}
	return layout, func(scratch *Scratch) *syndrome.Drawer {
		if scratch.parts == nil {
			scratch.parts = layout.NewRoom()
		}
		return layout.NewDrawer(drawn, scratch.parts)
	}
}

func drawingEngines(w *Workspace, setup Setup) engineMaker {
	layout, newDrawer := w.drawers(setup)
	algebra := layout.Algebra
	composerOf := map[bool]func() logical.Composer{ // by whether it is coherent
		false: sync.OnceValue(algebra.Twirled),
		true:  sync.OnceValue(algebra.Coherent),
	}
	return func(readouts []Readout, scratch *Scratch) Engine {
		var places []int
		var ways []bool
		var composers []logical.Composer
		for _, readout := range readouts {
			coherent := !setup.Encoding.Twirled && !readout.Rule.NeedsOnlyChances(setup.Cycles)
			if !slices.Contains(ways, coherent) {
				ways = append(ways, coherent)
				composers = append(composers, composerOf[coherent]())
			}
			places = append(places, slices.Index(ways, coherent))
		}
		f := newDrawer(scratch).Follow(slices.Contains(ways, true), composers...)
		return newComposedEngine(f, algebra.Group, f.Runs, places)
	}
}

func scalarCycles(w *Workspace, setup Setup) cycleMaker {
	_, newDrawer := w.drawers(setup)
	return func(scratch *Scratch) Cycle {
		return &scalarCycle{drawer: newDrawer(scratch), twirled: setup.Encoding.Twirled}
	}
}

// scalarCycle takes the one failing class for the logical Z.
type scalarCycle struct {
	drawer  *syndrome.Drawer
	twirled bool
}

func (c *scalarCycle) Seed(key uint64) { c.drawer.Start(key) }

func (c *scalarCycle) Channel(cycle int, angles []lanes.Row, channel *[2]lanes.Row) {
	clear(channel[:])
	c.drawer.Draw(cycle, angles, func(lane int, s logical.Syndrome) {
		share := s.Weight / float64(len(s.Corrections))
		for _, correction := range s.Corrections {
			corrected, failed := s.Amplitudes[correction], s.Amplitudes[correction^1]
			channel[ZZ][lane] += share * real(failed*cmplx.Conj(failed))
			if !c.twirled {
				channel[ZI][lane] += share * imag(corrected*cmplx.Conj(failed))
			}
		}
	})
}
