package qec_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// twoLevels holds one of two common angles for a whole run, each as often.
type twoLevels struct{ low, high float64 }

func (l twoLevels) Sample(rng *rand.Rand, angles [][]float64) {
	angle := l.low
	if rng.IntN(2) == 1 {
		angle = l.high
	}
	for _, cycle := range angles {
		copy(cycle, equal(len(cycle), angle))
	}
}

// With just two realizations, every strategy's infidelity rises and falls with the same coin. The error
// of a difference is then the difference of the errors, where that of a sum would be their sum.
func TestDifferencesShareTheirSamples(t *testing.T) {
	noise := qec.Custom{Sampler: twoLevels{low: 0.01, high: 0.05}}
	model := qec.Model{Code: named("surface:3"), Noise: noise, Cycles: 3, Samples: 256, Plain: true}
	compared := qec.Must(model.Compare(ctx))
	strategies := compared.DataFrame().Col("strategy").Records()
	differences := compared.Differences()
	if want := strategyCount * (strategyCount - 1) / 2; differences.Nrow() != want {
		t.Fatalf("%d pairs, want %d", differences.Nrow(), want)
	}
	for row := range differences.Nrow() {
		firstName := differences.Col("first").Records()[row]
		secondName := differences.Col("second").Records()[row]
		first := compared.Estimates[slices.Index(strategies, firstName)]
		second := compared.Estimates[slices.Index(strategies, secondName)]
		what := firstName + " − " + secondName
		if first.StdErr == 0 || second.StdErr == 0 {
			t.Fatalf("%s: without errors, a sum would pass for a difference", what)
		}
		near(t, what, differences.Col("difference").Float()[row], first.Infidelity-second.Infidelity, 1e-9)
		stdErr := differences.Col("stderr").Float()[row]
		near(t, "the error of "+what, stdErr, math.Abs(first.StdErr-second.StdErr), 1e-3) // rounding has a share in each
	}
}
