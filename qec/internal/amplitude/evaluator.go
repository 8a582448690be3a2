package amplitude

import (
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/logical"
)

// Evaluator shows a batch's table one syndrome at a time, to a caller that draws them. Labels must have fewer than
// MaxBatchBits. One goroutine uses it at a time.
type Evaluator struct {
	batch   *batch
	pieces  [][]piece // by label
	entries []lanes.Vec

	pcg     rand.PCG
	twirler *Inverter // nil unless the twirl has to be drawn
}

// NewEvaluator returns one for the eigenspace that inverts the axes in signs, which physical twirling ignores.
func (e *Experiment) NewEvaluator(signs gf2.Vec) *Evaluator {
	if e.PhysicallyTwirled {
		signs = e.Circuit.Conventional()
	}
	return &Evaluator{
		batch:   e.layout().newBatch(signs.Sign, 0),
		pieces:  e.layout().piecesByLabel(e.Circuit.LabelBits()),
		twirler: e.newTwirler(),
	}
}

// Seed starts the stream of the twirls.
func (v *Evaluator) Seed(key uint64) { v.pcg.Seed(lanes.Mix(key, 0), lanes.Mix(key, 1)) }

// Load takes a cycle's angles.
func (v *Evaluator) Load(angles []lanes.Row) {
	if v.twirler != nil {
		v.twirler.Draw(&v.pcg)
		angles = v.twirler.Apply(angles)
	}
	v.batch.load(angles)
}

// Fill evaluates one part of the lanes. Only those can then be read.
func (v *Evaluator) Fill(part int) { v.entries = v.batch.fillPart(part) }

func (v *Evaluator) at(label, lane int) complex128 {
	var sum complex128
	for _, p := range v.pieces[label] {
		sum += logical.Turn(complex(v.entries[p.position][lane%lanes.VecWidth], 0), p.phase)
	}
	return sum
}

// Amplitudes writes that of each class with a syndrome. It is not for physical twirling.
func (v *Evaluator) Amplitudes(into []complex128, syndrome, lane int) {
	for class := range into {
		into[class] = v.at(syndrome*len(into)+class, lane)
	}
}

// Chances writes that of each class with a syndrome.
func (v *Evaluator) Chances(into []float64, syndrome, lane int) {
	for class := range into {
		entry := v.at(syndrome*len(into)+class, lane)
		if v.batch.phases == nil { // the entries are chances already
			into[class] = real(entry)
		} else {
			into[class] = logical.Squared(entry)
		}
	}
}
