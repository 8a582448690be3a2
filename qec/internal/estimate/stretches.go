package estimate

import (
	"cmp"
	"context"
	"math"

	"github.com/proseqec/proseqec/qec/internal/task"
)

// leastSaving is how many times shorter than the run a stretch must be.
const leastSaving = 4

// stretches returns the scheme that reads a run after its memory and again some way on, and whether
// that is much shorter than the run. The rest of the run is a whole number of such steps.
func (p *Planner) stretches(ctx context.Context, job task.Job) (scheme task.Scheme, shorter bool, err error) {
	t := job.Tasks[0]
	leastStep := int(math.Ceil(cheapRun / 2 / cycleCost(t, t.Cycles)))
	if t.Cycles < 2*leastSaving*leastStep {
		return scheme, false, nil
	}
	memory, neglected, err := p.channelMemory(ctx, job)
	period := commonPeriod(job)
	step := (max(memory, leastStep) + period - 1) / period * period
	// Lengthening the steps takes up most of what is left over, and the rest goes before the first reading.
	if steps := (t.Cycles - memory) / step; steps > 0 {
		step = (t.Cycles - memory) / steps / period * period
	}
	earlier := memory + (t.Cycles-memory)%step
	scheme = task.Scheme{Kind: task.Stretches, Earlier: earlier, Later: earlier + step, Neglected: neglected}
	return scheme, leastSaving*scheme.Later <= t.Cycles, err
}

// channelMemory returns the cycles after which the logical channel has forgotten the past, and a bound
// on what it still remembers, relative to log Γ. High powers of the angles forget sooner than the
// angles do, so a pilot tries shorter times than the noise's own.
func (p *Planner) channelMemory(ctx context.Context, job task.Job) (memory int, neglected float64, err error) {
	lead := job.Tasks[0]
	if worthSingleCycles(lead) && lead.Gaussian.NeverAnticorrelated(lead.Cycles) {
		for _, remembered := range []float64{0.3, 0.1, 0.02} {
			memory = lead.Gaussian.Memory(lead.Cycles, remembered)
			if 2*leastSaving*memory > lead.Cycles {
				break // it would save nothing
			}
			neglected, err = p.farPairs(ctx, job, memory)
			if neglected <= lostInBar(lead, memory) || err != nil {
				return memory, neglected, err
			}
		}
	}
	// A step starts a whole memory into the run, and what is remembered fades along it.
	return lead.Source.Memory(lead.Cycles, tolerance(lead)), tolerance(lead) / 2, nil
}

// farPairs returns the largest share of log Γ that the pairs of cycles from a lag on may have in any task.
func (p *Planner) farPairs(ctx context.Context, job task.Job, leastLag int) (float64, error) {
	largest := 0.0
	for _, t := range job.Tasks {
		seen, err := p.pilot(ctx, t, leastLag)
		if err != nil {
			return 0, err
		}
		if seen.farPairs > 0 {
			largest = max(largest, seen.farPairs/seen.decay)
		}
	}
	return largest, nil
}

// lostInBar returns a relative bound that would hardly widen the error bar that stretches of so long a memory reach.
func lostInBar(t task.Task, memory int) float64 {
	const spread, ofBar = 3, 0.3 // a sample's relative spread; it widens the bar by 4%
	byDefault := defaultBudget / (2 * float64(memory) * cycleCost(t, memory))
	reached := spread / math.Sqrt(cmp.Or(float64(t.Samples), byDefault))
	return ofBar * cmp.Or(t.RelativeError, reached)
}

// commonPeriod returns the number of cycles after which all the job's sequences repeat, or one past the run.
func commonPeriod(job task.Job) int {
	period := 1
	for _, t := range job.Tasks {
		multiple := period
		for length := len(t.Rule().Pattern); length > 0 && multiple%length != 0; {
			multiple += period
		}
		period = multiple
		if period > t.Cycles {
			return t.Cycles + 1
		}
	}
	return period
}
