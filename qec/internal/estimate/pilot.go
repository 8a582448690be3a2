package estimate

import (
	"context"
	"math"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/sampler"
	"github.com/proseqec/proseqec/qec/internal/tally"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// forgottenShare is the part of the tolerance that is spent on leaving out the longest lags.
const forgottenShare = 0.01

// pairMemory returns the lag below which a cycle gets partners.
func pairMemory(t task.Task) int { return t.Gaussian.Memory(t.Cycles, forgottenShare*tolerance(t)) }

// pilotKey holds all that a pilot depends on. Of a rule it sees no signs.
type pilotKey struct {
	problem          *task.Problem
	encoding         string
	rotates, modulus bool
	cycles, memory   int
	leastLag         int
}

// pilot is the sizes of the terms of log Γ, from a few draws.
type pilot struct{ decay, pairSize, farPairs, decayRest, phaseRest float64 }

// restWithin reports whether the rest changes the infidelity by less than a share of it. A phase
// enters by its square, beside the decay.
func (p pilot) restWithin(share float64) bool {
	return p.decayRest <= share*p.decay && p.phaseRest <= share*math.Sqrt(p.decay)
}

// allPilots reports whether the pilot of every task of a job passes a test.
func (p *Planner) allPilots(ctx context.Context, job task.Job, leastLag int, passes func(pilot) bool) (bool, error) {
	for _, t := range job.Tasks {
		seen, err := p.pilot(ctx, t, leastLag)
		if err != nil || !passes(seen) {
			return false, err
		}
	}
	return true, nil
}

// pilot counts the pairs from leastLag on as far.
func (p *Planner) pilot(ctx context.Context, t task.Task, leastLag int) (pilot, error) {
	key := pilotKey{
		problem: t.Problem, encoding: t.Encoding().Key(),
		rotates: keepsRotation(t), modulus: t.Rule().Modulus,
		cycles: t.Cycles, memory: pairMemory(t), leastLag: leastLag,
	}
	return p.pilots.Get(key, func() (pilot, error) { return runPilot(ctx, p.Cache.For(t.Problem), t, leastLag) })
}

func runPilot(ctx context.Context, w *engine.Workspace, t task.Task, leastLag int) (pilot, error) {
	const seed, budget, leastDraws, mostDraws = 0x70696c6f74, 1e8, 128, 16384
	scheme := task.Scheme{Kind: task.SingleCycles, Skewed: skews(t), Memory: pairMemory(t), Repeats: 1}
	rig, err := NewRig(w, scheme)
	if err != nil {
		return pilot{}, err
	}
	var outputs []sampler.Output
	measured := []sampler.Quantity{
		sampler.MeanZZ, sampler.PairSize, sampler.FarPairs, sampler.DecayRest, sampler.PhaseRest,
	}
	for _, quantity := range measured {
		outputs = append(outputs, sampler.Output{Quantity: quantity, Ledger: &tally.Ledger{}})
	}
	draws := affordable(drawCost(t, scheme), budget, leastDraws, mostDraws)
	probe := rig.plainProbe(t)
	probe.LeastLag = leastLag
	experiment := rig.Experiment([]sampler.Probe{probe})
	if err := sampler.Run(ctx, experiment, seed, outputs, 0, draws, sampler.Unobserved{}); err != nil {
		return pilot{}, err
	}
	seen := TalliesOf(outputs)
	found := pilot{
		decay:     2 * float64(t.Cycles) * seen[sampler.MeanZZ].Mean,
		pairSize:  seen[sampler.PairSize].Mean,
		farPairs:  math.Abs(seen[sampler.FarPairs].Mean) + 2*errorBar(seen[sampler.FarPairs]),
		decayRest: seen[sampler.DecayRest].Mean,
	}
	if !t.Source.Reversible() {
		found.phaseRest = seen[sampler.PhaseRest].Mean
	}
	return found, nil
}
