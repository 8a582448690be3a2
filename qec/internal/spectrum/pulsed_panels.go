package spectrum

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"
)

const (
	// From farLag on, each further derivative in an integration by parts counts that many times less,
	// so edgeOrders of them give 14 digits.
	farLag     = 64
	edgeOrders = 8
)

// pulsedPanels are bands seen through pulses.
type pulsedPanels struct {
	shifts []shift
	// followed fit the density times the filter, and so lose nothing where the filter is small.
	followed []panel
	// wide span whole periods of the filter. They fit density/f², and the shifts supply the rest.
	wide []widePanel
}

// widePanel has, at its two edges, the derivatives by f of the series times the filter's cosines.
type widePanel struct {
	panel
	left, right [edgeOrders]float64
}

func newPulsedPanels(bands []Band, pulses *Pulses) *pulsedPanels {
	// Below the passband of evenly spaced pulses, the filter's cosines would cancel each other.
	passband := float64(len(pulses.edges)) / 2
	p := &pulsedPanels{shifts: pulses.shifts}
	for _, band := range bands {
		filtered := func(f float64) float64 { return band.Density(f) * pulses.filter(f) }
		for _, piece := range cut(nil, band.Low, min(band.High, passband), 0, band.Density) {
			p.follow(piece, filtered)
		}
		for _, piece := range cut(nil, max(band.Low, passband), band.High, 0, band.overSquare) {
			if piece.high-piece.low < 1 {
				p.follow(piece, filtered)
			} else {
				p.wide = append(p.wide, widePanel{piece, p.atEdge(&piece, false), p.atEdge(&piece, true)})
			}
		}
	}
	return p
}

// follow cuts a piece over which the density is smooth until the filter is too.
func (p *pulsedPanels) follow(piece panel, filtered func(float64) float64) {
	// The filter's periods are 1 or longer. Finer cuts would only chase its zeros, or rounding errors.
	const halvings = 7
	for low := piece.low; low < piece.high; low = min(low+1, piece.high) {
		p.followed = cut(p.followed, low, min(low+1, piece.high), deepest+1-halvings, filtered)
	}
}

// atEdge applies Leibniz's rule to the series and the filter's cosines.
func (p *pulsedPanels) atEdge(piece *panel, upper bool) (product [edgeOrders]float64) {
	f := piece.low
	if upper {
		f = piece.high
	}
	var cosines [edgeOrders]float64
	for _, s := range p.shifts {
		term := complex(s.weight, 0) * phase(f, s.delay)
		for order := range cosines {
			cosines[order] += real(term)
			term *= complex(0, 2*math.Pi*s.delay)
		}
	}
	for ofSeries := range degree + 1 {
		derivative, atHigh := piece.derivatives(ofSeries)
		if upper {
			derivative = atHigh
		}
		derivative /= math.Pow(piece.half(), float64(ofSeries))
		for order := ofSeries; order < edgeOrders; order++ {
			product[order] += float64(combin.Binomial(order, ofSeries)) * derivative * cosines[order-ofSeries]
		}
	}
	return product
}

func (p *pulsedPanels) addTo(lags []float64, first int) {
	floats.Add(lags, cosineTransform(p.followed, first, len(lags)))
	if first < farLag {
		p.addNear(lags, first)
	} else if len(p.wide) > 0 {
		p.addFar(lags, first)
	}
}

// addNear transforms each wide panel at each shifted lag.
func (p *pulsedPanels) addNear(lags []float64, first int) {
	for i := range p.wide {
		for k := range lags {
			for _, s := range p.shifts {
				lags[k] += s.weight * p.wide[i].transform(float64(first+k)+s.delay)
			}
		}
	}
}

// addFar integrates the wide panels by parts, at a cost that does not grow with the number of pulses.
func (p *pulsedPanels) addFar(lags []float64, first int) {
	slowest := 2 * math.Pi * float64(first)
	jumps := make([][]tone, edgeOrders)
	total := 0.0
	for i := range p.wide {
		w := &p.wide[i]
		total += w.integral()
		factor := complex(0, -1/slowest)
		for order := range jumps {
			jumps[order] = addTone(jumps[order], tone{fraction(w.low), factor * complex(-w.left[order], 0)})
			jumps[order] = addTone(jumps[order], tone{fraction(w.high), factor * complex(w.right[order], 0)})
			factor *= complex(0, 1/slowest)
		}
	}
	floats.Add(lags, sumTones(nil, jumps, total, first, len(lags)))
}
