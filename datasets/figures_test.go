package datasets_test

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/plotting/testdata/picture"
	"github.com/proseqec/proseqec/qec"
)

func TestFiguresAreResolvedAndSave(t *testing.T) {
	if testing.Short() {
		t.Skip("computes every figure; skipped by -short")
	}
	dir := t.TempDir()
	for number := 1; number <= 11; number++ {
		figure := qec.Must(datasets.Figure(t.Context(), number))
		for extension, mark := range map[string]string{"pdf": "%PDF", "svg": "<svg", "png": "PNG", "csv": "infidelity,stderr"} {
			path := filepath.Join(dir, fmt.Sprint(number, ".", extension))
			err := figure.Save(path)
			if data, _ := os.ReadFile(path); (err == nil && strings.Contains(string(data), mark)) == (number == 1 && extension == "csv") {
				t.Errorf("saving %s gave %d bytes and the error %v", path, len(data), err)
			}
		}
		if df := figure.DataFrame(); number > 1 {
			t.Run(fmt.Sprint("figure ", number, " draws its data"), func(t *testing.T) { checkPanels(t, figure) })
			errors := df.Col("stderr").Float()
			for i, infidelity := range df.Col("infidelity").Float() {
				if !(errors[i] < 0.02*infidelity) {
					t.Errorf("figure %d, row %d: %g ± %g is wider than a marker", number, i, infidelity, errors[i])
				}
			}
		}
	}
}

// checkPanels compares each panel of the picture with its rows of the figure's data.
func checkPanels(t *testing.T, figure *datasets.PaperFigure) {
	data := figure.DataFrame()
	letters := slices.Compact(data.Col("panel").Records())
	panels := picture.Read(t, figure.Plot()).Panels()
	if len(panels) != len(letters) {
		t.Fatalf("%d panels are drawn for the data of %v", len(panels), letters)
	}
	for i, letter := range letters {
		rows := data.Filter(dataframe.F{Colname: "panel", Comparator: series.Eq, Comparando: letter})
		t.Run(letter, func(t *testing.T) {
			if panels[i].IsHeatMap() {
				checkHeatMap(t, panels[i], rows)
			} else {
				checkCurves(t, panels[i], rows)
			}
		})
	}
}

// firstAxis returns the values that a panel has along its horizontal axis.
func firstAxis(rows dataframe.DataFrame) []float64 {
	sweptFirst := func(name string) bool { return name == "rho" || name == "tau" || name == "variance" }
	names := rows.Names()
	return rows.Col(names[slices.IndexFunc(names, sweptFirst)]).Float()
}

// checkCurves demands a point on a curve for each row, solid if sampled and otherwise dashed, and no
// other point. The axes of a panel are not public, so places are compared up to their scale.
func checkCurves(t *testing.T, panel picture.Panel, rows dataframe.DataFrame) {
	const tolerance = 1e-3
	const solid, dashed, styles = 0, 1, 2
	var drawn, wanted [styles][]picture.Point
	for _, curve := range panel.Curves() {
		style := solid
		if curve.Dashed {
			style = dashed
		}
		drawn[style] = append(drawn[style], curve.Points...)
	}
	infidelities := rows.Col("infidelity").Float()
	methods := rows.Col("method").Records()
	protocols := rows.Col("protocol").Records()
	for row, x := range firstAxis(rows) {
		if strings.Trim(protocols[row], "01") == "" {
			continue // random sequences are a cloud, in which dots merge
		}
		style := solid
		if strings.HasPrefix(methods[row], "cumulant") {
			style = dashed
		}
		wanted[style] = append(wanted[style], picture.Point{X: x, Y: infidelities[row]})
	}
	drawnX, drawnY := inOrder(drawn[solid], drawn[dashed])
	wantedX, wantedY := inOrder(wanted[solid], wanted[dashed])
	if !picture.Proportional(drawnX, wantedX, tolerance) {
		t.Errorf("the points stand at %.3f of the width, for the values %.3g", drawnX, wantedX)
	}
	if !picture.Proportional(drawnY, wantedY, tolerance) {
		t.Errorf("the points stand at %.3f of the height, for the infidelities %.3g", drawnY, wantedY)
	}
}

