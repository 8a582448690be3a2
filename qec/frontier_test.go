package qec_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

func TestFrontierIsFoundFromTheCodeAlone(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	sizes := []int{5, 9, 15, 25}
	if testing.Short() {
		sizes = sizes[:2]
	}
	for _, d := range sizes {
		code := named(fmt.Sprint("surface:", d))
		disguised, _ := disguise(rng, code, 20*d*d)
		width, states := code.Frontier()
		_, disguisedStates := disguised.Frontier()
		if states > d*d<<((d+1)/2) || 2*disguisedStates > 3*states || code.Distance() != d || disguised.Distance() != d {
			t.Errorf("d=%d: width %d, %d states, %d when disguised, d_Z %d and %d", d, width, states, disguisedStates, code.Distance(), disguised.Distance())
		}
	}
}

func TestWideCodesAreRefused(t *testing.T) {
	_, err := datasets.Code("surface:41")
	refuses(t, err, "width 2", "limit is 16")
}

func TestFrontierMatchesTheTable(t *testing.T) {
	slow(t)
	tried, compared := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		code := qec.Must(qec.NewCode(randomGenerators(rng, 6+rng.IntN(5))...))
		if rng.IntN(2) == 0 {
			code, _ = disguise(rng, named([]string{"surface:5", "surface:4", "surface:3x6", "colour:5", "css9:2", "xzzx:3"}[rng.IntN(6)]), 40)
		}
		n := code.Qubits()
		model := qec.Model{Code: code, Eigenspace: randomBits(rng, n-1), Cycles: 1 + 3*rng.IntN(2), Samples: 10_000,
			Protocol: []qec.Protocol{qec.QECOnly, qec.LT, qec.PT, qec.Echo}[rng.IntN(4)],
			Noise:    qec.Gaussian{Means: randomAngles(rng, n, []float64{1e-6, 0.01, 0.1, 0.4}[rng.IntN(4)])}}
		want := estimate(model).Infidelity
		model.Code = code.WithoutTable()
		got := estimate(model)
		tried++
		if len(got.Warnings) == 0 {
			compared++
			agrees(t, fmt.Sprintf("%+v", model), got, want, 0.2)
		}
	})
	// A warning excuses an estimate, so a frontier that always warned would pass without this.
	const leastCompared = 0.9
	if float64(compared) < leastCompared*float64(tried) {
		t.Errorf("only %d of %d estimates are without a warning", compared, tried)
	}
}

func TestFrontierMatchesTheTableUnderCorrelatedNoise(t *testing.T) {
	slow(t)
	rng := rand.New(rand.NewPCG(1, 2))
	for _, sigma := range []float64{1e-4, 0.05, 0.15} {
		model := qec.Model{Code: named("surface:5"), Noise: qec.Gaussian{Sigma: sigma, Rho: 0.8, Length: 3, Tau: 50}, Cycles: 10, Samples: 20_000}
		want := qec.Must(model.Run(ctx, qec.Over("protocol", qec.QECOnly, qec.PT), qec.Over("eigenspace", qec.Conventional, randomBits(rng, 24)))).Estimates
		for _, w := range want {
			got := estimate(with(model, func(m *qec.Model) { m.Code, m.Protocol, m.Eigenspace = m.Code.WithoutTable(), w.Protocol, w.Eigenspace }))
			got.StdErr = math.Hypot(got.StdErr, w.StdErr)
			agrees(t, fmt.Sprint(sigma, " ", w.Protocol, " ", w.Eigenspace), got, w.Infidelity, 0.1)
		}
	}
}

func TestLargeCodesMatchClosedForms(t *testing.T) {
	slow(t)
	for _, c := range []struct {
		code       string
		eigenspace qec.Eigenspace
		angle      float64
		rows       int
		rowAngle   float64
	}{
		{"repetition:51", "", 0.2, 51, 0.2},
		{"repetition:625", "", 0.4, 625, 0.4},
		{"repetition:625", "", 0.75, 625, 0.75},
		{"shor:9x9", "", 0.01, 9, 0.09},
		{"shor:25x25", "", 0.01, 25, 0.25},
		{"shor:25x25", qec.Eigenspace(strings.Repeat("0", 24) + strings.Repeat("1", 600)), 0.02, 25, 0.02},
	} {
		got := estimate(qec.Model{Code: named(c.code).WithoutTable(), Eigenspace: c.eigenspace, Noise: qec.Gaussian{Mean: c.angle}, Samples: 8192})
		agrees(t, c.code, got, 2.0/3*majorityFails(c.rows, sinSquared(c.rowAngle)), 0.1)
		if got.Engine != "frontier" || got.Warnings != nil {
			t.Errorf("%s: %+v", c.code, got)
		}
	}
}

func TestLargeRepetitionCodeUnderACommonAngle(t *testing.T) {
	slow(t)
	const sigma = 0.02
	got := estimate(qec.Model{Code: named("repetition:25"), Noise: qec.Gaussian{Sigma: sigma, Rho: 1}, Samples: 20_000})
	agrees(t, "ε", got, overNormal(80, func(x float64) float64 { return 2.0 / 3 * majorityFails(25, sinSquared(sigma*x)) }), 0.05)
}

