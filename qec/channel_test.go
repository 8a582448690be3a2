package qec_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/proseqec/proseqec/qec"
)

// majorityFails is the probability that more than half of n independent flips happen.
func majorityFails(n int, p float64) (sum float64) {
	for k := n/2 + 1; k <= n; k++ {
		sum += distuv.Binomial{N: float64(n), P: p}.Prob(float64(k))
	}
	return sum
}

func sinSquared(angle float64) float64 { return math.Sin(angle) * math.Sin(angle) }

func TestPublishedValues(t *testing.T) {
	// The Steane coefficients, here at χZZ ≈ 1e-30. They are attributed to Huang, Doherty and Flammia
	// (arXiv:1805.08227), and were confirmed by enumeration and not against that paper.
	const theta = 1e-8
	steane := qec.Model{Code: named("steane")}
	c := qec.Must(steane.Channel(ctx, equal(7, theta)))
	near(t, "χZZ", c.ZZ, 63*math.Pow(theta, 4), 1e-12)
	near(t, "|χZI|", math.Abs(c.ZI), 14*theta*theta*theta, 1e-12)
	steane.Protocol = qec.PT
	near(t, "twirled χZZ", qec.Must(steane.Channel(ctx, equal(7, theta))).ZZ, 21*math.Pow(theta, 4), 1e-12)

	// From the fermionic simulator martonaron88/Surface_code_FLO.
	for turns, want := range map[float64]float64{0.02: 7.607691054355e-4, 0.05: 0.026128009450, 0.08: 0.133420421702} {
		near(t, "surface χZZ", qec.Must(qec.Model{Code: named("surface:3")}.Channel(ctx, equal(9, turns*math.Pi))).ZZ, want, 1e-10)
	}
}

func TestIndependentAnglesArePhaseFlips(t *testing.T) {
	const sigma = 0.1
	angle := math.Asin(math.Sqrt(-math.Expm1(-2*sigma*sigma) / 2))
	for _, name := range []string{"surface:3", "css9:2", "surface:4", "five-qubit"} {
		code := named(name)
		flips := qec.Must(qec.Model{Code: code, Protocol: qec.PT}.Channel(ctx, equal(code.Qubits(), angle)))
		model := qec.Model{Code: code, Noise: qec.Gaussian{Sigma: sigma}, Samples: 100_000, Plain: true}
		near(t, name+" exact", by(qec.Exact, model).Infidelity, flips.Infidelity(), 1e-10)
		agrees(t, name+" sampled", estimate(model), flips.Infidelity(), 0.02)
	}
}

func TestShorIsARepetitionCodeOfRowSums(t *testing.T) {
	angles := randomAngles(rand.New(rand.NewPCG(1, 1)), 9, 0.2)
	// Z1Z2 = −1 inverts the second and third angle against the first.
	sums := []float64{angles[0] - angles[1] - angles[2], floats.Sum(angles[3:6]), floats.Sum(angles[6:])}
	weak := qec.Gaussian{Sigma: 0.01}
	shor := qec.Must(qec.Model{Code: named("shor"), Noise: weak, Eigenspace: "00100000"}.Channel(ctx, angles))
	repetition := qec.Must(qec.Model{Code: named("repetition:3"), Noise: weak}.Channel(ctx, sums))
	near(t, "χZZ", shor.ZZ, repetition.ZZ, 1e-12)
	near(t, "χZI", shor.ZI, repetition.ZI, 1e-12)
}

func TestWeakNoiseKeepsItsDigitsOverManyCycles(t *testing.T) {
	const theta, cycles = 1e-9, 1000
	want := 2.0 / 3 * cycles * 3 * math.Pow(theta, 4)
	model := qec.Model{Code: named("repetition:3"), Cycles: cycles, Samples: 64}
	for _, model.Noise = range []qec.Noise{qec.Gaussian{Mean: theta}, qec.Trace{Angles: slices.Repeat([][]float64{equal(3, theta)}, cycles)}} {
		near(t, "ε", estimate(model).Infidelity, want, 1e-12)
	}
}

func TestOrderOfQubitsAndGeneratorsDoesNotMatter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		code := named(rapid.SampledFrom([]string{"surface:4", "surface:2x3", "css9:3", "colour:3", "xzzx:3"}).Draw(t, "code"))
		disguised, from := disguise(rng, code, 50)
		angles, moved := randomAngles(rng, code.Qubits(), 0.3), make([]float64, code.Qubits())
		for q, source := range from {
			moved[q] = angles[source]
		}
		ties := qec.Gaussian{Sigma: 0.05}
		a, b := qec.Must(qec.Model{Code: code, Noise: ties}.Channel(ctx, angles)), qec.Must(qec.Model{Code: disguised, Noise: ties}.Channel(ctx, moved))
		near(t, "χZZ", b.ZZ, a.ZZ, 1e-11)
		near(t, "χZI", b.ZI, a.ZI, 1e-9)
	})
}

