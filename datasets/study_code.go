package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/proseqec/proseqec/datasets/internal/read"
	"github.com/proseqec/proseqec/datasets/internal/unit"
	"github.com/proseqec/proseqec/qec"
)

// codeSpec is a study's code object.
type codeSpec struct {
	generators   value
	file, hx, hz read.Source
	notation     read.Notation
	info         qec.CodeInfo
}

func (p *parser) code(v value) (*qec.Code, error) {
	var spec codeSpec
	if !v.startsWith('{') {
		spec.generators = v
	} else if err := p.codeKeys(&spec).read(v); err != nil {
		return nil, err
	}
	code, notes, err := spec.build()
	if err != nil {
		return nil, err
	}
	if spec.info.Logicals != nil && spec.notation.Order == read.Qiskit {
		return nil, errors.New(`"logicals" have the first qubit leftmost, and cannot stand beside the order "qiskit"; ` +
			"reverse the generators too, and leave the order out")
	}
	p.note(notes)
	for name, path := range p.inputs {
		if spec.info.Name == "" && path == cmp.Or(spec.file.Path, spec.hx.Path) {
			spec.info.Name = name
		}
	}
	return code.With(spec.info)
}

func (p *parser) codeKeys(s *codeSpec) keys {
	return keys{
		"generators":  into(&s.generators, asIs),
		"file":        into(&s.file.Path, p.path),
		"hx":          into(&s.hx, p.checkMatrix("hx")),
		"hz":          into(&s.hz, p.checkMatrix("hz")),
		"order":       into(&s.notation.Order, codeOrder),
		"first_qubit": into(&s.notation.FirstQubit, firstQubit),
		"name":        into(&s.info.Name, text),
		"logicals":    into(&s.info.Logicals, listOf(text[string])),
		"coordinates": into(&s.info.Coordinates, p.matrix(unit.Position)),
	}
}

// checkMatrix returns the parser of a key that takes rows of 0 and 1, or the path of a file.
func (p *parser) checkMatrix(key string) func(value) (read.Source, error) {
	return func(v value) (read.Source, error) {
		if v.startsWith('[') {
			return read.Source{Path: key, Text: v.String()}, nil
		}
		if !v.startsWith('"') {
			return read.Source{}, v.wanted("a path in quotes, or a list of rows of 0 and 1")
		}
		path, err := p.path(v)
		return read.Source{Path: path}, err
	}
}

func codeOrder(v value) (read.Order, error) {
	name, err := lowerCaseName(v)
	order, known := map[string]read.Order{"xz": read.XZ, "zx": read.ZX, "qiskit": read.Qiskit}[name]
	if err != nil || !known {
		return 0, v.wanted(`"xz", "zx" or "qiskit"`)
	}
	return order, nil
}

func firstQubit(v value) (int, error) {
	first, err := number(v)
	if err != nil || first != 0 && first != 1 {
		return 0, v.wanted("0 or 1")
	}
	return int(first), nil
}

func (s codeSpec) build() (code *qec.Code, notes []string, err error) {
	hasFile := s.file.Path != ""
	hasMatrix := s.hx.Path != "" || s.hz.Path != ""
	switch {
	case s.generators != nil && (hasFile || hasMatrix), hasFile && hasMatrix:
		return nil, nil, errors.New(`it has more than one of "generators", "file", and "hx" with "hz"; keep one`)
	case s.generators != nil:
		return inlineCode(s.generators, s.notation)
	case hasFile:
		return readWhole(s.file, s.notation)
	case !hasMatrix:
		return nil, nil, errors.New(`it needs "generators" (a code's name or a list of Pauli strings), "file", ` +
			`or "hx" and "hz"`)
	case s.hx.Path == "" || s.hz.Path == "":
		return nil, nil, errors.New(`it needs both "hx" and "hz"; write [] for a matrix without rows`)
	case s.notation != read.Notation{}:
		return nil, nil, errors.New(`"order" and "first_qubit" do not apply to "hx" and "hz"; leave them out`)
	}
	return readPair(s.hx, s.hz)
}

// inlineCode reads a code that stands in the study: a name, Pauli strings or a binary matrix.
func inlineCode(v value, notation read.Notation) (code *qec.Code, notes []string, err error) {
	const source = "generators"
	isDefault := notation == read.Notation{}
	switch {
	case v.startsWith('"') && !isDefault:
		return nil, nil, errors.New(`"order" and "first_qubit" do not apply to a named code; leave them out`)
	case v.startsWith('"'):
		code, err = Code(v.String())
		return code, nil, err
	case strings.HasPrefix(v.String(), "[["):
		return readWhole(read.Source{Path: source, Text: v.String()}, notation)
	}
	generators, err := listOf(text[string])(v)
	if err != nil {
		return nil, nil, fmt.Errorf("%w; a code is a name, a list of Pauli strings, a binary matrix, or an object "+
			"that names files", err)
	}
	name := strings.TrimLeft(strings.Join(generators, " "), "+")
	if isDefault && !strings.ContainsAny(name, "0123456789") {
		code, err = qec.NewCode(generators...)
	} else {
		generators, notes, err = read.Listed(source, generators, notation)
		if err != nil {
			return nil, nil, err
		}
		code, err = codeAsRead(source, generators, notes)
	}
	if err != nil {
		return nil, nil, err
	}
	code, err = code.With(qec.CodeInfo{Name: name})
	return code, notes, err
}
