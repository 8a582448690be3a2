package estimate

import (
	"context"
	"math"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/sampler"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// WillBeEnough forecasts Enough at so many samples, from a part of them. In doubt it says no. It
// only guides who draws what, and has no say in any result.
func WillBeEnough(ctx context.Context, w *engine.Workspace, t task.Task, part Evidence, samples int) (bool, error) {
	const (
		standardErrors = 3
		widestMargin   = math.Sqrt2 // what one more doubling of the samples makes up for
	)
	r, err := reckon(ctx, w, t, part.Design.Scheme, part.Tallies)
	if err != nil {
		return false, err
	}
	// The relative uncertainty of the relative error, from that of the spread and that of the value.
	doubt := 1 / (2 * math.Sqrt(r.seen.Carriers()))
	if r.value > 0 {
		doubt = math.Hypot(doubt, r.samplingErr()/r.value)
	}
	unseenShare := 1 - float64(r.seen.Count)/float64(samples)
	margin := min(1+standardErrors*doubt*math.Sqrt(unseenShare), widestMargin)

	whole := Evidence{Design: part.Design, Tallies: Tallies{}}
	whole.Design.Target /= margin
	for quantity, moments := range part.Tallies {
		if quantity == sampler.Raw && r.main == sampler.Controlled {
			moments.Mean = r.seen.Mean // the two means draw together as their bars shrink
		}
		whole.Tallies[quantity] = moments.ScaledTo(samples)
	}
	return Enough(ctx, w, t, whole)
}
