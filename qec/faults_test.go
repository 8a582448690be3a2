package qec_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/proseqec/proseqec/qec"
)

func either(p, q float64) float64 { return p + q - 2*p*q }

func squaredSine(angle float64) float64 { return math.Sin(angle) * math.Sin(angle) }

func TestZFlipsAreAMixtureOfQuarterTurns(t *testing.T) {
	angles := []float64{0.11, -0.07, 0.05, 0.13, 0.09, -0.12, 0.06}
	flips := []float64{0.01, 0.002, 0, 0.03, 0.7, 0.004, 0.02}
	expected := make([]float64, len(angles))
	for q := range expected {
		expected[q] = math.Asin(math.Sqrt(either(squaredSine(angles[q]), flips[q])))
	}
	for _, protocol := range []qec.Protocol{qec.QECOnly, qec.PT} {
		unflipped := qec.Model{
			Code: named("steane"), Noise: qec.Gaussian{Means: expected}, Eigenspace: "010110", Protocol: protocol,
		}
		var zz, zi float64
		for pattern := range 1 << len(angles) {
			chance, turned := 1.0, make([]float64, len(angles))
			for q, angle := range angles {
				flipped := float64(pattern >> q & 1)
				chance *= flipped*flips[q] + (1-flipped)*(1-flips[q])
				turned[q] = angle + flipped*math.Pi/2
			}
			channel := qec.Must(unflipped.Channel(ctx, turned))
			zz += chance * channel.ZZ
			zi += chance * channel.ZI
		}
		model := unflipped
		model.Noise = qec.Gaussian{Means: angles}
		model.Individual = &qec.Individual{FlipZ: flips}
		given := qec.Must(model.Channel(ctx, angles))
		near(t, "χZZ", given.ZZ, zz, 1e-11)
		near(t, "χZI", given.ZI, zi, 1e-9)

		// A trace of noise brings in the exact means and the batched table, each with its own way to flip.
		model.Cycles = 20
		want := estimate(model).Infidelity
		model.Noise = qec.Gaussian{Means: angles, Sigma: 1e-11}
		near(t, "by exact means", by(qec.Exact, model).Infidelity, want, 1e-8)
		model.Plain, model.Samples = true, 32
		near(t, "by the batched table", estimate(model).Infidelity, want, 1e-8)
	}
}

func TestRareZFlipsKeepTheirDigitsAndBars(t *testing.T) {
	majority := func(n int, p float64) (tail float64) {
		for flips := n/2 + 1; flips <= n; flips++ {
			tail += distuv.Binomial{N: float64(n), P: p}.Prob(float64(flips))
		}
		return 2 * tail / 3
	}
	const flip, sigma = 1e-7, 2e-4
	small := qec.Model{Code: named("repetition:7"), FlipZ: flip}
	near(t, "flips alone", estimate(small).Infidelity, majority(7, flip), 1e-9)
	small.Noise = qec.Gaussian{Sigma: sigma}
	want := majority(7, either(-math.Expm1(-2*sigma*sigma)/2, flip))
	near(t, "exact", by(qec.Exact, small).Infidelity, want, 1e-8)
	near(t, "cumulant", by(qec.Cumulant, small).Infidelity, want, 1e-4)

	large := qec.Model{Code: named("repetition:25"), FlipZ: 1e-3, Samples: 4096}
	agrees(t, "flips alone on the frontier", estimate(large), majority(25, 1e-3), 0.05)
	large.Noise = qec.Gaussian{Mean: 0.02}
	agrees(t, "with an angle", estimate(large), majority(25, either(squaredSine(0.02), 1e-3)), 0.05)
}

