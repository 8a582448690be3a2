package qec_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// stimCases have signs, redundant generators, Y letters, and Z stabilizers that only a product shows.
var stimCases = []struct{ generators, eigenspace string }{
	{"XXI IXX", "10"},
	{"ZZI -IZZ", "01"},
	{"XZZXI -IXZZX XIXZZ ZXIXZ", "1100"},
	{"YYI III IYY YIY", "1001"},
	{"XXII YYII -ZZII IIXX", "1011"},
	{"YZZYI IYZZY YIYZZ ZYIYZ ZZYIY", "10001"},
	{"XXIIIIIII IXXIXXIII IIIXXIXXI IIIIIIIXX ZZIZZIIII IIZIIZIII IIIZIIZII IIIIZZIZZ", "00000110"},
}

func TestStimCircuitsHoldTheEigenspace(t *testing.T) {
	for _, c := range stimCases {
		generators := strings.Fields(c.generators)
		code := qec.Must(qec.NewCode(generators...))
		model := qec.Model{Code: code, Eigenspace: qec.Eigenspace(c.eigenspace), Cycles: 2}
		circuit := qec.Must(model.Stim(t.Context()))
		for seed := range uint64(16) {
			m := runStim(t, circuit.Text, code.Qubits(), seed, noFlip)
			const rounds = 3 // the first has no detectors
			afterPreparing := m.results[len(m.results)-rounds*len(generators)-1:]
			if m.symptoms() != 0 || len(m.detectors) != 2*len(generators) || slices.Contains(afterPreparing, true) {
				t.Fatalf("%v: without noise, results %v and detectors %v", c, m.results, m.detectors)
			}
			for i, generator := range generators {
				letters, negative := strings.CutPrefix(generator, "-")
				var factors []string
				for q, letter := range letters {
					if letter != 'I' {
						factors = append(factors, fmt.Sprintf("%c%d", letter, q))
					}
				}
				want := 1.0
				if negative != (c.eigenspace[i] == '1') {
					want = -1
				}
				if got := m.expectation(factors); math.Abs(got-want) > 1e-9 {
					t.Errorf("%v: %s is %g, want %g", c, letters, got, want)
				}
			}
		}
	}
}

func checkStimRate(t *testing.T, model qec.Model) *qec.StimCircuit {
	t.Helper()
	model.Protocol = qec.PT
	model.Method = qec.Exact
	circuit := qec.Must(model.Stim(t.Context()))
	want := qec.Must(model.Run(t.Context())).Estimates[0].Infidelity
	if got := 2 * stimFailureRate(t, circuit.Text, model.Code.Qubits()) / 3; !(math.Abs(got/want-1) < 1e-9) {
		t.Errorf("the circuit gives %g, and PT %g:\n%s", got, want, circuit)
	}
	return circuit
}

func TestStimCircuitsFailAsOftenAsPhysicalTwirling(t *testing.T) {
	for _, c := range stimCases {
		code := qec.Must(qec.NewCode(strings.Fields(c.generators)...))
		noise := qec.Gaussian{Mean: 0.05}
		for q := range code.Qubits() {
			noise.Sigmas = append(noise.Sigmas, 0.1+0.02*float64(q%4))
		}
		checkStimRate(t, qec.Model{Code: code, Noise: noise, Eigenspace: qec.Eigenspace(c.eigenspace), Cycles: 2})
	}
}

func TestStimRepeatsOnlyCyclesThatAreAlike(t *testing.T) {
	const qubits = 3
	variances := []float64{0.01, 0.04, 0.04, 0.02}
	covariance := make([][]float64, qubits*len(variances))
	for i := range covariance {
		covariance[i] = make([]float64, len(covariance))
		covariance[i][i] = variances[i/qubits]
	}
	code := qec.Must(datasets.Code("repetition:3"))
	circuit := checkStimRate(t, qec.Model{Code: code, Noise: qec.Gaussian{FullCovariance: covariance}, Cycles: 4})
	if strings.Count(circuit.Text, "Z_ERROR(") != 3 || !strings.Contains(circuit.Text, "REPEAT 2 {") {
		t.Error(circuit)
	}
	long := qec.Must(qec.Model{Code: code, Noise: qec.Gaussian{Sigma: 0.1, Tau: 9}, Cycles: 1e9}.Stim(t.Context()))
	if !strings.Contains(long.Text, "REPEAT 1000000000 {") || !strings.Contains(long.Text, "QUBIT_COORDS(2, 0) 2\n") {
		t.Error(long)
	}
}

func TestStimSearchesThePROSE(t *testing.T) {
	model := qec.Model{Code: qec.Must(datasets.Code("surface:3")), Noise: qec.Gaussian{Sigma: 0.03, Rho: 0.8}}
	model.Eigenspace = qec.PROSE
	searched := qec.Must(model.Stim(t.Context()))
	model.Eigenspace = qec.Must(model.Search(t.Context())).Best
	if searched.Eigenspace != model.Eigenspace || searched.Text != qec.Must(model.Stim(t.Context())).Text ||
		!strings.Contains(searched.Text, "MPP !Z") {
		t.Errorf("want %s, got\n%s", model.Eigenspace, searched)
	}
}

func TestANameOrNoteStaysAStimComment(t *testing.T) {
	const text = "a\nH 0\rH 1\x00\xff%d"
	code := qec.Must(qec.Must(qec.NewCode("XX")).With(qec.CodeInfo{Name: text, Notes: []string{text}}))
	circuit := qec.Must(qec.Model{Code: code}.Stim(t.Context()))
	runStim(t, circuit.Text, code.Qubits(), 0, noFlip) // it knows no H
	if strings.Contains(circuit.Text, "\x00") || strings.Contains(circuit.Text, "\xff") {
		t.Errorf("%q", circuit)
	}
}

type stillSampler struct{}

func (stillSampler) Sample(*rand.Rand, [][]float64) {}

func TestStimNeedsASamplersFlipProbabilities(t *testing.T) {
	model := qec.Model{Code: qec.Must(qec.NewCode("XX")), Noise: qec.Custom{Sampler: stillSampler{}}}
	if _, err := model.Stim(t.Context()); err == nil || !strings.Contains(err.Error(), "FlipProbabilities") {
		t.Errorf("got %v", err)
	}
	model.Noise = qec.Custom{Sampler: stillSampler{}, FlipProbabilities: []float64{0, 0.25}}
	if circuit := qec.Must(model.Stim(t.Context())); !strings.Contains(circuit.Text, "TICK\nZ_ERROR(0.25) 1\nMPP") {
		t.Error(circuit)
	}
}

// A setting that adds noise or changes the experiment must not be left out of a circuit in silence.
func TestStimAccountsForEverySetting(t *testing.T) {
	accounted := []string{"Protocol", "Cycles", "Method", "Samples", "RelativeError", "Seed", "Plain", "SearchTime"}
	for field := range reflect.TypeFor[task.Settings]().Fields() {
		if !slices.Contains(accounted, field.Name) {
			t.Errorf("make Model.Stim write or refuse %s, if it changes the experiment; then list it here", field.Name)
		}
	}
}
