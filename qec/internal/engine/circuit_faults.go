package engine

import (
	"fmt"

	"github.com/proseqec/proseqec/qec/internal/amplitude"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/record"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// The kinds for a circuit with faults.
var (
	// FlippedOperators is Operators with flips, under active recovery.
	FlippedOperators = &Kind{
		Name:          Operators.Name,
		SumsSyndromes: true,
		Carries:       true,
		cycleCost:     func(p *task.Problem) float64 { return amplitude.FlippedCost(flipped(p), false) },
		twirledCost:   func(p *task.Problem) float64 { return amplitude.FlippedCost(flipped(p), true) },
		engines:       operatorEngines,
	}
	// CircuitRecord is Record for any axes and any number of logical qubits.
	CircuitRecord = &Kind{
		Name:        Record.Name,
		Carries:     true,
		cycleCost:   func(p *task.Problem) float64 { return record.CircuitCost(p.Circuit, p.Faults, true) },
		twirledCost: func(p *task.Problem) float64 { return record.CircuitCost(p.Circuit, p.Faults, false) },
		engines:     recordEngines,
		refusal:     circuitRecordRefusal,
	}
)

func flipped(p *task.Problem) prepared.Flipped { return p.Circuit.WithFlips(p.Faults) }

// forFaults returns the engine that samples a circuit with faults. The table needs fewer samples, and is worth
// several times the cost of a record.
func forFaults(p *task.Problem) *Kind {
	const mostTableCost = 1e5 // nanoseconds
	if p.Faults.Frame {
		return CircuitRecord
	}
	f := flipped(p)
	vectorised := f.Errors.LabelBits() <= sampledLabelBits && logical.GroupOf(f.Errors.Circuit).Way() != logical.Drawn
	if vectorised && amplitude.FlippedCost(f, false) <= mostTableCost {
		return FlippedOperators
	}
	return CircuitRecord
}

func circuitRecordRefusal(t task.Task) error {
	if IsExact(t) {
		return nil
	}
	err := record.CheckCircuit(t.Circuit, t.Faults, !t.Rule().NeedsOnlyChances(t.Cycles))
	if err == nil {
		return nil
	}
	cause := "Z flips (flip_z)"
	if !t.Faults.KeepsCyclesApart() {
		cause = t.Faults.Link()
	}
	return fmt.Errorf("the code is too large for %s together with %s: %w", cause, t.Departure(), err)
}

// linksCycles reports whether a cycle's channel depends on the errors before it. The signs that a frame gives
// the angles are lost in a physical twirl, and in angles that average to flips.
func linksCycles(t task.Task) bool {
	if !t.Faults.Frame || t.Cycles == 1 {
		return false
	}
	return t.Faults.Misread != nil || !t.Encoding().Twirled && !averagesToFlips(t)
}

// exactFaultsRefusal says why a task's faults allow no exact answer, or returns nil.
func exactFaultsRefusal(t task.Task) error {
	// These are logarithms of the multiplications in a cycle.
	const mostTwirledWork, mostCoherentWork = 28, 31
	if linksCycles(t) {
		return outOfReach("the method exact cannot take %s; use the method sample", t.Faults.Link())
	}
	f := flipped(t.Problem)
	if f.Flips == nil {
		return nil
	}
	if bits := f.Errors.LabelBits(); bits > amplitude.MaxBits {
		return outOfReach("the code is too large for flips together with %s: its errors have 2^%d labels, and the "+
			"limit of the method exact is 2^%d", t.Departure(), bits, amplitude.MaxBits)
	}
	work, most := len(t.Circuit.Checks)+2*len(f.Errors.Classes), mostTwirledWork
	if t.HasFixedAngles() && !t.Rule().NeedsOnlyChances(t.Cycles) {
		work, most = work+len(t.Circuit.Classes), mostCoherentWork
	}
	if work > most {
		return outOfReach("the rotations and flips make 2^%d logical operators, and an exact cycle takes 2^%d "+
			"multiplications, where the limit is 2^%d; use the method sample", len(f.Errors.Classes), work, most)
	}
	return nil
}
