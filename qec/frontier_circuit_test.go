package qec_test

import (
	"math"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// frontierAgrees fails unless a frontier's estimate is within four bars of another.
func frontierAgrees(t *testing.T, name string, drawn, other qec.Model) {
	t.Helper()
	got, want := qec.Must(drawn.Run(t.Context())).Estimates[0], qec.Must(other.Run(t.Context())).Estimates[0]
	bar := math.Hypot(got.StdErr, want.StdErr)
	if got.Engine != "frontier" || !(math.Abs(got.Infidelity-want.Infidelity) <= 4*bar && bar < 0.15*want.Infidelity) {
		t.Errorf("%s: got %g ± %g from the %s, want %g ± %g",
			name, got.Infidelity, got.StdErr, got.Engine, want.Infidelity, want.StdErr)
	}
}

// A quarter turn of the surface code exchanges X and Z.
func TestLargeCodesUnderXAreThePapersModel(t *testing.T) {
	for name, c := range map[string]struct {
		noise qec.Gaussian
		model qec.Model
	}{
		"a long run":          {qec.Gaussian{Sigma: 0.02, Rho: 0.5, Tau: 3}, qec.Model{Cycles: 1_000_000}},
		"fixed angles":        {qec.Gaussian{Mean: 0.1}, qec.Model{Cycles: 1000}},
		"white noise":         {qec.Gaussian{Sigma: 0.05}, qec.Model{Cycles: 100}},
		"physical twirling":   {qec.Gaussian{Sigma: 0.05, Rho: 1, Tau: 10}, qec.Model{Cycles: 3, Protocol: qec.PT}},
		"a random eigenspace": {qec.Gaussian{Mean: 0.1}, qec.Model{Cycles: 3, Eigenspace: qec.Random}},
	} {
		c.model.Code, c.model.RelativeError = named("surface:7"), 0.08
		aboutX, aboutZ := c.model, c.model
		aboutZ.Noise = c.noise
		c.noise.About = []string{"X"}
		aboutX.Noise = c.noise
		frontierAgrees(t, name, aboutX, aboutZ)
	}
}

func TestWhiteNoiseOnTheFrontierHasItsExactMean(t *testing.T) {
	for code, about := range map[string][]string{"toric:4": {"Z", "ZZ"}, "surface:4": {"X", "Z"}} {
		drawn := qec.Model{Code: named(code), Noise: qec.Gaussian{Sigma: 0.02, About: about}, Cycles: 3, Samples: 1024}
		exact := drawn
		exact.Method, exact.Samples = qec.Exact, 0
		frontierAgrees(t, code, drawn, exact)
	}
}

func TestSampledTransferMatricesWorkAtTheFrontiersSizes(t *testing.T) {
	model := qec.Model{Code: named("repetition:17"), Noise: qec.Gaussian{Mean: 0.5, Sigma: 0.01}, Cycles: 4, Samples: 32}
	transfer := qec.Must(model.Transfer(t.Context()))
	model.Samples = 1024
	run := qec.Must(model.Run(t.Context())).Estimates[0]
	if !(math.Abs(transfer.Infidelity-run.Infidelity) <= 4*math.Hypot(transfer.StdErr, run.StdErr)) {
		t.Errorf("got %g ± %g, want %g ± %g", transfer.Infidelity, transfer.StdErr, run.Infidelity, run.StdErr)
	}
}
