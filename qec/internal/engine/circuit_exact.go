package engine

import (
	"context"

	"github.com/proseqec/proseqec/qec/internal/amplitude"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// IsExact reports whether a task with a circuit is answered without sampling: on request, or for fixed angles.
func IsExact(t task.Task) bool {
	wanted := t.Method == task.Exact || t.HasFixedAngles()
	return t.Circuit != nil && wanted && ExactRefusal(t) == nil
}

// ExactRefusal says why a task with a circuit has no exact answer, or returns nil.
func ExactRefusal(t task.Task) error {
	if err := needLabels(t.Problem); err != nil {
		return err
	}
	if err := exactFaultsRefusal(t); err != nil {
		return err
	}
	switch {
	case !t.IsGaussian():
		return outOfReach("the method exact needs Gaussian noise; use the method sample")
	case averagesToFlips(t):
		return nil
	case t.Encoding().Random:
		return outOfReach("the method exact cannot take a random eigenspace; use the method sample")
	case !t.HasFixedAngles():
		return outOfReach("with %s, the method exact needs fixed angles, or angles of zero mean that are all "+
			"independent, in space and in time; use the method sample", t.Departure())
	}
	return givenRefusal(t, !t.Rule().NeedsOnlyChances(t.Cycles), "; use the method sample")
}

// givenRefusal says why the task's cycles cannot be composed at known angles, and ends on the advice.
func givenRefusal(t task.Task, coherently bool, advice string) error {
	if t.Encoding().Twirled && !amplitude.SumsTwirl(t.Circuit) {
		return outOfReach("under physical twirling, too many products of these axes still interfere for an "+
			"exact sum%s", advice)
	}
	if group := logical.GroupOf(flipped(t.Problem).Errors.Circuit); coherently && !group.ComposesExactly() {
		return outOfReach("the rotations make 2^%d logical operators, too many to compose exactly without "+
			"twirling; the limit is 2^%d, or less if only some commute%s", group.Bits(), logical.MaxExactBits, advice)
	}
	return nil
}

// averagesToFlips reports whether the task's random rotations do. Physical twirling removes their means, unless
// relations tie the signs together.
func averagesToFlips(t task.Task) bool {
	if !t.IsGaussian() || t.HasFixedAngles() {
		return false
	}
	g := *t.Gaussian
	if t.Encoding().Twirled && len(t.Circuit.Relations) == 0 {
		g.Mean = make([]float64, len(g.Mean))
	}
	return g.AveragesToFlips(t.Cycles)
}

// Known is a task with a circuit whose cycles are not random.
type Known struct {
	task.Task
	// Angles has a row for each cycle or for all. It is nil where the rotations average to the expected flips.
	Angles [][]float64
	// Expected has the flips that the decoder expects, for each cycle or for all.
	Expected [][]float64
}

// KnownOf returns the cycles of a task that ExactRefusal accepts.
func KnownOf(t task.Task) Known {
	k := Known{Task: t, Expected: noise.Flips(t.Gaussian.Dephasing(t.Cycles))}
	if t.HasFixedAngles() {
		k.Angles = [][]float64{t.Gaussian.Mean}
	}
	return k
}

// distinct counts the cycles that may differ: one, or all.
func (k Known) distinct() int { return max(len(k.Angles), len(k.Expected)) }

// repeats returns how often each distinct cycle occurs.
func (k Known) repeats() int { return k.Cycles / k.distinct() }

func (k Known) cycleAt(e *experiment, cycle int) amplitude.Cycle {
	c := amplitude.Cycle{Decoder: e.DecoderAt(cycle)}
	switch {
	case k.Angles == nil:
		c.Amplitudes = amplitude.Roots(e.Chances(noise.At(k.Expected, cycle)))
	case k.Encoding().Twirled:
		c.Amplitudes = amplitude.Roots(e.Twirled(noise.At(k.Angles, cycle)))
	default:
		c.Amplitudes = e.Amplitudes(noise.At(k.Angles, cycle), k.Signs)
	}
	return c
}

// twirledOffsets returns those of the run with every cycle twirled.
func (k Known) twirledOffsets(ctx context.Context, e *experiment) ([]float64, error) {
	offsets := make([]float64, e.Algebra.Classes())
	for cycle := range k.distinct() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for character, offset := range k.cycleAt(e, cycle).Offsets() {
			offsets[character] = logical.Then(offsets[character], logical.Power(offset, k.repeats(), logical.Then))
		}
	}
	return offsets, nil
}

// ExactInfidelities returns the block's and each logical qubit's, for a task that ExactRefusal accepts.
func (w *Workspace) ExactInfidelities(ctx context.Context, t task.Task) (block float64, qubits []float64, err error) {
	k := KnownOf(t)
	e := w.experiment(k.Expected, t.Encoding().Twirled)
	offsets, err := k.offsets(ctx, e)
	if err != nil {
		return 0, nil, err
	}
	inRange := func(infidelity float64, logicalQubits int) float64 {
		return min(max(0, infidelity), task.LargestInfidelity(logicalQubits))
	}
	for qubit := range t.Code.K {
		qubits = append(qubits, inRange(e.Algebra.QubitInfidelity(offsets, qubit), 1))
	}
	return inRange(e.Algebra.Infidelity(offsets), t.Code.K), qubits, nil
}

// offsets needs equal cycles, unless they are twirled.
func (k Known) offsets(ctx context.Context, e *experiment) ([]float64, error) {
	if k.Angles == nil || k.Rule().NeedsOnlyChances(k.Cycles) {
		return k.twirledOffsets(ctx, e)
	}
	process, err := k.cycleAt(e, 0).Process(ctx)
	if err != nil {
		return nil, err
	}
	return process.Repeat(ctx, k.Cycles)
}