// inOrder lists the coordinates of each group's points from left to right, and then upwards.
func inOrder(groups ...[]picture.Point) (xs, ys []float64) {
	order := func(a, b picture.Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) }
	for _, group := range groups {
		for _, point := range slices.SortedFunc(slices.Values(group), order) {
			xs = append(xs, point.X)
			ys = append(ys, point.Y)
		}
	}
	return xs, ys
}

// checkHeatMap compares the colours with the infidelity or, for a comparison, the gain of LT+PROSE.
func checkHeatMap(t *testing.T, panel picture.Panel, rows dataframe.DataFrame) {
	const tolerance = 0.02 // a little over two of the colour bar's steps
	values := rows.Col("infidelity").Float()
	if slices.Contains(rows.Names(), "gain") {
		rows = rows.Filter(dataframe.F{Colname: "strategy", Comparator: series.Eq, Comparando: "LT+PROSE"})
		values = rows.Col("gain").Float()
	}
	width := len(slices.Compact(firstAxis(rows)))
	height := len(values) / width
	levels := make([]float64, len(values))
	for i := range values {
		levels[i] = panel.Level(picture.Cell(i/height, width, i%height, height))
	}
	if !picture.Proportional(levels, values, tolerance) {
		t.Errorf("the colours stand at %.2f of their bar, for the values %.3g", levels, values)
	}
}

func TestVerdictsOnThePaper(t *testing.T) {
	if testing.Short() {
		t.Skip("computes every claim; skipped by -short")
	}
	claims := qec.Must(datasets.Claims(t.Context()))
	limited := 0
	for i, text := range claims.Col("claim").Records() {
		want := "holds"
		for _, start := range []string{"With the PROSE, positive", "The fall of the echo", "The expansion is accurate"} {
			if strings.HasPrefix(text, start) {
				want, limited = "holds in a range", limited+1
			}
		}
		if got := claims.Col("verdict").Records()[i]; got != want {
			t.Errorf("%s: %s, want %s (%s)", text, got, want, claims.Col("numbers").Records()[i])
		}
	}
	if claims.Nrow() != 18 || limited != 3 {
		t.Errorf("%d claims, %d of them limited; want 18 and 3", claims.Nrow(), limited)
	}
}

func TestFiguresAndClaimsCanBeInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, figureErr := datasets.Figure(ctx, 7)
	_, claimsErr := datasets.Claims(ctx)
	_, numberErr := datasets.Figure(ctx, 12)
	if got := fmt.Sprint(figureErr, claimsErr, numberErr); strings.Count(got, "canceled") != 2 || !strings.Contains(got, "1 to 11") {
		t.Errorf("the errors are %s", got)
	}
}

func BenchmarkFigures(b *testing.B) {
	for number := 1; number <= 11; number++ {
		b.Run(fmt.Sprint(number), func(b *testing.B) {
			for b.Loop() {
				qec.Must(qec.Must(datasets.Figure(b.Context(), number)).Plot().PNG())
			}
		})
	}
}

// Figure 7 gives its map a fixed eigenspace, to save a search in every cell.
func TestTheMapOfFigure7HasOnePROSE(t *testing.T) {
	noise := qec.Gaussian{Sigma: math.Sqrt(1e-3), Tau: 1000}
	model := qec.Model{Code: qec.Must(datasets.Code("surface:3")), Noise: noise, Cycles: 100}
	model.Protocol, model.Eigenspace, model.Method = qec.LT, qec.PROSE, qec.Cumulant
	rho := qec.Over("rho", qec.Linspace(0.05, 1, 20)...)
	length := qec.Over("length", qec.Linspace(0.5, 5, 19)...)
	for cell, e := range qec.Must(model.Run(t.Context(), rho, length)).Estimates {
		if e.Eigenspace != "00001111" {
			t.Errorf("cell %d has the PROSE %s", cell, e.Eigenspace)
		}
	}
}
