package cumulant

import (
	"math"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/protocol"
)

// term is one independent part of one qubit's angle.
type term struct {
	variance    float64
	correlation func(lag int) float64
}

func decaying(tau float64) func(int) float64 {
	return func(lag int) float64 { return math.Pow(math.Exp(-1/tau), float64(lag)) }
}

func ringing(lag int) float64 { return decaying(6)(lag) * math.Cos(float64(lag)) }

// example is noise on one qubit, beside its covariance written out.
type example struct {
	noise      *noise.Gaussian
	covariance [][]float64
}

const (
	cycles = 13
	mean   = 0.3
)

func examples(t *testing.T) map[string]example {
	factor := func(matrix [][]float64) *noise.Covariance {
		c, err := noise.Factor(matrix)
		if err != nil {
			t.Fatal(err)
		}
		return c
	}
	writeOut := func(terms ...term) [][]float64 {
		return noise.Square(cycles, func(r, s int) (sum float64) {
			for _, part := range terms {
				sum += part.variance * part.correlation(max(r-s, s-r))
			}
			return sum
		})
	}
	of := func(parts ...noise.Separable) *noise.Gaussian {
		return &noise.Gaussian{Mean: []float64{mean}, Parts: parts}
	}
	exponential := func(variance, tau float64) noise.Separable {
		return noise.Separable{Space: factor([][]float64{{variance}}), Tau: tau}
	}
	rung := writeOut(term{1, ringing})
	listed := exponential(2, 0)
	listed.Series = &noise.Series{Known: cycles, Lags: func(count int) []float64 { return rung[0][:count] }}
	growing := noise.Square(cycles, func(r, s int) float64 { return float64((r+1)*(s+1)) * rung[r][s] })
	return map[string]example{
		"white":  {of(exponential(2, 0)), writeOut(term{2, decaying(0)})},
		"brief":  {of(exponential(2, 0.2)), writeOut(term{2, decaying(0.2)})},
		"drift":  {of(exponential(2, 4)), writeOut(term{2, decaying(4)})},
		"static": {of(exponential(2, math.Inf(1))), writeOut(term{2, decaying(math.Inf(1))})},
		"listed": {of(listed), writeOut(term{2, ringing})},
		"three parts": {
			of(exponential(1, 0), exponential(2, 4), exponential(3, 9)),
			writeOut(term{1, decaying(0)}, term{2, decaying(4)}, term{3, decaying(9)}),
		},
		"whole": {&noise.Gaussian{Mean: []float64{mean}, Whole: []*noise.Covariance{factor(growing)}}, growing},
	}
}

func checkClose(t *testing.T, name string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9*max(1, math.Abs(want))) {
		t.Errorf("%s = %.12g, want %.12g", name, got, want)
	}
}

func TestExponentialReachMatchesTheDoubleSum(t *testing.T) {
	for _, tau := range []float64{0, 0.3, 5, 1e3, 1e5, 1e7, math.Inf(1)} {
		for _, length := range []int{1, 2, 40} {
			want := 0.0
			for r := range length {
				for s := range length {
					want += decaying(tau)(max(r-s, s-r)) / float64(length)
				}
			}
			if got := ExponentialReach(tau, float64(length)); !(math.Abs(got/want-1) < 1e-9) {
				t.Errorf("ExponentialReach(%g, %d) = %.12g, want %.12g", tau, length, got, want)
			}
		}
	}
}

func TestScalesMatchTheDoubleSum(t *testing.T) {
	for name, e := range examples(t) {
		var trace, all float64
		for r, row := range e.covariance {
			trace += row[r]
			for _, value := range row {
				all += math.Abs(value)
			}
		}
		power, correlated := Scales(e.noise, cycles)
		checkClose(t, name+": σ²", power, trace/cycles+mean*mean)
		checkClose(t, name+": R_c", correlated, all/trace)
	}
}

func TestScalesOfFixedAngles(t *testing.T) {
	power, correlated := Scales(&noise.Gaussian{Mean: []float64{1, 3}}, cycles)
	checkClose(t, "σ²", power, 5)
	checkClose(t, "R_c", correlated, 1)
}

// square is the coefficient (θ − ⟨θ⟩)² of one qubit. Two of them have the covariance 2·cov(θ, θ')².
type square struct{ variance float64 }

func (s square) Mean() float64 { return s.variance }
func (square) Cost() float64   { return 1 }

func (square) Covariance(_ square, cross [][]float64) float64 { return 2 * cross[0][0] * cross[0][0] }

func (s square) Profile(cross [][]float64) func(float64) float64 {
	return func(rho float64) float64 { return rho * rho * s.Covariance(s, cross) }
}

func TestSumMatchesTheDoubleSum(t *testing.T) {
	for name, e := range examples(t) {
		byCycle := make([]square, e.noise.Distinct(cycles))
		for r := range byCycle {
			byCycle[r].variance = e.covariance[r][r]
		}
		for _, rule := range []protocol.Rule{protocol.Bare, protocol.Echo, {Pattern: "01101"}} {
			var want Moments
			for r, row := range e.covariance {
				want.Mean += rule.Sign(r) * row[r]
				want.Squares += 3 * row[r] * row[r]
				for s, value := range row {
					want.Variance += rule.Sign(r) * rule.Sign(s) * 2 * value * value
				}
			}
			label := name + " with " + rule.Pattern
			got, err := Sum(t.Context(), e.noise, byCycle, rule, cycles, math.Inf(1))
			if err != nil {
				t.Fatal(err)
			}
			checkClose(t, label+": mean", got.Mean, want.Mean)
			checkClose(t, label+": variance", got.Variance, want.Variance)
			checkClose(t, label+": squares", got.Squares, want.Squares)

			got, err = Sum(t.Context(), e.noise, byCycle, rule, cycles, 0)
			if err != nil || !math.IsNaN(got.Variance) || !math.IsNaN(got.Squares) {
				t.Errorf("%s and no budget gives %+v, %v", label, got, err)
			}
			checkClose(t, label+": mean without a budget", got.Mean, want.Mean)
		}
	}
}

func TestTruncationForOneCommonAngle(t *testing.T) {
	// Let Σ χZZ ∝ x² and Σ χZI ∝ x, with ⟨x²⟩, ⟨x⁴⟩, ⟨x⁶⟩ = 1, 3, 15. Then the phase is normal and
	// has no fourth cumulant, and the incoherent part has the variance 2κ₁².
	const kappa1, coherent = -0.1, 0.02
	want := -15*kappa1*kappa1*kappa1/6 - (3-1)*kappa1*coherent/2
	checkClose(t, "in full", Truncation(kappa1, coherent, 2*kappa1*kappa1, 0, 2, 1), want)
	checkClose(t, "from the share", Truncation(kappa1, coherent, math.NaN(), 1, 2, 1), want)
	checkClose(t, "without fluctuation", Truncation(kappa1, coherent, 0, 1, 2, 1), 0)
	// With Σ χZI ∝ x³ the kurtosis is ⟨x¹²⟩/⟨x⁶⟩² = 10395/15².
	checkClose(t, "a cubic phase", Truncation(0, 1, 0, 1, 4, 3), (10395.0/225-3)/24)
}