func TestSyndromesSumToTheChannel(t *testing.T) {
	angles := randomAngles(rand.New(rand.NewPCG(2, 1)), 9, 0.3)
	model := qec.Model{Code: named("css9:2"), Eigenspace: "00000101"}
	table, want := qec.Must(model.Syndromes(ctx, angles)), qec.Must(model.Channel(ctx, angles))
	var zz, zi float64
	for i := range table.Nrow() {
		a := complex(table.Col("a_re").Float()[i], table.Col("a_im").Float()[i])
		b := complex(table.Col("b_re").Float()[i], table.Col("b_im").Float()[i])
		zz, zi = zz+real(b*cmplx.Conj(b)), zi+imag(a*cmplx.Conj(b))
	}
	near(t, "Σ|B|²", zz, want.ZZ, 1e-12)
	near(t, "Σ Im AB*", zi, want.ZI, 1e-12)
	near(t, "Σ probability", floats.Sum(table.Col("probability").Float()), 1, 1e-14)
	if got := table.Col("correction").Records()[0] + " " + table.Col("syndrome").Records()[0]; got != "I 00000000" {
		t.Errorf("the first row is %s", got)
	}
}

func TestCyclesComposeByMultiplying(t *testing.T) {
	rng, model := rand.New(rand.NewPCG(3, 1)), qec.Model{Code: named("steane")}
	rows := [][]float64{randomAngles(rng, 7, 0.3), randomAngles(rng, 7, 0.3), randomAngles(rng, 7, 0.3)}
	want := complex(1, 0)
	for r, row := range rows {
		c := qec.Must(model.Channel(ctx, row))
		want *= complex(1-2*c.ZZ, 2*c.ZI*[]float64{1, 1, -1}[r])
	}
	model.Protocol = "001"
	got := qec.Must(model.Channel(ctx, rows...))
	near(t, "ΞZZ", got.ZZ, (1-real(want))/2, 1e-12)
	near(t, "ΞZI", got.ZI, imag(want)/2, 1e-12)
}

func TestLeadingOrderIsTheWeakLimit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		code := qec.Must(qec.NewCode(randomGenerators(rng, 3+rng.IntN(5))...))
		if rng.IntN(2) == 0 {
			code = named([]string{"surface:4", "css9:2", "css9:3", "shor:4x3", "steane"}[rng.IntN(5)])
		}
		const scale = 1e-6
		angles := randomAngles(rng, code.Qubits(), scale)
		model := qec.Model{Code: code, Eigenspace: randomBits(rng, code.Qubits()-1)}
		if rng.IntN(2) == 0 {
			model.Noise = qec.Gaussian{Sigma: scale} // ties, where the angles alone give unequal marginals
		}
		exact, leading := qec.Must(model.Channel(ctx, angles)), qec.Must(model.LeadingChannel(ctx, angles))
		near(t, "χZZ", leading.ZZ, exact.ZZ, 1e-6)
		order := slices.Max(qec.Must(model.LogicalOperators(ctx)).Col("weight").Float())
		if math.Abs(leading.ZI-exact.ZI) > 1e-6*math.Pow(scale, order) && (leading.ZI != 0 || int(order)%2 == 1) {
			t.Errorf("χZI is %g, and %g to leading order", exact.ZI, leading.ZI)
		}
	})
}

func TestLeadingTermsOfTheSurfaceCode(t *testing.T) {
	model := qec.Model{Code: named("surface:3"), Eigenspace: "00000110"}
	dominant, logicals := qec.Must(model.DominantErrors(ctx)), qec.Must(model.LogicalOperators(ctx))
	if dominant.Nrow() != 18 || slices.Min(dominant.Col("sign").Float()) != -1 {
		t.Errorf("want 18 dominant errors, some with the sign −1:\n%v", dominant)
	}
	signs := map[string]float64{}
	for i, name := range logicals.Col("operator").Records() {
		signs[name] = logicals.Col("sign").Float()[i] * logicals.Col("coefficient").Float()[i]
	}
	if len(signs) != 8 || signs["Z1Z2Z3"] != 2 || signs["Z1Z2Z6"] != -2 {
		t.Errorf("the terms of χZI are %v", signs)
	}
}
