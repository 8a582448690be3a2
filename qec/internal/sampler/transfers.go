package sampler

import (
	"context"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/noise"
)

// Transfers is the Experiment that measures the transfer matrix of whole runs. Its probes are the matrix's entries.
type Transfers struct {
	NewStream func() noise.Stream
	NewEngine func() engine.Transferrer
	Cycles    int
	// Entries counts those of the matrix.
	Entries int
	// Cost is about the nanoseconds of a sample.
	Cost float64
}

// The quantities of Transfers. All carry the realization's weight, and are linear in the matrix.
const (
	// BlockInfidelity belongs to the first probe alone, and Angle to one for each Pauli operator.
	BlockInfidelity Quantity = iota
	Angle
	Offset
	Incoherent
	transferQuantities
)

// Prepare implements Experiment.
func (*Transfers) Prepare(context.Context, uint64) error { return nil }

// Size implements Experiment.
func (t *Transfers) Size() (cycles int, cost float64) { return t.Cycles, t.Cost }

// NewTrial implements Experiment.
func (t *Transfers) NewTrial() Trial {
	return &transfersTrial{
		cycles: t.Cycles,
		stream: t.NewStream(),
		engine: t.NewEngine(),
		rng:    lanes.NewRand(),
		values: make([][transferQuantities]lanes.Row, t.Entries),
	}
}

type transfersTrial struct {
	cycles int
	stream noise.Stream
	engine engine.Transferrer
	rng    *lanes.Rand
	weight lanes.Row
	values [][transferQuantities]lanes.Row // by probe
}

func (t *transfersTrial) Values(probe int, quantity Quantity) *lanes.Row {
	return &t.values[probe][quantity]
}

func (t *transfersTrial) Draw(ctx context.Context, seed uint64, batch int, tick func(cycles int)) error {
	angles, syndromes := batchKeys(seed, batch)
	t.rng.Seed(angles)
	t.weight.Fill(1)
	t.engine.Start(syndromes)
	if err := t.stream.Start(t.rng, &t.weight); err != nil {
		return err
	}
	for cycle := range t.cycles {
		if err := ctx.Err(); err != nil {
			return err
		}
		t.engine.Step(cycle, t.stream.Next())
	}
	tick(t.cycles)
	for lane, weight := range &t.weight {
		parts := t.engine.Transfer(lane).Split()
		byQuantity := [transferQuantities][]float64{
			BlockInfidelity: {parts.Infidelity()},
			Angle:           parts.Angles,
			Offset:          parts.Offsets,
			Incoherent:      parts.Incoherent,
		}
		for quantity, values := range byQuantity {
			for probe, value := range values {
				t.values[probe][quantity][lane] = weight * value
			}
		}
	}
	return nil
}
