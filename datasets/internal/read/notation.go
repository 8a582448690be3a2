package read

import (
	"fmt"
	"slices"
	"strings"
)

// Source is the file at Path or, if Text is set, that text, which messages then call Path.
type Source struct{ Path, Text string }

func (s Source) contents() ([]byte, error) {
	if s.Text != "" {
		return []byte(s.Text), nil
	}
	return File(s.Path)
}

// Order says which half of a binary matrix comes first, or that Pauli strings run backwards.
type Order int

// The orders of a code's entries.
const (
	XZ     Order = iota // [X|Z], the default
	ZX                  // [Z|X]
	Qiskit              // the rightmost letter is the first qubit
)

// Notation is what the user says about a code, since its file does not.
type Notation struct {
	Order      Order
	FirstQubit int // the number of the first qubit, where qubits go by number
}

// howToCountFromOne completes the messages that suspect qubits counted from 1.
const howToCountFromOne = `set "first_qubit": 1 (FirstQubit in Go)`

// MayCountFromOne reports whether a reader's notes say that it counted from 0, and found qubit 0 unused.
func MayCountFromOne(notes []string) bool {
	return slices.ContainsFunc(notes, func(note string) bool { return strings.HasSuffix(note, howToCountFromOne) })
}

// noteUnused reports the settings that have nothing to apply to in a code of this kind.
func (n Notation) noteUnused(r *report, hasDense, hasNumbered bool) {
	if n.Order == ZX {
		r.note(0, "the order [Z|X] was ignored, since there is no single binary matrix")
	}
	if n.Order == Qiskit && !hasDense {
		r.note(0, "Qiskit's order was ignored, since no string has a letter for every qubit")
	}
	if n.FirstQubit != 0 && !hasNumbered {
		r.note(0, "first_qubit was ignored, since no qubit goes by its number")
	}
}

// Listed reads a list in which every entry is one Pauli string, dense or sparse. Messages call it name.
func Listed(name string, entries []string, notation Notation) (paulis, notes []string, err error) {
	r := &report{path: name}
	operators, err := parseListed(r, entries)
	if err != nil {
		return nil, nil, err
	}
	paulis, err = spelledOut(r, operators, notation)
	return paulis, r.notes, err
}

func parseListed(r *report, entries []string) ([]pauli, error) {
	if len(entries) > maxRows {
		return nil, r.fail(0, "the list "+errTooManyGenerators.Error())
	}
	operators := make([]pauli, len(entries))
	for i, entry := range entries {
		var err error
		operators[i], err = parsePauli(strings.Map(plain, entry))
		if err != nil {
			cause := strings.TrimSuffix(err.Error(), ifItIsATitle)
			return nil, r.fail(0, fmt.Sprintf("entry %d, %s, %s", i+1, quote(entry), cause))
		}
	}
	return operators, nil
}

// fromFirstQubit returns the operator with its first qubit leftmost.
func (n Notation) fromFirstQubit(r *report, p pauli) (pauli, error) {
	switch {
	case p.sparse && n.FirstQubit == 1:
		if p.letters[0] != 'I' || len(p.letters) == 1 {
			return p, r.fail(p.line, "a generator names qubit 0, but first_qubit is 1; leave first_qubit out")
		}
		p.letters = p.letters[1:]
	case !p.sparse && n.Order == Qiskit:
		letters := []byte(p.letters)
		slices.Reverse(letters)
		p.letters = string(letters)
	}
	return p, nil
}

// spelledOut writes every operator with a letter for each qubit, the first qubit leftmost.
func spelledOut(r *report, written []pauli, notation Notation) ([]string, error) {
	if len(written) == 0 {
		return nil, r.fail(0, "there are no generators; give Pauli strings such as XZZXI, one to a line")
	}
	paulis := make([]pauli, len(written))
	var n int
	var hasDense, hasSparse, usesFirst bool
	for i := range written {
		p, err := notation.fromFirstQubit(r, written[i])
		if err != nil {
			return nil, err
		}
		paulis[i] = p
		n = max(n, len(p.letters))
		hasDense = hasDense || !p.sparse
		hasSparse = hasSparse || p.sparse
		usesFirst = usesFirst || p.letters[0] != 'I'
	}
	if err := checkLengths(r, written, n, notation); err != nil {
		return nil, err
	}
	notation.noteUnused(r, hasDense, hasSparse)
	switch {
	case !hasSparse || notation.FirstQubit == 1:
	case usesFirst:
		r.note(0, fmt.Sprintf("qubits were counted from 0, and the highest number gives %d of them", n))
	default:
		r.note(0, fmt.Sprintf("qubits were counted from 0, which gives %d, but no generator acts on qubit 0; "+
			"if they count from 1, %s", n, howToCountFromOne))
	}
	texts := make([]string, len(paulis))
	for i, p := range paulis {
		texts[i] = p.letters + strings.Repeat("I", n-len(p.letters))
		if p.negative {
			texts[i] = "-" + texts[i]
		}
	}
	return texts, nil
}

// checkLengths refuses a dense string without n letters. Only sparse ones may be shorter.
func checkLengths(r *report, paulis []pauli, n int, notation Notation) error {
	at := slices.IndexFunc(paulis, func(p pauli) bool { return !p.sparse })
	if at < 0 {
		return nil
	}
	first := paulis[at]
	for _, p := range paulis {
		if p.sparse || len(p.letters) == len(first.letters) {
			continue
		}
		other := quote(first.letters)
		if first.line > 0 {
			other = fmt.Sprintf("the generator on line %d", first.line)
		}
		return r.fail(p.line, fmt.Sprintf("%s has %d letters but %s has %d; give each a letter for every qubit",
			quote(p.letters), len(p.letters), other, len(first.letters)))
	}
	if len(first.letters) < n {
		return r.fail(first.line, fmt.Sprintf("%s has %d letters but another generator names qubit %d; give a "+
			"letter for each qubit or, if they count from 1, %s",
			quote(first.letters), len(first.letters), n-1+notation.FirstQubit, howToCountFromOne))
	}
	return nil
}
