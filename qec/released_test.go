package qec_test

import (
	"encoding/json"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/proseqec/proseqec/qec"
)

// The questions in this file are those that the first release answered into testdata/release1. Their
// models must stay as they are, since a store finds its work by them; testdata/README.md says more.

// A question is a model, and the way in which it is read back from a store.
type question struct {
	name  string
	kind  questionKind
	model qec.Model
	axes  []qec.Axis
}

type questionKind int

const (
	byMerge questionKind = iota
	byCompare
	bySearch
)

// releasedShards is the number of shards in which the release ran each sweep.
const releasedShards = 2

// An answer holds columns of text by their name. Floats have all their digits.
type answer map[string][]string

func (a answer) addTable(prefix string, table dataframe.DataFrame) {
	for _, name := range table.Names() {
		column := table.Col(name)
		switch {
		case name == "warnings": // their wording is no promise
		case column.Type() == series.Float:
			a.addFloats(prefix+name, column.Float()...)
		default:
			a[prefix+name] = column.Records()
		}
	}
}

func (a answer) addFloats(name string, values ...float64) {
	for _, value := range values {
		a[name] = append(a[name], strconv.FormatFloat(value, 'e', -1, 64))
	}
}

func (q question) ask(store string) (answer, error) {
	model := q.model
	model.Store = store
	got := answer{}
	switch q.kind {
	case byMerge:
		result, err := model.Merge(ctx, releasedShards, q.axes...)
		if err != nil {
			return nil, err
		}
		got.addTable("", result.DataFrame())
	case byCompare:
		compared, err := model.Compare(ctx, q.axes...)
		if err != nil {
			return nil, err
		}
		got.addTable("", compared.DataFrame())
		got.addTable("differences.", compared.Differences())
	case bySearch:
		ranked, err := model.Search(ctx)
		if err != nil {
			return nil, err
		}
		got.addTable("", ranked.DataFrame())
		got.addFloats("OverConventional", ranked.OverConventional.Factor, ranked.OverConventional.StdErr)
		got.addFloats("OverPT", ranked.OverPT.Factor, ranked.OverPT.StdErr)
		got["Best"] = []string{string(ranked.Best)}
		got["Operator"] = []string{ranked.Operator}
		got["Proven"] = []string{strconv.FormatBool(ranked.Proven)}
		got["Indifferent"] = []string{strconv.FormatBool(ranked.Indifferent)}
	}
	return got, nil
}

// commonKick turns all qubits by one uniform angle in each cycle.
type commonKick struct{ largest float64 }

func (k commonKick) Sample(rng *rand.Rand, angles [][]float64) {
	for _, cycle := range angles {
		angle := k.largest * (2*rng.Float64() - 1)
		for qubit := range cycle {
			cycle[qubit] = angle
		}
	}
}

// releasedTrace has angles that are exact in binary, so that they have one key on every processor.
func releasedTrace() [][]float64 {
	const cycles, step = 64, 1.0 / 64
	angles := make([][]float64, cycles)
	for cycle := range angles {
		angles[cycle] = []float64{step * float64(cycle%7), step * float64(cycle%5), -step * float64(cycle%3)}
	}
	return angles
}

const fittedTrace = "fitted trace"

