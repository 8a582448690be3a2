package datasets_test

import (
	"encoding/csv"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

// format1 returns a copy of a folder that the first release saved. Every release must open it, so
// it is never generated again.
func format1(t *testing.T) string {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "format1"))); err != nil {
		t.Fatal(err)
	}
	return dir
}

func cellsOf(table string) [][]string {
	return qec.Must(csv.NewReader(strings.NewReader(table)).ReadAll())
}

// startsWithCells lets later releases add columns, and floats differ in the last digit, as on arm64.
func startsWithCells(got, want []string) bool {
	const rounding = 1e-13
	same := func(got, want string) bool {
		x, gotErr := strconv.ParseFloat(got, 64)
		y, wantErr := strconv.ParseFloat(want, 64)
		areFloats := gotErr == nil && wantErr == nil && strings.Contains(want, ".")
		return got == want || areFloats && math.Abs(x-y) <= rounding*math.Abs(y)
	}
	return len(got) >= len(want) && slices.EqualFunc(got[:len(want)], want, same)
}

func TestLoadOpensFormat1(t *testing.T) {
	dir := format1(t)
	got := csvOf(t, qec.Must(datasets.Load(t.Context(), dir)))
	want := string(qec.Must(os.ReadFile(filepath.Join("testdata", "format1.csv"))))
	if !slices.EqualFunc(cellsOf(got), cellsOf(want), startsWithCells) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if logs := qec.Must(os.ReadDir(filepath.Join(dir, "results"))); len(logs) != 2 {
		t.Errorf("a search was made again, so its key has changed: %v", logs)
	}
}

func TestLoadNamesMissingShards(t *testing.T) {
	dir := format1(t)
	if err := os.RemoveAll(filepath.Join(dir, "results")); err != nil {
		t.Fatal(err)
	}
	_, err := datasets.Load(t.Context(), dir)
	if missing, _ := errors.AsType[qec.MissingShards](err); !slices.Equal(missing, qec.MissingShards{1, 2}) {
		t.Errorf("got %v", err)
	}
}

func TestTooManyShardsDoNotDisplaceTheLatestStudy(t *testing.T) {
	dir := format1(t)
	study := qec.Must(datasets.ReadStudy(writeInput(t, t.TempDir(), "study.json", `{"code": "steane"}`)))
	if _, _, err := study.Save(dir, 1<<30); err == nil {
		t.Error("the study was saved")
	}
	qec.Must(datasets.Load(t.Context(), dir))
}

func TestLoadRefusesANewerSnapshot(t *testing.T) {
	dir := format1(t)
	writeInput(t, filepath.Join(dir, "studies"), "latest.json", `{"saved_format": 3, "shards": "of another shape"}`)
	if _, err := datasets.Load(t.Context(), dir); err == nil || !strings.Contains(err.Error(), "newer release") {
		t.Errorf("got %v", err)
	}
}

func TestALateTaskDoesNotDisplaceTheLatestStudy(t *testing.T) {
	dir := t.TempDir()
	var snapshots []string
	for _, text := range []string{`{"code": "steane", "noise": {"mean": 0.1}}`, `{"code": "steane", "noise": {"mean": 0.2}}`} {
		_, path, err := qec.Must(datasets.ReadStudy(writeInput(t, t.TempDir(), "study.json", text))).Save(dir, 1)
		if err != nil {
			t.Fatal(err)
		}
		snapshots = append(snapshots, path)
	}
	var results []string
	for _, path := range slices.Backward(snapshots) {
		task, _, err := qec.Must(datasets.ReadStudy(path)).Save(dir, 1)
		if err != nil {
			t.Fatal(err)
		}
		results = append(results, csvOf(t, qec.Must(task.Run(t.Context()))))
	}
	if got := csvOf(t, qec.Must(datasets.Load(t.Context(), dir))); got != results[0] || got == results[1] {
		t.Errorf("got %s of %v", got, results)
	}
}

func TestLoadRefusesADamagedInput(t *testing.T) {
	dir := format1(t)
	input := qec.Must(filepath.Glob(filepath.Join(dir, "studies", "*.input")))[0]
	qec.Must(0, os.WriteFile(input, append(qec.Must(os.ReadFile(input)), '\n'), 0o600))
	if _, err := datasets.Load(t.Context(), dir); err == nil || !strings.Contains(err.Error(), "missing or damaged") {
		t.Errorf("got %v", err)
	}
}
