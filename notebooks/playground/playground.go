// Package playground is the panel of sliders in the notebook 07-playground. It uses only the public
// API, so a copy of it in a cell is a start for a panel of your own.
package playground

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/plotting/live"
	"github.com/proseqec/proseqec/qec"
)

var (
	codes = []string{
		"surface:3", "repetition:3", "repetition:4", "shor", "steane", "five-qubit", "css9:1", "css9:2", "css9:3",
	}
	lengths = []string{noDecay, "10", "5", "3", "2", "1", "0.5"}
)

const (
	noDecay                 = "∞"
	leastSigma, mostSigma   = 0.001, 0.1
	leastTau, mostTau       = 0.1, 1e5
	leastCycles, mostCycles = 2, 1000
	points                  = 7 // on each curve
	samples                 = 2048
)

// Run shows the sliders, and redraws the five strategies after every move until Done is pressed.
func Run() error {
	code := live.Select("code", codes...)
	sigma := live.LogSlider("σ", leastSigma, mostSigma, 0.02)
	correlation := live.Slider("correlation", -1, 1, 0.5)
	length := live.Select("range ℓ", lengths...)
	tau := live.LogSlider("τ", leastTau, mostTau, 100)
	cycles := live.LogSlider("R", leastCycles, mostCycles, 100).Whole()
	draw := func(ctx context.Context, v live.View) error {
		chosen := settings{
			code: v.Choice(code), length: v.Choice(length),
			sigma: v.Number(sigma), correlation: v.Number(correlation), tau: v.Number(tau),
			cycles: int(v.Number(cycles)),
		}
		// The expansion answers at once; the samples follow unless a move overtakes them.
		for _, methods := range [][]qec.Method{{qec.Cumulant}, {qec.Cumulant, qec.Sample}} {
			model, comparison, err := chosen.compare(ctx, methods)
			if err != nil {
				return err
			}
			v.Show(comparison.Plot().Log(true, true).Title(chosen.title(model.Code)), report(model, comparison))
		}
		return nil
	}
	return live.Run(draw, code, sigma, correlation, length, tau, cycles)
}

// settings are the positions of the controls.
type settings struct {
	code, length            string
	sigma, correlation, tau float64
	cycles                  int
}

// rho maps the slider onto the correlations that n qubits can have. They cannot all oppose one
// another by more than −1/(n−1). A decay with distance only weakens them, so the limit serves there too.
func (s settings) rho(qubits int) float64 {
	if s.correlation < 0 {
		return s.correlation / float64(qubits-1)
	}
	return s.correlation
}

func (s settings) title(code *qec.Code) string {
	return s.code + ", ϱ = " + strconv.FormatFloat(s.rho(code.Qubits()), 'g', 3, 64)
}

func (s settings) model() (qec.Model, error) {
	code, err := placed(s.code)
	if err != nil {
		return qec.Model{}, err
	}
	noise := qec.Gaussian{Sigma: s.sigma, Rho: s.rho(code.Qubits()), Tau: s.tau}
	if s.length != noDecay {
		noise.Length, err = strconv.ParseFloat(s.length, 64)
	}
	return qec.Model{Code: code, Noise: noise, Cycles: s.cycles, Samples: samples}, err
}

// compare evaluates the strategies up to R cycles. The last estimates are those at R by the last method.
func (s settings) compare(ctx context.Context, methods []qec.Method) (qec.Model, *qec.Comparison, error) {
	model, err := s.model()
	if err != nil {
		return model, nil, err
	}
	var steps []int
	for _, step := range qec.Geomspace(1, float64(s.cycles), points) {
		steps = append(steps, int(math.Round(step)))
	}
	comparison, err := model.Compare(ctx, qec.Over("method", methods...), qec.Over("cycles", slices.Compact(steps)...))
	return model, comparison, err
}

// placed returns a named code. If it has no lattice its qubits stand in a row, one unit apart.
func placed(name string) (*qec.Code, error) {
	code, err := datasets.Code(name)
	if err != nil {
		return nil, err
	}
	if _, err := code.Lattice(qec.Conventional); err == nil {
		return code, nil
	}
	row := make([][]float64, code.Qubits())
	for q := range row {
		row[q] = []float64{float64(q)}
	}
	return code.With(qec.CodeInfo{Coordinates: row})
}
