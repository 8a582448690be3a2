package noise

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

const qubits, cycles = 2, 4

// sample draws without a tilt. It returns a list of draws for each index cycle·qubits + qubit.
func sample(t *testing.T, source Source) (*Process, [][]float64) {
	t.Helper()
	const batches = 400
	plan, err := source.Plan(cycles, 0)
	if err != nil {
		t.Fatal(err)
	}
	process, err := source.Open(plan)
	if err != nil {
		t.Fatal(err)
	}
	stream, rng := process.NewStream(), lanes.NewRand()
	rng.Seed(1)
	draws := make([][]float64, cycles*qubits)
	for range batches {
		var weight lanes.Row
		weight.Fill(1)
		if err := stream.Start(rng, &weight); err != nil {
			t.Fatal(err)
		}
		for r := range cycles {
			for q, row := range stream.Next() {
				draws[r*qubits+q] = append(draws[r*qubits+q], row[:]...)
			}
		}
	}
	return process, draws
}

// agrees reports whether the mean of the values is within five standard errors of want.
func agrees(values []float64, want float64) bool {
	mean, spread := stat.MeanStdDev(values, nil)
	return math.Abs(mean-want) <= 5*stat.StdErr(spread, float64(len(values)))+1e-12
}

// separable writes out the covariance over all cycles for the correlation memory^lag.
func separable(space [][]float64, memory float64) [][]float64 {
	return Square(cycles*qubits, func(i, j int) float64 {
		return space[i%qubits][j%qubits] * math.Pow(memory, math.Abs(float64(i/qubits-j/qubits)))
	})
}

func TestSourcesDrawTheirMoments(t *testing.T) {
	const tau = 3.0
	memory := math.Exp(-1 / tau)
	couplings := [][]float64{{0.3, 0}, {-0.1, 0.2}}
	space := [][]float64{{0.09, -0.03}, {-0.03, 0.05}} // couplings·couplingsᵀ
	common := [][]float64{{0.04, 0.04}, {0.04, 0.04}}
	zero, offset := []float64{0, 0}, []float64{0.1, -0.2}
	gaussian := func(mean []float64, matrix [][]float64, tau float64, series *Series) *Gaussian {
		return &Gaussian{Mean: mean, Parts: []Separable{{Space: mustFactor(t, matrix), Tau: tau, Series: series}}}
	}
	alternating := &Series{Known: math.MaxInt, Lags: func(count int) (lags []float64) {
		for lag := range count {
			lags = append(lags, math.Pow(-memory, float64(lag)))
		}
		return lags
	}}
	drift := separable(space, memory)
	growing := Square(len(drift), func(i, j int) float64 { return float64((i+1)*(j+1)) / 16 * drift[i][j] })
	static := separable(common, 1)
	both := Square(len(drift), func(i, j int) float64 { return drift[i][j] + static[i][j] })
	none := Square(len(drift), func(int, int) float64 { return 0 })
	telegraph := Telegraph{Couplings: couplings, Tau: tau}
	custom := Custom{Qubits: qubits, Sample: func(rng *rand.Rand, angles [][]float64) {
		angle := 0.2 * float64(1-2*rng.IntN(2))
		for _, row := range angles {
			floats.AddConst(angle, row)
		}
	}}

	for name, c := range map[string]struct {
		source     Source
		mean       []float64
		covariance [][]float64
	}{
		"fixed":     {&Gaussian{Mean: offset}, offset, none},
		"white":     {gaussian(zero, space, 0, nil), zero, separable(space, 0)},
		"drift":     {gaussian(offset, space, tau, nil), offset, drift},
		"odd rank":  {gaussian(zero, common, tau, nil), zero, separable(common, memory)},
		"static":    {gaussian(zero, common, math.Inf(1), nil), zero, static},
		"series":    {gaussian(zero, space, 0, alternating), zero, separable(space, -memory)},
		"whole":     {&Gaussian{Mean: offset, Whole: []*Covariance{mustFactor(t, growing)}}, offset, growing},
		"telegraph": {telegraph, zero, drift},
		"custom":    {custom, zero, static},
		"sum":       {Sum{gaussian(offset, common, math.Inf(1), nil), telegraph}, offset, both},
	} {
		t.Run(name, func(t *testing.T) {
			process, draws := sample(t, c.source)
			for i, angles := range draws {
				checkDephasing(t, angles, At(process.Dephasing, i/qubits)[i%qubits])
				floats.AddConst(-c.mean[i%qubits], angles)
				if !agrees(angles, 0) {
					t.Errorf("the mean at %d is off by %g", i, stat.Mean(angles, nil))
				}
				for j, earlier := range draws[:i+1] {
					products := floats.MulTo(make([]float64, len(angles)), angles, earlier)
					if want := c.covariance[i][j]; !agrees(products, want) {
						t.Errorf("the covariance at (%d, %d) is %g, want %g", i, j, stat.Mean(products, nil), want)
					}
				}
			}
			if g, ok := c.source.(*Gaussian); ok {
				checkBetween(t, g, c.covariance)
			}
		})
	}
}

