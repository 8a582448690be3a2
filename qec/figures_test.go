package qec_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot"

	"github.com/proseqec/proseqec/plotting"
	"github.com/proseqec/proseqec/plotting/testdata/picture"
	"github.com/proseqec/proseqec/qec"
)

// shadeTolerance is a little over two of the colour bar's steps.
const shadeTolerance = 0.02

func onlyPanel(t *testing.T, drawn picture.Picture) picture.Panel {
	t.Helper()
	panels := drawn.Panels()
	if len(panels) != 1 {
		t.Fatalf("the figure has %d panels, want 1", len(panels))
	}
	return panels[0]
}

// placeOf returns where the figure's axes put a pair of values.
func placeOf(figure *plotting.Figure, x, y float64) picture.Point {
	axes := figure.Plot()
	return picture.Point{X: axes.X.Norm(x), Y: axes.Y.Norm(y)}
}

func tickLabels(axis plot.Axis) []string {
	var labels []string
	for _, tick := range axis.Tick.Marker.Ticks(axis.Min, axis.Max) {
		labels = append(labels, tick.Label)
	}
	return labels
}

func TestPlotDrawsTheEstimates(t *testing.T) {
	// So few samples give error bars that are longer than a marker; shorter ones are not drawn.
	model := qec.Model{Code: named("repetition:3"), Noise: qec.Gaussian{Rho: 1, Tau: 50}, Cycles: 50}
	model.Samples, model.Plain = 64, true
	sigmas := []float64{0.03, 0.04, 0.06}
	result := qec.Must(model.Run(ctx,
		qec.Over("protocol", qec.QECOnly, qec.LT),
		qec.Over("method", qec.Sample, qec.Cumulant),
		qec.Over("sigma", sigmas...)))
	figure := result.Plot()
	drawn := picture.Read(t, figure)
	panel := onlyPanel(t, drawn)

	labels := map[qec.Protocol]string{qec.QECOnly: "QEC-only", qec.LT: "LT"}
	if drawn.LegendColor("QEC-only") == drawn.LegendColor("LT") {
		t.Error("the legend does not tell the protocols apart")
	}
	if got, want := len(panel.Curves()), len(result.Estimates)/len(sigmas); got != want {
		t.Errorf("%d curves, want %d", got, want)
	}
	for estimates := range slices.Chunk(result.Estimates, len(sigmas)) {
		protocol, method := estimates[0].Protocol, estimates[0].Method
		var want []picture.Point
		for i, e := range estimates {
			want = append(want, placeOf(figure, sigmas[i], e.Infidelity))
			low := placeOf(figure, sigmas[i], e.Infidelity-e.StdErr)
			high := placeOf(figure, sigmas[i], e.Infidelity+e.StdErr)
			if method == qec.Sample && !panel.HasStroke(low, high) {
				t.Errorf("%s at σ = %g has no bar of ±%g", protocol, sigmas[i], e.StdErr)
			}
		}
		matches := func(curve picture.Element) bool {
			styled := curve.Color == drawn.LegendColor(labels[protocol]) && curve.Dashed == (method == qec.Cumulant)
			return styled && slices.EqualFunc(curve.Points, want, picture.Point.Near)
		}
		if !slices.ContainsFunc(panel.Curves(), matches) {
			t.Errorf("%s by %s should run through %v; the curves are %v", protocol, method, want, panel.Curves())
		}
	}
}

// checkShades compares a heat map with its values, whose rows change fastest.
func checkShades(t *testing.T, panel picture.Panel, values []float64, rows int) {
	t.Helper()
	columns := len(values) / rows
	levels := make([]float64, len(values))
	for i := range values {
		levels[i] = panel.Level(picture.Cell(i/rows, columns, i%rows, rows))
	}
	if !picture.Proportional(levels, values, shadeTolerance) {
		t.Errorf("the colours stand at %.2f of their bar, for the values %.3g", levels, values)
	}
}

