package datasets

import (
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/proseqec/proseqec/datasets/internal/read"
	"github.com/proseqec/proseqec/datasets/internal/unit"
	"github.com/proseqec/proseqec/qec"
)

// Numbers is a table read from a file: a covariance, a trace, a spectrum or coordinates.
type Numbers struct {
	Rows [][]float64
	// Shot is the number of rows in each shot of a three-dimensional array, and otherwise 0.
	Shot int
	// Notes say what was skipped, such as a header, and whether the file states a unit that models do not take.
	Notes []string

	_ struct{} // leaves room for more fields
}

// ReadNumbers reads a table of real numbers from text, CSV, JSON or .npy, just as they stand.
// To pick columns and convert units, use a [NumberFile].
func ReadNumbers(path string) (Numbers, error) {
	table, err := read.Numbers(path)
	return Numbers{Rows: table.Rows, Shot: table.Block, Notes: table.Notes}, err
}

// NumberFile says where measured numbers are stored. Each method reads them as one physical quantity, converted
// from the unit that the file states to the one that models take. A unit that does not fit is an error.
//
//	file := datasets.NumberFile{Path: "calibration.csv", Columns: []string{"T2"}}
//	noise := qec.Gaussian{T2Star: qec.Must(file.Times()), CycleTime: 1e-6}
type NumberFile struct {
	Path string
	// Unit is that of the numbers, such as "us", or "kHz, Hz^2/Hz" for a spectrum. It must agree with
	// one that the file states. Without either, the numbers are in seconds, radians and Hz.
	Unit string
	// Columns picks columns by name, or by place: "1" is the file's first. "T2" matches "T2 (us)".
	Columns []string
	// Qubits picks rows of a calibration file, in this order and as that file numbers them.
	Qubits []int
	// Notes receives a line for all that is converted, skipped or assumed. By default it is standard error,
	// which a notebook shows below the cell.
	Notes io.Writer
}

// Times reads a row or column of times in seconds, as for T2Star.
func (f NumberFile) Times() ([]float64, error) { return f.vector(unit.Time) }

// Angles reads a row or column of angles in radians, as for Means and Sigmas.
func (f NumberFile) Angles() ([]float64, error) { return f.vector(unit.Angle) }

// Covariance reads a matrix in rad².
func (f NumberFile) Covariance() ([][]float64, error) { return f.matrix(unit.AngleSquared) }

// Spectrum reads two columns, f and S. An amplitude density, in Hz/√Hz, is squared.
func (f NumberFile) Spectrum() (*qec.Spectrum, error) {
	rows, err := f.matrix(unit.Density)
	if err != nil {
		return nil, err
	}
	return &qec.Spectrum{Table: rows}, nil
}

// Trace reads recorded angles, or detunings δf if their unit is one of frequency.
// Only detunings need the cycle time, in seconds: θ = π·δf·cycleTime.
func (f NumberFile) Trace(cycleTime float64) (qec.Trace, error) {
	table, err := f.read(anglesOrDetunings)
	if err != nil {
		return qec.Trace{}, err
	}
	angles, err := table.angles(cycleTime)
	return qec.Trace{Angles: angles, Shot: table.Block}, err
}

func (f NumberFile) vector(q unit.Quantity) ([]float64, error) {
	table, err := f.read(read.Meaning{Quantity: q})
	if err != nil {
		return nil, err
	}
	return table.vector()
}

func (f NumberFile) matrix(q unit.Quantity) ([][]float64, error) {
	table, err := f.read(read.Meaning{Quantity: q})
	if err != nil {
		return nil, err
	}
	return table.matrix()
}

func (f NumberFile) read(meaning read.Meaning) (measurement, error) {
	var selection read.Selection
	selection.Qubits = append(selection.Qubits, f.Qubits...) // an empty list picks nothing, as nil does
	for _, name := range f.Columns {
		column := read.Column{Name: name}
		if place, err := strconv.Atoi(name); err == nil {
			column = read.Column{Place: place}
		}
		selection.Columns = append(selection.Columns, column)
	}
	table, err := measure(f.Path, selection, f.Unit, meaning)
	out := f.Notes
	if out == nil {
		out = os.Stderr
	}
	for _, note := range table.Notes {
		if _, err := fmt.Fprintln(out, "note:", note); err != nil {
			return measurement{}, fmt.Errorf("%s: cannot write the notes: %w", f.Path, err)
		}
	}
	return table, err
}

var anglesOrDetunings = read.Meaning{Quantity: unit.Angle, OrDetuning: true}

// A measurement is the converted numbers of a file, which studies and NumberFile give the shape they need.
type measurement struct {
	read.Measured
	path string
}

func measure(path string, selection read.Selection, stated string, meaning read.Meaning) (measurement, error) {
	table, err := read.Quantities(path, selection, stated, meaning)
	if table.Detunings {
		table.Notes = append(table.Notes, path+": took the numbers for detunings δf, with θ = π·δf·cycle_time")
	}
	return measurement{table, path}, err
}

func (m measurement) matrix() ([][]float64, error) {
	if m.Block != 0 {
		return nil, fmt.Errorf("%s: the array has three dimensions; it needs rows and columns of numbers", m.path)
	}
	return m.Rows, nil
}

func (m measurement) vector() ([]float64, error) {
	rows, err := m.matrix()
	if len(rows) > 1 && len(rows[0]) > 1 {
		return nil, fmt.Errorf(`%s: the file has %d rows of %d numbers; it needs a single row or column, `+
			`so pick one with "columns"`, m.path, len(rows), len(rows[0]))
	}
	return slices.Concat(rows...), err
}

// angles returns the rows of a trace in radians.
func (m measurement) angles(cycleTime float64) ([][]float64, error) {
	if !m.Detunings {
		return m.Rows, nil
	}
	if !(cycleTime > 0) || math.IsInf(cycleTime, 0) {
		return nil, fmt.Errorf("%s: the trace holds detunings, and θ = π·δf·cycle_time; give cycle_time, "+
			"the length of a cycle in seconds, beside the trace", m.path)
	}
	angles := make([][]float64, len(m.Rows))
	for i, row := range m.Rows {
		angles[i] = make([]float64, len(row))
		for q, detuning := range row {
			angles[i][q] = math.Pi * detuning * cycleTime
		}
	}
	return angles, nil
}
