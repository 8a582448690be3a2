package inspect

import (
	"context"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/logical"
)

// Transfer returns the exact transfer matrix of all the cycles. The task must have a circuit.
func (g Given) Transfer(ctx context.Context) (logical.Transfer, error) {
	w := workspaceOf(g.Task)
	expected, err := g.expected(w)
	if err != nil {
		return logical.Transfer{}, err
	}
	return w.Transfer(ctx, engine.Known{Task: g.Task, Angles: g.Angles, Expected: expected})
}
