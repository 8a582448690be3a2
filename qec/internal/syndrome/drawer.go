package syndrome

import (
	"math"
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/amplitude"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/trellis"
)

// Setup says what a drawer draws from.
type Setup struct {
	// Expected has the chances of the flips that the decoder expects, for each cycle or for all.
	Expected [][]float64
	// Signs are the axes that the eigenspace inverts.
	Signs gf2.Vec
	// PhysicallyTwirled puts a random Pauli operator around each cycle, and AsFlips replaces the angles by the expected
	// flips. With either, Signs is ignored, and only the moduli of the amplitudes have a meaning.
	PhysicallyTwirled, AsFlips bool
}

// Drawer draws a syndrome for each lane of each cycle. One goroutine uses it at a time.
type Drawer struct {
	*Layout
	setup Setup
	room  *Room
	pcg   rand.PCG            // of the inversions
	rng   *lanes.Rand         // of the syndromes
	twirl *amplitude.Inverter // nil unless the twirl is drawn
	// strain adds up, over each lane's cycles, the weighted chance of failure times the weight once more.
	strain lanes.Row

	request          trellis.Request
	merged, sin, cos []lanes.Row
	eigenspace       []uint32 // by axis, a bit for each lane in which the gauge and the eigenspace invert it
	inverted         []uint32 // the same, with the first part's reference error
	amplitudes       []complex128
	corrections      []uint32
}

// NewDrawer returns a drawer that works in the room.
func (l *Layout) NewDrawer(setup Setup, room *Room) *Drawer {
	axes := len(l.circuit.Axes)
	rows := func() []lanes.Row { return make([]lanes.Row, axes) }
	d := &Drawer{
		Layout: l, setup: setup, room: room,
		request: trellis.Request{Stay: rows(), Flip: rows()},
		merged:  rows(), sin: make([]lanes.Row, 1), cos: make([]lanes.Row, 1),
		eigenspace: make([]uint32, axes),
		inverted:   make([]uint32, axes),
		amplitudes: make([]complex128, l.Algebra.Classes()),
	}
	d.rng = lanes.NewRand()
	signs := l.gauge
	switch {
	case setup.AsFlips:
	case !setup.PhysicallyTwirled:
		d.request.Coherent = true
		signs = signs.Plus(setup.Signs)
	case len(l.circuit.Relations) > 0: // they still interfere
		d.request.Coherent = true
		d.twirl = amplitude.NewInverter(l.twirls(), axes)
	}
	for _, axis := range signs.Ones() {
		d.eigenspace[axis] = math.MaxUint32
	}
	return d
}

// Start begins a run. The key seeds all that is drawn.
func (d *Drawer) Start(key uint64) {
	d.pcg.Seed(lanes.Mix(key, 0), lanes.Mix(key, 1))
	d.rng.Seed(lanes.Mix(key, 2))
	d.strain = lanes.Row{}
}

// strained reports whether a lane has had so many failures of large weight that it should take its syndromes as they
// come. A weighted cycle can enlarge a coherence, and the variance of a long product of those grows exponentially.
// Weak noise fails with small weights, and so keeps the proposal far into saturation.
func (d *Drawer) strained(lane int) bool {
	const mostStrain = 0.5
	return d.strain[lane] > mostStrain
}

// Draw shows visit a syndrome of a cycle for each lane, unless its weight is 0. It is valid during the call.
func (d *Drawer) Draw(cycle int, angles []lanes.Row, visit func(lane int, s logical.Syndrome)) {
	parts := d.circuit.Parts
	d.room.expect(parts, noise.At(d.setup.Expected, cycle))
	if d.twirl != nil {
		d.twirl.Draw(&d.pcg)
		angles = d.twirl.Apply(angles)
	}
	copy(d.inverted, d.eigenspace)
	first, last := nothingDrawn, nothingDrawn
	for i, part := range parts {
		first = last
		if i > 0 {
			d.invertBy(first.Reference)
		}
		d.share(cycle, i+1 < len(parts), &first.Proposed)
		if d.request.Coherent {
			d.loadAngles(part, angles)
		} else {
			d.loadFlips(part, angles)
		}
		last = d.room.samplers[i].Draw(&d.request, d.rng)
	}
	for lane := range lanes.Width {
		weight := first.Weight[lane] * last.Weight[lane]
		if weight == 0 {
			continue
		}
		d.strain[lane] += weight * weight * max(0, 1-success(first, lane)*success(last, lane))
		d.join(first, last, lane)
		visit(lane, logical.Syndrome{Weight: weight, Amplitudes: d.amplitudes, Corrections: d.corrections})
	}
}

