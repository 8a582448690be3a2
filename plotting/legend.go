package plotting

import (
	"fmt"
	"maps"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

type legendEntry struct {
	label       string
	style       Style // without a marker if the series shows none
	line, cloud bool
	stacked     bool // the cloud is drawn in bars
	dash        int  // the dash pattern, from 1; 0 is solid
}

func (c *curves) legend() []legendEntry {
	var entries []legendEntry
	dashes := map[int]bool{}
	for _, s := range c.series {
		e := legendEntry{label: s.label, style: s.style, cloud: s.faint, line: !s.faint && c.joined}
		e.stacked = s.faint && s.stacked()
		if s.faint || len(s.solid) == 0 || c.dense(s) && !s.twin {
			e.style.Marker, e.line = 0, !s.faint
		}
		for dash := range s.dashed {
			dashes[dash] = true
		}
		if s.label != "" {
			entries = append(entries, e)
		}
	}
	for _, dash := range slices.Sorted(maps.Keys(dashes)) {
		entries = append(entries, legendEntry{label: c.dashNames[dash], style: Style{Color: grey}, line: true, dash: dash + 1})
	}
	return entries
}

func unexplained(entries, explained []legendEntry) []legendEntry {
	return slices.DeleteFunc(slices.Clone(entries), func(e legendEntry) bool { return slices.Contains(explained, e) })
}

// paintLegend draws the legend outside the axes, where it can cover no data: above them if it
// fits in three rows, else on the right. It returns the rest of the canvas.
func paintLegend(c draw.Canvas, p *plot.Plot, entries []legendEntry) draw.Canvas {
	if len(entries) == 0 {
		return c
	}
	const gap = 12
	style := p.Legend.TextStyle
	pitch, indent := 1.4*style.Font.Size+p.Legend.Padding, p.Legend.ThumbnailWidth+4
	widths := make([]vg.Length, len(entries))
	for i, e := range entries {
		widths[i] = indent + style.Width(e.label) + gap
	}
	for rows := 1; rows <= 3; rows++ {
		var columns []vg.Length
		total := vg.Length(-gap)
		for column := range slices.Chunk(widths, rows) {
			columns = append(columns, slices.Max(column))
			total += slices.Max(column)
		}
		if total > c.Size().X {
			continue
		}
		// Centre it over the data area as far as the width allows.
		area := p.DataCanvas(c)
		x := min(area.Center().X-total/2, c.Max.X-total)
		for i, e := range entries {
			if i > 0 && i%rows == 0 {
				x += columns[i/rows-1]
			}
			e.paint(c, &p.Legend, vg.Point{X: x, Y: c.Max.Y - pitch*(vg.Length(i%rows)+0.5)})
		}
		return draw.Crop(c, 0, 0, 0, -pitch*vg.Length(rows)-4)
	}

	room, width := max(int(c.Size().Y/pitch), 1), min(slices.Max(widths), c.Size().X/2)
	columns := min((len(entries)+room-1)/room, max(int(0.45*c.Size().X/width), 1))
	if n := room * columns; len(entries) > n {
		entries = append(entries[:n-1:n-1], legendEntry{label: fmt.Sprintf("+%d more", len(entries)-n+1)})
		width = max(width, indent+style.Width(entries[n-1].label)+gap)
	}
	rows, left := (len(entries)+columns-1)/columns, c.Max.X-width*vg.Length(columns)+gap
	for i, e := range entries {
		e.label = shorten(style, e.label, width-indent-gap+1)
		e.paint(c, &p.Legend, vg.Point{X: left + width*vg.Length(i/rows), Y: c.Max.Y - pitch*(vg.Length(i%rows)+0.5)})
	}
	c.Max.X = left - 8
	return c
}

// paint draws the entry to the right of pt.
func (e legendEntry) paint(c draw.Canvas, legend *plot.Legend, pt vg.Point) {
	width := legend.ThumbnailWidth
	middle := vg.Point{X: pt.X + width/2, Y: pt.Y}
	if e.line {
		line := draw.LineStyle{Color: e.style.Color, Width: lineWidth}
		if e.dash > 0 {
			line.Dashes = dashPattern(e.dash - 1)
		}
		c.StrokeLine2(line, pt.X, pt.Y, pt.X+width, pt.Y)
	}
	if e.stacked {
		for _, rise := range []vg.Length{-2.5, 0, 2.5} {
			c.FillPolygon(translucent(e.style.Color, 0.6), cloudMark(middle.Add(vg.Point{Y: rise}), true))
		}
	} else if e.cloud {
		c.SetColor(translucent(e.style.Color, 0.5))
		for _, dot := range rosette(middle, 5, 10, 5, 2.5) {
			c.Fill(disc(dot, 1.6))
		}
	}
	if e.style.Marker != 0 {
		e.style.paintMarker(c, middle, markerRadius)
	}
	style := legend.TextStyle
	style.XAlign, style.YAlign = draw.XLeft, draw.YCenter
	write(c, style, vg.Point{X: pt.X + width + 4, Y: pt.Y}, e.label)
}
