package engine

import (
	"errors"

	"github.com/proseqec/proseqec/qec/internal/task"
)

// Operators is the kind for rotations about any axes, where their labels fit in a table.
var Operators = &Kind{
	Name:      "table",
	Carries:   true,
	cycleCost: func(*task.Problem) float64 { return 1 },
	refusal:   func(task.Task) error { return errors.New("no engine takes these rotations") },
}

// forCircuit returns the engine that samples a problem outside the paper's model.
func forCircuit(*task.Problem) *Kind { return Operators }
