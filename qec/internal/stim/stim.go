// Package stim writes a memory experiment as a circuit for the stabilizer simulator Stim.
//
// The circuit prepares the +1 state of a logical X in the eigenspace, runs the cycles, and measures
// that logical X. Each generator is measured with the sign that makes its result 0 in the eigenspace.
//
// One preparation serves every code. It measures n independent operators that fix the state: a basis
// of the generators, and the logical X. Each has a partner, a Pauli operator that anticommutes with
// it and with none of the others, and that is applied where the result was 1.
//
// A cycle is its noise, a measurement of every generator, and a detector for each that compares the
// result with the one before. No recovery is applied: under Pauli noise the detectors of a cycle are
// the syndrome of that cycle's errors alone. A round without noise before the first cycle lets all
// cycles have one text. Another kind of flip is one more [Channel] of a [Stretch].
package stim

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// Experiment is all that a circuit says.
type Experiment struct {
	// Comments head the circuit, a line each. They may hold any text.
	Comments []string
	Code     *stabilizer.Code
	// Eigenspace has a bit per generator, and is not empty of states.
	Eigenspace string
	// Coordinates has a point per qubit, or is nil.
	Coordinates [][]float64
	Stretches   []Stretch
}

// Stretch is a run of cycles with the same noise.
type Stretch struct {
	Cycles int
	Noise  []Channel
	// Misread holds each generator's chance of a wrong result, or is nil.
	Misread []float64
}

// Channel is one of Stim's noise instructions for single qubits.
type Channel struct {
	Name string
	// Arguments holds the instruction's probabilities for each qubit.
	Arguments [][]float64
}

// Circuit returns the experiment in Stim's file format.
func (e Experiment) Circuit() string {
	w := &writer{Experiment: e, generators: signedGenerators(e.Code, e.Eigenspace), logical: logicalX(e.Code)}
	for _, text := range e.Comments {
		w.comment(text)
	}
	for q, point := range e.Coordinates {
		w.line("QUBIT_COORDS(%s) %d", arguments(point), q)
	}
	w.section("Prepare the eigenspace and logical +: measure what fixes the state, and undo each result of 1.")
	w.prepare()
	w.section("Measure the generators once without noise, for the first detectors to compare with.")
	w.measure(w.generators...)
	w.section("The cycles.")
	for _, stretch := range e.Stretches {
		w.repeat(stretch)
	}
	w.section("Measure the logical X.")
	w.measure(w.logical)
	w.line("OBSERVABLE_INCLUDE(0) rec[-1]")
	return w.text.String()
}

type writer struct {
	Experiment
	generators []operator
	logical    operator

	text   strings.Builder
	indent string
}

func (w *writer) line(format string, values ...any) {
	fmt.Fprintf(&w.text, w.indent+format+"\n", values...)
}

// comment blanks out whatever could end the line, so that no text becomes an instruction.
func (w *writer) comment(text string) {
	printable := strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, text)
	w.line("%s", strings.TrimSpace("# "+printable))
}

func (w *writer) section(title string) {
	w.line("")
	w.comment(title)
}

func (w *writer) prepare() {
	qubits := make([]string, w.Code.N)
	for q := range qubits {
		qubits[q] = strconv.Itoa(q)
	}
	w.line("R %s", strings.Join(qubits, " "))
	fixing := independent(append(slices.Clone(w.generators), w.logical), w.Code.N)
	for i, partner := range partners(fixing, w.Code.N) {
		w.measure(fixing[i])
		w.ifLastResult("CX", partner.x.Ones())
		w.ifLastResult("CZ", partner.z.Ones())
	}
	w.line("TICK")
}

// ifLastResult applies a controlled gate to the qubits, with the latest measurement as its control.
func (w *writer) ifLastResult(gate string, qubits []int) {
	if len(qubits) == 0 {
		return
	}
	var targets []string
	for _, q := range qubits {
		targets = append(targets, fmt.Sprint("rec[-1] ", q))
	}
	w.line("%s %s", gate, strings.Join(targets, " "))
}

func (w *writer) measure(operators ...operator) {
	for _, o := range operators {
		w.measureOne(o, 0)
	}
}

func (w *writer) measureOne(o operator, misread float64) {
	chance := ""
	if misread > 0 {
		chance = "(" + arguments([]float64{misread}) + ")"
	}
	if len(o.support()) == 0 {
		w.line("MPAD%s 0", chance) // MPP takes no identity, and the later generators must keep their places
	} else {
		w.line("MPP%s %s", chance, o.product())
	}
}

func (w *writer) repeat(stretch Stretch) {
	if stretch.Cycles == 1 {
		w.cycle(stretch)
		return
	}
	w.line("REPEAT %d {", stretch.Cycles)
	w.indent = "    "
	w.cycle(stretch)
	w.indent = ""
	w.line("}")
}

func (w *writer) cycle(stretch Stretch) {
	w.line("TICK")
	for _, channel := range stretch.Noise {
		w.noise(channel)
	}
	for i, generator := range w.generators {
		w.measureOne(generator, fault.At(stretch.Misread, i))
	}
	count := len(w.generators)
	for i := range count {
		now := count - i // results are counted back from the latest
		before := now + count
		w.line("DETECTOR(%s, 0) rec[-%d] rec[-%d]", arguments(w.place(i)), now, before)
	}
	staysInPlace := make([]float64, len(w.place(0)))
	w.line("SHIFT_COORDS(%s, 1)", arguments(staysInPlace))
}

// noise writes a line for each set of qubits that have the same probabilities, unless those are 0.
func (w *writer) noise(channel Channel) {
	var distinct []string
	qubitsWith := map[string][]string{}
	for q, probabilities := range channel.Arguments {
		if slices.Max(probabilities) == 0 {
			continue
		}
		written := arguments(probabilities)
		if qubitsWith[written] == nil {
			distinct = append(distinct, written)
		}
		qubitsWith[written] = append(qubitsWith[written], strconv.Itoa(q))
	}
	for _, written := range distinct {
		w.line("%s(%s) %s", channel.Name, written, strings.Join(qubitsWith[written], " "))
	}
}

// place returns the centre of a generator's qubits or, without coordinates, its index.
func (w *writer) place(generator int) []float64 {
	if w.Coordinates == nil {
		return []float64{float64(generator)}
	}
	support := w.generators[generator].support()
	centre := make([]float64, len(w.Coordinates[0]))
	for _, q := range support {
		for axis, position := range w.Coordinates[q] {
			centre[axis] += position / float64(len(support))
		}
	}
	return centre
}

func arguments(numbers []float64) string {
	words := make([]string, len(numbers))
	for i, number := range numbers {
		words[i] = strconv.FormatFloat(number, 'g', -1, 64)
	}
	return strings.Join(words, ", ")
}
