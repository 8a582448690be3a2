package fft

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
)

func TestTransformsMatchGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for size := 2; size <= 1<<11; size *= 2 {
		given := make([]complex128, size)
		for j := range given {
			given[j] = complex(rng.NormFloat64(), rng.NormFloat64())
		}
		plan, x := New(size), slices.Clone(given)
		plan.Forward(x)
		for k, want := range fourier.NewCmplxFFT(size).Sequence(nil, given) {
			if got := x[plan.Place(k-size)]; !(cmplx.Abs(got-want) < 1e-11) {
				t.Fatalf("size %d: frequency %d is %g, want %g", size, k, got, want)
			}
		}
		plan.Backward(x)
		for j, want := range given {
			if got := x[j] / complex(float64(size), 0); !(cmplx.Abs(got-want) < 1e-13) {
				t.Fatalf("size %d: entry %d comes back as %g, want %g", size, j, got, want)
			}
		}
	}
}
