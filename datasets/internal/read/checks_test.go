package read

import (
	"fmt"
	"strings"
	"testing"
)

const (
	chain        = "[[1 1 0] [0 1 1]]"
	banner       = "%%MatrixMarket matrix coordinate integer general\n"
	rowsFirst    = "2 3\n2 2\n2 2\n1 2 1\n1 2\n2 3\n1\n1 2\n2\n"
	columnsFirst = "3 2\n2 2\n1 2 1\n2 2\n1 0\n1 2\n2 0\n1 2\n2 3\n"
)

// matrices are read as H_X beside an H_Z of 1 1 1.
var matrices = []example{
	{"text", "1 1 0\n0 1 1\n", chain, ""},
	{"csv", "1,1,0,\r\n,,,\r\n0,1,1,", chain, ""},
	{"packed", "110\n011", chain, ""},
	{"savetxt", "# H_X\n1.000e+00 1.000e+00 0.000e+00\n0.000e+00 1.000e+00 1.000e+00", chain, ""},
	{"decimal commas", "1,0;1,0;0,0\n0,0;1,0;1,0", chain, ""},
	{"bools", "True,True,False\nFalse,True,True", chain, ""},
	{"title", "The [[3,1,1]] code\n1 1 0\n0 1 1", chain, "line 1"},
	{"pandas", ",0,1,2\n0,1,1,0\n1,0,1,1", chain, "as an index"},
	{"pandas header", "0,1,2\n1,1,0\n0,1,1", chain, "header"},
	{"pandas without corner", "0,1,2\n0,1,1,0\n1,0,1,1", chain, "as an index"},
	{"bare index", "0,1,1,0\n1,0,1,1\n2,1,0,1", "[[1 1 0] [0 1 1] [1 0 1]]", "as an index"},
	{"numpy print", "[[1. 1.\n  0.]\n [0. 1.\n  1.]]", chain, ""},
	{"python", "hx = np.array([[1,1,0], [0,1,1]], dtype=np.uint8)", chain, ""},
	{"json", "[\n [\n 1,\n 1,\n 0\n ],\n [0, 1, 1]\n]", chain, ""},
	{"matlab", "H = [1 1 0; 0 1 1];", chain, ""},
	{"npy", npyOf("|b1", "True", "2, 3", true, false, true, true, false, true), chain, ""},
	{"one row", list(1, 1, 0), "[[1 1 0]]", ""},
	{"named in npz", npzOf(map[string]string{"H_X": list(1, 1, 0), "H_Z": list(1, 1, 1)}), "[[1 1 0]]", `took the array "H_X"`},
	{"csr", scipyOf("csr", map[string]string{"data": list(1, 1, 0, 1, 1), "indices": list(1, 0, 2, 1, 2), "indptr": list(0, 3, 5)}), chain, ""},
	{"csc", scipyOf("csc", map[string]string{"data": list(1, 1, 1, 1), "indices": list(0, 0, 1, 1), "indptr": list(0, 1, 3, 4)}), chain, ""},
	{"coo", scipyOf("coo", map[string]string{"data": list(1, 1, 1, 1), "row": list(0, 0, 1, 1), "col": list(0, 1, 1, 2)}), chain, ""},
	{"mtx", banner + "% a comment\n2 3 4\n1 1 1\n1 2 1\n2 2 1\n2 3 1", chain, ""},
	{"mtx modulo 2", banner + "% Field: GF(2)\n2 3 5\n1 1 1\n1 2 -1\n2 2 1\n2 3 -1\n2 1 2", chain, "modulo 2"},
	{"mtx pattern", "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1", "[[0 1 0] [1 0 0] [0 0 0]]", ""},
	{"mtx array", "%%MatrixMarket matrix array real general\n2 3\n1\n0\n1\n1\n0\n1", chain, ""},
	{"mtx symmetric array", "%%MatrixMarket matrix array integer symmetric\n3 3\n1\n1\n0\n0\n1\n1", "[[1 1 0] [1 0 1] [0 1 1]]", ""},
	{"alist", rowsFirst, chain, "rows first, as 2 rows of 3 columns"},
	{"padded alist", columnsFirst, chain, "columns first, as 2 rows of 3 columns"},
	{"alist with an empty list", "1 3\n2 1\n2\n1 1 0\n1 2\n1\n1\n\n", "[[1 1 0]]", "rows first"},
	{"empty text", "", "[]", "is empty"},
	{"empty npy", npyOf[int8]("|i1", "False", "0, 3"), "[]", "is empty"},

	{"not binary", "1 1 0\n0 2 1", "!line 2: the entry in row 2, column 2 is 2, not 0 or 1", ""},
	{"typo", "1 l 0\n0 1 1", `!line 1: column 2 is "l"`, ""},
	{"packed typo", "1O0\n011", "!line 1", ""},
	{"packed typo in front", "l10\n011", "!line 1", ""},
	{"lost bracket", "1 1 0]\n[0 1 1]", "!line 1", ""},
	{"open bracket", "[[1 1 0]\n[0 1 1]", "!never closed", ""},
	{"elided", "[[1 ... 0]\n[0 ... 1]]", `!"..."`, ""},
	{"two matrices", "[1 1 0]\nHz\n[0 1 1]", "!line 3: a second matrix", ""},
	{"prose", "nothing here", "!not a row of a binary matrix", ""},
	{"logicals only", "# logical X\n1 1 1", "!line 2: everything from here on", ""},
	{"columns", "1 1 0 0", "!H_X is 1×4 and H_Z is 1×3", ""},
	{"whole code", "[1 0|0 1]", "!is a whole code", ""},
	{"many rows", strings.Repeat("1 1 0\n", maxRows+1), "!past the limit of 8192 rows", ""},
	{"npy fraction", npyOf("<f8", "False", "3,", 1, 0.5, 0), "!column 2 is 0.5", ""},
	{"coo twice", scipyOf("coo", map[string]string{"data": list(1, 1), "row": list(0, 0), "col": list(1, 1)}), "!column 2 is 2", ""},
	{"coo outside", scipyOf("coo", map[string]string{"data": list(1), "row": list(2), "col": list(1)}), "!holds 2, outside 0 to 1", ""},
	{"csr falls", scipyOf("csr", map[string]string{"data": list(1), "indices": list(1), "indptr": list(0, 1, 0)}), "!does not rise", ""},
	{"csr shape", scipyOf("csr", map[string]string{"shape": list(1<<30, 1<<30)}), "!past the limit", ""},
	{"dia", scipyOf("dia", map[string]string{}), "!save matrix.tocsr()", ""},
	{"mtx field", banner + "% Field: GF(7)\n1 3 0", `!line 2: the field is "GF(7)"`, ""},
	{"mtx sign", banner + "1 3 1\n1 1 -1", "!line 3: the entry is -1", ""},
	{"mtx from 0", banner + "1 3 1\n0 0 1", "!count rows and columns from 1", ""},
	{"mtx twice", banner + "1 3 2\n1 1 1\n1 1 1", "!line 4: row 1, column 1 is given twice", ""},
	{"mtx short", banner + "1 3 2\n1 1 1", "!2 entries are declared but only 1 follow", ""},
	{"mtx long", banner + "1 3 0\n1 1 1", "!more entries than the 0 declared", ""},
	{"mtx shape", banner + "999999 999999 0", "!line 2: a matrix of 999999×999999 is past the limit", ""},
	{"alist disagrees", strings.Replace(rowsFirst, "2 3\n1\n", "2 3\n2\n", 1), "!line 7: the alist's index 2", ""},
	{"alist short", strings.TrimSuffix(rowsFirst, "2\n"), "!ends early", ""},
	{"alist long", rowsFirst + "1", "!goes on after its last list", ""},
	{"alist shape", "99999 99999\n1 1\n", "!past the limit", ""},
}

