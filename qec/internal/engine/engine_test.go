package engine

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/task"
)

func TestEngineComposesByEachRuleAndCanBeReadOnTheWay(t *testing.T) {
	const qubits = 5
	task := fixture.Uniform{Sigma: 0.1}.On(fixture.Shor(qubits, 1))
	w := new(Cache).For(task.Problem)
	view := w.View(Setup{Encoding: task.Encoding(), Dephasing: task.Gaussian.Dephasing(1)})
	const bare, echo, twirled, bound = 0, 1, 2, 3
	engine := view.NewEngine([]Readout{
		bare: {Rule: protocol.Bare}, echo: {Rule: protocol.Echo}, twirled: {}, bound: {Rule: protocol.Rule{Modulus: true}},
	}, &Scratch{})
	for run := range 2 { // the second shows that Start forgets the first
		engine.Start(0)
		want := []complex128{1, 1, 1, 1}
		for cycle, angle := range []float64{0.3, -0.1, 0.5, 0.2} {
			angles := make([]lanes.Row, qubits)
			for q := range angles {
				angles[q].Fill(angle)
			}
			engine.Step(cycle, angles)
			factor := fixture.Factor(qubits, angle)
			want[bare] *= factor
			want[echo] *= complex(real(factor), imag(factor)*math.Pow(-1, float64(cycle)))
			want[twirled] *= complex(real(factor), 0)
			want[bound] *= complex(cmplx.Abs(factor), 0)
			for readout, product := range want {
				var reading Reading
				engine.Read(readout, &reading)
				fixture.Near(t, fmt.Sprint("the loss at ", run, cycle, readout), reading.Loss[7], 1-real(product), 1e-11)
			}
		}
	}
}

func TestExactMeansMatchQuadrature(t *testing.T) {
	const qubits, sigma, mean = 3, 0.2, 0.1
	task := fixture.Uniform{Sigma: sigma, Rho: 1, Mean: mean}.On(fixture.Shor(qubits, 1))
	got := fixture.Must(new(Cache).For(task.Problem).ExactMeans(t.Context(), task.Encoding(), 1, MostTerms))[0]
	factor := func(x float64) complex128 { return fixture.Factor(qubits, mean+sigma*x) }
	fixture.Near(t, "χZZ", 1-2*got.ZZ, fixture.OverNormal(func(x float64) float64 { return real(factor(x)) }), 1e-12)
	fixture.Near(t, "χZI", 2*got.ZI, fixture.OverNormal(func(x float64) float64 { return imag(factor(x)) }), 1e-10)
}

func TestLargeCodesGetTheFrontier(t *testing.T) {
	atDistance := func(d int) *Kind { return ForSampling(&task.Problem{Code: fixture.Surface(d)}) }
	if atDistance(5) != Table || atDistance(6) != Frontier {
		t.Error("the table should sample up to distance 5")
	}
	task := fixture.Uniform{Sigma: 0.1}.On(fixture.Surface(7))
	if _, err := new(Cache).For(task.Problem).ExactMeans(t.Context(), task.Encoding(), 1, MostTerms); !OutOfReach(err) {
		t.Errorf("exact means at distance 7 give %v", err)
	}
}

func TestCacheHoldsTheTablesOfOneProblem(t *testing.T) {
	code := fixture.Shor(3, 1)
	var cache Cache
	first := cache.For(fixture.Uniform{Sigma: 0.1}.On(code).Problem)
	decoder := fixture.Must(first.Decoders(1))[0]
	if fixture.Must(cache.For(first.Problem).Decoders(1))[0] != decoder {
		t.Error("the decoder was built twice")
	}
	cache.For(fixture.Uniform{Sigma: 0.2}.On(code).Problem)
	if first.decoders != nil {
		t.Error("the first problem's decoders are still held")
	}
}
