package qec_test

import (
	"go/build"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

const module = "github.com/proseqec/proseqec/"

// internalImports returns the names of the internal packages that the code in a folder imports.
func internalImports(dir string) []string {
	var names []string
	for _, imported := range qec.Must(build.ImportDir(dir, 0)).Imports {
		if strings.HasPrefix(imported, module+"qec/internal/") {
			names = append(names, path.Base(imported))
		}
	}
	return names
}

func TestImportsPointOneWay(t *testing.T) {
	for dir, forbidden := range map[string][]string{
		".": {
			"engine", "table", "trellis", "record", "matching",
			"lanes", "sampler", "tally", "store", "estimate", "exact", "amplitude", "logical", "syndrome",
		},
		"internal/search":    {"schedule", "store", "solve", "table", "trellis", "record", "matching", "amplitude"},
		"internal/schedule":  {"search", "solve", "table", "trellis", "record", "matching", "amplitude"},
		"internal/estimate":  {"search", "schedule", "store", "table", "trellis", "record", "matching", "amplitude"},
		"internal/engine":    {"estimate", "sampler", "store"},
		"internal/amplitude": {"engine", "task"},
		"internal/syndrome":  {"engine", "task"},
		"internal/record":    {"engine", "task"},
		"internal/logical":   {"amplitude", "engine", "task", "noise", "prepared"},
		"internal/fault":     {"engine", "task", "noise", "record", "matching"},
	} {
		for _, name := range internalImports(dir) {
			if slices.Contains(forbidden, name) {
				t.Errorf("%s imports %s", dir, name)
			}
		}
	}
}

func TestInternalPackagesShowNothingAndOnlyTheStoreTouchesFiles(t *testing.T) {
	for _, entry := range qec.Must(os.ReadDir("internal")) {
		for _, imported := range qec.Must(build.ImportDir(path.Join("internal", entry.Name()), 0)).Imports {
			shows := strings.Contains(imported, "plot") || strings.Contains(imported, "gota") || strings.Contains(imported, "gonb")
			if shows || imported == "os" && entry.Name() != "store" {
				t.Errorf("%s imports %s", entry.Name(), imported)
			}
		}
	}
}
