package read

import (
	"fmt"
	"strings"
	"testing"
)

const (
	repetition = "XXI IXX"
	indexLists = `{"name": "a code", "n": 3, "checks": {"Z": [[0, 1, 2]], "X": [[0, 1], [1, 2]]},
		"distance": {"X": [1]}}`
)

var pastedCodes = []example{
	{"LaTeX", "X & X & I \\\\\nI & X & X", repetition, ""},
	{"column of remarks", "q1,q2,q3,Remarks\nX,X,I,checked\nI,X,X,", repetition, "for comments"},
	{"LaTeX on a line", `$\begin{pmatrix} X & X & I \\ I & X & X \end{pmatrix}$`, repetition, ""},
	{"LaTeX table", `\begin{tabular}{c|ccc} \hline
		$g_{1}$ & $X$ & $X$ & $\mathbb{I}$ \\ % the first
		$g_{2}$ & $-I$ & $X$ & $X$ \\[2pt] \hline
		$\overline{Z}$ & $Z$ & $Z$ & $Z$ \\
		\end{tabular}`, "XXI -IXX", "not generators"},
	{"LaTeX products", "g_1 &= X \\otimes X \\otimes I, \\\\\ng_2 &= I \\otimes X \\otimes X", repetition, ""},
	{"LaTeX factors", "S_1 &= X_{0} X_{1} \\\\\nS_2 &= X_1 X_2", repetition, "counted from 0"},
	{"LaTeX matrix", `H = \left(\begin{array}{ccc|ccc}
		1 & 1 & 0 & 0 & 0 & 0 \\
		0 & 1 & 1 & 0 & 0 & 0
		\end{array}\right)`, repetition, "[X|Z]"},
	{"LaTeX gap", "X & & X \\\\\nI & X & X", "!empty cell", ""},
	{"LaTeX dots", "X & X & I \\\\\nI & \\cdots & X", "!line 2", ""},

	{"numpy print", "['XXI' 'IXX']", repetition, ""},
	{"numpy repr", "array(['XXI', 'IXX'],\n      dtype='<U3')", repetition, ""},
	{"numpy scalars", "[np.str_('XXI'), np.str_('IXX')]", repetition, ""},
	{"letters", "[['X', 'X', 'I'], ['I', 'X', 'X']]", repetition, ""},
	{"arrays", "[array([1, 1, 0, 0, 0, 0], dtype=uint8), array([0, 1, 1, 0, 0, 0], dtype=uint8)]", repetition, "[X|Z]"},
	{"galois", "GF([[1, 1, 0, 0, 0, 0],\n    [0, 1, 1, 0, 0, 0]], order=2)", repetition, "[X|Z]"},
	{"shape", "array([[1, 1, 0, 0]], shape=(1, 4), dtype=uint8)", "XX", "[X|Z]"},
	{"tuples", "[(1, 1, 0, 0, 0, 0), (0, 1, 1, 0, 0, 0)]", repetition, "[X|Z]"},
	{"numpy integers", "[[np.int64(1), np.int64(1), np.int64(0), np.int64(0)]]", "XX", "[X|Z]"},
	{"bit strings", "['110000', '011000']", repetition, "[X|Z]"},
	{"Qiskit unsaid", "PauliList(['IXX', 'XXI'])", `!line 1: Qiskit prints a PauliList`, ""},

	{"title above bits", "3,1,1\n110000\n011000", repetition, `skipped "3,1,1" as a title`},
	{"title above strings", "5,1,3\n" + twoLines, two, "as a title"},
	{"named title", "name\n3qc 3,1,1\nstabilizer\n1 1 0 0 0 0\n0 1 1 0 0 0", repetition, "as a title"},
	{"wrong title", "7,1,3\n" + twoLines, `!line 1: "7,1,3" states 7 qubits, but the generators have 5`, ""},
	{"title among rows", "XZZXI\n5,1,3\nIXZZX", "!line 2", ""},

	{"indices", indexLists, repetition + " ZZZ", `skipped the keys "name", "distance"`},
	{"dictionary", `{'x_checks': [[0, 1], [1, 2]], 'z_checks': []}`, repetition, "counted from 0"},
	{"matrices", `{"H_Z": [[1, 1, 1]], "H_X": [[true, true, false], [0, 1, 1]]}`, repetition + " ZZZ", ""},
	{"matrices as checks", `{"checks": {"X": [[1, 1, 0], [0, 1, 1]]}}`, repetition, ""},
	{"strings in an object", `{"logicals": ["ZZZ"], "stabilizers": ["XXI", "-IXX"]}`, "XXI -IXX", `"logicals"`},
	{"matrix in an object", `{"H": [[1, 1, 0, 0]]}`, "XX", "[X|Z]"},
	{"indices from 1", `{"n": 3, "X": [[1, 2], [2, 3]]}`, "!first_qubit", ""},
	{"index twice", `{"X": [[0, 2, 2]]}`, `!check 1 of "X"`, ""},
	{"negative index", `{"X": [[0, -1]]}`, `!check 1 of "X"`, ""},
	{"null index", `{"X": [[null, 1]]}`, `!"X"`, ""},
	{"huge index", `{"X": [[0, 1e9]]}`, "!from 0 to 2047", ""},
	{"indices of no kind", "[[0, 1], [1, 2]]", "!name their kind", ""},
	{"unequal matrices", `{"hx": [[1, 1]], "hz": [[1, 1, 0]]}`, "!has 3 letters", ""},
	{"signs apart", `{"stabilizers": ["XX"], "signs": [-1]}`, `!"signs" is not read`, ""},
	{"two forms", `{"stabilizers": ["XX"], "hx": [[1, 1]]}`, "!keep one form", ""},
	{"key twice", `{"hx": [[1, 1]], "H_X": [[1, 1]]}`, "!stands twice", ""},
	{"no code", `{"qubits": 3}`, "!no key holds a code", ""},
	{"fenced", "```json\n// mine\n{\"X\": [[0, 1], [1, 2]]}\n```", repetition, "counted from 0"},
	{"quoted numbers", `{"X": [["0", "1"]]}`, `!row 1 has "0"; write`, ""},
	{"quoted title", `"5","1","3"` + "\n" + twoLines, two, "as a title"},
	{"cut short", "{\"checks\": {\n\"X\": [[0, 1]", "!line 2: this is not valid JSON", ""},
}

