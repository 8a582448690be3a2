// Package gf2 is linear algebra on bit vectors.
//
// A [Vec] packs bit i into word i/64, so a sum is an exclusive or and an inner product is the parity
// of a population count. A matrix is a slice of rows. The rest is Gaussian elimination. [Span] does
// it one row at a time, to tell whether a row is new. [Reduce] does it in full, with the columns in
// any order; [Kernel] reads its basis from the columns without a pivot, and [Duals] from an identity
// matrix that is carried along. [Sparse] reduces on random orders of columns to find light rows. It
// is a seeded heuristic: repeatable, but not sure to find the lightest basis.
package gf2

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// Vec is a vector over F₂. Vectors that meet in one operation have the same length.
type Vec []uint64

// New returns a vector of n bits with ones at the given places.
func New(n int, ones ...int) Vec {
	v := make(Vec, (n+63)/64)
	for _, i := range ones {
		v.Flip(i)
	}
	return v
}

// Has reports whether bit i is one.
func (v Vec) Has(i int) bool { return v[i>>6]>>(i&63)&1 == 1 }

// Flip inverts bit i.
func (v Vec) Flip(i int) { v[i>>6] ^= 1 << (i & 63) }

// Add adds w to v in place.
func (v Vec) Add(w Vec) {
	for i, word := range w {
		v[i] ^= word
	}
}

// Clone returns a copy.
func (v Vec) Clone() Vec { return slices.Clone(v) }

// Plus returns the sum as a new vector.
func (v Vec) Plus(w Vec) Vec {
	sum := v.Clone()
	sum.Add(w)
	return sum
}

// Overlap counts the places where both vectors are one.
func (v Vec) Overlap(w Vec) int {
	count := 0
	for i, word := range w {
		count += bits.OnesCount64(v[i] & word)
	}
	return count
}

// Dot reports whether the inner product is one.
func (v Vec) Dot(w Vec) bool { return v.Overlap(w)&1 == 1 }

// Weight counts the ones.
func (v Vec) Weight() int { return v.Overlap(v) }

// First returns the place of the first one, or −1.
func (v Vec) First() int {
	for i, word := range v {
		if word != 0 {
			return 64*i + bits.TrailingZeros64(word)
		}
	}
	return -1
}

// Last returns the place of the last one, or −1.
func (v Vec) Last() int {
	for i, word := range slices.Backward(v) {
		if word != 0 {
			return 64*i + bits.Len64(word) - 1
		}
	}
	return -1
}

// Ones lists the places of the ones in rising order.
func (v Vec) Ones() []int {
	places := make([]int, 0, v.Weight())
	for i, word := range v {
		for ; word != 0; word &= word - 1 {
			places = append(places, 64*i+bits.TrailingZeros64(word))
		}
	}
	return places
}

// Key returns the vector in a form that can index a map.
func (v Vec) Key() string {
	key := make([]byte, 0, 8*len(v))
	for _, word := range v {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return string(key)
}

// Sign returns (−1)^(bit i).
func (v Vec) Sign(i int) float64 {
	if v.Has(i) {
		return -1
	}
	return 1
}

// Apply returns the inner product of v with each row.
func Apply(rows []Vec, v Vec) Vec {
	image := New(len(rows))
	for i, row := range rows {
		if row.Dot(v) {
			image.Flip(i)
		}
	}
	return image
}

// Transpose returns the n columns of a matrix.
func Transpose(rows []Vec, n int) []Vec {
	columns := make([]Vec, n)
	for j := range columns {
		columns[j] = New(len(rows))
	}
	for i, row := range rows {
		for _, j := range row.Ones() {
			columns[j].Flip(i)
		}
	}
	return columns
}
