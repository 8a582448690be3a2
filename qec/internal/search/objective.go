package search

import (
	"context"
	"math"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/estimate"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/task"
	"github.com/proseqec/proseqec/qec/internal/walsh"
	"github.com/proseqec/proseqec/qec/internal/wick"
)

// objective is the leading-order ⟨χZZ⟩ as a function of the eigenspace's signs.
type objective struct {
	sum walsh.Sum
	// calibrated is false where the dominant errors were too many and had to be sampled. The sum
	// then only orders the eigenspaces.
	calibrated bool
	// noiseless says that Wick's theorem gave the sum, and that it holds every error that matters.
	noiseless bool
	// doubt says why it is not, where samples are not the cause.
	doubt string
	// omitted is that of a circuit's list of errors.
	omitted float64
}

// newObjective takes the most exact way that it can afford. light has the lightStabilizers.
func newObjective(ctx context.Context, w *engine.Workspace, t task.Task, light []gf2.Vec) (objective, error) {
	if t.Circuit != nil {
		return circuitObjective(ctx, w, t, light)
	}
	decoders, err := w.Decoders(t.Cycles)
	if err != nil {
		return objective{}, err
	}
	decoder := decoders[len(decoders)/2]
	o, err := listedObjective(ctx, w, t, decoder, t.IsGaussian() && len(decoders) == 1)
	if engine.OutOfReach(err) {
		return sampledObjective(ctx, w, t, t.Code.Sample(drawnClasses(t, light), light), decoder.Flips)
	}
	return o, err
}

// listedDraws is the number of angles that stand in for Wick's theorem, for a list of errors.
const listedDraws = 1 << 13

// listedObjective sums over all dominant errors, unless they are out of reach.
func listedObjective(
	ctx context.Context, w *engine.Workspace, t task.Task, decoder *engine.Decoder, stationaryGaussian bool,
) (objective, error) {
	const budget = 5e9 // nanoseconds
	dominant, err := decoder.DominantErrors(ctx)
	if err != nil {
		return objective{}, err
	}
	if stationaryGaussian && dominant.Pairs()*wick.MomentCost(t.Code.DegreeZZ()) <= budget {
		sum, err := dominant.Objective(ctx, leading.ByWick(w.Moments(0)))
		complete := !dominant.OnLogicalsOnly && estimate.LightestErrorsDominate(t.Code, decoder.Flips)
		return objective{sum: sum, calibrated: true, noiseless: complete}, err
	}
	if dominant.Pairs()*listedDraws > budget {
		return objective{}, leading.ErrTooMany
	}
	overlaps, err := drawOverlaps(ctx, w, t, listedDraws)
	if err != nil {
		return objective{}, err
	}
	sum, err := dominant.Objective(ctx, overlaps)
	return objective{sum: sum, calibrated: true}, err
}

// drawnClasses returns how many classes of errors sampledObjective gets through in a quarter of the search time.
func drawnClasses(t task.Task, light []gf2.Vec) int {
	const leastClasses, mostClasses = 100, 1e5
	classCost := 2e5 + 1e3*float64(len(light)) // nanoseconds
	return int(min(max(float64(t.SearchTime)/4/classCost, leastClasses), mostClasses))
}

// sampledObjective draws the angles for errors that were drawn too. Each class is levelled to the given flips.
func sampledObjective(
	ctx context.Context, w *engine.Workspace, t task.Task, dominant *leading.Dominant, flips []float64,
) (objective, error) {
	const draws = 256
	overlaps, err := drawOverlaps(ctx, w, t, draws)
	if err != nil {
		return objective{}, err
	}
	sum, err := dominant.Objective(ctx, leading.Levelled(overlaps, flips))
	return objective{sum: sum}, err
}

// drawOverlaps takes each batch at another cycle, so that drifting noise is averaged over the run.
func drawOverlaps(ctx context.Context, w *engine.Workspace, t task.Task, draws int) (leading.Overlaps, error) {
	const latestCycle = 1024
	drawing, err := engine.PlainDrawing(t.Problem, t.Cycles)
	if t.IsGaussian() && t.Gaussian.Stationary() {
		drawing, err = engine.FavouredDrawing(t.Problem, 1) // all cycles are alike
	}
	if err != nil {
		return nil, err
	}
	process, err := w.Open(drawing)
	if err != nil {
		return nil, err
	}
	stream := process.NewStream()
	rng := lanes.NewRand()
	angles := make([][]float64, t.Angles())
	kicks := t.Faults.Kicks()
	var rootWeights []float64
	for batch := range draws / lanes.Width {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var weight lanes.Row
		weight.Fill(1)
		rng.Seed(lanes.Mix(searchSeed, uint64(batch)))
		if err := stream.Start(rng, &weight); err != nil {
			return nil, err
		}
		rows := stream.Next()
		skipped := rng.Scalar.IntN(max(1, min(drawing.Plan.Horizon, t.Cycles, latestCycle)))
		for range skipped {
			rows = stream.Next()
		}
		for q := range angles {
			angles[q] = append(angles[q], rows[q][:]...)
		}
		for q, kick := range kicks {
			for draw := batch * lanes.Width; draw < len(angles[q]); draw++ {
				angles[q][draw] += math.Copysign(kick, rng.Scalar.Float64()-0.5)
			}
		}
		for _, w := range weight {
			rootWeights = append(rootWeights, math.Sqrt(w))
		}
	}
	return leading.ByDraws(angles, rootWeights), nil
}
