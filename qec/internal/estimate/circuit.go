package estimate

import (
	"context"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// exactCircuit composes the cycles of rotations about any axes, where they are not random or average to flips.
type exactCircuit struct{}

func (exactCircuit) Design(context.Context, *Planner, task.Job) (Design, error) { return Design{}, nil }

func (exactCircuit) Conclude(ctx context.Context, w *engine.Workspace, t task.Task, _ Evidence) (task.Outcome, error) {
	block, qubits, err := w.ExactInfidelities(ctx, t)
	if err != nil {
		return task.Outcome{}, err
	}
	outcome := task.Outcome{Infidelity: block, Engine: engine.Operators.Name}
	if t.Method == task.Sample {
		outcome.Samples = 1
	}
	for _, infidelity := range qubits[:separateQubits(t)] {
		outcome.Qubits = append(outcome.Qubits, task.QubitOutcome{Infidelity: max(0, infidelity)})
	}
	outcome.Warnings = roundedQubits(t, block, outcome.Qubits)
	return outcome, nil
}

// roundedQubits warns of the logical qubits that can fail, but too seldom for their digits to be known: their
// infidelities come from differences between sums over all of the block's failures.
func roundedQubits(t task.Task, block float64, qubits []task.QubitOutcome) []string {
	const leastResolved = 1e-13
	var rounded []int
	for i, qubit := range qubits {
		if qubit.Infidelity < leastResolved*block && canFail(t, i) {
			rounded = append(rounded, i+1)
		}
	}
	if rounded == nil {
		return nil
	}
	return []string{task.RoundedQubits(rounded)}
}

// canFail reports whether there are flips, or some product of the axes acts on a logical qubit.
func canFail(t task.Task, qubit int) bool {
	acts := func(operator stabilizer.Logical) bool { return operator.Support()>>qubit&1 == 1 }
	hasFlips := t.Faults.FlipsBits() || t.Faults.Z != nil
	return hasFlips || slices.ContainsFunc(logical.GroupOf(t.Circuit.Circuit).Generators, acts)
}
