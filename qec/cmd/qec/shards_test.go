package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

func runShard(t *testing.T, dir, study string, shard, shards int) {
	t.Helper()
	if printed := output(t, "run", "-save", dir, "-shard", fmt.Sprintf("%d/%d", shard, shards), study); printed != "" {
		t.Fatalf("a shard printed a partial result: %s", printed)
	}
}

func TestShardsMergeToASingleRun(t *testing.T) {
	const base = `"code": "repetition:3", "noise": {"sigma": 0.05, "rho": 0.3, "tau": 3}, "cycles": 4, `
	for _, c := range []struct {
		name, keys string
		slow       bool
	}{
		{"odd count", base + `"samples": 1237`, false},
		{"fewer samples than shards", base + `"samples": 2`, false},
		{"several counts", base + `"sweep": {"samples": [1001, 77, 1024], "seed": [1, 2]}`, false},
		{"methods", `"code": "steane", "noise": {"sigma": 0.05}, "samples": 99, "sweep": {"method": ["exact", "sample", "cumulant"], "cycles": [1, 3]}`, false},
		{"fixed angles", `"code": "steane", "sweep": {"mean": [0, 0.1, 0.2]}`, false},
		{"a repeated point", base + `"samples": 333, "sweep": {"rho": [0.5, 0.5]}`, false},
		{"ldd", base + `"samples": 333, "sweep": {"protocol": ["ldd", "echo", "bound", "pt"]}`, true},
		{"prose", `"code": "surface:3", "noise": {"sigma": 0.03}, "samples": 555, "sweep": {"eigenspace": ["prose", "conventional"], "rho": [0, 0.9]}`, true},
		{"default samples", base + `"sweep": {"rho": [0, 0.5, 1], "protocol": ["qec", "lt"]}`, true},
		{"relative error", base + `"relative_error": 0.02, "plain": true, "sweep": {"samples": [5001, 100000], "rho": [0, 1]}`, true},
		{"frontier", `"code": "surface:7", "noise": {"sigma": 0.1, "rho": 0.5}, "cycles": 2, "samples": 101`, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			counts := []int{3}
			if !testing.Short() {
				counts = []int{2, 7}
			} else if c.slow {
				t.Skip("takes seconds under the race detector")
			}
			study := studyFile(t, "{"+c.keys+"}")
			want := call(t, "run", study)
			for _, shards := range counts {
				// Each shard has a folder of its own, as if all had started at the same moment.
				dir := t.TempDir()
				runShard(t, dir, study, shards, shards)
				for shard := 1; shard < shards; shard++ {
					apart := t.TempDir()
					runShard(t, apart, study, shard, shards)
					for _, log := range logsOf(apart) {
						write(t, filepath.Join(dir, "results"), filepath.Base(log), string(qec.Must(os.ReadFile(log))))
					}
				}
				got := call(t, "merge", dir)
				same(t, fmt.Sprint(shards, " shards"), got.expect(t, 0)+got.stderr, want.expect(t, 0)+want.stderr)
			}
		})
	}
}

func TestMissingShardsAreNamedAndNoneCountsTwice(t *testing.T) {
	dir, study := t.TempDir(), studyFile(t, smallStudy)
	runShard(t, dir, study, 3, 4)
	write(t, filepath.Join(dir, "results"), "twin.log", string(qec.Must(os.ReadFile(logsOf(dir)[0]))))
	call(t, "merge", dir).expect(t, 1, "shards: [1 2 4]")
	before := records(dir)
	if runShard(t, dir, study, 3, 4); records(dir) != before {
		t.Error("a finished shard was computed again")
	}
	runShard(t, dir, study, 1, 4)
	runShard(t, dir, study, 4, 4)
	call(t, "merge", dir).expect(t, 1, "shards: [2]")
	runShard(t, dir, study, 2, 4)
	same(t, "merged", output(t, "merge", dir), output(t, "run", study))
	call(t, "submit", "-save", dir, "-shards", "4", study).expect(t, 0, "all shards are done")
}

func TestTheNumberOfShardsMayChange(t *testing.T) {
	dir, study := t.TempDir(), studyFile(t, smallStudy)
	runShard(t, dir, study, 2, 3)
	runShard(t, dir, study, 1, 2)
	runShard(t, dir, study, 2, 2)
	same(t, "merged", output(t, "merge", dir), output(t, "run", study))
}

func TestShardsOfAnEditedStudyAreNotMixed(t *testing.T) {
	dir := t.TempDir()
	runShard(t, dir, studyFile(t, smallStudy), 1, 2)
	runShard(t, dir, studyFile(t, strings.Replace(smallStudy, "0.05", "0.06", 1)), 2, 2)
	call(t, "merge", dir).expect(t, 1, "shards: [1]")
}

// searchedStudy has two searches, each for two points that stop by their error.
const searchedStudy = `{"code": "repetition:3", "noise": {"sigma": 0.05, "tau": 3}, "cycles": 4, "protocol": "ldd",
	"sweep": {"rho": [0, 0.5], "relative_error": [0.1, 0.01]}}`

func TestSearchesAreAStepOfTheirOwn(t *testing.T) {
	dir, study := t.TempDir(), studyFile(t, searchedStudy)
	for _, step := range []struct {
		shard    string
		searches int
	}{{"3/3", 0}, {"2/3", 1}, {"2/3", 1}, {"1/3", 2}} {
		output(t, "run", "-save", dir, "-only", "searches", "-shard", step.shard, study)
		call(t, "merge", dir).expect(t, 1, "shards: [1 2 3]")
		if records(dir) != step.searches {
			t.Fatalf("after share %s and a merge: %d records, want %d", step.shard, records(dir), step.searches)
		}
	}
	for shard := range 3 {
		runShard(t, dir, study, shard+1, 3)
	}
	same(t, "merged", output(t, "merge", dir), output(t, "run", study))
}
