package spectrum

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// MaxLags is the most lags that a spectrum gives.
const MaxLags = 1 << 22

// Angles is the process that a spectrum gives. It is safe for concurrent use.
type Angles struct {
	parts    []part
	variance float64

	lock  sync.Mutex
	known []float64 // correlations, in whole blocks; an entry never changes
}

// part is a term of the spectrum.
type part interface {
	// addTo adds the covariance at the lags from first on.
	addTo(lags []float64, first int)
}

// New adds up a flat density, Lorentzians and bands.
func New(white float64, lorentzians []Lorentzian, bands []Band) *Angles {
	var parts []part
	for _, l := range lorentzians {
		parts = append(parts, l)
	}
	return sumOf(white, append(parts, NewPanels(bands)))
}

// NewPulsed is New for a qubit that is pulsed in every cycle. That leaves white noise as it is.
func NewPulsed(white float64, lorentzians []Lorentzian, bands []Band, pulses *Pulses) *Angles {
	var parts []part
	for _, l := range lorentzians {
		parts = append(parts, pulsedLorentzian{l, pulses})
	}
	return sumOf(white, append(parts, newPulsedPanels(bands, pulses)))
}

func sumOf(white float64, parts []part) *Angles {
	a := &Angles{parts: parts, known: []float64{1}}
	a.variance = math.Pi*math.Pi*white/2 + a.block(0)[0]
	return a
}

// Variance returns the variance of one cycle's angle.
func (a *Angles) Variance() float64 { return a.variance }

// Correlations returns the correlations at lags below count. The caller must not change them.
func (a *Angles) Correlations(count int) []float64 {
	a.lock.Lock()
	defer a.lock.Unlock()
	for len(a.known) < count {
		block := a.block(len(a.known))
		floats.Scale(1/a.variance, block)
		a.known = append(a.known, block...)
	}
	return a.known[:count:count]
}

// blockAt returns the number of lags in the block that starts at first. The blocks are fixed, so
// that a lag's digits do not depend on how many were asked for.
func blockAt(first int) int {
	const longest = 3 << 16 // keeps a transform's grid to a few megabytes
	return min(max(1, 3*first), longest)
}

// block returns the covariances in the block that starts at first, without the white part.
func (a *Angles) block(first int) []float64 {
	lags := make([]float64, blockAt(first))
	for _, p := range a.parts {
		p.addTo(lags, first)
	}
	return lags
}
