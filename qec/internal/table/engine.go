package table

import (
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// smallTable is the most entries for which the tables of a whole row fit the first-level cache.
const smallTable = 64

// Engine evaluates a schedule for a batch of angles.
type Engine struct {
	schedule         *Schedule
	verdicts         func(cycle int) *Verdicts
	merge            lanes.Matrix // from the qubits' angles to the signed sum of each group
	merged, sin, cos []lanes.Row
	entries          []lanes.Vec // tables, each followed by a zero and a one
	stride           int         // from one table to the next
	together         int         // parts of a row whose tables are held at once
	sums             []lanes.Row // Σ failing² and Σ partner·failing, for each run
}

// NewEngine returns an engine for an encoding, which must be twirled exactly if the schedule is.
func (s *Schedule) NewEngine(encoding stabilizer.Encoding, verdicts func(cycle int) *Verdicts) *Engine {
	rows := func() []lanes.Row { return make([]lanes.Row, len(s.steps)) }
	e := &Engine{
		schedule: s,
		verdicts: verdicts,
		merged:   rows(),
		sin:      rows(),
		cos:      rows(),
		sums:     make([]lanes.Row, sumsPerRun*runKinds),
		stride:   len(s.labels) + constantEntries,
		together: 1,
	}
	if len(s.labels) <= smallTable {
		e.together = lanes.Parts
	}
	e.entries = make([]lanes.Vec, e.together*e.stride)
	for i := range e.together {
		e.entries[i*e.stride+len(s.labels)+oneEntry].Fill(1)
	}
	for _, group := range s.groups {
		var terms []lanes.Term
		for _, q := range group {
			terms = append(terms, lanes.Term{Index: int64(q), Value: encoding.Signs.Sign(q)})
		}
		e.merge.AddRow(terms...)
	}
	return e
}

// Seed does nothing: the table sums over all syndromes.
func (e *Engine) Seed(uint64) {}

// Channel writes χZZ and χZI for the angles of a cycle.
func (e *Engine) Channel(cycle int, angles []lanes.Row, channel *[2]lanes.Row) {
	sign := -1.0 // (−i)², from an odd amplitude into an even one
	if e.schedule.twirled {
		sign = 1
		lanes.SinCos(e.sin, e.cos, angles)
		lanes.Square(e.sin)
		lanes.Square(e.cos)
	} else {
		e.merge.Apply(e.merged, angles, 0)
		lanes.SinCos(e.sin, e.cos, e.merged)
	}
	verdicts := e.verdicts(cycle)
	for first := 0; first < lanes.Parts; first += e.together {
		lanes.Butterflies(e.entries, e.stride, e.schedule.steps, e.cos, e.sin, first, sign)
		if verdicts.graded != nil {
			for i := range e.together {
				verdicts.sumGraded(e.entries[i*e.stride:], channel[0].Part(first+i), channel[1].Part(first+i))
			}
		}
		for i, pairs := range verdicts.runs {
			lanes.Products((*[2]lanes.Row)(e.sums[sumsPerRun*i:]), e.entries, e.stride, pairs, first)
		}
	}
	if verdicts.graded == nil {
		verdicts.weights.Apply(channel[:], e.sums, 0)
	}
}