func TestTheFrontierAgreesWithTheTableUnderZFlips(t *testing.T) {
	slow(t)
	model := qec.Model{Code: named("surface:6"), Noise: qec.Gaussian{Mean: 0.05}, FlipZ: 0.003, Cycles: 30}
	want := estimate(model).Infidelity
	model.Noise, model.Samples = qec.Gaussian{Mean: 0.05, Sigma: 1e-9, Tau: 5}, 2048
	got := estimate(model)
	agrees(t, got.Engine, got, want, 0.05)
}

func TestCumulantsTakeZFlips(t *testing.T) {
	model := qec.Model{
		Code: named("surface:3"), Noise: qec.Gaussian{Sigma: 0.02, Rho: 0.8, Tau: 100}, FlipZ: 5e-4,
		Cycles: 200, Samples: 4096,
	}
	sampled := estimate(model)
	for _, method := range []qec.Method{qec.FullCumulant, qec.Cumulant} {
		got := by(method, model)
		near(t, string(method), got.Infidelity, sampled.Infidelity, min(2*got.Cumulants.Dropped, 0.1))
	}
	// White noise that dephases as much is the same channel, but for its fluctuations within single cycles.
	white := model
	white.FlipZ = 0
	white.Noise = qec.Sum{model.Noise, qec.Gaussian{Sigma: math.Sqrt(-math.Log1p(-2*model.FlipZ) / 2)}}
	want := by(qec.DirectCumulant, white).Infidelity
	near(t, "beside white noise", by(qec.DirectCumulant, model).Infidelity, want, 1e-4)
}

func TestTheSearchTakesZFlips(t *testing.T) {
	model := qec.Model{Code: named("surface:3"), Noise: qec.Gaussian{Mean: 0.04}, FlipZ: 1e-3}
	ranking := qec.Must(model.Search(ctx))
	least := math.Inf(1)
	for _, bits := range qec.Must(model.Code.Eigenspaces()).Col("eigenspace").Records() {
		least = min(least, estimate(with(model, func(m *qec.Model) { m.Eigenspace = qec.Eigenspace(bits) })).Infidelity)
	}
	near(t, "the gain", ranking.OverConventional.Factor, estimate(model).Infidelity/least, 1e-9)
}

func TestARandomEigenspaceIsKeptThroughTheRun(t *testing.T) {
	model := qec.Model{
		Code: named("surface:3"), Noise: qec.Gaussian{Mean: 0.06}, FlipZ: 1e-3, Cycles: 200, Samples: 4096,
		Store: t.TempDir(),
	}
	all := qec.Must(model.Code.Eigenspaces()).Col("eigenspace").Records()
	mean := 0.0
	for _, e := range qec.Must(model.Run(ctx, qec.Over("eigenspace", all...))).Estimates {
		mean += e.Infidelity / float64(len(all))
	}
	estimate(model) // the store must not answer with this conventional row
	model.Eigenspace = qec.Random
	got := estimate(model)
	agrees(t, "random", got, mean, 0.03)
	if got.Eigenspace != qec.Random {
		t.Errorf("the eigenspace is %q", got.Eigenspace)
	}
}

func TestAFrameChangesNothingUnderZNoise(t *testing.T) {
	model := qec.Model{Code: named("steane"), Noise: qec.Gaussian{Sigma: 0.05}, Samples: 64, Store: t.TempDir()}
	for _, flip := range []float64{0, 0.01} {
		model.FlipZ = flip
		active := estimate(model)
		framed := with(model, func(m *qec.Model) { m.Recovery = "Frame" })
		near(t, "from the store", qec.Must(framed.Merge(ctx, 1)).Estimates[0].Infidelity, active.Infidelity, 0)
	}
}

func TestASweepReplacesAList(t *testing.T) {
	model := qec.Model{Code: named("repetition:3"), Individual: &qec.Individual{FlipZ: equal(3, 0.3)}}
	got := qec.Must(model.Run(ctx, qec.Over("flip_z", 0, 0.1))).Estimates
	near(t, "without flips", got[0].Infidelity, 0, 0)
	near(t, "with flips", got[1].Infidelity, 2./3*(3*0.01-2*0.001), 1e-12)
	near(t, "the caller's list", model.Individual.FlipZ[0], 0.3, 0)
}

