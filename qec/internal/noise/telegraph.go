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

// rate returns the probability p of a switch between two cycles, which gives them the correlation 1 − 2p.
func (t Telegraph) rate() float64 { return -math.Expm1(-1/t.Tau) / 2 }

// switchesRarely reports whether most runs of so many cycles see no switch of a given fluctuator.
// They may then all have the same infidelity, and samples without a switch would claim every digit of it.
func (t Telegraph) switchesRarely(cycles int) bool {
	const rare = 0.1
	perRun := t.rate() * float64(cycles-1)
	return perRun > 0 && perRun < rare
}

// Plan implements Source.
func (t Telegraph) Plan(cycles, degree int) (Plan, error) {
	if degree > 0 && t.switchesRarely(cycles) {
		return Plan{HastenedOver: cycles}, nil
	}
	return Plan{}, nil
}

// Open implements Source.
func (t Telegraph) Open(plan Plan) (*Process, error) {
	dephasing := make([]complex128, len(t.Couplings))
	for q, row := range t.Couplings {
		for _, angle := range row {
			dephasing[q] = joint(dephasing[q], complex(real(dephasingOf(angle)), 0))
		}
	}
	coupling := lanes.NewMatrix(t.Couplings, 1)
	fluctuators := func() Stream {
		plain := &switching{rate: t.rate(), signs: make([]lanes.Row, len(t.Couplings[0]))}
		if t.switchesRarely(plan.HastenedOver) {
			return newHastened(plain, plan.HastenedOver)
		}
		return plain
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

// hastenedShare is the share of realizations in which one fluctuator is hastened.
const hastenedShare = 0.2

// hastened is switching in which some realizations have one random fluctuator switch about once a
// run. Its weights undo that, and are final after the run's last cycle.
type hastened struct {
	*switching
	cycles   int
	fastRate float64

	// Start resets these.
	weight   *lanes.Row
	chosen   [lanes.Width]int // each lane's hastened fluctuator, or none
	switches []lanes.Row      // so far, by fluctuator
	cycle    int              // the next to give
}

func newHastened(plain *switching, cycles int) *hastened {
	switches := make([]lanes.Row, len(plain.signs))
	return &hastened{switching: plain, cycles: cycles, fastRate: 1 / float64(cycles), switches: switches}
}

func (h *hastened) Start(rng *lanes.Rand, weight *lanes.Row) error {
	const none = -1
	h.weight = weight
	h.cycle = 0
	clear(h.switches)
	for lane := range h.chosen {
		h.chosen[lane] = none
		if rng.Scalar.Float64() < hastenedShare {
			h.chosen[lane] = rng.Scalar.IntN(len(h.signs))
		}
	}
	return h.switching.Start(rng, weight)
}

func (h *hastened) Next() []lanes.Row {
	h.cycle++
	if h.cycle == 1 {
		return h.switching.Next() // the first signs are no switches
	}
	for i := range h.signs {
		for lane, sign := range &h.signs[i] {
			chance := h.rate
			if h.chosen[lane] == i {
				chance = h.fastRate
			}
			if h.rng.Scalar.Float64() < chance {
				h.signs[i][lane] = -sign
				h.switches[i][lane]++
			}
		}
	}
	if h.cycle == h.cycles {
		h.weigh()
	}
	return h.signs
}

func (h *hastened) weigh() {
	// The logarithms of the hastened chance over the true one, for a switch and for none.
	ofSwitch := math.Log(h.fastRate) - math.Log(h.rate)
	ofStay := math.Log1p(-h.fastRate) - math.Log1p(-h.rate)
	for lane := range lanes.Width {
		meanRatio := 0.0
		for i := range h.switches {
			switches := h.switches[i][lane]
			stays := float64(h.cycles-1) - switches
			meanRatio += math.Exp(switches*ofSwitch+stays*ofStay) / float64(len(h.switches))
		}
		h.weight[lane] /= 1 - hastenedShare + hastenedShare*meanRatio
	}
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
