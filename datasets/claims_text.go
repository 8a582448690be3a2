package datasets

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/proseqec/proseqec/qec"
)

// The two noise strengths of the figures: σ² = 1e-3, and 2e-4 where a common angle lasts 1,000 cycles.
var sigma, weakSigma = math.Sqrt(1e-3), math.Sqrt(2e-4)

// commonAngle is the three-qubit code over 1,000 cycles, with one angle for all its qubits.
func commonAngle(sigma float64) qec.Model {
	return qec.Model{Code: code("repetition:3"), Noise: qec.Gaussian{Sigma: sigma, Rho: 1}, Cycles: 1000}
}

func scaled(angle float64, n int) []float64 {
	angles := make([]float64, n)
	for q := range angles {
		angles[q] = angle * (1 + float64(q)/float64(n))
	}
	return angles
}

var textClaims = []claim{
	{"Sec. III B", "For odd d_Z, χZI scales as θ^d_Z and χZZ as θ^(d_Z+1)", func(j *jury) string {
		text := "exponents:"
		for _, name := range []string{"surface:3", "css9:2"} {
			model := qec.Model{Code: code(name)}
			a, b, d := j.channel(model, scaled(1e-4, 9)), j.channel(model, scaled(1e-3, 9)), float64(model.Code.Distance())
			zi, zz := math.Log10(b.ZI/a.ZI), math.Log10(b.ZZ/a.ZZ)
			j.finds(math.Abs(zi-d) < 0.01 && math.Abs(zz-d-1) < 0.01)
			text += fmt.Sprintf(" %.3f and %.3f at d_Z = %g;", zi, zz, d)
		}
		return text[:len(text)-1]
	}},
	{"Sec. IV", "χZI = 0 when every logical Z has even weight", func(j *jury) string {
		largest := 0.0
		for _, name := range []string{"repetition:4", "surface:4"} {
			even := code(name)
			largest = max(largest, math.Abs(j.channel(qec.Model{Code: even}, scaled(0.2, even.Qubits())).ZI))
		}
		j.finds(largest < 1e-16)
		return fmt.Sprintf("|χZI| = %g for Rep-4 and the d = 4 surface code", largest)
	}},
	{"Sec. V A", "Without correlations between qubits, the eigenspace does not matter", func(j *jury) string {
		model := qec.Model{Code: code("surface:3"), Noise: qec.Gaussian{Sigma: sigma, Tau: 1000}}
		model.Cycles, model.Samples = 100, 16384
		e := j.run(model, qec.Over("eigenspace", qec.Conventional, "00000110", "00001111"))
		j.finds(!below(e[0], e[1]) && !below(e[1], e[0]) && !below(e[0], e[2]) && !below(e[2], e[0]))
		return fmt.Sprintf("ratios %.4f and %.4f, ± %.4f", ratio(e[1], e[0]), ratio(e[2], e[0]), math.Sqrt2*e[0].StdErr/e[0].Infidelity)
	}},
	{"Sec. VI B", "PT is LT averaged over the eigenspaces", func(j *jury) string {
		model := qec.Model{Code: code("css9:1"), Noise: qec.Gaussian{Sigma: sigma, Rho: 0.7, Mean: 0.01}, Method: qec.Exact}
		eigenspaces := must(model.Code.Eigenspaces()).Col("eigenspace").Records()
		e := j.run(model, qec.Over("protocol", qec.LT, qec.PT), qec.Over("eigenspace", eigenspaces...))
		mean := stat.Mean(infidelities(e[:8]), nil)
		j.finds(math.Abs(mean/e[8].Infidelity-1) < 1e-9)
		return fmt.Sprintf("one cycle: %.8g and %.8g", e[8].Infidelity, mean)
	}},
	{"App., decoupling", "No logical sequence goes below the bound", func(j *jury) string {
		model := qec.Model{Code: code("repetition:3"), Noise: qec.Gaussian{Sigma: 0.1, Rho: 1, Tau: 10}, Cycles: 12, Plain: true, Samples: 4096}
		e := j.run(model, qec.Over("protocol", append([]qec.Protocol{qec.LDDBound, qec.LDD, qec.Echo}, qec.RandomSequences(100, model.Cycles, 1)...)...))
		j.finds(e[0].Infidelity <= slices.Min(infidelities(e[1:])))
		return fmt.Sprintf("the best sequence has %.4f times the bound", slices.Min(infidelities(e[1:]))/e[0].Infidelity)
	}},
	{"App., accuracy", "The direct expansion differs little from the main one", func(j *jury) string {
		e := j.run(commonAngle(weakSigma), qec.Over("tau", 0.1, 100), qec.Over("method", qec.FullCumulant, qec.DirectCumulant))
		j.finds(within(e[0], e[1], 0.01), within(e[2], e[3], 0.01))
		return fmt.Sprintf("main/direct = %.4f at τ = 0.1, %.4f at τ = 100", ratio(e[0], e[1]), ratio(e[2], e[3]))
	}},
	{"App., accuracy", "The expansion is accurate while R_c σ^(d_Z+1) ≪ 1", func(j *jury) string {
		e := j.run(commonAngle(sigma), qec.Over("tau", 1e7), qec.Over("variance", 1e-4, 1e-3), qec.Over("method", qec.Sample, qec.Cumulant))
		j.finds(within(e[1], e[0], 0.1), within(e[3], e[2], 0.1))
		return fmt.Sprintf("Rep-3, ϱ = 1, R = R_c = 1000: ×%.3f of the true ε at R_c σ⁴ = 1e-5, but ×%.2f at 1e-3", ratio(e[1], e[0]), ratio(e[3], e[2]))
	}},
}
