package read

import (
	"errors"
	"strings"
)

// holdsPaulis tells a file of Pauli strings from a matrix, whose header may well read "X Z".
func holdsPaulis(lines []line) bool {
	var paulis, rows int
	for _, l := range lines[:min(len(lines), 2*maxTitles)] {
		l.text = l.text[:min(len(l.text), 256)]
		found, _ := paulisOn(l)
		switch {
		case len(found) > 0 || meantAsPauli(l.text, 0):
			paulis++
		case looksBinary(l.text):
			rows++
		}
	}
	return paulis > 0 && paulis >= rows
}

// parsePaulis reads generators from lines without comments or logical operators.
func parsePaulis(r *report, lines []line, notation Notation) ([]string, error) {
	var paulis []pauli
	var titles, rows []line
	for _, l := range lines {
		found, err := paulisOn(l)
		switch {
		case errors.Is(err, errNotPauli):
			titles = append(titles, l)
		case err != nil:
			return nil, r.fail(l.number, err.Error())
		case len(found) > 0:
			rows = append(rows, l)
		}
		if paulis = append(paulis, found...); len(paulis) > maxRows {
			return nil, r.fail(l.number, "the list "+errTooManyGenerators.Error())
		}
	}
	n := 0
	for _, p := range paulis {
		n = max(n, len(p.letters))
	}
	for _, l := range titles {
		if n > 2 && kindHeading.MatchString(l.text) {
			continue
		}
		// Among the generators, or with their letters in it, a title needs words.
		needsWords := len(paulis) > 0 && l.number > paulis[0].line || strings.ContainsAny(l.text, "XYZxyz")
		garbled := needsWords && len(l.text) == n && capitals.MatchString(l.text) && sectionOf(l.text) == sameSection
		garbled = garbled || latexLeftover.MatchString(l.text)
		if garbled || needsWords && !realWord.MatchString(l.text) || meantAsPauli(l.text, n) || (looksBinary(l.text) || numberedLine.MatchString(l.text)) && !isColumnNumbers(l.text) {
			_, err := paulisOn(l)
			return nil, r.fail(l.number, err.Error())
		}
	}
	r.skipped(titles, "a title")
	if err := checkMargin(r, rows); err != nil {
		return nil, err
	}
	return spelledOut(r, paulis, notation)
}

func isColumnNumbers(s string) bool {
	return len(s) < 16*maxQubits && countsFrom(strings.FieldsFunc(strings.ReplaceAll(s, `"`, ""), isSeparator), 0)
}
