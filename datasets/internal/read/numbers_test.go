package read

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"codeberg.org/sbinet/npyio/npy"
	"gonum.org/v1/gonum/mat"
)

const (
	clean = "[[0.5 -1.25 3] [0.004 5.5 6.5]]"
	body  = "0.5,-1.25,3.0\n4e-3,5.5,6.5\n"
	six   = "[[1 2 3] [4 5 6]]"
)

var textTables = []example{
	{"csv", body, clean, ""},
	{"spaces", "  0.5  -1.25 3\n\n4D-3 5.5 6.5", clean, "empty row"},
	{"tabs", "0.5\t−1.25\t3\t\r\n\t\t\r\n4E−3\t5.5\t6.5\t\r\n", clean, "empty row"},
	{"semicolons", "\ufeff0,5;-1,25;3;\n;;;\n0,004;5,5;6,5;\n", clean, "empty row"},
	{"spaces and decimal commas", "0,5 -1,25 3\n0,004 5,5 6,5", clean, ""},
	{"quoted decimal commas", `"0,5","-1,25",3` + "\n" + `"0,004","5,5","6,5"`, clean, ""},
	{"Excel's hint", "sep=;\n0,5;-1,25;3\n0,004;5,5;6,5", clean, ""},
	{"comments", "# made up\n0.5, -1.25, 3 # first\n% more\n4e-3, 5.5, 6.5", clean, "empty row"},
	{"titles", "Run 7; angles\nshots,100\n2024-01-02\n\n" + body, clean, `line 1: skipped "Run 7; angles" and 2 more up to line 3`},
	{"legacy title", "Gr\xf6\xdfe\n" + body, clean, "Windows-1252"},
	{"header", "q1,q2,q3\n" + body, clean + "[q1 q2 q3]", `line 1: took "q1,q2,q3" for a header`},
	{"units", "a,b,c\nHz,s,s\n" + body, clean + "[a Hz b s c s]", "header"},
	{"savetxt header", "# a,b,c\n" + body, clean + "[a b c]", ""},
	{"pandas header", "0,1,2\n" + body, clean + "[0 1 2]", "header"},
	{"header from 1", "1,2,3\n" + body, clean + "[1 2 3]", "header"},
	{"pandas", ",0,1,2\n0,0.5,-1.25,3.0\n1,4e-3,5.5,6.5", clean + "[0 1 2]", "as an index"},
	{"pandas with tabs", "\t0\t1\t2\n0\t0.5\t-1.25\t3.0\n1\t4e-3\t5.5\t6.5", clean + "[0 1 2]", "as an index"},
	{"no corner", "   0 1 2\n0 0.5 -1.25 3.0\n1 4e-3 5.5 6.5", clean + "[0 1 2]", "as an index"},
	{"title of four words", "angles of my run\n   0 1 2\n0 0.5 -1.25 3.0\n1 4e-3 5.5 6.5", clean + "[0 1 2]", "as an index"},
	{"named index", "cycle,0,1,2\n1,0.5,-1.25,3.0\n2,4e-3,5.5,6.5", clean + "[0 1 2]", "as an index"},
	{"row names", ",a,b,c\na,0.5,-1.25,3.0\nb,4e-3,5.5,6.5", clean + "[a b c]", "names the rows"},
	{"row names under numbers", "name,0,1,2\na,0.5,-1.25,3.0\nb,4e-3,5.5,6.5", clean + "[0 1 2]", "names the rows"},
	{"series", ",0\n0,0.5\n1,0.25", "[[0.5] [0.25]][0]", "as an index"},
	{"bare index", "0,.1,.2\n1,.3,.4\n2,.5,.6", "[[0.1 0.2] [0.3 0.4] [0.5 0.6]]", "as an index"},
	{"frequencies", "0,.1\n1,.3\n2,.5", "[[0 0.1] [1 0.3] [2 0.5]]", "kept the first column"},
	{"named frequencies", "f,S\n0,1\n1,.3\n2,.5", "[[0 1] [1 0.3] [2 0.5]][f S]", "header"},
	{"titled frequencies", "My spectrum\n\nf S\n1 .1\n2 .3\n3 .5", "[[1 0.1] [2 0.3] [3 0.5]][f S]", "header"},
	{"savetxt index", "0.0e+00 .1 .2\n1.0e+00 .3 .4\n2.0e+00 .5 .6", "[[0 0.1 0.2] [1 0.3 0.4] [2 0.5 0.6]]", "kept the first column"},
	{"times", "t (us),a,b\n0.5,.1,.2\n1.5,.3,.4", "[[0.1 0.2] [0.3 0.4]][a b]", `skipped the column "t (us)"`},
	{"times last", "a,b,time\n.1,.2,0.5\n.3,.4,1.5", "[[0.1 0.2] [0.3 0.4]][a b]", `skipped the column "time"`},
	{"times that fall", "time,a,b\n0.5,.1,.2\n0.4,.3,.4", "[[0.5 0.1 0.2] [0.4 0.3 0.4]][time a b]", "does not rise"},
	{"scaled unit", "f (kHz),S\n0.5,.1\n1.5,.3", "[[0.5 0.1] [1.5 0.3]][f (kHz) S]", "not converted"},
	{"integers", "1,2,3\n4,5,6", six, ""},
	{"empty column", ",0.5,,-1.25,3\n,4e-3,,5.5,6.5", clean, "empty in every row"},
	{"fenced", "```csv\n" + body + "```", clean, ""},
	{"reversed names", "q3,q2,q1\n" + body, clean + "[q3 q2 q1]", "numbered out of order"},
	{"one number", "0.5", "[[0.5]]", ""},

	{"empty", "\n", "!no rows of numbers", ""},
	{"header only", "a,b\n", "!no rows of numbers", ""},
	{"named column without values", "f,S\n1.5,\n2.5,", "!line 1: the header has 2 cells but the rows have 1", ""},
	{"remark in one column", "theta\nabout 0.5\n0.2\n0.3", "!line 2", ""},
	{"remark after first row", "0.1 0.2 first run of the day\n0.3 0.4\n0.5 0.6", "!line 1: column 3", ""},
	{"ragged", "1.5,2,3\n4,5\n", "!line 2: 2 cells, but line 1 has 3", ""},
	{"short first row", "1.5,2\n" + body, "!line 2: 3 cells, but line 1 has 2", ""},
	{"typo in first row", "O.5,1,2\n" + body, `!line 1: column 1 is "O.5", not a number`, ""},
	{"words in first row", "bad,bad,2\n" + body, `!line 1: column 1 is "bad"`, ""},
	{"word above one row", "bad,1.5,2\n1.5,2,3", `!line 1: column 1 is "bad"`, ""},
	{"typo in one column", "0.5x\n0.2\n0.3", "!line 1: column 1", ""},
	{"NaN", "nan,NaN,nan\n" + body, `!line 1: column 1 is "nan", not a finite number`, ""},
	{"overflow", body + "1,1e999,1", "!line 3: column 2", ""},
	{"failed cell", body + "#N/A,1,2", `!line 3: column 1 is "#N/A"`, ""},
	{"hole", body + "1,,2", "!line 3: column 2 is empty", ""},
	{"hole in corner", ",0.5,0.7\n" + body, "!line 1: column 1 is empty", ""},
	{"hole in one column", "0.5\n\"\"\n0.7", "[[0.5] [0.7]]", "line 2: skipped this"},
	{"hexadecimal", body + "0x10,1_0,2", "!line 3: column 1", ""},
	{"total", body + "Total,1,2", `!line 3: column 1 is "Total"`, ""},
	{"comma column", "0,5\n1,25", "!two integers or one number with a decimal comma", ""},
	{"comma everywhere", "0,05,1,25", "!split at a decimal comma", ""},
	{"mixed marks", "1.000;0,5", "!one may group thousands", ""},
	{"thousands", "1,000\t5\n2,000\t6", "!may be decimal or may group thousands", ""},
	{"thousands points", "1.000;5\n2.000;6", "!may be decimal or may group thousands", ""},
	{"counting integers", "0,1,2\n4,5,6", "!line 1: \"0,1,2\" may be data or a header", ""},
	{"leading zero", "0\n0.5\n0.25", "!may be data or a header", ""},
	{"index that jumps", ",S\n1,.5\n10,.2\n100,.1", "!does not count the rows", ""},
	{"long line", strings.Repeat("1,", maxCells+1), "!cells on a line", ""},
}

