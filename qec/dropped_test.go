package qec_test

import (
	"math"
	"testing"

	"github.com/proseqec/proseqec/qec"
	"github.com/proseqec/proseqec/qec/internal/fixture"
)

// droppedTally counts the expansions that did not warn, and holds them to the truth.
type droppedTally struct {
	*testing.T
	quiet int
}

func (d *droppedTally) check(model qec.Model, truth float64) {
	const trusted = 0.15
	for _, method := range []qec.Method{qec.Cumulant, qec.FirstCumulant} {
		got := by(method, model)
		if warns(got.Warnings, "regime") {
			continue
		}
		d.quiet++
		if off := math.Abs(got.Infidelity/truth - 1); off > trusted {
			d.Errorf("%s of %v, %+v, R = %d, %s: %.1f%% off, and Dropped is %.1f%%",
				method, model.Code.Qubits(), model.Noise, model.Cycles, model.Protocol, 100*off, 100*got.Cumulants.Dropped)
		}
	}
}

func TestAnExpansionThatDoesNotWarnIsWithinItsLimit(t *testing.T) {
	slow(t)
	tally := &droppedTally{T: t}
	sigmas := qec.Geomspace(0.01, 0.3, 40)
	names := []string{"repetition:3", "repetition:4", "repetition:7", "five-qubit", "steane", "shor", "surface:3"}
	for _, name := range names {
		code := named(name)
		for _, sigma := range sigmas {
			for _, noise := range []qec.Gaussian{
				{Sigma: sigma}, {Sigma: sigma, Rho: 0.5}, {Sigma: sigma, Rho: 1}, {Sigma: sigma / 2, Mean: sigma},
			} {
				for _, cycles := range []int{1, 300} {
					model := qec.Model{Code: code, Noise: noise, Cycles: cycles}
					tally.check(model, by(qec.Exact, model).Infidelity)
				}
			}
		}
	}
	// One angle for all qubits and cycles leaves a single integral.
	for distance, name := range map[int]string{3: "repetition:3", 5: "repetition:5"} {
		for _, sigma := range sigmas {
			for _, cycles := range []int{3, 30, 300} {
				truth := fixture.OverNormal(func(x float64) float64 {
					zz, zi := fixture.Channel(distance, sigma*x)
					modulus, phase := math.Hypot(1-2*zz, 2*zi), math.Atan2(2*zi, 1-2*zz)
					return (1 - math.Pow(modulus, float64(cycles))*math.Cos(float64(cycles)*phase)) / 3
				})
				noise := qec.Gaussian{Sigma: sigma, Rho: 1, Tau: inf}
				tally.check(qec.Model{Code: named(name), Noise: noise, Cycles: cycles}, truth)
			}
		}
	}
	t.Logf("%d expansions did not warn", tally.quiet)
	if tally.quiet < 1000 {
		t.Errorf("only %d expansions did not warn", tally.quiet)
	}
}
