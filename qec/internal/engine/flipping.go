package engine

import (
	"math"
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// flipping is a Cycle that adds Z flips to the angles of another.
//
// Drawing the flips themselves would seldom show the several that a failure needs. Turning a qubit by
// ±φ with sin²φ = p is the same channel on average, and is there in every sample. So the frontier's
// proposal favours the flips' failures as it does the rotations', and no further weight is needed.
type flipping struct {
	Cycle
	chances, kicks []float64 // p and φ, by qubit
	twirled        bool
	signs          rand.PCG
	angles         []lanes.Row
}

func newFlipping(cycle Cycle, faults fault.Faults, encoding stabilizer.Encoding) *flipping {
	return &flipping{
		Cycle:   cycle,
		chances: faults.Z,
		kicks:   faults.Kicks(),
		twirled: encoding.Twirled,
		angles:  make([]lanes.Row, len(faults.Z)),
	}
}

func (f *flipping) Seed(key uint64) {
	seedStream(&f.signs, key, forKicks)
	f.Cycle.Seed(key)
}

func (f *flipping) Channel(cycle int, angles []lanes.Row, channel *[2]lanes.Row) {
	for q := range f.angles {
		if f.twirled {
			f.joinChances(q, &angles[q])
		} else {
			f.kick(q, &angles[q])
		}
	}
	f.Cycle.Channel(cycle, f.angles, channel)
}

func (f *flipping) kick(q int, angles *lanes.Row) {
	bits := f.signs.Uint64()
	for lane, angle := range angles {
		f.angles[q][lane] = angle + signOfLane(bits, lane)*f.kicks[q]
	}
}

// joinChances averages over the sign exactly, since a twirled angle is only the chance of a flip.
func (f *flipping) joinChances(q int, angles *lanes.Row) {
	for lane, angle := range angles {
		sin := math.Sin(angle)
		f.angles[q][lane] = math.Asin(math.Sqrt(min(1, fault.Either(sin*sin, f.chances[q]))))
	}
}
