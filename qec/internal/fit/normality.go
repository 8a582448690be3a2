package fit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/proseqec/proseqec/qec/internal/noise"
)

// departures warns if a qubit, the sum of all, or a mode that stands out is far from Gaussian.
func (m *modes) departures(centred *mat.Dense, groups []group, memories []memory) []string {
	const mostInSmallGroup = 3 // the modes of a larger one are arbitrary mixtures
	rows, n := centred.Dims()
	_, count := m.patterns.Dims()
	var byMode []redundancy
	for i, g := range groups {
		r := redundancyOf(memories[i].autocovariance(m.shot))
		for range g.size {
			byMode = append(byMode, r)
		}
	}
	warn := func(what, how string) []string {
		return []string{fmt.Sprintf("the trace is far from Gaussian: %s has %s; the fit may be far off, "+
			"so replay the trace", what, how)}
	}

	sums := make([]float64, rows)
	for r := range sums {
		sums[r] = floats.Sum(centred.RawRowView(r))
	}
	common := make([]float64, count)
	for q := range n {
		loadings := m.patterns.RawRowView(q)
		floats.Add(common, loadings)
		if how := m.departure(mat.Col(nil, q, centred), mixed(byMode, loadings)); how != "" {
			return warn(fmt.Sprintf("qubit %d", q+1), how)
		}
	}
	cancels := floats.Norm(common, 2) < math.Sqrt(leastVariance)*mat.Norm(m.patterns, 2)
	if how := m.departure(sums, mixed(byMode, common)); how != "" && !cancels {
		return warn("the common angle", how)
	}
	for _, g := range groups {
		if g.size > mostInSmallGroup {
			continue
		}
		for mode := g.first; mode < g.first+g.size; mode++ {
			if how := m.departure(mat.Col(nil, mode, m.series), byMode[mode]); how != "" {
				return warn("a combination of the qubits", how)
			}
		}
	}
	return nil
}

// redundancy holds Σ|ρ|³ and Σρ⁴ over the lags: the factors by which correlations in time raise the
// variances of a measured skewness and kurtosis.
type redundancy struct{ third, fourth float64 }

func redundancyOf(autocovariance []float64) redundancy {
	r := redundancy{third: 1, fourth: 1}
	for i, value := range autocovariance[1:] {
		rho := math.Abs(value / autocovariance[0])
		pairs := 2 * (1 - float64(i+1)/float64(len(autocovariance)))
		r.third += pairs * rho * rho * rho
		r.fourth += pairs * rho * rho * rho * rho
	}
	return r
}

// mixed bounds the redundancy of a sum of modes from above, since the powers are convex.
func mixed(byMode []redundancy, loadings []float64) redundancy {
	var r redundancy
	total := floats.Dot(loadings, loadings)
	for mode, loading := range loadings {
		share := loading * loading / total
		r.third += share * byMode[mode].third
		r.fourth += share * byMode[mode].fourth
	}
	return r
}

// departure says how a centred series is not normal. The series may be slower than the group that it
// was pooled with, so an alarm must also hold by its own correlation in time.
func (m *modes) departure(series []float64, fitted redundancy) string {
	if abnormality(series, fitted) == "" {
		return ""
	}
	lags := make([]float64, m.shot)
	for shot := range slices.Chunk(series, m.shot) {
		floats.Add(lags, noise.LaggedProducts(shot))
	}
	own := redundancyOf(lags)
	return abnormality(series, redundancy{third: max(own.third, fitted.third), fourth: max(own.fourth, fitted.fourth)})
}

// abnormality names a feature of a centred series that is both large and beyond chance.
func abnormality(series []float64, r redundancy) string {
	const (
		leastShape = 0.5  // the skewness or excess kurtosis that matters
		falseAlarm = 1e-7 // the chance that a normal series has an outlier
		// In standard errors. A measured kurtosis has a long tail upwards, and a short one downwards.
		upwards, downwards = 8, 5
	)
	count := float64(len(series))
	sigma := floats.Norm(series, 2) / math.Sqrt(count)
	if sigma == 0 {
		return ""
	}
	skewness, kurtosis, farthest := 0.0, -3.0, 0.0
	for _, value := range series {
		z := value / sigma
		skewness += z * z * z / count
		kurtosis += z * z * z * z / count
		farthest = max(farthest, math.Abs(z))
	}
	skewnessErr := math.Sqrt(6 * r.third / count)
	kurtosisErr := math.Sqrt(24 * r.fourth / count)
	switch {
	case farthest > math.Sqrt(2*math.Log(count/falseAlarm)):
		return fmt.Sprintf("outliers, up to %.0f σ from the mean", farthest)
	case kurtosis > max(leastShape, upwards*kurtosisErr):
		return fmt.Sprintf("heavy tails (excess kurtosis %.2g), as from bursts", kurtosis)
	case -kurtosis > max(leastShape, downwards*kurtosisErr):
		return fmt.Sprintf("light tails (excess kurtosis %.2g), as from two-level noise", kurtosis)
	case math.Abs(skewness) > max(leastShape, upwards*skewnessErr):
		return fmt.Sprintf("a lopsided distribution (skewness %.2g)", skewness)
	}
	return ""
}
