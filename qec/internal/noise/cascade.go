package noise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// cascade draws the series as a sum of independent bands, an octave of frequency each.
//
// A smooth split takes the fastest band off the covariance. That band forgets quickly, however long
// the memory of the whole is, so it is white noise through a short filter. The rest has no high
// frequencies: it is drawn at half the rate, in the same way, and interpolated. When few values are
// left they are drawn at once. All rates together take twice the work of the first.
//
// A band with an edge or a line in it has a long memory. From there on the series is drawn whole if
// room rows can hold it, and otherwise that band gets a long filter.
//
// The gap adds up by how much each step's true covariance misses the wanted one, over all lags of
// the run. It is infinite where the cascade finds no way, or none better than drawing all of it whole.
func (s *Series) cascade(horizon, room int) (maker signalMaker, gap float64) {
	// Drawing n values at once costs n², but halving further takes more lags from past the horizon.
	const fewest, most = 144, 320
	atOnce := min(max(fewest, int(math.Sqrt(float64(horizon)))), most)
	lengths := []int{horizon} // the values needed at each rate
	for length := horizon; length > atOnce; {
		length = length/2 + len(midpointTaps)
		lengths = append(lengths, length)
	}
	lagCount := lengths[len(lengths)-1]
	for range lengths[1:] {
		lagCount = 2*lagCount + len(slowTaps)/2
	}
	const buffersPerRate = 256 // about the rows that the two filters of a rate hold
	room -= buffersPerRate * (len(lengths) - 1)
	if room < 0 {
		return nil, math.Inf(1)
	}
	return octaves(s.extended(lagCount), lengths, room, true)
}

// octaves draws lengths[0] values with the given covariances; top says that they are the cycles.
func octaves(lags []float64, lengths []int, room int, top bool) (signalMaker, float64) {
	length := lengths[0]
	if len(lengths) == 1 {
		return slowest(lags[:length])
	}
	slow := convolve(lags, slowTaps)
	fast := floats.SubTo(make([]float64, len(slow)), lags[:len(slow)], slow)
	band, gap := shortFilter(fast, length)
	if band == nil {
		if length <= room && top {
			return nil, math.Inf(1)
		}
		if length <= room {
			rest, gap := wholeRest(lags, length, room)
			if gap <= smallGap {
				return rest, gap
			}
		}
		var held int
		band, held, gap = longFilter(fast, length, room/2)
		room -= held
		if !(gap <= tolerableGap) {
			return nil, math.Inf(1)
		}
	}
	halved := make([]float64, (len(slow)+1)/2)
	for lag := range halved {
		halved[lag] = slow[2*lag]
	}
	gap += interpolationGap(halved, slow[:length])
	rest, restGap := octaves(halved, lengths[1:], room, false)
	return layer(band, rest), gap + restGap
}

// wholeRest draws at once all that the faster bands have left.
func wholeRest(lags []float64, length, room int) (signalMaker, float64) {
	// The ripple of the split leaves the spectrum slightly negative, which a little white noise mends.
	const whitened = 1e-6
	mended := floats.ScaleTo(make([]float64, len(lags)), 1-whitened, lags)
	mended[0] = lags[0]
	rest := &Series{Known: len(mended), Lags: func(count int) []float64 { return mended[:count] }}
	maker, gap, err := rest.whole(length, room)
	if err != nil {
		return nil, math.Inf(1)
	}
	return maker, gap + whitened*lags[0]
}

// extended returns count lags. The split reads some way past the horizon, so where the known lags
// end, their slope goes on and decays at the rate that it has there. The gap shows a bad guess.
func (s *Series) extended(count int) []float64 {
	known := s.Lags(min(count, s.Known))
	if len(known) == count {
		return known
	}
	const stepsInAll = 256
	last := len(known) - 1
	step := max(1, last/stepsInAll)
	change := known[last] - known[last-step]
	ratio := change / (known[last-step] - known[last-2*step])
	if !(ratio > 0) {
		ratio = 0
	}
	ratio = min(ratio, 1)
	decay := math.Pow(ratio, 1/float64(step))
	slope := change / float64(step)
	if ratio < 1 {
		slope = change * ratio * math.Expm1(math.Log(ratio)/float64(step)) / (ratio - 1)
	}
	lags := append(make([]float64, 0, count), known...)
	for len(lags) < count {
		lags = append(lags, lags[len(lags)-1]+slope)
		slope *= decay
	}
	return lags
}

