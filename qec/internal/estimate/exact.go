package estimate

import (
	"context"
	"math"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/exact"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// exactly multiplies the exact means of the cycles, which is ⟨Γ⟩ where the cycles are independent.
type exactly struct{}

func (exactly) Design(context.Context, *Planner, task.Job) (Design, error) { return Design{}, nil }

func (exactly) Conclude(ctx context.Context, w *engine.Workspace, t task.Task, _ Evidence) (task.Outcome, error) {
	means, err := w.ExactMeans(ctx, t.Encoding(), t.Cycles, engine.MostTerms)
	if err != nil {
		return task.Outcome{}, err
	}
	value := composeMeans(t, means, 0)
	atWorstRounding := composeMeans(t, means, 1)
	outcome := task.Outcome{
		Infidelity: value,
		Engine:     engine.Table.Name,
		Warnings:   engine.RoundingWarnings(value, math.Abs(atWorstRounding-value)),
	}
	if hasOneRealization(t) {
		outcome.Samples = 1
	}
	return outcome, nil
}

// composeMeans returns the infidelity with every mean moved away from zero by slack times its rounding error.
func composeMeans(t task.Task, means []exact.Means, slack float64) float64 {
	channels := make([]protocol.Channel, len(means))
	for cycle, mean := range means {
		channels[cycle] = protocol.Channel{
			ZZ: mean.ZZ + slack*mean.RoundingZZ,
			ZI: mean.ZI + slack*math.Copysign(mean.RoundingZI, mean.ZI),
		}
	}
	return protocol.Infidelity(t.Rule().Compose(channels, t.Cycles))
}
