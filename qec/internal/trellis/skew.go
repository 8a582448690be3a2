package trellis

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// skew adapts the proposal to angles that differ from what the decoder expects.
//
// Along a logical operator the likely failures then flip the qubits whose angles happen to be large,
// and a fair coin for each finds them exponentially seldom. Let the decoder expect the odds r² on a
// qubit whose rate is p. The skewed proposal flips it with the odds p/r against (1−p)·r, and their
// sum is its weight on a path. Syndrome s then has probability (U₀V₁ + U₁V₀)/Z, where over a class U
// sums the weights (1−p, p/r) and V the weights (1, r). By Cauchy–Schwarz U·V still bounds |B_s|².
// It costs one more sweep, and equals the plain proposal where r² = p/(1−p).
type skew struct {
	// By step: the weights of U and of V, without and with a Z.
	stayU, flipU, stayV, flipV []lanes.Vec
	// shape is the decoder's flip probability over its mean, by step. It is at least leastShape.
	shape      []float64
	leastShape float64
}

func newSkew(steps int, leastShape float64) *skew {
	vecs := func() []lanes.Vec { return make([]lanes.Vec, steps) }
	s := &skew{
		stayU: vecs(), flipU: vecs(), stayV: vecs(), flipV: vecs(),
		shape: make([]float64, steps), leastShape: leastShape,
	}
	for i := range s.stayV {
		s.stayV[i].Fill(1)
	}
	return s
}

// tune sets the weights, and writes each qubit's weight on a path.
func (s *skew) tune(onPath, rate, marginals []lanes.Vec) {
	const tiny = 1e-200
	mean := tiny
	for i := range marginals {
		mean += marginals[i][0] / float64(len(marginals))
	}
	for i := range marginals {
		s.shape[i] = max(s.leastShape, marginals[i][0]/mean)
	}
	var root, inverseRoot lanes.Vec
	for lane, scale := range s.balance(rate) {
		root[lane] = math.Sqrt(scale)
		inverseRoot[lane] = 1 / root[lane]
	}
	for i := range rate {
		rootShape := math.Sqrt(s.shape[i])
		inverseRootShape := 1 / rootShape
		stayU, flipU, flipV, weight := &s.stayU[i], &s.flipU[i], &s.flipV[i], &onPath[i]
		for lane, p := range &rate[i] {
			stayU[lane] = 1 - p
			flipU[lane] = p * inverseRoot[lane] * inverseRootShape
			flipV[lane] = root[lane] * rootShape
			weight[lane] = flipU[lane] + stayU[lane]*flipV[lane]
		}
	}
}

// balance returns the factor of the shape that makes about half of a path's qubits flip, as in the
// lightest failures: the odds of the mean rate.
func (s *skew) balance(rate []lanes.Vec) lanes.Vec {
	var scale lanes.Vec
	for i := range rate {
		share := 1 / (float64(len(rate)) * s.shape[i])
		for lane, p := range &rate[i] {
			scale[lane] += share * p
		}
	}
	for lane, mean := range scale {
		scale[lane] = min(1, mean/(1-min(mean, 0.5)))
	}
	return scale
}

// flips reports whether a qubit on the path flips, given a uniform number and the qubit's weight there.
func (s *skew) flips(step, lane int, uniform, onPath float64) bool {
	return uniform*onPath < s.flipU[step][lane]
}
