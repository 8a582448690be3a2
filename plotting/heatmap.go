package plotting

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/plot"
)

// A HeatSpec says which columns [HeatMap] draws, and how. X, Y and Z are required.
type HeatSpec struct {
	// X and Y name the columns, of numbers or strings, that place a cell; Z gives its colour.
	X, Y, Z string

	// Mark names a column of bools. A dashed white line runs along X through the true cells.
	Mark string

	// LogZ makes the colour scale logarithmic.
	LogZ bool

	// Diverging is for values of either sign: 0 is white, with blue below and red as far above. It excludes LogZ.
	Diverging bool

	// IncludeZ, unless it is 0, is a value that the colour bar must reach, such as 1 for a ratio.
	IncludeZ float64

	// The labels default to the names of the columns.
	Title, XLabel, YLabel, ZLabel string
}

type cell struct {
	column, row int
	z           float64
	marked      bool
}

// heat is the content of a heat map.
type heat struct {
	cells  []cell // by row, then column
	x, y   grid
	scale  interval
	zLabel string
	colors []color.NRGBA
}

// HeatMap draws one cell for each row, with a colour bar. All cells have one size: an axis is linear
// or logarithmic if its values are evenly spaced that way, and otherwise names each value.
// Cells that have no colour on the scale stay blank, and are counted in a note on the figure.
func HeatMap(df dataframe.DataFrame, spec HeatSpec) (*Figure, error) {
	r := newReader(df)
	xs, ys, zs := r.column("X", spec.X), r.column("Y", spec.Y), r.numbers("Z", spec.Z)
	marks := make([]float64, len(zs))
	if spec.Mark != "" {
		column := r.column("Mark", spec.Mark)
		if column.Type() != series.Bool {
			r.fail(fmt.Errorf("plotting: Mark is %q, a column of %ss; name a column of bools", spec.Mark, column.Type()))
		}
		marks = column.Float()
	}
	if spec.Diverging && spec.LogZ {
		r.fail(errors.New("plotting: a diverging scale has 0 at its centre, and a logarithmic one has no 0; " +
			"set only one"))
	}
	if r.err != nil {
		return nil, r.err
	}

	h := &heat{x: newGrid(xs), y: newGrid(ys), scale: emptyInterval(spec.LogZ), zLabel: cmp.Or(spec.ZLabel, spec.Z)}
	for i, z := range zs {
		h.cells = append(h.cells, cell{int(h.x.index[i]), int(h.y.index[i]), z, marks[i] == 1})
		h.scale.include(z)
	}
	if spec.IncludeZ != 0 {
		h.scale.include(spec.IncludeZ)
	}
	h.colors = viridis
	if spec.Diverging {
		h.colors = blueToRed
		h.scale.include(0)
		h.scale.hi = max(h.scale.hi, -h.scale.lo)
		h.scale.lo = -h.scale.hi
	}
	h.scale = h.scale.opened()
	order := func(a, b cell) int { return cmp.Or(a.row-b.row, a.column-b.column) }
	slices.SortFunc(h.cells, order)
	for i := 1; i < len(h.cells); i++ {
		if c := h.cells[i]; order(h.cells[i-1], c) == 0 {
			return nil, fmt.Errorf("plotting: several rows have %s = %s and %s = %s; filter the dataframe to one row for each cell",
				spec.X, h.x.names[c.column], spec.Y, h.y.names[c.row])
		}
	}

	f := newFigure("heat map")
	f.heat = h
	f.plot.Add(h)
	h.x.apply(&f.plot.X)
	h.y.apply(&f.plot.Y)
	return f.Title(spec.Title).Labels(cmp.Or(spec.XLabel, spec.X), cmp.Or(spec.YLabel, spec.Y)), nil
}

func (h *heat) omitted() string {
	var tally omissions
	for _, c := range h.cells {
		tally.add(drawable(c.z, h.scale.log), h.scale.log && c.z <= 0)
	}
	return tally.describe("cell")
}

// A grid is the division of one axis into cells.
type grid struct {
	names []string
	index []float64 // the cell of each row of the frame
	span  interval  // from the first edge to the last
	named bool      // the axis has no numeric scale
}

func newGrid(column series.Series) grid {
	g := grid{named: true}
	var values []float64
	if isNumeric(column) {
		all := column.Float()
		values = slices.CompactFunc(slices.Sorted(slices.Values(all)), func(a, b float64) bool { return cmp.Compare(a, b) == 0 })
		g.names = cellLabels(series.Floats(values))
		for _, v := range all {
			i, _ := slices.BinarySearch(values, v)
			g.index = append(g.index, float64(i))
		}
	} else {
		g.names, g.index = categories(exactCells(column))
	}
	g.span = interval{lo: -0.5, hi: float64(max(len(g.names), 1)) - 0.5}
	for _, log := range []bool{false, true} {
		if g.named && evenlySpaced(values, log) {
			centres, half := interval{values[0], values[len(values)-1], log}, 0.5/float64(len(values)-1)
			g.span, g.named = interval{centres.at(-half), centres.at(1 + half), log}, false
		}
	}
	return g
}

// evenlySpaced reports whether there are enough values, spaced well enough, for a numeric axis.
func evenlySpaced(values []float64, log bool) bool {
	n := len(values)
	if n < 7 || !drawable(values[0], log) || !drawable(values[n-1], log) {
		return false
	}
	span := interval{values[0], values[n-1], log}
	for i, v := range values {
		if math.Abs(span.fraction(v)*float64(n-1)-float64(i)) > 0.05 {
			return false
		}
	}
	return span == span.opened()
}

func (g grid) apply(a *plot.Axis) {
	if g.named {
		applyNames(a, g.names)
	} else {
		g.span.apply(a)
	}
}

// edge returns how far along the axis cell i begins, from 0 to 1.
func (g grid) edge(a *plot.Axis, i int) float64 {
	return min(max(farLimit(a.Norm(g.span.at(float64(i)/float64(len(g.names))))), 0), 1)
}
