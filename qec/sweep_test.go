package qec_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

type uniformAngles struct{ width float64 }

func (u *uniformAngles) Sample(rng *rand.Rand, angles [][]float64) {
	for _, row := range angles {
		for q := range row {
			row[q] = u.width * rng.Float64()
		}
	}
}

func TestRowsKeepTheirOwnValues(t *testing.T) {
	model := qec.Model{Code: named("repetition:3"), Noise: qec.Gaussian{Sigma: 0.1}, Cycles: 4, Samples: 64}
	overWidth := func(noise func(width float64) qec.Noise) qec.Axis {
		return qec.Vary("width", []float64{0.01, 0.1}, func(m *qec.Model, width float64) error { m.Noise = noise(width); return nil })
	}
	gaussians := overWidth(func(width float64) qec.Noise { return qec.Gaussian{Sigma: width} })
	_, err := model.Run(ctx, qec.Over("rho", 0, 1), gaussians)
	refuses(t, err, "undoes the sweep over rho")
	_, err = model.Run(ctx, qec.Over("sigma", 0.01, 0.02), qec.Over("variance", 1e-3))
	refuses(t, err, "undoes the sweep over sigma")
	_, err = model.Run(ctx, qec.Vary[int]("nothing", []int{1}, nil))
	refuses(t, err, "no function")
	qec.Must(model.Run(ctx, gaussians, qec.Over("rho", 0, 1)))

	shared := &uniformAngles{}
	_, err = model.Run(ctx, overWidth(func(width float64) qec.Noise { shared.width = width; return qec.Custom{Sampler: shared} }))
	refuses(t, err, "in place")
	oneKey := overWidth(func(width float64) qec.Noise { return qec.Custom{Sampler: &uniformAngles{width}, Key: "mine"} })
	if e := qec.Must(model.Run(ctx, oneKey)).Estimates; e[1].Infidelity < 1000*e[0].Infidelity {
		t.Errorf("ten times the angles give %g and %g", e[0].Infidelity, e[1].Infidelity)
	}
	_, err = with(model, func(m *qec.Model) { m.Store = t.TempDir() }).Run(ctx, oneKey)
	refuses(t, err, "same Custom.Key")

	// A spectrum's lags are computed only when the point runs.
	spectrum := &qec.Spectrum{Lorentzians: []qec.Lorentzian{{RMS: 1e4}}}
	model.Noise = qec.Gaussian{Spectrum: spectrum, CycleTime: 1e-6}
	times := func(values ...float64) float64 {
		return qec.Must(model.Run(ctx, qec.Vary("time", values, func(_ *qec.Model, time float64) error {
			spectrum.Lorentzians[0].Time = time
			return nil
		}))).Estimates[0].Infidelity
	}
	near(t, "the first point", times(1e-6, 1e-3), times(1e-6), 0)
}

func TestSortingEstimatesLeavesTheTable(t *testing.T) {
	result := qec.Must(qec.Model{Code: named("steane"), Method: qec.Exact}.Run(ctx, qec.Over("sigma", 0.01, 0.1)))
	before := result.String()
	slices.Reverse(result.Estimates)
	result.Estimates = append(result.Estimates, result.Estimates...)
	if after := result.String(); after != before || !strings.Contains(after, "infidelity") {
		t.Errorf("the table\n%s\nbecame\n%s", before, after)
	}
}

func TestSettingsWithoutEffectAreNamed(t *testing.T) {
	decaying := qec.Gaussian{Sigma: 0.1, Length: 2}
	for want, noise := range map[string]qec.Noise{
		"length and pairs have no effect": decaying,
		"source 2: sigma is 0":            qec.Sum{qec.Gaussian{Sigma: 0.1}, qec.Gaussian{Rho: 1, Tau: 100}},
		"amplitude is 0":                  qec.Telegraph{Tau: 5},
		"spectrum is empty":               qec.Gaussian{Spectrum: &qec.Spectrum{}, CycleTime: 1},
		"low and high have no effect":     qec.Gaussian{Spectrum: &qec.Spectrum{White: 1e-4, Low: 1, High: 2}, CycleTime: 1},
		"fitted to 2 recorded cycles":     qec.Must(qec.Trace{Angles: [][]float64{{0.1, 0, 0.2}, {0, 0.1, 0.1}}}.Fit()),
	} {
		model := qec.Model{Code: named("repetition:3"), Noise: noise, Samples: 64}
		for _, printed := range []fmt.Stringer{qec.Must(model.Run(ctx)), qec.Must(model.Compare(ctx)), qec.Must(model.Search(ctx))} {
			if !strings.Contains(printed.String(), want) {
				t.Errorf("no %q in\n%s", want, printed)
			}
		}
	}
	model := qec.Model{Code: named("repetition:3"), Noise: decaying, Method: qec.Exact}
	if warnings := qec.Must(model.MeanChannel(ctx)).Warnings; !warns(warnings, "rho is 0") {
		t.Errorf("the mean channel warns %q", warnings)
	}
	if warnings := qec.Must(model.Run(ctx, qec.Over("rho", 0, 1))).Warnings(); warnings != nil {
		t.Errorf("a sweep that passes through 0 warns %q", warnings)
	}
	model.Noise = qec.Sum{(*qec.Gaussian)(nil)}
	_, err := model.Run(ctx)
	refuses(t, err, "holds nil")
}

// Over long runs κ₂ incoherent overtakes κ₁, and the estimate runs off to −∞.
func TestLongRunsWarnOrHold(t *testing.T) {
	slow(t)
	model := qec.Model{Code: named("repetition:3"), Samples: 1024}
	e := qec.Must(model.Run(ctx, qec.Over("sigma", 0.02, 0.04, 0.06, 0.2), qec.Over("rho", 0, 1), qec.Over("tau", 30, 1000, inf), qec.Over("cycles", 1000, 10_000),
		qec.Over("protocol", qec.QECOnly, qec.LT, qec.PT), qec.Over("method", qec.Sample, qec.Cumulant, qec.FullCumulant))).Estimates
	diverged := 0
	for i, got := range e {
		sampled := e[i-i%3]
		if got.Warnings == nil && !(math.Abs(got.Infidelity-sampled.Infidelity) <= 0.2*sampled.Infidelity+3*sampled.StdErr) {
			t.Errorf("row %d: %g without a warning, and sampling gives %g", i, got.Infidelity, sampled.Infidelity)
		}
		if got.Infidelity < 0 {
			if diverged++; !warns(got.Warnings, "diverged") {
				t.Errorf("row %d: %g with the warnings %q", i, got.Infidelity, got.Warnings)
			}
		}
	}
	if diverged == 0 {
		t.Error("no model reached the divergence")
	}
	model.Noise, model.Cycles, model.Method = qec.Gaussian{Sigma: 0.06, Rho: 1, Tau: inf}, 10_000, qec.Cumulant
	if advice := qec.Must(model.Compare(ctx)).String(); !strings.HasPrefix(advice, "No recommendation") {
		t.Errorf("a diverged comparison says %s", advice)
	}
}
