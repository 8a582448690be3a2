// Package record follows a memory experiment with flips and misreads, and decodes it by exact maximum
// likelihood.
//
// The state of a run is a known Pauli error times a logical operator a + bZ. In each cycle a table of
// amplitudes gives the rotations' true syndrome its exact distribution. The syndrome is drawn, with the
// flips and the misreads, and its two classes are summed into a and b. Natural cycles carry no weight,
// so nothing builds up over a long run.
//
// The decoder is the forward pass of a hidden Markov chain, whose state is the label of the error so
// far: its syndrome and logical class. It only multiplies and adds positive numbers, and so keeps
// its relative precision however weak the noise is.
//
// A decoder fails where about half of a path is faulty: a set of flips and misreads that changes the
// logical class and leaves no trace in the record. So a favoured run draws one path, and makes each
// of its places faulty with the chance ½. A second forward pass sums over all paths and all cycles at
// which one may start, which gives the exact weight of the mixture. Where the rotations may cancel,
// the mixture also has paths of flips alone or rich in misreads, and runs with more X and Y flips.
package record

import (
	"fmt"
	"math"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// MaxBits is the most bits that a label may have.
const MaxBits = 13

// maxEntries bounds qubits × labels, the size of the tables that errors and paths are drawn from.
const maxEntries = 1 << 22

// Experiment says what to follow.
type Experiment struct {
	Code *prepared.Code
	// Faults must have misreads, or flips with an X part.
	Faults   fault.Faults
	Encoding stabilizer.Encoding
	// Expected holds the ⟨sin²θ⟩ of each qubit, for each cycle or once for all.
	Expected [][]float64
	Cycles   int
	// Favoured says that runs which are likely to fail are drawn more often, and weighted.
	Favoured bool
}

// labelBits counts the bits of the syndrome and the class that the faults can change.
func labelBits(code *prepared.Code, faults fault.Faults) int {
	if faults.FlipsBits() {
		return code.N + 1
	}
	return len(code.Checks) + 1
}

// Check refuses a code that is too large.
func Check(code *prepared.Code, faults fault.Faults) error {
	const repair = `use the decoder "matching"`
	bits := labelBits(code, faults)
	switch {
	case bits > MaxBits && faults.FlipsBits():
		return fmt.Errorf("the code is too large for exact decoding of X and Y flips: it has %d qubits, "+
			"and the limit is %d; %s", code.N, MaxBits-1, repair)
	case bits > MaxBits:
		return fmt.Errorf("the code is too large for exact decoding of misread syndromes: its errors have "+
			"2^%d labels, and the limit is 2^%d; %s", bits, MaxBits, repair)
	case code.N<<bits > maxEntries:
		return fmt.Errorf("the code is too large for exact decoding of misread syndromes: it has %d qubits, "+
			"and with 2^%d labels the limit is %d; %s", code.N, bits, maxEntries>>bits, repair)
	}
	return nil
}

// Cost returns about the nanoseconds that one cycle of one favoured run takes.
func Cost(code *prepared.Code, faults fault.Faults) float64 {
	const (
		fixed, perQubit = 60, 6
		perAmplitude    = 0.015 // and qubit
		perLabel        = 1.5
		perBlend        = 0.28 // and label, in both forward passes
		blendsOfPauli   = 3
	)
	qubits := float64(code.N)
	amplitudes := math.Ldexp(1, min(len(code.Checks)+1, MaxBits))
	cost := fixed + qubits*(perQubit+perAmplitude*amplitudes)
	if faults.Misread == nil {
		return cost
	}
	blends := qubits
	if faults.FlipsBits() {
		blends *= blendsOfPauli
	}
	return cost + math.Ldexp(perLabel+perBlend*blends, min(labelBits(code, faults), MaxBits))
}

// Memory holds all that the runs of an experiment share. It never changes.
type Memory struct {
	Experiment

	labels    *labels
	mixing    *mixing
	rotations *rotations
	flips     []pauliChances // by qubit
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

// New prepares an experiment that has passed Check.
func New(e Experiment) *Memory {
	e.Expected = e.Expected[:min(len(e.Expected), e.Cycles)]
	m := &Memory{Experiment: e, labels: newLabels(e.Code.Code.Code, e.Faults)}
	m.mixing = newMixing(m.labels)
	m.rotations = newRotations(e.Code.Table, meanOverCycles(e.Expected))

	var wrongReading []float64
	for q := range e.Code.N {
		x, y, z := fault.At(e.Faults.X, q), fault.At(e.Faults.Y, q), fault.At(e.Faults.Z, q)
		m.flips = append(m.flips, pauliChances{identity: max(0, 1-x-y-z), pauliX: x, pauliY: y, pauliZ: z})
	}
	for _, r := range m.labels.readings {
		wrongReading = append(wrongReading, r.misread)
	}
	m.levels = []*level{newLevel(m.flips, 0)}
	m.misread = newRareEvents(wrongReading)
	if e.Favoured {
		m.favour()
	}
	return m
}

// favour sets up the paths, unless there are none or failures are common without them. Rotations may
// cancel, so only the flips can vouch for that.
func (m *Memory) favour() {
	const commonFailures = 0.2 // in a run
	cycles := float64(m.Cycles)
	byFlips, _ := m.labels.confusion(m.flips)
	if cycles*byFlips > commonFailures {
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
	if m.Faults.FlipsBits() {
		m.favourSpoilers()
		m.addFamily(flipsAlone)
	}
	if m.decodesWholeRecord() && m.rotations.mayCancelWholly() {
		m.addFamily(mostlyMisreads)
	}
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
		m.levels = append(m.levels, newLevel(m.flips, flips/cycles))
	}
	if m.decodesWholeRecord() {
		// A path then lasts for cycles, and may need a spoiler on its way.
		m.families[0].spoil(newLevel(m.flips, min(1/cycles, mostOnPath)), m.flips)
	}
}

// decodesWholeRecord reports whether the decoder waits for the end of the run.
func (m *Memory) decodesWholeRecord() bool { return m.Faults.Misread != nil }

// measuresLogical reports whether a run must heed what its syndromes reveal of the logical Z. Each
// rule then needs a run of its own.
//
// They reveal something where a logical Z has even weight. Without X flips that adds as much to a
// record's failing class as to the other, and nothing in the sum over records.
func (m *Memory) measuresLogical() bool {
	return m.Faults.FlipsBits() && !m.Encoding.Twirled && m.rotations.hasEvenLogical()
}

func meanOverCycles(byCycle [][]float64) []float64 {
	mean := make([]float64, len(byCycle[0]))
	for _, row := range byCycle {
		for q, value := range row {
			mean[q] += value / float64(len(byCycle))
		}
	}
	return mean
}
