package noise

import (
	"fmt"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// Record replays measured angles, a row per cycle. Every Shot rows form an unbroken recording. A
// realization is a window: consecutive rows of one shot. All windows are equally likely.
type Record struct {
	Angles [][]float64
	Shot   int
}

// Shots returns the number of separate recordings.
func (r Record) Shots() int { return len(r.Angles) / r.Shot }

// Windows returns the number of windows of so many cycles.
func (r Record) Windows(cycles int) int { return r.Shots() * (r.Shot - cycles + 1) }

// firstRow returns where a window starts. Windows are numbered shot after shot.
func (r Record) firstRow(window, cycles int) int {
	perShot := r.Shot - cycles + 1
	return window/perShot*r.Shot + window%perShot
}

// Plan implements Source.
func (r Record) Plan(cycles, degree int) (Plan, error) {
	if cycles > r.Shot {
		return Plan{}, fmt.Errorf("cycles is %d, but the trace records only %d in a row", cycles, r.Shot)
	}
	return Plan{Horizon: cycles, Tilt: degree}, nil
}

// Open implements Source.
func (r Record) Open(plan Plan) (*Process, error) {
	n, cycles := len(r.Angles[0]), plan.Horizon
	dephasing := make([]complex128, n)
	for _, row := range r.Angles {
		for q, angle := range row {
			dephasing[q] += dephasingOf(angle) / complex(float64(len(r.Angles)), 0)
		}
	}
	var favoured *lottery
	if plan.Tilt > 0 {
		favoured = r.favour(cycles, plan.Tilt)
	}
	newStream := func() Stream {
		return &replay{Record: r, cycles: cycles, favoured: favoured, angles: make([]lanes.Row, n)}
	}
	warning := fmt.Sprintf("the result holds for this very trace, and the error bar leaves out its finite length "+
		"(%d separate stretches of %d cycles)", r.Shots()*(r.Shot/cycles), cycles)
	return &Process{Dephasing: [][]complex128{dephasing}, NewStream: newStream, Warnings: []string{warning}}, nil
}

type replay struct {
	Record
	cycles   int
	favoured *lottery // nil for plain sampling
	at       [lanes.Width]int
	angles   []lanes.Row
}

func (r *replay) Start(rng *lanes.Rand, weight *lanes.Row) error {
	for lane := range r.at {
		if r.favoured == nil {
			shot := rng.Scalar.IntN(r.Shots())
			r.at[lane] = shot*r.Shot + rng.Scalar.IntN(r.Shot-r.cycles+1)
			continue
		}
		window, ratio := r.favoured.draw(rng.Scalar)
		r.at[lane] = r.firstRow(window, r.cycles)
		weight[lane] *= ratio
	}
	return nil
}

func (r *replay) Next() []lanes.Row {
	for lane, row := range r.at {
		for q, angle := range r.Angles[row] {
			r.angles[q][lane] = angle
		}
		r.at[lane]++
	}
	return r.angles
}

// OnlyRecord returns the sum's record and the fixed angles that are added to it, which may be nil.
// It is not ok unless the sum has just one record and nothing else that is random.
func (s Sum) OnlyRecord() (record Record, added []float64, ok bool) {
	records := 0
	for _, source := range s {
		switch source := source.(type) {
		case Record:
			record = source
			records++
		case *Gaussian:
			if !source.Fixed() || added != nil {
				return Record{}, nil, false
			}
			added = source.Mean
		default:
			return Record{}, nil, false
		}
	}
	return record, added, records == 1
}
