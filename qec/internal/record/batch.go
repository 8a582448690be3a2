package record

import (
	"slices"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/protocol"
)

// Batch follows one run in each lane. One goroutine uses it at a time.
type Batch struct {
	runs    []*run
	sources []source // by the rules that were asked for
}

// source is a rule among those of a run.
type source struct {
	run  *run
	rule int
}

// NewBatch returns a batch that serves the rules, from the same histories where that is exact.
// No rule's result depends on the others.
func (m *Memory) NewBatch(rules []protocol.Rule) *Batch {
	var distinct []protocol.Rule
	for _, rule := range rules {
		if !slices.Contains(distinct, rule) {
			distinct = append(distinct, rule)
		}
	}
	together := len(distinct)
	if m.rulesDiffer {
		together = 1
	}
	b := &Batch{}
	for group := range slices.Chunk(distinct, together) {
		b.runs = append(b.runs, newRun(m, group))
	}
	for _, rule := range rules {
		place := slices.Index(distinct, rule)
		b.sources = append(b.sources, source{run: b.runs[place/together], rule: place % together})
	}
	return b
}

// Start begins the runs, with random streams that follow from the key.
func (b *Batch) Start(key uint64) {
	for _, r := range b.runs {
		r.start(key)
	}
}

// Step takes the angles of the next cycle, counted from 0.
func (b *Batch) Step(cycle int, angles []lanes.Row) {
	for _, r := range b.runs {
		r.step(cycle, angles)
	}
}

// Failures writes unbiased estimates of the process infidelity, for the rule at that position: of the
// whole block, and of as many logical qubits as have a row. It may be called only after the last cycle.
func (b *Batch) Failures(rule int, whole *lanes.Row, qubits []lanes.Row) {
	from := b.sources[rule]
	failures := make([]float64, 1+len(qubits))
	for lane := range whole {
		from.run.failures(failures, from.rule, lane)
		whole[lane] = failures[0]
		for qubit := range qubits {
			qubits[qubit][lane] = failures[1+qubit]
		}
	}
}
