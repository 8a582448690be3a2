package record

import (
	"github.com/proseqec/proseqec/qec/internal/amplitude"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// layOutCircuit prepares rotations about any axes.
func (m *Memory) layOutCircuit() {
	flipped := m.Circuit.WithFlips(m.Faults)
	sites := sitesOf(flipped)
	m.labels = newCircuitLabels(flipped, sites, m.Faults.Misread)
	for _, s := range sites {
		m.flips = append(m.flips, s.flips)
	}
	m.spoils = make([][paulis]bool, len(sites))
	if m.Faults.Frame {
		m.spoils = spoilsOf(flipped, sites)
	}
	c := m.Circuit
	m.rotations = newRotations(c.Columns(), c.LabelBits(), len(c.Classes), meanOverCycles(m.Expected))
	m.degree = c.Degree()
	m.rulesDiffer = true

	table := amplitude.New(c).NewExperiment(amplitude.Setup{PhysicallyTwirled: m.Encoding.Twirled})
	axes := probesOf(flipped.Errors, c.Axes)
	m.newBlock = func(rules []protocol.Rule, histories []history) block {
		evaluator := table.NewEvaluator(m.Encoding.Signs)
		return &circuitBlock{
			Memory:    m,
			histories: histories,
			algebra:   table.Algebra,
			table:     evaluator,
			state:     newLogicalState(table.Algebra, evaluator, !rules[0].NeedsOnlyChances(m.Cycles)),
			axes:      axes,
			angles:    make([]lanes.Row, len(axes)),
			asked:     absent,
		}
	}
}

// circuitBlock is any number of logical qubits under rotations about any axes, for one rule.
type circuitBlock struct {
	*Memory
	histories []history
	algebra   *logical.Algebra // of the rotations alone
	table     *amplitude.Evaluator
	state     logicalState

	axes   []probe
	frames [lanes.Width]label // of all the errors so far
	angles []lanes.Row
	// asked is the syndrome that the state has ready from the latest draw, or absent, and chance is its.
	asked  int
	chance float64
}

func (b *circuitBlock) start(key uint64) {
	const forTwirls = 2 * lanes.Width // the histories take those below
	b.table.Seed(lanes.Mix(key, forTwirls))
	b.state.start()
	clear(b.frames[:])
}

func (b *circuitBlock) load(_ int, t turns) {
	copy(b.angles, t.angles)
	for lane, onQubits := range &b.frames {
		if !b.Faults.Frame {
			onQubits = b.histories[lane].left // active recovery leaves only a logical error
		}
		if onQubits == 0 {
			continue
		}
		for axis, p := range b.axes {
			if p.sees(onQubits) {
				b.angles[axis][lane] = -b.angles[axis][lane]
			}
		}
	}
	b.table.Load(b.angles)
}

func (b *circuitBlock) evaluate(part int) { b.table.Fill(part) }

func (b *circuitBlock) draw(lane int) label {
	return b.rotations.draw(&b.histories[lane].dice, func(syndrome label) float64 {
		b.asked, b.chance = int(syndrome), b.state.chance(lane, int(syndrome))
		return b.chance
	})
}

func (b *circuitBlock) turn(lane int, turned label) float64 {
	syndrome, class := int(turned)/b.algebra.Classes(), int(turned)%b.algebra.Classes()
	chance := b.chance
	if syndrome != b.asked {
		chance = b.state.chance(lane, syndrome)
	}
	b.asked = absent
	if chance > 0 {
		b.state.advance(lane, class)
	}
	if h := &b.histories[lane]; !h.quiet {
		b.frames[lane] ^= b.labels.of(h.outcomes)
	}
	return chance
}

func (b *circuitBlock) failures(into []float64, _, lane int, verdict []float64) {
	clear(into)
	chances := b.state.chances(lane)
	for left, share := range verdict {
		if share == 0 {
			continue
		}
		for class, chance := range chances {
			addFailure(into, b.labels.algebra.Operators[left].Plus(b.algebra.Operators[class]), share*chance)
		}
	}
}

// addFailure adds the chance of a logical operator to the block's failure, and to those of the qubits after it.
func addFailure(into []float64, operator stabilizer.Logical, chance float64) {
	support := operator.Support()
	if support == 0 {
		return
	}
	into[0] += chance
	for qubit := range into[1:] {
		if support>>qubit&1 == 1 {
			into[1+qubit] += chance
		}
	}
}
