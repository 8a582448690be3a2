package read

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Table is a rectangle of finite numbers with at least one row and one column.
type Table struct {
	Rows   [][]float64
	Header []string // a name for each column, or nil
	Notes  []string // what was skipped or assumed
	Block  int      // the cycles in a shot for an array of shots × cycles × qubits, otherwise 0

	remarks  []string // titles, comments and the names of rows, which may state a unit
	allNames []string // of the columns, those that were left out too
	places   []int    // of the columns in a text file, counted from 1
	hadTimes bool     // the file has a column of times, and a remark's unit of time may be about that
}

// Numbers reads a real matrix, trace or spectrum, as it stands, from text, CSV, JSON, .npy or a .npz of one array.
// An array of one dimension gives one column.
func Numbers(path string) (Table, error) {
	r := &report{path: path}
	table, err := selectedNumbers(r, Selection{})
	if err != nil {
		return Table{}, err
	}
	table.noteUnits(r)
	table.Notes = r.notes
	return table, nil
}

func selectedNumbers(r *report, selection Selection) (Table, error) {
	data, err := File(r.path)
	if err != nil {
		return Table{}, err
	}
	return parseNumbers(r, data, selection)
}

func parseNumbers(r *report, data []byte, selection Selection) (Table, error) {
	if isNpy(data) || isZip(data) {
		a, name, err := onlyArray(r, data)
		if err != nil {
			return Table{}, err
		}
		table, err := arrayTable(r, a)
		if err != nil {
			return Table{}, err
		}
		table.addRemark(name)
		return table, table.pick(r, selection)
	}
	text, err := decode(r, data)
	switch {
	case err != nil:
		return Table{}, err
	case isMatrixMarket(text):
		return Table{}, r.fail(0, "MatrixMarket is read only for codes; save the numbers as CSV or .npy")
	case jsonObjects.MatchString(text):
		return jsonTable(r, text, selection)
	}
	var sheetErr error
	if selection.Columns != nil {
		table, found, err := delimitedSheet(r, text, selection)
		if found && err == nil {
			return table, nil
		}
		sheetErr = err
	} else {
		text, _ = remarksAsComments(r, text)
	}
	table, err := textTable(r, text)
	if err == nil {
		err = table.pick(r, selection)
	}
	if err != nil {
		return Table{}, cmp.Or(sheetErr, err)
	}
	return table, nil
}

// textTable reads a list in brackets or, failing that, rows of numbers: a title may hold a list too.
func textTable(r *report, text string) (Table, error) {
	table, found, listErr := printedTable(r, text)
	if found && listErr == nil {
		return table, nil
	}
	g, err := parseGrid(r, linesOf(text), false)
	if err == nil && len(g.values) == 0 {
		err = r.fail(0, "there are no rows of numbers; give a table with commas, semicolons, tabs or spaces "+
			"between its columns")
	}
	isCutShort := strings.Count(text, "[") != strings.Count(text, "]")
	if err != nil || found && (isCutShort || len(g.labels) > 0) {
		return Table{}, cmp.Or(listErr, err)
	}
	table = Table{Rows: slices.Collect(slices.Chunk(g.values, g.cols)), Header: g.header, places: g.places}
	table.caption(text, g)
	return table, nil
}

// onlyArray returns the array of a .npy or .npz file, with the name that it has in the latter.
func onlyArray(r *report, data []byte) (a array, name string, err error) {
	if isNpy(data) {
		a, err = parseNpy(r, data)
		return a, "", err
	}
	z, err := openNpz(r, data)
	if err != nil {
		return array{}, "", err
	}
	if z.isSparse() {
		return array{}, "", r.fail(0, "sparse matrices are read only for codes; save matrix.toarray() with numpy.save")
	}
	for only := range z {
		name = only
	}
	a, err = z.dense(r, "")
	return a, name, err
}

func arrayTable(r *report, a array) (Table, error) {
	if err := a.numeric(r); err != nil {
		return Table{}, err
	}
	if len(a.shape) < 1 || len(a.shape) > 3 {
		return Table{}, r.fail(0, fmt.Sprintf("the array has %d dimensions; save a list, a matrix, or shots × cycles × qubits", len(a.shape)))
	}
	if a.count == 0 {
		return Table{}, r.fail(0, fmt.Sprintf("the array of shape %v is empty; save one that has numbers", a.shape))
	}
	cols, block := 1, 0
	if len(a.shape) > 1 {
		cols = a.shape[len(a.shape)-1]
	}
	if len(a.shape) == 3 {
		block = a.shape[1]
	}
	values := make([]float64, a.count)
	for k := range values {
		if values[k] = a.at(k); math.IsNaN(values[k]) || math.IsInf(values[k], 0) {
			row := k / cols
			place := fmt.Sprintf("row %d", row+1)
			if block > 0 {
				place = fmt.Sprintf("shot %d, cycle %d", row/block+1, row%block+1)
			}
			return Table{}, r.fail(0, fmt.Sprintf("%s, column %d (counted from 1) is %v; replace or remove it", place, k%cols+1, values[k]))
		}
	}
	return Table{Rows: slices.AppendSeq(make([][]float64, 0, a.count/cols), slices.Chunk(values, cols)), Block: block}, nil
}
