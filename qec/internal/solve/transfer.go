package solve

import (
	"context"

	"github.com/proseqec/proseqec/qec/internal/estimate"
	"github.com/proseqec/proseqec/qec/internal/inspect"
)

// Transfer is the transfer matrix of a run, with its parts and their errors.
type Transfer = estimate.Transfer

// TransferOf returns that of a settled task with a circuit: at the given angles or, if there are none, on average
// over its noise. Nothing is stored.
func TransferOf(ctx context.Context, given inspect.Given) (Transfer, error) {
	if len(given.Angles) == 0 {
		return estimate.MeanTransfer(ctx, given.Task)
	}
	matrix, err := given.Transfer(ctx)
	if err != nil {
		return Transfer{}, err
	}
	return estimate.ExactTransfer(matrix), nil
}
