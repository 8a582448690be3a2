package read

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/datasets/internal/unit"
)

const (
	times       = "[[5e-05] [4e-05]]"
	calibration = "qubit,T1 (us),T2 (us),gate,note\nQ3,,50,cz,ok\nQ5,90,40,cz,\nQ7,90,n/a,cz,dead\n"
	backend     = `{"backend_name": "made up", "qubits": [
		[{"name": "T1", "unit": "us", "value": 90}, {"name": "T2", "unit": "us", "value": 40}],
		[{"name": "T1", "unit": "us", "value": 80}],
		[{"name": "T2", "unit": "us", "value": 50}, {"name": "frequency", "unit": "GHz", "value": 5}]]}`
)

// A keyedExample is an example with the keys that stand beside the file.
type keyedExample struct {
	example
	unit, columns string
	qubits        []int
}

func plainly(name, file, want, note string) keyedExample {
	return keyedExample{example: example{name, file, want, note}}
}

func (e keyedExample) in(stated string) keyedExample { e.unit = stated; return e }

func (e keyedExample) picking(columns string, qubits ...int) keyedExample {
	e.columns, e.qubits = columns, qubits
	return e
}

var keyedExamples = map[Meaning][]keyedExample{
	{Quantity: unit.Time}: {
		plainly("comment", "# T2 in us\n# taken at 5 GHz\n50\n40", times, `converted us to s, following "T2 in us"`),
		plainly("comment below", "50\n40\n# in us", times, "converted"),
		plainly("comment beside", "50 # us\n40", times, "converted"),
		plainly("column of remarks", "T2 (us),Remarks\n50,\"good, stable\"\n40,", times, "for comments"),
		plainly("unit among the remarks", "T2;Note\n50;in us\n40;in us", times, "converted"),
		plainly("first title", "T2 in microseconds\nof our device\n50\n40", times, "converted"),
		plainly("row of units", "T2\nus\n50\n40", times, "converted"),
		plainly("name of the row", "T2 (us),50,40.0", "[[5e-05 4e-05]]", "converted"),
		plainly("sentence as wide as the row", "# T2 in us\n50 40 65", "[[5e-05 4e-05]]", "converted").picking("1,2"),
		plainly("name in an archive", npzOf(map[string]string{"t2_us": list(50, 40)}), times, "converted"),
		plainly("named list", "t2_us = [50, 40]", times, "converted"),
		plainly("JSON with a unit", `{"T2": [50, 40], "unit": "us"}`, times, "converted"),
		plainly("JSON columns", `{"T1_us": [9, 8], "T2_us": [50, 40]}`, times, "converted").picking("T2"),
		plainly("records", `[{"qubit": 1, "T2 (us)": 40}, {"qubit": 4, "T2 (us)": 50}]`,
			times, "converted").picking("T2", 4, 1),
		plainly("stated", "50\n40", times, `following the key "unit"`).in("µs"),
		plainly("stated twice", "t2_us\n50\n40", times, "converted").in("microseconds"),
		plainly("remark in brackets", "T2(echo)\n50\n40", times, "converted").in("us"),
		plainly("calibration", calibration, times, "converted").picking("t2", 3, 5),
		plainly("by place", calibration, times, "converted").picking("3", 3, 5),
		plainly("place counts the index", ",0,1\n0,9.5,50\n1,8.5,40", times, "converted").picking("3").in("us"),
		plainly("names over units", "q;T1;T2\n;ms;us\nA;1,5;50,0\nB;1,5;40,0", times, "converted").picking("T2"),
		plainly("row without units", "q,T2 (us)\n,-\nA,50\nB,40", times, "converted").picking("T2"),
		plainly("spaced names", "T1 (ms) T2 (us)\n9.5 50\n8.5 40", times, "converted").picking("T2"),
		plainly("backend", backend, times, "with an echo").picking("T2", 2, 0),

		plainly("disagreement", "t2_us\n50", `!"t2_us" says us, but the key "unit" says ms`, "").in("ms"),
		plainly("comment against header", "# in ms\nt2_us\n50", "!says ms", ""),
		plainly("unit of a neighbour", "T1 (us),T2\n90.5,50", `!"T1 (us)" states a unit, but not`, "").picking("T2"),
		plainly("sentence of two parts", "# T2 in us, cold\n7 50.5", "!states a unit, but not", "").picking("2"),
		plainly("other quantity", "T2 (kHz)\n50", "!kHz is for a frequency, and a time is needed", ""),
		plainly("other quantity stated", "50", `!"rad" is for an angle`, "").in("rad"),
		plainly("unknown", "T2 (jiffies)\n50", `!"jiffies" is not a known unit`, ""),
		plainly("missing value", calibration, `!line 4: "T2 (us)" is "n/a"`, "").picking("T2"),
		plainly("short row", "q,T1,T2\nA,1.5,50\nB,40", "!line 3: 2 cells", "").picking("T1"),
		plainly("missing qubit", calibration, "!no qubit 4", "").picking("T2", 4),
		plainly("unnumbered qubits", "a,b\n1.5,2", `!a column "qubit"`, "").picking("b", 0),
		plainly("missing column", "a,b\n1.5,2", `!no "T2" among "a", "b"`, "").picking("T2"),
		plainly("missing among texts", calibration, `!no "T3" among "qubit"`, "").picking("T3"),
		plainly("two columns fit", "T2 (us),T2 (ms)\n1.5,2", "!fits several", "").picking("T2"),
		plainly("backend without columns", backend, `!"T1 (us)", "T2 (us)"`, ""),
		plainly("backend without a value", backend, "!qubit 1", "").picking("T2"),
	},
	{Quantity: unit.Angle, OrDetuning: true}: {
		plainly("times beside angles", "# time in us\nt,a (mrad),b (rad)\n1,5,.1\n2,6,.2",
			"[[0.005 0.1] [0.006 0.2]]", "converted"),
		plainly("detunings", "# detuning in kHz\n1.5,2", "[[1500 2000]]", "converted"),
		plainly("volts", "a (V),b (V)\n1.5,2", `!"V" is a unit that cannot`, "").in("rad"),
		plainly("angular", "# detuning in rad/s\n1.5,2", "!angular frequency", ""),
		plainly("mixed", "a (Hz),b (rad)\n1.5,2", "!do not state the same unit", ""),
		plainly("partly stated", "a (deg),b\n1.5,2", "!do not state the same unit", ""),
	},
	{Quantity: unit.AngleSquared}: {
		plainly("sentence", "# covariance in mrad^2\n4 0 0\n0 4 0", "[[4e-06 0 0] [0 4e-06 0]]", "converted"),
		plainly("corner", "cov (mrad^2),a,b\na,4,0\nb,0,4", "[[4e-06 0] [0 4e-06]]", "converted"),
		plainly("names of angles", "a (rad),b (rad)\n0.5,0", "[[0.5 0]]", "header"),
		plainly("names of scaled angles", "a (mrad),b (mrad)\n0.5,0", "!a squared angle is needed", ""),
	},
	{Quantity: unit.Density}: {
		plainly("amplitude", "f (kHz),ASD (Hz/sqrt(Hz))\n1.5,3", "[[1500 9]]", "squared"),
		plainly("S before f", "S (Hz^2/Hz),f (kHz)\n3,1.5", "[[1500 3]]", "second column for f"),
		plainly("savetxt", "# f (kHz), S (kHz^2/Hz)\n1.5 3", "[[1500 3e+06]]", "converted"),
		plainly("sentence", "# Our spectrum, with f in kHz, S in Hz^2/Hz\n1.5,3", "[[1500 3]]", "converted"),
		plainly("stated", "1.5,3", "[[1500 9]]", "squared").in("kHz, Hz/√Hz"),
		plainly("chosen", "f,S_err,S\n1.5,1,3", "[[1.5 3]]", "").picking("f,S"),
		plainly("third column", "f,S,S_err\n1.5,3,1", `!pick them with "columns"`, ""),
		plainly("whose unit", "# PSD of the detuning in kHz\n1.5,3", "!does not say which column", ""),
		plainly("amplitude unsaid", "f,ASD\n1.5,3", "!may be an amplitude", ""),
		plainly("negative amplitude", "f,S (Hz/√Hz)\n1.5,-3", "!row 1 has -3", ""),
		plainly("omega", "omega,S\n1.5,3", `!"omega" may be an angular frequency`, "").in("Hz"),
		plainly("logarithm", "# log10 of S\nf,S (Hz^2/Hz)\n1.5,3", "!logarithm", ""),
		plainly("foreign density", "# Spectrum, f in Hz, S in V^2/Hz\n1.5,3", `!"V^2/Hz"`, ""),
	},
	{Quantity: unit.Position}: {
		plainly("kept", "x (um),y (um)\n1.5,3", "[[1.5 3]]", "unit of length too"),
		plainly("mixed", "x (um),y (mm)\n1.5,3", "!do not state the same unit", ""),
	},
	{Quantity: unit.Pure}: {
		plainly("percent", "C (%)\n100\n50", "[[1] [0.5]]", "converted"),
	},
}

