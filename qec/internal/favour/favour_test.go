package favour

import (
	"math"
	"slices"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/tally"
)

func along(n, degree int) Target {
	return Target{Operators: slices.Repeat([]gf2.Vec{gf2.New(n, gf2.Range(n)...)}, len(strengths)), Degree: degree}
}

// average returns the weighted moments of a function of a run's angles, indexed by cycle and qubit.
func average(source Run, batches int, of func(angles [][]float64) float64) tally.Moments {
	stream := fixture.Must(source.Open(fixture.Must(source.Plan(source.Cycles, 0)))).NewStream()
	rng := lanes.NewRand()
	rng.Seed(1)
	var values []float64
	for range batches {
		var weight lanes.Row
		weight.Fill(1)
		fixture.Must(0, stream.Start(rng, &weight))
		var runs [lanes.Width][][]float64
		for range source.Cycles {
			rows := stream.Next()
			for lane := range runs {
				angles := make([]float64, len(rows))
				for q := range rows {
					angles[q] = rows[q][lane]
				}
				runs[lane] = append(runs[lane], angles)
			}
		}
		for lane, run := range runs {
			values = append(values, weight[lane]*of(run))
		}
	}
	return tally.Of(values)
}

func agrees(t *testing.T, what string, got tally.Moments, want, widest float64) {
	t.Helper()
	if math.Abs(got.Mean-want) > 4*got.StdErr() || got.StdErr() > widest*math.Abs(want) {
		t.Errorf("%s = %.5g ± %.2g, want %.5g", what, got.Mean, got.StdErr(), want)
	}
}

// Plain sampling would need 10⁸ realizations to see the mean of θ²⁶ at all.
func TestAHighPowerIsReachedInEveryCycle(t *testing.T) {
	const qubits, degree, cycles, sigma = 5, 26, 40, 0.01
	code := fixture.Shor(qubits, 1)
	moment := math.Pow(sigma, degree)
	for factor := degree - 1; factor > 1; factor -= 2 {
		moment *= float64(factor)
	}
	for _, tau := range []float64{0, 3, 200, math.Inf(1)} {
		g := fixture.Uniform{Sigma: sigma, Rho: 1, Tau: tau}.On(code).Gaussian
		source := Run{Gaussian: g, Target: along(qubits, degree), Cycles: cycles, Anchors: Anchors(g, cycles, degree)}
		got := average(source, 200, func(angles [][]float64) (sum float64) {
			for _, cycle := range angles {
				sum += math.Pow(cycle[0], degree) / cycles
			}
			return sum
		})
		agrees(t, "⟨θ²⁶⟩", got, moment, 0.04)
	}
}

func TestWeightsRestoreTheMeanAndCovariance(t *testing.T) {
	const qubits, cycles, mean, variance = 3, 4, 0.05, 0.01
	decaying := func(i, j int) float64 { return variance * math.Pow(0.6, math.Abs(float64(i-j))) }
	walk := func(i, j int) float64 { return decaying(i%qubits, j%qubits) * float64(min(i, j)/qubits) }
	g := &noise.Gaussian{
		Mean:  slices.Repeat([]float64{mean}, qubits),
		Parts: []noise.Separable{{Space: fixture.Must(noise.Factor(noise.Square(qubits, decaying))), Tau: 2}},
		Whole: []*noise.Covariance{fixture.Must(noise.Factor(noise.Square(qubits*cycles, walk)))},
	}
	source := Run{Gaussian: g, Target: along(qubits, 4), Cycles: cycles, Anchors: cycles}
	agrees(t, "the weight", average(source, 500, func([][]float64) float64 { return 1 }), 1, 0.01)
	agrees(t, "the mean", average(source, 500, func(a [][]float64) float64 { return a[0][1] }), mean, 0.03)
	want := decaying(0, 1)*math.Exp(-1) + walk(qubits, 3*qubits+1) + mean*mean
	agrees(t, "a product", average(source, 500, func(a [][]float64) float64 { return a[1][0] * a[3][1] }), want, 0.03)
}

func TestPartnersAddUpTheCovarianceOverAllLags(t *testing.T) {
	const qubits, sigma, tau, memory = 3, 0.1, 50, 1000
	g := fixture.Uniform{Sigma: sigma, Rho: 0.5, Tau: tau, Mean: 0.02}.On(fixture.Shor(qubits, 1)).Gaussian
	stream := fixture.Must(NewPairs(g, along(qubits, 4), memory)).NewStream()
	rng := lanes.NewRand()
	rng.Seed(1)
	fixture.Must(0, stream.Start(rng))
	var values []float64
	for range 2000 {
		pair := stream.Next()
		for lane, weight := range &pair.Weight {
			later := pair.Partner[1][lane] - pair.Stranger[1][lane]
			values = append(values, weight*pair.Rarity[lane]*pair.First[0][lane]*later)
		}
	}
	agrees(t, "Σ covariance", tally.Of(values), 0.5*sigma*sigma/math.Expm1(1./tau), 0.02)
}

func TestARunThatAveragesByItselfIsLeftAlone(t *testing.T) {
	g := fixture.Uniform{Sigma: 0.1, Tau: 2}.On(fixture.Shor(3, 1)).Gaussian
	if low, high := Anchors(g, 1000, 4), Anchors(g, 1000, 26); low != 0 || high != 1000 {
		t.Errorf("%d anchors at degree 4, and %d at 26", low, high)
	}
}

func TestTheEnvelopeIsTheCorrelationWithTheAnchor(t *testing.T) {
	const cycles = 10_000
	var anchors [lanes.Width]int
	for lane := range anchors {
		anchors[lane] = 5 + 311*lane
	}
	for _, tau := range []float64{0.3, 1, 7, 1e4} {
		part := noise.Separable{Tau: tau}
		table := newLagTable(part, cycles)
		e := newEnvelope(part, &table)
		for cycle := range cycles {
			e.advance(cycle, &anchors, slices.Contains(anchors[:], cycle))
			for lane, anchor := range anchors {
				if want := math.Exp(-math.Abs(float64(cycle-anchor)) / tau); math.Abs(e.now[0][lane]-want) > 1e-13 {
					t.Fatalf("τ = %g, cycle %d, anchor %d: %g, want %g", tau, cycle, anchor, e.now[0][lane], want)
				}
			}
		}
	}
}
