package plotting

import (
	"errors"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/plot"
)

func legendLabels(f *Figure) (labels []string) {
	for _, e := range f.curves.legend() {
		labels = append(labels, e.label)
	}
	return labels
}

func tickLabels(a plot.Axis) (labels []string) {
	for _, mark := range slices.DeleteFunc(a.Tick.Marker.Ticks(a.Min, a.Max), plot.Tick.IsMinor) {
		labels = append(labels, mark.Label)
	}
	return labels
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got error %v, want one with %q", err, words)
	}
}

func TestSeriesKeepTinyValuesApart(t *testing.T) {
	f := must(Lines(frame([]row{
		{Name: "LT", Err: 1e-8, X: 2}, {Name: "LT", Err: 2e-8}, {Name: "LT", Err: 1e-8, X: 1}, {Name: "LT", Method: "κ₁", Err: 2e-8},
	}), LineSpec{X: "X", Y: "Y", By: []string{"Name", "Err"}, DashBy: "Method", Dashed: []string{"absent", "κ₁"}}))
	if got, want := legendLabels(f), []string{"LT, Err = 10⁻⁸", "LT, Err = 2×10⁻⁸", "κ₁"}; !slices.Equal(got, want) {
		t.Errorf("legend %q, want %q", got, want)
	}
	if s := f.curves.series; s[0].solid[0].x != 1 || len(s[1].solid) != 1 || len(s[1].dashed[1]) != 1 {
		t.Errorf("rows are not sorted or split: %+v, %+v", s[0], s[1])
	}
}

func TestStyles(t *testing.T) {
	var blue color.Color = okabeIto[0]
	df := frame([]row{{Name: "PT", Method: "a"}, {Name: "LT", Method: "a"}, {Name: "LT", Method: "b"}, {Name: "LT", Method: "c"}})
	s := must(Lines(df, LineSpec{X: "X", Y: "Y", By: []string{"Name", "Method"},
		Styles: map[string]Style{"LT": {blue, Square}, "LT, c": {Marker: Star}}})).curves.series
	if s[1].style != (Style{blue, Square}) || s[2].style.Color != blue || s[2].style.Marker == Square {
		t.Errorf("the LT series have %v and %v; want one colour and two markers", s[1].style, s[2].style)
	}
	if s[0].style.Color == blue || s[3].style.Marker != Star {
		t.Errorf("got %v and %v; want a free colour, and the label's style before the value's", s[0].style, s[3].style)
	}
}

func TestEndsAndOmissions(t *testing.T) {
	f := must(Lines(frame([]row{{X: 0, Y: 1}, {X: 1, Y: 0}, {X: 10, Y: math.NaN()}, {X: 100, Y: 2}, {X: math.Inf(1), Y: 3}}),
		LineSpec{X: "X", Y: "Y", LogX: true, LogY: true}))
	if got, want := tickLabels(f.plot.X), []string{"0", "∞", "1", "10", "100"}; !slices.Equal(got, want) {
		t.Errorf("ticks %q, want %q", got, want)
	}
	if got, want := f.omitted(), "Not shown: 1 point zero or negative on a log scale; 1 point missing, infinite or out of range."; got != want {
		t.Errorf("note %q, want %q", got, want)
	}
	if got := f.Log(false, false).omitted(); strings.Contains(got, "log") || f.plot.Y.Min >= 0 {
		t.Errorf("on linear axes the note is %q and y starts at %g", got, f.plot.Y.Min)
	}
}

func TestHeatMapAxes(t *testing.T) {
	for _, c := range []struct {
		values     []float64
		named, log bool
	}{
		{[]float64{6, 5, 4, 3, 2, 1, 0}, false, false},
		{[]float64{0.1, 0.32, 1, 3.2, 10, 32, 100}, false, true},
		{[]float64{0, 1, 2, 3, 4, 5, 100}, true, false},
		{[]float64{0, 1, 2, 3, 4, 5, math.Inf(1)}, true, false},
	} {
		if g := newGrid(series.Floats(c.values)); g.named != c.named || g.span.log != c.log {
			t.Errorf("%v: named %t, log %t", c.values, g.named, g.span.log)
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	df := frame([]row{{}, {}})
	for words, spec := range map[string]LineSpec{
		`X is "x", which is not a column; use one of ["Name"`: {X: "x", Y: "Y"},
		`Y is "Name", a column of strings`:                    {X: "X", Y: "Name"},
		`DashBy is ""`:                                        {X: "X", Y: "Y", Dashed: []string{"a"}},
		`"a" has marker 99`:                                   {X: "X", Y: "Y", Styles: map[string]Style{"a": {Marker: 99}}},
	} {
		_, err := Lines(df, spec)
		wantError(t, err, words)
	}
	_, err := Lines(dataframe.DataFrame{Err: errors.New("bad filter")}, LineSpec{})
	wantError(t, err, "bad filter")
	_, err = HeatMap(df, HeatSpec{X: "X", Y: "Y", Z: "Err"})
	wantError(t, err, "several rows have X = 0 and Y = 0")
	_, err = HeatMap(df, HeatSpec{X: "X", Y: "Y", Z: "Err", Mark: "X"})
	wantError(t, err, "name a column of bools")

	loop, broken := Draw(1, 1), must(Lines(df, LineSpec{X: "X", Y: "Y"}))
	broken.Plot().Y.Scale = plot.LogScale{}
	for words, f := range map[string]*Figure{
		"the size is 600 × 400":   Draw(1, 1).Size(600, 400),
		"the diagram is 0 × 1":    Draw(0, 1),
		"shape 1 (plotting.Disc)": Draw(1, 1, Disc{Radius: math.NaN()}),
		"0 columns":               Panels(0, loop),
		"the figure is empty":     Panels(1, nil, new(Figure)),
		"an inset of itself":      loop.Inset(Panels(1, loop)),
		"through Plot()":          broken,
	} {
		_, err := f.PNG()
		wantError(t, err, words)
	}
}
