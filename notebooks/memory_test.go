package main

import (
	"path/filepath"
	"testing"

	"github.com/proseqec/proseqec/notebooks/internal/harness"
)

func TestCellsRememberResults(t *testing.T) {
	harness.NeedInParallel(t, "jupyter-nbconvert")
	dir := t.TempDir()
	path := filepath.Join(dir, "memory.ipynb")
	harness.WriteNotebook(t, path, `import (
	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

var model = qec.Model{Code: qec.Must(datasets.Code("steane")), Noise: qec.Gaussian{Sigma: 0.03}}
var result = qec.Must(model.Run(context.Background()))

// Each computation writes one file.
func report() {
	files := qec.Must(filepath.Glob(os.Getenv("PROSEQEC_MEMORY") + "/*/*/*.log"))
	fmt.Println(len(files), result.Estimates[0].Infidelity > 0)
}
%%
report()`, "%%\nreport()", `var model = qec.Model{Code: qec.Must(datasets.Code("steane"))}
%%
report()`)
	harness.Output(t, harness.Launcher(t, "-run", "-dir", dir, "-out", dir, "memory"))
	if got, want := harness.ReadResult(t, path).Printed, "1 true\n1 true\n2 false\n"; got != want {
		t.Errorf("the cells print %q, want %q", got, want)
	}
}
