package qec_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

// repetitionFlips is the chance per cycle that independent angles defeat a repetition code of odd size.
func repetitionFlips(size int, sigma float64) float64 {
	return majorityFails(size, -math.Expm1(-2*sigma*sigma)/2)
}

func repetitions(distances ...int) qec.Axis { return datasets.OverDistance("repetition", distances...) }

func TestErrorPerCycleOfIndependentCyclesIsThatOfOne(t *testing.T) {
	for _, sigma := range []float64{2e-8, 0.01, 0.2} {
		model := qec.Model{Code: named("repetition:3"), Noise: qec.Gaussian{Sigma: sigma}, Method: qec.Exact}
		for _, e := range qec.Must(model.Run(ctx, qec.Over("cycles", 1, 2, 1000))).Estimates {
			near(t, "the error per cycle", e.ErrorPerCycle, repetitionFlips(3, sigma), 1e-10)
		}
	}
}

func TestErrorPerCycleIsNaNOnceTheMemoryIsLost(t *testing.T) {
	lost := qec.Model{Code: named("repetition:3"), Noise: qec.Gaussian{Sigma: 0.4}, Cycles: 400, Samples: 256}
	overturned := with(lost, func(m *qec.Model) { m.Noise, m.Cycles = qec.Gaussian{Mean: 0.7}, 2 })
	plain := with(lost, func(m *qec.Model) { m.Plain = true })
	for _, e := range []qec.Estimate{by(qec.Exact, lost), estimate(lost), estimate(plain), by(qec.Exact, overturned)} {
		hasSignal := e.Infidelity < 0.33
		if hasSignal == math.IsNaN(e.ErrorPerCycle) || hasSignal == math.IsNaN(e.ErrorPerCycleStdErr) {
			t.Errorf("%+v", e)
		}
	}
}

func TestASweepKeepsTheNameOfANewerColumn(t *testing.T) {
	axis := qec.Vary("error_per_cycle", []int{7}, func(*qec.Model, int) error { return nil })
	table := qec.Must(qec.Model{Code: named("repetition:3")}.Run(ctx, axis)).DataFrame()
	if table.Col("error_per_cycle").Float()[0] != 7 || !slices.Contains(table.Names(), "error_per_cycle_") {
		t.Error(table.Names())
	}
}

func TestLambdaOfTheRepetitionCode(t *testing.T) {
	sigmas := []float64{0.01, 0.1}
	model := qec.Model{Method: qec.Exact, Cycles: 5}
	two := qec.Must(qec.Must(model.Run(ctx, repetitions(5, 3), qec.Over("sigma", sigmas...))).Lambda())
	three := qec.Must(qec.Must(model.Run(ctx, qec.Over("sigma", sigmas...), repetitions(3, 5, 7))).Lambda())
	for i, sigma := range sigmas {
		first := repetitionFlips(3, sigma) / repetitionFlips(5, sigma)
		second := repetitionFlips(5, sigma) / repetitionFlips(7, sigma)
		near(t, "Λ of two distances", two.Curves[i].Value, first, 1e-9)
		if two.Curves[i].StdErr != 0 || two.Curves[i].Warnings != nil {
			t.Errorf("two exact points give %+v", two.Curves[i])
		}
		lambda := math.Sqrt(first * second)
		near(t, "Λ of three", three.Curves[i].Value, lambda, 1e-9)
		near(t, "its error", three.Curves[i].StdErr, lambda*math.Log(first/second)/math.Sqrt(12), 1e-6)
	}
	if !warns(three.Warnings(), "do not lie on a line") {
		t.Error(three)
	}
}

func TestLambdaOfEachStrategy(t *testing.T) {
	model := qec.Model{Noise: qec.Gaussian{Sigma: 0.05, Rho: 0.5}, Method: qec.Exact}
	fits := qec.Must(qec.Must(model.Compare(ctx, repetitions(3, 5))).Lambda())
	twirled := slices.Index(fits.DataFrame().Col("strategy").Records(), "PT")
	alone := qec.Must(with(model, func(m *qec.Model) { m.Protocol = qec.PT }).Run(ctx, repetitions(3, 5)))
	want := alone.Estimates[0].Infidelity / alone.Estimates[1].Infidelity
	near(t, "Λ under PT", fits.Curves[twirled].Value, want, 1e-9)
}

