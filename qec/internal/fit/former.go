package fit

import (
	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/noise"
)

// Former returns the first release's fit: the means, the covariance within a cycle, and one correlation
// in time. The keys of its stores hold every bit of these, so the arithmetic must never change.
func Former(r noise.Record) (means []float64, covariance [][]float64, lags []float64) {
	n, count := len(r.Angles[0]), float64(len(r.Angles))
	centred := make([][]float64, n)
	means, lags = make([]float64, n), make([]float64, r.Shot)
	for q := range centred {
		for _, row := range r.Angles {
			centred[q] = append(centred[q], row[q])
		}
		means[q] = floats.Sum(centred[q]) / count
		floats.AddConst(-means[q], centred[q])
		for first := 0; first < len(r.Angles); first += r.Shot {
			floats.Add(lags, noise.LaggedProducts(centred[q][first:first+r.Shot]))
		}
	}
	if lags[0] == 0 {
		lags[0] = 1
	}
	floats.Scale(1/lags[0], lags)
	covariance = noise.Square(n, func(i, j int) float64 { return floats.Dot(centred[i], centred[j]) / count })
	return means, covariance, lags
}
