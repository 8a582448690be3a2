package spectrum

import (
	"maps"
	"math"
	"math/cmplx"
	"slices"
)

const (
	// seriesTerms is enough for the Taylor series of exp(z·u) with |z·u| ≤ π.
	seriesTerms = 32
	epsilon     = 0x1p-52
)

// Pulses is the sign y(t) with which a cycle collects the detuning: +1 at first, and inverted by each π pulse.
type Pulses struct {
	edges []float64 // 0, the pulses, and 1
	// moments are ∫ y(t) (t − ½)ⁿ/n! dt. Slow noise is filtered through them, since the leading ones
	// are the very terms that an echo cancels.
	moments [seriesTerms]float64
	// shifts give the filter as Σ weight·cos(2πf·delay)/f².
	shifts []shift
}

type shift struct{ delay, weight float64 }

// NewPulses takes an even number of rising times from 0 to 1.
func NewPulses(times []float64) *Pulses {
	p := &Pulses{edges: slices.Concat([]float64{0}, times, []float64{1})}
	var sizes [seriesTerms]float64
	weights := map[float64]float64{}
	for j, time := range p.edges {
		term := p.drop(j)
		for n := range p.moments {
			term *= (time - 0.5) / float64(n+1)
			p.moments[n] += term
			sizes[n] += math.Abs(term)
		}
		for l, other := range p.edges {
			weights[time-other] += p.drop(j) * p.drop(l) / 4
		}
	}
	for n, moment := range p.moments {
		if math.Abs(moment) <= 2*float64(n+1)*epsilon*sizes[n] {
			p.moments[n] = 0 // only the rounding of times such as 0.1 and 0.6 is left
		}
	}
	for _, delay := range slices.Sorted(maps.Keys(weights)) {
		p.shifts = append(p.shifts, shift{delay, weights[delay]})
	}
	return p
}

// signAfter returns y between an edge and the next.
func signAfter(edge int) float64 { return float64(1 - 2*(edge%2)) }

// drop returns y before an edge less y after it; y is 0 outside the cycle.
func (p *Pulses) drop(edge int) float64 {
	if edge == 0 || edge == len(p.edges)-1 {
		return -signAfter(edge)
	}
	return -2 * signAfter(edge)
}

// Static returns the share of a constant detuning that the pulses leave.
func (p *Pulses) Static() float64 { return p.moments[0] }

// series returns ∫ y(t) exp(z(t − ½)) dt, for |z| ≤ 2π.
func (p *Pulses) series(z complex128) (sum complex128) {
	for _, moment := range slices.Backward(p.moments[:]) {
		sum = sum*z + complex(moment, 0)
	}
	return sum
}

// filter returns π² |∫ y(t) exp(2πift) dt|², which is sin²(πf)/f² without pulses.
func (p *Pulses) filter(f float64) float64 {
	var amplitude float64
	if f <= 1 {
		amplitude = math.Pi * cmplx.Abs(p.series(complex(0, 2*math.Pi*f)))
	} else {
		var sum complex128
		for j, time := range p.edges {
			sum += complex(p.drop(j), 0) * phase(f, time)
		}
		amplitude = cmplx.Abs(sum) / (2 * f)
	}
	return amplitude * amplitude
}

// fading returns ∫ y(t) exp(−rate·t) dt, and the same with t counted back from the cycle's end.
func (p *Pulses) fading(rate float64) (fromStart, fromEnd float64) {
	if rate <= 2*math.Pi {
		middle := math.Exp(-rate / 2)
		return middle * real(p.series(complex(-rate, 0))), middle * real(p.series(complex(rate, 0)))
	}
	for j, start := range p.edges[:len(p.edges)-1] {
		end := p.edges[j+1]
		stretch := -signAfter(j) * math.Expm1(-rate*(end-start)) / rate
		fromStart += stretch * math.Exp(-rate*start)
		fromEnd += stretch * math.Exp(-rate*(1-end))
	}
	return fromStart, fromEnd
}

// within returns ∫∫ y(t) y(s) exp(−rate·|t − s|) dt ds. Integrating by parts in t and s leaves a
// sum over the pairs of edges.
func (p *Pulses) within(rate float64) (sum float64) {
	// For slow noise the constant part of the exponential is summed apart, where it cancels exactly.
	slow := rate < 1
	if slow {
		sum = p.Static() * p.Static()
	}
	for _, s := range p.shifts {
		z := rate * math.Abs(s.delay)
		kernel := exponentialTail(z, 2)
		if slow {
			kernel = -z * exponentialTail(z, 3)
		}
		sum -= 4 * s.weight * s.delay * s.delay * kernel
	}
	return sum
}

// exponentialTail returns what the Taylor series of exp(−z) has from the given order on, over (−z)^order.
func exponentialTail(z float64, order int) (tail float64) {
	if z < 1 {
		term := 1 / math.Gamma(float64(order+1))
		for n := range seriesTerms {
			tail += term
			term *= -z / float64(order+n+1)
		}
		return tail
	}
	tail = math.Exp(-z)
	for n := range order {
		tail = (1/math.Gamma(float64(n+1)) - tail) / z
	}
	return tail
}

// pulsedLorentzian is a Lorentzian seen through pulses.
type pulsedLorentzian struct {
	Lorentzian
	pulses *Pulses
}

func (l pulsedLorentzian) addTo(lags []float64, first int) {
	rate, scale := 1/l.Tau, math.Pi*math.Pi*l.Variance
	fromStart, fromEnd := l.pulses.fading(rate)
	for i := range lags {
		if lag := first + i; lag == 0 {
			lags[i] += scale * l.pulses.within(rate)
		} else {
			lags[i] += scale * fromStart * fromEnd * math.Exp(-rate*float64(lag-1))
		}
	}
}
