package spectrum

import (
	"math"
	"math/cmplx"
)

// mostTurn is the angle over half a panel that the Gauss nodes follow to 1e-11, in radians.
const mostTurn = 1.0

// cosineTransform integrates the panels against cos(2πfk), for count lags k from first on.
func cosineTransform(panels []panel, first, count int) []float64 {
	// The costs are in visits of one panel by one lag.
	const fastPerPanel, fastPerLag = 12, 3
	if first < 1 || len(panels)*count <= fastPerPanel*len(panels)+fastPerLag*count {
		return directTransform(panels, first, count)
	}
	return fastTransform(panels, first, count)
}

// directTransform visits each panel for each lag. It is exact however fast the cosine oscillates:
// the Fourier transform of a Legendre polynomial is a spherical Bessel function.
func directTransform(panels []panel, first, count int) []float64 {
	sums := make([]float64, count)
	for i := range panels {
		p := &panels[i]
		centre := p.alias(0)
		for k := range sums {
			sums[k] += p.transformAbout(centre, math.Abs(float64(first+k)))
		}
	}
	return sums
}

// transform integrates the series against cos(2πf·time), for a time that need not be whole.
func (p *panel) transform(time float64) float64 {
	return p.transformAbout(p.low+p.half(), math.Abs(time))
}

// transformAbout takes the panel's middle frequency or, for a whole lag, its alias.
func (p *panel) transformAbout(centre, lag float64) float64 {
	a, half := &p.series, p.half()
	j := sphericalBessel(2 * math.Pi * lag * half)
	even := a[0]*j[0] - a[2]*j[2] + a[4]*j[4]
	odd := a[1]*j[1] - a[3]*j[3] + a[5]*j[5]
	turn := phase(centre, lag)
	return 2 * half * (real(turn)*even - imag(turn)*odd)
}

func sphericalBessel(x float64) (j [degree + 1]float64) {
	if x < 1 {
		first := 1.0
		for n := range j {
			for m, term := 1, first; math.Abs(term) > 1e-17; m++ {
				j[n] += term
				term *= -x * x / float64(2*m*(2*m+2*n+1))
			}
			first *= x / float64(2*n+3)
		}
		return j
	}
	sin, cos := math.Sincos(x)
	j[0], j[1] = sin/x, (sin/x-cos)/x
	for n := 2; n <= degree; n++ {
		j[n] = float64(2*n-1)/x*j[n-1] - j[n-2]
	}
	return j
}

// fastTransform turns the panels into tones. One over which the cosine turns little enters by its
// Gauss nodes. Any other is integrated by parts, which leaves the derivatives at its two edges:
//
//	∫ p(f) exp(iωf) df = −Σₘ (i/ω)ᵐ⁺¹ [p⁽ᵐ⁾(f) exp(iωf)].
//
// Those terms cancel where the panel is narrow, so the last lag must be within a few times the first.
func fastTransform(panels []panel, first, count int) []float64 {
	slowest := 2 * math.Pi * float64(first)
	fastest := 2 * math.Pi * float64(first+count)
	var points []tone
	var jumps [degree + 1][]tone // by order of the derivative, as they stand at the first lag
	total := 0.0
	for i := range panels {
		p := &panels[i]
		total += p.integral()
		if fastest*p.half() <= mostTurn {
			for n, x := range nodes {
				points = append(points, tone{p.alias(x), complex(p.half()*weights[n]*p.at(x), 0)})
			}
			continue
		}
		factor := complex(0, -1/slowest)
		for order := range jumps {
			left, right := p.derivatives(order)
			jumps[order] = addTone(jumps[order], tone{fraction(p.low), factor * complex(-left, 0)})
			jumps[order] = addTone(jumps[order], tone{fraction(p.high), factor * complex(right, 0)})
			factor *= complex(0, 1/(slowest*p.half()))
		}
	}
	return sumTones(points, jumps[:], total, first, count)
}

// sumTones adds the points, and the jumps of each order times (first/lag)^(order+1). It skips the
// orders that are negligible beside total.
func sumTones(points []tone, jumps [][]tone, total float64, first, count int) []float64 {
	const negligible = 1e-12
	// Horner's rule in first/lag, from the highest derivative down to the nodes.
	sums := make([]float64, count)
	adder := newToneAdder(first, count)
	for order := len(jumps) - 1; order >= 0; order-- {
		if magnitude(jumps[order]) > negligible*total {
			adder.addTo(sums, jumps[order])
		}
		for k := range sums {
			sums[k] *= float64(first) / float64(first+k)
		}
	}
	if len(points) > 0 {
		adder.addTo(sums, points)
	}
	return sums
}

// derivatives returns a derivative of the series at x = −1 and x = 1.
func (p *panel) derivatives(order int) (left, right float64) {
	sign := 1.0
	for n := order; n <= degree; n++ {
		term := p.series[n]
		for m := range order {
			term *= float64((n-m)*(n+m+1)) / float64(2*(m+1))
		}
		left += sign * term
		right += term
		sign = -sign
	}
	return left, right
}

// addTone appends a tone, or adds it to the last one where two panels meet.
func addTone(tones []tone, next tone) []tone {
	if last := len(tones) - 1; last >= 0 && tones[last].frequency == next.frequency {
		tones[last].amplitude += next.amplitude
		return tones
	}
	return append(tones, next)
}

// magnitude bounds the sum of the tones.
func magnitude(tones []tone) (sum float64) {
	for _, t := range tones {
		sum += cmplx.Abs(t.amplitude)
	}
	return sum
}
