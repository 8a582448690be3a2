package plotting

import (
	"image/color"
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
)

func twoSeries() *Figure {
	return must(Lines(frame([]row{{Name: "a"}, {Name: "b"}}), LineSpec{X: "X", Y: "Y", By: []string{"Name"}}))
}

func TestRenameAndStyleReachEveryPanelOnce(t *testing.T) {
	panel := twoSeries()
	red := color.NRGBA{R: 255, A: 255}
	Panels(2, panel, panel).Rename(map[string]string{"a": "b", "b": "a", "absent": "c"}).Style("a", Style{Color: red})
	if got, want := legendLabels(panel), []string{"b", "a"}; !slices.Equal(got, want) {
		t.Errorf("legend %q, want %q", got, want)
	}
	if got, want := panel.curves.series[1].style, (Style{Color: red, Marker: Square}); got != want {
		t.Errorf("style %v, want %v", got, want)
	}
}

func TestMistakesInAStyleAreNamed(t *testing.T) {
	_, err := twoSeries().Style("c", Style{}).PNG()
	wantError(t, err, `no series is labelled "c"`)
	_, err = twoSeries().Style("a", Style{Marker: Star + 1}).PNG()
	wantError(t, err, "has marker 9")
}

func TestOnlyASeriesHiddenThroughoutIsCovered(t *testing.T) {
	line := func(end vg.Length) [][]spot { return [][]spot{{{}, {Point: vg.Point{X: 50, Y: end}}}} }
	if !covered(line(0), [][][]spot{line(20), line(0.5)}) || covered(line(0), [][][]spot{line(20), nil}) {
		t.Error("a series is covered if and only if a later one lies on all its markers")
	}
}
