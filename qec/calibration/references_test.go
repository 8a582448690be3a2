package calibration

import (
	"math"
	"slices"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

func agree(t *testing.T, name string, got, want float64) {
	t.Helper()
	if !(math.Abs(got/want-1) <= accuracy) {
		t.Errorf("%s: got %.12g, want %.12g", name, got, want)
	}
}

// The values come from a separate implementation.
func TestDriftsHaveKnownValues(t *testing.T) {
	for name, c := range map[string]struct {
		distance, columns int
		drift             drift
		white             float64
		run               run
		want              float64
	}{
		"slow":    {7, 3, drift{0, 0.0215, 100}, 0, run{qec.QECOnly, 300}, 0.00019780535727742112},
		"echo":    {9, 1, drift{0, 0.0747, 500}, 0, run{qec.Echo, 1000}, 0.00030671271607742766},
		"white":   {25, 1, drift{0, 0.0269, 0}, 0, run{qec.LT, 10}, 3.029394101815788e-21},
		"local":   {25, 3, drift{0, 0.0103, 5}, 0.005, run{qec.Echo, 300}, 3.1622392389870674e-18},
		"twirled": {19, 5, drift{0, 0.0198, 2}, 0, run{qec.PT, 1000}, 1.7371745904190542e-11},
		"long":    {25, 1, drift{0, 0.0417, 100}, 0.02, run{qec.QECOnly, 1_000_000}, 2.0047289725856946e-11},
		"longest": {5, 1, drift{0, 0.011, 10_000}, 0, run{qec.QECOnly, 10_000_000}, 0.0018181056153895175},
	} {
		code := rows{slices.Repeat([]float64{float64(c.columns)}, c.distance), c.columns}
		agree(t, name, c.drift.exact(c.run, c.distance, code.cycle(c.run.protocol, c.white)).value, c.want)
	}
}

func TestChainsHaveKnownValues(t *testing.T) {
	agree(t, "Markov", chain{0.0538, 1, 2}.exact(run{qec.LT, 1000}, 25).value, 1.8886266774474615e-21)
	agree(t, "partly local", chain{0.0447, 0.9, 5}.exact(run{qec.LT, 100}, 31).value, 4.7927666579130384e-26)
}

func TestReferencesAgreeOnAStaticAngle(t *testing.T) {
	const distance = 15
	r := run{"011", 20}
	channelAt := rows{slices.Repeat([]float64{1}, distance), 1}.cycle(r.protocol, 0)
	for _, sigma := range []float64{0.003, 0.1} {
		static := drift{sigma: sigma, tau: math.Inf(1)}
		want := static.exact(r, distance, channelAt).value
		agree(t, "transfer operator", static.markov(384, distance).infidelity(r, channelAt), want)
		agree(t, "sinusoid", sinusoid{sigma: sigma}.exact(r, distance, channelAt).value, want)
	}
}

func TestRowsHaveTheLibrarysChannel(t *testing.T) {
	for index := range 20 {
		trial := newTrial(index, families)
		trial.model = qec.Model{Noise: qec.Gaussian{Sigma: 0.1}, Protocol: pick(trial, qec.QECOnly, qec.PT)}
		trial.drawRows(9)
		r, angle := run{trial.model.Protocol, 50}, trial.logBetween(0.001, 0.1)
		got, want := trial.rows.cycle(r.protocol, 0)(angle), libraryCycle(trial.model)(angle)
		agree(t, trial.model.Code.String(), r.constant(got), r.constant(want))
	}
}
