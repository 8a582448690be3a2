package read

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/proseqec/proseqec/datasets/internal/unit"
)

// A Selection picks a part of a table. The zero value takes all of it.
type Selection struct {
	Columns []Column
	Qubits  []int // rows, by the numbers that the file gives its qubits
}

// A Column is picked by its name or, if that is empty, by its place in the file, counted from 1.
type Column struct {
	Name  string
	Place int
}

var (
	qubitName   = regexp.MustCompile(`(?i)^(physical[ _])?(q|qubits?)([ _]?(index|number|no\.?|id))?$`)
	qubitNumber = regexp.MustCompile(`(?i)^(?:q|qb|qubit)?[ _]?(\d+)$`)
)

// find returns the index of each column among those with these names and places.
func (s Selection) find(header []string, places []int) ([]int, error) {
	var found []int
	for _, column := range s.Columns {
		j, err := column.find(header, places)
		if err != nil {
			return nil, err
		}
		if slices.Contains(found, j) {
			return nil, fmt.Errorf("columns: column %d is picked twice; list it once", places[j])
		}
		found = append(found, j)
	}
	return found, nil
}

func (c Column) find(header []string, places []int) (int, error) {
	if c.Name == "" {
		if j := slices.Index(places, c.Place); j >= 0 {
			return j, nil
		}
		return 0, fmt.Errorf("columns: there is no column %d of data; they run from %d to %d",
			c.Place, places[0], places[len(places)-1])
	}
	if header == nil {
		return 0, fmt.Errorf("columns: there is no header in which to find %q; count the columns from 1", c.Name)
	}
	// The closest kind of match decides, so that t and T can be told apart.
	for _, matches := range []func(string) bool{
		func(name string) bool { return name == c.Name },
		func(name string) bool { return unit.Bare(name) == c.Name },
		func(name string) bool {
			return strings.EqualFold(name, c.Name) || strings.EqualFold(unit.Bare(name), c.Name)
		},
	} {
		j := slices.IndexFunc(header, matches)
		if j >= 0 && slices.ContainsFunc(header[j+1:], matches) {
			return 0, fmt.Errorf("columns: %q fits several of %s; give the whole name, or count from 1",
				c.Name, listed(header))
		}
		if j >= 0 {
			return j, nil
		}
	}
	return 0, fmt.Errorf("columns: there is no %q among %s", c.Name, listed(header))
}

// pick keeps the selected columns of a table of numbers.
func (t *Table) pick(r *report, s Selection) error {
	if s.Qubits != nil {
		return r.fail(0, errNoQubits.Error())
	}
	if s.Columns == nil {
		t.dropTimes(r)
		return nil
	}
	if t.places == nil {
		t.places = countFromOne(len(t.Rows[0]))
	}
	picked, err := s.find(t.Header, t.places)
	if err != nil {
		return r.fail(0, err.Error())
	}
	t.allNames = slices.Concat(t.allNames, t.Header)
	t.hadTimes = slices.ContainsFunc(t.Header, timeName.MatchString)
	for i, row := range t.Rows {
		t.Rows[i] = elements(row, picked)
	}
	if t.Header != nil {
		t.Header = elements(t.Header, picked)
	}
	return nil
}

var errNoQubits = errors.New(`qubits: it needs "columns", and a header with a column "qubit" that numbers the rows`)

func elements[T any](all []T, indices []int) []T {
	some := make([]T, len(indices))
	for i, j := range indices {
		some[i] = all[j]
	}
	return some
}

func countFromOne(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i + 1
	}
	return numbers
}

// A sheet has named columns, of which only the selected ones need to hold numbers.
type sheet struct {
	header    []string
	rows      []record
	separator rune
}

func (s sheet) table(r *report, selection Selection) (Table, error) {
	picked, err := selection.find(s.header, countFromOne(len(s.header)))
	if err != nil {
		return Table{}, r.fail(0, err.Error())
	}
	rows, err := s.rowsOf(selection.Qubits)
	if err != nil {
		return Table{}, r.fail(0, err.Error())
	}
	if len(rows) == 0 || len(rows)*len(picked) > maxNumbers {
		return Table{}, r.fail(0, fmt.Sprintf("there are %d rows; give from 1 to %d numbers", len(rows), maxNumbers))
	}
	table := Table{Header: elements(s.header, picked), allNames: s.header}
	table.hadTimes = slices.ContainsFunc(s.header, timeName.MatchString)
	var used marks
	for _, row := range rows {
		numbers := make([]float64, len(picked))
		for k, j := range picked {
			var ok bool
			if numbers[k], ok = decimal(row.cell(j)); !ok {
				return Table{}, r.fail(row.number, fmt.Sprintf("%s is %s in the row %s, not a finite number; "+
					"correct it or leave that row out", quote(s.header[j]), quote(row.cell(j)), quote(row.text)))
			}
			used.cell(row.number, row.cell(j))
		}
		table.Rows = append(table.Rows, numbers)
	}
	return table, used.check(r, s.separator)
}

