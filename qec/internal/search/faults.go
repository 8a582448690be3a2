package search

import (
	"context"
	"math"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// needsProposal reports whether a problem has faults that a survey cannot take.
func needsProposal(p *task.Problem) bool {
	if p.Circuit != nil {
		return !p.Faults.None()
	}
	return engine.Carries(p)
}

// proposedSurvey serves a task whose cycles have no channel of their own. The same noise with only the
// Z part of the flips, or a circuit with none, puts the eigenspaces in order. That proves nothing, so they must race
// on the task itself.
func (s *Searcher) proposedSurvey(ctx context.Context, t task.Task) (*survey, error) {
	simpler := t
	simpler.Problem = s.simplified.Sure(t.Problem, func() *task.Problem {
		p := &task.Problem{Code: t.Code, Circuit: t.Circuit, Source: t.Source, Gaussian: t.Gaussian}
		if t.Circuit == nil {
			p.Faults = t.Faults.PhasePart()
		}
		return p
	})
	found, err := s.survey(ctx, simpler)
	if err != nil {
		return nil, err
	}
	proposed := *found
	if t.Circuit == nil {
		proposed.basis += " under perfect recovery from the Z errors alone"
	} else {
		proposed.basis += " under perfect recovery from the rotations alone"
	}
	proposed.exact = false
	proposed.proven = t.EigenspaceBlind()
	return &proposed, nil
}

// tooRare reports whether the samples cannot tell even the leader's infidelity from zero.
func tooRare(t task.Task, leader *task.Contender) bool {
	if t.Circuit != nil && leader.StdErr == 0 {
		return false // its zero is exact
	}
	return engine.Carries(t.Problem) && leader.StdErr >= leader.Infidelity
}

// abandonRace leaves the survey's order as it is, since samples without a failure tell nothing.
func (st *standings) abandonRace(t task.Task) {
	for _, c := range st.contenders {
		c.Infidelity, c.StdErr = math.NaN(), math.NaN()
	}
	ranked := "as without misreads, X flips or matching"
	if t.Circuit != nil {
		ranked = "by one cycle of the rotations alone, and the best is not proven"
	}
	st.abandoned = true
	st.warnings = append(st.warnings, "failures were too rare to compare the eigenspaces by sampling, so they are "+
		"ranked "+ranked+"; a longer search time draws more samples")
}
