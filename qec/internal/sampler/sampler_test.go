package sampler

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/tally"
)

func TestAveragesAndDifferencesMatchQuadrature(t *testing.T) {
	const qubits, sigma, samples = 3, 0.2, 20_000
	cycles := []int{9, 4}
	task := fixture.Uniform{Sigma: sigma, Rho: 1, Tau: math.Inf(1)}.On(fixture.Shor(qubits, 1))
	w := new(engine.Cache).For(task.Problem)
	process := fixture.Must(w.Open(fixture.Must(engine.PlainDrawing(task.Problem, cycles[0]))))
	pass := &Runs{NewStream: process.NewStream}
	view := w.View(engine.Setup{Encoding: task.Encoding(), Dephasing: process.Dephasing})
	var want []float64
	for _, count := range cycles {
		readout := engine.Readout{Rule: protocol.Bare}
		pass.Probes = append(pass.Probes, Probe{View: view, Readout: readout, Cycles: count})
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
	if err := Run(t.Context(), pass, 0, outputs, 0, samples, Unobserved{}); err != nil {
		t.Fatal(err)
	}
	for i, output := range outputs {
		got := output.Ledger.Total()
		if got.Count != samples || math.Abs(got.Mean-want[i]) > 4*got.StdErr() || got.StdErr() > 0.03*want[i] {
			t.Errorf("output %d is %g ± %g from %d samples, want %g", i, got.Mean, got.StdErr(), got.Count, want[i])
		}
	}
}

func TestAControlIsSafeOnlyWhereItsTailWasReached(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	squares, highPowers := make([]float64, 1024), make([]float64, 1024)
	for i := range squares {
		x := rng.NormFloat64()
		squares[i] = x * x
		highPowers[i] = math.Pow(x, 16)
	}
	const meanOfHighPower = 15 * 13 * 11 * 9 * 7 * 5 * 3
	if !(control{mean: 1}).safe(squares) {
		t.Error("x² is refused")
	}
	if (control{mean: meanOfHighPower}).safe(highPowers) || (control{mean: 1.5}).safe(squares) {
		t.Error("a control passes whose mean the samples do not show")
	}
}
