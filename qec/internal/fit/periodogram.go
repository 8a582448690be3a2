package fit

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// periodogram is the measured power of a group at each frequency. Its lags are those of the noise
// times 1 − lag/shot, since a shot holds fewer pairs of cycles at longer lags.
type periodogram struct {
	fft         *fourier.FFT // over at least two shots, so that no lag wraps around
	power       []float64    // scaled to the variance 1
	shot, shots int
	series      int // the modes that were measured
}

func (m *modes) periodogramOf(g group) periodogram {
	const enoughValues, leastSeries = 1 << 22, 2
	rows, _ := m.series.Dims()
	size := 2 << bits.Len(uint(m.shot-1))
	p := periodogram{
		fft:    fourier.NewFFT(size),
		power:  make([]float64, size/2+1),
		shot:   m.shot,
		shots:  rows / m.shot,
		series: min(g.size, max(leastSeries, enoughValues/rows)),
	}
	padded := make([]float64, size)
	coefficients := make([]complex128, len(p.power))
	for i := range p.series {
		mode := g.first + (2*i+1)*g.size/(2*p.series) // spread evenly over the group
		for shot := range slices.Chunk(mat.Col(nil, mode, m.series), m.shot) {
			copy(padded, shot)
			for k, c := range p.fft.Coefficients(coefficients, padded) {
				p.power[k] += real(c)*real(c) + imag(c)*imag(c)
			}
		}
	}
	floats.Scale(1/float64(rows*p.series), p.power)
	return p
}

// lagsOf returns the autocovariance of a spectrum, within a shot.
func (p periodogram) lagsOf(power []float64) []float64 {
	coefficients := make([]complex128, len(power))
	for k, value := range power {
		coefficients[k] = complex(value/float64(p.fft.Len()), 0)
	}
	return p.fft.Sequence(nil, coefficients)[:p.shot]
}

// expected returns the mean periodogram of noise with an autocovariance.
func (p periodogram) expected(lags []float64) []float64 {
	circle := make([]float64, p.fft.Len())
	for lag, value := range lags {
		circle[lag] = value * (1 - float64(lag)/float64(p.shot))
		circle[(len(circle)-lag)%len(circle)] = circle[lag]
	}
	power := make([]float64, len(p.power))
	for k, c := range p.fft.Coefficients(nil, circle) {
		power[k] = max(real(c), leastVariance)
	}
	return power
}

// allows reports whether a memory explains the power in every band, from the narrowest to the widest.
func (p periodogram) allows(mem memory) bool {
	const tolerated, surprise = 0.1, 10 // a relative difference; a log-likelihood
	lags := mem.autocovariance(p.shot)
	floats.AddConst(-mem.inMean*lags[0], lags)
	ratios := floats.DivTo(make([]float64, len(p.power)), p.power, p.expected(lags))
	binsPerValue := float64(len(ratios)) / float64(p.shot)
	if p.shots == 1 {
		const takenByMean = 4 // the slowest values, where the expectation is only rough
		ratios = ratios[min(len(ratios), int(takenByMean*binsPerValue)):]
	}
	limit := surprise + math.Log(float64(len(p.power)))
	for width := 1; len(ratios) > 0; width *= 2 {
		count := max(1, float64(width)/binsPerValue) * float64(p.shots*p.series)
		for _, ratio := range ratios {
			// A narrow band is often empty by chance, so only a lack that is not nearly total counts in full.
			judged := max(ratio, tolerated)
			if math.Abs(ratio-1) > tolerated && misfit(judged, 1, count) > limit {
				return false
			}
		}
		for i := range len(ratios) / 2 {
			ratios[i] = (ratios[2*i] + ratios[2*i+1]) / 2
		}
		ratios = ratios[:len(ratios)/2]
	}
	return true
}

// unbiasedLags undoes the factor 1 − lag/shot. Dividing by it could leave lags that no process has, so
// the spectrum is sharpened by Richardson–Lucy steps, which keep it positive and keep its total.
func (p periodogram) unbiasedLags() []float64 {
	const mostSteps, leastSteps, budget = 200, 2, 1 << 22 // the budget counts values of all steps
	spectrum := slices.Clone(p.power)
	ratios := make([]float64, len(spectrum))
	for range min(mostSteps, max(leastSteps, budget/p.fft.Len())) {
		floats.DivTo(ratios, p.power, p.expected(p.lagsOf(spectrum)))
		floats.Mul(spectrum, p.expected(p.lagsOf(ratios)))
	}
	lags := p.lagsOf(spectrum)
	variance := lags[0]
	for lag := range lags {
		lags[lag] /= variance
	}
	return lags
}
