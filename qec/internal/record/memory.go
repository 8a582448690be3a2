// Package record follows a memory experiment with flips and misreads, and decodes it by exact maximum
// likelihood.
//
// The state of a run is a known Pauli error times a logical operator: a + bZ in the paper's model, and a sum
// over all classes for a circuit. In each cycle a table of amplitudes gives the rotations' true syndrome its exact
// distribution. The syndrome is drawn, with the flips and the misreads, and its classes are multiplied into the
// operator. Natural cycles carry no weight, so nothing builds up over a long run. Only that part, the block, differs
// between the two models. All else knows just sites, where errors happen, and their labels.
//
// The decoder is the forward pass of a hidden Markov chain, whose state is the label of the error so
// far: its syndrome and logical class. It only multiplies and adds positive numbers, and so keeps
// its relative precision however weak the noise is.
//
// A decoder fails where about half of a path is faulty: a set of flips and misreads that changes the
// logical class and leaves no trace in the record. So a favoured run draws one path, and makes each
// of its places faulty with the chance ½. A second forward pass sums over all paths and all cycles at
// which one may start, which gives the exact weight of the mixture. Where the rotations may cancel,
// the mixture also has further kinds of path, and runs with more of the errors that invert angles.
package record

import (
	"slices"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// Experiment says what to follow.
type Experiment struct {
	Code *prepared.Code
	// Circuit is nil in the paper's model. Faults must then have misreads, or flips with an X part.
	Circuit  *prepared.Circuit
	Faults   fault.Faults
	Encoding stabilizer.Encoding
	// Expected holds the ⟨sin²θ⟩ of each angle, for each cycle or once for all.
	Expected [][]float64
	Cycles   int
	// Favoured says that runs which are likely to fail are drawn more often, and weighted.
	Favoured bool
}

// Memory holds all that the runs of an experiment share. It never changes.
type Memory struct {
	Experiment

	labels    *labels
	mixing    *mixing
	rotations *rotations
	flips     []pauliChances // by site
	// spoils says which errors of each site may invert an angle.
	spoils [][paulis]bool
	// degree is the power of the angles at which failures start.
	degree int
	// rulesDiffer says that the chances of the syndromes depend on the rule, so that each needs runs of its own.
	rulesDiffer bool
	newBlock    func(rules []protocol.Rule, histories []history) block
	// levels are the ways to draw the flips. The first is nature's, and may be the only one.
	levels []*level
	// misread draws the readings that are wrong.
	misread *rareEvents
	// families are the kinds of path, and familyShares the chances that a path is of each.
	// They and onsets are nil where nothing is favoured.
	families     []*paths
	familyShares []float64
	onsets       *onsets
}

// New prepares an experiment that has passed Check or CheckCircuit.
func New(e Experiment) *Memory {
	e.Expected = e.Expected[:min(len(e.Expected), e.Cycles)]
	m := &Memory{Experiment: e}
	if e.Circuit == nil {
		m.layOutPaper()
	} else {
		m.layOutCircuit()
	}
	m.mixing = newMixing(m.labels)

	var wrongReading []float64
	for _, r := range m.labels.readings {
		wrongReading = append(wrongReading, r.misread)
	}
	m.levels = []*level{m.newLevel(0)}
	m.misread = newRareEvents(wrongReading)
	if e.Favoured {
		m.favour()
	}
	return m
}

// favour sets up the paths, unless there are none or failures are common without them. Rotations may
// cancel, so only the flips can vouch for that; and one of several logical qubits may fail rarely all the same.
func (m *Memory) favour() {
	const commonFailures = 0.2 // in a run
	cycles := float64(m.Cycles)
	byFlips, _ := m.labels.confusion(m.flips)
	if cycles*byFlips > commonFailures && m.Code.K == 1 {
		return
	}
	usual := newPaths(m.labels, m.flips, m.rotations.typical, allErrors)
	if usual == nil {
		return
	}
	m.families, m.familyShares = []*paths{usual}, []float64{1}
	byAll, _ := m.labels.confusion(withRotations(nil, m.flips, m.rotations.typical))
	m.onsets = newOnsets(m, cycles*byAll)

	// Unless the rotations outweigh the flips, it matters little whether they cancel.
	const outweighed = 0.5
	if m.Encoding.Twirled || byFlips >= outweighed*byAll {
		return
	}
	if m.countSpoilers() > 0 {
		m.favourSpoilers()
	}
	if m.Faults.FlipsBits() || m.Circuit != nil {
		m.addFamily(flipsAlone)
	}
	if m.decodesWholeRecord() && m.rotations.mayCancelWholly() {
		m.addFamily(mostlyMisreads)
	}
	if m.Circuit != nil && areUneven(withRotations(nil, m.flips, m.rotations.typical)) {
		m.addFamily(evenErrors)
	}
}

// areUneven reports whether some errors that can happen are so much rarer than others that the usual paths shun them.
func areUneven(errors []pauliChances) bool {
	const widestEven = 30
	var possible []float64
	for _, chances := range errors {
		for _, chance := range chances[pauliZ:] {
			if chance > 0 {
				possible = append(possible, chance)
			}
		}
	}
	return slices.Max(possible) > widestEven*slices.Min(possible)
}

// addFamily gives some of the usual paths' share to another kind.
func (m *Memory) addFamily(of makeup) {
	const share = 0.25
	family := newPaths(m.labels, m.flips, m.rotations.typical, of)
	if family != nil {
		m.families = append(m.families, family)
		m.familyShares = append(m.familyShares, share)
		m.familyShares[0] -= share
	}
}

func (m *Memory) favourSpoilers() {
	const mostOnPath = 0.2
	cycles := float64(m.Cycles)
	for _, flips := range levelFlips[1:] {
		m.levels = append(m.levels, m.newLevel(flips/cycles))
	}
	if m.decodesWholeRecord() {
		// A path then lasts for cycles, and may need a spoiler on its way.
		m.families[0].spoil(m.newLevel(min(1/cycles, mostOnPath)), m.flips)
	}
}

// decodesWholeRecord reports whether the decoder waits for the end of the run.
func (m *Memory) decodesWholeRecord() bool { return m.Faults.Misread != nil }

func meanOverCycles(byCycle [][]float64) []float64 {
	mean := make([]float64, len(byCycle[0]))
	for _, row := range byCycle {
		for q, value := range row {
			mean[q] += value / float64(len(byCycle))
		}
	}
	return mean
}
