package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/noise"
)

// drifting records a common drift of variance 1 on top of local noise of variance 1.
func drifting(seed uint64, rows, qubits int, commonTau, localTau float64) noise.Record {
	rng := rand.New(rand.NewPCG(seed, 7))
	step := func(value, tau float64) float64 {
		return value*math.Exp(-1/tau) + math.Sqrt(-math.Expm1(-2/tau))*rng.NormFloat64()
	}
	common := rng.NormFloat64()
	local := make([]float64, qubits)
	for q := range local {
		local[q] = rng.NormFloat64()
	}
	record := noise.Record{Shot: rows}
	for range rows {
		common = step(common, commonTau)
		row := make([]float64, qubits)
		for q := range row {
			local[q] = step(local[q], localTau)
			row[q] = common + local[q]
		}
		record.Angles = append(record.Angles, row)
	}
	return record
}

// between returns the fitted covariance of two qubits at a lag.
func between(m Model, i, j, lag int) float64 {
	sum := 0.0
	for _, part := range m.Parts {
		unit := memory{terms: []term{{variance: 1, tau: part.Tau, lags: part.Lags}}}
		sum += part.Covariance[i][j] * unit.autocovariance(lag + 1)[lag]
	}
	return sum
}

func checkValid(t *testing.T, m Model) {
	t.Helper()
	for _, part := range m.Parts {
		if _, warning, err := noise.Measured(part.Covariance); warning != "" || err != nil {
			t.Errorf("a part is not valid: %s %v", warning, err)
		}
	}
	lags := m.Autocorrelation[:min(len(m.Autocorrelation), 200)]
	toeplitz := noise.Square(len(lags), func(i, j int) float64 { return lags[max(i-j, j-i)] })
	if _, _, err := noise.Measured(toeplitz); err != nil || lags[0] != 1 {
		t.Errorf("the autocorrelation starts with %g: %v", lags[0], err)
	}
}

func TestPartsAreFewAndRight(t *testing.T) {
	const commonTau = 10
	for _, qubits := range []int{3, 25, 225} {
		if qubits > 25 && testing.Short() {
			continue
		}
		for _, localTau := range []float64{0, 2} {
			m := Gaussian(drifting(1, 16_000, qubits, commonTau, localTau))
			checkValid(t, m)
			if m.Groups != 2 || len(m.Parts) > 4 || len(m.Doubts) > 0 {
				t.Errorf("%d qubits: %d groups, %d parts, doubts %q", qubits, m.Groups, len(m.Parts), m.Doubts)
			}
			for _, lag := range []int{1, 4, 20} {
				shared := math.Exp(-float64(lag) / commonTau)
				own := math.Exp(-float64(lag) / localTau)
				gotShared := between(m, 0, 1, lag)
				gotOwn := between(m, 0, 0, lag) - gotShared
				if math.Abs(gotShared-shared) > 0.12 || math.Abs(gotOwn-own) > 0.06 {
					t.Errorf("%d qubits, lag %d: shared %.3f and own %.3f, want %.3f and %.3f",
						qubits, lag, gotShared, gotOwn, shared, own)
				}
			}
		}
	}
}

func TestTheMeanDoesNotSwallowASlowDrift(t *testing.T) {
	const seeds, rows, tau = 150, 400, 30
	mean := 0.0
	for seed := range uint64(seeds) {
		mean += between(Gaussian(drifting(seed, rows, 1, tau, 0)), 0, 0, tau) / seeds
	}
	// Subtracting the mean alone would take about 2τ/rows = 0.15.
	if want := math.Exp(-1); math.Abs(mean-want) > 0.08 {
		t.Errorf("the covariance after one correlation time is %.3f on average, want %.3f", mean, want)
	}
}

func TestGaussianRecordsRaiseNoAlarm(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(60) {
		rows, qubits := 10<<rng.IntN(9), 1+rng.IntN(9)
		commonTau, localTau := math.Pow(10, 4*rng.Float64()), math.Pow(10, 4*rng.Float64()-1)
		m := Gaussian(drifting(seed, rows, qubits, commonTau, localTau))
		checkValid(t, m)
		if slices.ContainsFunc(m.Doubts, func(doubt string) bool { return strings.Contains(doubt, "Gaussian") }) {
			t.Errorf("%d rows of %d qubits, τ = %.3g and %.3g: %q", rows, qubits, commonTau, localTau, m.Doubts)
		}
	}
}

func TestDegenerateRecordsFit(t *testing.T) {
	for name, record := range map[string]noise.Record{
		"constant":      {Angles: [][]float64{{0.1, 0.3}, {0.1, 0.3}, {0.1, 0.3}}, Shot: 3},
		"two rows":      {Angles: [][]float64{{0.1, 0, 0.2}, {0, 0.1, 0.2}}, Shot: 2},
		"shots of one":  {Angles: [][]float64{{0.1, 0}, {0, 0.1}, {0.3, 0.1}}, Shot: 1},
		"alternating":   {Angles: slices.Repeat([][]float64{{0.1, 1e-9}, {-0.1, -1e-9}}, 50), Shot: 100},
		"steady shots":  {Angles: [][]float64{{0.1}, {0.1}, {0.3}, {0.3}}, Shot: 2},
		"only last row": {Angles: [][]float64{{0}, {0}, {0.3}}, Shot: 3},
	} {
		t.Run(name, func(t *testing.T) {
			m := Gaussian(record)
			checkValid(t, m)
			_, plain, _ := Former(record)
			if got, least := m.Covariance[0][0], plain[0][0]-1e-15; !(got >= least && got <= 2.01*plain[0][0]) {
				t.Errorf("the variance is %g, and that of the rows %g", got, plain[0][0])
			}
		})
	}
}

func BenchmarkGaussian(b *testing.B) {
	record := drifting(1, 100_000, 25, 100, 0)
	for b.Loop() {
		Gaussian(record)
	}
}