func TestLambdaWarnsWhenTwoPointsDecideIt(t *testing.T) {
	roughAtSeven := qec.Vary("distance", []int{3, 5, 7}, func(m *qec.Model, size int) error {
		m.Code = named(fmt.Sprint("repetition:", size))
		if size == 7 {
			m.Method, m.Samples, m.Plain = qec.Sample, 256, true
		}
		return nil
	})
	model := qec.Model{Noise: qec.Gaussian{Sigma: 0.3}, Method: qec.Exact}
	if fits := qec.Must(qec.Must(model.Run(ctx, roughAtSeven)).Lambda()); !warns(fits.Warnings(), "two most precise") {
		t.Error(fits)
	}
}

func TestFitsSayWhatTheyCannotDo(t *testing.T) {
	model := qec.Model{Code: named("repetition:3"), Noise: qec.Gaussian{Sigma: 0.1}, Method: qec.Exact}
	run := func(axes ...qec.Axis) *qec.Result { return qec.Must(model.Run(ctx, axes...)) }
	_, err := run().Lambda()
	refuses(t, err, "no axis named")
	_, err = run(repetitions(3, 3, 5)).Lambda()
	refuses(t, err, "each listed once")
	_, err = run(repetitions(3, 5), qec.Over("sigma", 0.0)).Lambda()
	refuses(t, err, "fewer than two distances")
	_, err = run(repetitions(3, 5)).Crossing("sigma")
	refuses(t, err, `"sigma" is none`)
	// These curves merge at saturation, and never cross.
	_, err = run(repetitions(3, 5), qec.Over("sigma", 0, 0.1, 1, 4, 5, 6)).Crossing("sigma")
	refuses(t, err, "do not cross", "nowhere clearly worse")

	partly := qec.Must(run(repetitions(3, 4), qec.Over("sigma", 0, 0.1)).Lambda())
	if !math.IsNaN(partly.Curves[0].Value) || !warns(partly.Curves[1].Warnings, "odd and even") {
		t.Error(partly)
	}
	model.Method = qec.Cumulant
	model.Noise = qec.Gaussian{Sigma: 0.3}
	expanded := qec.Must(run(repetitions(3, 5)).Lambda())
	if !(expanded.Curves[0].StdErr > 0) || !warns(expanded.Warnings(), "widened") {
		t.Error(expanded)
	}
}

// The repetition code alone has no threshold, so here its noise grows with its size.
func crowdedSigma(size int, scale float64) float64 { return scale * math.Sqrt(float64(size)) }

func crowded(model qec.Model, scales []float64, distances ...int) qec.CurveFit {
	overScale := qec.Vary("scale", scales, func(m *qec.Model, scale float64) error {
		m.Noise = qec.Gaussian{Sigma: crowdedSigma(m.Code.Qubits(), scale)}
		return nil
	})
	return qec.Must(qec.Must(model.Run(ctx, repetitions(distances...), overScale)).Crossing("scale")).Curves[0]
}

func crowdedCrossing(smaller, larger int) float64 {
	low, high := 0.01, 0.4
	for range 50 {
		scale := (low + high) / 2
		if repetitionFlips(larger, crowdedSigma(larger, scale)) < repetitionFlips(smaller, crowdedSigma(smaller, scale)) {
			low = scale
		} else {
			high = scale
		}
	}
	return low
}

func TestCrossingAgainstTheClosedForm(t *testing.T) {
	want := crowdedCrossing(5, 7)
	for _, count := range []int{2, 4, 9, 40} {
		got := crowded(qec.Model{Method: qec.Exact}, qec.Linspace(0.3, 0.08, count), 3, 7, 5)
		if !(math.Abs(got.Value-want) <= 1.5*got.StdErr) || !slices.Equal(got.Distances, []float64{5, 7}) {
			t.Errorf("%d points give %+v, want %g", count, got, want)
		}
		if count == 40 && (got.StdErr > 1e-3*want || !warns(got.Warnings, "clearly different places")) {
			t.Errorf("a fine sweep gives %+v", got)
		}
	}
}