var arrayTables = []example{
	{"Fortran", npyOf[float64]("<f8", "True", "2, 3", 1, 4, 2, 5, 3, 6), six, ""},
	{"big-endian", npyOf[float32](">f4", "False", "2, 3", 1, 2, 3, 4, 5, 6), six, ""},
	{"signed", npyOf[int16](">i2", "False", "2,", -300, 7), "[[-300] [7]]", ""},
	{"unsigned", npyOf[uint8]("|u1", "False", "1,", 200), "[[200]]", ""},
	{"float16", npyOf[uint16]("<f2", "False", "1, 3", 0x3c00, 0xc100, 1), "[[1 -2.5 5.960464477539063e-08]]", ""},
	{"bool", npyOf("|b1", "False", "1, 2", true, false), "[[1 0]]", ""},
	{"shots", npyOf[int8]("|i1", "True", "2, 3, 2", 1, 7, 3, 9, 5, 11, 2, 8, 4, 10, 6, 12), "[[1 2] [3 4] [5 6] [7 8] [9 10] [11 12]]/3", ""},
	{"other writers", npyWith(`{"shape":(2,3),"fortran_order":False,"descr":"|u1"}`, "\x01\x02\x03\x04\x05\x06"), six, ""},
	{"npz", npzOf(map[string]string{"a": list(1, 2)}), "[[1] [2]]", ""},
	{"two arrays", npzOf(map[string]string{"a": list(1), "b": list(2)}), `!2 arrays ("a, b")`, ""},
	{"NaN", npyOf("<f8", "False", "2, 1, 2", 1, 2, math.NaN(), 4), "!shot 2, cycle 1, column 1 (counted from 1) is NaN", ""},
	{"infinite float16", npyOf[uint16]("<f2", "False", "1,", 0xfc00), "!is -Inf", ""},
	{"cut short", npyOf[float64]("<f8", "False", "2,", 1), "!needs 16 bytes of data but there are 8", ""},
	{"declared shape", npyOf[float64]("<f8", "False", "4294967296, 4294967296"), "!past the limit of 33554432 numbers", ""},
	{"pickle", npyOf[uint8]("|O", "False", ""), "!pickled", ""},
	{"complex", npyOf[float64]("<c16", "False", "1,", 1, 0), "!complex", ""},
	{"scalar", npyOf[float64]("<f8", "False", "", 1), "!0 dimensions", ""},
	{"no rows", npyOf[float64]("<f8", "False", "0, 3"), "!is empty", ""},
	{"long header", npyMagic + "\x02\x00\xff\xff\xff\xff", "!header is damaged", ""},
}

