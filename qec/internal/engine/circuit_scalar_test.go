package engine

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// The exact answer comes from the plain table, and composes whole transfer matrices.
func TestScalarTableGivesTheExactInfidelityOfFixedAngles(t *testing.T) {
	const rounding = 1e-10
	rng := rand.New(rand.NewPCG(16, 16))
	for _, c := range []struct {
		code  *prepared.Code
		about string
	}{
		{fixture.Surface(3), "X"}, {fixture.Surface(4), "X"}, {fixture.Surface(3), "Z ZZ"}, {fixture.Surface(3), "Y"},
		{codeOf("XZZXI", "-IXZZX", "XIXZZ", "ZXIXZ"), "X"}, {fixture.Surface(3), "XXIIIIIII Z"},
	} {
		for _, protocol := range []task.Protocol{task.QECOnly, task.LT, task.PT} {
			for _, size := range []float64{1e-6, 0.2} {
				axes := axesOf(c.code.N, strings.Fields(c.about)...)
				tk := fixedOnFrontier(c.code, axes, func(int) float64 { return size * rng.NormFloat64() })
				tk.Circuit = tk.Circuit.Preferring(prepared.BySize)
				if protocol == task.PT && len(tk.Circuit.Relations) > 0 {
					continue // its twirls are drawn
				}
				tk.Protocol, tk.Cycles = protocol, 40
				tk.Signs.Flip(rng.IntN(len(axes)))
				if ForSampling(tk.Problem) != ScalarTable {
					t.Fatalf("%s gets another engine", c.about)
				}
				want, _, err := new(Cache).For(tk.Problem).ExactInfidelities(t.Context(), tk)
				if err != nil {
					t.Fatal(err)
				}
				engine, angles := drawingEngineOf(tk)
				engine.Start(0)
				for cycle := range tk.Cycles {
					engine.Step(cycle, angles)
				}
				var reading Reading
				engine.Read(0, &reading)
				if got := reading.Loss[0] / LossPerInfidelity; !(math.Abs(got-want) <= rounding*want) {
					t.Errorf("%s under %s, angles of %g: got %g, want %g", c.about, protocol, size, got, want)
				}
			}
		}
	}
}

// In both cases the short schemes would be wrong.
func TestWhichTablesFollowWholeRuns(t *testing.T) {
	code := codeOf("ZZI", "IZZ")
	aboutX := fixture.Must(code.NewCircuit(axesOf(code.N, "X")))
	for name, circuit := range map[string]*prepared.Circuit{
		"a commutator that turns the logical qubit": fixture.Must(code.NewCircuit(axesOf(code.N, "XII", "YII"))),
		"a transfer matrix":                         aboutX.Preferring(prepared.ForTable),
	} {
		if len(circuit.Classes) != 1 || ForSampling(&task.Problem{Code: code, Circuit: circuit}) != Operators {
			t.Errorf("%s, with %d class bits, is taken for a number", name, len(circuit.Classes))
		}
	}
}
