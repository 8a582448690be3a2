package datasets_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

func TestADistanceGivesTheNumbersOfTheNamedCodes(t *testing.T) {
	const rest = `{"noise": {"sigma": 0.1}, "method": "exact", `
	infidelities := func(studies ...string) (all []float64) {
		for _, study := range studies {
			all = append(all, qec.Must(runStudy(t, t.TempDir(), rest+study+"}")).DataFrame().Col("infidelity").Float()...)
		}
		return all
	}
	for study, same := range map[string][]string{
		`"code": "Colour", "distance": 3, "cycles": "distance"`: {`"code": "colour:3", "cycles": 3`},
		`"distance": 2, "sweep": {"code": ["xzzx", "shor"]}`:    {`"code": "xzzx:2"`, `"code": "shor:2"`},
		`"code": "repetition", "cycles": "distance", "sweep": {"distance": [3, 5]}`: {
			`"code": "repetition:3", "cycles": 3`, `"code": "repetition:5", "cycles": 5`},
		`"sweep": {"distance": [2, 3], "cycles": [4], "code": ["surface", "repetition"]}`: {
			`"cycles": 4, "sweep": {"code": ["surface:2", "repetition:2", "surface:3", "repetition:3"]}`},
		`"sweep": {"cycles": [4], "code": ["surface", "repetition"], "distance": [2, 3]}`: {
			`"cycles": 4, "sweep": {"code": ["surface:2", "surface:3", "repetition:2", "repetition:3"]}`},
	} {
		if got, want := infidelities(study), infidelities(same...); !slices.Equal(got, want) {
			t.Errorf("%s gives %v, want %v", study, got, want)
		}
	}

	model := qec.Model{Noise: qec.Gaussian{Sigma: 0.1}, Method: qec.Exact}
	inGo := qec.Must(model.Run(t.Context(), datasets.OverDistanceAndCycles("repetition", 5)))
	if want := infidelities(`"code": "repetition:5", "cycles": 5`)[0]; inGo.Estimates[0].Infidelity != want {
		t.Errorf("got %v, want %g", inGo, want)
	}
}

func TestASavedSweepOverTheDistanceKeepsItsNotes(t *testing.T) {
	dir := t.TempDir()
	writeInput(t, dir, "lags.csv", "correlation\n1\n0.3\n")
	path := writeInput(t, dir, "study.json", `{"code": "repetition", "samples": 256,
		"noise": {"sigma": 0.1, "autocorrelation": {"file": "lags.csv"}}, "sweep": {"distance": [3, 5]}}`)
	saved, _, err := qec.Must(datasets.ReadStudy(path)).Save(dir, 1)
	want := csvOf(t, qec.Must(qec.Must(saved, err).Run(t.Context())))
	got := csvOf(t, qec.Must(datasets.Load(t.Context(), dir)))
	if got != want || !strings.HasPrefix(got, "distance,") || strings.Count(got, "lags.csv") != 2 {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestMistakesWithADistanceAreNamed(t *testing.T) {
	for study, want := range map[string]string{
		`{"distance": 3}`:                                                                            "needs a family",
		`{"code": "surface:3", "distance": 5}`:                                                       "without a size",
		`{"code": ["XX"], "distance": 5}`:                                                            "is not a family",
		`{"code": "surface", "distance": 1}`:                                                         "at least 2",
		`{"code": "surface", "distance": [3, 5]}`:                                                    "not a whole number",
		`{"code": "surface", "distance": 1e9}`:                                                       "too large",
		`{"code": "surface:3", "cycles": "distance"}`:                                                "needs a distance",
		`{"code": "colour", "sweep": {"distance": [3, 4]}}`:                                          "is odd",
		`{"code": "surface", "sweep": {"distance": []}}`:                                             "empty",
		`{"code": "surface", "distance": 3, "sweep": [1]}`:                                           "braces",
		`{"code": "shor", "distance": 3, "cycles": "distance", "sweep": {"cycles": [1]}}`:            "swept too",
		`{"code": "repetition", "readout": [0.1, 0.1], "sweep": {"distance": [3, 5]}}`:               "cannot follow",
		`{"code": "repetition", "noise": {"about": "ZIZ"}, "sweep": {"distance": [3, 5]}}`:           "cannot follow",
		`{"code": "repetition", "noise": {"sigma": [0.1, 0.1, 0.2]}, "sweep": {"distance": [3, 5]}}`: "cannot follow",
	} {
		if _, err := runStudy(t, t.TempDir(), study); err == nil || !strings.Contains(withoutPath(err), want) {
			t.Errorf("%s: got %v, want %q", study, err, want)
		}
	}
}

func TestCodesAndDistancesAreNotSweptTogether(t *testing.T) {
	codes := qec.Over("code", qec.Must(datasets.Code("steane")), qec.Must(datasets.Code("shor")))
	distances := datasets.OverDistance("surface", 3, 5)
	for _, axes := range [][]qec.Axis{{codes, distances}, {distances, codes}} {
		_, err := qec.Model{}.Run(t.Context(), axes...)
		if err == nil || !strings.Contains(err.Error(), "both choose the code") {
			t.Errorf("got %v", err)
		}
	}
}
