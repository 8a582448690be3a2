package read

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	// codeParameters matches [[n,k,d]] in a title, which would pass for a row.
	codeParameters = regexp.MustCompile(`\[\[ *([2-9]|\d\d+) *, *\d+ *(, *\d+ *)?\]\]`)
	bitRow         = regexp.MustCompile(`^[01|.,; \t]+$`)
)

// textBits reads a binary matrix from lines without comments: an alist, or rows of entries.
func textBits(r *report, lines []line) (bits, error) {
	if start := alistStart(lines); start >= 0 {
		r.skipped(lines[:start], "a title")
		return parseAlist(r, lines[start:])
	}
	if len(lines) == 0 {
		return bits{}, nil
	}
	for i, l := range lines {
		if len(l.text) < 1000 && codeParameters.MatchString(l.text) {
			lines[i].text = codeParameters.ReplaceAllString(l.text, "[[n,k,d]]")
		}
	}
	lines, err := unbracketed(r, lines)
	if err != nil || len(lines) == 0 {
		return bits{}, err
	}
	layout, err := spreadRows(r, lines)
	if err != nil {
		return bits{}, err
	}
	g, err := parseGrid(r, slices.Values(lines), true)
	if err != nil {
		return bits{}, err
	}
	if g.cols == 0 {
		return bits{}, r.fail(lines[0].number, quote(lines[0].text)+" is not a row of a binary matrix, and none follows; "+
			"give rows of 0 and 1, or Pauli strings as the only file of a code, with remarks only after a #")
	}
	m, err := newBits(r, 0, len(g.lines), g.cols)
	for k := 0; k < len(g.values) && err == nil; k++ {
		err = m.set(r, g.lines[k/g.cols], k/g.cols, k%g.cols, g.values[k])
	}
	m.layout = layout
	return m, err
}

// spreadRows rewrites rows such as 1010 and 1 0|0 1 as plain entries, and reports a bar.
func spreadRows(r *report, lines []line) (layout, error) {
	found := asWritten
	for i, l := range lines {
		if !bitRow.MatchString(l.text) {
			if isMistypedRun(l.text) {
				return found, r.fail(l.number, fmt.Sprintf("%s is not a row of 0 and 1; correct it, or start the line with # if it is a title", quote(l.text)))
			}
			continue
		}
		if len(l.text) > 64*maxQubits {
			return found, r.fail(l.number, fmt.Sprintf("the row is too long for the limit of %d qubits; use a smaller code", maxQubits))
		}
		left, right, barred := strings.Cut(strings.Trim(l.text, "|"), "|")
		first, second := entriesOf(left), entriesOf(right)
		if barred && len(first) != len(second) {
			return found, r.fail(l.number, fmt.Sprintf("%d entries before the bar and %d after it; give both halves one for each qubit", len(first), len(second)))
		}
		if barred {
			found = halves
		}
		if strings.Contains(l.text, "|") || isPacked(strings.Fields(left)) {
			lines[i].text = strings.Join(append(first, second...), " ")
		}
	}
	return found, nil
}

// isMistypedRun reports whether s is one word, mostly of binary digits, that is not a number.
func isMistypedRun(s string) bool {
	if strings.ContainsFunc(s, isSeparator) || dateCell.MatchString(s) {
		return false
	}
	_, isNumber := decimal(s)
	return !isNumber && 2*(strings.Count(s, "0")+strings.Count(s, "1")) > len(s)
}

func entriesOf(s string) []string {
	fields := strings.FieldsFunc(s, isSeparator)
	if isPacked(fields) {
		return strings.Split(strings.Join(fields, ""), "")
	}
	return fields
}

// isPacked reports whether every field is a run of several binary digits.
func isPacked(fields []string) bool {
	return len(fields) > 0 && !slices.ContainsFunc(fields, func(field string) bool {
		return len(field) < 2 || strings.Trim(field, "01") != ""
	})
}
