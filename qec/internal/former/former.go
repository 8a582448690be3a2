// Package former reads what the first release stored, to the digits that it gave.
//
// That release saved no finished rows, only the moments of its samples. To find the samples at which
// it stopped, this package repeats its stopping rule and its formula for the error bar. Both are
// frozen here, and follow no change to today's estimators. A result gets a warning where the way it
// was computed is known to have gone wrong.
package former

import (
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/store"
	"github.com/proseqec/proseqec/qec/internal/tally"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Answer returns what the first release found for a job whose searches are made, and whether the
// store holds all of it.
func Answer(s *store.Store, job task.Job) (task.Answer, bool, error) {
	lead := job.Tasks[0]
	sampled := lead.Method == task.Sample && (!lead.HasFixedAngles() || lead.Code.Table == nil)
	if sampled {
		return sampledAnswer(s, job)
	}
	answer := task.Answer{DifferenceErrs: make([]float64, len(job.Pairs))}
	for _, t := range job.Tasks {
		outcome, found, err := s.Outcomes().FindFormer(t)
		if !found || err != nil {
			return task.Answer{}, false, err
		}
		if t.Method == task.Sample {
			outcome.Samples = 1 // fixed angles have just one realization
		}
		outcome.Warnings = slices.Concat(outcome.Warnings, faultWarnings(t, outcome))
		answer.Outcomes = append(answer.Outcomes, outcome)
	}
	return answer, true, nil
}

func sampledAnswer(s *store.Store, job task.Job) (task.Answer, bool, error) {
	rule := newStoppingRule(job.Tasks[0])
	for samples := rule.first; ; samples *= 2 {
		samples = min(samples, rule.limit)
		ofTasks, ofPairs, found, err := s.FormerMoments(job, samples)
		if !found || err != nil {
			return task.Answer{}, false, err
		}
		if samples == rule.limit || !slices.ContainsFunc(ofTasks, rule.wantsMore) {
			return rule.answer(job, ofTasks, ofPairs), true, nil
		}
	}
}

type stoppingRule struct {
	first, limit int // the samples at which the error was first looked at, and the most
	target       float64
}

func newStoppingRule(t task.Task) stoppingRule {
	const firstLook, leastLook, lookBudget, defaultBudget, defaultTarget = 4096, 256, 1e9, 1e10, 0.01
	if t.Samples > 0 && t.RelativeError == 0 {
		return stoppingRule{first: t.Samples, limit: t.Samples}
	}
	cost := cycleCost(t) * float64(t.Cycles)
	within := func(budget float64, most int) int {
		samples := leastLook
		for samples < most && 2*float64(samples)*cost <= budget {
			samples *= 2
		}
		return samples
	}
	rule := stoppingRule{first: within(lookBudget, firstLook), limit: t.Samples, target: min(t.RelativeError, trustedError(t))}
	switch {
	case t.RelativeError == 0:
		rule.limit = within(defaultBudget, task.MaxSamples)
		rule.target = defaultTarget
	case t.Samples == 0:
		rule.limit = task.MaxSamples
	}
	return rule
}

func usedTable(t task.Task) bool {
	const mostBits = 16
	return t.Code.Table != nil && t.Code.Table.Bits <= mostBits
}

func cycleCost(t task.Task) float64 {
	n := float64(t.Code.N)
	if usedTable(t) {
		return 2*n + 0.1*float64(t.Code.Schedule(false).Updates)
	}
	return 40*n + 0.3*float64(t.Code.Trellis.States)
}

// drewAngles reports whether random angles were sampled, and not flips or a constant.
func drewAngles(t task.Task) bool {
	g := t.Gaussian
	uncorrelated := t.IsGaussian() && g.Stationary() && (t.Cycles == 1 || g.Independent()) && g.Symmetric()
	asFlips := uncorrelated && !usedTable(t) && !t.Plain
	return !t.HasFixedAngles() && !asFlips
}

func trustedError(t task.Task) float64 {
	const longTailDegree, longTailError, usual = 10, 0.05, 0.2
	if t.Code.DegreeZZ() >= longTailDegree && drewAngles(t) {
		return longTailError
	}
	return usual
}

func errorBar(m tally.Moments) float64 { return m.StdErr() * math.Sqrt(1+4/m.Carriers()) }

func heavyTailed(m tally.Moments) bool {
	const leastCarriers, negligible = 6, 1e-3
	return m.Carriers() < leastCarriers && m.StdErr() > negligible*math.Abs(m.Mean)
}

func (r stoppingRule) wantsMore(m tally.Moments) bool {
	return errorBar(m) > r.target*math.Abs(m.Mean) || heavyTailed(m)
}

func (r stoppingRule) answer(job task.Job, ofTasks, ofPairs []tally.Moments) task.Answer {
	const meanAccuracy = 1e-10
	var answer task.Answer
	for i, t := range job.Tasks {
		m := ofTasks[i]
		outcome := task.Outcome{Infidelity: m.Mean, StdErr: errorBar(m), Samples: m.Count, Engine: "frontier"}
		if usedTable(t) {
			outcome.Engine = "table"
			outcome.StdErr = max(outcome.StdErr, meanAccuracy*math.Abs(m.Mean))
		}
		outcome.Warnings = slices.Concat(r.doubts(t, m), faultWarnings(t, outcome))
		answer.Outcomes = append(answer.Outcomes, outcome)
	}
	for _, m := range ofPairs {
		answer.DifferenceErrs = append(answer.DifferenceErrs, errorBar(m))
	}
	return answer
}

func (r stoppingRule) doubts(t task.Task, m tally.Moments) []string {
	const toleratedByDefault = 0.05
	tolerated := toleratedByDefault
	if t.RelativeError > 0 {
		tolerated = t.RelativeError
	}
	switch size := math.Abs(m.Mean); {
	case size == 0 && !usedTable(t):
		return []string{task.NoFailureSeen}
	case heavyTailed(m):
		return []string{task.HeavyTail}
	case errorBar(m) > trustedError(t)*size:
		return []string{task.TooFewSamples + task.Percent(trustedError(t))}
	case r.target > 0 && errorBar(m) > tolerated*size:
		return []string{task.StoppedAtLimit}
	}
	return nil
}

func replaysRecord(t task.Task) bool {
	return slices.ContainsFunc(t.Source, func(source noise.Source) bool {
		_, isRecord := source.(noise.Record)
		return isRecord
	})
}

// faultWarnings names the known fault that a result may carry, if any.
func faultWarnings(t task.Task, outcome task.Outcome) []string {
	const (
		heavyDegree = 6
		// The dropped terms were taken relative to the estimate; between these that hid more than 15%.
		leastHidden, mostHidden = 0.1, 0.15
	)
	sampled := t.Method == task.Sample && drewAngles(t)
	hadControls := sampled && t.IsGaussian() && usedTable(t) && !t.Plain
	var fault string
	switch {
	case t.FormerContent != t.Content:
		fault = "whose fit to a trace mixed a common drift with local noise"
	case sampled && replaysRecord(t):
		fault = "whose replay of a trace could miss its rare rows"
	case hadControls && (t.Cycles > 1 && !t.Gaussian.Independent() || t.Protocol == task.LDDBound):
		fault = "whose control variates could hide rare large angles"
	case sampled && t.Code.DegreeZZ() >= heavyDegree:
		fault = "whose samples could miss rare large angles"
	case outcome.Cumulants != nil && outcome.Cumulants.Dropped > leastHidden && outcome.Cumulants.Dropped <= mostHidden:
		fault = "which understated the dropped terms"
	default:
		return nil
	}
	return []string{"stored by an earlier release, " + fault + ", so this may be off by more than its error; " +
		"to compute it anew, run it into a new folder"}
}
