package noise

import "github.com/proseqec/proseqec/qec/internal/lanes"

// blockRows is the number of steps by which a signal advances.
const blockRows = 32

// signal is one series per lane, read a block at a time.
type signal interface {
	// start begins a realization. The signal may use rng until the next start.
	start(rng *lanes.Rand) error
	// fill writes the next blockRows values.
	fill(block []lanes.Row)
}

// signalMaker is called once for each stream. The signals that its result makes are independent,
// and share their scratch space.
type signalMaker func() func() signal

// whiteNoise is a signal of independent standard normals.
type whiteNoise struct{ rng *lanes.Rand }

func (w *whiteNoise) start(rng *lanes.Rand) error {
	w.rng = rng
	return nil
}

func (w *whiteNoise) fill(block []lanes.Row) { w.rng.Normals(block) }

// spaced returns the terms for the coefficients that are not zero, at rows stride apart from first on.
func spaced(coefficients []float64, first, stride int) (terms []lanes.Term) {
	for i, value := range coefficients {
		if value != 0 {
			terms = append(terms, lanes.Term{Index: int64(first + i*stride), Value: value})
		}
	}
	return terms
}

// stencilRows is the number of values that a stencil yields at once: few, to keep it in the cache.
const stencilRows = 4

// stencil is a linear filter that slides along a signal.
type stencil struct {
	matrix  *lanes.Matrix // with stencilRows rows
	span    int           // the rows of input that the matrix reads
	advance int           // and those by which it then moves on
}

// convolution returns the stencil of a filter.
func convolution(taps []float64) *stencil {
	var rows [stencilRows][]float64
	for i := range rows {
		rows[i] = append(make([]float64, i), taps...)
	}
	return &stencil{matrix: lanes.NewBlock(rows), span: len(taps) + stencilRows - 1, advance: stencilRows}
}

// doubling returns the stencil that puts a value between any two, from an even number around it.
func doubling(taps []float64) *stencil {
	s := &stencil{matrix: &lanes.Matrix{}, span: len(taps) + stencilRows/2 - 1, advance: stencilRows / 2}
	for i := range s.advance {
		s.matrix.AddRow(lanes.Term{Index: int64(i + len(taps)/2 - 1), Value: 1})
		s.matrix.AddRow(spaced(taps, i, 1)...)
	}
	return s
}

// filtered is a signal seen through a stencil.
type filtered struct {
	stencil *stencil
	input   signal
	buffer  []lanes.Row
	unread  []lanes.Row // the part of buffer that is still needed
}

func newFiltered(s *stencil, input signal) *filtered {
	const spareBlocks = 2 // more of them make it rarer that unread moves to the front
	return &filtered{stencil: s, input: input, buffer: make([]lanes.Row, s.span+spareBlocks*blockRows)}
}

func (f *filtered) start(rng *lanes.Rand) error {
	f.unread = f.buffer[:0]
	return f.input.start(rng)
}

func (f *filtered) fill(block []lanes.Row) { f.apply(block, 0) }

// apply sets block ← keep·block + the next values.
func (f *filtered) apply(block []lanes.Row, keep float64) {
	for first := 0; first < blockRows; first += stencilRows {
		for len(f.unread) < f.stencil.span {
			f.read()
		}
		f.stencil.matrix.Apply(block[first:], f.unread, keep)
		f.unread = f.unread[f.stencil.advance:]
	}
}

// read appends a block of the input to unread.
func (f *filtered) read() {
	count := len(f.unread)
	if count+blockRows > cap(f.unread) {
		copy(f.buffer, f.unread)
		f.unread = f.buffer[:count]
	}
	f.unread = f.unread[:count+blockRows]
	f.input.fill(f.unread[count:])
}

// layered is the sum of a fast band and the slower rest.
type layered struct {
	band signal
	rest *filtered
}

func (l *layered) start(rng *lanes.Rand) error {
	if err := l.band.start(rng); err != nil {
		return err
	}
	return l.rest.start(rng)
}

func (l *layered) fill(block []lanes.Row) {
	l.band.fill(block)
	l.rest.apply(block, 1)
}

// layer returns a maker of the sum of band and rest, of which rest runs at half the rate.
func layer(band, rest signalMaker) signalMaker {
	interpolation := doubling(midpointTaps)
	return func() func() signal {
		newBand, newRest := band(), rest()
		return func() signal { return &layered{newBand(), newFiltered(interpolation, newRest())} }
	}
}
