package plotting

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	lineWidth    = 1.2
	markerRadius = 2.7
	denseFrom    = 60 // points, from which markers would merge
	// coveredRadius lets a marker show from under that of a later series.
	coveredRadius = 1.8 * markerRadius
	// The points of a stacked cloud are bars, long enough to show on both sides of a marker.
	barReach  = 7
	barHeight = 1.0
)

// A spot is a sample on the canvas.
type spot struct {
	vg.Point
	low, high vg.Length // the ends of its error bar
	apart     bool      // it lies beyond a break of the axis
}

// Plot implements [plot.Plotter].
func (c *curves) Plot(area draw.Canvas, p *plot.Plot) {
	for i, s := range c.series {
		if s.faint {
			paintCloud(area, s, slices.Concat(c.spots(area, p, i, s.solid)...))
		}
	}
	for i, s := range c.series {
		for _, dash := range slices.Sorted(maps.Keys(s.dashed)) {
			style := draw.LineStyle{Color: s.style.Color, Width: lineWidth, Dashes: dashPattern(dash)}
			for _, stretch := range c.spots(area, p, i, s.dashed[dash]) {
				if !c.joined || len(stretch) == 1 {
					paintLevels(area, style, stretch)
				} else {
					paintLine(area, style, stretch)
				}
			}
		}
	}
	solids := make([][][]spot, len(c.series)) // by series, then stretch
	for i, s := range c.series {
		if !s.faint {
			solids[i] = c.spots(area, p, i, s.solid)
		}
	}
	for i, s := range c.series {
		radius := vg.Length(markerRadius)
		if c.joined && len(c.series) <= int(Star) && covered(solids[i], solids[i+1:]) {
			radius = coveredRadius
		}
		c.paintSolid(area, s, solids[i], radius)
	}
	outline(area, p.X.LineStyle)
	for _, end := range []*standIn{c.below, c.above} {
		if end != nil {
			paintBreak(area, p.X.LineStyle, area.X(p.X.Norm(end.gap)))
		}
	}
}

// sharesCategories reports whether there are more points than categories, so that some must share one.
func (c *curves) sharesCategories() bool {
	points := 0
	for _, series := range c.series {
		points += len(series.solid) + len(series.dashed)
	}
	return points > len(c.categories)
}

// spots places samples of the i-th series, in stretches that end where a point is left out.
func (c *curves) spots(area draw.Canvas, p *plot.Plot, i int, samples []sample) [][]spot {
	shift := 0.0
	if !c.joined && c.sharesCategories() {
		// Series stand side by side within a category.
		n := float64(len(c.series))
		shift = (float64(i) - (n-1)/2) * min(0.15, 0.6/n)
	}
	height := func(y float64) vg.Length { return area.Y(farLimit(p.Y.Norm(y))) }
	stretches := [][]spot{nil}
	for _, s := range samples {
		last := len(stretches) - 1
		x, ok := c.place(s)
		if !ok {
			if stretches[last] != nil {
				stretches = append(stretches, nil)
			}
			continue
		}
		at := vg.Point{X: area.X(farLimit(p.X.Norm(x + shift))), Y: height(s.y)}
		next := spot{at, at.Y, at.Y, x != s.x}
		if s.err > 0 {
			next.low, next.high = height(s.y-s.err), height(s.y+s.err)
		}
		stretches[last] = append(stretches[last], next)
	}
	return stretches
}

// farLimit keeps a position far outside the axes finite, so that clipping can cope with it.
func farLimit(t float64) float64 {
	if math.IsNaN(t) {
		return -1
	}
	return min(max(t, -1e6), 1e6)
}

func (c *curves) dense(s *curve) bool { return !c.categorical && len(s.solid) >= denseFrom }

// covered reports whether one of the later series would hide every marker of a series.
func covered(stretches [][]spot, later [][][]spot) bool {
	hides := func(a, b spot) bool { return math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)) < markerRadius/2 }
	own := slices.Concat(stretches...)
	return slices.ContainsFunc(later, func(other [][]spot) bool {
		return slices.EqualFunc(own, slices.Concat(other...), hides)
	})
}

func (c *curves) paintSolid(area draw.Canvas, s *curve, stretches [][]spot, radius vg.Length) {
	if c.categorical {
		radius = min(radius, max(0.9, area.Size().X/vg.Length(2*len(c.categories))))
	}
	dense := c.dense(s)
	for _, stretch := range stretches {
		if dense {
			paintBand(area, s.style, stretch)
		}
		if c.joined {
			paintLine(area, draw.LineStyle{Color: s.style.Color, Width: lineWidth}, stretch)
		}
		for i, at := range stretch {
			if dense && !at.apart && len(stretch) > 1 && (!s.twin || i%(len(s.solid)/8) != 0) {
				continue
			}
			paintErrorBar(area, s.style, at, radius)
			if area.Contains(at.Point) {
				s.style.paintMarker(area, at.Point, radius)
			}
		}
	}
}

