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
//
// π pulses within the cycle put their own filter in the place of sinc²(πf).
//
// Many lags of many panels are summed a block of lags at a time, by non-uniform Fourier transforms.
package spectrum

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// Lorentzian is a δf with the given variance and correlation time.
type Lorentzian struct{ Variance, Tau float64 }

// addTo adds the covariance at the lags from first on.
func (l Lorentzian) addTo(lags []float64, first int) {
	x, scale := 1/l.Tau, math.Pi*math.Pi*l.Variance
	same := 2 * (x + math.Expm1(-x)) / (x * x)
	if x < 1e-3 {
		same = 1 - x/3*(1-x/4*(1-x/5))
	}
	edge := math.Expm1(-x) / x
	for i := range lags {
		if lag := first + i; lag == 0 {
			lags[i] += scale * same
		} else {
			lags[i] += scale * edge * edge * math.Exp(-x*float64(lag-1))
		}
	}
}

// Band is a smooth piece of a spectrum between two frequencies.
type Band struct {
	Low, High float64
	Density   func(f float64) float64
}

func (b Band) overSquare(f float64) float64 { return b.Density(f) / (f * f) }

// OneOverF is the density amplitude/f between two cut-offs.
func OneOverF(amplitude, low, high float64) Band {
	return Band{low, high, func(f float64) float64 { return amplitude / f }}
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
	// A panel that has been split more often than this is taken as it is.
	deepest = 40
)

// panel is a Legendre series between two frequencies.
type panel struct {
	low, high float64
	series    [degree + 1]float64
}

func (p *panel) half() float64 { return (p.high - p.low) / 2 }

func (p *panel) integral() float64 { return 2 * p.half() * p.series[0] }

// alias returns the frequency at x in [−1, 1], less whole turns, which no lag can tell.
func (p *panel) alias(x float64) float64 { return fraction(fraction(p.low) + p.half()*(1+x)) }

// at evaluates the series at x in [−1, 1].
func (p *panel) at(x float64) (sum float64) {
	for n, value := range legendre(x) {
		sum += p.series[n] * value
	}
	return sum
}

// legendre returns the Legendre polynomials at x.
func legendre(x float64) (values [degree + 1]float64) {
	values[0], values[1] = 1, x
	for n := 1; n < degree; n++ {
		m := float64(n)
		values[n+1] = ((2*m+1)*x*values[n] - m*values[n-1]) / (m + 1)
	}
	return values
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
		p.high = cut(p.high, max(band.Low, expandAbove), band.High, 0, band.overSquare)
	}
	return p
}

var nodes, weights = func() (x, w []float64) {
	x, w = make([]float64, degree+1), make([]float64, degree+1)
	quad.Legendre{}.FixedLocations(x, w, -1, 1)
	return x, w
}()

func cut(panels []panel, low, high float64, depth int, f func(float64) float64) []panel {
	if low >= high {
		return panels
	}
	p := panel{low: low, high: high}
	middle := (low + high) / 2
	for i, x := range nodes {
		value := weights[i] * f(middle+p.half()*x)
		for n, polynomial := range legendre(x) {
			p.series[n] += (float64(n) + 0.5) * value * polynomial
		}
	}
	rough := math.Abs(p.series[degree])+math.Abs(p.series[degree-1])/10 > 1e-6*p.series[0]
	if wide := low > 0 && high > 2*low; !wide && (!rough || depth > deepest) {
		return append(panels, p)
	}
	if low > 0 {
		middle = math.Sqrt(low) * math.Sqrt(high)
	}
	return cut(cut(panels, low, middle, depth+1, f), middle, high, depth+1, f)
}

// addTo adds the panels' covariance at the lags from first on.
func (p *Panels) addTo(lags []float64, first int) {
	low := cosineTransform(p.low, first, len(lags))
	high := cosineTransform(p.high, first-1, len(lags)+2)
	for i := range lags {
		before, here, after := high[i], high[i+1], high[i+2]
		lags[i] += low[i] + here/2 - (before+after)/4
	}
}