func TestPastedCodes(t *testing.T) {
	for _, e := range pastedCodes {
		t.Run(e.name, func(t *testing.T) {
			paulis, found, err := Generators(Source{Path: "input", Text: e.file}, Notation{})
			notes := found.Notes
			e.check(t, strings.Join(paulis, " "), notes, err)
		})
	}
}

func TestNotations(t *testing.T) {
	for notation, examples := range map[Notation][]example{
		{FirstQubit: 1}: {
			{"sparse", "X1X2\n-X2*Z3", "XXI -IXZ", ""},
			{"mixed", "X1X2\nIXX", repetition, ""},
			{"indices", `{"n": 3, "X": [[1, 2], [2, 3]]}`, repetition, ""},
			{"qubit 0", "X1X2\nX0X1", "!line 2: a generator names qubit 0", ""},
			{"dense", "XXI", "XXI", "first_qubit was ignored"},
			{"matrix", "1 1 0 0", "XX", "first_qubit was ignored"},
		},
		{Order: Qiskit}: {
			{"labels", "['IZX', '-YII']", "XZI -IIY", ""},
			{"list", "PauliList(['IZX', '-YII'])", "XZI -IIY", ""},
			{"operators", "[Pauli('IZX'), Pauli('-YII')]", "XZI -IIY", ""},
			{"state", "StabilizerState(['+IZX', '-YII'])", "XZI -IIY", ""},
			{"numbers keep their meaning", "X0Z1", "XZ", "order was ignored"},
			{"matrix", "1 1 0 0", "!is for Pauli strings", ""},
			{"matrices", `{"hx": [[1, 1, 0]]}`, "!is for Pauli strings", ""},
		},
	} {
		for _, e := range examples {
			t.Run(e.name, func(t *testing.T) {
				paulis, found, err := Generators(Source{Path: "input", Text: e.file}, notation)
				notes := found.Notes
				e.check(t, strings.Join(paulis, " "), notes, err)
			})
		}
	}
}

func TestPastedCheckMatrices(t *testing.T) {
	for _, e := range []example{
		{"object", `{"hz": [[1, 1, 1]], "hx": [[1, 1, 0], [0, 1, 1]]}`, chain, ""},
		{"LaTeX", `H_X = \begin{bmatrix} 1 & 1 & 0 \\ 0 & 1 & 1 \end{bmatrix}`, chain, ""},
		{"title", "3,1,1\n1,1,0\n0,1,1", chain, "as a title"},
		{"mistyped row", "2,1,1\n1,1,0", "!states 2 qubits", ""},
		{"whole code", indexLists, "!give it alone", ""},
	} {
		t.Run(e.name, func(t *testing.T) {
			hx, _, found, err := CheckMatrices(Source{Path: "input", Text: e.file}, Source{Path: "hz", Text: "1 1 1"})
			notes := found.Notes
			e.check(t, fmt.Sprint(hx), notes, err)
		})
	}
}

// FuzzNotations checks that no notation panics or gives strings of different lengths.
func FuzzNotations(f *testing.F) {
	for i, e := range pastedCodes {
		f.Add(e.file, uint8(i))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		notation := Notation{Order: Order(choice % 3), FirstQubit: int(choice % 2)}
		inFile, _ := parseGenerators(&report{}, []byte(text), notation)
		inList, _, _ := Listed("input", strings.Split(text, "\n"), notation)
		for _, paulis := range [][]string{inFile, inList} {
			for _, p := range paulis {
				letters := strings.TrimPrefix(p, "-")
				fits := len(letters) == len(strings.TrimPrefix(paulis[0], "-"))
				if letters == "" || strings.Trim(letters, "IXYZ") != "" || !fits {
					t.Fatalf("%q are not Pauli strings of one length", paulis)
				}
			}
		}
	})
}