func TestHeatMapDrawsTheInfidelityAndMarksTheBestEigenspaces(t *testing.T) {
	// The paper's Fig. 4a: these three tie for best, and without correlations none stands out.
	best := []string{"00000010", "00000100", "00000101"}
	rhos := []float64{0, 0.25, 0.5}
	model := qec.Model{Code: named("css9:1"), Noise: qec.Gaussian{Sigma: 0.03}, Method: qec.Exact}
	eigenspaces := qec.Must(model.Code.Eigenspaces()).Col("eigenspace").Records()
	result := qec.Must(model.Run(ctx, qec.Over("rho", rhos...), qec.Over("eigenspace", eigenspaces...)))
	figure := result.HeatMap()
	panel := onlyPanel(t, picture.Read(t, figure))

	var signs []string
	for _, bits := range eigenspaces {
		zBits := strings.Join(strings.Split(bits[len(bits)-3:], ""), ",")
		signs = append(signs, "("+strings.NewReplacer("0", "+", "1", "−").Replace(zBits)+")")
	}
	if got := tickLabels(figure.Plot().Y); !slices.Equal(got, signs) {
		t.Errorf("the rows are labelled %v, want %v", got, signs)
	}
	checkShades(t, panel, result.DataFrame().Col("infidelity").Float(), len(eigenspaces))
	for column, rho := range rhos {
		for row, eigenspace := range eigenspaces {
			got := panel.Marked(picture.Cell(column, len(rhos), row, len(eigenspaces)))
			want := rho > 0 && slices.Contains(best, eigenspace)
			if got != want {
				t.Errorf("%s at ϱ = %g: marked is %t, want %t", eigenspace, rho, got, want)
			}
		}
	}
}

// The places of the strategies among a comparison's estimates for one point.
const (
	qecOnlyPlace  = 0
	ltPROSEPlace  = 4
	strategyCount = 5
)

func TestComparisonHeatMapDrawsTheGain(t *testing.T) {
	model := qec.Model{Code: named("surface:3"), Noise: qec.Gaussian{Sigma: 0.03, Tau: 1000}, Cycles: 100}
	model.Method = qec.Cumulant
	lengths := []float64{1, 4}
	compared := qec.Must(model.Compare(ctx, qec.Over("rho", 0.2, 0.6, 1), qec.Over("length", lengths...)))
	var gains []float64
	for point := range slices.Chunk(compared.Estimates, strategyCount) {
		gains = append(gains, point[qecOnlyPlace].Infidelity/point[ltPROSEPlace].Infidelity)
	}
	figure := compared.HeatMap()
	checkShades(t, onlyPanel(t, picture.Read(t, figure)), gains, len(lengths))
	got := fmt.Sprint(tickLabels(figure.Plot().X), tickLabels(figure.Plot().Y))
	if want := "[0.2 0.6 1] [1 4]"; got != want {
		t.Errorf("the cells are labelled %s, want %s", got, want)
	}
}

func TestRankingPlotDrawsEachEigenspace(t *testing.T) {
	surface := named("surface:3")
	for column, model := range map[string]qec.Model{
		"chi_zz":     {Code: surface, Noise: qec.Gaussian{Sigma: 0.03, Rho: 0.5}},
		"infidelity": {Code: surface, Noise: qec.Gaussian{Sigma: 0.05, Rho: 0.02, Tau: 20}, Cycles: 20, Samples: 256},
	} {
		t.Run(column, func(t *testing.T) {
			ranked := qec.Must(model.Search(ctx))
			table := ranked.DataFrame()
			figure := ranked.Plot()
			drawn := picture.Read(t, figure)
			markers := onlyPanel(t, drawn).Markers()
			labels := tickLabels(figure.Plot().X)
			values := table.Col(column).Float()

			shown := 0
			for row, eigenspace := range table.Col("eigenspace").Records() {
				if math.IsNaN(values[row]) {
					continue // too far behind to be compared on whole runs
				}
				shown++
				kind := "others"
				if !strings.Contains(eigenspace, "1") {
					kind = "conventional"
				} else if slices.Contains(ranked.Optima, qec.Eigenspace(eigenspace)) {
					kind = "PROSE"
				}
				want := placeOf(figure, float64(slices.Index(labels, eigenspace)), values[row])
				matches := func(marker picture.Element) bool {
					return marker.Color == drawn.LegendColor(kind) && marker.Middle().Near(want)
				}
				if !slices.ContainsFunc(markers, matches) {
					t.Errorf("%s has no marker of the kind %q at %g", eigenspace, kind, values[row])
				}
			}
			if shown < 2 || len(markers) != shown {
				t.Errorf("%d markers for %d eigenspaces", len(markers), shown)
			}
		})
	}
}

