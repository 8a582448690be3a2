package qec_test

import (
	"math"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/proseqec/proseqec/qec"
)

const microsecond = 1e-6

func flicker() *qec.Spectrum { return &qec.Spectrum{OneOverF: 1, Low: 1, High: 1e6} }

func onThreeQubits(n qec.Noise) qec.Model {
	return qec.Model{Code: named("repetition:3"), Noise: n, Samples: 64}
}

func varianceOf(n qec.Noise, qubit int) float64 {
	return onThreeQubits(n).Task().Gaussian.Within(0)[qubit][qubit]
}

func decayingLags(count int, tau float64) []float64 {
	lags := make([]float64, count)
	for lag := range lags {
		lags[lag] = math.Exp(-float64(lag) / tau)
	}
	return lags
}

func TestEachQubitFallsToOneOverEAtItsOwnT2Star(t *testing.T) {
	cycles := []int{50, 7, 65}
	mixed := &qec.Spectrum{White: 1e-4, Lorentzians: []qec.Lorentzian{{RMS: 2, Time: 1e-5}},
		Table: [][]float64{{0, 1e-3}, {1e4, 1e-3}, {1e7, 1e-7}}}
	shapes := []qec.Gaussian{{Spectrum: flicker()}, {Spectrum: mixed}, {Autocorrelation: decayingLags(65, 90)}}
	for _, g := range shapes {
		g.CycleTime = microsecond
		for _, count := range cycles {
			g.T2Star = append(g.T2Star, float64(count)*microsecond)
		}
		between := onThreeQubits(g).Task().Gaussian.Between(65)
		for q, count := range cycles {
			variance := 0.0
			for r := range count {
				for s := range count {
					variance += between(r, s)[q][q]
				}
			}
			near(t, "the Ramsey signal", math.Exp(-2*variance), 1/math.E, 1e-7)
		}
	}
}

func TestT2StarOfNoWholeNumberOfCycles(t *testing.T) {
	sigma2 := func(g qec.Gaussian, cycles float64) float64 {
		g.T2Star, g.CycleTime = []float64{cycles * microsecond}, microsecond
		return varianceOf(g, 0)
	}
	frozen := &qec.Spectrum{OneOverF: 1, Low: 1e-9, High: 1e-7}
	for _, cycles := range []float64{2.5, 1e7 + 0.5} {
		near(t, "white", sigma2(qec.Gaussian{Spectrum: &qec.Spectrum{White: 1}}, cycles), 0.5/cycles, 1e-12)
		near(t, "frozen", sigma2(qec.Gaussian{Spectrum: frozen}, cycles), 0.5/(cycles*cycles), 1e-8)
		near(t, "listed white", sigma2(qec.Gaussian{Autocorrelation: []float64{1, 0}}, cycles), 0.5/cycles, 1e-12)
	}
	near(t, "listed constant", sigma2(qec.Gaussian{Autocorrelation: equal(3, 1)}, 2.5), 0.5/6.25, 1e-12)
	near(t, "past the lags", sigma2(qec.Gaussian{Autocorrelation: decayingLags(100, 5)}, 1e7),
		sigma2(qec.Gaussian{Tau: 5}, 1e7), 1e-7)
}

func TestPulsesKeepTheBareT2StarAndRefocusTheMean(t *testing.T) {
	// Pulses at 0 and 0.3 leave 0.7 − 0.3 of a detuning that does not move.
	frozen := &qec.Spectrum{Lorentzians: []qec.Lorentzian{{RMS: 1, Time: 1e6}}}
	g := qec.Gaussian{T2Star: []float64{10e-6}, CycleTime: microsecond, Spectrum: frozen, Mean: 0.1}
	g.Pulses = []float64{0, 0.3}
	near(t, "σ²", varianceOf(g, 0), 0.4*0.4*0.005, 1e-9)
	near(t, "the mean", onThreeQubits(g).Task().Gaussian.Mean[0], 0.04, 1e-12)
	g.Pulses = []float64{0.1, 0.6}
	if mean := onThreeQubits(g).Task().Gaussian.Mean[0]; mean != 0 {
		t.Errorf("an echo leaves the mean %g", mean)
	}
}

func TestUnknowableNoiseIsRefused(t *testing.T) {
	t2 := []float64{50e-6}
	for words, g := range map[string]qec.Gaussian{
		"list it to lag 49": {T2Star: t2, CycleTime: microsecond, Autocorrelation: []float64{1, 0.9, 0.8}},
		"no shape":          {T2Star: t2, CycleTime: microsecond, Spectrum: &qec.Spectrum{}},
		"has 2 values":      {T2Star: []float64{1e-4, 1e-4}, CycleTime: microsecond, Spectrum: flicker()},
		"Lorentzian":        {Sigma: 0.1, Tau: 5, Pulses: []float64{0.25, 0.75}},
		"must be even":      {CycleTime: microsecond, Spectrum: flicker(), Pulses: []float64{0.5}},
		"rising":            {CycleTime: microsecond, Spectrum: flicker(), Pulses: []float64{0.5, 0.5}},
		"fractions":         {CycleTime: microsecond, Spectrum: flicker(), Pulses: []float64{250, 750}},
		"limit is 64":       {CycleTime: microsecond, Spectrum: flicker(), Pulses: qec.Linspace(0, 1, 66)},
	} {
		_, err := onThreeQubits(g).Run(ctx)
		refuses(t, err, words)
	}
}

