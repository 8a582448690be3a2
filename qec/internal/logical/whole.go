package logical

import (
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// whole is what the runs of [Algebra.Whole] share. Their rows hold [Blocks]: block after block, row after row.
type whole struct {
	cosets
	list     []Moment
	toBlocks lanes.Matrix
	nonzero  []int // the entries that a cycle can have
}

// Whole returns the composer that multiplies the cycles' transfer matrices, on the cosets with these representatives.
func (a *Algebra) Whole(representatives []stabilizer.Logical) Composer {
	w := &whole{cosets: cosets{Algebra: a, representatives: representatives}, list: []Moment{}}
	for class := 1; class < a.Classes(); class++ {
		for other := range class + 1 {
			if other > 0 {
				w.list = append(w.list, Moment{Class: class, Other: other})
			}
			if other < class {
				w.list = append(w.list, Moment{Class: class, Other: other, Imaginary: true})
			}
		}
	}
	// The entries are linear in the moments, so each moment's coefficients are the entries that it gives alone.
	terms := make([][]lanes.Term, len(representatives)*a.Classes()*a.Classes())
	for index, moment := range w.list {
		shift := moment.Class ^ moment.Other
		w.eachEntry(shift, a.factors(shift, moment.alone), func(coset, row, column int, coefficient float64) {
			if coefficient != 0 {
				entry := w.entry(coset, row, column)
				terms[entry] = append(terms[entry], term(index, coefficient))
			}
		})
	}
	for entry, ofEntry := range terms {
		w.toBlocks.AddRow(ofEntry...)
		if len(ofEntry) > 0 {
			w.nonzero = append(w.nonzero, entry)
		}
	}
	newRun := func() Run {
		rows := func() []lanes.Row { return make([]lanes.Row, len(terms)) }
		return &wholeRun{
			whole: w, momentSums: a.newMomentSums(w.list),
			cycle: rows(), offsets: rows(), next: rows(),
		}
	}
	return Composer{Moments: w.list, NewRun: newRun}
}

// alone is the matrix χ in which the moment is 1, and all others are 0.
func (m Moment) alone(class, other int) complex128 {
	switch {
	case class != m.Class || other != m.Other:
		return 0
	case m.Imaginary:
		return 1i
	}
	return 1
}

func (w *whole) entry(coset, row, column int) int {
	return (coset<<w.Bits()|row)<<w.Bits() | column
}

type wholeRun struct {
	*whole
	momentSums
	cycle, offsets, next []lanes.Row
}

func (r *wholeRun) Start(uint64) {
	clear(r.moments)
	clear(r.offsets)
}

// Step forms offsets + cycle + cycle·offsets.
func (r *wholeRun) Step() {
	classes := r.Classes()
	r.toBlocks.Apply(r.cycle, r.moments, 0)
	accumulate(r.next, r.offsets, r.cycle)
	for _, entry := range r.nonzero {
		column := entry & (classes - 1)
		rowStart := entry - column
		blockStart := entry &^ (classes*classes - 1)
		sums := r.next[rowStart:][:classes]
		lanes.AddProduct(sums, sums, r.offsets[blockStart+column*classes:][:classes], &r.cycle[entry])
	}
	r.offsets, r.next = r.next, r.offsets
	clear(r.moments)
}

func (r *wholeRun) entriesOf(lane int) func(coset, row, column int) float64 {
	return func(coset, row, column int) float64 { return r.offsets[r.entry(coset, row, column)][lane] }
}

func (r *wholeRun) Offsets(lane int, into []float64) { r.readOffsets(into, r.entriesOf(lane)) }
