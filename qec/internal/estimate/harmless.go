package estimate

import (
	"context"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/task"
)

const noLogicalProduct = "no product of the operators in about is a logical operator, so the code corrects " +
	"these rotations at any angle, and the infidelity is exactly 0"

// harmless answers where every syndrome has just one class, which any decoder then picks.
type harmless struct{}

// cannotFail leaves misreads aside, since the last cycle is read perfectly.
func cannotFail(t task.Task) bool {
	return t.Circuit != nil && t.Circuit.Distance == 0 && !t.Faults.FlipsBits() && t.Faults.Z == nil
}

func (harmless) Design(context.Context, *Planner, task.Job) (Design, error) { return Design{}, nil }

func (harmless) Conclude(_ context.Context, _ *engine.Workspace, t task.Task, _ Evidence) (task.Outcome, error) {
	outcome := task.Outcome{Engine: engine.ForSampling(t.Problem).Name, Warnings: []string{noLogicalProduct}}
	outcome.Qubits = append(outcome.Qubits, make([]task.QubitOutcome, separateQubits(t))...)
	return outcome, nil
}