func TestT2StarWarnsUntilItsMemoryIsStated(t *testing.T) {
	const doubt = "without the noise's memory"
	g := qec.Gaussian{T2Star: []float64{50e-6}, CycleTime: microsecond}
	unstated, stated := onThreeQubits(g), onThreeQubits(g.WithTau(0))
	if !warns(estimate(unstated).Warnings, doubt) || warns(estimate(stated).Warnings, doubt) {
		t.Error("only the noise without a stated tau should warn")
	}
	if warnings := qec.Must(unstated.Run(ctx, qec.Over("tau", 0, 5))).Warnings(); warns(warnings, doubt) {
		t.Errorf("a sweep over tau warns %q", warnings)
	}
	unstated.Store = t.TempDir()
	stated.Store = unstated.Store
	saved := estimate(unstated)
	near(t, "the stored ε", qec.Must(stated.Merge(ctx, 1)).Estimates[0].Infidelity, saved.Infidelity, 0)
}

func TestImplausibleValuesNameTheSlip(t *testing.T) {
	inDegrees := qec.Trace{Angles: [][]float64{{2, -1, 3}, {-2, 1, 0.5}, {1, 1, -2}}}
	echoed := qec.Gaussian{CycleTime: microsecond, Spectrum: flicker(), Pulses: []float64{0.5, 1}}
	for _, c := range []struct {
		slip  string
		noise qec.Noise
	}{
		{"microseconds meant", qec.Gaussian{T2Star: []float64{5}, CycleTime: microsecond, Tau: 1}},
		{"cycle_time is about a second", qec.Gaussian{T2Star: []float64{50}, CycleTime: 1.1, Tau: 1}},
		{"degrees or mrad", qec.Gaussian{Sigma: 1}},
		{"degrees or mrad", qec.Sum{qec.Gaussian{Sigma: 0.01}, qec.Gaussian{Mean: -2}}},
		{"degrees or mrad", qec.Telegraph{Couplings: [][]float64{{1, 1, 1}}}},
		{"degrees or mrad", qec.Must(inDegrees.Fit())},
		{"detunings in Hz", inDegrees},
		{"correlation matrix", qec.Gaussian{Covariance: matrixOf(3, delta)}},
		{"correlation matrix", qec.Gaussian{FullCovariance: matrixOf(6, delta)}},
		{"angular frequency", qec.Gaussian{CycleTime: microsecond, Spectrum: &qec.Spectrum{White: 1e6}}},
		{"below a microradian", qec.Gaussian{CycleTime: microsecond, Spectrum: &qec.Spectrum{White: 1e-9}}},
		{"different pulses", qec.Sum{echoed, qec.Gaussian{CycleTime: microsecond, Spectrum: flicker()}}},
	} {
		if warnings := estimate(onThreeQubits(c.noise)).Warnings; !warns(warnings, c.slip) {
			t.Errorf("%+v warns %q, and not of %q", c.noise, warnings, c.slip)
		}
	}
}

func TestPlausibleValuesAreQuiet(t *testing.T) {
	drift := &qec.Spectrum{Lorentzians: []qec.Lorentzian{{RMS: 1e3, Time: 1e3}}}
	for _, g := range []qec.Gaussian{
		{Mean: math.Pi / 4},
		{T2Star: []float64{2}, CycleTime: 0.05, Tau: 10}, // trapped ions
		{CycleTime: microsecond, Spectrum: drift, Pulses: []float64{0.25, 0.75}},
	} {
		if warnings := by(qec.Exact, onThreeQubits(g)).Warnings; warnings != nil {
			t.Errorf("%+v warns %q", g, warnings)
		}
	}
	model := qec.Model{Code: named("repetition:3"), Method: qec.Exact}
	if warnings := qec.Must(model.Run(ctx, qec.Over("sigma", 0.1, 0.5, 1.2))).Warnings(); warnings != nil {
		t.Errorf("a sweep past the threshold warns %q", warnings)
	}
}

func TestAdviceSaysWhenNoCorrelationWasGiven(t *testing.T) {
	for _, c := range []struct {
		noise   qec.Noise
		missing bool
	}{
		{qec.Gaussian{Sigma: 0.05}, true},
		{qec.Telegraph{Amplitude: 0.05}, true},
		{qec.Gaussian{Sigma: 0.05, Rho: 0.5}, false},
		{qec.Telegraph{Couplings: [][]float64{equal(9, 0.05)}}, false},
		{nil, false},
	} {
		model := qec.Model{Code: named("surface:3"), Noise: c.noise, Samples: 256}
		for _, advice := range []string{qec.Must(model.Compare(ctx)).String(), qec.Must(model.Search(ctx)).String()} {
			saysWhy, saysHow := strings.Contains(advice, "No correlation"), strings.Contains(advice, "Bell")
			if saysWhy != c.missing || saysHow != c.missing {
				t.Errorf("%+v gets the advice\n%s", c.noise, advice)
			}
			withoutNotes, _, _ := strings.Cut(advice, "\nNote: ")
			for line := range strings.SplitSeq(withoutNotes, "\n") {
				if utf8.RuneCountInString(line) > 90 {
					t.Errorf("a line is too long: %s", line)
				}
			}
		}
	}
}

func TestBellStatesGiveRhoAsTheAdviceSays(t *testing.T) {
	// The logical qubit of ZZ = +1 is spanned by 00 and 11, and that of ZZ = −1 by 01 and 10.
	contrast := func(parity qec.Eigenspace) float64 {
		noise := qec.Gaussian{Sigma: 0.1, Rho: 0.4}
		model := qec.Model{Code: qec.Must(qec.NewCode("ZZ")), Noise: noise, Eigenspace: parity, Cycles: 10}
		return 1 - 3*by(qec.Exact, model).Infidelity
	}
	even, odd := contrast("0"), contrast("1")
	near(t, "rho", math.Log(even/odd)/math.Log(even*odd), 0.4, 1e-9)
}
