package engine

import (
	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/record"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Record is the engine for misreads and for X and Y flips, under exact maximum-likelihood decoding.
var Record = &Kind{
	Name:      "record",
	Carries:   true,
	cycleCost: func(p *task.Problem) float64 { return record.Cost(p.Code, p.Faults) },
	engines:   recordEngines,
	refusal:   func(t task.Task) error { return record.Check(t.Code, t.Faults) },

	cancellingCost: func(p *task.Problem) float64 { return record.CancellingCost(p.Code, p.Faults) },
}

func recordEngines(w *Workspace, setup Setup) engineMaker {
	memory := record.New(record.Experiment{
		Code:     w.Code,
		Circuit:  w.Circuit,
		Faults:   w.Faults,
		Encoding: setup.Encoding,
		Expected: noise.Flips(setup.Dephasing),
		Cycles:   setup.Cycles,
		Favoured: setup.Skewed,
	})
	return func(readouts []Readout, _ *Scratch) Engine {
		var rules []protocol.Rule
		for _, readout := range readouts {
			rules = append(rules, readout.Rule)
		}
		return recordEngine{Batch: memory.NewBatch(rules), logicalQubits: w.Code.K}
	}
}

type recordEngine struct {
	*record.Batch
	logicalQubits int
}

func (e recordEngine) Read(readout int, into *Reading) {
	*into = Reading{Qubits: into.Qubits}
	e.Failures(readout, &into.Loss, into.Qubits)
	floats.Scale(LossPerInfidelity*task.LargestInfidelity(e.logicalQubits), into.Loss[:])
	for qubit := range into.Qubits {
		floats.Scale(LossPerInfidelity*task.LargestInfidelity(1), into.Qubits[qubit][:])
	}
}
