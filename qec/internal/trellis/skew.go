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
	u, v weights
	// The shape is the decoder's flip probability over its mean, and at least leastShape. These are by step.
	rootShape, inverseRootShape []lanes.Vec
	share                       []lanes.Vec // of a rate in the mean of rate over shape
	leastShape                  float64
	// r is root × rootShape. Each of these is a single factor for all steps.
	root, inverseRoot []lanes.Vec
}

var minusOne = filled(1, -1)

// newSkew returns one that must be told what to expect.
func newSkew(steps int, leastShape float64) *skew {
	vecs := func() []lanes.Vec { return make([]lanes.Vec, steps) }
	return &skew{
		u:         weights{stay: vecs(), flip: vecs()},
		v:         weights{stay: filled(steps, 1), flip: vecs()},
		rootShape: vecs(), inverseRootShape: vecs(), share: vecs(), leastShape: leastShape,
		root: make([]lanes.Vec, 1), inverseRoot: make([]lanes.Vec, 1),
	}
}

// expect takes the shape from the marginals.
func (s *skew) expect(marginals []lanes.Vec) {
	const tiny = 1e-200
	n := float64(len(marginals))
	mean := tiny
	for i := range marginals {
		mean += marginals[i][0] / n
	}
	for i := range marginals {
		shape := max(s.leastShape, marginals[i][0]/mean)
		s.rootShape[i].Fill(math.Sqrt(shape))
		s.inverseRootShape[i].Fill(1 / math.Sqrt(shape))
		s.share[i].Fill(1 / (n * shape))
	}
}

// tune sets the weights, and writes each qubit's weight on a path. The factor of the shape is the odds of the mean
// rate, which makes about half of a path's qubits flip, as in the lightest failures.
func (s *skew) tune(onPath, rate []lanes.Vec) {
	for lane, mean := range dot(s.share, rate) {
		odds := min(1, mean/(1-min(mean, 0.5)))
		s.root[0][lane] = math.Sqrt(odds)
		s.inverseRoot[0][lane] = 1 / s.root[0][lane]
	}
	lanes.MulAdd(s.u.stay, rate, minusOne, s.v.stay)
	lanes.Multiply(s.u.flip, rate, s.inverseRoot)
	lanes.Multiply(s.u.flip, s.u.flip, s.inverseRootShape)
	lanes.Multiply(s.v.flip, s.rootShape, s.root)
	lanes.MulAdd(onPath, s.u.stay, s.v.flip, s.u.flip)
}

func dot(a, b []lanes.Vec) (sum lanes.Vec) {
	for i := range a {
		for lane, x := range &b[i] {
			sum[lane] += a[i][lane] * x
		}
	}
	return sum
}
