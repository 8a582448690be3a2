package qec_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/proseqec/proseqec/qec"
)

// overNormal averages over a standard normal by Gauss–Hermite quadrature.
func overNormal(nodes int, f func(x float64) float64) float64 {
	return quad.Fixed(func(x float64) float64 { return f(math.Sqrt2 * x) }, -inf, inf, nodes, quad.Hermite{}, 0) / math.SqrtPi
}

// oneMode is noise along a single direction, so that quadrature gives every average.
type oneMode struct{ mean, direction []float64 }

func (o oneMode) noise(tau float64) qec.Gaussian {
	g := qec.Gaussian{Means: o.mean, Tau: tau}
	for _, a := range o.direction {
		row := make([]float64, len(o.direction))
		for j, b := range o.direction {
			row[j] = a * b
		}
		g.Covariance = append(g.Covariance, row)
	}
	return g
}

func (o oneMode) angles(x float64) []float64 {
	angles := make([]float64, len(o.mean))
	for q := range angles {
		angles[q] = o.mean[q] + x*o.direction[q]
	}
	return angles
}

func TestExactMeansMatchQuadrature(t *testing.T) {
	slow(t)
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		code := qec.Must(qec.NewCode(randomGenerators(rng, 3+rng.IntN(5))...))
		if rng.IntN(2) == 0 {
			code = named([]string{"surface:3", "css9:1", "css9:2", "repetition:7"}[rng.IntN(4)])
		}
		n, scale := code.Qubits(), []float64{1e-7, 1e-3, 0.05, 0.2}[rng.IntN(4)]
		mode := oneMode{randomAngles(rng, n, scale*float64(rng.IntN(2))), randomAngles(rng, n, scale)}
		model := qec.Model{Code: code, Noise: mode.noise(0), Eigenspace: randomBits(rng, n-1), Protocol: []qec.Protocol{qec.QECOnly, qec.PT}[rng.IntN(2)]}
		got := qec.Must(model.MeanChannel(ctx))
		near(t, "⟨χZZ⟩", got.ZZ, overNormal(40, func(x float64) float64 { return qec.Must(model.Channel(ctx, mode.angles(x))).ZZ }), 1e-9)
		zi := overNormal(40, func(x float64) float64 { return qec.Must(model.Channel(ctx, mode.angles(x))).ZI })
		if math.Abs(got.ZI-zi) > 1e-9*math.Pow(scale, float64(code.Distance())) {
			t.Errorf("⟨χZI⟩ = %g, want %g", got.ZI, zi)
		}
	})
}

func TestExactMeansSurviveCancellation(t *testing.T) {
	// One loud qubit makes the terms 1e20 times the sum.
	sigmas := []float64{1e-2, 1e-12, 1e-12}
	flips := func(q int) float64 { return -math.Expm1(-2*sigmas[q]*sigmas[q]) / 2 }
	got := by(qec.Exact, qec.Model{Code: named("repetition:3"), Noise: qec.Gaussian{Sigmas: sigmas}})
	near(t, "ε", got.Infidelity, 2.0/3*2*flips(0)*flips(1), 1e-10)

	// In this eigenspace a common angle cancels within every row.
	blind := by(qec.Exact, qec.Model{Code: named("shor:3x2"), Eigenspace: "00111", Noise: qec.Gaussian{Sigma: 0.03, Rho: 1}})
	if blind.Infidelity != 0 || blind.Warnings != nil {
		t.Errorf("got %+v, want exactly 0", blind)
	}
}

