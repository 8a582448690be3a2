package qec_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/proseqec/proseqec/qec"
)

func everyEigenspace(m qec.Model) []qec.Estimate {
	return qec.Must(m.Run(ctx, qec.Over("eigenspace", qec.Must(m.Code.Eigenspaces()).Col("eigenspace").Records()...))).Estimates
}

func lowest(estimates []qec.Estimate) float64 {
	least := inf
	for _, e := range estimates {
		least = min(least, e.Infidelity)
	}
	return least
}

// The three optima and both values of ⟨χZZ⟩ (Fig. 4a) are from an independent implementation.
func TestRankingOfThePapersFirstCode(t *testing.T) {
	model := qec.Model{Code: named("css9:1"), Noise: qec.Gaussian{Sigma: math.Sqrt(1e-3), Rho: 0.5}}
	r := qec.Must(model.Search(ctx))
	if want := []qec.Eigenspace{"00000010", "00000100", "00000101"}; !slices.Equal(slices.Sorted(slices.Values(r.Optima)), want) || !r.Proven || r.Indifferent {
		t.Errorf("got %+v", r)
	}
	near(t, "the best ⟨χZZ⟩", r.DataFrame().Col("chi_zz").Float()[0], 3.023965e-8, 1e-6)
	near(t, "the gain", r.OverConventional.Factor, 4.038196e-7/3.023965e-8, 1e-6)
	model.Protocol = qec.PT
	near(t, "the gain over PT", r.OverPT.Factor, qec.Must(model.MeanChannel(ctx)).ZZ/3.023965e-8, 1e-6)
	model.Noise = qec.Gaussian{Sigma: 0.03, Tau: 9}
	if r = qec.Must(model.Search(ctx)); !r.Indifferent || len(r.Optima) != 8 || r.Best != "00000000" {
		t.Errorf("without correlations between qubits: %+v", r)
	}
}

func TestSearchMatchesTryingEveryEigenspace(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		code := qec.Must(qec.NewCode(randomGenerators(rng, 4+rng.IntN(5))...))
		if rng.IntN(2) == 0 {
			code = named([]string{"surface:3", "steane", "css9:1"}[rng.IntN(3)])
		}
		n := code.Qubits()
		// A mean builds up over many cycles, which one cycle does not show.
		mode := oneMode{randomAngles(rng, n, 0.03*float64(rng.IntN(2))), randomAngles(rng, n, 0.02)}
		model := qec.Model{Code: code, Noise: mode.noise(0), Cycles: []int{1, 30, 3000}[rng.IntN(3)], Method: qec.Exact}
		want := lowest(everyEigenspace(model))
		model.Eigenspace = qec.PROSE
		near(t, "ε of the PROSE", estimate(model).Infidelity, want, 1e-8)
	})
}

func TestSearchOnOtherNoise(t *testing.T) {
	slow(t)
	couplings := [][]float64{randomAngles(rand.New(rand.NewPCG(8, 8)), 9, 0.05), equal(9, 0.01)}
	for _, noise := range []qec.Noise{
		qec.Telegraph{Couplings: couplings, Tau: 50}, qec.Custom{Sampler: walk{0.005}}, qec.Gaussian{Sigma: 0.06, Rho: 0.9, Tau: inf},
		qec.Gaussian{FullCovariance: matrixOf(9*40, func(i, j int) float64 { return 1e-4 * float64(1+min(i/9, j/9)) * (0.7 + 0.3*delta(i, j)) })},
	} {
		model := qec.Model{Code: named("surface:3"), Noise: noise, Cycles: 40, Samples: 8192}
		want := lowest(everyEigenspace(model))
		model.Eigenspace = qec.Must(model.Search(ctx)).Best
		near(t, "ε of the PROSE", estimate(model).Infidelity, want, 0.03)
	}
}

