package noise

import (
	"fmt"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/fft"
	"github.com/proseqec/proseqec/qec/internal/lanes"
)

const (
	// denseIsFaster is the longest run that a Cholesky factor draws faster than a Fourier transform.
	denseIsFaster = 512
	// denseIsAffordable is the longest run that is drawn so where nothing else is exact.
	denseIsAffordable = 2048
)

// whole picks the cheapest exact way to draw all of a series at once: a vectorised matrix product
// for short runs, and a Fourier transform for long ones. It holds room rows at most, and returns the
// largest error of a lag too.
func (s *Series) whole(horizon, room int) (signalMaker, float64, error) {
	const exact = 1e-9
	dense := func() signalMaker {
		if horizon > room {
			return nil
		}
		c, err := Factor(toeplitz(s.Lags(horizon)))
		if err != nil {
			return nil
		}
		return factored(c)
	}
	if horizon <= denseIsFaster {
		if maker := dense(); maker != nil {
			return maker, 0, nil
		}
	}
	roots, gap := s.embed(horizon, smallGap) // a longer circle slows every sample
	if gap > exact && horizon > denseIsFaster && horizon <= denseIsAffordable {
		if maker := dense(); maker != nil {
			return maker, 0, nil
		}
	}
	if !(gap <= tolerableGap) {
		return nil, gap, fmt.Errorf("the autocorrelation is %w over %d cycles, or too sharp in frequency to draw: "+
			"the nearest found differs by %.2g", ErrIndefinite, horizon, gap)
	}
	if gap > exact {
		gap = restoreVariance(roots, s.Lags(horizon))
	}
	return circulant(roots, min(horizon+blockRows-1, room)/blockRows*blockRows), gap, nil
}

func toeplitz(lags []float64) [][]float64 {
	return Square(len(lags), func(i, j int) float64 { return lags[max(i-j, j-i)] })
}

// restoreVariance scales the roots to the right lag 0, of which the infidelity is a high power.
// It returns the largest error that is left at any lag.
func restoreVariance(roots, lags []float64) float64 {
	floats.Scale(math.Sqrt(lags[0])/floats.Norm(roots, 2), roots)
	eigenvalues := make([]complex128, len(roots)/2+1)
	for k := range eigenvalues {
		eigenvalues[k] = complex(roots[k]*roots[k], 0)
	}
	drawn := fourier.NewFFT(len(roots)).Sequence(nil, eigenvalues)
	return largestGap(drawn[:len(lags)], lags)
}

// embed wraps the correlations onto a circle, whose covariance the Fourier transform diagonalises.
// It lengthens the circle until dropping the negative eigenvalues changes no lag by more than
// enough, and returns the roots of the rest with the largest change.
func (s *Series) embed(horizon int, enough float64) (roots []float64, gap float64) {
	gap = math.Inf(1)
	smallest := 1 << bits.Len(uint(horizon-1))
	for half := smallest; half <= 16*smallest && half <= max(smallest, 1<<20) && gap > enough; half *= 2 {
		lags := s.Lags(min(half+1, s.Known))
		circle := make([]float64, 2*half)
		for lag := range half + 1 {
			value := lags[min(lag, len(lags)-1)]
			if half > smallest && lag >= horizon {
				value *= (1 + math.Cos(math.Pi*float64(lag-horizon)/float64(half-horizon))) / 2
			}
			circle[lag], circle[(2*half-lag)%(2*half)] = value, value
		}
		transform := fourier.NewFFT(2 * half)
		eigenvalues := transform.Coefficients(nil, circle)
		for k, value := range eigenvalues {
			eigenvalues[k] = complex(max(0, real(value))/float64(2*half), 0)
		}
		worst := 0.0
		for lag, value := range transform.Sequence(circle, eigenvalues)[:horizon] {
			worst = max(worst, math.Abs(value-lags[lag]))
		}
		if worst < gap {
			gap, roots = worst, make([]float64, 2*half)
			for k := range roots {
				roots[k] = math.Sqrt(real(eigenvalues[min(k, 2*half-k)]))
			}
		}
	}
	return roots, gap
}

// circulant draws by a Fourier transform, and holds so many rows, in whole blocks. For each further
// stretch of the run it draws the same series again.
func circulant(roots []float64, held int) signalMaker {
	plan, placed := fft.New(len(roots)), make([]float64, len(roots))
	for k, root := range roots {
		placed[plan.Place(k)] = root
	}
	return func() func() signal {
		values, noise := make([]complex128, len(roots)), newSeededNoise(len(roots))
		draw := func(rows []lanes.Row, key uint64, stretch int) {
			for lane := 0; lane < lanes.Width; lane += 2 {
				noise.fill(values, lanes.Mix(key, uint64(lane)))
				for k, root := range placed {
					values[k] = complex(root*real(values[k]), root*imag(values[k]))
				}
				plan.Backward(values)
				setLanes(rows, lane, values[min(stretch*held, len(values)):])
			}
		}
		return func() signal { return &stretched{draw: draw, rows: make([]lanes.Row, held)} }
	}
}

// factored draws by the factor of a covariance over time.
func factored(c *Covariance) signalMaker {
	drawer := c.drawer()
	return func() func() signal {
		draw := drawer()
		return func() signal { return &playback{draw: draw, rows: make([]lanes.Row, len(c.factor))} }
	}
}

// playback hands out a series that it holds.
type playback struct {
	draw   func(*lanes.Rand, []lanes.Row) error
	rows   []lanes.Row
	unread []lanes.Row
}

func (p *playback) start(rng *lanes.Rand) error {
	p.unread = p.rows
	return p.draw(rng, p.rows)
}

func (p *playback) fill(block []lanes.Row) {
	count := copy(block, p.unread)
	p.unread = p.unread[count:]
	clear(block[count:]) // past the horizon
}