// Two cycles of one mode are a double integral, for the leading-order and the exact coefficients alike.
func TestCumulantsMatchQuadrature(t *testing.T) {
	slow(t)
	rng := rand.New(rand.NewPCG(4, 4))
	for _, name := range []string{"surface:3", "css9:2", "repetition:4", "steane"} {
		for _, protocol := range []qec.Protocol{qec.QECOnly, qec.Echo, qec.PT} {
			code := named(name)
			n, tau := code.Qubits(), 3.0
			mode := oneMode{randomAngles(rng, n, 0.02*float64(rng.IntN(2))), randomAngles(rng, n, 0.05)}
			model := qec.Model{Code: code, Noise: mode.noise(tau), Eigenspace: randomBits(rng, n-1), Protocol: protocol}
			for method, channel := range map[qec.Method]func(x float64) qec.Channel{
				qec.Cumulant:     func(x float64) qec.Channel { return qec.Must(model.LeadingChannel(ctx, mode.angles(x))) },
				qec.FullCumulant: func(x float64) qec.Channel { return qec.Must(model.Channel(ctx, mode.angles(x))) },
			} {
				moments := func(part func(qec.Channel) float64, sign float64) (mean, variance float64) {
					const nodes = 12
					rho := math.Exp(-1 / tau)
					mean = overNormal(nodes, func(x float64) float64 { return part(channel(x)) })
					variance = overNormal(nodes, func(x float64) float64 {
						first := part(channel(x)) - mean
						return 2*first*first + 2*sign*first*overNormal(nodes, func(y float64) float64 { return part(channel(rho*x+math.Sqrt(1-rho*rho)*y)) - mean })
					})
					return (1 + sign) * mean, variance
				}
				sign := map[qec.Protocol]float64{qec.QECOnly: 1, qec.Echo: -1}[protocol]
				zz, zzVariance := moments(func(c qec.Channel) float64 { return c.ZZ }, 1)
				zi, ziVariance := moments(func(c qec.Channel) float64 { return c.ZI }, sign)
				got, what := by(method, with(model, func(m *qec.Model) { m.Cycles = 2 })).Cumulants, fmt.Sprint(name, " ", protocol, " ", method)
				near(t, what+" κ₁", got.Kappa1, -2*zz, 1e-7)
				near(t, what+" κ₂ incoherent", got.Kappa2Incoherent, 4*zzVariance, 1e-6)
				near(t, what+" κ₂ coherent", got.Kappa2Coherent, -4*ziVariance, 1e-6)
				if math.Abs(got.Phase-2*zi) > 1e-7*math.Sqrt(ziVariance) {
					t.Errorf("%s: the phase is %g, want %g", what, got.Phase, 2*zi)
				}
			}
		}
	}
}

func TestCumulantsOfAnyCovarianceAgree(t *testing.T) {
	const cycles, n = 6, 9
	code := named("surface:3")
	sum := qec.Sum{qec.Gaussian{Sigma: 0.02, Rho: 1, Tau: 20}, qec.Gaussian{Sigma: 0.01, Tau: 2}, qec.Gaussian{Sigma: 0.01, Rho: 0.3}}
	full := matrixOf(n*cycles, func(i, j int) float64 {
		lag, same := math.Abs(float64(i/n-j/n)), delta(i%n, j%n)
		return 4e-4*math.Exp(-lag/20) + 1e-4*same*math.Exp(-lag/2) + 1e-4*delta(i/n, j/n)*(0.3+0.7*same)
	})
	for _, method := range []qec.Method{qec.Cumulant, qec.DirectCumulant} {
		model := qec.Model{Code: code, Noise: sum, Cycles: cycles, Protocol: "001", Eigenspace: "00000110"}
		want := by(method, model).Cumulants
		model.Noise = qec.Gaussian{FullCovariance: full}
		got := by(method, model).Cumulants
		near(t, "κ₁", got.Kappa1, want.Kappa1, 1e-10)
		near(t, "κ₂ coherent", got.Kappa2Coherent, want.Kappa2Coherent, 1e-8)
		near(t, "κ₂ incoherent", got.Kappa2Incoherent, want.Kappa2Incoherent, 1e-8)
		near(t, "R_c", got.CorrelatedCycles, want.CorrelatedCycles, 1e-10)
	}
}

func TestDirectExpansionIsExactToSecondOrderForIndependentCycles(t *testing.T) {
	model := qec.Model{Code: named("repetition:3"), Noise: qec.Gaussian{Sigma: 0.05, Rho: 1}, Cycles: 50}
	exact := by(qec.Exact, model).Infidelity
	near(t, "direct", by(qec.DirectCumulant, model).Infidelity, exact, 1e-8)
	if full := by(qec.FullCumulant, model).Infidelity; full < 1.01*exact {
		t.Errorf("the main expansion gives %g, which should exceed %g by its same-cycle term", full, exact)
	}
}