// cell is empty beyond the end of the row.
func (r record) cell(j int) string {
	if j >= len(r.cells) {
		return ""
	}
	return r.cells[j]
}

// rowsOf returns the rows of the qubits in the order asked for, or all rows.
func (s sheet) rowsOf(qubits []int) ([]record, error) {
	if qubits == nil {
		return s.rows, nil
	}
	column := slices.IndexFunc(s.header, qubitName.MatchString)
	if column < 0 {
		return nil, errNoQubits
	}
	byNumber := map[int]record{}
	for _, row := range s.rows {
		match := qubitNumber.FindStringSubmatch(row.cell(column))
		if match == nil {
			return nil, fmt.Errorf("qubits: %s is not the number of a qubit, such as 3 or Q3", quote(row.cell(column)))
		}
		number, err := strconv.Atoi(match[1])
		if _, seen := byNumber[number]; seen || err != nil {
			return nil, fmt.Errorf("qubits: %s does not name one row; number each qubit once", quote(row.cell(column)))
		}
		byNumber[number] = row
	}
	var rows []record
	for i, qubit := range qubits {
		row, found := byNumber[qubit]
		if !found {
			return nil, fmt.Errorf("qubits: there is no qubit %d among the file's %d", qubit, len(s.rows))
		}
		if slices.Contains(qubits[:i], qubit) {
			return nil, fmt.Errorf("qubits: %d stands twice; list it once", qubit)
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// delimitedSheet reads CSV from the first line of names that has the selected columns.
// Without such a line, found is false, and the error says what the last line of names lacks, if there is one.
func delimitedSheet(r *report, text string, selection Selection) (table Table, found bool, err error) {
	var s sheet
	var titles []line
	var absent error
	for l := range linesOf(text) {
		if l.text, _ = cutComment(l.text); l.text == "" {
			continue
		}
		if s.header == nil {
			s.separator = separatorOf(l.text)
		}
		cells, err := cellsOf(r, l, s.separator)
		if err != nil {
			return Table{}, true, err
		}
		isNames := !slices.ContainsFunc(cells, func(cell string) bool { return cell != "-" && meantAsNumber(cell) })
		switch {
		case s.header == nil && len(titles) > maxTitles:
			return Table{}, false, absent
		case s.header == nil:
			if isNames && s.separator != ' ' && len(cells) > 1 {
				_, absent = selection.find(cells, countFromOne(len(cells)))
				if absent == nil {
					s.header = cells
					continue
				}
				absent = r.fail(l.number, absent.Error())
			}
			titles = append(titles, l)
		case len(cells) > len(s.header) || strings.Count(l.text, string(s.separator)) < len(s.header)-1:
			return Table{}, true, r.fail(l.number, fmt.Sprintf("%d cells, but the header has %d; give every row the "+
				"same length, and start a remark with #", len(cells), len(s.header)))
		case isNames && s.rows == nil && slices.ContainsFunc(cells, isUnitOrDash):
			for j, cell := range cells {
				if cell = strings.Trim(cell, "[]-"); cell != "" {
					s.header[j] += " [" + cell + "]"
				}
			}
		case len(cells) > 0 && selection.Qubits == nil && summaryLabel.MatchString(cells[0]):
			return Table{}, true, r.fail(l.number, fmt.Sprintf("%s does not name a row of data; remove that row",
				quote(cells[0])))
		default:
			s.rows = append(s.rows, record{l, cells})
		}
	}
	if s.header == nil {
		return Table{}, false, absent
	}
	if table, err = s.table(r, selection); err != nil {
		return Table{}, true, err
	}
	r.skipped(titles, "a title")
	for _, title := range titles {
		// A row of units above the names cannot be told from a title, so it is held to agree.
		table.addRemark(title.text)
	}
	table.addComments(text, 0)
	return table, true, nil
}

// isUnitOrDash recognises the cells of a row of units, where a dash stands for none.
func isUnitOrDash(cell string) bool {
	_, err := unit.Parse(strings.Trim(cell, "[]"))
	return cell == "-" || !errors.Is(err, unit.ErrUnknown)
}
