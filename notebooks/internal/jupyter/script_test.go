package jupyter

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestCellsAreLinkedWithAChecksumOfTheSource(t *testing.T) {
	library, cell := filepath.Join(t.TempDir(), "a library"), t.TempDir()
	write := func(dir, name, contents string) {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(contents), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	arguments := func() string {
		script := exec.CommandContext(t.Context(), "sh", "-c", string(goScript), "go", "build", "-o", "cell")
		script.Dir = cell
		script.Env = append(os.Environ(), "PROSEQEC_GO=echo", "PROSEQEC_LIBRARY="+library)
		out, err := script.Output()
		if err != nil {
			t.Fatal(err)
		}
		return strings.TrimSpace(string(out))
	}
	if got := arguments(); got != "build -ldflags=-s -w -o cell" {
		t.Errorf("without a source to read, go gets %q", got)
	}
	write(library, "go.mod", "")
	seen := map[string]bool{}
	for _, edit := range []struct{ dir, name, contents string }{
		{library, "qec/run.go", "1"},
		{library, "qec/run.go", "2"},
		{library, "qec/internal/lanes/kernels.s", "1"},
		{library, "go.mod", "1"},
		{cell, "go.mod", "require other v1.0.0"},
	} {
		write(edit.dir, edit.name, edit.contents)
		got := arguments()
		if seen[got] || got != arguments() || !strings.Contains(got, "qec.sourceChecksum=") {
			t.Errorf("after writing %v, go gets %q; want a new and steady checksum", edit, got)
		}
		seen[got] = true
	}
}