func TestLeadingOrderSearchFindsTheExactOptimum(t *testing.T) {
	slow(t)
	model := qec.Model{Code: named("surface:5"), Noise: qec.Gaussian{Sigma: 1e-3, Rho: 0.6, Length: 2}}
	exact := qec.Must(model.Search(ctx))
	model.Code = model.Code.WithoutTable()
	leading := qec.Must(model.Search(ctx))
	if !slices.Contains(exact.Optima, leading.Best) || !leading.Proven || exact.DataFrame().Nrow() != 4096 {
		t.Errorf("exactly: %v\nto leading order: %v", exact, leading)
	}
	if gain := leading.OverConventional; math.Abs(gain.Factor-exact.OverConventional.Factor) > 4*gain.StdErr {
		t.Errorf("the sampled gain is %v, and the exact one %v", gain, exact.OverConventional)
	}
}

func TestLargeSearchIsConfirmedAndNotProven(t *testing.T) {
	slow(t)
	model := qec.Model{Code: named("surface:11"), Noise: qec.Gaussian{Sigma: 0.03, Rho: 0.8, Length: 3}, SearchTime: time.Second, Samples: 20_000}
	r := qec.Must(model.Search(ctx))
	if r.Proven || !warns(r.Warnings, "not proven") || !(r.OverConventional.Factor-3*r.OverConventional.StdErr > 4) || r.OverConventional.StdErr == 0 {
		t.Errorf("got %+v", r)
	}
}

func TestCumulantsAtDistanceSevenMatchSampling(t *testing.T) {
	slow(t)
	model := qec.Model{Code: named("surface:7"), Noise: qec.Gaussian{Sigma: 0.002, Rho: 0.5, Length: 3}, Samples: 200_000}
	agrees(t, "ε", estimate(model), by(qec.Cumulant, model).Infidelity, 0.02)
}

func TestDecoupling(t *testing.T) {
	slow(t)
	for _, cycles := range []int{6, 40, 600} {
		lags := make([]float64, cycles)
		for lag := range lags {
			lags[lag] = math.Pow(-0.98, float64(lag))
		}
		model := qec.Model{Code: named("repetition:3"), Noise: qec.Gaussian{Sigma: 0.06, Rho: 1, Autocorrelation: lags}, Cycles: cycles, Samples: 4096, Plain: true}
		e := qec.Must(model.Run(ctx, qec.Over("protocol", qec.LDDBound, qec.LDD, qec.Echo, qec.LT))).Estimates
		bound, ldd, echo, lt := e[0].Infidelity, e[1].Infidelity, e[2].Infidelity, e[3].Infidelity
		if !(bound <= ldd && ldd < lt && 1.05*ldd < echo) {
			t.Errorf("R = %d: bound %g, LDD %g, LT %g, echo %g", cycles, bound, ldd, lt, echo)
		}
		if cycles == 6 {
			var all []string
			for u := range 64 {
				all = append(all, strconv.FormatInt(int64(64+u), 2)[1:])
			}
			near(t, "LDD against every sequence", ldd, lowest(qec.Must(model.Run(ctx, qec.Over("protocol", all...))).Estimates), 1e-3)
		}
	}
}

func TestComparisonErrorsMatchTheScatter(t *testing.T) {
	slow(t)
	model := qec.Model{Code: named("steane"), Noise: qec.Gaussian{Sigma: 0.05, Rho: 0.6, Tau: 3}, Cycles: 10, Samples: 2048, Plain: true}
	var sum, squares, claimed [2]float64
	const runs = 100
	for model.Seed = range uint64(runs) {
		c := qec.Must(model.Compare(ctx))
		if !strings.Contains(c.String(), "PROSE") {
			t.Fatalf("the recommendation is %s", c)
		}
		d, g := c.Differences(), c.DataFrame()
		for k, pair := range [][2]float64{{d.Col("difference").Float()[0], d.Col("stderr").Float()[0]}, {g.Col("gain").Float()[4], g.Col("gain_stderr").Float()[4]}} {
			sum[k], squares[k], claimed[k] = sum[k]+pair[0]/runs, squares[k]+pair[0]*pair[0]/runs, claimed[k]+pair[1]*pair[1]/runs
		}
	}
	for k, what := range []string{"difference", "gain"} {
		near(t, "the error of the "+what, math.Sqrt(claimed[k]), math.Sqrt(squares[k]-sum[k]*sum[k]), 0.35)
	}
}
