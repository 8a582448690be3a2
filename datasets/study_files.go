package datasets

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/proseqec/proseqec/datasets/internal/read"
	"github.com/proseqec/proseqec/datasets/internal/unit"
	"github.com/proseqec/proseqec/qec"
)

// quantityOfKey says what the files of tagged keys measure. Any other key takes pure numbers,
// and so refuses a file that states a unit.
var quantityOfKey = map[string]unit.Quantity{
	"t1":              unit.Time,
	"t2star":          unit.Time,
	"covariance":      unit.AngleSquared,
	"full_covariance": unit.AngleSquared,
}

// fileSpec is a study's {"file": …} with the keys that go with it.
type fileSpec struct {
	path, name, unit string // name is the path as the study gives it
	selection        read.Selection
}

func (p *parser) fileKeys(f *fileSpec) keys {
	return keys{
		"file": func(v value) error {
			f.name = v.String()
			return into(&f.path, p.path)(v)
		},
		"unit": func(v value) error {
			units, err := oneOrMore(text[string])(v)
			f.unit = strings.Join(units, ",")
			return err
		},
		"columns": into(&f.selection.Columns, oneOrMore(column)),
		"qubits":  into(&f.selection.Qubits, oneOrMore(qubitOfFile)),
	}
}

func oneOrMore[T any](parse func(value) (T, error)) func(value) ([]T, error) {
	return func(v value) ([]T, error) {
		if !v.startsWith('[') {
			item, err := parse(v)
			return []T{item}, err
		}
		items, err := listOf(parse)(v)
		if err == nil && len(items) == 0 {
			err = v.wanted("a list of one or more")
		}
		return items, err
	}
}

func column(v value) (read.Column, error) {
	if name, err := text[string](v); err == nil {
		return read.Column{Name: name}, nil
	}
	place, err := natural(v)
	if err != nil {
		return read.Column{}, v.wanted("a column's name, or its place counted from 1")
	}
	return read.Column{Place: place}, nil
}

func qubitOfFile(v value) (int, error) {
	x, err := number(v)
	if err != nil || x < 0 || x > math.MaxInt32 || x != math.Round(x) {
		return 0, v.wanted("the number of a qubit in the file")
	}
	return int(x), nil
}

// tableKey identifies one reading of a file.
type tableKey struct {
	object  string
	meaning read.Meaning
}

// table reads the file that an object names: once, however often a sweep comes back to it.
// The object may have the other keys too.
func (p *parser) table(v value, meaning read.Meaning, others keys) (measurement, error) {
	var file fileSpec
	known := p.fileKeys(&file)
	for name, set := range others {
		known[name] = set
	}
	if err := known.read(v); err != nil {
		return measurement{}, err
	}
	if file.path == "" {
		return measurement{}, v.wanted(`{"file": PATH} with rows and columns of numbers`)
	}
	key := tableKey{string(v), meaning}
	if table, known := p.tables[key]; known {
		return table, nil
	}
	table, err := measure(file.path, file.selection, file.unit, meaning)
	converts := table.Converted || table.Detunings
	switch {
	case p.savedFormat == formatWithoutUnits && (err != nil || converts):
		if table, err = ignoringUnits(file.path); err != nil {
			return measurement{}, fmt.Errorf("the saved copy of %s: %w", file.name, err)
		}
	case err != nil:
		return measurement{}, err
	case converts:
		p.convertsUnits = true
	}
	p.note(table.Notes)
	p.tables[key] = table
	return table, nil
}

// ignoringUnits reads a file as the first release did, so that the work it saved still opens.
func ignoringUnits(path string) (measurement, error) {
	table, err := read.Numbers(path)
	table.Notes = []string{path + " seems to state a unit, which the release that saved this study ignored: these " +
		"results take its numbers as seconds, radians and Hz, and are wrong if they are not; run the study again " +
		"from the original files"}
	return measurement{read.Measured{Table: table}, path}, err
}

func (p *parser) matrix(q unit.Quantity) func(value) ([][]float64, error) {
	return func(v value) ([][]float64, error) {
		if !v.startsWith('{') {
			return listOf(listOf(number))(v)
		}
		table, err := p.table(v, read.Meaning{Quantity: q}, nil)
		if err != nil {
			return nil, err
		}
		return table.matrix()
	}
}

func (p *parser) vector(q unit.Quantity) func(value) ([]float64, error) {
	return func(v value) ([]float64, error) {
		if x, err := number(v); err == nil {
			return []float64{x}, nil
		}
		if !v.startsWith('{') {
			return listOf(number)(v)
		}
		table, err := p.table(v, read.Meaning{Quantity: q}, nil)
		if err != nil {
			return nil, err
		}
		return table.vector()
	}
}

// traceSpec is a study's trace. One of detunings becomes a noise only with the cycle time, which a sweep may change.
type traceSpec struct {
	table measurement
	shot  int
	fit   bool
	fixed qec.Noise // of a trace of angles, so that it is fitted once
}

func (p *parser) trace(v value) (*traceSpec, error) {
	var t traceSpec
	var err error
	others := keys{"shot": into(&t.shot, natural), "fit": into(&t.fit, truth)}
	if t.table, err = p.table(v, anglesOrDetunings, others); err != nil {
		return nil, err
	}
	if t.shot != 0 && t.table.Block%t.shot != 0 {
		return nil, fmt.Errorf("%s: shots of %d cycles would join the file's own shots of %d; leave shot out",
			t.table.path, t.shot, t.table.Block)
	}
	if !t.table.Detunings {
		t.fixed, err = t.noise(0)
	}
	return &t, err
}

func (t *traceSpec) noise(cycleTime float64) (qec.Noise, error) {
	if t.fixed != nil {
		return t.fixed, nil
	}
	angles, err := t.table.angles(cycleTime)
	if err != nil {
		return nil, err
	}
	trace := qec.Trace{Angles: angles, Shot: cmp.Or(t.shot, t.table.Block)}
	if t.fit {
		return trace.Fit()
	}
	return trace, nil
}

// splitTrace returns the trace as a noise, if there is one, and the Gaussian part without
// a cycle time that only the trace needs.
func (s noiseSpec) splitTrace() (trace qec.Noise, g qec.Gaussian, err error) {
	g = s.gaussian
	if s.trace == nil {
		return nil, g, nil
	}
	trace, err = s.trace.noise(g.CycleTime)
	if s.trace.table.Detunings && g.T2Star == nil && g.Spectrum == nil {
		g.CycleTime = 0
	}
	return trace, g, err
}
