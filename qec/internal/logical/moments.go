package logical

import (
	"math/cmplx"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// momentSums is the part of a Run that adds up the moments of a cycle over its syndromes.
type momentSums struct {
	algebra *Algebra
	wanted  []Moment
	moments []lanes.Row // one for each of wanted
	kraus   []complex128
}

func (a *Algebra) newMomentSums(wanted []Moment) momentSums {
	return momentSums{
		algebra: a, wanted: wanted,
		moments: make([]lanes.Row, len(wanted)), kraus: make([]complex128, a.Classes()),
	}
}

func (r *momentSums) Moments() []lanes.Row { return r.moments }

func (r *momentSums) Add(lane int, s Syndrome) {
	share := s.share()
	for _, correction := range s.Corrections {
		r.algebra.Correct(r.kraus, s.Amplitudes, correction)
		for index, moment := range r.wanted {
			product := r.kraus[moment.Class] * cmplx.Conj(r.kraus[moment.Other])
			if moment.Imaginary {
				r.moments[index][lane] += share * imag(product)
			} else {
				r.moments[index][lane] += share * real(product)
			}
		}
	}
}
