package datasets_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

func TestOneCodeInEveryNotation(t *testing.T) {
	want := []string{"+XX__", "+_XX_", "+___Z"}
	check := func(source string, code *qec.Code, err error) {
		t.Helper()
		if err != nil {
			t.Errorf("%s: %v", source, err)
		} else if got := qec.Must(code.Stabilizers(qec.Conventional)); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", source, got, want)
		}
	}
	dir := t.TempDir()
	fromOne := writeInput(t, dir, "one.txt", "X1X2\nX2X3\nZ4\n")
	writeInput(t, dir, "hx.txt", "1100\n0110\n")
	for _, code := range []string{
		`["X0X1", "X1*X2", "Z3"]`,
		`[[1,1,0,0, 0,0,0,0], [0,1,1,0, 0,0,0,0], [0,0,0,0, 0,0,0,1]]`,
		`{"generators": [[0,0,0,0, 1,1,0,0], [0,0,0,0, 0,1,1,0], [0,0,0,1, 0,0,0,0]], "order": "ZX"}`,
		`{"generators": ["X1X2", "X2X3", "Z4"], "first_qubit": 1}`,
		`{"generators": ["IIXX", "IXXI", "ZIII"], "order": "Qiskit"}`,
		`{"file": "one.txt", "first_qubit": 1}`,
		`{"hx": [[1,1,0,0], [0,1,1,0]], "hz": [[0,0,0,1]]}`,
		`{"hx": "hx.txt", "hz": [[0,0,0,1]]}`,
	} {
		study, err := datasets.ReadStudy(writeInput(t, dir, "study.json", `{"code": `+code+`}`))
		if err != nil {
			t.Fatalf("%s: %v", code, err)
		}
		check(code, study.Model.Code, nil)
	}
	for _, file := range []datasets.CodeFile{
		{Path: fromOne, FirstQubit: 1}, {Text: "X0X1, X1X2, Z3"}, {Text: "IIXX, IXXI, ZIII", Qiskit: true},
	} {
		code, err := datasets.ReadCode(file)
		check(file.Path+file.Text, code, err)
	}
}

func TestMistakenCodesAreRefused(t *testing.T) {
	dir := t.TempDir()
	for code, message := range map[string]string{
		`["X1X2", "X2X3"]`:                              `"first_qubit": 1`,
		`["X0X1", "X1Q2"]`:                              `entry 2, "X1Q2", is not a Pauli string`,
		`{"generators": ["X2X3"], "first_qubit": 2}`:    "2 is not 0 or 1",
		`{"generators": "shor", "order": "qiskit"}`:     "a named code",
		`{"hx": [[1, 1]]}`:                              `both "hx" and "hz"`,
		`{"hx": [[1, 1]], "hz": [], "order": "qiskit"}`: "do not apply",
		`{"hx": [[1, 1, 0], [0, 1]], "hz": []}`:         "same length",
		`{"hx": [[0, 1], [1, 2]], "hz": []}`:            "the qubits of each check",
		`{"hx": 1, "hz": []}`:                           "a path in quotes",
	} {
		_, err := datasets.ReadStudy(writeInput(t, dir, "study.json", `{"code": `+code+`}`))
		if err == nil || !strings.Contains(withoutPath(err), message) {
			t.Errorf("%s: got %v, want %s", code, err, message)
		}
	}
	for file, message := range map[datasets.CodeFile]string{
		{Text: "XX", FirstQubit: 2}:              "from 0 or from 1",
		{Text: "XX", Qiskit: true, ZFirst: true}: "only one",
		{Text: "XX", Path: "code.txt"}:           "name either",
		{HX: "x", HZ: "z", Qiskit: true}:         "name either",
	} {
		if _, err := datasets.ReadCode(file); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("%+v: got %v, want %s", file, err, message)
		}
	}
}
