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
	// Qubits is the number of logical qubits that Runs measures singly, or 0.
	Qubits int

	// Controls are the control variates of Runs, or nil.
	Controls *Controls
	// Earlier, if not 0, makes Runs also read the engine after so many cycles.
	Earlier int
	// KnowsMeans makes Pairs leave one cycle's mean out of Decay.
	KnowsMeans bool
	// LeastLag is where Pairs starts to count FarPairs.
	LeastLag int
}

// Runs is the Experiment that follows each realization through the cycles.
type Runs struct {
	NewStream func() noise.Stream
	Probes    []Probe
	// Pilot is the number of realizations that control variates are fitted on.
	Pilot int
}

// The quantities of Runs. All carry the realization's weight.
const (
	// Raw is the infidelity, and Controlled the same less its control variates.
	Raw Quantity = iota
	Controlled
	// EarlierLoss and EarlierTurn are 1 − Re Γ and Im Γ at the earlier reading. FurtherLoss and
	// FurtherTurn are what the remaining cycles add to them.
	EarlierLoss
	EarlierTurn
	FurtherLoss
	FurtherTurn
	// The others are the control variates.
	weightAlone
	sumZZ
	rotationSquared
	runQuantities
)

// firstQubit is far from the other quantities, because their numbers are part of the stored keys.
const firstQubit Quantity = 100

// OfQubit returns the quantity of Runs that is the infidelity of one logical qubit, counted from 0.
func OfQubit(i int) Quantity { return firstQubit + Quantity(i) }

// Size implements Experiment.
func (r *Runs) Size() (cycles int, cost float64) {
	for _, probe := range r.Probes {
		cycles = max(cycles, probe.Cycles)
		cost = max(cost, probe.View.Cost*float64(probe.Cycles))
	}
	return cycles, cost
}

// follower is an engine that a trial steps, for as long as any probe needs it.
type follower struct {
	engine.Engine
	cycles int
}

// stop is a reading to take.
type stop struct {
	cycle    int
	probe    int
	earlier  bool
	follower *follower
	readout  int
}

type runsTrial struct {
	*Runs
	stream    noise.Stream
	rng       *lanes.Rand
	followers []*follower
	stops     []stop // in the order of their cycles
	weight    lanes.Row
	reading   engine.Reading
	values    [][runQuantities]lanes.Row // by probe
	qubits    [][]lanes.Row              // by probe and logical qubit
}

// NewTrial implements Experiment.
func (r *Runs) NewTrial() Trial { return r.newTrial() }

func (r *Runs) newTrial() *runsTrial {
	t := &runsTrial{
		Runs:   r,
		stream: r.NewStream(),
		rng:    lanes.NewRand(),
		values: make([][runQuantities]lanes.Row, len(r.Probes)),
		qubits: make([][]lanes.Row, len(r.Probes)),
	}
	var views []*engine.View
	followers := map[*engine.View]*follower{}
	readouts := map[*engine.View][]engine.Readout{}
	for i, probe := range r.Probes {
		if probe.Qubits > 0 {
			t.qubits[i] = make([]lanes.Row, probe.Qubits)
		}
		if followers[probe.View] == nil {
			followers[probe.View] = &follower{}
			views = append(views, probe.View)
		}
		f := followers[probe.View]
		f.cycles = max(f.cycles, probe.Cycles)
		readout := len(readouts[probe.View])
		readouts[probe.View] = append(readouts[probe.View], probe.Readout)
		if probe.Earlier > 0 {
			t.stops = append(t.stops, stop{cycle: probe.Earlier, probe: i, earlier: true, follower: f, readout: readout})
		}
		t.stops = append(t.stops, stop{cycle: probe.Cycles, probe: i, follower: f, readout: readout})
	}
	scratch := &engine.Scratch{}
	for _, view := range views {
		followers[view].Engine = view.NewEngine(readouts[view], scratch)
		t.followers = append(t.followers, followers[view])
	}
	slices.SortStableFunc(t.stops, func(a, b stop) int { return cmp.Compare(a.cycle, b.cycle) })
	return t
}

