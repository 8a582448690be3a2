//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

func sweepOverSamples(counts string) string {
	return `{"code": "repetition:3", "noise": {"sigma": 0.05, "tau": 3}, "cycles": 4, "sweep": {"samples": [` + counts + `]}}`
}

// interruptRun signals a run that cannot finish, once it has saved something.
func interruptRun(t *testing.T, dir string, signal os.Signal) outcome {
	t.Helper()
	before := records(dir)
	p := start(t, sweepOverSamples("1e12"), self(), "run", "-save", dir, "-")
	await(t, "a record", func() bool { return records(dir) > before })
	check(t, p.Process.Signal(signal))
	return p.wait(t)
}

func TestSignalsLeaveWorkToResume(t *testing.T) {
	dir := t.TempDir()
	interruptRun(t, dir, syscall.SIGKILL).expect(t, -1)
	interruptRun(t, dir, syscall.SIGTERM).expect(t, 130, "interrupted")
	call(t, "merge", dir).expect(t, 1, "[1]")
	// An odd count beyond all that was reached, so that every record is part of the answer.
	study := studyFile(t, sweepOverSamples(fmt.Sprint(reached(dir)+1001)))
	same(t, "resumed", output(t, "run", "-save", dir, study), output(t, "run", study))
}

func TestKillAndRunTheSameCommandAgain(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	for samples := 200_001; ; samples *= 4 { // until the run lasts long enough to be hit
		dir := t.TempDir()
		study := studyFile(t, fmt.Sprintf(`{"code": "surface:3", "eigenspace": "prose", "noise": {"sigma": 0.03, "tau": 10},
			"cycles": 20, "samples": %d, "sweep": {"rho": [0, 0.5], "protocol": ["qec", "lt"]}}`, samples))
		p := start(t, "", self(), "run", "-save", dir, study)
		await(t, "samples", func() bool { return reached(dir) > 0 })
		check(t, p.Process.Kill())
		if p.wait(t); call(t, "merge", dir).status == 1 {
			same(t, "resumed", output(t, "run", "-save", dir, study), output(t, "run", study))
			return
		}
	}
}

func TestDamagedLinesAreComputedAgain(t *testing.T) {
	study := studyFile(t, smallStudy)
	want := output(t, "run", study)
	for name, damage := range map[string]func([]byte) []byte{
		"torn":    func(log []byte) []byte { return log[:len(log)-20] },
		"emptied": func([]byte) []byte { return nil },
		"zeroed":  func(log []byte) []byte { clear(log[100:400]); return log },
		"a changed digit": func(log []byte) []byte {
			log[bytes.Index(log, []byte(`"numbers":["`))+len(`"numbers":["`)] ^= 1
			return log
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			output(t, "run", "-save", dir, study)
			log := logsOf(dir)[0]
			// Finished rows come last, and would answer by themselves.
			var samples []byte
			for line := range bytes.Lines(qec.Must(os.ReadFile(log))) {
				if !bytes.Contains(line, []byte(`"rows"`)) {
					samples = append(samples, line...)
				}
			}
			check(t, os.WriteFile(log, damage(samples), 0o666))
			call(t, "merge", dir).expect(t, 1, "missing")
			same(t, "resumed", output(t, "run", "-save", dir, study), want)
			same(t, "merged", output(t, "merge", dir), want)
		})
	}
}

func TestFinishedRowsNeedNoSamples(t *testing.T) {
	study := studyFile(t, smallStudy)
	dir := t.TempDir()
	for _, shard := range []string{"2/2", "1/2"} {
		output(t, "run", "-save", dir, "-shard", shard, study)
	}
	for _, log := range logsOf(dir) {
		var rows []byte
		for line := range bytes.Lines(qec.Must(os.ReadFile(log))) {
			if bytes.Contains(line, []byte(`"rows"`)) {
				rows = append(rows, line...)
			}
		}
		check(t, os.WriteFile(log, rows, 0o666))
	}
	same(t, "merged", output(t, "merge", dir), output(t, "run", study))
}

func TestDamagedCopiesAreWrittenAgain(t *testing.T) {
	dir, home := t.TempDir(), t.TempDir()
	write(t, home, "mean.csv", "0.1\n0.2\n0.3\n")
	study := write(t, home, "study.json", `{"code": "repetition:3", "noise": {"mean": {"file": "mean.csv"}}}`)
	want := output(t, "run", "-save", dir, study)
	for _, path := range filesIn(filepath.Join(dir, "studies")) {
		if filepath.Ext(path) == ".input" {
			check(t, os.WriteFile(path, []byte("0.1\n0.2\n0.4\n"), 0o666))
		}
	}
	same(t, "run again", output(t, "run", "-save", dir, study), want)
}

func TestAFullDiskExitsWith1AndResumes(t *testing.T) {
	dir, study := t.TempDir(), studyFile(t, strings.Replace(smallStudy, "0.5]", "0.2, 0.4, 0.6, 0.8]", 1))
	limited := func(blocks string) outcome {
		return start(t, "", "sh", "-c", `ulimit -f "$0" && exec "$@"`, blocks, self(), "run", "-save", dir, study).wait(t)
	}
	limited("0").expect(t, 1, "cannot save the study")
	limited("2").expect(t, 1, "cannot save to the store", "run again")
	if records(dir) == 0 {
		t.Fatal("nothing was kept of what did fit")
	}
	same(t, "resumed", output(t, "run", "-save", dir, study), output(t, "run", study))
}

func TestAChangedInputFileIsNotMixedIn(t *testing.T) {
	dir, home := t.TempDir(), t.TempDir()
	study := write(t, home, "study.json", `{"code": {"file": "code.txt"}, "noise": {"sigma": {"file": "sigma.csv"}}, "samples": 500}`)
	seen := map[string]bool{}
	for _, files := range [][2]string{{"XXI\nIXX", "0.1\n0.1\n0.2"}, {"XXI\nIXX", "0.1\n0.1\n0.3"}, {"XXI\nZZI", "0.1\n0.1\n0.3"}} {
		write(t, home, "code.txt", files[0])
		write(t, home, "sigma.csv", files[1])
		want := output(t, "run", study)
		same(t, "saved", output(t, "run", "-save", dir, study), want)
		check(t, os.Remove(filepath.Join(home, "sigma.csv")))
		same(t, "merged without the input", output(t, "merge", dir), want)
		seen[want] = true
	}
	if len(seen) != 3 {
		t.Fatalf("the inputs make no difference: %v", seen)
	}
}

func TestProcessesShareAFolder(t *testing.T) {
	dir, study := t.TempDir(), studyFile(t, sweepOverSamples("5001, 20001"))
	var processes []*process
	for range 3 {
		processes = append(processes, start(t, "", self(), "run", "-save", dir, study))
	}
	want := output(t, "run", study)
	for _, p := range processes {
		same(t, "side by side", p.wait(t).expect(t, 0), want)
	}
	same(t, "merged", output(t, "merge", dir), want)
}

// reached returns the end of the last span of samples in a store.
func reached(dir string) (end int) {
	for _, path := range logsOf(dir) {
		for line := range bytes.Lines(qec.Must(os.ReadFile(path))) {
			var span struct{ Start, Count int }
			if _, body, _ := bytes.Cut(line, []byte(" ")); json.Unmarshal(body, &span) == nil {
				end = max(end, span.Start+span.Count)
			}
		}
	}
	return end
}
