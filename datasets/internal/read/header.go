package read

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	endsInFraction = regexp.MustCompile(`^\pL+ [+-]?\d*[.,]\d\S*$`)
	indexName      = regexp.MustCompile(`(?i)^(unnamed: ?0|index|idx|id|row|no\.?|(cycle|round|step|sample|qubit|check|generator)s?([ _]?(index|number|no\.?|id))?)$`)
)

// numberedHeader looks at the first row for a header of numbers, such as pandas' 0,1,2. It is
// sure if the corner cell is empty, named or missing; otherwise the rows below must decide.
func (s *scan) numberedHeader() (sure, doubtful bool) {
	cells := s.data[0].cells
	counts := func(cells []string) bool {
		return countsFrom(cells, 0) || len(cells) > 1 && countsFrom(cells, 1)
	}
	if s.binary && len(cells) > 2 && counts(cells) {
		return true, false
	}
	if len(s.data) == 1 {
		return s.binary && len(cells) > 3 && cells[0] == "" && counts(cells[1:]), false
	}
	below := s.data[1].cells
	switch {
	case len(s.above) > 0 && len(s.above[len(s.above)-1].cells) == len(below) && (s.separator != ' ' && len(below) > 1 || len(below) < 3 && len(cells) == len(below) && cells[0] != ""):
		return false, false // there is a header already
	case len(cells) == len(below)-1:
		return counts(cells), false
	case len(cells) != len(below) || below[0] == "":
		return false, false
	case cells[0] == "":
		numbers, ok := naturals(cells[1:])
		return ok && slices.IsSorted(numbers) && len(slices.Compact(numbers)) == len(cells)-1, false
	case isLabel(cells[0]):
		if !s.labelled || indexName.MatchString(cells[0]) || s.binary && len(cells) > 3 {
			return counts(cells[1:]), false
		}
		cells = cells[1:]
	}
	return false, countsFrom(cells, 0) || len(cells) > 2 && countsFrom(cells, 1)
}

// settleFirstRow decides whether a first row 0,1,2,… that was read as data is a header, and if
// so takes it out. A writer that gave every other number a decimal mark would give it one too.
func (s *scan) settleFirstRow() (isHeader bool, err error) {
	first := s.data[0]
	integers := s.integers[0] + s.integers[1] - s.cols
	fractions := s.fractions[0] + s.fractions[1]
	fromZero := s.values[0] == 0
	switch {
	case s.binary && s.separator == ' ':
		return false, nil
	case !s.binary && (s.cols > 1 && integers == 0 || s.cols > 2 && fromZero && fractions > 0):
		s.values, s.rows = s.values[s.cols:], s.rows-1
		s.integers[0]--
		s.integers[1] -= s.cols - 1
		return true, nil
	case fractions == 0 && (!fromZero || s.cols == 1 || s.cols == 2 && s.separator == ' '):
		return false, nil
	}
	return false, s.r.fail(first.number, fmt.Sprintf("%s may be data or a header that numbers the columns; remove it if it is a header, or write its first number as %.1f", quote(first.text), s.values[0]))
}

// findHeader picks the header among the lines above the data, with a cell for every cell of a
// row, and notes the rest as titles. It returns the zero record if there is none.
func (s *scan) findHeader(counting bool) (names record, err error) {
	width, above := len(s.model.cells), s.above
	if last := len(above) - 1; last >= 0 {
		cells := above[last].cells
		// In words parted by spaces, a title is too easily one short of the width.
		lacksCorner := len(cells) == width-1 && (counting || s.labelled || width > 2 && s.rows > 2 && s.indexStart() >= 0)
		switch {
		case width == 1 && last > 0 && endsInFraction.MatchString(above[last].text):
			return names, s.r.fail(above[last].number, fmt.Sprintf("%s may be a number with a remark or a header; write the number alone, or start the line with #", quote(above[last].text)))
		case len(cells) == width:
			names, above = record{above[last].line, slices.Clone(cells)}, above[:last]
		case lacksCorner:
			names, above = record{above[last].line, append([]string{""}, cells...)}, above[:last]
		case counting || s.separator != ' ' && len(cells) > width && strings.ContainsRune(s.model.text, s.separator):
			return names, s.r.fail(above[last].number, fmt.Sprintf("the header has %d cells but the rows have %d; make them agree, or start the line with # if it is a title", len(cells), width))
		}
	}
	// A row of units or of groups makes a header of two lines.
	if last := len(above) - 1; names.cells != nil && last >= 0 && s.separator != ' ' && width > 1 && len(above[last].cells) == width {
		for j, cell := range above[last].cells {
			names.cells[j] = strings.TrimSpace(cell + " " + names.cells[j])
		}
		above = above[:last]
	}
	titles := make([]line, len(above))
	for i, rec := range above {
		titles[i] = rec.line
	}
	s.r.skipped(titles, "a title")
	s.titles = titles
	if names.cells != nil {
		s.r.note(names.number, fmt.Sprintf("took %s for a header", quote(names.text)))
	} else if len(s.comment.cells) == width && !mostlyNumbers(s.comment.cells) && !s.binary {
		names = s.comment
	}
	return names, nil
}

