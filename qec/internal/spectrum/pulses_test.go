package spectrum

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
)

var sequences = [][]float64{{0.25, 0.75}, {0.5, 1}, {0.1, 0.6}, {0, 0.3}, {0.07, 0.3, 0.62, 0.9}}

func closeTo(t *testing.T, what string, got, want, scale, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(scale)) {
		t.Errorf("%s: got %.12g, want %.12g", what, got, want)
	}
}

// gauss returns an integrator with a fixed number of nodes.
func gauss(count int) func(f func(float64) float64, from, to float64) float64 {
	x, w := make([]float64, count), make([]float64, count)
	quad.Legendre{}.FixedLocations(x, w, 0, 1)
	return func(f func(float64) float64, from, to float64) (sum float64) {
		for i := range x {
			sum += w[i] * f(from+(to-from)*x[i])
		}
		return (to - from) * sum
	}
}

// doubleIntegral returns π² ∫∫ y(t) y(s) C(lag + t − s) dt ds, a stretch between pulses at a time.
func doubleIntegral(pulses []float64, autocovariance func(float64) float64, lag int) (sum float64) {
	integrate := gauss(30)
	edges := slices.Concat([]float64{0}, pulses, []float64{1})
	for i := range len(edges) - 1 {
		for j := range len(edges) - 1 {
			inner := func(t float64) float64 {
				at := func(s float64) float64 { return autocovariance(math.Abs(float64(lag) + t - s)) }
				kink := min(max(t, edges[j]), edges[j+1])
				return integrate(at, edges[j], kink) + integrate(at, kink, edges[j+1])
			}
			sum += math.Pow(-1, float64(i+j)) * integrate(inner, edges[i], edges[i+1])
		}
	}
	return math.Pi * math.Pi * sum
}

func lorentzianBand(tau, high float64) Band {
	return Band{0, high, func(f float64) float64 {
		turn := 2 * math.Pi * f * tau
		return 4 * tau / (1 + turn*turn)
	}}
}

func TestPulsesMatchTheDoubleIntegralInTime(t *testing.T) {
	const top = 6.3 // of a flat band, which reaches past the passband
	cases := map[string]struct {
		lorentzians    []Lorentzian
		bands          []Band
		autocovariance func(float64) float64
	}{
		"fast Lorentzian": {[]Lorentzian{{1, 0.05}}, nil, func(u float64) float64 { return math.Exp(-u / 0.05) }},
		"Lorentzian":      {[]Lorentzian{{1, 0.5}}, nil, func(u float64) float64 { return math.Exp(-u / 0.5) }},
		"slow Lorentzian": {[]Lorentzian{{1, 30}}, nil, func(u float64) float64 { return math.Exp(-u / 30) }},
		"as a band":       {nil, []Band{lorentzianBand(2, 1e9)}, func(u float64) float64 { return math.Exp(-u / 2) }},
		"flat band": {nil, []Band{Between(0, 1, top, 1)}, func(u float64) float64 {
			u = max(u, 1e-30)
			return math.Sin(2*math.Pi*top*u) / (2 * math.Pi * u)
		}},
	}
	for name, c := range cases {
		for _, pulses := range sequences {
			angles := NewPulsed(0, c.lorentzians, c.bands, NewPulses(pulses))
			for _, lag := range []int{0, 1, 2, 63, 64, 1001} {
				got := angles.Variance() * angles.Correlations(lag + 1)[lag]
				closeTo(t, name, got, doubleIntegral(pulses, c.autocovariance, lag), angles.Variance(), 1e-8)
			}
		}
	}
}

func TestFarLagsOfWidePanelsMatchTheirDirectTransform(t *testing.T) {
	for _, pulses := range sequences {
		panels := newPulsedPanels([]Band{OneOverF(1, 20.3, 1000.7)}, NewPulses(pulses))
		for _, first := range []int{farLag, 4096} {
			far, direct := make([]float64, 20), make([]float64, 20)
			panels.addFar(far, first)
			panels.addNear(direct, first)
			for k := range far {
				closeTo(t, "a lag", far[k], direct[k], slices.Max(direct), 1e-6)
			}
		}
	}
}

