package noise

import (
	"fmt"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// These bound the largest difference between a drawn correlation and the wanted one.
const (
	silentGap    = 1e-5 // beyond it there is a warning
	smallGap     = 1e-3 // within it no slower way to draw is sought
	tolerableGap = 0.01 // beyond it the noise is refused
)

// longestUnstreamed is the longest run that a Cholesky factor draws as fast as the cascade.
const longestUnstreamed = 256

// stationary draws a part with any correlation in time.
func stationary(part Separable, horizon int) (func() Stream, []string, error) {
	rank := part.Space.rank
	maker, gap, err := part.Series.signals(horizon, maxHeld/max(1, rank))
	if err != nil {
		return nil, nil, err
	}
	var warnings []string
	if gap > silentGap {
		warnings = append(warnings,
			fmt.Sprintf("the sampled correlation in time differs from the given one by up to %.2g", gap))
	}
	coupling := &lanes.Matrix{}
	for _, row := range part.Space.factor {
		coupling.AddRow(spaced(row, 0, modeStride)...)
	}
	return func() Stream {
		m := &modeMixer{
			coupling: coupling,
			blocks:   make([]lanes.Row, rank*modeStride),
			angles:   make([]lanes.Row, len(part.Space.Matrix)),
		}
		newSignal := maker()
		for range rank {
			m.modes = append(m.modes, newSignal())
		}
		return m
	}, warnings, nil
}

// signals picks a way to draw the series that holds about room rows of it at most, and returns the
// largest error of a lag. The cascade is the faster way but for short runs, and needs less room.
func (s *Series) signals(horizon, room int) (signalMaker, float64, error) {
	const mostStretches = 32 // a whole series is drawn again for each stretch that room holds
	fits := horizon <= room
	var streamed signalMaker
	streamedGap := math.Inf(1)
	if horizon > longestUnstreamed || !fits {
		streamed, streamedGap = s.cascade(horizon, room)
	}
	if streamedGap <= silentGap || streamedGap <= smallGap && !fits {
		return streamed, streamedGap, nil
	}
	longest := mostStretches * (room / blockRows * blockRows)
	err := fmt.Errorf("the correlation in time is too sharp in frequency to draw %d cycles for so many qubits; "+
		"use at most %d cycles, a smoother spectrum, or Tau", horizon, 1<<bits.Len(uint(longest))/2)
	if horizon <= longest {
		maker, gap, wholeErr := s.whole(horizon, room)
		if wholeErr == nil && !(streamedGap < gap) {
			return maker, gap, nil
		}
		err = wholeErr
	}
	if streamedGap <= tolerableGap {
		return streamed, streamedGap, nil
	}
	return nil, 0, err
}

// DrawCost returns about the nanoseconds per cycle and realization that drawing the part takes
// beyond what an exponential part does. It holds for a spectrum that is smooth but at low
// frequencies; edges, lines and jagged tables cost more.
func (s Separable) DrawCost(horizon int) float64 {
	const (
		perTerm      = 0.06 // of a matrix product
		perStreamed  = 7.5  // for a value from the cascade
		settlingTime = 150  // the cascade's start costs as much as this many cycles
	)
	if s.Series == nil || horizon <= 1 {
		return 0
	}
	rank := float64(s.Space.rank)
	if horizon <= longestUnstreamed {
		return rank * perTerm * float64(horizon) / 2
	}
	return rank * perStreamed * (1 + settlingTime/float64(horizon))
}

// modeStride is the distance between the blocks of two modes. It is odd, to spread them over the cache.
const modeStride = blockRows + 1

// modeMixer spreads a signal for each mode over the qubits.
type modeMixer struct {
	modes    []signal
	coupling *lanes.Matrix
	blocks   []lanes.Row // the current block of each mode, modeStride apart
	next     int         // the place of the next cycle in a block
	angles   []lanes.Row
}

func (m *modeMixer) Start(rng *lanes.Rand, _ *lanes.Row) error {
	m.next = 0
	for _, mode := range m.modes {
		if err := mode.start(rng); err != nil {
			return err
		}
	}
	return nil
}

func (m *modeMixer) Next() []lanes.Row {
	if m.next == 0 {
		for i, mode := range m.modes {
			mode.fill(m.blocks[i*modeStride:][:blockRows])
		}
	}
	m.coupling.Apply(m.angles, m.blocks[m.next:], 0)
	m.next = (m.next + 1) % blockRows
	return m.angles
}

// largestGap returns the largest difference between two lists.
func largestGap(a, b []float64) float64 { return floats.Distance(a, b, math.Inf(1)) }

// LaggedProducts returns Σ x[r]·x[r+lag] for every lag.
func LaggedProducts(x []float64) []float64 {
	padded := make([]float64, 2<<bits.Len(uint(len(x))))
	copy(padded, x)
	fft := fourier.NewFFT(len(padded))
	power := fft.Coefficients(nil, padded)
	for k, c := range power {
		power[k] = complex((real(c)*real(c)+imag(c)*imag(c))/float64(len(padded)), 0)
	}
	return fft.Sequence(padded, power)[:len(x)]
}
