package datasets

import (
	"context"
	"image/color"
	"math"
	"slices"

	"github.com/proseqec/proseqec/plotting"
	"github.com/proseqec/proseqec/qec"
)

// Each recipe is a cell of notebooks/06-paper-figures.ipynb, and the other declarations here are its
// first cell. The cells have qec.Must for must, and show the figure where a recipe returns it.
// TestNotebookCellsAreTheRecipes holds the two texts together.
var recipes = [...]func(context.Context) (*plotting.Figure, []panel){
	figure1, figure2, figure3, figure4, figure5, figure6, figure7, figure8, figure9, figure10, figure11,
}

func code(name string) *qec.Code { return must(Code(name)) }

var withCumulants = qec.Over("method", qec.Sample, qec.Cumulant)

var paperNames = map[string]string{
	"css9:1": "Code 1", "css9:2": "Code 2", "css9:3": "Code 3",
	"repetition:3": "Rep-3", "repetition:4": "Rep-4",
	"LT": "QEC+LT", "PT": "QEC+PT", "PROSE": "QEC+PROSE", "LT+PROSE": "QEC+LT+PROSE",
	"echo": "QEC+spin echo", "sequences": "random sequences",
}

func figure1(context.Context) (*plotting.Figure, []panel) {
	const qubits, cycles = 4, 2
	figure := qec.Circuit(qubits, cycles)
	return figure, nil
}

func figure2(ctx context.Context) (*plotting.Figure, []panel) {
	noise := qec.Gaussian{Sigma: math.Sqrt(1e-3), Tau: 100}
	model := qec.Model{Code: code("css9:1"), Noise: noise, Cycles: 100, Samples: 1024}
	rho := qec.Over("rho", qec.Linspace(0, 1, 11)...)
	codes := qec.Over("code", code("css9:1"), code("css9:2"), code("css9:3"))
	result := must(model.Run(ctx, rho, codes, withCumulants))
	figure := result.Plot().Rename(paperNames).Title("σ² = 10⁻³, τ = 100, R = 100")
	return figure, []panel{result}
}

func figure3(ctx context.Context) (*plotting.Figure, []panel) {
	three, four := code("repetition:3"), code("repetition:4")
	model := qec.Model{Code: three, Noise: qec.Gaussian{Sigma: math.Sqrt(1e-3), Rho: 0.3}, Cycles: 1000}
	tau := qec.Over("tau", qec.Geomspace(0.1, 1e5, 13)...)
	both := must(model.Run(ctx, tau, qec.Over("code", three, four), withCumulants))
	even := must(model.Run(ctx, tau, qec.Over("code", four), withCumulants))
	figure := plotting.Panels(2,
		both.Plot().Title("σ² = 10⁻³, ϱ = 0.3, R = 1000"),
		even.Plot().Title("Rep-4, enlarged")).Rename(paperNames)
	figure.Style("Rep-4", plotting.Style{Color: color.RGBA{R: 200, G: 30, B: 30, A: 255}, Marker: plotting.Square})
	return figure, []panel{both, even}
}

func figure4(ctx context.Context) (*plotting.Figure, []panel) {
	noise := qec.Gaussian{Sigma: math.Sqrt(1e-3), Tau: 100}
	model := qec.Model{Code: code("css9:1"), Noise: noise, Cycles: 1, Method: qec.Exact}
	eigenspaces := must(model.Code.Eigenspaces()).Col("eigenspace").Records()
	slices.Sort(eigenspaces)
	fineRho := qec.Over("rho", qec.Linspace(0, 1, 41)...)
	oneCycle := must(model.Run(ctx, fineRho, qec.Over("eigenspace", eigenspaces...)))

	model.Cycles, model.Samples = 100, 1024
	rho := qec.Over("rho", qec.Linspace(0, 1, 11)...)
	wholeRun := must(model.Run(ctx, rho, qec.Over("eigenspace", qec.Conventional, qec.PROSE), withCumulants))
	figure := plotting.Panels(2,
		oneCycle.HeatMap().Title("σ² = 10⁻³, R = 1"),
		wholeRun.Plot().Title("σ² = 10⁻³, τ = 100, R = 100").Rename(map[string]string{"QEC-only": "conventional"}))
	return figure, []panel{oneCycle, wholeRun}
}

func figure5(ctx context.Context) (*plotting.Figure, []panel) {
	noise := qec.Gaussian{Sigma: math.Sqrt(1e-3), Pairs: [][2]int{{3, 6}, {4, 7}}, Tau: 0.1}
	model := qec.Model{Code: code("surface:3"), Noise: noise, Cycles: 100, Samples: 1024}
	eigenspaces := map[string]qec.Eigenspace{"(+,+)": "00000000", "(−,−)": "00000110"}
	signs := qec.Vary("signs", []string{"(+,+)", "(−,−)"}, func(m *qec.Model, name string) error {
		m.Eigenspace = eigenspaces[name]
		return nil
	})
	result := must(model.Run(ctx, qec.Over("rho", qec.Linspace(-1, 1, 11)...), signs, withCumulants))
	curves := result.Plot().Title("σ² = 10⁻³, τ = 0.1, R = 100")
	curves.Style("(+,+)", plotting.Style{Color: color.Black})
	curves.Style("(−,−)", plotting.Style{Color: color.RGBA{G: 114, B: 178, A: 255}})
	figure := plotting.Panels(2, must(model.Code.Lattice(eigenspaces["(−,−)"])), curves.Log(false, false))
	return figure, []panel{result}
}

