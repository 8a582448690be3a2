package read

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// objectGenerators reads the generators in the fields of an object. Checks of X come before those of Z,
// unless all are Pauli strings, which keep their order.
func objectGenerators(r *report, fields []field, notation Notation) ([]string, error) {
	var strung []string
	var numeric []field
	for _, f := range fields {
		var entries []string
		if json.Unmarshal(f.value, &entries) == nil {
			strung = append(strung, entries...)
		} else {
			numeric = append(numeric, f)
		}
	}
	if numeric == nil {
		operators, err := parseListed(r, strung)
		if err != nil {
			return nil, err
		}
		return spelledOut(r, operators, notation)
	}
	slices.SortStableFunc(numeric, func(a, b field) int { return int(a.letter()) - int(b.letter()) })
	first, last := numeric[0], numeric[len(numeric)-1]
	switch {
	case strung == nil && len(numeric) == 1 && first.letter() == 0:
		m, err := fieldBits(r, first)
		if err != nil {
			return nil, err
		}
		return matrixGenerators(r, m, notation)
	case strung != nil, len(numeric) > 2, first.letter() == 0, len(numeric) == 2 && first.letter() == last.letter():
		return nil, r.fail(0, "several keys hold generators in different forms; keep one form")
	}
	var operators []pauli
	for _, f := range numeric {
		checks, err := fieldChecks(r, f)
		if err != nil {
			return nil, err
		}
		operators = append(operators, checks...)
	}
	if len(operators) > maxRows {
		return nil, r.fail(0, "the list "+errTooManyGenerators.Error())
	}
	if notation.Order == Qiskit {
		return nil, r.fail(0, qiskitIsForStrings)
	}
	return spelledOut(r, operators, notation)
}

// fieldBits reads a field as a binary matrix.
func fieldBits(r *report, f field) (bits, error) {
	within := &report{path: fmt.Sprintf("%s, in %s", r.path, quote(f.key))}
	m, err := parseBits(within, f.value, "")
	r.notes = append(r.notes, within.notes...)
	return m, err
}

// roleBits reads H_X or H_Z, as role says, from the fields of an object.
func roleBits(r *report, fields []field, role string) (bits, error) {
	for _, f := range fields {
		if f.plainKey() == role || len(fields) == 1 && f.letter() == 0 {
			return fieldBits(r, f)
		}
	}
	return bits{}, r.fail(0,
		fmt.Sprintf(`there is no matrix %q; if this is a whole code, give it alone, as "file"`, role))
}

// fieldChecks reads checks of one kind: the rows of a matrix, or the qubits of each check.
func fieldChecks(r *report, f field) ([]pauli, error) {
	var rows [][]float64
	isNumbers := json.Unmarshal(f.value, &rows) == nil && !strings.Contains(string(f.value), "null")
	// Three entries of 0 and 1 cannot be different qubits.
	isMatrix := !slices.ContainsFunc(rows, func(row []float64) bool { return len(row) < 3 || slices.Max(row) > 1 })
	if isNumbers && !isMatrix && !matrixKey.MatchString(f.plainKey()) {
		return numberedChecks(r, f, rows)
	}
	m, err := fieldBits(r, f)
	if err != nil {
		return nil, err
	}
	if m.cols > maxQubits {
		return nil, tooLarge(r, 0, m.rows, m.cols)
	}
	checks := make([]pauli, m.rows)
	for i := range checks {
		letters := make([]byte, m.cols)
		for q := range letters {
			letters[q] = [2]byte{'I', f.letter()}[m.at(i, q)]
		}
		checks[i].letters = string(letters)
	}
	return checks, nil
}

func numberedChecks(r *report, f field, rows [][]float64) ([]pauli, error) {
	if len(rows) > maxRows {
		return nil, r.fail(0, "the list "+errTooManyGenerators.Error())
	}
	checks := make([]pauli, len(rows))
	for i, qubits := range rows {
		var factors strings.Builder
		for _, q := range qubits {
			fmt.Fprintf(&factors, "%c%s", f.letter(), strconv.FormatFloat(q, 'f', -1, 64))
		}
		check, err := parsePauli(factors.String())
		if err != nil {
			return nil, r.fail(0, fmt.Sprintf("check %d of %s does not list one or more different qubits, each by a "+
				"whole number from 0 to %d; correct it", i+1, quote(f.key), maxQubits-1))
		}
		checks[i] = check
	}
	return checks, nil
}

// explainLists replaces the error on a binary matrix, if the text is JSON with other entries.
func explainLists(r *report, text string, err error) error {
	var rows [][]json.RawMessage
	if err == nil || json.Unmarshal([]byte(text), &rows) != nil {
		return err
	}
	mayBeQubits := true
	for i, row := range rows {
		seen := map[string]bool{}
		for _, entry := range row {
			if entry[0] == '"' || entry[0] == 'n' {
				return r.fail(0, fmt.Sprintf("row %d has %.40s; write a number there, without quotes", i+1, entry))
			}
			_, notQubit := strconv.ParseUint(string(entry), 10, 32)
			mayBeQubits = mayBeQubits && notQubit == nil && !seen[string(entry)]
			seen[string(entry)] = true
		}
	}
	if !mayBeQubits {
		return err
	}
	return r.fail(0, "this is not a matrix of 0 and 1; if it lists the qubits of each check, name their kind "+
		"in one file, as in "+indicesForm)
}
