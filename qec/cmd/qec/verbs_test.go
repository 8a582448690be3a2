package main

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

const correlatedStudy = `{"code": "surface:3", "noise": {"sigma": 0.03, "rho": 0.9}, "method": "exact",
	"eigenspace": "prose", "seed": 18446744073709551615}`

// csvColumn returns the cells below a heading.
func csvColumn(t *testing.T, printed, name string) (cells []string) {
	t.Helper()
	rows := qec.Must(csv.NewReader(strings.NewReader(printed)).ReadAll())
	index := slices.Index(rows[0], name)
	if index < 0 {
		t.Fatalf("there is no column %s in\n%s", name, printed)
	}
	for _, row := range rows[1:] {
		cells = append(cells, row[index])
	}
	return cells
}

func TestSearchRunAndStimAgreeOnThePROSE(t *testing.T) {
	study := studyFile(t, correlatedStudy)
	ranked := csvColumn(t, call(t, "search", study).expect(t, 0, "Encode with"), "eigenspace")
	best := csvColumn(t, output(t, "run", study), "eigenspace")[0]
	if len(ranked) != 16 || ranked[0] != best || !strings.Contains(best, "1") {
		t.Errorf("run uses %s, and search ranks %v", best, ranked)
	}
	if circuit := output(t, "stim", study); !strings.Contains(circuit, "# eigenspace: "+best+"\n") {
		t.Error(circuit)
	}
}

func TestComparePrintsARowPerStrategyAndPoint(t *testing.T) {
	dir := t.TempDir()
	printed := call(t, "compare", "-save", dir, studyFile(t, smallStudy)).expect(t, 0, "at rho = 0.5: ")
	same(t, "strategies", strings.Join(csvColumn(t, printed, "strategy"), " "),
		"QEC-only LT PT PROSE LT+PROSE QEC-only LT PT PROSE LT+PROSE")
	if records(dir) == 0 {
		t.Error("nothing was saved")
	}
}

func TestEveryTableHasTheSameTextInJSON(t *testing.T) {
	study, dir := studyFile(t, correlatedStudy), t.TempDir()
	for _, c := range []struct {
		column string
		args   []string
	}{
		{"seed", []string{"run", "-save", dir, study}},
		{"eigenspace", []string{"merge", dir}},
		{"eigenspace", []string{"search", study}},
		{"eigenspace", []string{"compare", study}},
		{"name", []string{"codes"}},
	} {
		want := csvColumn(t, output(t, c.args...), c.column)
		var table struct{ Data []map[string]any }
		check(t, json.Unmarshal([]byte(output(t, append(c.args, "-format", "json")...)), &table))
		hasCell := func(row map[string]any, cell string) bool { return row[c.column] == cell }
		if !slices.EqualFunc(table.Data, want, hasCell) {
			t.Errorf("%v: got %v, want %v", c.args, table.Data, want)
		}
	}
}

func TestPicturesAreWritten(t *testing.T) {
	for _, args := range [][]string{
		{"run", studyFile(t, smallStudy), "-plot"},
		{"search", studyFile(t, correlatedStudy), "-plot"},
		{"compare", studyFile(t, correlatedStudy), "-plot"},
		{"figure", "1", "-o"},
	} {
		path := filepath.Join(t.TempDir(), "picture.svg")
		output(t, append(args, path)...)
		if picture := string(qec.Must(os.ReadFile(path))); !strings.Contains(picture, "</svg>") {
			t.Errorf("%v wrote %.100s", args, picture)
		}
	}
}

func TestCodesListsEveryFormThatTheLibraryOffers(t *testing.T) {
	listed := csvColumn(t, output(t, "codes"), "name")
	_, err := datasets.Code("none")
	offered := regexp.MustCompile(`\w+:[A-Z\d]\w*`).FindAllString(err.Error(), -1)
	for _, name := range append(offered, "steane") {
		if !slices.Contains(listed, name) {
			t.Errorf("%s is not among %v", name, listed)
		}
	}
}

func TestVersion(t *testing.T) {
	same(t, "version", output(t, "version"), "qec "+qec.Version()+"\n")
	same(t, "as a flag", output(t, "--version"), output(t, "version"))
}

func TestHelpListsTheKeysThatAreRead(t *testing.T) {
	for study, listed := range map[string]string{
		`{"unknown": 1}`: strings.Replace(studyKeys, "comment ", "", 1), // it may stand in any object
		`{"code": "steane", "noise": {"unknown": 1}}`: noiseKeys,
	} {
		accepted := "the keys here are " + strings.ReplaceAll(listed, " ", ", ") + "\n"
		call(t, "run", studyFile(t, study)).expect(t, 2, accepted)
	}
}

func TestHelp(t *testing.T) {
	overview := output(t, "help")
	same(t, "as a flag", output(t, "--help"), overview)
	for _, word := range []string{exampleStudy, "exp(-i theta Z)", "relative_error", "sweep", "t2star", "telegraph"} {
		if !strings.Contains(overview, word) {
			t.Errorf("the help lacks %s", word)
		}
	}
	qec.Must(datasets.ReadStudy(studyFile(t, exampleStudy)))
	for _, v := range verbs {
		help := output(t, "help", v.name)
		same(t, v.name, output(t, v.name, "-h"), help)
		if !strings.HasPrefix(help, "Usage: qec "+v.name) || !strings.Contains(overview, "  qec "+v.name) {
			t.Errorf("%s has no help", v.name)
		}
		example, _, _ := strings.Cut(v.example, " > ")
		check(t, new(command).parse(v, strings.Fields(example)[2:]))
	}
}

func TestMistakesAreFoundBeforeAnyWork(t *testing.T) {
	swept, dir := studyFile(t, smallStudy), t.TempDir()
	for message, args := range map[string][]string{
		"a ranking is for one model":  {"search", swept},
		"a circuit is one experiment": {"stim", swept},
		"use csv or json":             {"run", "-format", "xml", swept},
		"end the name in":             {"run", "-plot", "plot.jpg", swept},
		"there is no folder":          {"run", "-plot", filepath.Join(dir, "absent", "plot.png"), swept},
		"a shard has no result":       {"run", "-save", dir, "-shard", "1/2", "-plot", "plot.png", swept},
		"-shards: invalid syntax":     {"submit", "-save", dir, "-shards", "many", swept},
		"-only searches needs -save":  {"run", "-only", "searches", swept},
		"write -only searches":        {"run", "-save", dir, "-only", "samples", swept},
		"a whole number from 1":       {"submit", "-save", dir, "-shards", "2", "-throttle", "0", swept},
		"give it -throttle 20":        {"submit", "-save", dir, "-shards", "2", swept, "--", "-a", "1-2%1"},
		"needs -o FILE":               {"figure", "2"},
		"not the number of a figure":  {"figure", "-o", "figure.png", "two"},
		"not 99":                      {"figure", "-o", "figure.png", "99"},
		"takes no operand":            {"codes", "surface"},
	} {
		t.Run(message, func(t *testing.T) { call(t, args...).expect(t, 2, "qec: ", message) })
	}
}

func TestAMistakeNamesItsStudyOnce(t *testing.T) {
	for _, content := range []string{`{"code": "steane", "protocol": "x!"}`, `{"code": "none"}`} {
		path := studyFile(t, content)
		for _, name := range []string{"run", "search", "stim"} {
			if message := call(t, name, path).stderr; strings.Count(message, path) != 1 {
				t.Errorf("%s says %q", name, message)
			}
		}
	}
}
