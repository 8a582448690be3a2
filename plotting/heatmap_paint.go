package plotting

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	shades   = 128 // finer than the eye resolves, and few enough for a PNG's palette
	barGap   = 10
	barThick = 11
	// Each patch reaches under its later neighbours, or anti-aliasing would show the seams.
	overlap = 0.7
)

// viridis holds evenly spaced colours of the map by van der Walt and Smith (CC0).
var viridis = []color.NRGBA{
	{68, 1, 84, 255}, {71, 45, 123, 255}, {59, 82, 139, 255}, {44, 114, 142, 255}, {33, 145, 140, 255},
	{40, 174, 128, 255}, {94, 201, 98, 255}, {173, 220, 48, 255}, {253, 231, 37, 255},
}

// blueToRed is for values of either sign. Its ends stay apart for readers who confuse red and green.
var blueToRed = []color.NRGBA{
	{20, 60, 130, 255}, {90, 155, 210, 255}, {255, 255, 255, 255}, {230, 125, 95, 255}, {140, 15, 35, 255},
}

func (h *heat) shadeColor(shade int) color.Color {
	t := float64(shade) / (shades - 1) * float64(len(h.colors)-1)
	i := min(int(t), len(h.colors)-2)
	return blend(h.colors[i], h.colors[i+1], t-float64(i))
}

// shade returns the step of the colour scale for z, or −1 if it has none.
func (h *heat) shade(z float64) int {
	if !drawable(z, h.scale.log) {
		return -1
	}
	return min(max(int(h.scale.fraction(z)*shades), 0), shades-1)
}

// stretches visits the longest stretches of neighbours in a row for which key is the same.
func (h *heat) stretches(area draw.Canvas, p *plot.Plot, key func(cell) int, visit func(int, vg.Rectangle)) {
	for i := 0; i < len(h.cells); {
		first, n := h.cells[i], 1
		k := key(first)
		for i++; i < len(h.cells) && h.cells[i].row == first.row && h.cells[i].column == first.column+n && key(h.cells[i]) == k; i++ {
			n++
		}
		box := vg.Rectangle{
			Min: vg.Point{X: area.X(h.x.edge(&p.X, first.column)), Y: area.Y(h.y.edge(&p.Y, first.row))},
			Max: vg.Point{X: area.X(h.x.edge(&p.X, first.column+n)), Y: area.Y(h.y.edge(&p.Y, first.row+1))},
		}
		if k >= 0 && box.Size().X != 0 && box.Size().Y != 0 {
			visit(k, box)
		}
	}
}

// Plot implements [plot.Plotter].
func (h *heat) Plot(area draw.Canvas, p *plot.Plot) {
	h.stretches(area, p, func(c cell) int { return h.shade(c.z) }, func(shade int, box vg.Rectangle) {
		h.paintPatch(area, shade, box)
	})
	marked := func(c cell) int {
		if c.marked {
			return 0
		}
		return -1
	}
	h.stretches(area, p, marked, func(_ int, box vg.Rectangle) {
		y := (box.Min.Y + box.Max.Y) / 2
		// The dark edge keeps the line visible on yellow.
		line := draw.LineStyle{Color: translucent(color.Black, 0.3), Width: 2.2, Dashes: dashPattern(0)}
		area.StrokeLine2(line, box.Min.X, y, box.Max.X, y)
		line.Color, line.Width = color.White, 1.3
		area.StrokeLine2(line, box.Min.X, y, box.Max.X, y)
	})
	outline(area, p.X.LineStyle)
}

func (h *heat) paintPatch(area draw.Canvas, shade int, box vg.Rectangle) {
	box.Max = vg.Point{X: min(box.Max.X+overlap, area.Max.X), Y: min(box.Max.Y+overlap, area.Max.Y)}
	area.SetColor(h.shadeColor(shade))
	area.Fill(box.Path())
}

func (h *heat) barTicks() []plot.Tick {
	return numberTicks{log: h.scale.log, count: 6}.Ticks(h.scale.lo, h.scale.hi)
}

// barWidth returns the room that the colour bar needs, with its labels.
func (h *heat) barWidth(p *plot.Plot) vg.Length {
	return barGap + barThick + p.Y.Tick.Length + 8 + widest(&p.Y, h.barTicks()) + p.Y.Label.TextStyle.Height(h.zLabel)
}

// paintBar draws the colour bar between the data area and the right edge of c, styled like the y axis.
func (h *heat) paintBar(c, area draw.Canvas, p *plot.Plot) {
	bar := area
	bar.Min.X, bar.Max.X = area.Max.X+barGap, area.Max.X+barGap+barThick
	for shade := range shades {
		box := bar.Rectangle
		box.Min.Y, box.Max.Y = bar.Y(float64(shade)/shades), bar.Y(float64(shade+1)/shades)
		h.paintPatch(bar, shade, box)
	}
	outline(bar, p.Y.LineStyle)
	style := p.Y.Tick.Label
	style.XAlign = draw.XLeft
	for _, mark := range h.barTicks() {
		y, length := bar.Y(h.scale.fraction(mark.Value)), p.Y.Tick.Length
		write(c, style, vg.Point{X: bar.Max.X + length + 2, Y: y}, mark.Label)
		if mark.IsMinor() {
			length /= 2
		}
		c.StrokeLine2(p.Y.Tick.LineStyle, bar.Max.X, y, bar.Max.X+length, y)
	}
	style = p.Y.Label.TextStyle
	style.Rotation = math.Pi / 2
	c.FillText(style, vg.Point{X: c.Max.X - style.FontExtents().Descent, Y: bar.Center().Y}, h.zLabel)
}
