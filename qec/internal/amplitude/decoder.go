package amplitude

import (
	"context"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/decode"
	"github.com/proseqec/proseqec/qec/internal/logical"
)

// Decoder has the likeliest classes of every syndrome. It never changes.
type Decoder struct {
	algebra     *logical.Algebra
	corrections []uint32 // syndrome after syndrome
	ends        []uint32 // where each syndrome's corrections end
	unexpected  []bool   // the syndromes that have no chance, so that all their classes tie
	// shares is nil without flips. With them, it has the chance of each of the corrections, which include the flips.
	shares []float64
}

// Decode returns the decoder that expects each axis to be an independent flip with its chance, beside the
// table's own flips.
func (t *Table) Decode(flips []float64) *Decoder {
	if t.flips != nil {
		return t.decodeWithFlips(t.Chances(flips))
	}
	return t.decodeChances(t.Chances(flips))
}

// decodeChances returns the decoder that expects each label with its chance.
func (t *Table) decodeChances(chances []float64) *Decoder {
	d := &Decoder{algebra: t.Algebra}
	for ofSyndrome := range slices.Chunk(chances, t.Algebra.Classes()) {
		best := slices.Max(ofSyndrome)
		for class, chance := range ofSyndrome {
			if decode.IsChosen(chance, best) {
				d.corrections = append(d.corrections, uint32(class))
			}
		}
		d.ends = append(d.ends, uint32(len(d.corrections)))
		d.unexpected = append(d.unexpected, best == 0)
	}
	return d
}

// Corrections returns the classes that tie for a syndrome.
func (d *Decoder) Corrections(syndrome int) []uint32 {
	if syndrome == 0 {
		return d.corrections[:d.ends[0]]
	}
	return d.corrections[d.ends[syndrome-1]:d.ends[syndrome]]
}

// share returns how often a syndrome gets the correction at a place among its own.
func (d *Decoder) share(syndrome, place int) float64 {
	count := len(d.Corrections(syndrome))
	if d.shares == nil {
		return 1 / float64(count)
	}
	return d.shares[int(d.ends[syndrome])-count+place]
}

func (d *Decoder) equals(other *Decoder) bool {
	return slices.Equal(d.corrections, other.corrections) && slices.Equal(d.ends, other.ends) &&
		slices.Equal(d.unexpected, other.unexpected) && slices.Equal(d.shares, other.shares)
}

// Cycle is one cycle at known angles.
type Cycle struct {
	// Amplitudes has that of each label.
	Amplitudes []complex128
	Decoder    *Decoder
}

// Syndromes yields those that can occur. With flips, each comes once for every correction, weighted by its chance.
func (c Cycle) Syndromes(yield func(logical.Syndrome) bool) {
	classes := c.Decoder.algebra.Classes()
	for syndrome := range c.Decoder.ends {
		amplitudes := c.Amplitudes[syndrome*classes:][:classes]
		if !slices.ContainsFunc(amplitudes, func(amplitude complex128) bool { return amplitude != 0 }) {
			continue
		}
		goesOn := c.Decoder.yieldCorrected(syndrome, amplitudes, yield)
		if !goesOn {
			return
		}
	}
}

func (d *Decoder) yieldCorrected(syndrome int, amplitudes []complex128, yield func(logical.Syndrome) bool) bool {
	corrections := d.Corrections(syndrome)
	if d.shares == nil {
		return yield(logical.Syndrome{Weight: 1, Amplitudes: amplitudes, Corrections: corrections})
	}
	for place := range corrections {
		one := corrections[place : place+1]
		goesOn := yield(logical.Syndrome{Weight: d.share(syndrome, place), Amplitudes: amplitudes, Corrections: one})
		if !goesOn {
			return false
		}
	}
	return true
}

// Offsets returns those of the cycle, which twirling does not change.
func (c Cycle) Offsets() []float64 {
	offsets := make([]float64, c.Decoder.algebra.Classes())
	for s := range c.Syndromes {
		s.AddChances(offsets)
	}
	logical.ToOffsets(offsets)
	return offsets
}

// Process returns the cycle's whole channel.
func (c Cycle) Process(ctx context.Context) (*logical.Process, error) {
	process := c.Decoder.algebra.NewProcess()
	for s := range c.Syndromes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		process.Add(s)
	}
	return process, nil
}
