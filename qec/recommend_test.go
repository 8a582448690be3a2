package qec

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/proseqec/proseqec/qec/internal/task"
)

func TestARecommendationOwnsUpToAnUnresolvedLead(t *testing.T) {
	model := Model{Code: Must(NewCode("XXI", "IXX")), Noise: Gaussian{Sigma: 0.05, Rho: 0.5}, Cycles: 2, Samples: 32}
	point := Must(model.Compare(t.Context())).points[0]
	const doubt = "PT looks better"
	for _, c := range []struct {
		underLT, underPT, stdErr float64 // QEC-only and the PROSE have 1e-3
		opening                  string
		doubts                   bool
	}{
		{1e-3, 4e-4, 4e-4, "Nothing clearly beats", true},
		{3e-4, 1.5e-4, 1e-4, "Use LT", true},
		{1e-3, 9e-4, 4e-4, "Nothing clearly beats", false},
		{1e-3, 4e-4, 1e-5, "Use PT", false},
	} {
		for strategy, infidelity := range []float64{1e-3, c.underLT, c.underPT, 1e-3, 1e-3} {
			point.Outcomes[strategy] = task.Outcome{Infidelity: infidelity, StdErr: c.stdErr}
		}
		for pair := range point.DifferenceErrs {
			point.DifferenceErrs[pair] = c.stdErr
		}
		if got := point.recommendation(); !strings.HasPrefix(got, c.opening) || strings.Contains(got, doubt) != c.doubts {
			t.Errorf("%+v gives %q", c, got)
		}
	}
}

func TestNotesAreWrappedOnlyWherePrinted(t *testing.T) {
	note := strings.TrimSpace(strings.Repeat("a rather long note ", 20))
	model := Model{Code: Must(Must(NewCode("XXI", "IXX")).With(CodeInfo{Notes: []string{note}})), Noise: Gaussian{Mean: 0.1}}
	result := Must(model.Run(t.Context()))
	if got := result.Warnings(); len(got) != 1 || got[0] != note {
		t.Errorf("the warnings are %q", got)
	}
	for _, printed := range []string{
		result.String(), Must(model.Compare(t.Context())).String(), Must(model.Search(t.Context())).String(),
	} {
		_, shown, _ := strings.Cut(printed, "\nNote: ")
		firstLine, _, _ := strings.Cut(shown, "\n")
		if strings.ReplaceAll(shown, "\n", " ") != note || utf8.RuneCountInString(firstLine) > 90 {
			t.Errorf("the note is shown as\n%s", shown)
		}
	}
}
