// Package spectrum turns the spectrum of a qubit's frequency into the covariance of its angles.
//
// Time is in cycles and frequency in 1/cycle. S is the one-sided density of the detuning δf, and
// θ = π∫δf dt over a cycle, so the covariance at lag k is π² ∫ S(f) sinc²(πf) cos(2πfk) df.
//
// White and Lorentzian spectra have closed forms. Any other is cut into panels, which are split
// until a Legendre series of low degree fits the integrand without its cosine. Such a series has an
// exact Fourier transform in spherical Bessel functions, so the same panels serve every lag, however
// fast the cosine oscillates. At high frequency the sin²(πf) of the filter is kept out of the fit
// too: it turns into a second difference between neighbouring lags.
package spectrum

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// Lorentzian adds to each lag the covariance from δf with the given variance and correlation time.
func Lorentzian(lags []float64, variance, tau float64) {
	x, scale := 1/tau, math.Pi*math.Pi*variance
	same := 2 * (x + math.Expm1(-x)) / (x * x)
	if x < 1e-3 {
		same = 1 - x/3*(1-x/4*(1-x/5))
	}
	lags[0] += scale * same
	edge := math.Expm1(-x) / x
	for k := 1; k < len(lags); k++ {
		lags[k] += scale * edge * edge * math.Exp(-x*float64(k-1))
	}
}

// White adds the covariance from a flat density.
func White(lags []float64, density float64) { lags[0] += math.Pi * math.Pi * density / 2 }

// Band is a smooth piece of a spectrum between two frequencies.
type Band struct {
	Low, High float64
	Density   func(f float64) float64
}

// Between joins two measured points: by a power law, or by a line where one of them has a zero.
func Between(f0, s0, f1, s1 float64) Band {
	if f0 == 0 || s0 == 0 || s1 == 0 {
		return Band{f0, f1, func(f float64) float64 { return s0 + (s1-s0)*(f-f0)/(f1-f0) }}
	}
	exponent := math.Log(s1/s0) / math.Log(f1/f0)
	return Band{f0, f1, func(f float64) float64 { return s0 * math.Pow(f/f0, exponent) }}
}

const (
	degree = 5
	// Above this frequency sin²(πf) is expanded into cosines, so that no panel has to follow it.
	expandAbove = 0.25
)

// panel is a Legendre series on centre ± half.
type panel struct {
	centre, half float64
	series       [degree + 1]float64
}

// Panels is a spectrum cut into pieces that are polynomials to about 1e-9.
type Panels struct{ low, high []panel }

// NewPanels cuts the bands.
func NewPanels(bands []Band) *Panels {
	p := &Panels{}
	for _, band := range bands {
		p.low = cut(p.low, band.Low, min(band.High, expandAbove), 0, func(f float64) float64 {
			filter := math.Sin(math.Pi*f) / f
			return band.Density(f) * filter * filter
		})
		p.high = cut(p.high, max(band.Low, expandAbove), band.High, 0, func(f float64) float64 { return band.Density(f) / (f * f) })
	}
	return p
}

// Count returns the number of panels; each lag visits them all.
func (p *Panels) Count() int { return len(p.low) + len(p.high) }

var nodes, weights = func() (x, w []float64) {
	x, w = make([]float64, degree+1), make([]float64, degree+1)
	quad.Legendre{}.FixedLocations(x, w, -1, 1)
	return x, w
}()

func cut(panels []panel, low, high float64, depth int, f func(float64) float64) []panel {
	if low >= high {
		return panels
	}
	p := panel{centre: (low + high) / 2, half: (high - low) / 2}
	for i, x := range nodes {
		value, previous, legendre := weights[i]*f(p.centre+p.half*x), 0.0, 1.0
		for n := range p.series {
			m := float64(n)
			p.series[n] += (m + 0.5) * value * legendre
			previous, legendre = legendre, ((2*m+1)*x*legendre-m*previous)/(m+1)
		}
	}
	rough := math.Abs(p.series[degree])+math.Abs(p.series[degree-1])/10 > 1e-6*p.series[0]
	if wide := low > 0 && high > 2*low; !wide && (!rough || depth > 40) {
		return append(panels, p)
	}
	middle := p.centre
	if low > 0 {
		middle = math.Sqrt(low) * math.Sqrt(high)
	}
	return cut(cut(panels, low, middle, depth+1, f), middle, high, depth+1, f)
}

// cosineTransform integrates the panels against cos(2πfk) exactly, however fast it oscillates:
// the Fourier transform of a Legendre polynomial is a spherical Bessel function.
func cosineTransform(panels []panel, lag int) (sum float64) {
	k := float64(lag)
	for i := range panels {
		p := &panels[i]
		j, a := sphericalBessel(2*math.Pi*k*p.half), &p.series
		turns := k * p.centre
		sin, cos := math.Sincos(2 * math.Pi * (turns - math.Round(turns)))
		sum += 2 * p.half * (cos*(a[0]*j[0]-a[2]*j[2]+a[4]*j[4]) - sin*(a[1]*j[1]-a[3]*j[3]+a[5]*j[5]))
	}
	return sum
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

// AddTo adds the panels' covariance to each lag.
func (p *Panels) AddTo(lags []float64) {
	before, here := cosineTransform(p.high, 1), cosineTransform(p.high, 0)
	for k := range lags {
		after := cosineTransform(p.high, k+1)
		lags[k] += cosineTransform(p.low, k) + here/2 - (before+after)/4
		before, here = here, after
	}
}
