package amplitude

import (
	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// MaxBatchBits is the most bits of an entry's index that the vector kernels take, with that of the factor i.
const MaxBatchBits = 16

// program is a layout for the vector kernels. A kernel has one sign for all that it writes, and writes in order,
// so each step moves the entries that it adds to before those that it subtracts from.
type program struct {
	passes    []pass
	positions []uint32 // where each entry ends up
	identity  []uint16
}

// pass lists, for each entry that a step writes, the positions of that entry and of its partner.
type pass struct{ adding, subtracting []uint16 }

// compile returns nil if the table is too large.
func (l *layout) compile() *program {
	if len(l.basis) > MaxBatchBits {
		return nil
	}
	p := &program{passes: make([]pass, len(l.steps)), positions: []uint32{0}}
	for position := range len(l.labels) / 2 {
		p.identity = append(p.identity, uint16(position))
	}
	for i, s := range l.steps {
		if s.doubles() {
			for _, position := range p.positions {
				p.positions = append(p.positions, s.size+position)
			}
			continue
		}
		moved := make([]uint32, s.size)
		written := uint32(0)
		write := func(subtracts bool) (from []uint16) {
			for entry := range s.size {
				if partner := entry ^ s.mask; s.inverts(partner) == subtracts {
					from = append(from, uint16(p.positions[entry]), uint16(p.positions[partner]))
					moved[entry] = written
					written++
				}
			}
			return from
		}
		p.passes[i].adding = write(false)
		p.passes[i].subtracting = write(true)
		p.positions = moved
	}
	return p
}

// A table is followed by two constants, and by the real and imaginary part of each syndrome's value in the held state.
const (
	zeroEntry = iota
	oneEntry
	heldEntries
)

// batch runs a program on a row of realizations, one part of the row at a time so that the table stays in the cache.
type batch struct {
	*layout
	merge              lanes.Matrix // from the axes' angles to each step's
	merged, stay, flip []lanes.Row
	negated            []lanes.Vec // one entry
	tables             [2][]lanes.Vec
}

// newBatch takes the sign of each axis's angle.
func (l *layout) newBatch(sign func(axis int) float64, syndromes int) *batch {
	rows := func() []lanes.Row { return make([]lanes.Row, len(l.steps)) }
	b := &batch{layout: l, merged: rows(), stay: rows(), flip: rows(), negated: make([]lanes.Vec, 1)}
	for _, s := range l.steps {
		var terms []lanes.Term
		for _, term := range s.terms {
			terms = append(terms, lanes.Term{Index: term.Index, Value: term.Value * sign(int(term.Index))})
		}
		b.merge.AddRow(terms...)
	}
	for i := range b.tables {
		b.tables[i] = make([]lanes.Vec, len(l.labels)+heldEntries+2*syndromes)
		b.tables[i][len(l.labels)+oneEntry].Fill(1)
	}
	return b
}

// load takes a cycle's angles.
func (b *batch) load(angles []lanes.Row) {
	b.merge.Apply(b.merged, angles, 0)
	lanes.SinCos(b.flip, b.stay, b.merged)
	if b.phases == nil {
		lanes.Square(b.flip)
		lanes.Square(b.stay)
	}
}

// fillPart returns the table of one part of the row. It is valid until the next call.
func (b *batch) fillPart(part int) []lanes.Vec {
	p := b.program()
	table, spare := b.tables[0], b.tables[1]
	table[0].Fill(1)
	for i, pass := range p.passes {
		stay, flip := b.stay[i].Part(part), b.flip[i].Part(part)
		if s := &b.steps[i]; s.mask == s.size {
			lanes.Gather(table[s.size:], table, p.identity[:s.size], flip)
			lanes.Gather(table, table, p.identity[:s.size], stay)
			continue
		}
		lanes.Blend(spare, table, pass.adding, stay, flip)
		if len(pass.subtracting) > 0 {
			for lane, sin := range flip {
				b.negated[0][lane] = -sin
			}
			lanes.Blend(spare[len(pass.adding)/2:], table, pass.subtracting, stay, &b.negated[0])
		}
		table, spare = spare, table
	}
	return table
}
