package noise

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func mustFactor(t *testing.T, matrix [][]float64) *Covariance {
	t.Helper()
	c, err := Factor(matrix)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// uniform returns the correlation matrix with rho between every two of n qubits.
func uniform(n int, rho float64) [][]float64 {
	return Square(n, func(i, j int) float64 {
		if i == j {
			return 1
		}
		return rho
	})
}

func checkProduct(t *testing.T, c *Covariance) {
	t.Helper()
	for i, a := range c.factor {
		for j, b := range c.factor {
			shared := min(len(a), len(b))
			got := floats.Dot(a[:shared], b[:shared])
			if !(math.Abs(got-c.Matrix[i][j]) <= 1e-9*math.Sqrt(c.Matrix[i][i]*c.Matrix[j][j])) {
				t.Errorf("the factor gives %g at (%d, %d), want %g", got, i, j, c.Matrix[i][j])
			}
		}
	}
}

func TestFactorReproducesMatricesOfEveryRank(t *testing.T) {
	const n = 6
	rng := rand.New(rand.NewPCG(1, 1))
	// Variances may differ by many decades, and may be zero.
	sigmas := [n]float64{1, 1e-9, 0, 50, 1e-3, 1}
	for rank := range n {
		modes := Square(n, func(q, _ int) float64 { return sigmas[q] * rng.NormFloat64() })
		c := mustFactor(t, Square(n, func(i, j int) float64 { return floats.Dot(modes[i][:rank], modes[j][:rank]) }))
		checkProduct(t, c)
		if c.rank != rank {
			t.Errorf("the rank is %d, want %d", c.rank, rank)
		}
	}
}

func TestFactorTakesANearlySingularMatrix(t *testing.T) {
	checkProduct(t, mustFactor(t, Square(40, func(i, j int) float64 { return math.Exp(-float64((i-j)*(i-j)) / 200) })))
}

func TestFactorRefusesIndefiniteMatrices(t *testing.T) {
	for _, matrix := range [][][]float64{
		uniform(2, 1.001), uniform(3, -0.501), {{1, 0.1}, {0.1, 0}}, {{0, 0.1}, {0.1, 1}},
	} {
		if _, err := Factor(matrix); !errors.Is(err, ErrIndefinite) {
			t.Errorf("%v gives the error %v", matrix, err)
		}
	}
}

func TestStrengthRangeOfAllPairs(t *testing.T) {
	pattern := uniform(5, 1)
	for q := range pattern {
		pattern[q][q] = 0
	}
	if low, high := StrengthRange(pattern); math.Abs(low+0.25) > 1e-12 || math.Abs(high-1) > 1e-12 {
		t.Errorf("the range is [%g, %g], want [-0.25, 1]", low, high)
	}
}

func TestMeasuredRepairsRounding(t *testing.T) {
	if _, warning, err := Measured(uniform(3, -0.5)); warning != "" || err != nil {
		t.Errorf("a singular matrix gives %q, %v", warning, err)
	}
	c, warning, err := Measured(uniform(3, -0.501))
	if err != nil || !strings.Contains(warning, "eigenvalue -0.002 ") || !strings.HasSuffix(warning, "than 0.001") {
		t.Fatalf("got %q, %v", warning, err)
	}
	checkProduct(t, c)
	for q, want := range uniform(3, -0.5) {
		if !floats.EqualApprox(c.Matrix[q], want, 1e-12) {
			t.Errorf("row %d is %v, want %v", q, c.Matrix[q], want)
		}
	}
}

func TestMeasuredNamesTheFault(t *testing.T) {
	for want, matrix := range map[string][][]float64{
		"it has 2 rows, and row 2 has 1 entries":   {{1, 0}, {0}},
		"has -1 at (2, 2)":                         {{1, 0}, {0, -1}},
		"has NaN at (1, 1)":                        {{math.NaN()}},
		"(1, 2) is 0.1 and (2, 1) is 0.2":          {{1, 0.1}, {0.2, 1}},
		"1.5 at (2, 1) is a correlation beyond ±1": uniform(2, 1.5),
		"eigenvalue -0.4, more than rounding":      uniform(3, -0.7),
	} {
		if _, _, err := Measured(matrix); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gives the error %v, want %q", matrix, err, want)
		}
	}
}