func (t *runsTrial) Values(probe int, quantity Quantity) *lanes.Row {
	if quantity >= firstQubit {
		return &t.qubits[probe][quantity-firstQubit]
	}
	return &t.values[probe][quantity]
}

func (t *runsTrial) start(seed uint64, batch int) error {
	angles, syndromes := batchKeys(seed, batch)
	t.rng.Seed(angles)
	t.weight.Fill(1)
	for _, f := range t.followers {
		f.Start(syndromes)
	}
	return t.stream.Start(t.rng, &t.weight)
}

func (t *runsTrial) Draw(ctx context.Context, seed uint64, batch int, tick func(cycles int)) error {
	const tickEvery = 1024
	if err := t.start(seed, batch); err != nil {
		return err
	}
	cycle := 0
	for _, s := range t.stops {
		for cycle < s.cycle {
			if err := ctx.Err(); err != nil {
				return err
			}
			t.step(cycle)
			cycle++
			if cycle%tickEvery == 0 {
				tick(tickEvery)
			}
		}
		t.read(s)
	}
	tick(cycle % tickEvery)
	return nil
}

func (t *runsTrial) step(cycle int) {
	angles := t.stream.Next()
	for _, f := range t.followers {
		if cycle < f.cycles {
			f.Step(cycle, angles)
		}
	}
}

func (t *runsTrial) read(s stop) {
	t.reading.Qubits = t.qubits[s.probe]
	s.follower.Read(s.readout, &t.reading)
	values := &t.values[s.probe]
	switch probe := &t.Probes[s.probe]; {
	case s.earlier: // the weight is not final yet
		values[EarlierLoss] = t.reading.Loss
		values[EarlierTurn] = t.reading.Turn
	case probe.Earlier > 0:
		t.weighStretch(values)
	default:
		t.weighRun(values, t.qubits[s.probe])
		probe.Controls.subtract(values)
	}
}

func (t *runsTrial) weighStretch(values *[runQuantities]lanes.Row) {
	for lane, weight := range &t.weight {
		values[FurtherLoss][lane] = weight * (t.reading.Loss[lane] - values[EarlierLoss][lane])
		values[FurtherTurn][lane] = weight * (t.reading.Turn[lane] - values[EarlierTurn][lane])
		values[EarlierLoss][lane] *= weight
		values[EarlierTurn][lane] *= weight
	}
}

func (t *runsTrial) weighRun(values *[runQuantities]lanes.Row, qubits []lanes.Row) {
	for lane, weight := range &t.weight {
		rotation := t.reading.Rotation[lane]
		values[Raw][lane] = weight * t.reading.Loss[lane] / engine.LossPerInfidelity
		values[weightAlone][lane] = weight
		values[sumZZ][lane] = weight * t.reading.SumZZ[lane]
		values[rotationSquared][lane] = weight * rotation * rotation
		for i := range qubits {
			qubits[i][lane] *= weight / engine.LossPerInfidelity
		}
	}
}

// CycleVisitor is shown one cycle of a batch: the realizations' weights so far, and their channels.
type CycleVisitor func(batch, cycle int, weight *lanes.Row, channel *[2]lanes.Row)

// EachCycle shows every cycle of the first probe to visit, for whole batches of realizations.
func (r *Runs) EachCycle(ctx context.Context, seed uint64, batches int, visit CycleVisitor) error {
	probe := r.Probes[0]
	evaluator := probe.View.NewCycle(&engine.Scratch{})
	stream := r.NewStream()
	rng := lanes.NewRand()
	weight := new(lanes.Row)
	channel := new([2]lanes.Row)
	for batch := range batches {
		angles, syndromes := batchKeys(seed, batch)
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
