package datasets

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/proseqec/proseqec/datasets/internal/read"
	"github.com/proseqec/proseqec/qec"
)

// Study is a model with its sweep, as a study file describes them.
type Study struct {
	Model qec.Model
	Axes  []qec.Axis

	source value
	inputs map[string]string // where each file that the study names was found
	saved  string            // the snapshot that it was read from, if any
	shards int               // that it was saved for

	savedFormat   int  // of that snapshot
	convertsUnits bool // in some file
}

// Run evaluates the study.
func (s *Study) Run(ctx context.Context) (*qec.Result, error) { return s.Model.Run(ctx, s.Axes...) }

// ReadStudy reads a study file, or standard input for "-". Paths in it are relative to the file.
func ReadStudy(path string) (*Study, error) {
	const mostBytes = 256 << 20
	var data []byte
	var err error
	name := path
	if path == "-" {
		name = "the study"
		if data, err = io.ReadAll(io.LimitReader(os.Stdin, mostBytes+1)); len(data) > mostBytes {
			err = fmt.Errorf("the study is larger than the limit of %d MiB", mostBytes>>20)
		}
	} else {
		data, err = read.File(path)
	}
	if err != nil {
		return nil, err
	}
	study, err := parseStudy(data, path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return study, nil
}

// parser reads one study.
type parser struct {
	*Study
	dir    string
	notes  []string
	tables map[tableKey]measurement
	depth  int
}

func parseStudy(data []byte, path string) (*Study, error) {
	decoded, err := read.Text(data)
	if err != nil {
		return nil, err
	}
	p := &parser{Study: &Study{inputs: map[string]string{}}, dir: filepath.Dir(path), tables: map[tableKey]measurement{}}
	if p.source, err = parseValue(decoded); err != nil {
		return nil, err
	}
	if err = p.unwrapSnapshot(path); err != nil {
		return nil, err
	}
	var sweep []member
	top := p.modelKeys(&p.Model)
	top["sweep"] = into(&sweep, value.members)
	top[distanceKey] = nil // readSizes takes it out; it stands here to be listed among the keys
	sized, err := readSizes(p.source)
	if err != nil {
		return nil, err
	}
	if err = top.read(sized.source); err != nil {
		return nil, err
	}
	var codes []*qec.Code
	p.Axes = make([]qec.Axis, len(sweep))
	for i, m := range sweep {
		switch {
		case m.key == "code":
			codes, err = listOf(p.code)(m.value)
		case m.key == "noise" && slices.ContainsFunc(sweep[:i], func(m member) bool { return p.noiseKeys(&noiseSpec{})[m.key] != nil }):
			err = errors.New("it would undo the sweep over its own keys; list it before them")
		default:
			p.Axes[i], err = p.axis(m)
		}
		if err != nil {
			return nil, fmt.Errorf("sweep: %s: %w", m.key, err)
		}
	}
	// The notes on all files travel with the code, and so with every result.
	for i := range codes {
		codes[i], _ = codes[i].With(qec.CodeInfo{Notes: p.notes}) // only coordinates can be refused
	}
	if i := slices.IndexFunc(sweep, func(m member) bool { return m.key == "code" }); i >= 0 {
		p.Axes[i] = qec.Over("code", codes...)
	} else if p.Model.Code == nil {
		return nil, errors.New(`there is no code; add one, such as "code": "surface:3"`)
	} else {
		p.Model.Code, _ = p.Model.Code.With(qec.CodeInfo{Notes: p.notes})
	}
	p.Axes = sized.addAxes(p.Axes, p.notes)
	return p.Study, nil
}

func over[T int | uint64 | string](m member, parse func(value) (T, error)) (qec.Axis, error) {
	values, err := listOf(parse)(m.value)
	return qec.Over(m.key, values...), err
}

func (p *parser) axis(m member) (qec.Axis, error) {
	// These leave the code and the noise as they are, so their points can share samples.
	switch kindOfModelKey(m.key) {
	case reflect.String:
		return over(m, text[string])
	case reflect.Int:
		return over(m, natural)
	case reflect.Uint64:
		return over(m, seed)
	}
	values, err := listOf(asIs)(m.value)
	if err != nil {
		return qec.Axis{}, err
	}
	set := func(model *qec.Model, v value) error {
		spec, known := specOf(model.Noise), p.modelKeys(model)
		if v.isNull() {
			return v.wanted("a value to sweep over")
		}
		if known[m.key] != nil {
			return known.set(member{m.key, v})
		}
		maps.Copy(known, p.noiseKeys(&spec))
		if err := known.set(member{m.key, v}); err != nil {
			return err
		}
		built, err := spec.build()
		model.Noise = built
		return err
	}
	// Trying each value now finds mistakes early, and reads every file that the study names.
	byNumber := map[float64]value{}
	for _, v := range values {
		trial := p.Model
		if err := set(&trial, v); err != nil {
			return qec.Axis{}, err
		}
		if x, err := number(v); err == nil {
			byNumber[x] = v
		}
	}
	if numbers, err := listOf(number)(m.value); err == nil {
		return qec.Vary(m.key, numbers, func(model *qec.Model, x float64) error { return set(model, byNumber[x]) }), nil
	}
	for i, v := range values {
		values[i] = member{m.key, v}.canonical()
	}
	return qec.Vary(m.key, values, set), nil
}

// path finds a file that the study names.
func (p *parser) path(v value) (string, error) {
	name, err := text[string](v)
	if _, known := p.inputs[name]; err == nil && !known {
		if p.inputs[name] = name; !filepath.IsAbs(name) {
			p.inputs[name] = filepath.Join(p.dir, name)
		}
	}
	return p.inputs[name], err
}

// note keeps what a reader had to say, with the files named as the study names them.
func (p *parser) note(notes []string) {
	for _, note := range notes {
		for _, name := range slices.Sorted(maps.Keys(p.inputs)) {
			note = strings.ReplaceAll(note, p.inputs[name], name)
		}
		if !slices.Contains(p.notes, note) {
			p.notes = append(p.notes, note)
		}
	}
}