func TestCrossingSaysOnWhichSideTheLargerCodeWins(t *testing.T) {
	// Under a uniform rotation, these two curves cross near 0.25 and back near 0.4.
	warningsFrom := func(lowest float64) []string {
		angles := qec.Over("mean", qec.Linspace(lowest, 0.45, 4)...)
		result := qec.Must(qec.Model{Method: qec.Exact}.Run(ctx, angles, datasets.OverDistance("surface", 3, 5)))
		return qec.Must(result.Crossing("mean")).Warnings()
	}
	if both := warningsFrom(0.2); !warns(both, "more than once") || warns(both, "above this") {
		t.Error(both)
	}
	if back := warningsFrom(0.3); !warns(back, "above this") {
		t.Error(back)
	}
}

// The points of a sweep share their seed, and the fits take distances for independent. Plain samples
// of two sizes then rise and fall together, which leaves the error on the safe side.
func TestErrorsOfFitsMatchTheirScatterOverSeeds(t *testing.T) {
	slow(t)
	const seeds = 100
	lambda := func(noise qec.Gaussian, plain bool) func(uint64) qec.CurveFit {
		return func(seed uint64) qec.CurveFit {
			model := qec.Model{Noise: noise, Cycles: 3, Samples: 2000, Seed: seed, Plain: plain}
			return qec.Must(qec.Must(model.Run(ctx, repetitions(3, 5))).Lambda()).Curves[0]
		}
	}
	for name, fit := range map[string]func(seed uint64) qec.CurveFit{
		"Λ, plain":      lambda(qec.Gaussian{Sigma: 0.3}, true),
		"Λ, correlated": lambda(qec.Gaussian{Sigma: 0.1, Rho: 0.9, Tau: 10}, false),
		"error per cycle": func(seed uint64) qec.CurveFit {
			noise := qec.Gaussian{Sigma: 0.25, Tau: 3}
			code := named("repetition:3")
			e := estimate(qec.Model{Code: code, Noise: noise, Cycles: 40, Samples: 500, Seed: seed, Plain: true})
			return qec.CurveFit{Value: e.ErrorPerCycle, StdErr: e.ErrorPerCycleStdErr}
		},
		"crossing": func(seed uint64) qec.CurveFit {
			return crowded(qec.Model{Samples: 4000, Seed: seed, Plain: true}, qec.Linspace(0.1, 0.3, 11), 3, 5)
		},
	} {
		var values, stdErrs []float64
		for seed := range uint64(seeds) {
			got := fit(seed)
			values = append(values, got.Value)
			stdErrs = append(stdErrs, got.StdErr)
		}
		ratio := stat.StdDev(values, nil) / stat.Mean(stdErrs, nil)
		t.Logf("%s: the scatter is %.2f of the error", name, ratio)
		if !(ratio > 0.5 && ratio < 1.25) {
			t.Fail()
		}
	}
}

func TestAComparisonOverCodesIsPlottedAlongThem(t *testing.T) {
	model := qec.Model{Noise: qec.Gaussian{Sigma: 0.05, Rho: 0.5}, Method: qec.Exact}
	codes := qec.Over("code", named("steane"), named("shor"), named("steane"))
	want := []string{"steane", "shor", "steane (2)"}
	for _, result := range []*qec.Result{qec.Must(model.Compare(ctx, codes)).Result, qec.Must(model.Run(ctx, codes))} {
		if got := tickLabels(result.PlotPerCycle().Plot().X); !slices.Equal(got, want) {
			t.Errorf("the axis has %q", got)
		}
	}
}

// Under flips and equal misreads, the repetition code's matching graph is the square lattice, whose
// threshold is the published 10.3%. Its errors per cycle cross far higher at these sizes.
func TestCrossingWithMisreadsIsThatOfWholeRuns(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	const published, driftWithSize = 0.103, 0.012
	rates := qec.Vary("p", qec.Linspace(0.06, 0.16, 6), func(m *qec.Model, p float64) error {
		m.FlipZ = p
		m.Readout = p
		return nil
	})
	model := qec.Model{Decoder: qec.Matching, Samples: 8192}
	result := qec.Must(model.Run(t.Context(), rates, datasets.OverDistanceAndCycles("repetition", 7, 13)))
	got := qec.Must(result.Crossing("p")).Curves[0]
	if math.Abs(got.Value-published) > driftWithSize {
		t.Errorf("the curves cross at %g ± %g, want about %g", got.Value, got.StdErr, published)
	}
}
