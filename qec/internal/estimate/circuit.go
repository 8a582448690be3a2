package estimate

import (
	"context"

	"github.com/proseqec/proseqec/qec/internal/engine"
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
		outcome.Qubits = append(outcome.Qubits, task.QubitOutcome{Infidelity: infidelity})
	}
	return outcome, nil
}