// releasedNoises sets every field of every kind of noise, for three qubits and two cycles.
func releasedNoises() map[string]qec.Noise {
	const cycleTime = 1e-6
	ofSpectrum := func(spectrum qec.Spectrum) qec.Noise {
		return qec.Gaussian{Spectrum: &spectrum, CycleTime: cycleTime}
	}
	drift := qec.Gaussian{Sigma: 0.05, Rho: 0.5, Tau: 4}
	fluctuators := qec.Telegraph{Amplitude: 0.05, Tau: 9}
	kick := commonKick{largest: 0.1}
	flips := []float64{3e-3, 3e-3, 4e-3}
	return map[string]qec.Noise{
		"none":            nil,
		"sigma":           qec.Gaussian{Sigma: 0.05},
		"sigmas":          qec.Gaussian{Sigmas: []float64{0.03, 0.05, 0.07}},
		"rho":             qec.Gaussian{Sigma: 0.05, Rho: -0.25},
		"length":          qec.Gaussian{Sigma: 0.05, Rho: 0.5, Length: 2},
		"pairs":           qec.Gaussian{Sigma: 0.05, Rho: 0.5, Pairs: [][2]int{{1, 3}}},
		"tau":             qec.Gaussian{Sigma: 0.05, Tau: 4},
		"quasi-static":    qec.Gaussian{Sigma: 0.05, Tau: inf},
		"autocorrelation": qec.Gaussian{Sigma: 0.05, Autocorrelation: []float64{1, 0.3}},
		"mean":            qec.Gaussian{Sigma: 0.05, Mean: 0.02},
		"means":           qec.Gaussian{Sigma: 0.05, Means: []float64{0.01, 0, -0.03}},
		"one t2star":      qec.Gaussian{T2Star: []float64{2e-4}, CycleTime: cycleTime},
		"t2star of each":  qec.Gaussian{T2Star: []float64{2e-5, 3e-5, 4e-5}, CycleTime: cycleTime, Tau: inf},
		"white":           ofSpectrum(qec.Spectrum{White: 500}),
		"two-sided":       ofSpectrum(qec.Spectrum{White: 500, TwoSided: true}),
		"one over f":      ofSpectrum(qec.Spectrum{OneOverF: 1e7, Low: 10, High: 1e5}),
		"lorentzians":     ofSpectrum(qec.Spectrum{Lorentzians: []qec.Lorentzian{{RMS: 1e4, Time: 5e-6}}}),
		"spectrum table":  ofSpectrum(qec.Spectrum{Table: [][]float64{{1e2, 1e5}, {1e4, 1e4}, {1e5, 1e2}}}),
		"covariance":      qec.Gaussian{Covariance: [][]float64{{3e-3, 1e-3, 0}, {1e-3, 2e-3, 0}, {0, 0, 1e-3}}},
		"full covariance": qec.Gaussian{FullCovariance: [][]float64{
			{3e-3, 1e-3, 0, 1e-3, 0, 0},
			{1e-3, 3e-3, 0, 0, 1e-3, 0},
			{0, 0, 3e-3, 0, 0, 1e-3},
			{1e-3, 0, 0, 2e-3, 0, 0},
			{0, 1e-3, 0, 0, 2e-3, 0},
			{0, 0, 1e-3, 0, 0, 2e-3},
		}},
		"telegraph amplitude": fluctuators,
		"telegraph couplings": qec.Telegraph{Couplings: [][]float64{{0.05, 0.02, 0}, {0, 0.03, -0.04}}, Tau: 2},
		"trace":               qec.Trace{Angles: releasedTrace()},
		"trace in shots":      qec.Trace{Angles: releasedTrace(), Shot: 16},
		fittedTrace:           qec.Must(qec.Trace{Angles: releasedTrace(), Shot: 32}.Fit()),
		"custom":              qec.Custom{Sampler: kick, Key: "kick 0.1"},
		"custom with flips":   qec.Custom{Sampler: kick, Key: "kick 0.1", FlipProbabilities: flips},
		"sum":                 qec.Sum{drift, fluctuators},
		"nested sum":          qec.Sum{qec.Sum{drift, qec.Gaussian{Sigma: 0.01}}, qec.Gaussian{Mean: 0.02}},
		"markovianized":       qec.Markovianized(drift),
		"uncorrelated":        qec.Uncorrelated(drift),
		"counterpart of sum":  qec.Markovianized(qec.Sum{drift, qec.Gaussian{Sigma: 0.01}}),
	}
}