func figure6(ctx context.Context) (*plotting.Figure, []panel) {
	model := qec.Model{Code: code("repetition:3"), Noise: qec.Gaussian{Sigma: math.Sqrt(1e-3)}, Cycles: 1000}
	tau := qec.Over("tau", qec.Geomspace(0.1, 1e5, 13)...)
	result := must(model.Run(ctx, tau, qec.Over("protocol", qec.QECOnly, qec.LT), withCumulants))
	figure := result.Plot().Rename(paperNames).Title("σ² = 10⁻³, ϱ = 0, R = 1000")
	return figure, []panel{result}
}

func figure7(ctx context.Context) (*plotting.Figure, []panel) {
	noise := qec.Gaussian{Sigma: math.Sqrt(1e-3), Length: 3, Tau: 1000}
	model := qec.Model{Code: code("surface:3"), Noise: noise, Cycles: 100, Samples: 1024}
	five := must(model.Compare(ctx, qec.Over("rho", qec.Linspace(0, 1, 11)...)))

	rho := qec.Over("rho", qec.Linspace(0, 1, 21)...)
	length := qec.Over("length", qec.Linspace(0.5, 5, 19)...)
	model.Samples = 256
	baseline := must(model.Run(ctx, rho, length))
	// All four Z generators at −1 is the PROSE of the whole map, so no cell needs a search.
	model.Protocol, model.Eigenspace = qec.LT, "00001111"
	protected := must(model.Run(ctx, rho, length))
	figure := plotting.Panels(2,
		five.Plot().Log(false, true).Rename(paperNames).Title("σ² = 10⁻³, ℓ_{c} = 3, τ = 1000, R = 100"),
		baseline.RatioMap(protected, "ratio of infidelities").Title("QEC-only over QEC+LT+PROSE"))
	return figure, []panel{five, gainMap{baseline, protected}}
}

func figure8(ctx context.Context) (*plotting.Figure, []panel) {
	const sequences, seed = 1000, 1
	noise := qec.Gaussian{Sigma: math.Sqrt(1e-3), Rho: 1}
	model := qec.Model{Code: code("repetition:3"), Noise: noise, Cycles: 100, Samples: 1024}
	protocols := append([]qec.Protocol{qec.QECOnly, qec.LT}, qec.RandomSequences(sequences, model.Cycles, seed)...)
	tau := qec.Over("tau", qec.Geomspace(0.1, 1e5, 13)...)
	result := must(model.Run(ctx, tau, qec.Over("protocol", protocols...)))
	figure := result.Plot().Rename(paperNames).Title("σ² = 10⁻³, ϱ = 1, R = 100")
	return figure, []panel{result}
}

func figure9(ctx context.Context) (*plotting.Figure, []panel) {
	noise := qec.Gaussian{Rho: 1, Tau: 1e7}
	model := qec.Model{Code: code("repetition:3"), Noise: noise, Cycles: 100, Samples: 16384}
	protocols := qec.Over("protocol", qec.Echo, qec.LT)
	wide := must(model.Run(ctx, qec.Over("variance", qec.Geomspace(1e-4, 1e-2, 13)...), protocols, withCumulants))
	model.Samples = 65536
	strong := must(model.Run(ctx, qec.Over("variance", 0.009, 0.0095, 0.01), protocols))
	figure := wide.Plot().Inset(strong.Plot().Labels("", "")).Rename(paperNames).Title("ϱ = 1, τ = 10⁷, R = 100")
	return figure, []panel{wide, strong}
}

func figure10(ctx context.Context) (*plotting.Figure, []panel) {
	noise := qec.Gaussian{Sigma: math.Sqrt(2e-4), Rho: 1}
	model := qec.Model{Code: code("repetition:3"), Noise: noise, Cycles: 1000}
	tau := qec.Over("tau", qec.Geomspace(0.1, 1e5, 13)...)
	both := must(model.Run(ctx, tau, qec.Over("protocol", qec.QECOnly, qec.Echo), withCumulants))
	methods := qec.Over("method", qec.Sample, qec.Cumulant, qec.FirstCumulant)
	echo := must(model.Run(ctx, tau, qec.Over("protocol", qec.Echo), methods))
	figure := both.Plot().Inset(echo.Plot().Labels("", "")).Rename(paperNames).Size(7.5, 5.2)
	figure.Title("σ² = 2×10⁻⁴, ϱ = 1, R = 1000")
	return figure, []panel{both, echo}
}

func figure11(ctx context.Context) (*plotting.Figure, []panel) {
	noise := qec.Gaussian{Sigma: math.Sqrt(1e-3), Tau: 100}
	model := qec.Model{Code: code("css9:1"), Noise: noise, Cycles: 100, Samples: 1024}
	rho := qec.Over("rho", qec.Linspace(0, 1, 11)...)
	result := must(model.Run(ctx, rho, qec.Over("protocol", qec.QECOnly, qec.PT), withCumulants))
	figure := result.Plot().Rename(paperNames).Title("σ² = 10⁻³, τ = 100, R = 100")
	return figure, []panel{result}
}
