package main

import (
	"encoding/csv"
	"path/filepath"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

const smallStudy = `{"code": "repetition:3", "noise": {"sigma": 0.05, "tau": 3}, "cycles": 4, "samples": 1000, "sweep": {"rho": [0, 0.5]}}`

func TestRunPrintsARowPerPoint(t *testing.T) {
	printed := output(t, "run", studyFile(t, smallStudy))
	rows := qec.Must(csv.NewReader(strings.NewReader(printed)).ReadAll())
	if header := strings.Join(rows[0], ","); !strings.HasPrefix(header, "rho,eigenspace,protocol,method,engine,infidelity,stderr,samples,seed") ||
		len(rows) != 3 || rows[2][0] != "0.5" || rows[2][1] != "00" || rows[2][7] != "1000" {
		t.Fatal(printed)
	}
	same(t, "from standard input", start(t, smallStudy, self(), "run", "-").wait(t).expect(t, 0), printed)
	same(t, "with a flag after the operand", output(t, "run", studyFile(t, smallStudy), "-save", t.TempDir()), printed)
}

func TestWarningsGoToStandardError(t *testing.T) {
	study := studyFile(t, `{"code": "surface:3", "noise": {"sigma": 0.05}, "samples": 4, "plain": true}`)
	if printed := call(t, "run", study).expect(t, 0, "warning: "); !strings.HasPrefix(printed, "eigenspace,") {
		t.Fatal(printed)
	}
}

func TestBadInputExitsWith2(t *testing.T) {
	good, dir := studyFile(t, smallStudy), t.TempDir()
	run := func(study string) []string { return []string{"run", "-save", t.TempDir(), studyFile(t, study)} }
	for message, args := range map[string][]string{
		"name a command":             {},
		`unknown command "walk"`:     {"walk", good},
		"one operand, and has 0":     {"run"},
		"one operand, and has 2":     {"run", good, good},
		"not defined: -shards":       {"run", "-shards", "2", good},
		"absent.json":                {"run", filepath.Join(dir, "absent.json")},
		"add -save DIR":              {"run", "-shard", "1/2", good},
		"-shard 0/2":                 {"run", "-save", dir, "-shard", "0/2", good},
		"-shard 3/2":                 {"run", "-save", dir, "-shard", "3/2", good},
		"-shard one":                 {"run", "-save", dir, "-shard", "one", good},
		"at most 1048576":            {"run", "-save", t.TempDir(), "-shard", "1/99999999999", good},
		"-save: it is empty":         {"run", "-save", "", good},
		"holds no saved study":       {"merge", dir},
		"submit needs -save DIR":     {"submit", "-shards", "2", good},
		"and -shards N":              {"submit", "-save", dir, good},
		"--array=1-9 is not allowed": {"submit", "-save", dir, "-shards", "2", good, "--", "--array=1-9"},
		"line 2 is not valid JSON":   run("{\"code\": \"steane\",\n}"),
		`unknown key "sigam"`:        run(`{"code": "steane", "noise": {"sigam": 1}}`),
		"absent.txt":                 run(`{"code": {"file": "absent.txt"}}`),
		"needs independent cycles":   run(`{"code": "steane", "noise": {"sigma": 0.1, "tau": 2}, "cycles": 2, "method": "exact"}`),
	} {
		t.Run(message, func(t *testing.T) { call(t, args...).expect(t, 2, "qec: ", message) })
	}
}

func TestAFolderThatCannotBeMadeExitsWith1(t *testing.T) {
	study := studyFile(t, smallStudy)
	call(t, "run", "-save", filepath.Join(study, "below a file"), study).expect(t, 1, "cannot save")
}

func TestSubmitWithoutSlurmExitsWith1(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	call(t, "submit", "-save", t.TempDir(), "-shards", "2", studyFile(t, smallStudy)).expect(t, 1, "squeue")
}

func TestARefusedStudyLeavesTheSavedOneToMerge(t *testing.T) {
	dir := t.TempDir()
	want := output(t, "run", "-save", dir, studyFile(t, smallStudy))
	mistaken := studyFile(t, strings.Replace(smallStudy, "0.5]", "5]", 1))
	call(t, "run", "-save", dir, mistaken).expect(t, 2, "rho")
	call(t, "submit", "-save", dir, "-shards", "2", mistaken).expect(t, 2, "rho")
	same(t, "merged", output(t, "merge", dir), want)
}