// nothingDrawn stands for the first part where there is only one.
var nothingDrawn = func() *trellis.Draws {
	d := &trellis.Draws{}
	d.Weight.Fill(1)
	for lane := range lanes.Width {
		d.Amplitudes[lane] = []complex128{1}
		d.Corrections[lane] = []uint32{0}
	}
	return d
}()

// share sets the mixture of a part. proposedBefore is the proposal's share in the syndrome of the part before.
//
// A part that leads leaves half of the draws to the next one's failures. Some of those get scattered errors: where an
// eigenspace cancels the next part's angles, that fails only after errors which invert them, however rare.
func (d *Drawer) share(cycle int, leads bool, proposedBefore *lanes.Row) {
	const leadProposed, leadScattered = 0.5, 0.1
	for lane, before := range proposedBefore {
		proposed, scattered := 1-before, 0.0
		switch {
		case leads && d.request.Coherent:
			proposed, scattered = leadProposed, leadScattered
		case leads:
			proposed = leadProposed
		}
		if d.strained(lane) {
			proposed *= d.keptUnderStrain(cycle)
			scattered *= d.keptUnderStrain(cycle)
		}
		d.request.Proposed[lane], d.request.Scattered[lane] = proposed, scattered
	}
}

// keptUnderStrain returns the part of its favoured draws that a strained lane keeps. One logical qubit may be lost while
// another still fails too seldom to be seen. A part that falls as 1/cycle shows its failures about as well in a run of
// any length, and leaves the other weights so close to 1 that their product's variance hardly grows.
func (d *Drawer) keptUnderStrain(cycle int) float64 {
	const most, fallingFrom = 0.25, 4
	if d.Algebra.Qubits == 1 {
		return 0
	}
	return most * fallingFrom / float64(max(cycle, fallingFrom))
}

func (d *Drawer) invertBy(reference []uint32) {
	for column, inLanes := range reference {
		for _, axis := range d.inverts[column] {
			d.inverted[axis] ^= inLanes
		}
	}
}

// loadAngles turns each column by the signed sum of its axes' angles, so that the proposal sees whether they cancel.
func (d *Drawer) loadAngles(part prepared.Part, angles []lanes.Row) {
	merged := d.merged[:len(part.Columns)]
	clear(merged)
	for column, axes := range part.Columns {
		for _, axis := range axes {
			inverted := d.inverted[axis]
			for lane, angle := range &angles[axis] {
				merged[column][lane] += angle * (1 - 2*float64(inverted>>lane&1))
			}
		}
	}
	lanes.SinCos(d.request.Flip, d.request.Stay, merged)
}

// loadFlips flips each column if an odd number of its axes flip.
func (d *Drawer) loadFlips(part prepared.Part, angles []lanes.Row) {
	for column, axes := range part.Columns {
		even, odd := &d.request.Stay[column], &d.request.Flip[column]
		even.Fill(1)
		odd.Fill(0)
		for _, axis := range axes {
			stays, flips := d.chances(axis, angles)
			for lane, flip := range flips {
				stay := stays[lane]
				even[lane], odd[lane] = even[lane]*stay+odd[lane]*flip, odd[lane]*stay+even[lane]*flip
			}
		}
	}
}

// chances returns those that an axis does not flip, and that it does.
func (d *Drawer) chances(axis int, angles []lanes.Row) (stay, flip *lanes.Row) {
	if d.setup.AsFlips {
		d.cos[0].Fill(1 - d.room.expected[axis])
		d.sin[0].Fill(d.room.expected[axis])
	} else {
		lanes.SinCos(d.sin, d.cos, angles[axis:axis+1])
		lanes.Square(d.cos)
		lanes.Square(d.sin)
	}
	return &d.cos[0], &d.sin[0]
}

// success returns the chance that a lane's syndrome is corrected.
func success(drawn *trellis.Draws, lane int) float64 {
	sum := 0.0
	for _, class := range drawn.Corrections[lane] {
		sum += logical.Squared(drawn.Amplitudes[lane][class])
	}
	return sum / float64(len(drawn.Corrections[lane]))
}

// join writes a lane's amplitudes and corrections in the circuit's classes.
func (d *Drawer) join(first, last *trellis.Draws, lane int) {
	stride := len(first.Amplitudes[lane])
	for high, later := range last.Amplitudes[lane] {
		for low, earlier := range first.Amplitudes[lane] {
			joint := high*stride + low
			d.amplitudes[d.classes[joint]] = logical.Turn(later*earlier, d.phases[joint])
		}
	}
	d.corrections = d.corrections[:0]
	for _, high := range last.Corrections[lane] {
		for _, low := range first.Corrections[lane] {
			d.corrections = append(d.corrections, d.classes[int(high)*stride+int(low)])
		}
	}
}