func TestFaultsThatCannotBeAreRefused(t *testing.T) {
	timed := qec.Gaussian{CycleTime: 1e-6}
	for want, model := range map[string]qec.Model{
		"flip_x is -0.1":                {FlipX: -0.1},
		"readout is NaN":                {Readout: math.NaN()},
		"add up to 1.2":                 {FlipX: 0.6, FlipZ: 0.6},
		"keep one":                      {FlipZ: 0.1, Individual: &qec.Individual{FlipZ: equal(3, 0.1)}},
		"has 2 generators":              {Individual: &qec.Individual{Readout: equal(3, 0.1)}},
		"unknown recovery":              {Recovery: "passive"},
		"unknown decoder":               {Decoder: "lookup"},
		"use the recovery frame":        {Recovery: qec.Active, Readout: 0.01},
		"t1 needs the length":           {T1: 1e-4},
		"t1 is -1":                      {T1: -1, Noise: timed},
		"t1 needs one cycle_time":       {T1: 1e-4, Noise: qec.Sum{timed, qec.Gaussian{CycleTime: 2e-6}}},
		"cycle_time has no effect":      {Noise: timed},
		"exact cannot take misreads":    {Readout: 0.01, Method: qec.Exact},
		"cumulant cannot take X or Y":   {T1: 1e-4, Noise: timed, Method: qec.Cumulant},
		"cannot take the decoder":       {Decoder: qec.Matching, Protocol: qec.LDD},
		"bound needs each cycle's own ": {FlipY: 0.01, Protocol: qec.LDDBound},
	} {
		model.Code = named("repetition:3")
		_, err := model.Run(ctx)
		refuses(t, err, want)
	}
}

func TestWhatWouldIgnoreAFaultRefusesIt(t *testing.T) {
	model := qec.Model{Code: named("surface:3"), Noise: qec.Gaussian{Mean: 0.1}, FlipZ: 0.01}
	angles := equal(9, 0.1)
	_, err := model.LeadingChannel(ctx, angles)
	refuses(t, err, "use Channel")
	_, err = model.Syndromes(ctx, angles)
	refuses(t, err, "use Channel")
	_, err = with(model, func(m *qec.Model) { m.Readout = 0.01 }).MeanChannel(ctx)
	refuses(t, err, "misreads", "use Run")

	model.Eigenspace = qec.Random
	_, err = model.Channel(ctx, angles)
	refuses(t, err, "fixed eigenspace")
	model.Method = qec.Exact
	_, err = model.Run(ctx)
	refuses(t, err, "random eigenspace", "use the method sample")
}

func TestTheCircuitCarriesFlipsAndMisreads(t *testing.T) {
	model := qec.Model{
		Code: named("repetition:3"), Cycles: 5, FlipX: 0.01, FlipZ: 0.03, Eigenspace: qec.Random,
		Individual: &qec.Individual{Readout: []float64{0.02, 0}},
	}
	text := qec.Must(model.Stim(ctx)).Text
	for part, want := range map[string]int{
		"REPEAT 4 {": 1, "PAULI_CHANNEL_1(0.01, 0, 0.03) 0 1 2": 2, "    MPP(0.02) X0*X1": 1, "MPP(": 1,
		"eigenspace is random": 1, "Pauli frame": 1,
	} {
		if got := strings.Count(text, part); got != want {
			t.Errorf("%q stands %d times, want %d, in\n%s", part, got, want, text)
		}
	}
	slip := qec.Model{Code: model.Code, Noise: qec.Gaussian{Sigma: 0.01, CycleTime: 1e-6}, T1: 50}
	if !warns(qec.Must(slip.Stim(ctx)).Warnings, "t1 is a second") {
		t.Error("a T₁ of 50 s draws no warning")
	}
}
