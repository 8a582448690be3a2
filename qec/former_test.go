package qec_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

func copyOfStore(t *testing.T, name string) string {
	dir := t.TempDir()
	qec.Must(0, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", name))))
	return dir
}

// misled is a model whose control variates misled the first release.
func misled() qec.Model {
	drift := qec.Spectrum{Lorentzians: []qec.Lorentzian{{RMS: 32000, Time: 1000}}}
	return qec.Model{Code: named("repetition:9"), Noise: qec.Gaussian{Rho: 1, Spectrum: &drift, CycleTime: 1e-6}, Cycles: 300}
}

func TestAFaultyOldResultMergesWithAWarningAndRunsAnew(t *testing.T) {
	model := misled()
	model.Store = copyOfStore(t, "misled")
	old := qec.Must(model.Merge(ctx, 1)).Estimates[0]
	near(t, "the stored infidelity", old.Infidelity, 8.96e-4, 1e-3)
	if !warns(old.Warnings, "earlier release") {
		t.Errorf("the merge warns %q", old.Warnings)
	}
	// The drift is static over the run, so quadrature over its one angle gives the answer.
	const sigma = 32000e-6 * math.Pi
	want := overNormal(200, func(x float64) float64 {
		return qec.Must(misled().Channel(ctx, equal(9, sigma*x))).Infidelity()
	})
	agrees(t, "the new infidelity", estimate(model), want, 0.01)
	if merged := qec.Must(model.Merge(ctx, 1)).Estimates[0]; merged.Warnings != nil {
		t.Errorf("after the new run, the merge gives %+v", merged)
	}
}

func TestFinishedRowsOfFormat2Open(t *testing.T) {
	model := qec.Model{Code: named("surface:3"), Noise: qec.Gaussian{Sigma: 0.05, Rho: 0.5, Tau: 9}, Cycles: 6, Samples: 128}
	model.Eigenspace = qec.PROSE
	model.Store = copyOfStore(t, "format2")
	printed := string(qec.Must(os.ReadFile(filepath.Join("testdata", "format2.txt"))))
	axes := []qec.Axis{qec.Over("protocol", qec.QECOnly, qec.LDD), qec.Over("method", qec.Sample, qec.Cumulant)}
	for _, e := range qec.Must(model.Merge(ctx, 1, axes...)).Estimates {
		if !strings.Contains(printed, fmt.Sprintf("%.5e", e.Infidelity)) || e.Eigenspace != "00000110" {
			t.Errorf("%+v is not in\n%s", e, printed)
		}
	}
	const prose = 3
	compared := qec.Must(model.Compare(ctx)).DataFrame()
	gain := qec.Gain{Factor: compared.Col("gain").Float()[prose], StdErr: compared.Col("gain_stderr").Float()[prose]}
	if !strings.Contains(printed, gain.String()) {
		t.Errorf("the gain %v is not in\n%s", gain, printed)
	}
	if logs := qec.Must(os.ReadDir(filepath.Join(model.Store, "results"))); len(logs) != 1 {
		t.Error("work was done again, so a key has changed")
	}
}