func TestAnEchoOfSlowNoiseKeepsItsDigits(t *testing.T) {
	const tau = 1e9 // 1000 s in cycles of 1 µs
	// To first order the variance is 2π²/τ times the integral of (∫y)², and a lag is −(π ∫ t·y dt/τ)².
	echo := NewPulsed(0, []Lorentzian{{1, tau}}, nil, NewPulses([]float64{0.5, 1}))
	closeTo(t, "the variance", echo.Variance()*tau, math.Pi*math.Pi/6, 1, 1e-8)
	closeTo(t, "lag 1", echo.Correlations(2)[1]*tau, -6.0/16, 1, 1e-8)

	// Two pulses at ¼ and ¾ have the filter 16 sin⁴(πf/4) sin²(πf/2)/f², with no difference in it.
	integrate := gauss(1000)
	for _, high := range []float64{1e-9, 1e-3, 10} {
		const low = 1e-12
		angles := NewPulsed(0, nil, []Band{OneOverF(1, low, high)}, NewPulses([]float64{0.25, 0.75}))
		for _, lag := range []int{0, 1} {
			want := integrate(func(logF float64) float64 {
				f := math.Exp(logF)
				amplitude := 4 * math.Pow(math.Sin(math.Pi*f/4), 2) * math.Sin(math.Pi*f/2) / f
				return amplitude * amplitude * real(cmplx.Rect(1, 2*math.Pi*f*float64(lag)))
			}, math.Log(low), math.Log(high))
			closeTo(t, "1/f", angles.Variance()*angles.Correlations(2)[lag], want, angles.Variance(), 1e-8)
		}
	}
}

func TestPulsesLeaveWhiteNoise(t *testing.T) {
	many := make([]float64, 64)
	for i := range many {
		many[i] = (float64(i) + 0.5) / 64
	}
	for _, pulses := range append(sequences, many) {
		angles := NewPulsed(2, nil, []Band{Between(0, 2, 1e12, 2)}, NewPulses(pulses))
		closeTo(t, "the variance", angles.Variance(), 2*math.Pi*math.Pi, angles.Variance(), 1e-8)
		closeTo(t, "lag 1", angles.Correlations(2)[1], 0, 1, 1e-8)
	}
}

func TestAccumulatedVarianceAtAnyTime(t *testing.T) {
	const tau = 300
	times := []float64{0.3, 1, 41.7, 41.7, 1e7 + 0.5}
	ofBand := Accumulated(0, nil, []Band{lorentzianBand(tau, 1e9)}, times)
	closed := Accumulated(3, []Lorentzian{{1, tau}}, nil, times)
	for i, time := range times {
		want := 2 * math.Pi * math.Pi * tau * tau * (time/tau + math.Expm1(-time/tau))
		closeTo(t, "a band", ofBand[i], want, want, 1e-8)
		closeTo(t, "closed forms", closed[i], want+1.5*math.Pi*math.Pi*time, want, 1e-10)
	}
}

func BenchmarkPulsedLagsOfOneOverF(b *testing.B) {
	for b.Loop() {
		NewPulsed(0, nil, []Band{OneOverF(1, 1e-6, 1)}, NewPulses(sequences[0])).Correlations(1 << 14)
	}
}

func BenchmarkPulsedMillionLagsOfJaggedTable(b *testing.B) {
	for b.Loop() {
		NewPulsed(0, nil, jagged(20_000), NewPulses(sequences[4])).Correlations(1_000_000)
	}
}

func BenchmarkAccumulatedFor225Qubits(b *testing.B) {
	times := make([]float64, 225)
	for q := range times {
		times[q] = 30 + 0.37*float64(q)
	}
	for name, bands := range map[string][]Band{"1/f": {OneOverF(1, 1e-12, 1e3)}, "jagged": jagged(20_000)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Accumulated(0, nil, bands, times)
			}
		})
	}
}