func TestQuantities(t *testing.T) {
	for meaning, examples := range keyedExamples {
		for _, e := range examples {
			t.Run(meaning.Quantity.String()+"/"+e.name, func(t *testing.T) {
				selection := Selection{Qubits: e.qubits}
				for name := range strings.FieldsFuncSeq(e.columns, isSeparator) {
					column := Column{Name: name}
					if place, err := strconv.Atoi(name); err == nil {
						column = Column{Place: place}
					}
					selection.Columns = append(selection.Columns, column)
				}
				got, err := Quantities(saved(t, "input", e.file), selection, e.unit, meaning)
				e.check(t, fmt.Sprint(got.Rows), got.Notes, err)
			})
		}
	}
}

var printedTables = []example{
	{"JSON", "[[1, 2, 3], [4, 5, 6]]", six, ""},
	{"indented JSON", "[\n [\n  1,\n  2\n ]\n]", "[[1 2]]", ""},
	{"numpy's print", "[[1. 2.\n  3.]\n [4. 5.\n  6.]]", six, ""},
	{"numpy's repr", "array([[1., 2., 3.],\n       [4., 5., 6.]],\n      dtype=float32)", six, ""},
	{"list of arrays", "[array([1, 2, 3]), array([4, 5, 6])]", six, ""},
	{"numpy's scalars", "x = [np.float64(0.5), np.float64(-1e-05)]", "[[0.5] [-1e-05]]", ""},
	{"tuples", "[(1, 2, 3), (4, 5, 6)]", six, ""},
	{"MATLAB", "C = [1 2 3; 4 5 6];", six, ""},
	{"a list to a line", "[1, 2, 3]\n[4, 5, 6]", six, ""},
	{"shots", "[[[1], [2]], [[3], [4]]]", "[[1] [2] [3] [4]]/2", ""},
	{"list in a title", "qubits: [a, b]\n" + body, clean, "title"},
	{"unit kept", "# in us\n[50, 40]", "[[50] [40]]", "not converted"},
	{"ragged", "[[1, 2], [3]]", "!a list has 1 entries", ""},
	{"abridged", "[1. 2. ... 9.]", "!left entries out", ""},
	{"cut short", "[\n1.5,\n2.5,\n", "!never closed", ""},
	{"decimal commas", "[0,5 0,25]", "!a comma may be decimal", ""},
	{"null", "[0.5, null]", `!"null" is not a finite number`, ""},
	{"two named lists", "a = [1.5, 2]\nb = [3.5, 4]", "!line 2", ""},
}

