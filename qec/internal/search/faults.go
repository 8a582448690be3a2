package search

import (
	"context"
	"math"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/task"
)

const tooRareToRace = "failures were too rare to compare the eigenspaces by sampling, so they are ranked as " +
	"without misreads, X flips or matching; a longer search time draws more samples"

// proposedSurvey serves a task whose cycles have no channel of their own. The same noise with only the
// Z part of the flips puts the eigenspaces in order. That proves nothing, so they must race on the task itself.
func (s *Searcher) proposedSurvey(ctx context.Context, t task.Task) (*survey, error) {
	simpler := t
	simpler.Problem = s.simplified.Sure(t.Problem, func() *task.Problem {
		return &task.Problem{Code: t.Code, Source: t.Source, Gaussian: t.Gaussian, Faults: t.Faults.PhasePart()}
	})
	found, err := s.survey(ctx, simpler)
	if err != nil {
		return nil, err
	}
	proposed := *found
	proposed.basis += " under perfect recovery from the Z errors alone"
	proposed.exact = false
	proposed.proven = t.EigenspaceBlind()
	return &proposed, nil
}

// tooRare reports whether the samples cannot tell even the leader's infidelity from zero.
func tooRare(t task.Task, leader *task.Contender) bool {
	return engine.Carries(t.Problem) && leader.StdErr >= leader.Infidelity
}

// abandonRace leaves the survey's order as it is, since samples without a failure tell nothing.
func (st *standings) abandonRace() {
	for _, c := range st.contenders {
		c.Infidelity, c.StdErr = math.NaN(), math.NaN()
	}
	st.warnings = append(st.warnings, tooRareToRace)
}
