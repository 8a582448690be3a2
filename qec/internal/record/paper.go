package record

import (
	"slices"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/protocol"
)

// layOutPaper prepares one logical qubit under a Z rotation of each qubit.
func (m *Memory) layOutPaper() {
	n, table := m.Code.N, m.Code.Table
	m.labels = newLabels(m.Code.Code.Code, m.Faults)
	for q := range n {
		x, y, z := fault.At(m.Faults.X, q), fault.At(m.Faults.Y, q), fault.At(m.Faults.Z, q)
		m.flips = append(m.flips, pauliChances{identity: max(0, 1-x-y-z), pauliX: x, pauliY: y, pauliZ: z})
	}
	m.spoils = slices.Repeat([][paulis]bool{{pauliX: true, pauliY: true}}, n)
	m.rotations = newRotations(table.Columns, table.Bits, 1, meanOverCycles(m.Expected))
	m.degree = m.Code.DegreeZZ()

	layout := &butterflies{}
	layout.layOut(m.rotations.columns, 1<<table.Bits)
	// Syndromes reveal something of the logical Z where one has even weight. Without X flips that adds as much to a
	// record's failing class as to the other, and nothing in the sum over records.
	m.rulesDiffer = m.Faults.FlipsBits() && !m.Encoding.Twirled && layout.hasEvenLogical()
	m.newBlock = func(rules []protocol.Rule, histories []history) block {
		b := &paperBlock{
			Memory:    m,
			histories: histories,
			rules:     rules,
			table:     amplitudes{butterflies: layout, twirled: m.Encoding.Twirled},
			signs:     make([]lanes.Row, n),
			ruleSigns: make([]float64, len(rules)),
		}
		b.table.entries = make([]lanes.Vec, layout.nowhere+1)
		for lane := range b.operators {
			b.operators[lane] = make([]operator, len(rules))
		}
		return b
	}
}

// paperBlock is the logical qubit of the paper's model, under several rules.
type paperBlock struct {
	*Memory
	histories []history
	rules     []protocol.Rule
	table     amplitudes

	operators [lanes.Width][]operator // one for each rule, besides the drawn errors
	signs     []lanes.Row             // of each qubit's angle, from the eigenspace and the frame

	// These are of the latest cycle.
	turns     turns
	ruleSigns []float64
}

func (b *paperBlock) start(uint64) {
	for _, operators := range b.operators {
		for rule := range operators {
			operators[rule] = operator{keep: 1}
		}
	}
	if !b.Encoding.Twirled {
		for q := range b.signs {
			b.signs[q].Fill(b.Encoding.Signs.Sign(q))
		}
	}
}

func (b *paperBlock) load(cycle int, t turns) {
	b.turns = t
	for i, rule := range b.rules {
		b.ruleSigns[i] = rule.Sign(cycle)
	}
	if b.Encoding.Twirled {
		lanes.Square(t.sin)
		lanes.Square(t.cos)
		return
	}
	for q := range t.sin {
		sin := &t.sin[q]
		for lane, sign := range &b.signs[q] {
			sin[lane] *= sign
		}
	}
}

func (b *paperBlock) evaluate(part int) { b.table.evaluate(b.turns.cos, b.turns.sin, part) }

// orientation returns the sign of a lane's logical rotation, and the tilt of its operator as this cycle sees it.
func (b *paperBlock) orientation(lane int) (inversion, tilt float64) {
	// Active recovery leaves no error on the qubits but a logical one, whose X part inverts the rotation.
	inversion = 1
	if !b.Faults.Frame && b.histories[lane].left&label(pauliX) != 0 {
		inversion = -1
	}
	return inversion, inversion * b.ruleSigns[0] * b.operators[lane][0].tilt
}

func (b *paperBlock) draw(lane int) label {
	_, tilt := b.orientation(lane)
	return b.rotations.draw(&b.histories[lane].dice, func(syndrome label) float64 {
		return b.table.operator(syndrome<<1, lane%lanes.VecWidth).chance(tilt)
	})
}

func (b *paperBlock) turn(lane int, turned label) float64 {
	inversion, tilt := b.orientation(lane)
	next := b.table.operator(turned, lane%lanes.VecWidth)
	if !b.rulesDiffer {
		next.tilt = 0
	}
	chance := next.chance(tilt)
	if chance <= 0 {
		return 0
	}
	operators := b.operators[lane]
	for i, sign := range b.ruleSigns {
		operators[i] = operators[i].then(next.signed(inversion * sign))
	}
	if b.Faults.Frame && !b.histories[lane].quiet {
		b.invertFlipped(lane)
	}
	return chance
}

// invertFlipped inverts the later angles of the qubits on which this cycle leaves an X or a Y.
func (b *paperBlock) invertFlipped(lane int) {
	for q, o := range b.histories[lane].outcomes {
		if flipOf(o)&pauliX != 0 {
			b.signs[q][lane] = -b.signs[q][lane]
		}
	}
}

func (b *paperBlock) failures(into []float64, rule, lane int, verdict []float64) {
	into[0] = 0
	for left, share := range verdict {
		into[0] += share * b.operators[lane][rule].failure(pauli(left))
	}
}
