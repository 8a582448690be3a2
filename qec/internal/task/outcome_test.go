package task

import (
	"math"
	"slices"
	"testing"
)

func TestNoOutcomeIsSilentlyNotANumber(t *testing.T) {
	for _, c := range []struct {
		outcome Outcome
		warns   bool
	}{
		{Outcome{Infidelity: 0.1, StdErr: 0.01, Samples: 100}, false},
		{Outcome{Infidelity: math.NaN()}, true},
		{Outcome{Infidelity: math.Inf(1), Samples: 100, Warnings: []string{HeavyTail}}, true},
		{Outcome{Infidelity: 0.1, StdErr: math.NaN(), Samples: 100}, true},
		{Outcome{Infidelity: 0.1, StdErr: math.NaN(), Samples: 1, Warnings: []string{TooFewSamples}}, false},
	} {
		if got := c.outcome.Vetted().Warnings; slices.Contains(got, NotANumber) != c.warns {
			t.Errorf("%+v has the warnings %q", c.outcome, got)
		}
	}
}