func checkDephasing(t *testing.T, angles []float64, stated complex128) {
	t.Helper()
	cosines, sines := make([]float64, len(angles)), make([]float64, len(angles))
	for i, angle := range angles {
		sines[i], cosines[i] = math.Sincos(2 * angle)
	}
	if !agrees(cosines, 1+real(stated)) || !agrees(sines, imag(stated)) {
		drawn := complex(stat.Mean(cosines, nil)-1, stat.Mean(sines, nil))
		t.Errorf("⟨exp(2iθ)⟩ − 1 is stated as %g and drawn as %g", stated, drawn)
	}
}

func checkBetween(t *testing.T, g *Gaussian, want [][]float64) {
	t.Helper()
	between := g.Between(cycles)
	independent := true
	for i, row := range want {
		for j, value := range row {
			r, s := i/qubits, j/qubits
			if got := between(r, s)[i%qubits][j%qubits]; !(math.Abs(got-value) < 1e-14) {
				t.Errorf("Between has %g at (%d, %d), want %g", got, i, j, value)
			}
			if r != s && value != 0 {
				independent = false
			}
		}
	}
	if g.Independent() != independent {
		t.Errorf("Independent is %t", g.Independent())
	}
}

func TestSymmetricNeedsUncorrelatedQubitsAndNoMean(t *testing.T) {
	for _, rho := range []float64{0, 0.5} {
		for _, mean := range []float64{0, 0.1} {
			whole := mustFactor(t, separable(uniform(qubits, rho), 0.5))
			g := Gaussian{Mean: []float64{0, mean}, Whole: []*Covariance{whole}}
			if want := rho == 0 && mean == 0; g.Symmetric() != want {
				t.Errorf("Symmetric is %t for ϱ = %g and the mean %g", !want, rho, mean)
			}
		}
	}
}

func TestAsFlipsKeepsTheFlipProbability(t *testing.T) {
	const variance = 0.04
	g := Gaussian{Mean: []float64{0}, Parts: []Separable{{Space: mustFactor(t, [][]float64{{variance}})}}}
	sin := math.Sin(g.AsFlips().Mean[0])
	if want := (1 - math.Exp(-2*variance)) / 2; math.Abs(sin*sin-want) > 1e-15 {
		t.Errorf("sin²θ = %g, want %g", sin*sin, want)
	}
}

func TestRecordStaysWithinAShot(t *testing.T) {
	record := Record{Shot: cycles + 2}
	for row := range 3 * record.Shot {
		record.Angles = append(record.Angles, []float64{float64(row), 0})
	}
	_, draws := sample(t, record)
	starts := map[float64]bool{}
	for i, first := range draws[0] {
		starts[first] = true
		last := draws[(cycles-1)*qubits][i]
		if last != first+cycles-1 || int(first)/record.Shot != int(last)/record.Shot {
			t.Fatalf("a replay runs from row %g to row %g", first, last)
		}
	}
	if len(starts) != 9 {
		t.Errorf("replays start at %v, want three rows in each of three shots", starts)
	}
}

func TestPlansRefuseTooManyCycles(t *testing.T) {
	short := &Gaussian{Mean: []float64{0}, Whole: []*Covariance{mustFactor(t, uniform(3, 0))}}
	for want, source := range map[string]Source{
		"given for 3 cycles only": Sum{Telegraph{}, short},
		"records only 3 in a row": Record{Shot: 3},
		"pass the limit":          Custom{Qubits: maxHeld},
	} {
		if _, err := source.Plan(4, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
}

func TestCustomReportsAFaultySampler(t *testing.T) {
	for want, fill := range map[string]func(*rand.Rand, [][]float64){
		"panicked":                   func(*rand.Rand, [][]float64) { panic("no angles") },
		"left 1 angles in cycle 2":   func(_ *rand.Rand, angles [][]float64) { angles[1] = angles[1][:1] },
		"NaN for qubit 2 in cycle 3": func(_ *rand.Rand, angles [][]float64) { angles[2][1] = math.NaN() },
	} {
		_, err := Custom{Qubits: qubits, Sample: fill}.Open(Plan{Horizon: cycles})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
}
