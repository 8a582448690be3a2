package datasets

import (
	"github.com/proseqec/proseqec/datasets/internal/unit"
	"github.com/proseqec/proseqec/qec"
)

// addFaultKeys lets the keys of flips and misreads take a list as well as one number.
func (p *parser) addFaultKeys(known keys, m *qec.Model) {
	type list func(*qec.Individual) *[]float64
	oneOrList := func(one *float64, each list, q unit.Quantity) func(value) error {
		return func(v value) error {
			// The points of a sweep start from one model, so its lists are never changed in place.
			var individual qec.Individual
			if m.Individual != nil {
				individual = *m.Individual
			}
			m.Individual = &individual
			*one = 0
			*each(&individual) = nil
			if v.startsWith('[') || v.startsWith('{') {
				return into(each(&individual), p.vector(q))(v)
			}
			return into(one, number)(v)
		}
	}
	var pure unit.Quantity
	known["flip_x"] = oneOrList(&m.FlipX, func(i *qec.Individual) *[]float64 { return &i.FlipX }, pure)
	known["flip_y"] = oneOrList(&m.FlipY, func(i *qec.Individual) *[]float64 { return &i.FlipY }, pure)
	known["flip_z"] = oneOrList(&m.FlipZ, func(i *qec.Individual) *[]float64 { return &i.FlipZ }, pure)
	known["readout"] = oneOrList(&m.Readout, func(i *qec.Individual) *[]float64 { return &i.Readout }, pure)
	known["t1"] = oneOrList(&m.T1, func(i *qec.Individual) *[]float64 { return &i.T1 }, unit.Time)
}
