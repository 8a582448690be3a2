package qec_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// Without a switch both states give the same infidelity, so samples that lack one have no spread.
func TestRareSwitchesAreInTheBar(t *testing.T) {
	const angle, cycles = 0.05, 1000
	model := qec.Model{Code: named("repetition:3"), Cycles: cycles, Samples: 256}
	channel := qec.Must(qec.Model{Code: model.Code}.Channel(ctx, equal(3, angle)))
	factor := complex(1-2*channel.ZZ, 2*channel.ZI)
	for _, tau := range []float64{1e4, 1e5, 1e8} {
		// The two states' shares of Γ are each other's conjugates.
		chance := complex(-math.Expm1(-1/tau)/2, 0)
		share := complex(0.5, 0)
		for range cycles {
			share = factor * ((1-chance)*share + chance*cmplx.Conj(share))
		}
		model.Noise = qec.Telegraph{Couplings: [][]float64{equal(3, angle)}, Tau: tau}
		for model.Seed = range uint64(10) {
			agrees(t, "ε", estimate(model), (1-2*real(share))/3, 0.03)
		}
	}
}

func TestManyFluctuatorsWarnOrHold(t *testing.T) {
	const fluctuators, coupling = 30, 0.005
	noise := qec.Telegraph{Couplings: slices.Repeat([][]float64{equal(7, coupling)}, fluctuators), Tau: inf}
	want, chance := 0.0, math.Pow(0.5, fluctuators)
	for up := range fluctuators + 1 {
		want += chance * 2 / 3 * majorityFails(7, sinSquared(coupling*float64(2*up-fluctuators)))
		chance *= float64(fluctuators-up) / float64(up+1)
	}
	model := qec.Model{Code: named("repetition:7"), Noise: noise, Samples: 1024}
	for _, e := range qec.Must(model.Run(ctx, qec.Over("seed", qec.Linspace(0, 399, 400)...))).Estimates {
		if e.Warnings == nil {
			agrees(t, "an unwarned ε", e, want, 0.05)
		}
	}
	model.Samples = 0
	agrees(t, "ε at default settings", estimate(model), want, 0.01)
}

func TestAHandfulOfSamplesAlwaysWarns(t *testing.T) {
	model := qec.Model{Code: named("repetition:3"), Noise: qec.Gaussian{Mean: 0.1, Sigma: 1e-6}, Samples: 4}
	if warnings := estimate(model).Warnings; !warns(warnings, "too few samples") {
		t.Errorf("it warns %q", warnings)
	}
}
