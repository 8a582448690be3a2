package main

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/notebooks/internal/harness"
	"github.com/proseqec/proseqec/notebooks/internal/process"
)

func TestEveryNotebookRuns(t *testing.T) {
	harness.NeedInParallel(t, "jupyter-nbconvert")
	paths, err := choose(harness.Checkout(t).Notebooks(), nil)
	harness.Check(t, err)
	const perLauncher = 3 // enough to spread the cost of its start, and few enough to share out the cores
	for group := range slices.Chunk(paths, perLauncher) {
		t.Run("from "+filepath.Base(group[0]), func(t *testing.T) {
			t.Parallel()
			checkNotebooksRun(t, group)
		})
	}
}

func checkNotebooksRun(t *testing.T, paths []string) {
	out := t.TempDir()
	// In a copy, since cells may write files.
	args := append([]string{"-run", "-dir", t.TempDir(), "-out", out}, paths...)
	harness.Output(t, harness.Launcher(t, args...))
	for _, path := range paths {
		saved, fresh := harness.ReadResult(t, path), harness.ReadResult(t, filepath.Join(out, filepath.Base(path)))
		if saved.Pictures != fresh.Pictures {
			t.Errorf("%s draws %d pictures but is saved with %d; refresh it with `go run ./notebooks -run -out notebooks`",
				filepath.Base(path), fresh.Pictures, saved.Pictures)
		}
	}
}

func TestRunningInPlaceIsRepeatable(t *testing.T) {
	harness.NeedInParallel(t, "jupyter-nbconvert")
	dir := filepath.Join(t.TempDir(), "a 'quoted' folder")
	path := filepath.Join(dir, "reader.ipynb")
	harness.WriteFile(t, filepath.Join(dir, "data", "greeting.txt"), "hello <ϱ>")
	harness.WriteNotebook(t, path, `%%
text, err := os.ReadFile("data/greeting.txt")
path, _ := filepath.Abs("data/greeting.txt")
fmt.Println(string(text), err, path)`)
	run := harness.Launcher(t, "-run", "-dir", dir, "-out", dir, "reader")
	harness.Output(t, run)
	first := harness.ReadFile(t, path)
	if got, want := harness.ReadResult(t, path).Printed, "hello <ϱ> <nil> data/greeting.txt\n"; got != want {
		t.Errorf("printed %q, want %q", got, want)
	}
	harness.Output(t, run)
	if second := harness.ReadFile(t, path); second != first {
		t.Errorf("a second run changes\n%s\ninto\n%s", first, second)
	}
}

func TestEveryKindOfErrorFailsTheRun(t *testing.T) {
	harness.NeedInParallel(t, "jupyter-nbconvert")
	dir, out := t.TempDir(), t.TempDir()
	cases := []struct{ name, cell, want string }{
		{"compile", "%%\nmissing()", "undefined: missing"},
		{"panic", "%%\npanic(\"no \" + \"good\")", "panic: no good"},
		{"shell", "!exit 3", "exit status 3"},
	}
	args := []string{"-run", "-dir", dir, "-out", out}
	for _, c := range cases {
		harness.WriteNotebook(t, filepath.Join(dir, c.name+extension), c.cell)
		args = append(args, c.name)
	}
	log := failureOf(t, harness.Launcher(t, args...))
	for _, c := range cases {
		if !strings.Contains(log, c.want) {
			t.Errorf("%s: the report lacks %q:\n%s", c.name, c.want, log)
		}
	}
	if !strings.Contains(log, "main.main()") || !strings.Contains(log, "Line 2 ]]") {
		t.Errorf("the panic's stack trace does not name its function and its line in the cell:\n%s", log)
	}
	if written, _ := os.ReadDir(out); len(written) > 0 || !strings.Contains(log, "3 of 3 failed") {
		t.Errorf("wrote %v and reported:\n%s", written, log)
	}
}

func failureOf(t *testing.T, command process.Command) string {
	t.Helper()
	_, err := command.Run(t.Context())
	failure, ok := errors.AsType[*process.Error](err)
	if !ok {
		t.Fatalf("got %v, want a failure", err)
	}
	return failure.Stderr
}
