package estimate

import (
	"context"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/favour"
	"github.com/proseqec/proseqec/qec/internal/memo"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/sampler"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Rig sets up the experiment of a scheme. Tasks in the same encoding get the same view, and so share an engine.
type Rig struct {
	// Warnings are those of the noise that is drawn.
	Warnings []string

	workspace *engine.Workspace
	scheme    task.Scheme
	dephasing [][]complex128
	process   *noise.Process // unless the scheme is SingleCycles
	pairs     *favour.Pairs  // if it is
	views     memo.Map[ViewKey, *engine.View]
}

// ViewKey is equal for the tasks of a problem that one engine can serve together.
type ViewKey struct {
	encoding string
	cycles   int // 0 unless the engine carries state, and so is built for one length of run
}

// ViewKeyOf returns the task's key.
func ViewKeyOf(t task.Task) ViewKey {
	key := ViewKey{encoding: t.Encoding().Key()}
	if engine.Carries(t.Problem) {
		key.cycles = t.Cycles
	}
	return key
}

// NewRig opens the workspace's noise as the scheme draws it.
func NewRig(w *engine.Workspace, scheme task.Scheme) (*Rig, error) {
	r := &Rig{workspace: w, scheme: scheme}
	var err error
	if scheme.Kind == task.SingleCycles {
		r.dephasing = w.Gaussian.Dephasing(1)
		r.pairs, err = w.OpenPairs(scheme.Memory, scheme.AsFlips)
		return r, err
	}
	r.process, err = w.Open(scheme.Drawing)
	if err != nil {
		return nil, err
	}
	r.dephasing = r.process.Dephasing
	r.Warnings = r.process.Warnings
	return r, nil
}

func (r *Rig) view(t task.Task) *engine.View {
	encoding := t.Encoding()
	if r.scheme.AsFlips {
		encoding = stabilizer.Twirled() // the angles stand for flips, whatever the protocol
	}
	key := ViewKeyOf(t)
	key.encoding = encoding.Key()
	setup := engine.Setup{Encoding: encoding, Dephasing: r.dephasing, Skewed: r.scheme.Skewed, Cycles: key.cycles}
	setup.AsFlips = r.scheme.AsFlips
	return r.views.Sure(key, func() *engine.View { return r.workspace.View(setup) })
}

func (r *Rig) plainProbe(t task.Task) sampler.Probe {
	return sampler.Probe{
		View: r.view(t), Readout: engine.Readout{Rule: t.Rule()}, Cycles: t.Cycles, Qubits: separateQubits(t),
	}
}

// Probe returns the probe for a task.
func (r *Rig) Probe(ctx context.Context, t task.Task) (sampler.Probe, error) {
	probe := r.plainProbe(t)
	var err error
	switch {
	case r.scheme.Kind == task.SingleCycles:
		_, probe.KnowsMeans, err = knownMeans(ctx, r.workspace, t)
	case r.scheme.Kind == task.Stretches:
		probe.Earlier = r.scheme.Earlier
		probe.Cycles = r.scheme.Later
	case r.scheme.Pilot > 0:
		return r.withControls(ctx, probe, t)
	}
	return probe, err
}

// Experiment returns the one that measures the probes together.
func (r *Rig) Experiment(probes []sampler.Probe) sampler.Experiment {
	if r.scheme.Kind == task.SingleCycles {
		return &sampler.Pairs{Noise: r.pairs, Probes: probes, Repeats: r.scheme.Repeats}
	}
	return &sampler.Runs{NewStream: r.process.NewStream, Probes: probes, Pilot: r.scheme.Pilot}
}
