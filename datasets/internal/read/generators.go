package read

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

// Generators reads Pauli strings, one binary matrix, or a JSON object that holds a code.
// It returns strings of one length over IXYZ, each with an optional leading "-".
func Generators(source Source, notation Notation) (paulis []string, found Findings, err error) {
	data, err := source.contents()
	if err != nil {
		return nil, Findings{}, err
	}
	r := &report{path: source.Path}
	paulis, err = parseGenerators(r, data, notation)
	if err != nil {
		return nil, Findings{}, err
	}
	return paulis, r.findings(), nil
}

func parseGenerators(r *report, data []byte, notation Notation) ([]string, error) {
	text := plainText(data)
	if err := checkQiskit(r, text, notation.Order); err != nil {
		return nil, err
	}
	fields, err := codeFields(r, text)
	if err != nil {
		return nil, err
	}
	var paulis []string
	if fields != nil {
		paulis, err = objectGenerators(r, fields, notation)
	} else {
		paulis, err = rowGenerators(r, data, notation)
		err = explainObject(r, text, err)
	}
	if err != nil {
		return nil, err
	}
	return paulis, checkSize(r, len(strings.TrimPrefix(paulis[0], "-")))
}

// rowGenerators reads lines of Pauli strings, or a binary matrix in any format.
func rowGenerators(r *report, data []byte, notation Notation) ([]string, error) {
	if text, changed := remarksAsComments(r, plainText(data)); changed {
		data = []byte(text)
	}
	// The notes of this first look count only if the file holds Pauli strings.
	look := &report{path: r.path, notes: slices.Clone(r.notes)}
	all := textLines(look, data)
	if lines, _ := withoutLogicals(look, all); holdsPaulis(lines) {
		*r = *look
		return parsePaulis(r, lines, notation)
	}
	m, err := parseBits(r, data, "")
	if err != nil {
		return nil, err
	}
	if len(m.cells) > 0 && notation.Order != Qiskit {
		if err := checkRemarks(r, all, notation.Order, m.layout == halves); err != nil {
			return nil, err
		}
	}
	return matrixGenerators(r, m, notation)
}

// Qiskit reverses only its labels. Its arrays start with the first qubit, and have either half first.
const qiskitIsForStrings = `the order "qiskit" is for Pauli strings, and these are numbers; leave it out, ` +
	`or choose "zx" for a matrix [Z|X]`

// matrixGenerators writes the rows of a matrix with an X half and a Z half as Pauli strings.
func matrixGenerators(r *report, m bits, notation Notation) ([]string, error) {
	if len(m.cells) == 0 {
		return nil, r.fail(0, "there are no generators; give Pauli strings such as XZZXI, or a binary [X|Z] matrix")
	}
	if notation.Order == Qiskit {
		return nil, r.fail(0, qiskitIsForStrings)
	}
	m, err := inHalves(r, m)
	if err != nil {
		return nil, err
	}
	Notation{FirstQubit: notation.FirstQubit}.noteUnused(r, false, false)
	letters, message := "IXZY", "assumed the order [X|Z]: the X part of each row first; choose the order ZX if it is [Z|X]"
	if notation.Order == ZX {
		letters, message = "IZXY", "assumed the order [Z|X], as asked: the Z part of each row first"
	}
	r.note(0, message)
	n := m.cols / 2
	paulis := make([]string, m.rows)
	row := make([]byte, n)
	for i := range paulis {
		for q := range row {
			row[q] = letters[m.at(i, q)+2*m.at(i, n+q)]
		}
		paulis[i] = string(row)
	}
	return paulis, nil
}

// plainText returns the contents of a text file, and nothing for anything else.
func plainText(data []byte) string {
	if isNpy(data) || isZip(data) {
		return ""
	}
	text, _ := decode(&report{}, data) // parseBits meets the error too
	return text
}

// textLines returns the lines of a text file other than MatrixMarket, and nil for anything else.
// Errors are left for parseBits, which meets them too.
func textLines(r *report, data []byte) []line {
	if isNpy(data) || isZip(data) {
		return nil
	}
	text, err := decode(r, data)
	if err != nil || isMatrixMarket(text) {
		return nil
	}
	lines, err := codeLines(r, text)
	if err != nil {
		return nil
	}
	return lines
}

// inHalves arranges m as two halves side by side, whatever the layout of its file.
func inHalves(r *report, m bits) (bits, error) {
	ways := prefer(readings(m), func(w reading) bool { return w.cols%2 == 0 })
	if ways[0].cols%2 != 0 {
		return bits{}, r.fail(0, fmt.Sprintf("the matrix has %d columns, but [X|Z] has two for each qubit; remove a column of signs, or give H_X and H_Z as a pair of files", m.cols))
	}
	if len(ways) > 1 {
		ways = prefer(ways, func(w reading) bool { return symplectic(w.bits) })
		ways = prefer(ways, func(w reading) bool { return w.rows <= w.cols })
	}
	if len(ways) > 1 && !bytes.Equal(ways[0].cells, ways[1].cells) {
		return bits{}, r.fail(0, "an alist may give rows or columns first, and this one fits both ways equally; save the matrix as text or .npy")
	}
	ways[0].announce(r)
	if m = ways[0].bits; m.cols > 2*maxQubits {
		return bits{}, tooLarge(r, 0, m.rows, m.cols)
	}
	if slices.Contains([]layout{interleaved, maybePaired, surelyPaired}, m.layout) {
		return unpaired(r, m)
	}
	return m, nil
}

// unpaired settles whether a MatrixMarket file has halves or QDistRnd's interleaved columns.
// The format does not record it, but generators must commute.
func unpaired(r *report, m bits) (bits, error) {
	n := m.cols / 2
	sorted := rearranged(m.rows, m.cols, func(i, j int) byte { return m.at(i, 2*(j%n)+j/n) })
	const read = "read the columns as interleaved, two for each qubit in turn (QDistRnd's pair=1), "
	switch {
	case m.layout == interleaved:
		r.note(0, read+"as its comment says")
		return sorted, nil
	case !symplectic(sorted) || bytes.Equal(sorted.cells, m.cells):
		return m, nil
	case !symplectic(m):
		r.note(0, read+"since only then do the rows commute")
		return sorted, nil
	case m.layout == surelyPaired:
		return bits{}, r.fail(0, "the rows commute both with interleaved columns and as two halves; add the comment % pair=1 for the first or % pair=2 for the second, above the size")
	}
	r.note(0, "read the columns as two halves; if they are interleaved, add the comment % pair=1 above the size")
	return m, nil
}

// symplectic reports whether the rows of m, taken as two halves, commute.
func symplectic(m bits) bool {
	return orthogonal(m, rearranged(m.rows, m.cols, func(i, j int) byte { return m.at(i, (j+m.cols/2)%m.cols) }))
}
