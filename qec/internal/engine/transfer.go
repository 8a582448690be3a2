package engine

import (
	"context"
	"fmt"

	"github.com/proseqec/proseqec/qec/internal/amplitude"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// The most logical qubits of a transfer matrix, which has 16^k entries.
const (
	maxTransferQubits        = 4
	maxSampledTransferQubits = 3
)

func needTransfer(p *task.Problem, what string, mostQubits int) error {
	if p.Code.K > mostQubits {
		return fmt.Errorf("%s is limited to k = %d logical qubits, and the code has %d; use Run for the "+
			"infidelity of the block and of each logical qubit", what, mostQubits, p.Code.K)
	}
	return needLabels(p)
}

// Transfer returns the transfer matrix of all the cycles.
func (w *Workspace) Transfer(ctx context.Context, k Known) (logical.Transfer, error) {
	if err := needTransfer(w.Problem, "a transfer matrix", maxTransferQubits); err != nil {
		return logical.Transfer{}, err
	}
	coherently := k.Angles != nil && k.Rule() == protocol.Bare
	if k.Angles != nil {
		if err := givenRefusal(k.Task, coherently, "; use Run for the infidelity"); err != nil {
			return logical.Transfer{}, err
		}
	}
	e := w.experiment(k.Expected, k.Encoding().Twirled)
	if !coherently {
		offsets, err := k.twirledOffsets(ctx, e)
		if err != nil {
			return logical.Transfer{}, err
		}
		return e.Algebra.TwirledTransfer(offsets), nil
	}
	var run *logical.Blocks
	for cycle := range k.distinct() {
		process, err := k.cycleAt(e, cycle).Process(ctx)
		if err != nil {
			return logical.Transfer{}, err
		}
		blocks := process.Blocks(e.Algebra.AllCosets())
		if run == nil {
			run = blocks
		} else {
			run = run.Then(blocks)
		}
	}
	run, err := run.Repeat(ctx, k.repeats())
	if err != nil {
		return logical.Transfer{}, err
	}
	return run.Transfer(), nil
}

// Transferrer follows a batch of realizations through a run, for their transfer matrices.
type Transferrer struct {
	*amplitude.Follower
	algebra *logical.Algebra
}

// Transfer returns that of one lane.
func (t Transferrer) Transfer(lane int) logical.Transfer {
	return t.algebra.ReadTransfer(t.Runs[0], lane)
}

// Transferrers returns what makes one for each goroutine. The decoder expects the dephasing.
func (w *Workspace) Transferrers(t task.Task, dephasing [][]complex128) (func() Transferrer, error) {
	if err := needTransfer(w.Problem, "a transfer matrix of random angles", maxSampledTransferQubits); err != nil {
		return nil, err
	}
	e := w.experiment(noise.Flips(dephasing), t.Encoding().Twirled)
	composer := e.Algebra.Twirled()
	if t.Rule() == protocol.Bare {
		composer = e.Algebra.Whole(e.Algebra.AllCosets())
	}
	track := e.NewTrack(composer)
	return func() Transferrer { return Transferrer{Follower: e.NewFollower(t.Signs, track), algebra: e.Algebra} }, nil
}
