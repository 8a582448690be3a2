package read

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
)

// A grid is the numbers of a text table, by rows.
type grid struct {
	values []float64
	cols   int
	header []string
	lines  []int // the line of each row, kept only for binary matrices

	// What surrounds the numbers, and may state their unit.
	names       record // the header as it was written
	titles      []line
	lastComment line     // just above the rows
	labels      []string // of the first rows, and the name above them
	spaced      bool     // the cells are parted by spaces
	cellsInRow  int      // cells in a row of the file
	places      []int    // of the columns of numbers among those cells, counted from 1
}

// A scan reads the rows of a table, and keeps the evidence on its header and index.
type scan struct {
	survey
	grid
	marks
	r      *report
	binary bool
	model  record // the first row; the others must have their empty cells in the same places
	rows   int
	last   int // the line of the latest row
	gap    int // the first line between rows that is not one
	// Cells written as integers, and otherwise, in the first column and in the others.
	integers, fractions [2]int
}

var summaryLabel = regexp.MustCompile(`(?i)^(totals?|sum|mean|average|std)\b`)

// parseGrid reads a table of numbers. With binary, bools count as numbers and a code's limits apply.
func parseGrid(r *report, lines iter.Seq[line], binary bool) (grid, error) {
	top, err := surveyTop(r, lines)
	if err != nil || len(top.data) == 0 {
		return grid{}, err
	}
	s := scan{survey: top, r: r, binary: binary}
	start := s.data[0].number
	counting, doubtful := s.numberedHeader()
	if counting {
		start++
	}
	for l := range lines {
		if l.text, _ = cutComment(l.text); l.text == "" || l.number < start {
			continue
		}
		if err := s.add(l); err != nil {
			return grid{}, err
		}
	}
	if doubtful {
		if counting, err = s.settleFirstRow(); err != nil {
			return grid{}, err
		}
	}
	if counting {
		s.above = append(slices.Clip(s.above), s.data[0])
	}
	if err := s.finish(counting); err != nil {
		return grid{}, err
	}
	return s.grid, nil
}

func (s *scan) add(l line) error {
	cells, err := cellsOf(s.r, l, s.separator)
	if err != nil || len(cells) == 0 {
		return err
	}
	if s.rows == 0 {
		s.model = record{l, cells}
	}
	if s.rows++; s.binary && (s.rows > maxRows || len(cells) > 2*maxQubits+1) {
		return tooLarge(s.r, l.number, s.rows, len(cells))
	}
	if len(s.values)+len(cells) > maxNumbers {
		return s.r.fail(l.number, fmt.Sprintf("more than %d numbers, which is the limit; save a part of the table", maxNumbers))
	}
	before := len(s.values)
	for j, cell := range cells {
		if err := s.addCell(l.number, j, cell, len(s.values) == before); err != nil {
			return err
		}
	}
	if len(cells) != len(s.model.cells) {
		return s.r.fail(l.number, fmt.Sprintf("%d cells, but line %d has %d; give every row the same length, and start a title with #", len(cells), s.model.number, len(s.model.cells)))
	}
	s.cols = len(s.values) - before
	s.row(l.text)
	if s.gap == 0 && s.rows > 1 && l.number > s.last+1 {
		s.gap = s.last + 1
	}
	s.last = l.number
	if s.binary {
		s.lines = append(s.lines, l.number)
	}
	return nil
}

func (s *scan) addCell(number, j int, cell string, first bool) error {
	if j == 0 && s.labelled {
		if !isLabel(cell) || summaryLabel.MatchString(cell) {
			return s.r.fail(number, fmt.Sprintf("rows start with a name here, but %s does not name a row of data; remove that row, or the first column", quote(cell)))
		}
		if len(s.labels) < maxTitles {
			s.labels = append(s.labels, cell)
		}
		return nil
	}
	if j < len(s.model.cells) && (cell == "") != (s.model.cells[j] == "") {
		if cell != "" {
			number = s.model.number
		}
		return s.r.fail(number, fmt.Sprintf("column %d is empty; fill it in or remove the row", j+1))
	}
	if cell == "" {
		return nil
	}
	value, ok := decimal(cell)
	if !ok && s.binary {
		value, ok = truth(cell)
	}
	switch {
	case !ok && missingCell.MatchString(cell):
		return s.r.fail(number, fmt.Sprintf("column %d is %s, not a finite number; replace it or remove the row", j+1, quote(cell)))
	case !ok && !s.binary && isLabel(cell) && s.rows == 1 && j > 0:
		return s.r.fail(number, fmt.Sprintf(`column %d is %s, not a number; pick the others with "columns", `+
			"or start the line with # if it is not data", j+1, quote(cell)))
	case !ok:
		return s.r.fail(number, fmt.Sprintf("column %d is %s, not a number; write it plainly, without units or grouping, or start the line with # if it is not data", j+1, quote(cell)))
	case !first && len(cell) > 1 && cell[0] == '0' && '0' <= cell[1] && cell[1] <= '9':
		return s.r.fail(number, fmt.Sprintf("column %d is %s, which looks like the end of a number split at a decimal comma or a group of thousands; use decimal points and no grouping", j+1, quote(cell)))
	}
	s.cell(number, cell)
	tally := &s.fractions
	if isInteger(cell) {
		tally = &s.integers
	}
	if first {
		tally[0]++
	} else {
		tally[1]++
	}
	s.values = append(s.values, value)
	return nil
}

// finish settles the header and the index column, and refuses what stays ambiguous.
func (s *scan) finish(counting bool) error {
	if s.rows == 0 {
		s.cols = len(filled(s.data[0].cells))
		return nil
	}
	names, err := s.findHeader(counting)
	if err != nil {
		return err
	}
	if !s.binary && s.separator == ',' && !s.twoColumns && len(names.cells) < 2 {
		return s.r.fail(s.model.number, fmt.Sprintf("%s may be two integers or one number with a decimal comma; use decimal points, or add a header that names both columns", quote(s.model.text)))
	}
	if err := s.check(s.r, s.separator); err != nil {
		return err
	}
	if err := s.nameColumns(names); err != nil {
		return err
	}
	// In a single column, an empty row under the header may be a missing number.
	if s.cols == 1 && names.number > 0 && s.model.number > names.number+1 {
		s.gap = names.number + 1
	}
	if s.gap > 0 && !s.binary {
		s.r.note(s.gap, "skipped this and any other empty row or comment between the rows")
	}
	if s.labelled {
		s.r.note(s.model.number, fmt.Sprintf("skipped the first column, which names the rows (%s, …)", quote(s.model.cells[0])))
	} else if err := s.dropIndex(names.number); err != nil {
		return err
	}
	if strings.Join(s.header, "") == "" {
		s.header = nil
	}
	s.keepCaptions(names)
	return nil
}

func (s *scan) keepCaptions(names record) {
	s.names, s.lastComment = names, s.comment.line
	s.spaced, s.cellsInRow = s.separator == ' ', len(s.model.cells)
	if s.labelled && len(names.cells) > 0 {
		s.labels = append(s.labels, names.cells[0])
	}
	for j, cell := range s.model.cells {
		if cell != "" {
			s.places = append(s.places, j+1)
		}
	}
	s.places = s.places[len(s.places)-s.cols:] // without the names or the index of the rows
}