func TestNumbers(t *testing.T) {
	for _, e := range slices.Concat(textTables, arrayTables, printedTables, foreignFiles) {
		t.Run(e.name, func(t *testing.T) {
			table, err := Numbers(saved(t, "input", e.file))
			got := fmt.Sprint(table.Rows)
			if table.Header != nil {
				got += fmt.Sprint(table.Header)
			}
			if table.Block != 0 {
				got += fmt.Sprint("/", table.Block)
			}
			e.check(t, got, table.Notes, err)
		})
	}
}

func TestNumbersReadsWhatNpyioWrites(t *testing.T) {
	var out bytes.Buffer
	if err := npy.Write(&out, mat.NewDense(2, 3, []float64{1, 2, 3, 4, 5, 6})); err != nil {
		t.Fatal(err)
	}
	table, err := Numbers(saved(t, "input", out.String()))
	example{want: six}.check(t, fmt.Sprint(table.Rows), table.Notes, err)
}

func TestCellsThatResembleCommentsOrColumns(t *testing.T) {
	for _, e := range []example{
		{"narrow first cell", "0.1,0.2\n#####,0.3", `!line 2: column 1 is "#####"`, ""},
		{"narrow last cell", "0.1,#####\n0.2,#####", `!line 1: column 2 is "#####"`, ""},
		{"translated error", "0.1;0.2\n#ZAHL!;0.3", `!line 2: column 1 is "#ZAHL!"`, ""},
		{"rule", "#####\n" + body, clean, ""},
		{"digit groups", "1\u202f200\n2\u202f500", "!without units or grouping", ""},
	} {
		t.Run(e.name, func(t *testing.T) {
			table, err := Numbers(saved(t, "input", e.file))
			e.check(t, fmt.Sprint(table.Rows), table.Notes, err)
		})
	}
}
