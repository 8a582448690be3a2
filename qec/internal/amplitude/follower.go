package amplitude

import (
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/noise"
)

// Experiment is a circuit with its decoders, in any eigenspace. Goroutines may share it.
type Experiment struct {
	*Table
	Setup
	first func() *Decoder
}

// Setup says what an experiment is of.
type Setup struct {
	// Expected has the chances of the flips that the decoder expects, for each cycle or for all.
	Expected [][]float64
	// OnlyExpected promises that an axis whose flip has no chance never turns.
	OnlyExpected bool
	// PhysicallyTwirled puts a random Pauli operator around each cycle. The composer must then be Twirled.
	PhysicallyTwirled bool
}

// NewExperiment returns one on the table.
func (t *Table) NewExperiment(setup Setup) *Experiment {
	first := sync.OnceValue(func() *Decoder { return t.Decode(setup.Expected[0]) })
	return &Experiment{Table: t, Setup: setup, first: first}
}

// DecoderAt returns that of a cycle. Only the first is kept, so that memory does not grow with the cycles.
func (e *Experiment) DecoderAt(cycle int) *Decoder {
	expected := noise.At(e.Expected, cycle)
	if slices.Equal(expected, e.Expected[0]) {
		return e.first()
	}
	return e.Decode(expected)
}

// asFlips reports whether the axes act as independent flips. Where relations interfere, the twirl is drawn instead.
func (e *Experiment) asFlips() bool { return e.PhysicallyTwirled && len(e.Circuit.Relations) == 0 }

func (e *Experiment) layout() *layout {
	if e.asFlips() {
		return e.flipping()
	}
	return e.coherent()
}

// newTwirler returns what draws the physical twirl, or nil if none has to be drawn.
func (e *Experiment) newTwirler() *Inverter {
	if !e.PhysicallyTwirled || e.asFlips() {
		return nil
	}
	return NewInverter(e.Circuit.Twirls(), len(e.Circuit.Axes))
}

// Track is a composer with the way to its moments. It never changes.
type Track struct {
	composer logical.Composer
	forms    []*forms // for each cycle or for all; nil where each lane is evaluated plainly
}

// NewTrack prepares a composer for the experiment.
func (e *Experiment) NewTrack(composer logical.Composer) *Track {
	const mostProducts = 1 << 23
	plain := &Track{composer: composer}
	if composer.Moments == nil || e.layout().program() == nil {
		return plain
	}
	var byCycle []*forms
	var latest *Decoder
	products := 0
	for cycle := range e.Expected {
		decoder := e.DecoderAt(cycle)
		if latest != nil && decoder.equals(latest) {
			byCycle = append(byCycle, byCycle[cycle-1])
			continue
		}
		latest = decoder
		var syndromes []int
		for syndrome, unexpected := range decoder.unexpected {
			if !unexpected || !e.OnlyExpected {
				syndromes = append(syndromes, syndrome)
				products += len(decoder.Corrections(syndrome)) * len(composer.Moments)
			}
		}
		if products > mostProducts {
			return plain
		}
		byCycle = append(byCycle, e.compile(e.layout(), composer, decoder, syndromes))
	}
	return &Track{composer: composer, forms: byCycle}
}

// Follower takes a batch of realizations through a run. One goroutine uses it at a time.
type Follower struct {
	// Runs has one for each track.
	Runs []logical.Run

	experiment *Experiment
	signs      gf2.Vec
	tracks     []*Track
	fast       []int  // the tracks with forms
	batch      *batch // nil if there are none
	sums       [][]lanes.Row
	heldSums   []lanes.Row
	heldValues []lanes.Row

	pcg rand.PCG
	// inverter is nil, or draws a held state for each run, or a twirl for each cycle.
	inverter *Inverter
}

