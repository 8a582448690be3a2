package datasets_test

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/plotting"
	"github.com/proseqec/proseqec/qec"
)

func writeInput(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func runStudy(t *testing.T, dir, text string) (*qec.Result, error) {
	t.Helper()
	study, err := datasets.ReadStudy(writeInput(t, dir, "study.json", text))
	if err != nil {
		return nil, err
	}
	return study.Run(t.Context())
}

// withoutPath drops the study's path from a message, since it holds the name of the test.
func withoutPath(err error) string {
	parts := strings.SplitN(err.Error(), "study.json: ", 2)
	return parts[len(parts)-1]
}

func csvOf(t *testing.T, result *qec.Result) string {
	t.Helper()
	var text strings.Builder
	if err := plotting.WriteCSV(&text, result.DataFrame()); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func studyInputs(t *testing.T) string {
	dir := t.TempDir()
	for name, content := range map[string]string{
		"paulis.txt": "XXI\n-ZZI\n", "zx.txt": "0 0 0 1 1 0\n0 0 0 0 1 1\n", "hx.txt": "1 1 1 1\n", "hz.txt": "1 1 0 0\n0 0 1 1\n",
		"vector.csv": "0.1\n0.2\n0.3\n", "covariance.csv": "0.02,0.01,0.0\n0.01,0.02,0.0\n0.0,0.0,0.03\n",
		"trace.csv": "0.1,0.2,0.1\n-0.1,0.1,0.3\n0.2,-0.2,0.1\n0.1,0.1,-0.3\n",
	} {
		writeInput(t, dir, name, content)
	}
	return dir
}

// sameAsModel compares all digits of a study with those of a model.
func sameAsModel(t *testing.T, dir, text string, m qec.Model, axes ...qec.Axis) {
	t.Helper()
	got, err := runStudy(t, dir, text)
	if err != nil {
		t.Errorf("%s: %v", text, err)
		return
	}
	want := qec.Must(m.Run(t.Context(), axes...))
	if len(got.Estimates) != len(want.Estimates) {
		t.Fatalf("%s has %d points, want %d", text, len(got.Estimates), len(want.Estimates))
	}
	for i, w := range want.Estimates {
		if g := got.Estimates[i]; g.Infidelity != w.Infidelity || g.StdErr != w.StdErr || g.Samples != w.Samples || g.Eigenspace != w.Eigenspace || w.Infidelity == 0 {
			t.Errorf("%s, point %d:\n got %+v\nwant %+v", text, i, g, w)
		}
	}
}

func TestStudyNoiseKeys(t *testing.T) {
	dir, vector := studyInputs(t), []float64{0.1, 0.2, 0.3}
	trace := qec.Trace{Angles: qec.Must(datasets.ReadNumbers(filepath.Join(dir, "trace.csv"))).Rows}
	correlated := qec.Gaussian{Sigma: 0.1, Rho: 0.5, Tau: 3}
	full := make([][]float64, 6)
	for i := range full {
		full[i] = make([]float64, 6)
		full[i][i], full[i][5-i] = 0.02, 0.01
	}
	writeInput(t, dir, "full.csv", "0.02,0,0,0,0,0.01\n0,0.02,0,0,0.01,0\n0,0,0.02,0.01,0,0\n0,0,0.01,0.02,0,0\n0,0.01,0,0,0.02,0\n0.01,0,0,0,0,0.02\n")
	for keys, noise := range map[string]qec.Noise{
		`"sigma": 0.1, "rho": 0.5, "length": 2, "tau": 3, "mean": 0.02`:  qec.Gaussian{Sigma: 0.1, Rho: 0.5, Length: 2, Tau: 3, Mean: 0.02},
		`"sigma": [0.1, 0.2, 0.3], "tau": "inf"`:                         qec.Gaussian{Sigmas: vector, Tau: math.Inf(1)},
		`"mean": {"file": "vector.csv"}`:                                 qec.Gaussian{Means: vector},
		`"sigma": 0.1, "rho": 0.5, "pairs": [[1, 3]]`:                    qec.Gaussian{Sigma: 0.1, Rho: 0.5, Pairs: [][2]int{{1, 3}}},
		`"sigma": 0.1, "autocorrelation": [1, -0.4]`:                     qec.Gaussian{Sigma: 0.1, Autocorrelation: []float64{1, -0.4}},
		`"covariance": {"file": "covariance.csv"}`:                       qec.Gaussian{Covariance: [][]float64{{0.02, 0.01, 0}, {0.01, 0.02, 0}, {0, 0, 0.03}}},
		`"full_covariance": {"file": "full.csv"}`:                        qec.Gaussian{FullCovariance: full},
		`"t2star": 1e-4, "cycle_time": 1e-6`:                             qec.Gaussian{T2Star: []float64{1e-4}, CycleTime: 1e-6},
		`"telegraph": {"amplitude": 0.1, "tau": 2}`:                      qec.Telegraph{Amplitude: 0.1, Tau: 2},
		`"telegraph": {"couplings": [[0.1, 0.2, 0.3]]}, "sigma": 0.1`:    qec.Sum{qec.Gaussian{Sigma: 0.1}, qec.Telegraph{Couplings: [][]float64{vector}}},
		`"trace": {"file": "trace.csv", "shot": 2}`:                      qec.Trace{Angles: trace.Angles, Shot: 2},
		`"trace": {"file": "trace.csv", "fit": true}`:                    qec.Must(trace.Fit()),
		`"sources": [{"sigma": 0.1, "rho": 0.5, "tau": 3}, {"mean": 1}]`: qec.Sum{correlated, qec.Gaussian{Mean: 1}},

		`"sigma": 0.1, "rho": 0.5, "tau": 3, "counterpart": "markovianized"`: qec.Markovianized(correlated),
		`"sigma": 0.1, "rho": 0.5, "tau": 3, "counterpart": "uncorrelated"`:  qec.Uncorrelated(correlated),
		`"cycle_time": 1e-6, "spectrum": {"white": 100, "one_over_f": 1e6, "low": 1, "high": 1e5, "two_sided": true,
			"lorentzians": [{"rms": 1e4, "time": 1e-5}], "table": [[10, 1e4], [1e4, 10]]}`: qec.Gaussian{CycleTime: 1e-6, Spectrum: &qec.Spectrum{
			White: 100, OneOverF: 1e6, Low: 1, High: 1e5, TwoSided: true, Lorentzians: []qec.Lorentzian{{RMS: 1e4, Time: 1e-5}}, Table: [][]float64{{10, 1e4}, {1e4, 10}}}},
	} {
		sameAsModel(t, dir, `{"code": "repetition:3", "cycles": 2, "samples": 64, "noise": {`+keys+`}}`,
			qec.Model{Code: qec.Must(datasets.Code("repetition:3")), Cycles: 2, Samples: 64, Noise: noise})
	}
}

func TestStudyCodeKeys(t *testing.T) {
	dir, signed := studyInputs(t), qec.Must(qec.NewCode("XXI", "-ZZI"))
	for text, code := range map[string]*qec.Code{
		`["XXI", "-ZZI"]`:                   signed,
		`{"file": "paulis.txt"}`:            signed,
		`{"file": "zx.txt", "order": "zx"}`: qec.Must(datasets.Code("repetition:3")),
		`{"hx": "hx.txt", "hz": "hz.txt"}`:  qec.Must(datasets.Code("shor:2x2")),
	} {
		sameAsModel(t, dir, `{"noise": {"mean": 0.1}, "code": `+text+`}`, qec.Model{Code: code, Noise: qec.Gaussian{Mean: 0.1}})
	}
	sameAsModel(t, dir, `{"code": {"generators": ["XXI", "-ZZI"], "coordinates": [[0], [3], [4]]}, "noise": {"sigma": 0.1, "rho": 1, "length": 2}, "method": "exact"}`,
		qec.Model{Code: qec.Must(signed.With(qec.CodeInfo{Coordinates: [][]float64{{0}, {3}, {4}}})), Noise: qec.Gaussian{Sigma: 0.1, Rho: 1, Length: 2}, Method: qec.Exact})
}

func TestStudyModelKeys(t *testing.T) {
	study := qec.Must(datasets.ReadStudy(writeInput(t, t.TempDir(), "study.json", `{"code": {"generators": "steane", "name": "mine"}, "eigenspace": "prose", "protocol": "lt",
		"method": "exact", "cycles": 1e3, "samples": 5e4, "seed": 18446744073709551615, "relative_error": 0.02, "plain": true, "search_time": 0.5}`)))
	want := qec.Model{Code: study.Model.Code, Eigenspace: qec.PROSE, Protocol: qec.LT, Method: qec.Exact, Cycles: 1000, Samples: 50000,
		Seed: math.MaxUint64, RelativeError: 0.02, Plain: true, SearchTime: time.Second / 2}
	if study.Model != want || want.Code.String() != "mine" || want.Code.Qubits() != 7 {
		t.Errorf("got %+v", study.Model)
	}
}

func TestStudySweeps(t *testing.T) {
	dir, small, large := studyInputs(t), qec.Must(datasets.Code("repetition:3")), qec.Must(datasets.Code("shor:2x2"))
	noises := func(noises ...qec.Noise) qec.Axis {
		return qec.Vary("noise", noises, func(m *qec.Model, n qec.Noise) error { m.Noise = n; return nil })
	}
	base := qec.Gaussian{Sigma: 0.1, Rho: 0.5}
	for keys, axes := range map[string][]qec.Axis{
		`"rho": [0, 1], "protocol": ["qec", "01"]`:                        {qec.Over("rho", 0, 1), qec.Over("protocol", "qec", "01")},
		`"tau": [1, "inf"], "sigma": [0.05, 0.2]`:                         {qec.Over("tau", 1, math.Inf(1)), qec.Over("sigma", 0.05, 0.2)},
		`"code": ["repetition:3", "shor:2x2"], "length": [1, 2]`:          {qec.Over("code", small, large), qec.Over("length", 1, 2)},
		`"cycles": [1, 3], "samples": [10, 20], "seed": [0, 5]`:           {qec.Over("cycles", 1, 3), qec.Over("samples", 10, 20), qec.Over("seed", 0, 5)},
		`"eigenspace": ["00", "01"], "method": ["exact", "cumulant"]`:     {qec.Over("eigenspace", "00", "01"), qec.Over("method", "exact", "cumulant")},
		`"noise": [{"sigma": 0.2}, {"sigma": 0.3}], "mean": [0, 0.1]`:     {noises(qec.Gaussian{Sigma: 0.2}, qec.Gaussian{Sigma: 0.3}), qec.Over("mean", 0, 0.1)},
		`"counterpart": ["none", "uncorrelated"]`:                         {noises(base, qec.Uncorrelated(base))},
		`"sigma": [{"file": "vector.csv"}, 0.1]`:                          {noises(qec.Gaussian{Sigmas: []float64{0.1, 0.2, 0.3}, Rho: 0.5}, base)},
		`"telegraph": [{"amplitude": 0.1}], "sigma": [0.1], "rho": [0.5]`: {noises(qec.Sum{base, qec.Telegraph{Amplitude: 0.1}})},
		`"plain": [false, true]`:                                          {qec.Vary("plain", []bool{false, true}, func(m *qec.Model, on bool) error { m.Plain = on; return nil })},
	} {
		sameAsModel(t, dir, `{"code": "repetition:3", "noise": {"sigma": 0.1, "rho": 0.5}, "cycles": 2, "samples": 32, "sweep": {`+keys+`}}`,
			qec.Model{Code: small, Noise: base, Cycles: 2, Samples: 32}, axes...)
	}
}

func TestStudyNotesReachTheResult(t *testing.T) {
	dir := t.TempDir()
	writeInput(t, dir, "mean.csv", "angle\n0.1\n0.2\n0.3\n")
	warnings := qec.Must(runStudy(t, dir, `{"code": "repetition:3", "noise": {"mean": {"file": "mean.csv"}}}`)).Warnings()
	if len(warnings) != 1 || !strings.Contains(warnings[0], "mean.csv") || strings.Contains(warnings[0], dir) {
		t.Errorf("want a note on the header of mean.csv, got %q", warnings)
	}
}

var mistakenStudies = map[string]string{
	``:                                    "not valid JSON",
	`[]`:                                  "not an object",
	`{}`:                                  "there is no code",
	`{"code": "shor", "code": "steane"}`:  "stands twice",
	`{"code": "shor", "sigma": 0.1}`:      `unknown key "sigma"`,
	`{"code": "shor", "cycles": 2.5}`:     "cycles: 2.5 is not a whole number",
	`{"code": "shor", "eigenspace": 101}`: "not a text in quotes",
	`{"code": "shor", "seed": -1}`:        "seed: -1",
	`{"code": "shor", "plain": "yes"}`:    "true or false",

	`{"code": {"file": "zx.txt", "order": "yz"}}`:                          `"yz" is not`,
	`{"code": {"file": "zx.txt", "generators": "shor"}}`:                   "keep one",
	`{"code": "shor", "noise": {"tau": null}}`:                             "tau is null",
	`{"code": "shor", "noise": {"sigma": "0.1"}}`:                          "noise: sigma:",
	`{"code": "shor", "noise": {"sigma": {"file": "trace.csv"}}}`:          "single row or column",
	`{"code": "shor", "noise": {"pairs": [[0, 1]]}}`:                       "counted from 1",
	`{"code": "shor", "noise": {"counterpart": "other"}}`:                  `"other" is not`,
	`{"code": "shor", "noise": {"trace": {}}}`:                             `is not {"file": PATH}`,
	`{"code": "shor", "noise": {"tau": 3, "telegraph": {"amplitude": 1}}}`: "has no sigma",
	`{"code": "shor", "noise": {"sources": []}}`:                           "one or more noises",
	`{"code": {"name": "steane"}}`:                                         `it needs "generators"`,
	`{"code": "shor", "sweep": {"rho": 0.5}}`:                              "not a list",
	`{"code": "shor", "sweep": {"rho": []}}`:                               "rho",
	`{"code": "shor", "sweep": {"code": []}}`:                              "code",
	`{"code": "shor", "sweep": {"rho": [null]}}`:                           "a value to sweep over",
	`{"code": "shor", "sweep": {"roh": [0]}}`:                              `unknown key "roh"`,
	`{"code": "shor", "sweep": {"rho": [0], "noise": [{"sigma": 0.1}]}}`:   "list it before them",
	`{"saved_format": 1, "shards": 1, "inputs": {}, "study": null}`:        "not an object",
}

func TestMistakenStudiesAreRefused(t *testing.T) {
	dir := studyInputs(t)
	for text, message := range mistakenStudies {
		if _, err := runStudy(t, dir, text); err == nil || !strings.Contains(withoutPath(err), message) {
			t.Errorf("%s: got %v, want %s", text, err, message)
		}
	}
}

// FuzzStudy checks that a study is either refused or run until its deadline, without a panic.
func FuzzStudy(f *testing.F) {
	for text := range mistakenStudies {
		f.Add(text)
	}
	f.Add(`{"code": "repetition:3", "noise": {"sigma": 0.1, "rho": 0.5, "length": 2, "tau": "inf"}, "cycles": 3, "samples": 9, "sweep": {"protocol": ["lt", "01"]}}`)
	f.Add(`{"code": ["XXI", "-ZZI"], "eigenspace": "prose", "noise": {"sources": [{"mean": [0, 1, 2]}, {"t2star": 9, "cycle_time": 1}]}, "method": "cumulant"}`)
	f.Add(`{"code": "xzzx:2", "noise": {"telegraph": {"couplings": [[1, 0, 0, 1]], "tau": 2}, "spectrum": {"white": 1e-3}, "cycle_time": 1}, "samples": 9}`)
	f.Fuzz(func(t *testing.T, text string) {
		if strings.ContainsAny(text, `/\`) || strings.Contains(text, "..") {
			t.Skip("it could name a file outside the test's folder")
		}
		study, err := datasets.ReadStudy(writeInput(t, t.TempDir(), "study.json", text))
		if err != nil {
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		defer cancel()
		if result, err := study.Run(ctx); err == nil {
			for _, e := range result.Estimates {
				if e.Method == qec.Sample && (math.IsNaN(e.Infidelity) || math.IsInf(e.Infidelity, 0)) {
					t.Errorf("got %+v", e)
				}
			}
		}
	})
}
