package engine

import (
	"fmt"
	"slices"
	"sync"

	"github.com/proseqec/proseqec/qec/internal/amplitude"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// sampledLabelBits is the most bits of a label at which Operators is quick. Up to there the vector kernels take the
// table, whatever its phases. Beyond, each lane may have to be evaluated plainly, and an engine that draws syndromes
// should be preferred. Exact answers need no such engine up to amplitude.MaxBits.
const sampledLabelBits = amplitude.MaxBatchBits - 1

// Operators is the kind for rotations about any axes, where their labels fit in a table.
var Operators = &Kind{
	Name:          "table",
	SumsSyndromes: true,
	Carries:       true,
	cycleCost:     func(p *task.Problem) float64 { return amplitude.Cost(p.Circuit, false) },
	twirledCost:   func(p *task.Problem) float64 { return amplitude.Cost(p.Circuit, true) },
	engines:       operatorEngines,
	refusal:       operatorsRefusal,
}

// forCircuit returns the engine that samples a problem outside the paper's model.
func forCircuit(p *task.Problem) *Kind {
	if !p.Faults.None() {
		return forFaults(p)
	}
	if kind := frontierFor(p); kind != nil {
		return kind
	}
	if isScalar(p) && p.Circuit.Preference != prepared.ForTable { // a transfer matrix needs whole runs
		return ScalarTable
	}
	return Operators
}

// DrawsHistory reports whether the task's runs depend on syndromes that are drawn, although each cycle's own
// failures are summed over all.
func DrawsHistory(t task.Task) bool {
	return ForSampling(t.Problem) == Operators && composesByDrawing(t)
}

func composesByDrawing(t task.Task) bool {
	return !t.Rule().NeedsOnlyChances(t.Cycles) && logical.GroupOf(t.Circuit.Circuit).Way() == logical.Drawn
}

// needLabels refuses a problem that the table of its circuit cannot take.
func needLabels(p *task.Problem) error {
	if p.Circuit.LabelBits() > amplitude.MaxBits {
		return outOfReach("the code is too large for the method exact or a transfer matrix: the table of these "+
			"rotations has 2^%d entries, and the limit is 2^%d; sample the infidelity instead",
			p.Circuit.LabelBits(), amplitude.MaxBits)
	}
	return nil
}

// mostDrawnWork is the limit of drawnWork.
const mostDrawnWork = 26

// drawnWork is the logarithm of a cycle's multiplications, where the table composes by drawing.
func drawnWork(p *task.Problem) int { return len(p.Circuit.Checks) + 3*p.Code.K }

func operatorsRefusal(t task.Task) error {
	if err := needLabels(t.Problem); err != nil {
		return err
	}
	if IsExact(t) {
		return nil
	}
	if bits := len(t.Circuit.Classes); bits > logical.MaxComposedBits {
		return fmt.Errorf("the rotations make 2^%d logical operators, and sampling follows at most 2^%d; "+
			"fixed angles work under the protocols lt and pt, or for one cycle", bits, logical.MaxComposedBits)
	}
	if work := drawnWork(t.Problem); composesByDrawing(t) && work > mostDrawnWork {
		return fmt.Errorf("these rotations make logical operators that do not commute, and without twirling a cycle "+
			"takes 2^%d multiplications (8^k for each syndrome), where the limit is 2^%d; use the protocol lt or pt, "+
			"or one cycle", work, mostDrawnWork)
	}
	return nil
}

// experiment is a circuit with its decoders, and the ways to compose it. All eigenspaces share it.
type experiment struct {
	*amplitude.Experiment
	twirled, coherent, latest func() *amplitude.Track
}

type experimentKey struct {
	expected          string
	physicallyTwirled bool
}

// labels returns the table of the problem's circuit and flips.
func (w *Workspace) labels() *amplitude.Table {
	if w.circuitTable == nil {
		w.circuitTable = amplitude.NewFlipped(flipped(w.Problem))
	}
	return w.circuitTable
}

func (w *Workspace) experiment(expected [][]float64, twirled bool) *experiment {
	key := experimentKey{expected: flipsKey(expected...), physicallyTwirled: twirled}
	return w.experiments.Sure(key, func() *experiment {
		// A custom sampler's flips are estimated, and may miss a rare angle.
		setup := amplitude.Setup{Expected: expected, OnlyExpected: w.IsGaussian(), PhysicallyTwirled: twirled}
		e := w.labels().NewExperiment(setup)
		return &experiment{
			Experiment: e,
			twirled:    sync.OnceValue(func() *amplitude.Track { return e.NewTrack(e.Algebra.Twirled()) }),
			coherent:   sync.OnceValue(func() *amplitude.Track { return e.NewTrack(e.Algebra.Coherent()) }),
			latest:     sync.OnceValue(func() *amplitude.Track { return e.NewTrack(e.Algebra.Latest(twirled)) }),
		}
	})
}

func operatorEngines(w *Workspace, setup Setup) engineMaker {
	e := w.experiment(noise.Flips(setup.Dephasing), setup.Encoding.Twirled)
	return func(readouts []Readout, _ *Scratch) Engine {
		var tracks []*amplitude.Track
		var places []int
		for _, readout := range readouts {
			trackOf := e.coherent
			if readout.Rule.NeedsOnlyChances(setup.Cycles) {
				trackOf = e.twirled
			}
			track := trackOf()
			if !slices.Contains(tracks, track) {
				tracks = append(tracks, track)
			}
			places = append(places, slices.Index(tracks, track))
		}
		f := e.NewFollower(setup.Encoding.Signs, tracks...)
		return newComposedEngine(f, e.Algebra.Group, f.Runs, places)
	}
}

// follower takes a batch of realizations through the runs of package logical.
type follower interface {
	Start(key uint64)
	Step(cycle int, angles []lanes.Row)
}

// composedEngine reads the runs of a follower, on the table or the frontier.
type composedEngine struct {
	follower
	group   logical.Group
	runs    []logical.Run // by readout
	offsets []float64
}

// newComposedEngine takes the place of each readout's run among the follower's runs.
func newComposedEngine(f follower, group logical.Group, runs []logical.Run, places []int) *composedEngine {
	e := &composedEngine{follower: f, group: group, offsets: make([]float64, group.Classes())}
	for _, place := range places {
		e.runs = append(e.runs, runs[place])
	}
	return e
}

func (e *composedEngine) Read(readout int, into *Reading) {
	*into = Reading{Qubits: into.Qubits}
	for lane := range lanes.Width {
		e.runs[readout].Offsets(lane, e.offsets)
		into.Loss[lane] = LossPerInfidelity * e.group.Infidelity(e.offsets)
		for qubit := range into.Qubits {
			into.Qubits[qubit][lane] = LossPerInfidelity * e.group.QubitInfidelity(e.offsets, qubit)
		}
	}
}
