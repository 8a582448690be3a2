package noise

import (
	"fmt"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

const (
	// denseIsFaster is the longest run that is drawn by a Cholesky factor as a matter of course.
	denseIsFaster = 512
	// denseIsAffordable is the longest run that is drawn so where nothing else is exact.
	denseIsAffordable = 2048
)

// seriesDrawer makes a function that draws one stationary series per lane.
type seriesDrawer func() func(rng *lanes.Rand, series []lanes.Row) error

// drawer picks the cheapest exact way to draw a whole series: a vectorised matrix product for short
// runs, and a Fourier transform for long ones. It returns the largest error of a lag too.
func (s *Series) drawer(horizon int) (seriesDrawer, float64, error) {
	const exact, nearEnough = 1e-9, 1e-3
	dense := func() seriesDrawer {
		c, err := Factor(toeplitz(s.Lags(horizon)))
		if err != nil {
			return nil
		}
		return c.drawer()
	}
	if horizon <= denseIsFaster {
		if drawer := dense(); drawer != nil {
			return drawer, 0, nil
		}
	}
	roots, gap := s.embed(horizon, nearEnough) // a longer circle slows every sample
	if gap > exact && horizon > denseIsFaster && horizon <= denseIsAffordable {
		if drawer := dense(); drawer != nil {
			return drawer, 0, nil
		}
	}
	if !(gap <= tolerableGap) {
		return nil, gap, fmt.Errorf("the autocorrelation is %w over %d cycles, or too sharp in frequency to draw: "+
			"the nearest found differs by %.2g", ErrIndefinite, horizon, gap)
	}
	if gap > exact {
		gap = restoreVariance(roots, s.Lags(horizon))
	}
	return circulant(roots), gap, nil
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
		fft := fourier.NewFFT(2 * half)
		eigenvalues := fft.Coefficients(nil, circle)
		for k, value := range eigenvalues {
			eigenvalues[k] = complex(max(0, real(value))/float64(2*half), 0)
		}
		worst := 0.0
		for lag, value := range fft.Sequence(circle, eigenvalues)[:horizon] {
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

// circulant draws two independent series with each transform, its real and imaginary parts.
func circulant(roots []float64) seriesDrawer {
	return func() func(*lanes.Rand, []lanes.Row) error {
		fft, values := fourier.NewCmplxFFT(len(roots)), make([]complex128, len(roots))
		normals := make([]lanes.Row, 2*((len(roots)+lanes.Width-1)/lanes.Width))
		return func(rng *lanes.Rand, series []lanes.Row) error {
			for lane := 0; lane < lanes.Width; lane += 2 {
				rng.Normals(normals)
				for k, root := range roots {
					row := 2 * (k / lanes.Width)
					values[k] = complex(root*normals[row][k%lanes.Width], root*normals[row+1][k%lanes.Width])
				}
				fft.Coefficients(values, values)
				for r := range series {
					series[r][lane], series[r][lane+1] = real(values[r]), imag(values[r])
				}
			}
			return nil
		}
	}
}

// whole returns a maker of signals that are drawn for all of their length at once.
func whole(drawer seriesDrawer, length int) signalMaker {
	return func() func() signal {
		draw := drawer()
		return func() signal { return &playback{draw: draw, rows: make([]lanes.Row, length)} }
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
