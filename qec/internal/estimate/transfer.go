package estimate

import (
	"context"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/sampler"
	"github.com/proseqec/proseqec/qec/internal/tally"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Transfer is the transfer matrix of a run, with its parts.
type Transfer struct {
	// Outcome has the block's infidelity.
	task.Outcome
	// Errs has the standard error of each of Mean's numbers.
	Mean, Errs logical.Parts
}

// ExactTransfer returns a matrix that has no sampling error.
func ExactTransfer(matrix logical.Transfer) Transfer {
	zero := logical.Transfer{Qubits: matrix.Qubits, Offsets: make([]float64, len(matrix.Offsets))}
	return Transfer{
		Outcome: task.Outcome{Infidelity: max(0, matrix.Infidelity())},
		Mean:    matrix.Split(),
		Errs:    zero.Split(),
	}
}

// MeanTransfer averages over the noise of a task with a circuit: exactly where that can be done, and otherwise by
// sampling, which stops as it does for the infidelity.
func MeanTransfer(ctx context.Context, t task.Task) (Transfer, error) {
	t = engine.OnTable(t)
	planner := &Planner{Cache: &engine.Cache{}}
	w := planner.Cache.For(t.Problem)
	refusal := engine.ExactRefusal(t)
	if refusal == nil {
		matrix, err := w.Transfer(ctx, engine.KnownOf(t))
		if err != nil {
			return Transfer{}, err
		}
		return ExactTransfer(matrix), nil
	}
	if t.Method == task.Exact {
		return Transfer{}, refusal
	}
	design, err := sampling{}.Design(ctx, planner, task.Job{Tasks: []task.Task{t}})
	if err != nil {
		return Transfer{}, err
	}
	design.Qubits = 0
	return sampleTransfer(ctx, w, t, design)
}

func sampleTransfer(ctx context.Context, w *engine.Workspace, t task.Task, design Design) (Transfer, error) {
	const costPerEntry = 40 // nanoseconds, to read, split and tally it
	process, err := w.Open(design.Scheme.Drawing)
	if err != nil {
		return Transfer{}, err
	}
	newEngine, err := w.Transferrers(t, process.Dephasing)
	if err != nil {
		return Transfer{}, err
	}
	paulis := 1 << (2 * t.Code.K)
	entries := paulis * paulis
	experiment := &sampler.Transfers{
		NewStream: process.NewStream, NewEngine: newEngine, Cycles: t.Cycles, Entries: entries,
		Cost: sampleCost(t, design.Scheme) + costPerEntry*float64(entries),
	}
	if t.Samples == 0 && t.RelativeError == 0 {
		design.Limit = min(design.Limit, max(design.FirstLook, int(defaultBudget/experiment.Cost)))
	}
	var outputs []sampler.Output
	measure := func(quantity sampler.Quantity, probes int) []tally.Ledger {
		ledgers := make([]tally.Ledger, probes)
		for probe := range ledgers {
			outputs = append(outputs, sampler.Output{Probe: probe, Quantity: quantity, Ledger: &ledgers[probe]})
		}
		return ledgers
	}
	infidelity := &measure(sampler.BlockInfidelity, 1)[0]
	angles := measure(sampler.Angle, paulis)
	offsets := measure(sampler.Offset, entries)
	incoherent := measure(sampler.Incoherent, entries)

	seen := Evidence{Design: design, Warnings: process.Warnings}
	for drawn, enough := 0, false; drawn < design.Limit && !enough; {
		look := design.Limit
		if design.StopsByError() {
			look = min(look, max(design.FirstLook, 2*drawn))
		}
		if err := sampler.Run(ctx, experiment, t.Seed, outputs, drawn, look, sampler.Unobserved{}); err != nil {
			return Transfer{}, err
		}
		drawn = look
		seen.Tallies = Tallies{sampler.Raw: infidelity.Total()}
		enough, err = Enough(ctx, w, t, seen)
		if err != nil {
			return Transfer{}, err
		}
	}
	outcome, err := sampling{}.Conclude(ctx, w, t, seen)
	result := Transfer{Outcome: outcome.Vetted()}
	result.Mean.Qubits, result.Errs.Qubits = t.Code.K, t.Code.K
	result.Mean.Angles, result.Errs.Angles = meansAndErrors(angles)
	result.Mean.Offsets, result.Errs.Offsets = meansAndErrors(offsets)
	result.Mean.Incoherent, result.Errs.Incoherent = meansAndErrors(incoherent)
	result.Mean.Coherent = result.Mean.Commutator(result.Mean.Angles)
	result.Errs.Coherent = result.Errs.Commutator(result.Errs.Angles)
	for entry, signed := range result.Errs.Coherent {
		result.Errs.Coherent[entry] = max(signed, -signed)
	}
	return result, err
}

func meansAndErrors(ledgers []tally.Ledger) (means, errs []float64) {
	for i := range ledgers {
		total := ledgers[i].Total()
		means = append(means, total.Mean)
		errs = append(errs, errorBar(total))
	}
	return means, errs
}