// slowest draws a few values at once. Their covariance lacks high frequencies and is all but
// singular, so the factor comes from its eigenvectors.
func slowest(lags []float64) (signalMaker, float64) {
	const negligible = 1e-8
	wanted := toeplitz(lags)
	decomposition := eigen(len(lags), func(i, j int) float64 { return wanted[i][j] }, true)
	var vectors mat.Dense
	decomposition.VectorsTo(&vectors)
	c := &Covariance{factor: make([][]float64, len(lags))}
	for mode, value := range decomposition.Values(nil) {
		if value > negligible {
			for i := range c.factor {
				c.factor[i] = append(c.factor[i], math.Sqrt(value)*vectors.At(i, mode))
			}
			c.rank++
		}
	}
	gap := 0.0
	for i, row := range c.factor {
		if norm := floats.Norm(row, 2); norm > 0 {
			floats.Scale(math.Sqrt(max(0, lags[0]))/norm, row) // keeps the variance
		}
		for j, earlier := range c.factor[:i+1] {
			gap = max(gap, math.Abs(floats.Dot(row, earlier)-wanted[i][j]))
		}
	}
	return factored(c), gap
}

// interpolationGap returns by how much a series with the covariances halved misses those wanted,
// once it is interpolated: between two given values, two midpoints, or one of each.
func interpolationGap(halved, wanted []float64) (gap float64) {
	margin := len(midpointTaps)/2 - 1
	even := mirrored(halved, margin)
	twoMidpoints := convolve(halved, selfConvolved(midpointTaps))
	for lag, want := range wanted {
		drawn := twoMidpoints[lag/2] // two given values are exact
		if lag%2 == 1 {
			drawn = floats.Dot(midpointTaps, even[lag/2:][:len(midpointTaps)])
		}
		gap = max(gap, math.Abs(drawn-want))
	}
	return gap
}

// mirrored puts so many negative lags before the others.
func mirrored(lags []float64, negative int) []float64 {
	before := slices.Clone(lags[1 : negative+1])
	slices.Reverse(before)
	return append(before, lags...)
}

// convolve applies an odd number of symmetric taps to covariances, as far as those reach.
func convolve(lags, taps []float64) []float64 {
	even := mirrored(lags, len(taps)/2)
	result := make([]float64, len(lags)-len(taps)/2)
	for lag := range result {
		result[lag] = floats.Dot(taps, even[lag:][:len(taps)])
	}
	return result
}

// selfConvolved returns the taps of a symmetric filter that is applied twice.
func selfConvolved(taps []float64) []float64 { return mirrored(LaggedProducts(taps), len(taps)-1) }

// midpointTaps interpolate halfway between two values, for a series that slowTaps have filtered.
var midpointTaps = lowPass(32, 0.5, 12)

// slowTaps keep the share 1 − A² of a spectrum, where A is a high-pass filter. The fast band has
// the share A², whose root is as smooth as A itself.
var slowTaps = func() []float64 {
	complement := func(taps []float64) []float64 {
		floats.Scale(-1, taps)
		taps[len(taps)/2]++
		return taps
	}
	return complement(selfConvolved(complement(lowPass(41, 0.11, 14.5))))
}()

// lowPass returns a sinc filter under a Kaiser window, with unit gain at frequency 0. The cut-off is
// in cycles per tap. A larger shape lowers the ripple and widens the transition.
func lowPass(count int, cutoff, shape float64) []float64 {
	taps := make([]float64, count)
	for i := range taps {
		time := float64(i) - float64(count-1)/2
		sinc := 2 * math.Pi * cutoff
		if time != 0 {
			sinc = math.Sin(sinc*time) / time
		}
		x := 2 * time / float64(count)
		taps[i] = sinc * besselI0(shape*math.Sqrt(1-x*x))
	}
	floats.Scale(1/floats.Sum(taps), taps)
	return taps
}

// besselI0 sums the series of the modified Bessel function.
func besselI0(x float64) (sum float64) {
	const rounding = 1e-17
	for k, term := 1.0, 1.0; term > rounding*sum; k++ {
		sum += term
		term *= x * x / (4 * k * k)
	}
	return sum
}
