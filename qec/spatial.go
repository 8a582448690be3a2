package qec

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/noise"
)

// This file builds one cycle's covariance from σ and ϱ.

// sigmas takes the compiled spectrum, or nil if there is none.
func (g Gaussian) sigmas(angles angleCount, shape *compiledSpectrum) ([]float64, error) {
	switch {
	case g.T2Star != nil:
		return g.sigmasOfT2(angles, shape)
	case shape != nil:
		return angles.each("the sigma that the spectrum gives", shape.sigma, nil, 0)
	}
	return angles.each("sigma", g.Sigma, g.Sigmas, 0)
}

// pattern returns the correlations between distinct angles at ϱ = 1.
func (g Gaussian) pattern(own sourceAxes) ([][]float64, error) {
	n, points := own.count(), own.positions()
	if !(g.Length >= 0) {
		return nil, fmt.Errorf("length is %g; a correlation length is positive, or 0 for no decay", g.Length)
	}
	if g.Length > 0 && points == nil {
		return nil, fmt.Errorf("length needs the distances between qubits, and the code %s has no coordinates; "+
			"give it some", own.code)
	}
	paired := map[[2]int]bool{}
	for _, pair := range g.Pairs {
		if min(pair[0], pair[1]) < 1 || max(pair[0], pair[1]) > n || pair[0] == pair[1] {
			return nil, fmt.Errorf("pairs has %v; a pair is two different %ss from 1 to %d",
				pair, own.angles().noun(), n)
		}
		paired[pair], paired[[2]int{pair[1], pair[0]}] = true, true
	}
	return noise.Square(n, func(i, j int) float64 {
		if i == j || g.Pairs != nil && !paired[[2]int{i + 1, j + 1}] {
			return 0
		}
		if g.Length == 0 {
			return 1
		}
		return math.Exp(-floats.Distance(points[i], points[j], 2) / g.Length)
	}), nil
}

func (g Gaussian) spatial(own sourceAxes, shape *compiledSpectrum) (*noise.Covariance, error) {
	sigmas, err := g.sigmas(own.angles(), shape)
	if err != nil {
		return nil, err
	}
	pattern, err := g.pattern(own)
	if err != nil {
		return nil, err
	}
	covariance, err := noise.Factor(noise.Square(len(sigmas), func(i, j int) float64 {
		if i == j {
			return sigmas[i] * sigmas[i]
		}
		return sigmas[i] * sigmas[j] * (g.Rho * pattern[i][j])
	}))
	if err != nil || !(math.Abs(g.Rho) <= 1) {
		low, high := noise.StrengthRange(pattern)
		return nil, fmt.Errorf("rho is %g, which no noise on these %d %ss can have; the allowed range is %.6g "+
			"to %.6g", g.Rho, len(sigmas), own.angles().noun(), low, high)
	}
	return covariance, nil
}
