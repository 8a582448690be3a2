package matching

import (
	"slices"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/matching/blossom"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/trellis"
)

// Experiment is what all runs of one length and encoding have in common. Goroutines may share it.
type Experiment struct {
	*Layout
	frontier  *trellis.Trellis
	encoding  stabilizer.Encoding
	rotations [][]float64
	// depth is the number of cycles that are decoded together, and firstWindows are their graphs.
	depth        int
	firstWindows []window

	flipHazards    []float64 // by qubit
	misreadHazards []float64 // by detector
	classQubits    []int     // those whose angles a logical X inverts
}

// NewExperiment weighs the graphs. rotations holds the ⟨sin²θ⟩ that the decoder expects in each distinct cycle.
func (l *Layout) NewExperiment(
	frontier *trellis.Trellis, encoding stabilizer.Encoding, rotations [][]float64, cycles int,
) *Experiment {
	e := &Experiment{Layout: l, frontier: frontier, encoding: encoding, rotations: rotations, depth: 1}
	if l.faults.Misread != nil {
		e.depth = cycles
	}
	e.firstWindows = l.windows(rotations, e.depth)
	for q := range l.code.N {
		e.flipHazards = append(e.flipHazards, hazardOf(l.chanceOfX(q)+fault.At(l.faults.Z, q)))
	}
	for _, generator := range l.generators {
		e.misreadHazards = append(e.misreadHazards, hazardOf(fault.At(l.faults.Misread, generator)))
	}
	e.classQubits = l.code.Class.Ones()
	return e
}

// Run follows a batch of realizations. One goroutine uses it at a time.
type Run struct {
	*Experiment
	// LeftX and LeftZ have a bit for each lane whose errors and corrections amount to a logical X, and to
	// a logical Z. They have that meaning after the last cycle.
	LeftX, LeftZ laneSet
	// Tilt is by how much the latest cycle's syndrome is likelier for the logical 0 than on average,
	// as a share, and less likely for the logical 1. It is zero where the cycle only turns the logical qubit.
	Tilt lanes.Row

	// Faults have a stream of their own, so that runs in different encodings meet the same ones.
	faultDice, syndromeDice, tieDice *dice

	meter    *trellis.Meter // nil until it is needed
	sin, cos []lanes.Row    // by qubit
	inverted []laneSet      // by qubit, the lanes in which its angle changes sign
	record   []laneSet      // by cycle of the window, and then by detector
	decoder  blossom.Decoder
	defects  [lanes.Width][]int32
}

// NewRun returns a run that must be seeded before use.
func (e *Experiment) NewRun() *Run {
	return &Run{
		Experiment:   e,
		faultDice:    newDice(),
		syndromeDice: newDice(),
		tieDice:      newDice(),
		sin:          make([]lanes.Row, e.code.N),
		cos:          make([]lanes.Row, e.code.N),
		inverted:     make([]laneSet, e.code.N),
		record:       make([]laneSet, e.depth*e.Detectors()),
	}
}

// Seed begins a run.
func (r *Run) Seed(key uint64) {
	for stream, d := range []*dice{r.faultDice, r.syndromeDice, r.tieDice} {
		d.seed(lanes.Mix(key, uint64(stream)))
	}
	r.LeftX, r.LeftZ = 0, 0
	clear(r.record)
	clear(r.inverted)
	for q := range r.inverted {
		if !r.encoding.Twirled && r.encoding.Signs.Has(q) {
			r.inverted[q] = allLanes
		}
	}
}

// Channel makes the next cycle, counted from 0. It writes χZZ and χZI of what the cycle does to the
// logical qubit beyond the Pauli operator, given its syndrome.
func (r *Run) Channel(cycle int, angles []lanes.Row, channel *[2]lanes.Row) {
	layer := cycle % r.depth
	detectors := r.record[layer*r.Detectors():]
	hadX := r.LeftX

	clear(channel[:])
	r.Tilt = lanes.Row{}
	switch {
	case allZero(angles):
	case r.encoding.Twirled:
		r.flipByAngles(angles, detectors)
	default:
		r.rotate(angles, detectors, &channel[0], &channel[1])
	}
	r.flip(detectors)
	if layer < r.depth-1 {
		r.misread(detectors)
		return
	}
	r.correct(r.windowsFrom(cycle - layer))
	if !r.faults.Frame {
		// The correction has removed all of the flips but a logical X, where it failed.
		for _, q := range r.classQubits {
			r.inverted[q] ^= r.LeftX ^ hadX
		}
	}
}

func allZero(angles []lanes.Row) bool {
	return !slices.ContainsFunc(angles, func(row lanes.Row) bool { return row != lanes.Row{} })
}

