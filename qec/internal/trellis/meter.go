package trellis

import (
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// Meter draws the syndromes of rotations as often as they occur, on average over the logical states.
type Meter struct {
	engine Engine // with only what a sweep of amplitudes needs
	seen   Measurement
}

// Measurement says what the rotations did in each lane: a reference error, times Same + Other·Z on the
// logical qubit. The two amplitudes have an arbitrary factor in common.
type Measurement struct {
	// Reference has, for each qubit, a bit for each lane whose reference error has a Z there.
	Reference   []uint32
	Same, Other [lanes.Width]complex128
}

// NewMeter returns a meter that draws from rng.
func (t *Trellis) NewMeter(rng *rand.Rand) *Meter {
	n := len(t.steps)
	return &Meter{
		engine: Engine{
			decoder: &Decoder{sweep: newSweep(t), reference: make([]lanes.Mask, n)},
			rng:     &lanes.Rand{Scalar: rng},
			sin:     make([]lanes.Vec, n),
			cos:     make([]lanes.Vec, n),
		},
		seen: Measurement{Reference: make([]uint32, n)},
	}
}

// Measure takes the sines and cosines of each qubit's angle, in the eigenspace with every Z stabilizer
// at +1. Its result lasts until the next call.
func (m *Meter) Measure(sin, cos []lanes.Row) *Measurement {
	const allNatural = ^lanes.Mask(0)
	e := &m.engine
	steps, reference := e.decoder.steps, e.decoder.reference
	clear(m.seen.Reference)
	for part := range lanes.Parts {
		for i := range steps {
			q := steps[i].qubit
			e.sin[i], e.cos[i] = *sin[q].Part(part), *cos[q].Part(part)
		}
		clear(reference)
		e.coherent(allNatural)
		firstLane := part * lanes.VecWidth
		for i := range steps {
			m.seen.Reference[steps[i].qubit] |= uint32(reference[i]) << firstLane
		}
		for lane := range lanes.VecWidth {
			m.seen.Same[firstLane+lane], m.seen.Other[firstLane+lane] = e.decoder.classAmplitudes(lane)
		}
	}
	return &m.seen
}
