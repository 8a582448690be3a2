// Package engine turns angles into a logical channel. It is the one place that picks an engine, and
// that knows what each can do and what it costs.
//
// An Engine follows a batch of realizations through a run: it starts, steps a cycle at a time, and
// can be read at any cycle without being disturbed. What it carries between cycles is its own
// affair. With perfect recovery the cycles are independent channels, and a composer multiplies them
// by each protocol's rule: the table sums over all syndromes, and the frontier samples one for each
// cycle. Record and Matching carry state instead, and are read only at the end of their run. The files
// named circuit have the same three ways for other axes and several logical qubits.
//
// A Workspace keeps what is costly to derive from a problem: noise that is ready to draw, decoders,
// and exact means.
package engine

import (
	"errors"
	"fmt"

	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/table"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// SampledTableBits is the largest table that sampling uses. Beyond it the frontier is faster,
// despite the noise of its syndromes.
const SampledTableBits = 16

// Kind describes an engine.
type Kind struct {
	// Name is what results show.
	Name string
	// SumsSyndromes says that the engine sums each cycle's failures over all syndromes, and draws none for that.
	SumsSyndromes bool
	// Carries says that the engine keeps state from cycle to cycle, and so can only follow whole runs.
	Carries bool
	// WaitsForFailures says that the engine draws faults only as often as they occur, and so cannot tell an
	// infidelity far below one over the number of samples.
	WaitsForFailures bool
	// ProposesSyndromes marks the frontier. It always favours syndromes that fail, and takes Setup.AsFlips.
	ProposesSyndromes bool

	cycleCost func(*task.Problem) float64
	// twirledCost, if set, takes its place where the chances of each cycle's logical errors are enough.
	twirledCost func(*task.Problem) float64
	// cancellingCost, if set, is what a cycle may take besides, unless it is physically twirled.
	cancellingCost func(*task.Problem) float64
	// An engine that carries state has engines, and any other has cycles.
	cycles  func(w *Workspace, setup Setup) cycleMaker
	engines func(w *Workspace, setup Setup) engineMaker
	// refusal, if set, says why the engine cannot follow a task, and what to use.
	refusal func(t task.Task) error
}

// Table and Frontier are the engines for independent cycles. Costs are formulas and no measurements, because the
// choices that rest on them must come out the same on every machine.
var (
	Table = &Kind{
		Name:          "table",
		SumsSyndromes: true,
		cycleCost: func(p *task.Problem) float64 {
			cost := 2*float64(p.Code.N) + 0.1*float64(p.Code.Schedule(false).Updates)
			if p.Faults.Z != nil {
				cost += float64(int(1) << p.Code.Table.Bits) // every label is weighed singly
			}
			return cost
		},
		cycles: tableCycles,
	}
	Frontier = &Kind{
		Name:              "frontier",
		ProposesSyndromes: true,
		cycleCost: func(p *task.Problem) float64 {
			// AVX-512 takes under half of this. A lower figure would change what the default budgets draw.
			return 40*float64(p.Code.N) + 0.3*float64(p.Code.Trellis.States)
		},
		cycles: frontierCycles,
	}
)

// ForSampling returns the engine that samples a problem.
func ForSampling(p *task.Problem) *Kind {
	switch {
	case p.Circuit != nil:
		return forCircuit(p)
	case p.Faults.Matching:
		return Matching
	case !p.Faults.KeepsCyclesApart():
		return Record
	case HasTable(p.Code) && p.Code.Table.Bits <= SampledTableBits:
		return Table
	}
	return Frontier
}

// Carries reports whether the problem's engine keeps state from cycle to cycle.
func Carries(p *task.Problem) bool { return ForSampling(p).Carries }

// Check refuses a task that its engine cannot follow.
func Check(t task.Task) error {
	refusal := ForSampling(t.Problem).refusal
	if refusal == nil {
		return nil
	}
	return refusal(t)
}

// CycleCost returns about the nanoseconds that a sampled cycle of the problem takes.
func CycleCost(p *task.Problem) float64 { return ForSampling(p).cycleCost(p) }

// CycleCostOf is CycleCost for a task's own protocol and length.
func CycleCostOf(t task.Task) float64 {
	kind := ForSampling(t.Problem)
	if kind.twirledCost != nil && t.Rule().NeedsOnlyChances(t.Cycles) {
		return kind.twirledCost(t.Problem)
	}
	if kind.cancellingCost != nil && !t.Encoding().Twirled {
		return kind.cycleCost(t.Problem) + kind.cancellingCost(t.Problem)
	}
	return kind.cycleCost(t.Problem)
}

// HasTable reports whether the labels of the code's errors fit in memory, as every exact sum needs.
func HasTable(code *prepared.Code) bool { return code.Table != nil }

// NeedTable refuses a code without a table; what names the quantity that was asked for.
func NeedTable(code *prepared.Code, what string) error {
	if HasTable(code) {
		return nil
	}
	return outOfReach("the code is too large for %s: its table has 2^%d entries, and the limit is 2^%d; "+
		"use the method sample", what, len(code.Checks)+1, table.MaxBits)
}

type outOfReachError struct{ error }

func outOfReach(format string, args ...any) error {
	return outOfReachError{fmt.Errorf(format, args...)}
}

// OutOfReach reports whether an error says that the model does not allow a quantity, as against a
// failure on the way. A caller that has another way then takes it.
func OutOfReach(err error) bool {
	return errors.As(err, new(outOfReachError)) || errors.Is(err, leading.ErrTooMany)
}
