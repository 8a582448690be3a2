package qec_test

import (
	"math"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

func tableAgrees(t *testing.T, name string, model, other qec.Model) {
	t.Helper()
	got, want := estimate(model), estimate(other)
	bar := math.Hypot(got.StdErr, want.StdErr)
	if got.Engine != "table" || !(math.Abs(got.Infidelity-want.Infidelity) <= 4*bar && bar < 0.04*want.Infidelity) {
		t.Errorf("%s: got %g ± %g from the %s, want %g ± %g",
			name, got.Infidelity, got.StdErr, got.Engine, want.Infidelity, want.StdErr)
	}
}

// A quarter turn of the surface code exchanges X and Z. None of these runs could be followed whole in a test.
func TestLongRunsOfSmallCodesUnderXAreThePapersModel(t *testing.T) {
	for name, c := range map[string]struct {
		noise    qec.Gaussian
		protocol qec.Protocol
	}{
		"a short memory":    {qec.Gaussian{Sigma: 0.003, Rho: 0.5, Tau: 10}, qec.QECOnly},
		"a long memory":     {qec.Gaussian{Sigma: 0.004, Rho: 1, Tau: 1e4}, qec.QECOnly},
		"a mean":            {qec.Gaussian{Sigma: 0.001, Mean: 0.003, Tau: 3}, qec.QECOnly},
		"logical twirling":  {qec.Gaussian{Sigma: 0.003, Rho: 0.5, Tau: 10}, qec.LT},
		"physical twirling": {qec.Gaussian{Sigma: 0.003, Rho: 0.5, Tau: 10}, qec.PT},
	} {
		aboutZ := qec.Model{
			Code: named("surface:3"), Noise: c.noise, Protocol: c.protocol, Cycles: 10_000_000, RelativeError: 0.02,
		}
		aboutX := aboutZ
		c.noise.About = []string{"X"}
		aboutX.Noise = c.noise
		tableAgrees(t, name, aboutX, aboutZ)
	}
}

// Z and ZZ interfere even under physical twirling, so the table draws the twirls.
func TestShortSchemesAgreeWithWholeRunsUnderCrosstalk(t *testing.T) {
	noise := qec.Gaussian{Sigma: 0.002, Mean: 0.0005, Rho: 0.5, Tau: 4, About: []string{"Z", "ZZ"}}
	for _, protocol := range []qec.Protocol{qec.QECOnly, qec.PT} {
		short := qec.Model{Code: named("surface:3"), Noise: noise, Protocol: protocol, Cycles: 4000, RelativeError: 0.02}
		tableAgrees(t, string(protocol), short, with(short, func(m *qec.Model) { m.Plain = true }))
	}
}
