package sampler

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/tally"
)

type unobserved struct{}

func (unobserved) Progress(float64) {}
func (unobserved) Added() error     { return nil }

func TestAveragesAndDifferencesMatchQuadrature(t *testing.T) {
	const qubits, sigma, samples = 3, 0.2, 20_000
	cycles := []int{9, 4}
	task := fixture.Uniform{Sigma: sigma, Rho: 1, Tau: math.Inf(1)}.On(fixture.Shor(qubits, 1))
	w := new(engine.Cache).For(task.Problem)
	process := fixture.Must(w.Open(noise.Plan{}))
	pass := Pass{NewStream: process.NewStream}
	var want []float64
	for _, count := range cycles {
		readout := engine.Readout{Rule: protocol.Bare}
		pass.Probes = append(pass.Probes, Probe{View: w.View(process, task.Encoding()), Readout: readout, Cycles: count})
		want = append(want, fixture.OverNormal(func(x float64) float64 {
			return (1 - real(cmplx.Pow(fixture.Factor(qubits, sigma*x), complex(float64(count), 0)))) / 3
		}))
	}
	want = append(want, want[0]-want[1])
	outputs := []Output{
		{Probe: 0, Ledger: &tally.Ledger{}},
		{Probe: 1, Ledger: &tally.Ledger{}},
		{Probe: 0, Subtracts: true, Minus: 1, Ledger: &tally.Ledger{}},
	}
	if err := pass.Run(t.Context(), outputs, 0, samples, unobserved{}); err != nil {
		t.Fatal(err)
	}
	for i, output := range outputs {
		got := output.Ledger.Total()
		if got.Count != samples || math.Abs(got.Mean-want[i]) > 4*got.StdErr() || got.StdErr() > 0.03*want[i] {
			t.Errorf("output %d is %g ± %g from %d samples, want %g", i, got.Mean, got.StdErr(), got.Count, want[i])
		}
	}
}
