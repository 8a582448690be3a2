package main

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/notebooks/internal/harness"
)

func TestMain(m *testing.M) { os.Exit(harness.Main(m)) }

func TestMistakenFlagsAreExplained(t *testing.T) {
	for args, want := range map[string]string{
		"-run":                           "-run needs -out DIR",
		"-out x":                         "go with -run",
		"01-quick-start":                 "go with -run",
		"-run name -out x":               "put the flag -out before",
		"-port 70000":                    "-port is 70000",
		"-install-kernel -remove-kernel": "only one of",
		"-install-kernel -run":           "only one of",
		"-colour":                        "not defined: -colour",
	} {
		if _, err := parseOptions(strings.Fields(args), io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", args, err, want)
		}
	}
}

func TestChoose(t *testing.T) {
	dir := t.TempDir()
	if _, err := choose(dir, nil); err == nil {
		t.Error("running no notebook counts as success")
	}
	a, b := filepath.Join(dir, "01-a.ipynb"), filepath.Join(dir, "02-b.ipynb")
	for _, path := range []string{b, a, filepath.Join(dir, "main.go"), filepath.Join(dir, ".~01-a.ipynb")} {
		harness.WriteFile(t, path, "")
	}
	for names, want := range map[string][]string{"": {a, b}, "02-b": {b}, "notebooks/02-b.ipynb 01-a": {b, a}} {
		if got, err := choose(dir, strings.Fields(names)); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %v, %v, want %v", names, got, err, want)
		}
	}
	if _, err := choose(dir, []string{"03"}); err == nil || !strings.HasSuffix(err.Error(), "choose from 01-a, 02-b") {
		t.Errorf("an unknown name gives %v", err)
	}
}
