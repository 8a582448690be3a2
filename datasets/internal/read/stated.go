package read

import (
	"fmt"
	"regexp"
	"strconv"
)

// bracketedParameters matches [[n,k]] or [[n,k,d]], and captures n and k. No binary row starts with such an n.
var bracketedParameters = regexp.MustCompile(
	`(?:\[\[|⟦) *([2-9]|[1-9]\d{1,3}) *, *(\d{1,4}) *(?:, *\d+ *)?(?:\]\]|⟧)`)

// Findings are what a reader has learnt of a code besides its generators.
type Findings struct {
	// Notes say what was skipped or assumed.
	Notes []string

	parameters []statedParameters
}

// statedParameters are an n and a k that a file names. Where it has only k, qubits is 0.
type statedParameters struct {
	where, text           string
	qubits, logicalQubits int
}

// stateParameters takes n and k as digits.
func (r *report) stateParameters(l line, n, k string) {
	qubits, _ := strconv.Atoi(n)
	logicalQubits, _ := strconv.Atoi(k)
	r.parameters = append(r.parameters, statedParameters{
		where: r.place(l.number), text: l.text, qubits: qubits, logicalQubits: logicalQubits,
	})
}

// findBracketedParameters looks into the lines where a file may have titles.
func (r *report) findBracketedParameters(lines []line) {
	const longestTitle, mostInLine = 1000, 8
	for _, l := range lines[:min(len(lines), maxTitles)] {
		title := l.text[:min(len(l.text), longestTitle)]
		for _, match := range bracketedParameters.FindAllStringSubmatch(title, mostInLine) {
			r.stateParameters(line{l.number, match[0]}, match[1], match[2])
		}
	}
}

// Compare sets the generators' n and k against those that the file states, and returns the notes. A file may name
// other codes beside its own, so one that agrees is enough. It refuses what a forgotten generator looks like: several
// logical qubits, and more than are stated for this n. Any other difference adds a note.
func (f Findings) Compare(qubits, logicalQubits int) ([]string, error) {
	if len(f.parameters) == 0 {
		return f.Notes, nil
	}
	hasSize := func(p statedParameters) bool { return p.qubits == qubits || p.qubits == 0 }
	nearest := f.parameters[0]
	for _, p := range f.parameters {
		if hasSize(p) && p.logicalQubits == logicalQubits {
			return f.Notes, nil
		}
		if hasSize(p) {
			nearest = p
		}
	}
	difference := fmt.Sprintf("%s: the file states %s, but the generators give n = %d and k = %d",
		nearest.where, quote(nearest.text), qubits, logicalQubits)
	if hasSize(nearest) && logicalQubits > max(1, nearest.logicalQubits) {
		return nil, fmt.Errorf("%s; look for a missing or repeated generator, or correct what it states", difference)
	}
	return append(f.Notes, difference), nil
}
