package read

import (
	"fmt"
	"strconv"
)

// A report words the errors and collects the notes of one file.
type report struct {
	path  string
	notes []string

	// These are from a code's title or keys.
	stated     statedSize
	parameters []statedParameters
}

func (r *report) findings() Findings { return Findings{Notes: r.notes, parameters: r.parameters} }

// place names the file, and the line unless that is 0.
func (r *report) place(line int) string {
	if line == 0 {
		return r.path
	}
	return fmt.Sprintf("%s, line %d", r.path, line)
}

func (r *report) fail(line int, message string) error {
	return fmt.Errorf("%s: %s", r.place(line), message)
}

func (r *report) note(line int, message string) {
	r.notes = append(r.notes, r.place(line)+": "+message)
}

// skipped makes one note of any number of lines, so that notes stay readable.
func (r *report) skipped(lines []line, as string) {
	if len(lines) == 0 {
		return
	}
	what := quote(lines[0].text)
	if len(lines) > 1 {
		what += fmt.Sprintf(" and %d more up to line %d", len(lines)-1, lines[len(lines)-1].number)
	}
	r.note(lines[0].number, "skipped "+what+" as "+as)
}

// quote shows a piece of a file, cut short if need be.
func quote(s string) string {
	const longest = 40
	count := 0
	for i := range s {
		if count++; count > longest {
			return strconv.Quote(s[:i] + "…")
		}
	}
	return strconv.Quote(s)
}
