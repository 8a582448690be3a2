package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/proseqec/proseqec/datasets/internal/read"
	"github.com/proseqec/proseqec/qec"
)

// CodeFile says where a code is stored: in Path, in Text, or as a pair of check matrices in HX and HZ.
// The format is recognised by content.
type CodeFile struct {
	// Path holds Pauli strings, a JSON object, or one binary matrix, taken as [X|Z] unless ZFirst is set.
	Path   string
	ZFirst bool
	HX, HZ string
	// Text stands in place of Path, and is what that file would hold, such as "X0X1, X1X2".
	Text string
	// FirstQubit is 0 or 1: the number of the first qubit in sparse strings and in lists of qubits.
	FirstQubit int
	// Qiskit takes the rightmost letter of a Pauli string for the first qubit.
	Qiskit bool
}

// ReadCode reads a code. What had to be assumed is shown with the code and its results.
func ReadCode(file CodeFile) (*qec.Code, error) {
	code, notes, err := file.read()
	if err != nil {
		return nil, err
	}
	info := qec.CodeInfo{Notes: notes}
	if file.Text == "" {
		info.Name = filepath.Base(cmp.Or(file.Path, file.HX))
	}
	return code.With(info)
}

func (f CodeFile) read() (code *qec.Code, notes []string, err error) {
	notation := read.Notation{FirstQubit: f.FirstQubit}
	switch {
	case f.FirstQubit != 0 && f.FirstQubit != 1:
		return nil, nil, fmt.Errorf("FirstQubit is %d; qubits count from 0 or from 1", f.FirstQubit)
	case f.ZFirst && f.Qiskit:
		return nil, nil, errors.New("ZFirst is for a binary matrix, and Qiskit for Pauli strings; set only one")
	case f.ZFirst:
		notation.Order = read.ZX
	case f.Qiskit:
		notation.Order = read.Qiskit
	}
	switch {
	case f.HX == "" && f.HZ == "" && (f.Path == "") != (f.Text == ""):
		return readWhole(read.Source{Path: cmp.Or(f.Path, "the text"), Text: f.Text}, notation)
	case f.HX != "" && f.HZ != "" && f == CodeFile{HX: f.HX, HZ: f.HZ}:
		return readPair(read.Source{Path: f.HX}, read.Source{Path: f.HZ})
	}
	return nil, nil, errors.New("name either one file or text, with its order and first qubit if need be, " +
		"or both check matrices hx and hz")
}

// readWhole reads a code from one source.
func readWhole(source read.Source, notation read.Notation) (*qec.Code, []string, error) {
	generators, found, err := read.Generators(source, notation)
	if err != nil {
		return nil, nil, err
	}
	code, err := codeAsRead(source.Path, generators, found.Notes)
	if err != nil {
		return nil, nil, err
	}
	notes, err := found.Compare(code.Qubits(), code.LogicalQubits())
	return code, notes, err
}

// codeAsRead builds a code from what a reader returned. Qubits that count from 1, read as from 0, would
// give a valid code with a bare qubit in front, and results that are all that qubit's.
func codeAsRead(source string, generators, notes []string) (*qec.Code, error) {
	code, err := qec.NewCode(generators...)
	if err == nil && code.LogicalQubits() > 1 && read.MayCountFromOne(notes) {
		code = nil
		err = errors.New("qubit 0 would be a logical qubit without any protection; if that is meant, write " +
			"the generators with a letter for every qubit")
	}
	return code, withNotes(source, err, notes)
}

// readPair reads a CSS code from its check matrices.
func readPair(hx, hz read.Source) (*qec.Code, []string, error) {
	xChecks, zChecks, found, err := read.CheckMatrices(hx, hz)
	if err != nil {
		return nil, nil, err
	}
	code, err := qec.NewCSSCode(xChecks, zChecks)
	if err != nil {
		return nil, nil, withNotes(hx.Path+" and "+hz.Path, err, found.Notes)
	}
	notes, err := found.Compare(code.Qubits(), code.LogicalQubits())
	return code, notes, err
}

// withNotes words the refusal of a code, if there is one. What was assumed in reading may be its cause.
func withNotes(source string, err error, notes []string) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w%s", source, err, strings.Join(append([]string{""}, notes...), "\nnote: "))
}
