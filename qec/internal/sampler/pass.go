// Package sampler averages an engine's readings over noise realizations.
//
// A pass draws each realization once, and serves every eigenspace, protocol and number of cycles
// from it. Realizations come in batches, a lane each. A batch takes its random streams from the seed
// and its own number alone, and batches are tallied along a fixed tree, so the digits do not depend
// on which goroutine or process drew what.
package sampler

import (
	"cmp"
	"context"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/noise"
)

// Probe is one infidelity to estimate.
type Probe struct {
	View    *engine.View
	Readout engine.Readout
	Cycles  int
	// Controls is nil for a plain average.
	Controls *Controls
}

// Pass is a set of probes on shared realizations. A probe's samples do not depend on the others.
type Pass struct {
	NewStream func() noise.Stream
	Probes    []Probe
	Seed      uint64
}

// Each purpose has random streams of its own.
const (
	forAngles = iota
	forSyndromes
	forPilot
)

// A probe's columns: its infidelity, then the controls. All carry the realization's weight.
const (
	infidelity = iota
	weightAlone
	sumZZ
	rotationSquared
	columns
)

// follower is an engine that one worker steps, for as long as any probe needs it.
type follower struct {
	engine.Engine
	cycles int
}

// tap is where a probe is read.
type tap struct {
	follower *follower
	readout  int
}

// worker holds what one goroutine needs, so that a cycle allocates nothing.
type worker struct {
	*Pass
	stream    noise.Stream
	rng       *lanes.Rand
	followers []*follower
	taps      []tap // by probe
	byEnd     []int // the probes, in the order in which they end
	weight    lanes.Row
	reading   engine.Reading
	samples   [][columns]lanes.Row // by probe
}

func (p *Pass) newWorker() *worker {
	w := &worker{
		Pass:    p,
		stream:  p.NewStream(),
		rng:     lanes.NewRand(),
		samples: make([][columns]lanes.Row, len(p.Probes)),
	}
	var views []*engine.View
	followers := map[*engine.View]*follower{}
	readouts := map[*engine.View][]engine.Readout{}
	for i, probe := range p.Probes {
		if followers[probe.View] == nil {
			followers[probe.View] = &follower{}
			views = append(views, probe.View)
		}
		f := followers[probe.View]
		f.cycles = max(f.cycles, probe.Cycles)
		w.taps = append(w.taps, tap{follower: f, readout: len(readouts[probe.View])})
		readouts[probe.View] = append(readouts[probe.View], probe.Readout)
		w.byEnd = append(w.byEnd, i)
	}
	scratch := &engine.Scratch{}
	for _, view := range views {
		followers[view].Engine = view.NewEngine(readouts[view], scratch)
		w.followers = append(w.followers, followers[view])
	}
	slices.SortStableFunc(w.byEnd, func(a, b int) int { return cmp.Compare(p.Probes[a].Cycles, p.Probes[b].Cycles) })
	return w
}

// batchKeys returns the seeds of a batch's angles and syndromes.
func batchKeys(seed uint64, batch int) (angles, syndromes uint64) {
	key := lanes.Mix(seed, uint64(batch))
	return lanes.Mix(key, forAngles), lanes.Mix(key, forSyndromes)
}

func (w *worker) start(seed uint64, batch int) error {
	angles, syndromes := batchKeys(seed, batch)
	w.rng.Seed(angles)
	w.weight.Fill(1)
	for _, f := range w.followers {
		f.Start(syndromes)
	}
	return w.stream.Start(w.rng, &w.weight)
}

// run fills the samples of one batch, and tells tick of the cycles done.
func (w *worker) run(ctx context.Context, seed uint64, batch int, tick func(cycles int)) error {
	const tickEvery = 1024
	if err := w.start(seed, batch); err != nil {
		return err
	}
	cycle := 0
	for _, probe := range w.byEnd {
		for cycle < w.Probes[probe].Cycles {
			if err := ctx.Err(); err != nil {
				return err
			}
			w.step(cycle)
			cycle++
			if cycle%tickEvery == 0 {
				tick(tickEvery)
			}
		}
		w.read(probe)
	}
	tick(cycle % tickEvery)
	return nil
}

func (w *worker) step(cycle int) {
	angles := w.stream.Next()
	for _, f := range w.followers {
		if cycle < f.cycles {
			f.Step(cycle, angles)
		}
	}
}

func (w *worker) read(probe int) {
	const lossPerInfidelity = 3
	tap := w.taps[probe]
	tap.follower.Read(tap.readout, &w.reading)
	sample := &w.samples[probe]
	for lane, weight := range &w.weight {
		rotation := w.reading.Rotation[lane]
		sample[infidelity][lane] = weight * w.reading.Loss[lane] / lossPerInfidelity
		sample[weightAlone][lane] = weight
		sample[sumZZ][lane] = weight * w.reading.SumZZ[lane]
		sample[rotationSquared][lane] = weight * rotation * rotation
	}
}

// CycleVisitor is shown one cycle of a batch: the realizations' weights, and their channels.
type CycleVisitor func(batch, cycle int, weight *lanes.Row, channel *[2]lanes.Row)

// EachCycle shows every cycle of the first probe to visit, for whole batches of realizations.
func (p *Pass) EachCycle(ctx context.Context, batches int, visit CycleVisitor) error {
	probe := p.Probes[0]
	evaluator := probe.View.NewCycle(&engine.Scratch{})
	stream := p.NewStream()
	rng := lanes.NewRand()
	weight := new(lanes.Row)
	channel := new([2]lanes.Row)
	for batch := range batches {
		angles, syndromes := batchKeys(p.Seed, batch)
		rng.Seed(angles)
		evaluator.Seed(syndromes)
		weight.Fill(1)
		if err := stream.Start(rng, weight); err != nil {
			return err
		}
		for cycle := range probe.Cycles {
			if err := ctx.Err(); err != nil {
				return err
			}
			evaluator.Channel(cycle, stream.Next(), channel)
			visit(batch, cycle, weight, channel)
		}
	}
	return nil
}
