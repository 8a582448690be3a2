package favour

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/noise"
)

// shifts holds Cov(angles, lifted angles)·field for each lane of a batch.
type shifts struct {
	gaussian *noise.Gaussian
	// byPart has a row per qubit for each separable part. It is the shift in the lane's own anchor
	// cycle, and falls off from there as the part's correlation does.
	byPart [][]lanes.Row
	// byWhole has a row per cycle and qubit for each covariance over all cycles.
	byWhole [][]lanes.Row

	field, sum []float64 // scratch
}

func newShifts(g *noise.Gaussian) *shifts {
	s := &shifts{gaussian: g}
	longest := len(g.Mean)
	for range g.Parts {
		s.byPart = append(s.byPart, make([]lanes.Row, len(g.Mean)))
	}
	for _, whole := range g.Whole {
		s.byWhole = append(s.byWhole, make([]lanes.Row, len(whole.Matrix)))
		longest = max(longest, len(whole.Matrix))
	}
	s.sum = make([]float64, longest)
	return s
}

// draw sets one lane's shifts, for an anchor in the given cycle.
func (s *shifts) draw(lane int, m *mixture, cycle int, rng *rand.Rand) {
	chosen := &lift{} // of no qubits, which shifts nothing
	if rng.Float64() >= plainShare {
		chosen = m.pick(rng)
	}
	s.field = chosen.drawField(s.field[:0], rng)
	for k, part := range s.gaussian.Parts {
		s.spread(s.byPart[k], lane, part.Space.Matrix, chosen.qubits)
	}
	for k, whole := range s.gaussian.Whole {
		s.spread(s.byWhole[k], lane, whole.Matrix[cycle*len(s.gaussian.Mean):], chosen.qubits)
	}
}

// spread writes the sum of the qubits' rows of a covariance, each times its field, into a lane.
func (s *shifts) spread(into []lanes.Row, lane int, covariance [][]float64, qubits []int) {
	sum := s.sum[:len(into)]
	clear(sum)
	for a, q := range qubits {
		floats.AddScaled(sum, s.field[a], covariance[q])
	}
	for i, value := range sum {
		into[i][lane] = value
	}
}
