package datasets_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

// notesOn returns what a result says of a code, under rotations about its first generator, which do no harm.
func notesOn(t *testing.T, code *qec.Code) string {
	t.Helper()
	noise := qec.Gaussian{Mean: 0.1, About: qec.Must(code.Stabilizers(qec.Conventional))[:1]}
	result := qec.Must(qec.Model{Code: code, Noise: noise}.Run(t.Context()))
	last := fmt.Sprint("infidelity_", code.LogicalQubits())
	if got := result.DataFrame().Col(last).Float(); len(got) != 1 || got[0] != 0 {
		t.Errorf("%s has %s = %v", code, last, got)
	}
	return strings.Join(result.Warnings(), "\n")
}

func TestCodesWithSeveralLogicalQubits(t *testing.T) {
	for name, want := range map[string][3]int{
		"iceberg:4": {4, 2, 2}, "iceberg:10": {10, 8, 2}, "cube": {8, 3, 2}, "hamming": {15, 7, 3},
		"[[16,6,4]]": {16, 6, 4}, "toric:2": {8, 2, 2}, "toric:3": {18, 2, 3}, "toric:5": {50, 2, 5},
	} {
		code := qec.Must(datasets.Code(name))
		unnamed := qec.Must(qec.NewCode(qec.Must(code.Stabilizers(qec.Conventional))...))
		note := fmt.Sprintf("k = %d logical qubits and distance d = %d;", want[1], want[2])
		if got := notesOn(t, unnamed); code.Qubits() != want[0] || !strings.Contains(got, note) {
			t.Errorf("%s has %d qubits and the notes %s, want %v", name, code.Qubits(), got, want)
		}
		if got := notesOn(t, code); strings.Contains(got, "missing") {
			t.Errorf("%s notes %s", name, got)
		}
	}
}

func TestAForgottenGeneratorIsNoted(t *testing.T) {
	for generators, want := range map[string]string{
		"XZZXI IXZZX XIXZZ":    "k = 2 logical qubits and distance d = 1;",
		"XXXXII IIXXXX ZZZZII": "k = 3 logical qubits and distance d = 1;",
		"XXII IXXI":            "no generator acts on qubit 4",
		"XXXXXXXX ZZZZZZZZ IXIXYZYZ IXZYIXZY IYXZXZIY": "k = 3 logical qubits and distance d = 3;",
	} {
		if got := notesOn(t, qec.Must(qec.NewCode(strings.Fields(generators)...))); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", generators, got, want)
		}
	}
}

func TestQubitsCountedFromOneAreNoBareLogicalQubit(t *testing.T) {
	for _, text := range []string{"X1X2\nX2X3", `{"checks": {"X": [[1, 2], [2, 3]], "Z": []}}`} {
		_, err := datasets.ReadCode(datasets.CodeFile{Text: text})
		if err == nil || !strings.Contains(err.Error(), "first_qubit") {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
