package noise

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// Telegraph is a set of independent fluctuators, each ±1 for a whole cycle, with the correlation
// exp(−lag/Tau). Couplings has a row per qubit and a column per fluctuator.
type Telegraph struct {
	Couplings [][]float64
	Tau       float64
}

// Plan implements Source.
func (Telegraph) Plan(int, int) (Plan, error) { return Plan{}, nil }

// Open implements Source.
func (t Telegraph) Open(Plan) (*Process, error) {
	dephasing := make([]complex128, len(t.Couplings))
	for q, row := range t.Couplings {
		for _, angle := range row {
			dephasing[q] = joint(dephasing[q], complex(real(dephasingOf(angle)), 0))
		}
	}
	coupling := lanes.NewMatrix(t.Couplings, 1)
	fluctuators := func() Stream {
		// A sign that switches with the probability p has the correlation 1 − 2p after one cycle.
		rate := -math.Expm1(-1/t.Tau) / 2
		return &switching{rate: rate, signs: make([]lanes.Row, len(t.Couplings[0]))}
	}
	newStream := func() Stream {
		return &mixed{fluctuators(), coupling, make([]lanes.Row, len(t.Couplings))}
	}
	return &Process{Dephasing: [][]complex128{dephasing}, NewStream: newStream}, nil
}

// switching is a stream of the fluctuators' signs.
type switching struct {
	rate   float64     // the probability of a switch between two cycles
	chance float64     // the probability of a switch at the next call of Next
	signs  []lanes.Row // a row per fluctuator
	rng    *lanes.Rand
}

func (s *switching) Start(rng *lanes.Rand, _ *lanes.Row) error {
	s.rng = rng
	s.chance = 0.5 // so that the first cycle has either sign with equal probability
	for i := range s.signs {
		s.signs[i].Fill(1)
	}
	return nil
}

func (s *switching) Next() []lanes.Row {
	for i := range s.signs {
		for lane, sign := range &s.signs[i] {
			if s.rng.Scalar.Float64() < s.chance {
				s.signs[i][lane] = -sign
			}
		}
	}
	s.chance = s.rate
	return s.signs
}

// mixed spreads independent modes over the qubits.
type mixed struct {
	Stream
	coupling *lanes.Matrix
	angles   []lanes.Row
}

func (m *mixed) Next() []lanes.Row {
	m.coupling.Apply(m.angles, m.Stream.Next(), 0)
	return m.angles
}
