// Package table is the engine for small codes. It holds one amplitude for every label of an error,
// that is, its syndrome and logical class, and so gives a cycle's channel exactly.
//
// Labels add when errors multiply. So, from ψ(0) = 1, the rotation of a qubit whose Z has the label g
// is one pass of butterflies over the table:
//
//	ψ(t) ← cos θ·ψ(t) − i sin θ·ψ(t ⊕ g)
//
// After the last qubit, χZZ is the sum of |ψ|² over the labels that the decoder fails on, and χZI
// comes from the products of those entries with their partners in the other class. The same passes
// with the weights (1−p, p) are the exact decoder, and with (cos²θ, sin²θ) physical twirling.
//
// [Table] does this plainly, for one set of angles. [Schedule] and [Engine] do it fast for a batch:
// qubits with equal labels merge, the entries are real, and the table starts with two entries and
// doubles only when a qubit's label is independent of those before it.
package table

import (
	"math"
	"math/bits"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/decode"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// MaxBits is the most bits that a label may have.
const MaxBits = 22

// classBit is the bit of a label that tells the two classes of a syndrome apart.
const classBit = 1

// Table describes the labels of a code. Bit 0 of a label is the class, and the rest the syndrome.
type Table struct {
	Bits int
	// Columns holds the label of a Z error on each qubit.
	Columns []uint32
}

// New returns the table, or nil if it needs more than MaxBits.
func New(checks []gf2.Vec, class gf2.Vec, n int) *Table {
	if len(checks)+1 > MaxBits {
		return nil
	}
	t := &Table{Bits: len(checks) + 1}
	for _, column := range gf2.Transpose(append([]gf2.Vec{class}, checks...), n) {
		t.Columns = append(t.Columns, uint32(column[0]))
	}
	return t
}

// spread sums, over the errors with each label, the product of their qubits' weights.
func spread[T float64 | complex128](t *Table, weights func(q int) (stay, flip T)) []T {
	sums := make([]T, 1<<t.Bits)
	sums[0] = 1
	reached := uint32(1)
	for q, column := range t.Columns {
		stay, flip := weights(q)
		reached = max(reached, 1<<bits.Len32(column))
		for label := range reached {
			if partner := label ^ column; partner >= label {
				a, b := sums[label], sums[partner]
				sums[label], sums[partner] = stay*a+flip*b, stay*b+flip*a
			}
		}
	}
	return sums
}

// Decode returns the failure weight of each label, for independent flips with these probabilities.
func (t *Table) Decode(flips []float64) []float64 {
	failure := spread(t, func(q int) (stay, flip float64) { return 1 - flips[q], flips[q] })
	for label := 0; label < len(failure); label += 2 {
		failure[label] = decode.Failure(failure[label], failure[label+1])
		failure[label+1] = 1 - failure[label]
	}
	return failure
}

// AfterFlips returns the chance that each label fails once independent Z flips have been added to it.
// All terms are positive, so the smallest chance keeps its digits.
func (t *Table) AfterFlips(failure, flips []float64) []float64 {
	chances := slices.Clone(failure)
	for q, column := range t.Columns {
		stay, flip := 1-flips[q], flips[q]
		for label := range uint32(len(chances)) {
			if partner := label ^ column; partner > label {
				a, b := chances[label], chances[partner]
				chances[label], chances[partner] = stay*a+flip*b, stay*b+flip*a
			}
		}
	}
	return chances
}

// Amplitudes returns the summed amplitude of each label, in the eigenspace with the given signs.
func (t *Table) Amplitudes(angles []float64, signs gf2.Vec) []complex128 {
	return spread(t, func(q int) (stay, flip complex128) {
		sin, cos := math.Sincos(angles[q])
		return complex(cos, 0), complex(0, -signs.Sign(q)*sin)
	})
}

// Channel returns χZZ and χZI for one set of angles.
func (t *Table) Channel(angles []float64, encoding stabilizer.Encoding, failure []float64) (zz, zi float64) {
	if encoding.Twirled {
		probabilities := spread(t, func(q int) (stay, flip float64) {
			sin, cos := math.Sincos(angles[q])
			return cos * cos, sin * sin
		})
		for label, p := range probabilities {
			zz += failure[label] * p
		}
		return zz, 0
	}
	amplitudes := t.Amplitudes(angles, encoding.Signs)
	for label, b := range amplitudes {
		zz += failure[label] * (real(b)*real(b) + imag(b)*imag(b))
		if excess := failure[label] - failure[label^classBit]; excess > 0 {
			a := amplitudes[label^classBit]
			zi += excess * (imag(a)*real(b) - real(a)*imag(b))
		}
	}
	return zz, zi
}

// Lightest returns an error of least weight for every label.
func (t *Table) Lightest() []gf2.Vec {
	found := make([]gf2.Vec, 1<<t.Bits)
	found[0] = gf2.New(len(t.Columns))
	for queue := []uint32{0}; len(queue) > 0; queue = queue[1:] {
		for q, column := range t.Columns {
			if next := queue[0] ^ column; found[next] == nil {
				found[next] = found[queue[0]].Clone()
				found[next].Flip(q)
				queue = append(queue, next)
			}
		}
	}
	return found
}

// Merge returns the table in which qubits with equal columns act as one, by the signed sum of
// their angles, and the qubits behind each column. Qubits that only add a phase are left out.
func (t *Table) Merge() (merged *Table, groups [][]int) {
	merged = &Table{Bits: t.Bits}
	for q, column := range t.Columns {
		if i := slices.Index(merged.Columns, column); i >= 0 {
			groups[i] = append(groups[i], q)
		} else if column != 0 {
			merged.Columns = append(merged.Columns, column)
			groups = append(groups, []int{q})
		}
	}
	return merged, groups
}

// LeastWeights returns the least weight of an error with each label.
func (t *Table) LeastWeights() []uint8 {
	weights := make([]uint8, 1<<t.Bits)
	for label := 1; label < len(weights); label++ {
		weights[label] = MaxBits + 1
	}
	for _, column := range t.Columns {
		for label, weight := range weights {
			weights[label] = min(weight, weights[uint32(label)^column]+1)
		}
	}
	return weights
}