var foreignFiles = []example{
	{"MATLAB", "MATLAB 5.0 MAT-file\x00", "!MATLAB file; convert it in Python: numpy.save", ""},
	{"HDF5", "\x89HDF\r\n\x1a\n\x00", "!h5py.File", ""},
	{"pickle", "\x80\x04\x95\x00", "!pickle.load", ""},
	{"Excel", npzOf(map[string]string{"xl/workbook.xml": ""}), "!read_excel", ""},
	{"YAML", "t2:\n  - 50\n  - 40\n", "!yaml.safe_load", ""},
	{"Stim", "R 0 1\nTICK\nCX 0 1\nM 1\n", "!Stim circuit", ""},
}

func TestCodeReadersNameForeignFormats(t *testing.T) {
	for _, e := range foreignFiles {
		_, _, err := Generators(Source{Path: saved(t, "input", e.file)}, Notation{})
		e.check(t, "", nil, err)
	}
}

func TestWindowsPathsGetAHint(t *testing.T) {
	for path, isWindows := range map[string]bool{
		`C:\lab\a.csv`: true, "study/C:/a.csv": true, "lab\trace.csv": true, "a.csv": false,
	} {
		if _, err := File(path); err == nil || strings.Contains(err.Error(), "Windows path") != isWindows {
			t.Errorf("%q: got %v", path, err)
		}
	}
}

func FuzzQuantities(f *testing.F) {
	for _, e := range keyedExamples[Meaning{Quantity: unit.Time}] {
		f.Add([]byte(e.file), e.columns, e.qubits != nil)
	}
	for _, e := range printedTables {
		f.Add([]byte(e.file), "", false)
	}
	f.Fuzz(func(t *testing.T, data []byte, name string, picksQubit bool) {
		checkTable(t, data)
		selection := Selection{Columns: []Column{{Name: name, Place: 2}}}
		if picksQubit {
			selection.Qubits = []int{0}
		}
		table, err := parseNumbers(&report{}, data, selection)
		if err != nil {
			return
		}
		if claims, err := table.columnUnits("", Meaning{Quantity: unit.Time}); err == nil && len(claims) != 1 {
			t.Fatalf("one column was picked, and %d came", len(claims))
		}
	})
}