// paintLine joins the spots, more faintly across a break of the axis.
func paintLine(area draw.Canvas, style draw.LineStyle, spots []spot) {
	faint := style
	faint.Color = translucent(style.Color, 0.35)
	var line []vg.Point
	for i, at := range spots {
		if i > 0 && (at.apart || spots[i-1].apart) {
			area.StrokeLines(faint, area.ClipLinesXY([]vg.Point{spots[i-1].Point, at.Point})...)
		}
		if !at.apart {
			line = append(line, at.Point)
		}
	}
	if len(line) > 1 {
		area.StrokeLines(style, area.ClipLinesXY(line)...)
	}
}

// paintLevels draws a short level line at spots that have no neighbours to be joined to.
func paintLevels(area draw.Canvas, style draw.LineStyle, spots []spot) {
	reach := vg.Point{X: min(10, area.Size().X/vg.Length(2*len(spots)+1))}
	for _, at := range spots {
		area.StrokeLines(style, area.ClipLinesXY([]vg.Point{at.Sub(reach), at.Add(reach)})...)
	}
}

func paintErrorBar(area draw.Canvas, style Style, at spot, radius vg.Length) {
	if at.high-at.low < radius || !area.ContainsX(at.X) {
		return
	}
	lines := [][]vg.Point{{{X: at.X, Y: at.low}, {X: at.X, Y: at.high}}}
	for _, y := range []vg.Length{at.low, at.high} {
		lines = append(lines, []vg.Point{{X: at.X - 0.8*radius, Y: y}, {X: at.X + 0.8*radius, Y: y}})
	}
	area.StrokeLines(draw.LineStyle{Color: style.Color, Width: 0.3 * radius}, area.ClipLinesY(lines...)...)
}

func paintBand(area draw.Canvas, style Style, spots []spot) {
	var lower, upper []vg.Point
	visible := false
	for _, at := range spots {
		if !at.apart {
			lower, upper = append(lower, vg.Point{X: at.X, Y: at.low}), append(upper, vg.Point{X: at.X, Y: at.high})
			visible = visible || at.high-at.low > lineWidth
		}
	}
	if visible {
		slices.Reverse(upper)
		area.FillPolygon(translucent(style.Color, 0.25), area.ClipPolygonXY(append(lower, upper...)))
	}
}

// stacked reports whether a cloud's points stand in a few columns, where a marker could hide them.
func (s *curve) stacked() bool {
	const fewestInColumn = 8
	columns := map[float64]bool{}
	for _, point := range s.solid {
		columns[point.x] = true
	}
	return len(s.solid) >= fewestInColumn*len(columns)
}

// cloudMark returns the outline of one point of a cloud.
func cloudMark(at vg.Point, stacked bool) []vg.Point {
	if !stacked {
		return rosette(at, 8, 0, 1.6)
	}
	left, right := at.X-barReach, at.X+barReach
	low, high := at.Y-barHeight/2, at.Y+barHeight/2
	return []vg.Point{{X: left, Y: low}, {X: right, Y: low}, {X: right, Y: high}, {X: left, Y: high}}
}

// paintCloud draws dots that coincide to the eye as one darker dot, which keeps files small.
func paintCloud(area draw.Canvas, s *curve, spots []spot) {
	const grain = 0.6
	counts := map[vg.Point]float64{}
	var dots []vg.Point
	snap := func(v vg.Length) vg.Length { return grain * vg.Length(math.Round(float64(v/grain))) }
	for _, at := range spots {
		dot := vg.Point{X: snap(at.X), Y: snap(at.Y)}
		if counts[dot]++; counts[dot] == 1 && area.Contains(dot) {
			dots = append(dots, dot)
		}
	}
	opacity := min(0.4, max(0.25, 100/float64(len(spots))))
	stacked := s.stacked()
	for _, dot := range dots {
		shade := translucent(s.style.Color, 1-math.Pow(1-opacity, math.Sqrt(counts[dot])))
		area.FillPolygon(shade, area.ClipPolygonX(cloudMark(dot, stacked)))
	}
}

func paintBreak(area draw.Canvas, style draw.LineStyle, x vg.Length) {
	if !area.ContainsX(x) {
		return
	}
	for _, y := range []vg.Length{area.Min.Y, area.Max.Y} {
		for _, dx := range []vg.Length{-1.3, 1.3} {
			area.StrokeLine2(style, x+dx-1.5, y-3, x+dx+1.5, y+3)
		}
	}
}
