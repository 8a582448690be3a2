package read

import (
	"regexp"
	"slices"
	"strings"
)

var (
	wrappedEntry = regexp.MustCompile(`\bnp\.(?:(?:str_|u?int\d+|float\d+)\(([^()]*)\)|(True|False)_)`)
	arrayOption  = regexp.MustCompile(`,?\s*\b(dtype=[\w.'"<>|]+|shape=\([\d, ]*\)|order=2)(,|\s*\))`)
	constructor  = regexp.MustCompile(`\b(\w+\.)*(array|matrix|GF2?|PauliList|Pauli|StabilizerState)\(\s*([\['"]|$)`)
	qiskitClass  = regexp.MustCompile(`\b(PauliList|Pauli|StabilizerState)\(\s*([\['"]|$)`)
	tupleRows    = regexp.MustCompile(`^(\w+\s*=)?[\s\[(]*\([01],[01,\s()\[\]]*$`)
	// quotedRow matches an entry that is a whole row of a matrix, or a single letter of a Pauli string.
	quotedRow    = regexp.MustCompile(`['"]([01]{2,})['"]`)
	quotedLetter = regexp.MustCompile(`['"][IXYZ_]['"]\s*\]`)
	rowBorder    = regexp.MustCompile(`\]\s*,?\s*\[`)
	truthRows    = regexp.MustCompile(`^([\s\[\],01]|true|false)+$`)
	asBits       = strings.NewReplacer("true", "1", "false", "0")
	asBrackets   = strings.NewReplacer("(", "[", ")", "]")
)

// withoutPython reduces what Python, numpy and their JSON writers print to plain lists in brackets.
func withoutPython(lines []line) []line {
	hasCalls := slices.ContainsFunc(lines, func(l line) bool {
		return strings.Contains(l.text, "(") && constructor.MatchString(l.text)
	})
	var plain []line
	for _, l := range lines {
		text := l.text
		if strings.Contains(text, "np.") {
			text = wrappedEntry.ReplaceAllString(text, "$1$2")
		}
		if hasCalls {
			text = arrayOption.ReplaceAllString(text, "")
			text = constructor.ReplaceAllString(text, "$3")
			text = strings.ReplaceAll(text, "])", "]")
		}
		if strings.Contains(text, "(") && tupleRows.MatchString(text) {
			text = asBrackets.Replace(text)
		}
		if strings.Contains(text, "e") && truthRows.MatchString(text) {
			text = asBits.Replace(text)
		}
		isQuotedList := strings.ContainsAny(text, `'"`) && strings.ContainsAny(text, "[]")
		if isQuotedList && !strings.ContainsAny(text, "IXYZ") {
			text = quotedRow.ReplaceAllString(text, "[$1]")
		}
		if isQuotedList && quotedLetter.MatchString(text) {
			text = rowBorder.ReplaceAllString(text, "]\n[")
		}
		for row := range linesOf(text) {
			plain = append(plain, line{l.number, row.text})
		}
	}
	return plain
}

// checkQiskit refuses Qiskit's own printing in any other order. Read backwards a code is still valid,
// so nothing later would notice.
func checkQiskit(r *report, text string, order Order) error {
	if order == Qiskit || !strings.Contains(text, "(") {
		return nil
	}
	for l := range linesOf(text) {
		content, _ := cutComment(l.text)
		if match := qiskitClass.FindStringSubmatch(content); match != nil {
			return r.fail(l.number, "Qiskit prints a "+match[1]+` with the first qubit rightmost; set "order": `+
				`"qiskit" (Qiskit in Go), or keep only the strings if the first qubit is leftmost`)
		}
	}
	return nil
}