func TestTooFewSamplesAreFlagged(t *testing.T) {
	// Without favouring large angles, the mean of θ²⁶ sits far in the tail.
	got := estimate(qec.Model{Code: named("repetition:25"), Noise: qec.Gaussian{Sigma: 0.02, Rho: 1}, Samples: 2000, Plain: true})
	if !warns(got.Warnings, "heavy tail") {
		t.Errorf("no warning: %+v", got)
	}
}

func TestUncorrelatedNoiseIsSampledAsFlips(t *testing.T) {
	const sigma, cycles = 0.1, 5
	model := qec.Model{Code: named("repetition:101"), Noise: qec.Gaussian{Sigma: sigma}, Cycles: cycles, Samples: 2048}
	want := 2.0 / 3 * cycles * majorityFails(101, -math.Expm1(-2*sigma*sigma)/2)
	for _, e := range qec.Must(model.Run(ctx, qec.Over("protocol", qec.QECOnly, qec.PT, qec.Echo, qec.LDD))).Estimates {
		agrees(t, string(e.Protocol), e, want, 0.1)
	}
	// Against the angles themselves, with unequal qubits; memory or a mean rules the short cut out.
	sigmas := []float64{0.1, 0.3, 0.2, 0, 0.25, 0.15, 0.3, 0.1, 0.2}
	for _, noise := range []qec.Gaussian{{Sigmas: sigmas}, {Sigmas: sigmas, Tau: 100}, {Sigmas: sigmas, Mean: 0.1}} {
		model = qec.Model{Code: named("surface:3"), Noise: noise, Cycles: cycles, Samples: 50_000}
		table := estimate(model)
		model.Code = model.Code.WithoutTable()
		agrees(t, fmt.Sprint(noise), estimate(model), table.Infidelity, 0.02)
	}
}

func TestQuietEstimatesHaveReachedTheTail(t *testing.T) {
	slow(t)
	const rho, cycles, seeds = 0.01, 100, 40
	for _, c := range []struct {
		qubits, samples int
		sigma           float64
		leastQuiet      int // estimates without a warning
	}{
		{qubits: 7, sigma: 0.2, samples: 256, leastQuiet: seeds / 2},
		{qubits: 9, sigma: 0.2, samples: 2048, leastQuiet: seeds / 4},
		// These samples fall far short of the tail, so all may warn; a quiet one must still be right.
		{qubits: 19, sigma: 0.35, samples: 256, leastQuiet: 0},
	} {
		// Given the common part of the angles, the twirled qubits flip independently.
		zz := overNormal(40, func(common float64) float64 {
			coherence := math.Exp(-2*c.sigma*c.sigma*(1-rho)) * math.Cos(2*c.sigma*math.Sqrt(rho)*common)
			return majorityFails(c.qubits, (1-coherence)/2)
		})
		want := (1 - math.Pow(1-2*zz, cycles)) / 3
		model := qec.Model{
			Code:     named(fmt.Sprint("repetition:", c.qubits)).WithoutTable(),
			Noise:    qec.Gaussian{Sigma: c.sigma, Rho: rho},
			Protocol: qec.PT,
			Cycles:   cycles,
			Samples:  c.samples,
		}
		quiet := 0
		for _, e := range qec.Must(model.Run(ctx, qec.Over("seed", qec.Linspace(0, seeds-1, seeds)...))).Estimates {
			if len(e.Warnings) == 0 {
				quiet++
				agrees(t, fmt.Sprint(c.qubits, " qubits, seed ", e.Seed), e, want, 0.2)
			}
		}
		t.Logf("%d qubits: %d of %d estimates are without a warning", c.qubits, quiet, seeds)
		if quiet < c.leastQuiet {
			t.Errorf("%d qubits: want at least %d estimates without a warning", c.qubits, c.leastQuiet)
		}
	}
}

func TestQuietQubitsPutTheLeadingOrderInDoubt(t *testing.T) {
	slow(t)
	for quiet, doubted := range map[float64]bool{0.015: false, 0.0005: true, 0.0001: true} {
		model := qec.Model{Code: named("surface:6"), Noise: qec.Gaussian{Sigmas: slices.Repeat([]float64{0.02, 0.02, quiet, 0.02, 0.02, 0.02}, 6)}, Samples: 20_000}
		first, sampled := by(qec.FirstCumulant, model), estimate(model)
		if off := math.Abs(first.Infidelity/sampled.Infidelity - 1); off > 0.2 != doubted || warns(first.Warnings, "outside") != doubted {
			t.Errorf("σ = %g: off by %.2f with the warnings %q", quiet, off, first.Warnings)
		}
	}
}

func TestAGainFromAHeavyTailHasAWideBar(t *testing.T) {
	model := qec.Model{Code: named("repetition:25"), Noise: qec.Gaussian{Sigma: 0.02, Rho: 1, Tau: inf}, Cycles: 4, Samples: 64, Plain: true}
	df := qec.Must(model.Compare(ctx)).DataFrame()
	const twirled = 2
	if gain, bar := df.Col("gain").Float()[twirled], df.Col("gain_stderr").Float()[twirled]; bar < 0.2*gain {
		t.Errorf("the gain is %g ± %g", gain, bar)
	}
}
