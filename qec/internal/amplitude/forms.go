package amplitude

import (
	"slices"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/logical"
)

// forms are sums of products of two entries of a batch's table. They give a cycle's moments under one decoder.
type forms struct {
	// lists has pairs of positions. The products of one list belong to the same form, with the same coefficient.
	lists   [][]uint32
	combine lanes.Matrix // from the sums of the lists to the forms
	// held, if set, gives the entries that follow the table's constants.
	held  *forms
	count int
}

// rowsPerList counts what the kernel returns for a list. The sum of products is the second.
const rowsPerList = 2

// sumPart adds up the lists for one part of the row.
func (f *forms) sumPart(sums []lanes.Row, table []lanes.Vec, part int) {
	for i, pairs := range f.lists {
		lanes.Products((*[rowsPerList]lanes.Row)(sums[rowsPerList*i:]), table, len(table), pairs, part)
	}
}

// form is one that is being collected.
type form struct {
	coefficients []float64
	lists        [][]uint32
	// singly gives each product a list of its own, which all forms share. That suits coefficients that seldom recur.
	singly bool
}

func (f *form) add(coefficient float64, a, b uint32) {
	list := -1
	if !f.singly {
		list = slices.Index(f.coefficients, coefficient)
	}
	if list < 0 {
		list = len(f.lists)
		f.coefficients = append(f.coefficients, coefficient)
		f.lists = append(f.lists, nil)
	}
	f.lists[list] = append(f.lists[list], a, b)
}

// addProduct adds the real or imaginary part of weight·a·b*.
func (f *form) addProduct(weight float64, a, b []piece, imaginary bool) {
	for _, x := range a {
		for _, y := range b {
			phase := x.phase - y.phase
			if imaginary {
				phase--
			}
			if sign := real(logical.Turn(1, phase)); sign != 0 {
				f.add(sign*weight, x.position, y.position)
			}
		}
	}
}

func newForms(collected []form, zero uint32) *forms {
	f := &forms{count: len(collected)}
	singles := map[[2]uint32]int{} // the list of each such product
	for _, one := range collected {
		var terms []lanes.Term
		for i, pairs := range one.lists {
			list, shared := singles[[2]uint32(pairs)]
			if !shared {
				list = f.addList(pairs, zero)
			}
			if one.singly {
				singles[[2]uint32(pairs)] = list
			}
			terms = append(terms, lanes.Term{Index: int64(rowsPerList*list + 1), Value: one.coefficients[i]})
		}
		f.combine.AddRow(terms...)
	}
	return f
}

// addList returns the place of the new list.
func (f *forms) addList(pairs []uint32, zero uint32) int {
	if count := len(pairs) / 2; count%2 == 1 {
		pairs = append(pairs, zero, zero) // the kernel takes two pairs at a time
	}
	f.lists = append(f.lists, pairs)
	return len(f.lists) - 1
}

// piece is an entry times a power of i. An amplitude is the sum of one or two.
type piece struct {
	position uint32
	phase    int
}

// turned appends the pieces, times i^phase.
func turned(into, pieces []piece, phase int) []piece {
	for _, p := range pieces {
		into = append(into, piece{position: p.position, phase: p.phase + phase})
	}
	return into
}

// phaseOf returns the power of i that equals a sign.
func phaseOf(sign float64) int { return 1 - int(sign) }

// piecesByLabel returns each label's amplitude in a batch's table.
func (l *layout) piecesByLabel(labelBits int) [][]piece {
	pieces := make([][]piece, 1<<labelBits)
	for entry, position := range l.program().positions {
		p := piece{position: position}
		if l.phases != nil {
			p.phase = int(l.phases[entry])
		}
		pieces[l.labels[entry]] = append(pieces[l.labels[entry]], p)
	}
	return pieces
}

// compile returns the forms of a composer's moments, summed over some syndromes.
func (t *Table) compile(l *layout, composer logical.Composer, decoder *Decoder, syndromes []int) *forms {
	a := t.Algebra
	end := uint32(len(l.labels))
	one := []piece{{position: end + oneEntry}}
	byLabel := l.piecesByLabel(t.Circuit.LabelBits())
	moments := slices.Repeat([]form{{singly: decoder.shares != nil}}, len(composer.Moments))
	var heldParts []form
	corrected := make([][]piece, a.Classes())
	for _, syndrome := range syndromes {
		byClass := byLabel[syndrome*a.Classes():]
		var held []piece
		if composer.HoldsState {
			heldParts, held = appendHeld(heldParts, a.Eigenvalues, byClass, end)
		}
		for place, correction := range decoder.Corrections(syndrome) {
			share := decoder.share(syndrome, place)
			for class := range corrected {
				before, phase := a.Corrected(class, correction)
				corrected[class] = turned(corrected[class][:0], byClass[before], phase)
			}
			var correctedHeld []piece
			if composer.HoldsState {
				correctedHeld = turned(nil, held, phaseOf(a.Eigenvalues[correction]))
			}
			for i, m := range composer.Moments {
				switch {
				case l.phases == nil: // the entries are chances already
					moments[i].addProduct(share, byClass[m.Class^int(correction)], one, false)
				case m.Other == logical.HeldState:
					moments[i].addProduct(share, corrected[m.Class], correctedHeld, m.Imaginary)
				default:
					moments[i].addProduct(share, corrected[m.Class], corrected[m.Other], m.Imaginary)
				}
			}
		}
	}
	compiled := newForms(moments, end+zeroEntry)
	if composer.HoldsState {
		compiled.held = newForms(heldParts, end+zeroEntry)
	}
	return compiled
}

// appendHeld appends the forms for a syndrome's value in the held state, and returns the pieces of that value.
// end is the position after the table.
func appendHeld(parts []form, eigenvalues []float64, byClass [][]piece, end uint32) ([]form, []piece) {
	one := []piece{{position: end + oneEntry}}
	var pieces []piece
	for phase, imaginary := range []bool{false, true} {
		var part form
		for class, eigenvalue := range eigenvalues {
			part.addProduct(eigenvalue, byClass[class], one, imaginary)
		}
		if len(part.lists) > 0 {
			pieces = append(pieces, piece{position: end + heldEntries + uint32(len(parts)), phase: phase})
			parts = append(parts, part)
		}
	}
	return parts, pieces
}
