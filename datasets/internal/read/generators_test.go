package read

import (
	"strings"
	"testing"
)

const (
	two      = "XZZXI IXZZX"
	twoLines = "XZZXI\nIXZZX\n"
	paired   = "2 4 4\n1 1 1\n1 3 1\n2 2 1\n2 4 1" // XX, ZZ if interleaved; YI, IY as halves
)

var codes = []example{
	{"stim", "+XZZX_\n−_XZZX", "XZZXI -IXZZX", ""},
	{"small letters", "xzzxi\r\nixzzx", two, ""},
	{"spaced", "X Z Z X I\n+ I\tX\tZ\tZ\tX", two, ""},
	{"cells", "X,Z,Z,X,I,\n\"I\";\"X\";\"Z\";\"Z\";\"X\"", two, ""},
	{"sparse", "X0*Z1*Z2*X3\nx1z2z3x4\n-Y0 Z2", two + " -YIZII", "counted from 0"},
	{"sparse from 1", "X1X2", "IXX", "no generator acts on qubit 0"},
	{"list", `stabilizers = ["XZZXI", 'IXZZX']`, two, ""},
	{"stim list", "[\n  stim.PauliString(\"+XZZX_\"),\n  stim.PauliString(\"+_XZZX\"),\n]", two, ""},
	{"labels", "g1 = XZZXI\n2. IXZZX # commutes with logical X", two, ""},
	{"pandas", ",0\n0,XZZXI\n1,IXZZX", two, "line 1"},
	{"titles", "The XZZX code, 1 logical qubit\nbasis: Z\n" + twoLines, two, "as a title"},
	{"sections", "name\nfive 5,1,3\nstabilizer\n" + twoLines + "logical\nXXXXX\nZZZZZ", two, `line 6: skipped "logical" and 2 more`},
	{"logicals first", "Logical operators:\nXXXXX\nStabilizer generators:\n" + twoLines, two, "not generators"},
	{"comment heading", twoLines + "# Destabilizers\nZIIII", two, "not generators"},
	{"gauge", twoLines + "gauge generators\nZIIII", two, "not generators"},
	{"logical labels", "X_L = XXXXX\nXZZXI\nlogical Z: ZZZZZ\nYYYYY # logical Y\nIXZZX", two, "not generators"},
	{"logical list", "logicals = [\n'XXXXX',\n]\n" + twoLines, two, "not generators"},
	{"matrix", "1 0 0 1 0 0 1 1 0 0\n0 1 0 0 1 0 0 1 1 0", two, "assumed the order [X|Z]"},
	{"matrix with header", "X Z\n10010 01100\n01001 00110", two, "[X|Z]"},
	{"codetables", "Construction of a [[5,1,3]] quantum code:\n[1]:  [[5, 1, 3]] quantum code over GF(2^2)\n\n stabilizer matrix:\n\n [1 0 0 1 0|0 1 1 0 0]\n [0 1 0 0 1|0 0 1 1 0]\n\nlast modified: 2006-04-03", two, "text around the matrix"},
	{"bar", "10010|01100\n01001|00110\nlogicals\n11111|00000", two, "not generators"},
	{"npy", npyOf[uint8]("|u1", "False", "1, 4", 1, 1, 0, 1), "XY", "[X|Z]"},
	{"complex", "%%MatrixMarket matrix coordinate complex general\n1 3 3\n1 1 1 0\n1 2 0 -1\n1 3 1 1", "XZY", "modulo 2"},
	{"pair=1", banner + "% pair=1\n" + paired, "XX ZZ", "interleaved"},
	{"pair=2", banner + "% Field: GF(2)\n% pair=2\n" + paired, "YI IY", "[X|Z]"},
	{"plain mtx", banner + paired, "YI IY", "as two halves"},
	{"commutes only interleaved", banner + "2 4 2\n1 1 1\n2 3 1", "XI IX", "only then do the rows commute"},
	{"alist", "4 1\n1 2\n1 1 0 0\n2\n1\n1\n0\n0\n1 2", "XX", "columns first"},

	{"empty", "# nothing", "!there are no generators", ""},
	{"pair unknown", banner + "% Field: GF(2)\n" + paired, "!add the comment % pair=1", ""},
	{"odd", "1 0 1", "!has 3 columns", ""},
	{"uneven bar", "[1|0 1 1]", "!line 1: 1 entries before the bar and 3 after", ""},
	{"imaginary", twoLines + "-iXZZX", `!line 3: "-iXZZX" has an imaginary sign`, ""},
	{"imaginary sparse", "i*X0*Z1", "!imaginary sign", ""},
	{"typo first", "XZQXI\n" + twoLines, `!line 1: "XZQXI" is not a Pauli string`, ""},
	{"typos first", "XQQQI\n" + twoLines, "!line 1", ""},
	{"digit for I", "1XZZX\n" + twoLines, "!line 1", ""},
	{"short typo", "XQ\nZZ", "!line 1", ""},
	{"words after", "XZZXI the first stabilizer\n" + twoLines, "!line 1", ""},
	{"sparse typo", "X0*Q1\nX1*X2", "!line 1", ""},
	{"missing", "g1: XX\ng2:\ng3: ZZ", "!line 2", ""},
	{"words for a numbered generator", "g1,not known\ng2,ZZ", "!line 1", ""},
	{"unknown label", twoLines + "extra: XXXXX", `!the label "extra"`, ""},
	{"lengths", twoLines + "XZZX", "!line 3: \"XZZX\" has 4 letters but the generator on line 1 has 5", ""},
	{"sparse too long", "XX\nZ2", "!names qubit 2", ""},
	{"twice", "X0*Z0", "!names qubit 0 twice", ""},
	{"blocks", "XXX XXX III", "!one generator or several", ""},
	{"factors in cells", "X0,X1", "!one generator or several", ""},
	{"blank cells", "X,X,,\n,X,X,", "!line 2: \",X,X,\" has an empty cell", ""},
	{"sign bits", "1,XXI\n1,IXX", "!line 1: the numbers \"1 1\" before the generators do not count the rows", ""},
	{"row numbers", "1 XZZXI\n2 IXZZX", two, "since they count the rows"},
	{"bullets", "- XZZXI\n- IXZZX", "!line 1: the dash before every generator may be a minus or a bullet", ""},
	{"spaced signs", "- XZZXI\n+ IXZZX", "-" + two, ""},
	{"sparse groups", "X0X1 X2X3", "!may be one generator or several", ""},
	{"spaced product", "X0 * X1*X2", "XXX", "counted from 0"},
	{"garbled", "XXI\nABC\nIXX", "!line 2: \"ABC\" is not a Pauli string", ""},
	{"long heading", twoLines + "# Here are the logical operators of this code\nZZZZZ", two, "not generators"},
	{"stated order", "# [Z|X]\n1 1 0 0", "!line 1: \"# [Z|X]\" does not fit the order [X|Z]", ""},
	{"both orders named", "# [X|Z], not [Z|X]\n1 1 0 0", "XX", "[X|Z]"},
	{"named halves", "x0,x1,z0,z1\n1,1,0,0\n0,0,1,1", "XX ZZ", "header"},
	{"swapped halves", "z0,z1,x0,x1\n1,1,0,0\n0,0,1,1", "!does not fit the order [X|Z]", ""},
	{"interleaved names", "x0,z0,x1,z1\n1,0,1,0\n0,1,0,1", "!does not fit the order [X|Z]", ""},
	{"stacked matrices", "# Hx\n1 1 1 1\n# Hz\n1 1 0 0", "!line 3: \"# Hz\" starts a second matrix", ""},
	{"many qubits", "X2048", "!limit of 2048 qubits", ""},
	{"many generators", strings.Repeat("XX\n", maxRows+1), "!limit of 8192 generators", ""},
}

