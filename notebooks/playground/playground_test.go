package playground

import (
	"fmt"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// Possible correlations form an interval, so its ends stand for the whole slider.
func TestEveryCodeAndRangeTakesBothEndsOfTheCorrelation(t *testing.T) {
	for _, code := range codes {
		for _, length := range lengths {
			for _, correlation := range []float64{-1, 1} {
				s := settings{code, length, 0.02, correlation, 100, leastCycles}
				if _, _, err := s.compare(t.Context(), []qec.Method{qec.Cumulant}); err != nil {
					t.Errorf("%+v: %v", s, err)
				}
			}
		}
	}
}

func TestTheOtherSlidersReachTheirEnds(t *testing.T) {
	both := []qec.Method{qec.Cumulant, qec.Sample}
	for _, code := range codes {
		for _, s := range []settings{
			{code, noDecay, leastSigma, -1, leastTau, leastCycles},
			{code, noDecay, mostSigma, 1, mostTau, mostCycles},
		} {
			methods := both
			if s.cycles == mostCycles && !strings.HasPrefix(code, "repetition") {
				methods = both[:1] // sampling them all would take long
			}
			model, comparison, err := s.compare(t.Context(), methods)
			if err != nil {
				t.Fatalf("%+v: %v", s, err)
			}
			if _, err := comparison.Plot().Log(true, true).PNG(); err != nil {
				t.Errorf("%+v: %v", s, err)
			}
			if text := report(model, comparison); strings.Contains(text, "NaN") || strings.Contains(text, "ε = -") {
				t.Errorf("%+v reads\n%s", s, text)
			}
		}
	}
}

func TestGainsAreThoseAtTheEndOfTheCurves(t *testing.T) {
	s := settings{"surface:3", noDecay, 0.02, 0.5, 100, 50}
	model, comparison, err := s.compare(t.Context(), []qec.Method{qec.Cumulant})
	if err != nil {
		t.Fatal(err)
	}
	text := report(model, comparison)
	model.Method = qec.Cumulant
	bare := qec.Must(model.Run(t.Context())).Estimates[0].Infidelity
	model.Protocol, model.Eigenspace = qec.LT, qec.PROSE
	best := qec.Must(model.Run(t.Context())).Estimates[0].Infidelity
	for _, want := range []string{fmt.Sprintf("LT+PROSE  ε = %.3e   gain %5.2f", best, bare/best), "Z3Z6=−1"} {
		if !strings.Contains(text, want) {
			t.Errorf("the report lacks %q:\n%s", want, text)
		}
	}
}

func BenchmarkFirstPicture(b *testing.B) {
	s := settings{"surface:3", noDecay, 0.02, 0.5, 100, 100}
	for b.Loop() {
		model, comparison, err := s.compare(b.Context(), []qec.Method{qec.Cumulant})
		qec.Must(qec.Must(comparison, err).Plot().Log(true, true).PNG())
		report(model, comparison)
	}
}
