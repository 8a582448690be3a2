package engine

import (
	"context"

	"github.com/proseqec/proseqec/qec/internal/exact"
	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/memo"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/table"
)

// Decoder is maximum-likelihood decoding for one set of flip probabilities. It holds its verdicts in
// each of the forms that are asked for, computed on first use.
type Decoder struct {
	// Flips holds the probability of a phase flip that the decoder expects on each qubit.
	Flips []float64

	code      *prepared.Code
	added     []float64 // the part of Flips that happens besides the rotations, or nil
	failures  []float64
	chances   []float64
	expansion *exact.Expansion
	verdicts  memo.Map[*table.Schedule, *table.Verdicts]
	dominant  *leading.Dominant
	logicals  []leading.Logical
}

// Release drops all that the decoder has computed.
func (d *Decoder) Release() { *d = Decoder{code: d.code, Flips: d.Flips, added: d.added} }

// Failures returns the failure weight of each label. The code must have a table.
func (d *Decoder) Failures() []float64 {
	if d.failures == nil {
		d.failures = d.code.Table.Decode(d.Flips)
	}
	return d.failures
}

// failureChances returns the chance of failing for each label that the rotations may leave.
func (d *Decoder) failureChances() []float64 {
	if d.added == nil {
		return d.Failures()
	}
	if d.chances == nil {
		d.chances = d.code.Table.AfterFlips(d.Failures(), d.added)
	}
	return d.chances
}

// Expansion returns the channel as a trigonometric polynomial. The code must have a table. Z flips are
// left to [Workspace.Distribution], which keeps the coefficients exact and the low orders cancelling.
func (d *Decoder) Expansion() *exact.Expansion {
	if d.expansion == nil {
		d.expansion = exact.New(d.code.Table, d.Failures())
	}
	return d.expansion
}

func (d *Decoder) verdictsOn(schedule *table.Schedule) *table.Verdicts {
	return d.verdicts.Sure(schedule, func() *table.Verdicts { return schedule.Verdicts(d.failureChances()) })
}

// Channel returns the exact channel of one cycle with the given angles.
func (d *Decoder) Channel(angles []float64, encoding stabilizer.Encoding) (protocol.Channel, error) {
	if err := NeedTable(d.code, "an exact channel"); err != nil {
		return protocol.Channel{}, err
	}
	zz, zi := d.code.Table.Channel(angles, encoding, d.failureChances())
	return protocol.Channel{ZZ: zz, ZI: zi}, nil
}

// DominantErrors returns the lightest errors that the decoder fails on.
func (d *Decoder) DominantErrors(ctx context.Context) (*leading.Dominant, error) {
	if d.dominant != nil {
		return d.dominant, nil
	}
	var err error
	d.dominant, err = d.code.Dominant(ctx, d.Flips)
	return d.dominant, err
}

// LogicalOperators returns the lightest logical operators, with their coefficients in χZI.
func (d *Decoder) LogicalOperators(ctx context.Context) ([]leading.Logical, error) {
	if d.logicals != nil {
		return d.logicals, nil
	}
	var err error
	d.logicals, err = d.code.Logicals(ctx, d.Flips)
	return d.logicals, err
}
