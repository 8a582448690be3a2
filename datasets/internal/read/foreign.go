package read

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
)

// A foreignFormat is one that is recognised but not read.
type foreignFormat struct {
	name    string
	matches func(head []byte) bool
	repair  string // PATH stands for the file's name in quotes
}

const inPython = "convert it in Python: "

var foreignFormats = []foreignFormat{
	{"MATLAB 7.3 file", startsWith("MATLAB 7.3 MAT-file"),
		inPython + `numpy.save("out.npy", h5py.File(PATH)["NAME"][()].T)`},
	{"MATLAB file", startsWith("MATLAB 5.0 MAT-file"),
		inPython + `numpy.save("out.npy", scipy.io.loadmat(PATH)["NAME"])`},
	{"HDF5 file", startsWith("\x89HDF\r\n"),
		inPython + `numpy.save("out.npy", h5py.File(PATH)["NAME"][()])`},
	{"Python pickle", startsWith("\x80\x02", "\x80\x03", "\x80\x04\x95", "\x80\x05\x95"),
		"if you trust it, " + inPython + `numpy.save("out.npy", pickle.load(open(PATH, "rb")))`},
	{"Excel or OpenDocument spreadsheet", isSpreadsheet,
		"save it as CSV, or " + inPython + `pandas.read_excel(PATH).to_csv("out.csv", index=False)`},
	{"Parquet file", startsWith("PAR1\x15"),
		inPython + `pandas.read_parquet(PATH).to_csv("out.csv", index=False)`},
	{"gzip archive", startsWith("\x1f\x8b"),
		"unpack it with gunzip, or in Python: " + `open("out", "wb").write(gzip.open(PATH).read())`},
	{"Stim circuit", stimInstruction.Match,
		"write the code's stabilizers one to a line. If MPP measures each once, list them in Python: " +
			`print(*(p for line in open(PATH) if line.startswith("MPP") for p in line.split()[1:]), sep="\n")`},
	{"YAML file", isYAML,
		inPython + `json.dump(yaml.safe_load(open(PATH)), open("out.json", "w"))`},
}

var (
	stimInstruction = regexp.MustCompile(
		`(?m)^[ \t]*((QUBIT_COORDS|DETECTOR|OBSERVABLE_INCLUDE)(\(| rec\[)|TICK\r?$|(CX|CZ|CNOT)( \d+ \d+)+\r?$)`)
	yamlKey  = regexp.MustCompile(`^\s*[\w"'][^:]*:(\s|$)`)
	yamlItem = regexp.MustCompile(`^\s*- +\S`)
	// Without a key, a dash before letters may be the sign of a Pauli string.
	yamlData = regexp.MustCompile(`^\s*- +[-\[\d.]`)
)

// refuseForeign names the format of a file that no reader takes, and says how to convert it.
func refuseForeign(path string, data []byte) error {
	const headBytes = 16 << 10
	head := data[:min(len(data), headBytes)]
	for _, format := range foreignFormats {
		if format.matches(head) {
			repair := strings.ReplaceAll(format.repair, "PATH", fmt.Sprintf("%q", path))
			return fmt.Errorf("%s: cannot read this %s; %s", path, format.name, repair)
		}
	}
	return nil
}

func startsWith(signatures ...string) func([]byte) bool {
	return func(head []byte) bool {
		for _, signature := range signatures {
			if bytes.HasPrefix(head, []byte(signature)) {
				return true
			}
		}
		return false
	}
}

func isSpreadsheet(head []byte) bool {
	holds := func(member string) bool { return isZip(head) && bytes.Contains(head, []byte(member)) }
	return startsWith("\xd0\xcf\x11\xe0")(head) || holds("xl/workbook.xml") || holds("xl/worksheets/") ||
		holds("opendocument.spreadsheet")
}

// isYAML reports whether the text is nothing but keys and the items of lists.
func isYAML(head []byte) bool {
	var hasKey, hasItem, hasData bool
	for s := range strings.Lines(strings.TrimPrefix(string(head), "\ufeff")) {
		switch trimmed := strings.TrimSpace(s); {
		case strings.HasPrefix(s, "%YAML"):
			return true
		case trimmed == "" || trimmed == "---" || trimmed[0] == '#':
		case yamlItem.MatchString(s):
			hasItem, hasData = true, hasData || yamlData.MatchString(s)
		case yamlKey.MatchString(s):
			hasKey = true
		case strings.HasSuffix(s, "\n") || !hasItem: // the head may end in the middle of a line
			return false
		}
	}
	return hasKey && hasItem || hasData
}