func TestGenerators(t *testing.T) {
	for _, e := range codes {
		t.Run(e.name, func(t *testing.T) {
			paulis, found, err := Generators(Source{Path: saved(t, "input", e.file)}, Notation{})
			notes := found.Notes
			e.check(t, strings.Join(paulis, " "), notes, err)
		})
	}
}

func TestOrderZX(t *testing.T) {
	paulis, found, err := Generators(Source{Path: saved(t, "input", "1 1 0 0 1 1")}, Notation{Order: ZX})
	notes := found.Notes
	example{want: "ZYX", note: "[Z|X]"}.check(t, strings.Join(paulis, " "), notes, err)
}

// No single wrong character may make a generator vanish.
func TestTyposAreNeverTitles(t *testing.T) {
	for _, lines := range [][]string{{"XZZXI", "IXZZX"}, {"XX", "ZZ"}, {"X X I", "I X X"}, {"X0*X1", "X1*X2"}, {"+xx_", "-_xx"}, {"1 1 0 0", "0 0 1 1"}, {"1100", "0011"}} {
		for i, s := range lines {
			for at := range len(s) {
				for _, typo := range "QlLOo07.?:=|; " {
					changed := []string{lines[0], lines[1]}
					changed[i] = s[:at] + string(typo) + s[at+1:]
					text := strings.Join(changed, "\n")
					if paulis, err := parseGenerators(&report{}, []byte(text), Notation{}); err == nil && len(paulis) < 2 {
						t.Errorf("%q gives %v", text, paulis)
					}
				}
			}
		}
	}
}