// releasedQuestions has every kind of noise, and every kind of record with each setting of its key.
func releasedQuestions() []question {
	var questions []question
	add := func(name string, kind questionKind, model qec.Model, axes ...qec.Axis) {
		questions = append(questions, question{name, kind, model, axes})
	}
	repetition, surface := named("repetition:3"), named("surface:3")
	for name, noise := range releasedNoises() {
		add(name, byMerge, qec.Model{Code: repetition, Noise: noise, Cycles: 2, Samples: 128})
	}

	drift := qec.Gaussian{Sigma: 0.05, Rho: 0.5, Tau: 20}
	white := qec.Gaussian{Sigma: 0.05, Rho: 0.5}
	fixed := qec.Gaussian{Means: []float64{0.1, 0.2, -0.05}}
	small := qec.Model{Code: repetition, Noise: drift, Cycles: 6, Samples: 128}
	protocols := qec.Over("protocol", qec.QECOnly, qec.LT, qec.PT, qec.Echo, "0110")
	seeds := qec.Over[uint64]("seed", 7, math.MaxUint64)

	add("protocols", byMerge, small, protocols)
	add("bound", byMerge, small, qec.Over("protocol", qec.LDDBound))
	add("seeds", byMerge, small, seeds)
	add("cycles", byMerge, small, qec.Over("cycles", 1, 30))
	add("plain, with a partial batch", byMerge,
		qec.Model{Code: repetition, Noise: drift, Cycles: 6, Samples: 1001, Plain: true})
	add("to the default error", byMerge, qec.Model{Code: repetition, Noise: drift, Cycles: 3})
	add("to a given error", byMerge, qec.Model{Code: repetition, Noise: drift, Cycles: 4, RelativeError: 0.05})
	add("to an error out of reach", byMerge,
		qec.Model{Code: repetition, Noise: drift, Cycles: 5, RelativeError: 1e-6, Samples: 600})
	add("eigenspaces", byMerge, qec.Model{Code: surface, Noise: drift, Cycles: 2, Samples: 128},
		qec.Over("eigenspace", qec.Conventional, "00000110", "10001001"))
	add("codes", byMerge, small,
		qec.Over("code", qec.Must(qec.NewCode("XXI", "-IXX", "-XIX")), named("five-qubit"), named("steane")))

	large := qec.Model{Code: named("surface:7"), Noise: drift, Cycles: 2, Samples: 128}
	add("frontier", byMerge, large, qec.Over("protocol", qec.QECOnly, qec.PT))
	add("frontier, as flips", byMerge,
		qec.Model{Code: large.Code, Noise: qec.Gaussian{Sigma: 0.1}, Cycles: 2, Samples: 128})
	add("frontier, fixed angles", byMerge, qec.Model{Code: large.Code, Noise: qec.Gaussian{Mean: 0.1}, Samples: 128})

	cumulants := qec.Over("method", qec.Cumulant, qec.FirstCumulant, qec.FullCumulant, qec.DirectCumulant)
	add("exact", byMerge, qec.Model{Code: repetition, Noise: white, Cycles: 6, Method: qec.Exact}, protocols)
	add("cumulants", byMerge, small, cumulants, protocols)
	add("fixed angles", byMerge, qec.Model{Code: repetition, Noise: fixed, Cycles: 6},
		qec.Over("method", qec.Sample, qec.Exact), qec.Over("protocol", qec.QECOnly, qec.LT, qec.PT))

	add("sequences", byMerge, small, qec.Over("protocol", qec.LDD), seeds)
	swinging := qec.Gaussian{Sigma: 0.05, Rho: 1, Autocorrelation: []float64{1, -0.5, 0.25, -0.125, 0.0625, 0}}
	add("sequence other than the echo", byMerge,
		qec.Model{Code: repetition, Noise: swinging, Cycles: 6, Samples: 128, Protocol: qec.LDD})
	add("sequences without sampling", byMerge,
		qec.Model{Code: repetition, Noise: white, Cycles: 6, Protocol: qec.LDD},
		qec.Over("method", qec.Exact, qec.Cumulant))

	// Searches under a sequence of bits are left out: their keys are ambiguous, and so are not promised.
	searched := qec.Model{Code: surface, Noise: drift, Cycles: 3, Samples: 128, Eigenspace: qec.PROSE}
	hurried := with(searched, func(m *qec.Model) { m.Seed, m.SearchTime = 7, time.Second })
	analytic := qec.Model{Code: surface, Noise: white, Cycles: 3, Eigenspace: qec.PROSE}
	add("searches", byMerge, searched, qec.Over("protocol", qec.QECOnly, qec.LT, qec.Echo, qec.LDD, qec.LDDBound))
	add("search with a seed and a time", byMerge, hurried)
	add("searches without sampling", byMerge, analytic, qec.Over("method", qec.Exact, qec.Cumulant))

	add("comparison", byCompare, searched, qec.Over("rho", 0.25, 1))
	add("comparison to an error", byCompare, qec.Model{Code: surface, Noise: drift, Cycles: 2, RelativeError: 0.1})
	add("comparison by cumulants", byCompare, qec.Model{Code: surface, Noise: drift, Cycles: 4, Method: qec.Cumulant})

	coherent := qec.Model{Code: surface, Noise: qec.Gaussian{Sigma: 0.05, Mean: 0.1, Tau: 20}, Cycles: 20, Samples: 256}
	add("ranking by one cycle", bySearch, qec.Model{Code: surface, Noise: white})
	add("ranking by symmetry", bySearch, qec.Model{Code: surface, Noise: qec.Gaussian{Sigma: 0.05}})
	add("ranking by whole runs", bySearch, coherent)
	add("ranking by cumulants", bySearch, with(searched, func(m *qec.Model) { m.Method = qec.Cumulant }))
	add("ranking with every setting", bySearch,
		with(hurried, func(m *qec.Model) { m.Protocol, m.RelativeError, m.Plain = qec.Echo, 0.1, true }))
	return questions
}

