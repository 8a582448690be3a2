package estimate

import (
	"context"
	"math"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/exact"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/sampler"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// knownMeans returns one cycle's exact mean channel, and whether the task can have it cheaply.
func knownMeans(ctx context.Context, w *engine.Workspace, t task.Task) (exact.Means, bool, error) {
	if t.Rule().Modulus || !engine.ForSampling(t.Problem).SumsSyndromes {
		return exact.Means{}, false, nil
	}
	means, err := w.ExactMeans(ctx, t.Encoding(), 1, engine.CheapTerms)
	if engine.OutOfReach(err) {
		return exact.Means{}, false, nil
	}
	if err != nil {
		return exact.Means{}, false, err
	}
	return means[0], means[0].RoundingZZ <= meanAccuracy*means[0].ZZ, nil
}

// reckonCycles adds up the terms that sampler.Pairs describes.
func reckonCycles(t task.Task, scheme task.Scheme, seen Tallies, known exact.Means, knows bool) reckoning {
	const restMargin = 2 // for the orders of three cycles that a pair does not show
	mean := protocol.Channel{ZZ: known.ZZ, ZI: known.ZI}
	spread := protocol.Channel{ZI: known.RoundingZI}
	inDecay := 0.0 // how many times Decay holds the mean χZZ
	if !knows {
		mean = protocol.Channel{ZZ: seen[sampler.MeanZZ].Mean, ZI: seen[sampler.MeanZI].Mean}
		spread = protocol.Channel{ZZ: errorBar(seen[sampler.MeanZZ]), ZI: errorBar(seen[sampler.MeanZI])}
		inDecay = 2 * float64(t.Cycles)
	}
	turns := keepsRotation(t) && !t.Source.Reversible()
	if !turns {
		mean.ZI, spread.ZI = 0, 0
	}
	// ofMeans gives the first sum, less the part of it that Decay holds.
	ofMeans := func(zzShift, ziShift float64) (decay, phase float64) {
		c := protocol.Channel{ZZ: mean.ZZ + zzShift, ZI: mean.ZI + ziShift}
		logModulus, phase := t.Rule().Compose([]protocol.Channel{c}, t.Cycles)
		return -logModulus - inDecay*c.ZZ, phase
	}
	decay, phase := ofMeans(0, 0)
	l := logarithm{decay: decay + seen[sampler.Decay].Mean, phase: phase}
	for _, shift := range []protocol.Channel{{ZZ: spread.ZZ}, {ZI: math.Copysign(spread.ZI, mean.ZI)}} {
		shiftedDecay, shiftedPhase := ofMeans(shift.ZZ, shift.ZI)
		l.decayErr += math.Abs(shiftedDecay - decay)
		l.phaseErr += math.Abs(shiftedPhase - phase)
	}
	l.decayBound = restMargin*seen[sampler.DecayRest].Mean + scheme.Neglected*math.Abs(l.decay)
	if turns {
		l.phase += seen[sampler.PairPhase].Mean
		l.phaseErr += errorBar(seen[sampler.PairPhase])
		l.phaseBound = restMargin*seen[sampler.PhaseRest].Mean + scheme.Neglected*math.Abs(l.decay)
	}
	if math.IsInf(l.decay, 1) { // a factor of exactly zero
		l.decayErr, l.decayBound = 0, 0
	}
	return l.reckoning(sampler.Decay, seen[sampler.Decay], 1)
}