// The polynomial (Fig. 5) and the five infidelities (Fig. 7a) are from an independent implementation.
func TestLeadingCumulantsOfTheSurfaceCode(t *testing.T) {
	sigma := math.Sqrt(1e-3)
	for _, rho := range []float64{-1, -0.3, 0.6} {
		for eigenspace, sign := range map[qec.Eigenspace]float64{qec.Conventional: 1, "00000110": -1} {
			model := qec.Model{Code: named("surface:3"), Eigenspace: eigenspace, Noise: qec.Gaussian{Sigma: sigma, Rho: rho, Pairs: [][2]int{{3, 6}, {4, 7}}}}
			near(t, "κ₁", by(qec.Cumulant, model).Cumulants.Kappa1, -2e-6*(18+sign*20*rho+4*rho*rho), 1e-12)
		}
	}
	model := qec.Model{Code: named("surface:3"), Noise: qec.Gaussian{Sigma: sigma, Rho: 1, Length: 3, Tau: 1000}, Cycles: 100, Method: qec.Cumulant}
	for i, e := range qec.Must(model.Compare(ctx)).Estimates {
		near(t, string(e.Protocol), e.Infidelity, []float64{1.079e-2, 4.478e-3, 2.018e-3, 4.913e-4, 4.410e-4}[i], 5e-4)
	}
}

// The true 0.025617 and the expansion's 0.04297 are from an independent implementation.
func TestRegimeWarning(t *testing.T) {
	failing := qec.Model{Code: named("repetition:3"), Noise: qec.Gaussian{Sigma: math.Sqrt(1e-3), Rho: 1, Tau: 1e7}, Cycles: 1000, Samples: 20_000}
	got := by(qec.Cumulant, failing)
	near(t, "the failing estimate", got.Infidelity, 0.04297, 2e-4)
	near(t, "R_c σ²", got.Cumulants.CoherentScale, 1, 1e-4)
	if !warns(got.Warnings, "outside the expansion's regime") {
		t.Errorf("no warning in %+v", got)
	}
	slow(t)
	if sampled := estimate(failing); math.Abs(sampled.Infidelity-0.025617) > 4*sampled.StdErr+1e-6 {
		t.Errorf("sampling gives %+v, want 0.025617", sampled)
	}

	// Over many models, a quiet estimate is never far off and an accurate one is nearly always quiet.
	var quietWhenAccurate []float64
	for _, name := range []string{"repetition:3", "repetition:4", "surface:3", "css9:1", "shor:1x3"} {
		model := qec.Model{Code: named(name), Cycles: 300, Samples: 2048}
		axes := []qec.Axis{qec.Over("sigma", 0.005, 0.015, 0.03, 0.06), qec.Over("rho", 0, 1), qec.Over("tau", 0, 30, inf), qec.Over("mean", 0, 0.01),
			qec.Over("protocol", qec.QECOnly, qec.LT, qec.PT, qec.Echo), qec.Over("method", qec.Sample, qec.Cumulant)}
		e := qec.Must(model.Run(ctx, axes...)).Estimates
		for i := 0; i < len(e); i += 2 {
			off, quiet := math.Abs(e[i+1].Infidelity/e[i].Infidelity-1), e[i+1].Warnings == nil
			if quiet && off > 0.2+3*e[i].StdErr/e[i].Infidelity {
				t.Errorf("%s, row %d: off by %.2f without a warning: %+v", name, i, off, e[i+1].Cumulants)
			}
			if off < 0.03 && e[i].Infidelity < 0.03 {
				quietWhenAccurate = append(quietWhenAccurate, map[bool]float64{true: 1}[quiet])
			}
		}
	}
	if share := stat.Mean(quietWhenAccurate, nil); share < 0.95 {
		t.Errorf("only %.2f of the accurate estimates are quiet", share)
	}
}
