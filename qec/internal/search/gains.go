package search

import (
	"context"
	"math"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/estimate"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// gains says how many times lower the best eigenspace's infidelity is, over the whole run of a protocol.
type gains struct {
	protocol                 task.Protocol
	overConventional, overPT task.Gain
	warnings                 []string
}

// measuring labels the work on gains.
const measuring = "Measuring the gains"

// The places of the tasks and of the pairs in the job that measures gains.
const (
	bestTask, conventionalTask, twirledTask = 0, 1, 2
	conventionalPair, twirledPair           = 0, 1
)

// gains are exact where that is within reach, and otherwise sampled on the user's seed, which the search
// has not seen.
func (s *Searcher) gains(ctx context.Context, t task.Task, st *standings) (gains, error) {
	var g gains
	g.protocol, g.warnings = protocolOfGains(t)
	t = t.Rival(st.contenders[0].Signs, g.protocol)
	if equalsTwirling(t) {
		g.overConventional = task.Gain{Factor: 1}
		g.overPT = task.Gain{Factor: 1}
		return g, nil
	}
	answer, err := s.measure(ctx, t, st)
	if err != nil {
		return gains{}, err
	}
	seen := answer.Outcomes
	g.overConventional = task.GainOf(seen[conventionalTask], seen[bestTask], answer.DifferenceErrs[conventionalPair])
	if t.IsConventional(t.Signs) {
		g.overConventional = task.Gain{Factor: 1}
	}
	g.overPT = task.GainOf(seen[twirledTask], seen[bestTask], answer.DifferenceErrs[twirledPair])
	g.warnings = append(g.warnings, warningsOf(answer)...)
	return g, nil
}

// protocolOfGains returns the task's own protocol, wherever its eigenspaces can be compared.
func protocolOfGains(t task.Task) (task.Protocol, []string) {
	t.Method = task.Sample
	switch {
	case t.Protocol == task.PT:
		return task.LT, nil
	case t.Protocol == task.LDDBound && estimate.Check(t) != nil:
		return task.LT, []string{"the code is too large to sample the decoupling bound, so the gains are those of LT"}
	}
	return t.Protocol, nil
}

// followsFromMeanZZ reports whether the infidelity is a fixed multiple of one cycle's ⟨χZZ⟩.
func followsFromMeanZZ(t task.Task) bool { return t.Cycles == 1 && t.Protocol != task.LDDBound }

// equalsTwirling reports whether symmetry gives every eigenspace the infidelity of physical twirling.
// They have its ⟨χZZ⟩, but a logical rotation can build up, and memory shows how χZZ fluctuates.
func equalsTwirling(t task.Task) bool {
	if !t.EigenspaceBlind() || t.Protocol == task.LDDBound {
		return false
	}
	if t.Circuit != nil && !t.Faults.KeepsCyclesApart() && t.Cycles > 1 {
		return false // what stays on the qubits inverts later angles
	}
	nothingInterferes := len(t.Interfering()) == 0 && t.Protocol == task.LT
	averagesToFlips := t.IsGaussian() && t.Gaussian.AveragesToFlips(t.Cycles)
	return t.Cycles == 1 || nothingInterferes || averagesToFlips
}

// measure evaluates the task, which is in the best eigenspace, beside its two rivals.
func (s *Searcher) measure(ctx context.Context, t task.Task, st *standings) (task.Answer, error) {
	if st.survey.exact && len(st.survey.warnings) == 0 && followsFromMeanZZ(t) {
		return st.surveyed(t), nil
	}
	job, err := s.rivalry(ctx, t)
	if err != nil {
		return task.Answer{}, err
	}
	answer := task.Answer{Outcomes: make([]task.Outcome, len(job.Tasks))}
	var open []int // the tasks that are left to sample
	for i, rival := range job.Tasks {
		outcome, found, err := s.exactOutcome(ctx, rival)
		if err != nil {
			return task.Answer{}, err
		}
		answer.Outcomes[i] = outcome
		if !found {
			open = append(open, i)
		}
	}
	if len(open) == len(job.Tasks) {
		for i, rival := range job.Tasks {
			job.Tasks[i] = sampled(rival)
		}
		return s.evaluateOne(ctx, measuring, job)
	}
	for _, i := range open {
		// Each has a seed of its own, so that their errors are independent.
		rival := sampled(job.Tasks[i])
		rival.Seed = lanes.Mix(rival.Seed, uint64(i))
		alone, err := s.evaluateOne(ctx, measuring, task.Job{Tasks: []task.Task{rival}})
		if err != nil {
			return task.Answer{}, err
		}
		answer.Outcomes[i] = alone.Outcomes[0]
	}
	for _, pair := range job.Pairs {
		first, second := answer.Outcomes[pair.First], answer.Outcomes[pair.Second]
		answer.DifferenceErrs = append(answer.DifferenceErrs, math.Hypot(first.StdErr, second.StdErr))
	}
	return answer, nil
}

// exactOutcome finds none where the method does not apply, would be slower than sampling, or loses its digits.
func (s *Searcher) exactOutcome(ctx context.Context, t task.Task) (outcome task.Outcome, found bool, err error) {
	if !exactApplies(t) {
		return task.Outcome{}, false, nil
	}
	if t.Circuit == nil && !t.HasFixedAngles() {
		decoders, err := s.Cache.For(t.Problem).Decoders(t.Cycles)
		if err != nil {
			return task.Outcome{}, false, err
		}
		if decoders[0].Expansion().Cost(t.Encoding())*float64(len(decoders)) > engine.CheapTerms {
			return task.Outcome{}, false, nil
		}
	}
	t.Method = task.Exact
	answer, err := s.evaluateOne(ctx, measuring, task.Job{Tasks: []task.Task{t}})
	if err != nil {
		return task.Outcome{}, false, err
	}
	outcome = answer.Outcomes[0]
	return outcome, !outcome.Doubted(), nil
}

// surveyed returns the three means of one cycle, which stand in the ratios of the infidelities.
func (st *standings) surveyed(t task.Task) task.Answer {
	return task.Answer{
		Outcomes: []task.Outcome{
			bestTask:         {Infidelity: st.contenders[0].MeanZZ},
			conventionalTask: {Infidelity: st.contenders[st.conventional(t.Problem)].MeanZZ},
			twirledTask:      {Infidelity: st.survey.twirled},
		},
		DifferenceErrs: []float64{conventionalPair: 0, twirledPair: 0},
	}
}

// rivalry returns the job that measures gains. Under LDD each eigenspace has its own best sequence.
func (s *Searcher) rivalry(ctx context.Context, t task.Task) (task.Job, error) {
	conventional := t.Rival(t.Conventional(), t.Protocol)
	if t.Protocol == task.LDD {
		var err error
		t.Sequence, err = s.Sequence(ctx, t)
		if err != nil {
			return task.Job{}, err
		}
		conventional.Sequence = t.Sequence
		if !t.IsConventional(t.Signs) {
			conventional.Sequence, err = s.Sequence(ctx, conventional)
		}
		if err != nil {
			return task.Job{}, err
		}
	}
	return task.Job{
		Tasks: []task.Task{
			bestTask:         t,
			conventionalTask: conventional,
			twirledTask:      t.Rival(t.Conventional(), task.PT),
		},
		Pairs: []task.Pair{
			conventionalPair: {First: bestTask, Second: conventionalTask},
			twirledPair:      {First: bestTask, Second: twirledTask},
		},
	}, nil
}

func exactApplies(t task.Task) bool {
	t.Method = task.Exact
	return estimate.Check(t) == nil
}

// sampled keeps the user's samples. Cumulants of a small code are asked for to be quick, so by default
// their gains get a wider bar and no longer wait. So do those of a circuit's table.
func sampled(t task.Task) task.Task {
	const (
		quickBudget               = 2e7 // nanoseconds
		leastSamples, mostSamples = 1024, 16384
	)
	switch {
	case t.Samples != 0 || t.RelativeError != 0:
	case hasQuickCumulants(t):
		t.Samples = min(mostSamples, max(leastSamples, int(quickBudget/sampleCost(t))))
		t.Samples = min(t.Samples, affordableSamples(t, t.Cycles, mostSamples))
	case engine.SamplesOnCircuitTable(t.Problem):
		t.Samples = gainSamples(t)
	}
	t.Method = task.Sample
	return t
}

func warningsOf(answer task.Answer) (warnings []string) {
	for _, outcome := range answer.Outcomes {
		warnings = append(warnings, outcome.Warnings...)
	}
	return warnings
}
