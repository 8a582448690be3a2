package estimate

import (
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/task"
)

func conclude(t *testing.T, asked task.Task) task.Outcome {
	t.Helper()
	return fixture.Must(For(asked).Conclude(t.Context(), new(engine.Cache).For(asked.Problem), asked, Evidence{}))
}

func TestExactMatchesQuadrature(t *testing.T) {
	const qubits, sigma, mean, cycles = 5, 0.1, 0.2, 40
	asked := fixture.Uniform{Sigma: sigma, Rho: 1, Mean: mean}.On(fixture.Shor(qubits, 1))
	asked.Method, asked.Cycles = task.Exact, cycles
	re := fixture.OverNormal(func(x float64) float64 { return real(fixture.Factor(qubits, mean+sigma*x)) })
	im := fixture.OverNormal(func(x float64) float64 { return imag(fixture.Factor(qubits, mean+sigma*x)) })
	fixture.Near(t, "ε", conclude(t, asked).Infidelity, (1-real(cmplx.Pow(complex(re, im), cycles)))/3, 1e-10)
}

// With one static angle, the three-qubit code has χZZ ≈ 3θ⁴ and χZI ≈ 2θ³.
func TestCumulantsMatchGaussianMoments(t *testing.T) {
	const sigma, cycles = 0.01, 20
	asked := fixture.Uniform{Sigma: sigma, Rho: 1, Tau: math.Inf(1)}.On(fixture.Shor(3, 1))
	asked.Method, asked.Cycles = task.Cumulant, cycles
	got := conclude(t, asked).Cumulants
	fixture.Near(t, "κ₁", got.Kappa1, -2*cycles*3*3*math.Pow(sigma, 4), 1e-12)
	fixture.Near(t, "κ₂ coherent", got.Kappa2Coherent, -4*cycles*cycles*4*15*math.Pow(sigma, 6), 1e-12)
	fixture.Near(t, "κ₂ incoherent", got.Kappa2Incoherent, 4*cycles*cycles*9*(105-9)*math.Pow(sigma, 8), 1e-12)
	fixture.Near(t, "R_c", got.CorrelatedCycles, cycles, 1e-12)
}

func TestRefusalsFollowTheTable(t *testing.T) {
	small := fixture.Shor(3, 1)
	telegraph := fixture.Uniform{}.On(small)
	telegraph.Problem = &task.Problem{Code: small, Source: noise.Sum{noise.Telegraph{}}}
	remembering := fixture.Uniform{Sigma: 0.1, Tau: 5}.On(small)
	remembering.Cycles = 2
	large := fixture.Uniform{Sigma: 0.1}.On(small.WithoutTable())
	for _, method := range Methods {
		for i, c := range []struct {
			asked   task.Task
			refused bool
		}{{telegraph, method.NeedsGaussian}, {remembering, method.NeedsIndependentCycles}, {large, method.NeedsTable}} {
			c.asked.Method = method.Name
			if err := Check(c.asked); (err != nil) != c.refused {
				t.Errorf("%s, case %d: %v", method.Name, i, err)
			}
		}
	}
}

func TestTheManualHasTheTableOfMethods(t *testing.T) {
	choose := func(needs bool, then string) string { return map[bool]string{true: then, false: "any"}[needs] }
	bound := map[BoundSupport]string{
		Always: "yes", WithWholeChannels: "where the table samples", WithFixedAngles: "for fixed angles",
	}
	table := "| Method | Noise | Cycles | Code | Protocol `bound` |\n|---|---|---|---|---|\n"
	for _, m := range Methods {
		table += fmt.Sprintf("| `%s` | %s | %s | %s | %s |\n", m.Name, choose(m.NeedsGaussian, "Gaussian"),
			choose(m.NeedsIndependentCycles, "independent, or just one"), choose(m.NeedsTable, "with a table"), bound[m.Bound])
	}
	if manual := fixture.Must(os.ReadFile("../../../docs/limits.md")); !strings.Contains(string(manual), table) {
		t.Errorf("docs/limits.md should hold:\n%s", table)
	}
}
