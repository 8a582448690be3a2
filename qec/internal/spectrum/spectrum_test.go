package spectrum

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
)

func compare(t *testing.T, got, want []float64, tolerance float64) {
	t.Helper()
	for k := range want {
		if !(math.Abs(got[k]-want[k]) <= tolerance*want[0]) {
			t.Fatalf("lag %d: got %.12g, want %.12g", k, got[k], want[k])
		}
	}
}

func TestPanelsMatchClosedForms(t *testing.T) {
	for _, tau := range []float64{0.01, 3, 1e5} {
		got, want := make([]float64, 2000), make([]float64, 2000)
		NewPanels([]Band{{1e-16, 1e9, func(f float64) float64 { return 4 * tau / (1 + 4*math.Pi*math.Pi*f*f*tau*tau) }}}).fill(got)
		Lorentzian{1, tau}.addTo(want, 0)
		compare(t, got, want, 1e-7)
	}
	got, want := make([]float64, 50), make([]float64, 50)
	NewPanels([]Band{Between(0, 2, 1e9, 2)}).fill(got)
	want[0] = math.Pi * math.Pi
	compare(t, got, want, 1e-7)
}

func TestOneOverFMatchesDirectIntegration(t *testing.T) {
	const low, high = 1e-6, 3.3
	got, want := make([]float64, 30), make([]float64, 30)
	NewPanels([]Band{Between(low, 1/low, high, 1/high)}).fill(got)
	for k := range want {
		want[k] = quad.Fixed(func(logF float64) float64 {
			f := math.Exp(logF)
			filter := math.Sin(math.Pi*f) / f
			return filter * filter * math.Cos(2*math.Pi*f*float64(k))
		}, math.Log(low), math.Log(high), 5000, nil, 0)
	}
	compare(t, got, want, 1e-7)
}

// fill writes the panels' covariances.
func (p *Panels) fill(lags []float64) {
	for first := 0; first < len(lags); first += blockAt(first) {
		p.addTo(lags[first:min(len(lags), first+blockAt(first))], first)
	}
}

// jagged is a table whose densities scatter about 1/f, at frequencies from 1e-7 to 300.
func jagged(rows int) (bands []Band) {
	rng := rand.New(rand.NewPCG(1, 2))
	f, density := 1e-7, 1e7
	for range rows - 1 {
		next := f * math.Pow(3e9, 1/float64(rows-1))
		nextDensity := math.Exp(rng.NormFloat64()) / next
		bands = append(bands, Between(f, density, next, nextDensity))
		f, density = next, nextDensity
	}
	return bands
}

func TestFarLagsMatchTheDirectSum(t *testing.T) {
	const count = 300_000
	for name, bands := range map[string][]Band{
		"jagged": jagged(500),
		"edges":  {OneOverF(1, 1e-4, 0.1)},
		"lines":  {Between(0.01, 1, 0.010001, 0), Between(1000.3, 1e6, 1000.30001, 3e6)},
	} {
		angles, panels := New(0, nil, bands), NewPanels(bands)
		got := angles.Correlations(count)
		for lag := 1; lag < count; lag += 1 + lag/5 {
			high := directTransform(panels.high, lag-1, 3)
			want := directTransform(panels.low, lag, 1)[0] + high[1]/2 - (high[0]+high[2])/4
			if gap := math.Abs(got[lag] - want/angles.Variance()); !(gap < 1e-9) {
				t.Errorf("%s: lag %d is off by %g", name, lag, gap)
			}
		}
	}
}

func TestLagsDoNotDependOnEarlierRequests(t *testing.T) {
	stepwise := New(1, []Lorentzian{{1, 50}}, jagged(50))
	atOnce := New(1, []Lorentzian{{1, 50}}, jagged(50)).Correlations(5000)
	for _, count := range []int{1, 17, 300, 100, 5000} {
		if !slices.Equal(stepwise.Correlations(count), atOnce[:count]) {
			t.Errorf("the first %d lags differ", count)
		}
	}
}

func BenchmarkLagsOfOneOverF(b *testing.B) {
	for b.Loop() {
		New(0, nil, []Band{OneOverF(1, 1e-6, 1)}).Correlations(1 << 14)
	}
}

func BenchmarkMillionLagsOfJaggedTable(b *testing.B) {
	for b.Loop() {
		New(0, nil, jagged(20_000)).Correlations(1_000_000)
	}
}