// readLattice returns the label and qubits of each face, such as "−Z[3 6]", sorted.
func readLattice(drawn picture.Picture) []string {
	const samePlace = 0.05 // points
	var outlines, labels []picture.Element
	qubits := map[int]picture.Point{}
	for i, e := range drawn {
		qubit, err := strconv.Atoi(e.Text)
		switch {
		case err == nil:
			qubits[qubit] = drawn[i-1].Centre() // a number follows its disc
		case e.Text != "":
			labels = append(labels, e)
		case e.Closed && !e.Filled():
			outlines = append(outlines, e)
		}
	}
	var faces []string
	for _, label := range labels {
		for _, outline := range outlines {
			if !outline.Covers(label.Points[0]) {
				continue
			}
			var corners []int
			for qubit, at := range qubits {
				isAt := func(p picture.Point) bool { return math.Hypot(p.X-at.X, p.Y-at.Y) < samePlace }
				if slices.ContainsFunc(outline.Points, isAt) {
					corners = append(corners, qubit)
				}
			}
			slices.Sort(corners)
			faces = append(faces, fmt.Sprint(label.Text, corners))
		}
	}
	slices.Sort(faces)
	return faces
}

func TestLatticeDrawsEachGeneratorWithItsSign(t *testing.T) {
	square := qec.CodeInfo{Coordinates: [][]float64{{0, 0}, {1, 0}, {0, 1}, {1, 1}}}
	signed := qec.Must(qec.Must(qec.NewCode("XXXX", "-ZZII", "-IIZZ")).With(square))
	for _, c := range []struct {
		code       *qec.Code
		eigenspace qec.Eigenspace
		want       []string
	}{
		{named("surface:3"), "10000110", []string{
			"−X[1 2]", "+X[2 3 5 6]", "+X[4 5 7 8]", "+X[8 9]", "+Z[1 2 4 5]", "−Z[3 6]", "−Z[4 7]", "+Z[5 6 8 9]",
		}},
		// A face shows the eigenvalue of the letters, so a written minus and an inverted bit cancel.
		{signed, "001", []string{"+X[1 2 3 4]", "−Z[1 2]", "+Z[3 4]"}},
	} {
		got := readLattice(picture.Read(t, qec.Must(c.code.Lattice(c.eigenspace))))
		slices.Sort(c.want)
		if !slices.Equal(got, c.want) {
			t.Errorf("%s in %s has the faces %v, want %v", c.code, c.eigenspace, got, c.want)
		}
	}
}

func TestLatticePutsQubitsAtTheirCoordinates(t *testing.T) {
	coordinates := [][]float64{{0, 0}, {1, 0}, {3, 2}}
	code := qec.Must(named("repetition:3").With(qec.CodeInfo{Coordinates: coordinates}))
	drawn := picture.Read(t, qec.Must(code.Lattice(qec.Conventional)))
	var rightwards, downwards []float64
	for qubit := 1; qubit <= len(coordinates); qubit++ {
		number := slices.IndexFunc(drawn, func(e picture.Element) bool { return e.Text == strconv.Itoa(qubit) })
		disc := drawn[number-1].Centre()
		rightwards = append(rightwards, disc.X)
		downwards = append(downwards, disc.Y)
	}
	const tolerance = 1e-3
	if !picture.Proportional(rightwards, []float64{0, 1, 3}, tolerance) {
		t.Errorf("from the left, the qubits are at %v", rightwards)
	}
	if !picture.Proportional(downwards, []float64{0, 0, 2}, tolerance) {
		t.Errorf("from the top, the qubits are at %v", downwards)
	}
}
