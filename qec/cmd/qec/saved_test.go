package main

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// The folders in testdata/format2 were saved by the command, and are never generated again; see the README there.

var savedStudies = []string{"memory", "units", "distance", "blocks", "long"}

// derivedColumns are computed from the stored numbers on opening, so their last digits depend on the processor.
var derivedColumns = []string{"error_per_cycle", "error_per_cycle_stderr", "gain", "gain_stderr"}

func copyOfSaved(t *testing.T, name string) string {
	t.Helper()
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "format2", name))))
	return dir
}

func printedThen(dir, name string) string {
	return string(qec.Must(os.ReadFile(filepath.Join(dir, name))))
}

func nearlyEqual(got, want string) bool {
	const rounding = 1e-9
	x, gotErr := strconv.ParseFloat(got, 64)
	y, wantErr := strconv.ParseFloat(want, 64)
	return gotErr == nil && wantErr == nil && math.Abs(x-y) <= rounding*math.Abs(y)
}

// sameTable lets a later release add columns and reword warnings.
func sameTable(t *testing.T, what, got, want string, mayRound func(column string) bool) {
	t.Helper()
	now := qec.Must(csv.NewReader(strings.NewReader(got)).ReadAll())
	then := qec.Must(csv.NewReader(strings.NewReader(want)).ReadAll())
	if len(now) != len(then) || len(then) < 2 {
		t.Fatalf("%s:\n%s\nwant:\n%s", what, got, want)
	}
	for placeThen, column := range then[0] {
		if column == "warnings" {
			continue
		}
		placeNow := slices.Index(now[0], column)
		if placeNow < 0 {
			t.Fatalf("%s lacks the column %s", what, column)
		}
		for row := 1; row < len(then); row++ {
			cell, wanted := now[row][placeNow], then[row][placeThen]
			agrees := cell == wanted || mayRound(column) && nearlyEqual(cell, wanted)
			if !agrees {
				t.Errorf("%s, row %d: %s is %s, want %s", what, row, column, cell, wanted)
			}
		}
	}
}

// opensWhole runs a command that must find all its work in the folder. Any work would leave a record.
func opensWhole(t *testing.T, dir, printed string, args ...string) outcome {
	t.Helper()
	before := records(dir)
	result := call(t, args...)
	isDerived := func(column string) bool { return slices.Contains(derivedColumns, column) }
	sameTable(t, args[0], result.expect(t, 0), printedThen(dir, printed), isDerived)
	if records(dir) != before {
		t.Errorf("%s computed something again, so a key has changed", args[0])
	}
	return result
}

func TestSavedStudiesOpenWhole(t *testing.T) {
	for _, name := range savedStudies {
		t.Run(name, func(t *testing.T) {
			dir := copyOfSaved(t, name)
			opensWhole(t, dir, "merge.csv", "merge", dir)
			opensWhole(t, dir, "merge.csv", "run", "-save", dir, filepath.Join(dir, "study.json"))
		})
	}
}

func TestSavedRankingsAndComparisonsOpenWhole(t *testing.T) {
	gains := regexp.MustCompile(`(?m)^.* over the conventional one, .*$`)
	dir := copyOfSaved(t, "answers")
	for _, name := range []string{"dephasing", "axes"} {
		study := filepath.Join(dir, name+".json")
		opensWhole(t, dir, "compare-"+name+".csv", "compare", "-save", dir, study)
		advice := opensWhole(t, dir, "search-"+name+".csv", "search", "-save", dir, study).stderr
		same(t, "the gains", gains.FindString(advice), gains.FindString(printedThen(dir, "search-"+name+".txt")))
	}
}

// Spans, choices and sequences serve only their own generation of estimators. A release that raises it drops this
// test, and keeps the two above.
func TestSavedShardsMergeWithoutTheirFinishedRows(t *testing.T) {
	isRow := func(line []byte) bool { return bytes.Contains(line, []byte(`"rows":`)) }
	for _, name := range savedStudies {
		dir := copyOfSaved(t, name)
		for _, path := range logsOf(dir) {
			lines := slices.Collect(bytes.Lines(qec.Must(os.ReadFile(path))))
			check(t, os.WriteFile(path, bytes.Join(slices.DeleteFunc(lines, isRow), nil), 0o666))
		}
		sameTable(t, name, output(t, "merge", dir), printedThen(dir, "merge.csv"), func(string) bool { return true })
	}
}
