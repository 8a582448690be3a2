package read

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// seed adds the small examples that belong to a parser.
func seed(f *testing.F, belongs func(file string) bool) {
	for _, e := range slices.Concat(textTables, arrayTables, matrices, codes, pastedCodes) {
		if len(e.file) < 2000 && belongs(e.file) {
			f.Add([]byte(e.file))
		}
	}
}

func isPlain(file string) bool {
	return !isNpy([]byte(file)) && !isZip([]byte(file)) && !isMatrixMarket(file)
}

func checkTable(t *testing.T, data []byte) {
	table, err := parseNumbers(&report{}, data, Selection{})
	if err != nil {
		return
	}
	cols := len(table.Rows[0])
	if cols == 0 || table.Header != nil && len(table.Header) != cols {
		t.Fatalf("%d columns under the header %q", cols, table.Header)
	}
	for _, row := range table.Rows {
		if len(row) != cols || slices.ContainsFunc(row, func(v float64) bool { return math.IsNaN(v - v) }) {
			t.Fatalf("the row %v is not %d finite numbers", row, cols)
		}
	}
}

func checkBits(t *testing.T, data []byte) {
	r := &report{}
	m, err := parseBits(r, data, "hx")
	if err != nil || len(m.cells) == 0 {
		return
	}
	if len(m.cells) != m.rows*m.cols || slices.Max(m.cells) > 1 {
		t.Fatalf("not a binary matrix: %+v", m)
	}
	_, _, _ = pairUp(r, r, m, m)
	_, _ = inHalves(r, m)
}

func FuzzText(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\r\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, _ := Text(data); strings.ContainsAny(text, "\r\x00") {
			t.Fatalf("%q is not clean", text)
		}
	})
}

func FuzzTable(f *testing.F) {
	seed(f, isPlain)
	f.Fuzz(checkTable)
}

func FuzzNpy(f *testing.F) {
	seed(f, func(file string) bool { return isNpy([]byte(file)) })
	f.Fuzz(func(t *testing.T, data []byte) {
		checkTable(t, data)
		checkBits(t, data)
	})
}

func FuzzNpz(f *testing.F) {
	seed(f, func(file string) bool { return isZip([]byte(file)) })
	f.Fuzz(checkBits)
}

// FuzzScipy packs the arrays itself, since checksums keep FuzzNpz away from their contents.
func FuzzScipy(f *testing.F) {
	f.Add(uint8(0), []byte{2, 3}, []byte{0, 1, 2}, []byte{0, 2}, []byte{1, 1})
	f.Fuzz(func(t *testing.T, format uint8, shape, major, minor, data []byte) {
		arrays := map[string]string{}
		for name, values := range map[string][]byte{"shape": shape, "indptr": major, "row": major, "indices": minor, "col": minor, "data": data} {
			signed := make([]int32, len(values))
			for i, v := range values {
				signed[i] = int32(int8(v))
			}
			arrays[name] = list(signed...)
		}
		checkBits(t, []byte(scipyOf([]string{"csr", "csc", "coo"}[format%3], arrays)))
	})
}

func FuzzMatrixMarket(f *testing.F) {
	seed(f, isMatrixMarket)
	f.Fuzz(checkBits)
}

func FuzzAlist(f *testing.F) {
	seed(f, func(file string) bool { return alistStart(slices.Collect(linesOf(file))) >= 0 })
	f.Fuzz(checkBits)
}

func FuzzMatrixText(f *testing.F) {
	seed(f, isPlain)
	f.Fuzz(checkBits)
}

func FuzzGenerators(f *testing.F) {
	seed(f, isPlain)
	form := regexp.MustCompile(`^-?[IXYZ]+$`)
	f.Fuzz(func(t *testing.T, data []byte) {
		paulis, err := parseGenerators(&report{}, data, Notation{})
		if err != nil {
			return
		}
		for _, p := range paulis {
			if !form.MatchString(p) || len(strings.Trim(p, "-")) != len(strings.Trim(paulis[0], "-")) {
				t.Fatalf("%q are not Pauli strings of one length", paulis)
			}
		}
		if again, err := parseGenerators(&report{}, []byte(strings.Join(paulis, "\n")), Notation{}); !slices.Equal(again, paulis) {
			t.Fatalf("%q reads back as %q, %v", paulis, again, err)
		}
	})
}
