package datasets_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

// storedAndPrinted runs a study, and returns all that the store then holds, with the study's table.
func storedAndPrinted(t *testing.T, store, text string) (stored, table string) {
	t.Helper()
	study := qec.Must(datasets.ReadStudy(writeInput(t, t.TempDir(), "study.json", text)))
	study.Model.Store = store
	table = csvOf(t, qec.Must(study.Run(t.Context())))
	for _, path := range qec.Must(filepath.Glob(filepath.Join(store, "*", "*"))) {
		stored += string(qec.Must(os.ReadFile(path)))
	}
	if stored == "" {
		t.Fatal("the store is empty")
	}
	return stored, table
}

func TestCapitalsAndCommentsChangeNothing(t *testing.T) {
	const comment = `"comment": "Any {text}", `
	for _, written := range []string{
		`{§§"code": "Surface:2X3", "protocol": "LT", "eigenspace": "PROSE", "method": "Exact",
			"noise": {§"sigma": 0.1, "rho": 0.5, "counterpart": "Uncorrelated"}}`,
		`{"noise": {"sigma": 0.1}, "sweep": {§"code": ["STEANE", {§"generators": "Shor:2x2", "order": "XZ"}],
			"protocol": ["QEC", "Pt"], "eigenspace": ["Conventional", "PROSE"], "method": ["EXACT"],
			"counterpart": ["None", "Markovianized"]}}`,
		`{"code": "Repetition:3", "method": "exact",
			"sweep": {"noise": [{§"sources": [{§"sigma": 0.1, "counterpart": "Uncorrelated"}]}]}}`,
	} {
		store := t.TempDir()
		before, want := storedAndPrinted(t, store, strings.ToLower(strings.ReplaceAll(written, "§", "")))
		after, got := storedAndPrinted(t, store, strings.ReplaceAll(written, "§", comment))
		if got != want {
			t.Errorf("%s gives\n%s, want\n%s", written, got, want)
		}
		if after != before {
			t.Errorf("%s was stored anew", written)
		}
	}
}

func TestCapitalsBeyondRun(t *testing.T) {
	code := qec.Must(datasets.Code("Repetition:3"))
	if _, err := code.Stabilizers("Conventional"); err != nil {
		t.Error(err)
	}
	model := qec.Model{Code: code, Noise: qec.Gaussian{Sigma: 0.1, Tau: 2}, Cycles: 2, Samples: 256, Method: "Exact"}
	if _, err := model.Search(t.Context()); err != nil {
		t.Error(err)
	}
	_, err := qec.Model{Code: code, Eigenspace: "PROSE"}.Channel(t.Context(), []float64{0.1, 0.1, 0.1})
	if err == nil || !strings.Contains(err.Error(), "it has none") {
		t.Errorf("a PROSE without noise gives %v", err)
	}
}
