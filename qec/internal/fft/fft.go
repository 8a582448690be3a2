// Package fft is a complex Fourier transform for sizes that are powers of two.
//
// It stands in for gonum's where transforms are most of the work. It is faster because it works in
// place, recurses so that the small transforms stay in the cache, and leaves the result in
// bit-reversed order, which a convolution need never undo.
package fft

import (
	"math"
	"math/bits"
	"math/cmplx"
)

// Plan holds the factors for one size. It never changes, so goroutines may share it.
type Plan struct {
	size     int
	twiddles [][3]complex128 // w, w² and w³ for each butterfly of the outermost pass
	quarter  *Plan           // nil up to size 4
}

// New plans for a size that is a power of two, and at least 2.
func New(size int) *Plan {
	p := &Plan{size: size, twiddles: make([][3]complex128, size/4)}
	for j := range p.twiddles {
		w := cmplx.Rect(1, 2*math.Pi*float64(j)/float64(size))
		p.twiddles[j] = [3]complex128{w, w * w, w * w * w}
	}
	if size > 4 {
		p.quarter = New(size / 4)
	}
	return p
}

// Place returns where Forward leaves frequency k, which is taken modulo the size.
func (p *Plan) Place(k int) int {
	return int(bits.Reverse(uint(k)) >> (bits.LeadingZeros(uint(p.size)) + 1))
}

// Forward replaces x by Σⱼ x[j]·exp(2πi·jk/size), with each k at its Place.
func (p *Plan) Forward(x []complex128) {
	if p.size == 2 {
		x[0], x[1] = x[0]+x[1], x[0]-x[1]
		return
	}
	a, b, c, d := p.quarters(x)
	for j := range p.twiddles {
		w := &p.twiddles[j]
		evenSum, evenDifference := a[j]+c[j], a[j]-c[j]
		oddSum, oddDifference := b[j]+d[j], timesI(b[j]-d[j])
		a[j] = evenSum + oddSum
		b[j] = (evenSum - oddSum) * w[1]
		c[j] = (evenDifference + oddDifference) * w[0]
		d[j] = (evenDifference - oddDifference) * w[2]
	}
	if p.quarter != nil {
		p.quarter.Forward(a)
		p.quarter.Forward(b)
		p.quarter.Forward(c)
		p.quarter.Forward(d)
	}
}

// Backward undoes Forward, but for a factor of size.
func (p *Plan) Backward(x []complex128) {
	if p.size == 2 {
		p.Forward(x)
		return
	}
	a, b, c, d := p.quarters(x)
	if p.quarter != nil {
		p.quarter.Backward(a)
		p.quarter.Backward(b)
		p.quarter.Backward(c)
		p.quarter.Backward(d)
	}
	for j := range p.twiddles {
		w := &p.twiddles[j]
		second, third, fourth := b[j]*cmplx.Conj(w[1]), c[j]*cmplx.Conj(w[0]), d[j]*cmplx.Conj(w[2])
		evenSum, oddSum := a[j]+second, a[j]-second
		evenDifference, oddDifference := third+fourth, timesI(fourth-third)
		a[j], c[j] = evenSum+evenDifference, evenSum-evenDifference
		b[j], d[j] = oddSum+oddDifference, oddSum-oddDifference
	}
}

func (p *Plan) quarters(x []complex128) (a, b, c, d []complex128) {
	n := len(p.twiddles)
	return x[:n], x[n:][:n], x[2*n:][:n], x[3*n:][:n]
}

func timesI(z complex128) complex128 { return complex(-imag(z), real(z)) }
