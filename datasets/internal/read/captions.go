package read

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/proseqec/proseqec/datasets/internal/unit"
)

var (
	timeName = regexp.MustCompile(`(?i)^(t|time|times|timestamp)` +
		`([ _/]*[(\[]? ?(s|sec|seconds|ms|[uµμ]s|ns) ?[)\]]?)?$`)
	nameGap = regexp.MustCompile(`\s*[,;\t]\s*`)
)

// name returns the name of a column, which is empty without a header.
func (t Table) name(j int) string {
	if t.Header == nil {
		return ""
	}
	return t.Header[j]
}

func (t Table) listedNames() string {
	if t.Header == nil {
		return ""
	}
	return " (" + listed(t.Header) + ")"
}

func listed(names []string) string {
	const most = 16
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

// addRemark keeps a text that may state a unit.
func (t *Table) addRemark(text string) {
	text = strings.Trim(text, " \t,;\"")
	if text != "" && len(t.remarks) < 2*maxTitles && !slices.Contains(t.remarks, text) {
		t.remarks = append(t.remarks, text)
	}
}

// addComments keeps the comments of a text, wherever they stand, but for the one on the header's line.
func (t *Table) addComments(text string, headerLine int) {
	if !strings.ContainsAny(text, "#%/") {
		return
	}
	for l := range linesOf(text) {
		if content, comment := cutComment(l.text); content != "" || l.number != headerLine {
			t.addRemark(comment)
		}
	}
}

// caption sorts the text around a grid into the names of its columns and remarks on all of them.
func (t *Table) caption(text string, g grid) {
	width, headerLine := len(t.Rows[0]), g.names.number
	// Spaces part the words of a sentence or of "f (Hz)" just as they part names.
	if g.spaced && t.Header != nil && len(namesIn(g.names.text)) != len(filled(g.names.cells)) {
		t.Header, g.titles, headerLine = nil, append(g.titles, g.names.line), 0
	}
	if t.Header == nil {
		last := g.lastComment
		if len(g.titles) > 0 && g.titles[len(g.titles)-1].number > last.number {
			last = g.titles[len(g.titles)-1]
		}
		if names := namesIn(last.text); width > 1 && len(names) == g.cellsInRow && !mostlyNumbers(names) {
			headerLine, t.allNames = last.number, names
			for _, place := range t.places {
				t.Header = append(t.Header, names[place-1])
			}
		}
	}
	for _, title := range g.titles {
		if title.number != headerLine {
			t.addRemark(title.text)
		}
	}
	for _, label := range g.labels {
		if !timeName.MatchString(label) {
			t.addRemark(label)
		}
	}
	t.addComments(text, headerLine)
}

// namesIn splits a line into names, each with its unit: "f (Hz) S in Hz^2/Hz" has two.
func namesIn(text string) []string {
	text = strings.TrimSpace(text)
	if nameGap.MatchString(text) {
		return nameGap.Split(text, -1)
	}
	var names []string
	isOpen := false // the last name awaits its unit
	for word := range strings.FieldsSeq(text) {
		_, err := unit.Parse(word)
		isLink := strings.EqualFold(word, "in") || word == "/"
		if len(names) > 0 && (isOpen || isLink || word[0] == '(' || word[0] == '[' || err == nil && len(word) > 1) {
			names[len(names)-1] += " " + word
		} else {
			names = append(names, word)
		}
		last := names[len(names)-1]
		isOpen = len(last) < 200 && (isLink || strings.Count(last, "(") > strings.Count(last, ")") ||
			strings.Count(last, "[") > strings.Count(last, "]"))
	}
	return names
}

// dropTimes takes out a trace's column of rising times. Beside a single column, times may be data.
func (t *Table) dropTimes(r *report) {
	at := slices.IndexFunc(t.Header, timeName.MatchString)
	if len(t.Header) < 3 || at < 0 {
		return
	}
	name := quote(t.Header[at])
	for i, row := range t.Rows[1:] {
		if row[at] <= t.Rows[i][at] {
			r.note(0, fmt.Sprintf("kept the column %s as data, since it does not rise; "+
				"remove it if it holds times", name))
			return
		}
	}
	r.note(0, fmt.Sprintf("skipped the column %s, and took the rows for successive cycles", name))
	for i, row := range t.Rows {
		t.Rows[i] = slices.Delete(row, at, at+1)
	}
	t.Header, t.hadTimes = slices.Delete(t.Header, at, at+1), true
}
