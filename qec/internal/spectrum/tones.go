package spectrum

import (
	"math"
	"math/bits"
	"math/cmplx"

	"github.com/proseqec/proseqec/qec/internal/fft"
)

// tone stands for Re amplitude·exp(2πi·frequency·lag).
type tone struct {
	frequency float64 // within ±½
	amplitude complex128
}

// fraction returns x less the nearest whole number.
func fraction(x float64) float64 { return x - math.Round(x) }

// phase returns exp(2πi·frequency·lag), and keeps the digits that the product would round away.
func phase(frequency, lag float64) complex128 {
	turns := math.FMA(frequency, lag, -math.Round(frequency*lag))
	return cmplx.Rect(1, 2*math.Pi*turns)
}

const (
	// reach is the number of grid points on either side over which a tone is spread, for 12 digits.
	reach = 13
	// sharpness is a in the bell exp(−a·points²). It balances the cut at reach against aliasing.
	sharpness = 3 * math.Pi / (4 * reach)
)

// toneAdder sums tones over a block of lags by a non-uniform Fourier transform: it spreads each
// tone over a grid of frequencies as a Gaussian bell, transforms the grid, and divides by the
// transform of the bell.
type toneAdder struct {
	middle int // the lag that the transform counts from
	plan   *fft.Plan
	grid   []complex128
	bell   [2 * reach]float64
	unbell []float64 // for each lag of the block
}

func newToneAdder(first, count int) *toneAdder {
	size := 2 << bits.Len(uint(count-1))
	t := &toneAdder{
		middle: first + count/2,
		plan:   fft.New(size),
		grid:   make([]complex128, size),
		unbell: make([]float64, count),
	}
	for j := range t.bell {
		t.bell[j] = math.Exp(-sharpness * float64(j*j))
	}
	for k := range t.unbell {
		x := math.Pi * float64(k-count/2) / float64(size)
		t.unbell[k] = math.Sqrt(sharpness/math.Pi) * math.Exp(x*x/sharpness)
	}
	return t
}

// addTo adds the tones to each lag of the block.
func (t *toneAdder) addTo(sums []float64, tones []tone) {
	clear(t.grid)
	wrap := len(t.grid) - 1
	for _, tone := range tones {
		position := tone.frequency * float64(len(t.grid))
		leftmost := math.Floor(position) - (reach - 1)
		distance := position - leftmost
		amplitude := tone.amplitude * phase(tone.frequency, float64(t.middle))
		// exp(−a(j − distance)²) is bell[j] times a geometric sequence.
		height := math.Exp(-sharpness * distance * distance)
		growth := math.Exp(2 * sharpness * distance)
		for j, bell := range &t.bell {
			weight := height * bell
			t.grid[(int(leftmost)+j)&wrap] += complex(weight*real(amplitude), weight*imag(amplitude))
			height *= growth
		}
	}
	t.plan.Forward(t.grid)
	for k := range sums {
		sums[k] += t.unbell[k] * real(t.grid[t.plan.Place(k-len(sums)/2)])
	}
}