// suffer adds an error to some lanes.
func (r *Run) suffer(e effect, struck laneSet, detectors []laneSet) {
	for _, detector := range e.detectors {
		if detector != absent {
			detectors[detector] ^= struck
		}
	}
	r.addClass(e.class, struck)
}

func (r *Run) addClass(class blossom.Class, to laneSet) {
	if class&logicalX != 0 {
		r.LeftX ^= to
	}
	if class&logicalZ != 0 {
		r.LeftZ ^= to
	}
}

// rotate measures the rotations. The class with the larger amplitude joins the Pauli operator, so that
// what remains is near the identity, and keeps its digits.
func (r *Run) rotate(angles []lanes.Row, detectors []laneSet, zz, zi *lanes.Row) {
	if r.meter == nil {
		r.meter = r.frontier.NewMeter(r.syndromeDice.Rand)
	}
	lanes.SinCos(r.sin, r.cos, angles)
	for q, inverted := range r.inverted {
		for lane := range lanesOf(inverted) {
			r.sin[q][lane] = -r.sin[q][lane]
		}
	}
	seen := r.meter.Measure(r.sin, r.cos)
	for q, struck := range seen.Reference {
		r.suffer(r.ofZ[q], struck, detectors)
	}
	for lane := range lanes.Width {
		a, b := seen.Same[lane], seen.Other[lane]
		if squared(b) > squared(a) {
			a, b = b, a
			r.LeftZ ^= 1 << lane
		}
		total := squared(a) + squared(b)
		if total == 0 {
			continue // only rounding can draw such a syndrome
		}
		cross := a * complex(real(b), -imag(b))
		zz[lane] = squared(b) / total
		zi[lane] = imag(cross) / total
		r.Tilt[lane] = 2 * real(cross) / total
	}
}

func squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// flipByAngles draws the phase flips that physical twirling makes of the rotations.
func (r *Run) flipByAngles(angles []lanes.Row, detectors []laneSet) {
	lanes.SinCos(r.sin, r.cos, angles)
	for q := range r.sin {
		var struck laneSet
		for lane, sin := range &r.sin[q] {
			if r.syndromeDice.Float64() < sin*sin {
				struck |= 1 << lane
			}
		}
		r.suffer(r.ofZ[q], struck, detectors)
	}
}

func (r *Run) flip(detectors []laneSet) {
	for q, hazard := range r.flipHazards {
		struck := r.faultDice.strike(hazard)
		if struck == 0 {
			continue
		}
		x, y, z := fault.At(r.faults.X, q), fault.At(r.faults.Y, q), fault.At(r.faults.Z, q)
		var withX, withZ laneSet
		for lane := range lanesOf(struck) {
			which := r.faultDice.Float64() * (x + y + z) // X, Y and Z lie in this order
			if which < x+y {
				withX |= 1 << lane
			}
			if which >= x {
				withZ |= 1 << lane
			}
		}
		r.suffer(r.ofX[q], withX, detectors)
		r.suffer(r.ofZ[q], withZ, detectors)
		if r.faults.Frame {
			r.inverted[q] ^= withX
		}
	}
}

// misread fires each wrong result's detector in this cycle and the next.
func (r *Run) misread(detectors []laneSet) {
	next := detectors[r.Detectors():]
	for detector, hazard := range r.misreadHazards {
		struck := r.faultDice.strike(hazard)
		detectors[detector] ^= struck
		next[detector] ^= struck
	}
}

// windowsFrom returns the graphs that start at a cycle. Where each cycle has its own, they are made
// anew for each batch: to keep them all would take memory without bound.
func (r *Run) windowsFrom(cycle int) []window {
	distinct := min(cycle, len(r.rotations)-1)
	if distinct == 0 {
		return r.firstWindows
	}
	return r.windows(r.rotations[distinct:], r.depth)
}

// correct matches the record, adds the corrections' classes, and clears it.
func (r *Run) correct(windows []window) {
	for i, s := range r.sectors {
		w := &windows[i]
		r.listDefects(s, w)
		r.addClass(w.presumedClass, allLanes)
		for lane, defects := range &r.defects {
			class, explained := r.decoder.Decode(w.graph, defects, r.tieDice.Rand)
			if !explained { // the decoder holds the record impossible, so all classes tie
				class = blossom.Class(r.tieDice.Uint32()) & s.classes
			}
			r.addClass(class, 1<<lane)
		}
	}
	clear(r.record)
}

func (r *Run) listDefects(s sector, w *window) {
	for lane := range r.defects {
		r.defects[lane] = r.defects[lane][:0]
	}
	node := int32(0)
	for layer := range r.depth {
		detectors := r.record[layer*r.Detectors():]
		for _, fired := range detectors[s.first : s.first+s.count] {
			for lane := range lanesOf(fired ^ w.presumed[node]) {
				r.defects[lane] = append(r.defects[lane], node)
			}
			node++
		}
	}
}
