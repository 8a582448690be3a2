package qec_test

import (
	"math"
	"slices"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// recorded draws a trace; shots is at most 32 or a multiple of it.
func recorded(code *qec.Code, noise qec.Noise, shot, shots int) qec.Trace {
	draws, _ := qec.DrawAngles(code, noise, shot, max(shots, 32), false)
	return qec.Trace{Angles: slices.Concat(draws[:shots]...), Shot: shot}
}

var driftAndLocal = qec.Sum{qec.Gaussian{Sigma: 0.03, Rho: 1, Tau: 50}, qec.Gaussian{Sigma: 0.03}}

func TestFitKeepsADriftApartFromLocalNoise(t *testing.T) {
	slow(t)
	code := named("repetition:3")
	trace := recorded(code, driftAndLocal, 10_000, 32)
	fit := qec.Must(trace.Fit())
	model := qec.Model{Code: code, Noise: driftAndLocal, Cycles: 200, Method: qec.FullCumulant}
	truth := estimate(model)
	model.Noise = fit
	got := estimate(model)
	near(t, "κ₁", got.Cumulants.Kappa1, truth.Cumulants.Kappa1, 0.05)
	near(t, "κ₂", got.Cumulants.Kappa2Coherent, truth.Cumulants.Kappa2Coherent, 0.1)

	model.Method = qec.Sample
	sampled := estimate(model)
	model.Noise = trace
	near(t, "ε against the replay", sampled.Infidelity, estimate(model).Infidelity, 0.06)
	if len(sampled.Warnings) != 1 {
		t.Errorf("the fit warns %q", sampled.Warnings)
	}
}

func TestAChangedFitUsesItsFields(t *testing.T) {
	code := named("repetition:3")
	fit := qec.Must(recorded(code, driftAndLocal, 500, 32).Fit())
	model := qec.Model{Code: code, Noise: fit, Cycles: 100, Method: qec.FullCumulant, Store: t.TempDir()}
	apart := estimate(model)
	model.Noise = qec.Gaussian{Means: fit.Means, Covariance: fit.Covariance, Autocorrelation: fit.Autocorrelation}
	pooled := estimate(model)
	near(t, "κ₁ of the summary", pooled.Cumulants.Kappa1, apart.Cumulants.Kappa1, 1e-9)
	if pooled.Infidelity == apart.Infidelity {
		t.Error("the store takes the fit for its summary")
	}
	fit.Covariance[0][0] *= 1 + 1e-12
	model.Noise = fit
	changed := estimate(model)
	near(t, "ε after a change", changed.Infidelity, pooled.Infidelity, 1e-9)
	if !warns(changed.Warnings, "was changed") {
		t.Errorf("the changed fit warns %q", changed.Warnings)
	}
}

func TestFitHasNoBiasAtLongLags(t *testing.T) {
	const shot = 40
	decaying, oscillating := make([]float64, shot), make([]float64, shot)
	for lag := range oscillating {
		decaying[lag] = math.Exp(-float64(lag) / 60)
		oscillating[lag] = decaying[lag] * math.Cos(float64(lag)/2)
	}
	for name, c := range map[string]struct {
		noise qec.Gaussian
		want  []float64
	}{
		"slow":        {qec.Gaussian{Sigma: 0.1, Tau: 60}, decaying},
		"static":      {qec.Gaussian{Sigma: 0.1, Tau: inf}, equal(shot, 1)},
		"oscillating": {qec.Gaussian{Sigma: 0.1, Autocorrelation: oscillating}, oscillating},
	} {
		fit := qec.Must(recorded(named("repetition:3"), c.noise, shot, 2048).Fit())
		for lag, got := range fit.Autocorrelation[:3*shot/4] {
			if math.Abs(got-c.want[lag]) > 0.04 {
				t.Errorf("%s: the correlation at lag %d is %.3f, want %.3f", name, lag, got, c.want[lag])
			}
		}
		model := qec.Model{Code: named("repetition:3"), Noise: c.noise, Cycles: 20}
		want := estimate(model).Infidelity
		model.Noise = fit
		near(t, name+": ε", estimate(model).Infidelity, want, 0.1)
	}
}

func TestFitWarnsOfNoiseThatIsNotGaussian(t *testing.T) {
	code := named("repetition:5")
	twoLevel := qec.Telegraph{Couplings: [][]float64{equal(5, 0.02)}, Tau: 5}
	for want, trace := range map[string]qec.Trace{
		"qubit 1 has outliers":             {Angles: withBursts(whiteRows(1, 20_000, 5, 0.01), 0.3)},
		"the common angle has outliers":    {Angles: withBursts(whiteRows(1, 20_000, 5, 0.01), 0.04)},
		"qubit 1 has light tails":          recorded(code, qec.Telegraph{Amplitude: 0.02, Tau: 5}, 500, 32),
		"the common angle has light tails": recorded(code, qec.Sum{twoLevel, qec.Gaussian{Sigma: 0.03}}, 500, 32),
	} {
		model := qec.Model{Code: code, Noise: qec.Must(trace.Fit()), Samples: 64}
		if warnings := estimate(model).Warnings; !warns(warnings, want) {
			t.Errorf("no %q in %q", want, warnings)
		}
	}
}

func TestAFitWarnsOfRunsThatItsTraceCannotShow(t *testing.T) {
	trace := qec.Trace{Angles: whiteRows(1, 2000, 3, 0.1), Shot: 20}
	model := qec.Model{Code: named("repetition:3"), Noise: qec.Must(trace.Fit()), Samples: 64}
	e := qec.Must(model.Run(ctx, qec.Over("cycles", 10, 11))).Estimates
	if warns(e[0].Warnings, "says little") || !warns(e[1].Warnings, "says little") {
		t.Errorf("the warnings are %q and %q", e[0].Warnings, e[1].Warnings)
	}
}