// nameColumns gives each column of numbers its name, if there is a header.
func (s *scan) nameColumns(names record) error {
	empty := 0
	for j, cell := range s.model.cells {
		switch {
		case j == 0 && s.labelled:
		case cell == "" && names.cells != nil && names.cells[j] != "":
			return s.r.fail(s.model.number, fmt.Sprintf("column %d, %s, is empty; fill it in or remove it", j+1, quote(names.cells[j])))
		case cell == "":
			empty++
		case names.cells != nil:
			s.header = append(s.header, names.cells[j])
		}
	}
	if outOfOrder(s.header) {
		s.r.note(names.number, "the columns are numbered out of order, and were taken from left to right")
	}
	if empty > 0 {
		s.r.note(0, fmt.Sprintf("skipped the columns that are empty in every row (%d)", empty))
	}
	return nil
}

// outOfOrder reports whether names such as q2, q1 share a stem and fall somewhere.
func outOfOrder(names []string) bool {
	var previous string
	for _, name := range names {
		stem := strings.TrimRight(name, "0123456789")
		if stem != name && stem == strings.TrimRight(previous, "0123456789") &&
			(len(name) < len(previous) || len(name) == len(previous) && name < previous) {
			return true
		}
		previous = name
	}
	return false
}

// firstColumnCounts reports whether the first column rises by 1 from row to row, in integers.
func (s *scan) firstColumnCounts() bool {
	for i := range s.rows {
		if s.values[i*s.cols] != s.values[0]+float64(i) {
			return false
		}
	}
	return s.cols > 1 && s.values[0] == float64(int(s.values[0]))
}

// looksLikeIndex reports whether the first column counts from 0 or 1, with decimal marks or not.
func (s *scan) looksLikeIndex() bool {
	return s.firstColumnCounts() && (s.values[0] == 0 || s.values[0] == 1)
}

// indexStart returns 0 or 1 if the first column counts from there without decimal marks, else -1.
func (s *scan) indexStart() int {
	if s.fractions[0] > 0 || !s.looksLikeIndex() {
		return -1
	}
	return int(s.values[0])
}

// dropIndex takes out a first column that only numbers the rows.
func (s *scan) dropIndex(headerLine int) error {
	unnamed := s.header != nil && s.header[0] == "" && s.cols > 1
	named := s.header != nil && indexName.MatchString(s.header[0]) && s.cols > 1
	start := -1
	if s.rows > 2 {
		start = s.indexStart()
	}
	switch {
	case (unnamed || named) && s.firstColumnCounts():
	case unnamed || named && !s.binary:
		return s.r.fail(headerLine, "the first column is headed like an index but does not count the rows, so it may be data; remove it (index=False in pandas), or give it the name of a quantity")
	case s.binary && start >= 0:
	case s.header == nil && start == 0 && s.cols > 2 && s.fractions[1] > 0:
	case s.rows > 2 && s.looksLikeIndex() && (s.header == nil || s.cols > 2 && !timeName.MatchString(s.header[0])):
		s.r.note(0, "kept the first column as data although it counts the rows; if it is an index, remove it or head it \"index\"")
		return nil
	default:
		return nil
	}
	s.r.note(0, "skipped the first column as an index, since it counts the rows")
	for i := range s.rows {
		copy(s.values[i*(s.cols-1):], s.values[i*s.cols+1:(i+1)*s.cols])
	}
	s.cols--
	s.values = s.values[:s.rows*s.cols]
	if s.header != nil {
		s.header = s.header[1:]
	}
	return nil
}
