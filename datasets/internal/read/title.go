package read

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// parameterTitle matches n, k and d, alone or after a name. No row of a matrix starts with such an n.
var parameterTitle = regexp.MustCompile(
	`^(\S*\pL\S*[ \t]+)?([2-9]|[1-9]\d{1,3})[,; \t]+([1-9]\d{0,3})[,; \t]+[1-9]\d{0,3}[,; \t]*$`)

// A statedSize is the number of qubits that a file claims. The zero value claims nothing.
type statedSize struct {
	line
	qubits int
}

// withoutParameterTitle drops a title such as 5,1,3 from above the first row.
func withoutParameterTitle(r *report, lines []line) []line {
	for i, l := range lines[:min(len(lines), maxTitles)] {
		content, _ := cutComment(l.text)
		match := parameterTitle.FindStringSubmatch(strings.ReplaceAll(content, `"`, ""))
		if match == nil {
			if content != "" && !realWord.MatchString(content) {
				break
			}
			continue
		}
		name := strings.TrimSpace(match[1])
		if _, err := parsePauli(name); err == nil {
			break
		}
		if name == "" { // numbers alone are a title only if they fit the code
			qubits, _ := strconv.Atoi(match[2])
			r.stated = statedSize{l, qubits}
		}
		r.stateParameters(l, match[2], match[3])
		r.skipped(lines[i:i+1], "a title")
		return slices.Delete(lines, i, i+1)
	}
	return lines
}

// checkSize refuses a code that has other than the number of qubits which its file states.
func checkSize(r *report, qubits int) error {
	if r.stated.qubits == 0 || r.stated.qubits == qubits {
		return nil
	}
	repair := "correct it, or remove it"
	if qubits == r.stated.qubits+1 {
		repair += "; if the qubits count from 1, " + howToCountFromOne
	}
	return r.fail(r.stated.number, fmt.Sprintf("%s states %d qubits, but the generators have %d; %s",
		quote(r.stated.text), r.stated.qubits, qubits, repair))
}