// sameCell allows floats the last digits, which differ where a processor fuses multiply-adds.
func sameCell(got, want string) bool {
	const tolerance = 1e-13
	if got == want {
		return true
	}
	gotNumber, gotErr := strconv.ParseFloat(got, 64)
	wantNumber, wantErr := strconv.ParseFloat(want, 64)
	// Bits, seeds and counts parse too, but have no exponent and must match to the letter.
	isFloat := gotErr == nil && wantErr == nil && strings.Contains(want, "e")
	return isFloat && math.Abs(gotNumber-wantNumber) <= tolerance*math.Abs(wantNumber)
}

// logSizes gives the size of each log of a store, by its name.
func logSizes(store string) map[string]int64 {
	sizes := map[string]int64{}
	for _, log := range qec.Must(os.ReadDir(filepath.Join(store, "results"))) {
		sizes[log.Name()] = qec.Must(log.Info()).Size()
	}
	return sizes
}

func TestTheFirstReleasesStoreStillAnswers(t *testing.T) {
	released := filepath.Join("testdata", "release1")
	var answers map[string]answer
	qec.Must(0, json.Unmarshal(qec.Must(os.ReadFile(released+".json")), &answers))
	questions := releasedQuestions()
	if len(questions) != len(answers) {
		t.Errorf("%d questions for %d answers", len(questions), len(answers))
	}
	for _, q := range questions {
		t.Run(q.name, func(t *testing.T) {
			if q.name == fittedTrace && runtime.GOARCH != "amd64" {
				t.Skip("the key holds every bit of the fit, which was made on amd64")
			}
			store := t.TempDir()
			qec.Must(0, os.CopyFS(store, os.DirFS(released)))
			got, err := q.ask(store)
			if err != nil {
				t.Fatalf("the saved work was not found, so a key has changed: %v", err)
			}
			if !maps.Equal(logSizes(store), logSizes(released)) {
				t.Error("work was done again, so a key has changed")
			}
			if len(answers[q.name]) == 0 {
				t.Fatal("the release's answer is missing")
			}
			for column, want := range answers[q.name] {
				if !slices.EqualFunc(got[column], want, sameCell) {
					t.Errorf("%s is %v, and the release gave %v", column, got[column], want)
				}
			}
		})
	}
}
