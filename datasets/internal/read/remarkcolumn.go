package read

import (
	"regexp"
	"slices"
	"strings"
)

var remarkHeading = regexp.MustCompile(`(?i)[,;\t] *"?(remarks?|notes?|comments?|description)"? *$`)

// remarksAsComments turns a last column that is headed as remarks into comments, which are still searched
// for units. It reports false unless there is such a column, with no number in it.
func remarksAsComments(r *report, text string) (string, bool) {
	// Every text file comes through here, so only its top is split until such a column is found.
	top := strings.SplitN(text, "\n", maxTitles+1)
	top = top[:min(len(top), maxTitles)]
	headerAt := slices.IndexFunc(top, remarkHeading.MatchString)
	if headerAt < 0 {
		return text, false
	}
	lines := strings.Split(text, "\n")
	separator := separatorOf(lines[headerAt])
	header, err := cellsOf(r, line{text: lines[headerAt]}, separator)
	if err != nil || len(header) < 2 {
		return text, false
	}
	dataColumns := len(header) - 1
	for i := headerAt; i < len(lines); i++ {
		content, _ := cutComment(lines[i])
		cells, err := cellsOf(r, line{text: content}, separator)
		if err != nil || len(cells) > len(header) {
			return text, false
		}
		if len(cells) < len(header) {
			continue
		}
		remark := cells[dataColumns]
		if _, isNumber := decimal(remark); isNumber {
			return text, false
		}
		data := cells[:dataColumns]
		if slices.ContainsFunc(data, func(cell string) bool { return strings.ContainsRune(cell, separator) }) {
			return text, false // without its quotes, the cell would become two
		}
		lines[i] = strings.Join(data, string(separator))
		if i > headerAt {
			lines[i] += " # " + remark
		}
	}
	r.note(headerAt+1, "took the column "+quote(header[dataColumns])+" for comments")
	return strings.Join(lines, "\n"), true
}
