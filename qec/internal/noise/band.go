package noise

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/fft"
	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// bandGap is the error of a lag at which a band's filter is long enough. A run has a dozen bands.
const bandGap = silentGap / 20

// rootFilter returns the taps 0 to reach of a symmetric filter that gives white noise about the
// first covariances: the root of their spectrum. reach is a power of two.
func rootFilter(lags []float64, reach int) []float64 {
	circle := make([]float64, 4*reach)
	for lag, value := range lags[:min(len(lags), 2*reach)] {
		circle[lag] = value * fade(lag, min(len(lags), 2*reach))
		circle[(len(circle)-lag)%len(circle)] = circle[lag]
	}
	transform := fourier.NewFFT(len(circle))
	spectrum := transform.Coefficients(nil, circle)
	for k, value := range spectrum {
		spectrum[k] = complex(math.Sqrt(max(0, real(value)))/float64(len(circle)), 0)
	}
	return transform.Sequence(circle, spectrum)[:reach+1]
}

// fade is 1 for half of the way to end, and then falls smoothly to 0.
func fade(at, end int) float64 {
	past := max(0, 2*float64(at)/float64(end)-1)
	return (1 + math.Cos(math.Pi*past)) / 2
}

// fitted returns both sides of a filter, scaled to the right variance, and its largest error at any lag.
func fitted(side, lags []float64) (taps []float64, gap float64) {
	taps = mirrored(side, len(side)-1)
	if norm := floats.Norm(taps, 2); norm > 0 {
		floats.Scale(math.Sqrt(max(0, lags[0]))/norm, taps)
	}
	drawn := LaggedProducts(taps)
	reached := min(len(drawn), len(lags))
	return taps, max(largestGap(drawn[:reached], lags[:reached]), floats.Norm(lags[reached:], math.Inf(1)))
}

// shortFilter draws length values of a band by the shortest filter that is good enough, applied
// directly. It returns nil if the band's memory is too long for that.
func shortFilter(lags []float64, length int) (signalMaker, float64) {
	const longestReach = 256
	side := rootFilter(lags, longestReach)
	near := lags[:min(length, 2*longestReach+1)]
	farGap := floats.Norm(lags[len(near):length], math.Inf(1))
	for reach := 0; reach <= longestReach && farGap <= bandGap; reach += 2 + reach/16 {
		taps, gap := fitted(side[:reach+1], near)
		if gap <= bandGap {
			filter := convolution(taps)
			newSignal := func() signal { return newFiltered(filter, &whiteNoise{}) }
			return func() func() signal { return newSignal }, max(gap, farGap)
		}
	}
	return nil, math.Inf(1)
}

// longFilter draws length values of a band by a filter that Fourier transforms apply. It holds at
// most room rows, and says how many. The filter is as long as it needs to be, or as is affordable.
func longFilter(lags []float64, length, room int) (maker signalMaker, held int, gap float64) {
	const (
		shortestReach = 256
		enough        = silentGap / 4
		mostOverhead  = 8 // the values transformed for each that is kept
	)
	if room < shortestReach {
		return nil, 0, math.Inf(1)
	}
	mostHeld := 1 << bits.Len(uint(room)) / 2
	var taps []float64
	var size int
	gap = math.Inf(1)
	for next := 4 * shortestReach; next <= mostOverhead*mostHeld && next <= length && gap > enough; next *= 2 {
		nextHeld := min(next/2, mostHeld)
		reach := (next - nextHeld) / 2
		side := rootFilter(lags, next/2)[:reach+1]
		nextTaps, nextGap := fitted(side, lags[:length])
		if nextGap < gap {
			taps, size, held, gap = nextTaps, next, nextHeld, nextGap
		}
	}
	if taps == nil {
		return nil, 0, gap
	}
	response := make([]complex128, size)
	for i, tap := range taps {
		response[i] = complex(tap/float64(size), 0)
	}
	plan := fft.New(size)
	plan.Forward(response)
	return convolved(plan, response, held), held, gap
}

// convolved applies the filter with the given transform to white noise, held values at a time. The
// noise of each stretch is drawn again whenever it is needed, which spares the memory for it.
func convolved(plan *fft.Plan, response []complex128, held int) signalMaker {
	return func() func() signal {
		values, noise := make([]complex128, len(response)), newSeededNoise(held)
		draw := func(rows []lanes.Row, key uint64, stretch int) {
			for lane := 0; lane < lanes.Width; lane += 2 {
				laneKey := lanes.Mix(key, uint64(lane))
				for ahead := range len(values) / held {
					noise.fill(values[ahead*held:][:held], lanes.Mix(laneKey, uint64(stretch+ahead)))
				}
				plan.Forward(values)
				for k, gain := range response {
					values[k] *= gain
				}
				plan.Backward(values)
				setLanes(rows, lane, values[len(values)-held:]) // the filter wraps around in the earlier ones
			}
		}
		return func() signal { return &stretched{draw: draw, rows: make([]lanes.Row, held)} }
	}
}
