package datasets_test

import (
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

func TestNumberFileConvertsAndSaysSo(t *testing.T) {
	var notes strings.Builder
	path := writeInput(t, t.TempDir(), "device.csv", "qubit,T1 (us),T2 (us)\n0,90,50\n1,80,40\n2,70,65\n")
	file := datasets.NumberFile{Path: path, Columns: []string{"T2"}, Qubits: []int{2, 0}, Notes: &notes}
	if got := qec.Must(file.Times()); !slices.Equal(got, []float64{65e-6, 50e-6}) {
		t.Errorf("got %v", got)
	}
	if !strings.Contains(notes.String(), "device.csv: converted us to s") {
		t.Errorf("the notes are %q", notes.String())
	}
	if _, err := file.Angles(); err == nil || !strings.Contains(err.Error(), "an angle is needed") {
		t.Errorf("times read as angles: %v", err)
	}
}

func TestReadNumbersSaysThatItConvertsNothing(t *testing.T) {
	got := qec.Must(datasets.ReadNumbers(writeInput(t, t.TempDir(), "t2.csv", "# T2 in us\n50\n40\n")))
	if got.Rows[0][0] != 50 || len(got.Notes) != 1 || !strings.Contains(got.Notes[0], "not converted") {
		t.Errorf("got %+v", got)
	}
}

// A detuning δf advances the phase between |0⟩ and |1⟩ by 2π·δf·T, which exp(−iθZ) does with 2θ.
func TestDetuningsFollowTheCycleTime(t *testing.T) {
	dir := t.TempDir()
	path := writeInput(t, dir, "trace.csv", "a (kHz),b (kHz),c (kHz)\n10,10,10\n10,10,10\n")
	swept := qec.Must(runStudy(t, dir, `{"code": "repetition:3",
		"noise": {"trace": {"file": "trace.csv"}, "cycle_time": 1}, "sweep": {"cycle_time": [1e-6, 3e-6]}}`))
	for i, cycleTime := range []float64{1e-6, 3e-6} {
		phase := 2 * math.Pi * 10e3 * cycleTime
		fixed := qec.Model{Code: qec.Must(datasets.Code("repetition:3")), Noise: qec.Gaussian{Mean: phase / 2}}
		want := qec.Must(fixed.Run(t.Context())).Estimates[0].Infidelity
		if got := swept.Estimates[i].Infidelity; math.Abs(got/want-1) > 1e-9 {
			t.Errorf("cycle time %g: got %g, want %g", cycleTime, got, want)
		}
		trace := qec.Must(datasets.NumberFile{Path: path, Notes: io.Discard}.Trace(cycleTime))
		if got := trace.Angles[1][2]; math.Abs(2*got/phase-1) > 1e-15 {
			t.Errorf("cycle time %g: the angle is %g", cycleTime, got)
		}
	}
	_, err := runStudy(t, dir, `{"code": "repetition:3", "noise": {"trace": {"file": "trace.csv"}}}`)
	if err == nil || !strings.Contains(err.Error(), "give cycle_time") {
		t.Errorf("without a cycle time: %v", err)
	}
}

func TestOneFileServesTwoKeysOfAStudy(t *testing.T) {
	dir := t.TempDir()
	writeInput(t, dir, "angles.csv", "mean (mrad),sigma (rad)\n100,0.03\n200,0.02\n300,0.01\n")
	got := qec.Must(runStudy(t, dir, `{"code": "repetition:3", "method": "exact", "noise": {
		"mean": {"file": "angles.csv", "columns": [1]}, "sigma": {"file": "angles.csv", "columns": "sigma"}}}`))
	want := qec.Must(runStudy(t, dir, `{"code": "repetition:3", "method": "exact", "noise": {
		"mean": [0.1, 0.2, 0.3], "sigma": [0.03, 0.02, 0.01]}}`))
	if got.Estimates[0].Infidelity != want.Estimates[0].Infidelity {
		t.Errorf("got %g, want %g", got.Estimates[0].Infidelity, want.Estimates[0].Infidelity)
	}
	if !strings.Contains(strings.Join(got.Warnings(), "\n"), "angles.csv: converted mrad to rad") {
		t.Errorf("the warnings are %q", got.Warnings())
	}
}

func TestWorkSavedWithAnIgnoredUnitOpensWithAWarning(t *testing.T) {
	const printedByTheRelease = 0.003111088512457799
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/ignored-unit")); err != nil {
		t.Fatal(err)
	}
	result := qec.Must(datasets.Load(t.Context(), dir))
	if got := result.Estimates[0].Infidelity; math.Abs(got/printedByTheRelease-1) > 1e-12 {
		t.Errorf("got %g, want %g", got, printedByTheRelease)
	}
	if !strings.Contains(strings.Join(result.Warnings(), "\n"), "mean.csv seems to state a unit") {
		t.Errorf("the warnings are %q", result.Warnings())
	}
}

func TestWorkSavedWithAConvertedUnitOpensConverted(t *testing.T) {
	dir := t.TempDir()
	writeInput(t, dir, "mean.csv", "# in mrad\n100\n200\n300\n")
	path := writeInput(t, dir, "study.json", `{"code": "repetition:3", "noise": {"mean": {"file": "mean.csv"}}}`)
	saved, _, err := qec.Must(datasets.ReadStudy(path)).Save(dir, 1)
	qec.Must(qec.Must(saved, err).Run(t.Context()))
	got := qec.Must(datasets.Load(t.Context(), dir))
	want := qec.Must(runStudy(t, dir, `{"code": "repetition:3", "noise": {"mean": [0.1, 0.2, 0.3]}}`))
	if got.Estimates[0].Infidelity != want.Estimates[0].Infidelity {
		t.Errorf("got %g, want %g", got.Estimates[0].Infidelity, want.Estimates[0].Infidelity)
	}
}