// NewFollower returns one for the eigenspace that inverts the axes in signs, which physical twirling ignores.
func (e *Experiment) NewFollower(signs gf2.Vec, tracks ...*Track) *Follower {
	axes := len(e.Circuit.Axes)
	f := &Follower{experiment: e, signs: signs, tracks: tracks, sums: make([][]lanes.Row, len(tracks))}
	heldSyndromes := 0
	for i, track := range tracks {
		f.Runs = append(f.Runs, track.composer.NewRun())
		if track.forms != nil {
			f.fast = append(f.fast, i)
		}
		if track.composer.HoldsState {
			f.inverter = NewInverter(e.Circuit.Classes, axes)
			heldSyndromes = 1 << len(e.Circuit.Checks)
		}
	}
	if e.PhysicallyTwirled {
		f.signs = e.Circuit.Conventional()
		f.inverter = e.newTwirler()
	}
	if len(f.fast) > 0 {
		f.batch = e.layout().newBatch(f.signs.Sign, heldSyndromes)
	}
	return f
}

// Start begins a run. The key seeds all that is drawn.
func (f *Follower) Start(key uint64) {
	const forInversions, forRuns = 0, 1
	own := lanes.Mix(key, forInversions)
	f.pcg.Seed(own, lanes.Mix(own, forInversions))
	if f.inverter != nil {
		f.inverter.Draw(&f.pcg)
	}
	for _, run := range f.Runs {
		run.Start(lanes.Mix(key, forRuns))
	}
}

// Step takes the angles of the next cycle, counted from 0.
func (f *Follower) Step(cycle int, angles []lanes.Row) {
	if f.inverter != nil {
		if f.experiment.PhysicallyTwirled {
			f.inverter.Draw(&f.pcg)
		}
		angles = f.inverter.Apply(angles)
	}
	if len(f.fast) > 0 {
		f.enterBatch(cycle, angles)
	}
	if len(f.fast) < len(f.tracks) {
		f.enterLanes(cycle, angles)
	}
	for _, run := range f.Runs {
		run.Step()
	}
}

func (f *Follower) enterBatch(cycle int, angles []lanes.Row) {
	f.batch.load(angles)
	for part := range lanes.Parts {
		table := f.batch.fillPart(part)
		for _, i := range f.fast {
			forms := noise.At(f.tracks[i].forms, cycle)
			if forms.held != nil {
				f.enterHeld(forms.held, table, part)
			}
			f.sums[i] = atLeast(f.sums[i], rowsPerList*len(forms.lists))
			forms.sumPart(f.sums[i], table, part)
		}
	}
	for _, i := range f.fast {
		noise.At(f.tracks[i].forms, cycle).combine.Apply(f.Runs[i].Moments(), f.sums[i], 0)
	}
}

// enterHeld puts the syndromes' values in the held state behind the table.
func (f *Follower) enterHeld(held *forms, table []lanes.Vec, part int) {
	f.heldSums = atLeast(f.heldSums, rowsPerList*len(held.lists))
	f.heldValues = atLeast(f.heldValues, held.count)
	held.sumPart(f.heldSums, table, part)
	held.combine.Apply(f.heldValues, f.heldSums, 0)
	for i := range held.count {
		table[len(f.batch.labels)+heldEntries+i] = *f.heldValues[i].Part(part)
	}
}

func atLeast(rows []lanes.Row, count int) []lanes.Row {
	if len(rows) < count {
		return make([]lanes.Row, count)
	}
	return rows
}

// enterLanes evaluates each lane plainly, for the tracks without forms.
func (f *Follower) enterLanes(cycle int, angles []lanes.Row) {
	e := f.experiment
	current := Cycle{Decoder: e.DecoderAt(cycle)}
	var previous []float64
	for lane := range lanes.Width {
		own := make([]float64, len(angles))
		for axis := range angles {
			own[axis] = angles[axis][lane]
		}
		switch {
		case slices.Equal(own, previous): // fixed angles
		case e.asFlips():
			current.Amplitudes = Roots(e.Twirled(own))
		default:
			current.Amplitudes = e.Amplitudes(own, f.signs)
		}
		previous = own
		for s := range current.Syndromes {
			for i, track := range f.tracks {
				if track.forms == nil {
					f.Runs[i].Add(lane, s)
				}
			}
		}
	}
}