func TestMatrixFormats(t *testing.T) {
	for _, e := range matrices {
		t.Run(e.name, func(t *testing.T) {
			input := Source{Path: saved(t, "input", e.file)}
			hx, _, found, err := CheckMatrices(input, Source{Path: saved(t, "hz", "1 1 1")})
			notes := found.Notes
			e.check(t, fmt.Sprint(hx), notes, err)
		})
	}
}

func TestPairs(t *testing.T) {
	const (
		square = "2 2\n2 1\n2 0\n1 1\n1 2\n\n1\n1\n"                 // rows 11 and 00
		tall   = "3 2\n2 3\n2 2 2\n3 3\n1 2\n1 2\n1 2\n1 2 3\n1 2 3" // three rows 11
		corner = "2 2\n1 1\n1 0\n0 1\n2\n\n\n1\n"                    // rows 01 and 00
	)
	for hz, e := range map[string]example{
		"":           {"alist alone", columnsFirst, chain + " []", "columns first"},
		"\n":         {"both empty", "", "!both matrices are empty", ""},
		square:       {"square", square, "[[1 1] [0 0]] [[1 1] [0 0]]", "rows first"},
		tall:         {"more checks than qubits", tall, "[[1 1] [1 1] [1 1]] [[1 1] [1 1] [1 1]]", "rows first"},
		corner:       {"undecidable", corner, "!fits both ways", ""},
		columnsFirst: {"mixed", "1 3\n3 1\n3\n1 1 1\n1 2 3\n1\n1\n1", "[[1 1 1]] " + chain, "columns first"},
	} {
		t.Run(e.name, func(t *testing.T) {
			x, z, found, err := CheckMatrices(Source{Path: saved(t, "input", e.file)}, Source{Path: saved(t, "hz", hz)})
			notes := found.Notes
			e.check(t, fmt.Sprint(x, z), notes, err)
		})
	}
}
