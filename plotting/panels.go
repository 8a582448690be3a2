package plotting

import (
	"cmp"
	"fmt"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/proseqec/proseqec/plotting/internal/typeset"
)

// Panels arranges figures in rows of the given number of columns, labelled (a), (b), ….
// Restyling a figure later changes its panel too.
func Panels(columns int, figures ...*Figure) *Figure {
	f := newBareFigure(counted(len(figures), "panel"))
	if columns < 1 || len(figures) == 0 {
		return f.fail(fmt.Errorf("plotting: Panels got %s and %s; give at least one of each",
			counted(columns, "column"), counted(len(figures), "figure")))
	}
	columns = min(columns, len(figures))
	t := tiling{widths: make([]vg.Length, columns), heights: make([]vg.Length, (len(figures)+columns-1)/columns)}
	for i, panel := range figures {
		panel = panel.usable()
		f.panels = append(f.panels, panel)
		size := vg.Point{X: panel.width, Y: panel.height}
		if columns > 1 && !panel.sized {
			size = size.Scale(0.85)
		}
		t.widths[i%columns] = max(t.widths[i%columns], size.X+letterWidth+gutter)
		t.heights[i/columns] = max(t.heights[i/columns], size.Y)
	}
	t.panels = f.panels
	f.width, f.height = total(t.widths), total(t.heights)
	f.plot.Add(t)
	return f
}

const (
	letterWidth = 14
	gutter      = 8 // between a panel and the next one's letter
)

type tiling struct {
	panels          []*Figure
	widths, heights []vg.Length
}

func total(lengths []vg.Length) (sum vg.Length) {
	for _, l := range lengths {
		sum += l
	}
	return sum
}

// Plot implements [plot.Plotter].
func (t tiling) Plot(c draw.Canvas, _ *plot.Plot) {
	x := func(column int) vg.Length { return c.X(float64(total(t.widths[:column]) / total(t.widths))) }
	y := func(row int) vg.Length { return c.Y(1 - float64(total(t.heights[:row])/total(t.heights))) }
	style := typeset.Style(labelSize)
	style.YAlign = draw.YTop
	for i, panel := range t.panels {
		row, column := i/len(t.widths), i%len(t.widths)
		tile := c
		tile.Min = vg.Point{X: x(column) + letterWidth, Y: y(row + 1)}
		tile.Max = vg.Point{X: x(column+1) - gutter, Y: y(row)}
		titled := *panel.plot
		// The letter shares the title's line. Without a title it would read as part of the legend.
		titled.Title.Text = cmp.Or(titled.Title.Text, " ")
		panel.paint(tile, titled, nil)
		write(c, style, vg.Point{X: x(column), Y: y(row) - margin}, "("+letters(i)+")")
	}
}

// letters counts a, b, …, z, aa, ab, ….
func letters(i int) string {
	if i < 26 {
		return string(rune('a' + i))
	}
	return letters(i/26-1) + letters(i%26)
}
