package engine

import (
	"github.com/proseqec/proseqec/qec/internal/amplitude"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// ScalarTable is Operators for the circuits that isScalar accepts.
var ScalarTable = &Kind{
	Name:          Operators.Name,
	SumsSyndromes: true,
	cycleCost:     Operators.cycleCost,
	twirledCost:   Operators.twirledCost,
	cycles:        scalarTableCycles,
}

// isScalar reports whether a circuit's cycle is a number, as it is in the paper's model: there is one logical qubit
// and one failing class. Nothing is carried then, so that a long run need not be followed whole.
//
// The short schemes also take χZI to be odd in the angles. That holds where the circuit splits into parts of commuting
// axes. Elsewhere the commutator of two axes can turn the logical qubit, by an angle that is even in them.
func isScalar(p *task.Problem) bool {
	return p.Code.K == 1 && len(p.Circuit.Classes) == 1 && p.Circuit.Parts != nil
}

// SamplesOnCircuitTable reports whether the problem is a circuit without faults that its table samples.
func SamplesOnCircuitTable(p *task.Problem) bool {
	kind := ForSampling(p)
	return kind == Operators || kind == ScalarTable
}

func scalarTableCycles(w *Workspace, setup Setup) cycleMaker {
	e := w.experiment(noise.Flips(setup.Dephasing), setup.Encoding.Twirled)
	return func(*Scratch) Cycle {
		return &tableCycle{follower: e.NewFollower(setup.Encoding.Signs, e.latest()), twirled: setup.Encoding.Twirled}
	}
}

// tableCycle takes the one failing class for the logical Z. Nothing that a circuit reports depends on the sign of χZI.
type tableCycle struct {
	follower *amplitude.Follower
	twirled  bool
}

func (c *tableCycle) Seed(key uint64) { c.follower.Start(key) }

func (c *tableCycle) Channel(cycle int, angles []lanes.Row, channel *[2]lanes.Row) {
	moments := c.follower.Runs[0].Moments()
	clear(moments)
	c.follower.Step(cycle, angles)
	*channel = [2]lanes.Row{ZZ: moments[logical.FailingChance]}
	if !c.twirled {
		channel[ZI] = moments[logical.FailingTurn]
	}
}
