package noise

import "github.com/proseqec/proseqec/qec/internal/lanes"

// stretched is a signal that Fourier transforms yield, one stretch of the run after another. They
// take two lanes at a time, as real and imaginary parts.
type stretched struct {
	// draw fills rows with a stretch of the realization that belongs to key.
	draw    func(rows []lanes.Row, key uint64, stretch int)
	rows    []lanes.Row // whole blocks
	key     uint64
	stretch int // the next one
	unread  []lanes.Row
}

func (s *stretched) start(rng *lanes.Rand) error {
	s.key = rng.Scalar.Uint64()
	s.stretch = 0
	s.unread = nil
	return nil
}

func (s *stretched) fill(block []lanes.Row) {
	if len(s.unread) == 0 {
		s.draw(s.rows, s.key, s.stretch)
		s.stretch++
		s.unread = s.rows
	}
	copy(block, s.unread)
	s.unread = s.unread[blockRows:]
}

// setLanes writes values into a lane and the next, as far as both values and rows go.
func setLanes(rows []lanes.Row, lane int, values []complex128) {
	for r, value := range values[:min(len(values), len(rows))] {
		rows[r][lane], rows[r][lane+1] = real(value), imag(value)
	}
}

// seededNoise draws complex white noise that a key repeats.
type seededNoise struct {
	rng     *lanes.Rand
	normals []lanes.Row
}

// newSeededNoise prepares for draws of count values.
func newSeededNoise(count int) seededNoise {
	return seededNoise{lanes.NewRand(), make([]lanes.Row, 2*((count+lanes.Width-1)/lanes.Width))}
}

func (n seededNoise) fill(values []complex128, key uint64) {
	n.rng.Seed(key)
	n.rng.Normals(n.normals)
	for k := range values {
		row, column := 2*(k/lanes.Width), k%lanes.Width
		values[k] = complex(n.normals[row][column], n.normals[row+1][column])
	}
}
