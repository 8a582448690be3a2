// Package picture reads a saved figure back, so that tests can check what was drawn and not just that
// something was. It lies in testdata because the tests of several packages share it and users must not.
package picture

import (
	"encoding/xml"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/plotting"
)

// The strokes of a figure are told apart by their width, in points.
const (
	frameWidth = 0.7
	curveWidth = 1.2
)

const white = "#ffffff"

// A Point is a place on the page in points, with Y downwards. In a Panel it is a fraction of each
// axis, with Y upwards.
type Point struct{ X, Y float64 }

// An Element is a path or a text.
type Element struct {
	Text   string
	Points []Point // of a path, with its control points; or the start of a text
	Color  string
	Width  float64 // of a stroke; 0 for what is filled
	Dashed bool
	Closed bool
}

// A Picture lists its elements in the order of drawing.
type Picture []Element

var number = regexp.MustCompile(`-?[0-9.]+`)

// Read saves the figure as SVG and parses the file.
func Read(t *testing.T, figure *plotting.Figure) Picture {
	t.Helper()
	path := filepath.Join(t.TempDir(), "figure.svg")
	if err := figure.Save(path); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var file struct {
		Nodes []node `xml:",any"`
	}
	if err := xml.Unmarshal(data, &file); err != nil {
		t.Fatal(err)
	}
	var picture Picture
	for _, n := range file.Nodes {
		element := n.element(t)
		if len(element.Points) > 0 {
			picture = append(picture, element)
		}
	}
	return picture
}

type node struct {
	XMLName   xml.Name
	Text      string  `xml:",chardata"`
	Path      string  `xml:"d,attr"`
	Transform string  `xml:"transform,attr"`
	Fill      string  `xml:"fill,attr"`
	Stroke    string  `xml:"stroke,attr"`
	Width     float64 `xml:"stroke-width,attr"`
	Dashes    string  `xml:"stroke-dasharray,attr"`
}

func (n node) element(t *testing.T) Element {
	if n.XMLName.Local == "text" {
		translation, _, _ := strings.Cut(n.Transform, ")")
		return Element{Text: n.Text, Points: pointsIn(t, translation), Color: n.Fill}
	}
	path := Element{Points: pointsIn(t, n.Path), Color: n.Fill, Closed: strings.HasSuffix(n.Path, "Z")}
	if n.Stroke != "" {
		path.Color = n.Stroke
		path.Width = n.Width
		path.Dashed = n.Dashes != ""
	}
	return path
}

func pointsIn(t *testing.T, text string) []Point {
	var points []Point
	for pair := range slices.Chunk(number.FindAllString(text, -1), 2) {
		x, xErr := strconv.ParseFloat(pair[0], 64)
		y, yErr := strconv.ParseFloat(pair[1], 64)
		if xErr != nil || yErr != nil {
			t.Fatalf("cannot read the points of %q", text)
		}
		points = append(points, Point{x, y})
	}
	return points
}

// Bounds returns the corners of the least box around the element.
func (e Element) Bounds() (low, high Point) {
	low, high = e.Points[0], e.Points[0]
	for _, p := range e.Points {
		low = Point{min(low.X, p.X), min(low.Y, p.Y)}
		high = Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return low, high
}

// Centre returns the middle of the element's bounds.
func (e Element) Centre() Point {
	low, high := e.Bounds()
	return Point{(low.X + high.X) / 2, (low.Y + high.Y) / 2}
}

// Middle returns the point that a marker stands for. For a triangle that is not the middle of its bounds.
func (e Element) Middle() Point {
	const triangle = 3
	if len(e.Points) != triangle {
		return e.Centre()
	}
	var mean Point
	for _, p := range e.Points {
		mean.X += p.X / triangle
		mean.Y += p.Y / triangle
	}
	return mean
}

// Covers reports whether the point lies within the element's bounds.
func (e Element) Covers(p Point) bool {
	low, high := e.Bounds()
	return low.X <= p.X && p.X <= high.X && low.Y <= p.Y && p.Y <= high.Y
}

// Filled reports whether the element is a filled shape.
func (e Element) Filled() bool { return e.Text == "" && e.Width == 0 }

// Near reports whether two points of a panel are the same, to the digits of an SVG file.
func (p Point) Near(q Point) bool {
	const tolerance = 5e-4
	return math.Hypot(p.X-q.X, p.Y-q.Y) <= tolerance
}

// LegendColor returns the colour that the legend gives a label, or "" if it has no such entry.
func (p Picture) LegendColor(label string) string {
	at := slices.IndexFunc(p, func(e Element) bool { return e.Text == label })
	if at < 1 {
		return ""
	}
	return p[at-1].Color // an entry's symbol is drawn just before its text
}

// A Panel is what is drawn within one pair of axes.
type Panel struct {
	Elements []Element
	shades   []string // of a heat map's colour bar, from the bottom
}

// Panels returns the plots of the picture, insets included, in the order of drawing.
func (p Picture) Panels() []Panel {
	const widestColorBar = 15 // points
	var panels []Panel
	first := 0 // of the elements since the last frame; a frame is drawn after its contents
	for i, frame := range p {
		if !frame.isFrame() {
			continue
		}
		contents := within(frame, p[first:i])
		first = i + 1
		low, high := frame.Bounds()
		if high.X-low.X > widestColorBar {
			panels = append(panels, Panel{Elements: contents})
			continue
		}
		heatMap := &panels[len(panels)-1]
		for _, patch := range contents {
			heatMap.shades = append(heatMap.shades, patch.Color)
		}
	}
	return panels
}

// isFrame allows a thinner line than frameWidth, since an inset is drawn scaled down.
func (e Element) isFrame() bool { return e.Closed && e.Width > 0 && e.Width <= frameWidth }

// within returns the paths inside the frame, in fractions of it and with their widths at full scale.
// It leaves out any white background.
func within(frame Element, elements []Element) []Element {
	low, high := frame.Bounds()
	var inside []Element
	for _, e := range elements {
		background := e.Filled() && e.Color == white
		if e.Text != "" || background || !frame.Covers(e.Centre()) {
			continue
		}
		e.Width *= frameWidth / frame.Width
		e.Points = slices.Clone(e.Points)
		for i, p := range e.Points {
			e.Points[i] = Point{(p.X - low.X) / (high.X - low.X), (high.Y - p.Y) / (high.Y - low.Y)}
		}
		inside = append(inside, e)
	}
	return inside
}

// Curves returns the lines that join the points of a series.
func (p Panel) Curves() []Element {
	const rounding = 0.01
	other := func(e Element) bool { return math.Abs(e.Width-curveWidth) > rounding }
	return slices.DeleteFunc(slices.Clone(p.Elements), other)
}

// Markers returns the symbols at the points of a line plot.
func (p Panel) Markers() []Element {
	return slices.DeleteFunc(slices.Clone(p.Elements), func(e Element) bool { return !e.Filled() })
}

// HasStroke reports whether a straight line, such as an error bar, runs from one point to the other.
func (p Panel) HasStroke(from, to Point) bool {
	return slices.ContainsFunc(p.Elements, func(e Element) bool {
		return slices.EqualFunc(e.Points, []Point{from, to}, Point.Near)
	})
}

// IsHeatMap reports whether the panel has a colour bar.
func (p Panel) IsHeatMap() bool { return len(p.shades) > 0 }

// Cell returns the middle of a heat map's cell. Cells count from 0, from the bottom left.
func Cell(column, columns, row, rows int) Point {
	return Point{(float64(column) + 0.5) / float64(columns), (float64(row) + 0.5) / float64(rows)}
}

// Level returns how far up the colour bar a heat map's colour at the point is, from 0 to 1.
// It is NaN where the map is blank.
func (p Panel) Level(at Point) float64 {
	for _, e := range slices.Backward(p.Elements) {
		if e.Filled() && e.Covers(at) {
			shade := slices.Index(p.shades, e.Color)
			return (float64(shade) + 0.5) / float64(len(p.shades))
		}
	}
	return math.NaN()
}

// Marked reports whether a heat map's dashed line runs through the point.
func (p Panel) Marked(at Point) bool {
	return slices.ContainsFunc(p.Elements, func(e Element) bool {
		low, high := e.Bounds()
		closest := Point{min(max(at.X, low.X), high.X), low.Y}
		return e.Dashed && closest.Near(at)
	})
}

// Proportional reports whether the places are the values on some rising linear or logarithmic scale,
// to within a fraction of the range.
func Proportional(places, values []float64, tolerance float64) bool {
	if len(places) != len(values) || len(values) == 0 {
		return false
	}
	logarithms := make([]float64, len(values))
	for i, value := range values {
		logarithms[i] = math.Log(value)
	}
	near := func(a, b float64) bool { return math.Abs(a-b) <= tolerance }
	linear := slices.EqualFunc(fractions(places), fractions(values), near)
	logarithmic := slices.EqualFunc(fractions(places), fractions(logarithms), near)
	return linear || logarithmic
}

// fractions maps the least value to 0 and the greatest to 1.
func fractions(values []float64) []float64 {
	least, greatest := slices.Min(values), slices.Max(values)
	scaled := make([]float64, len(values))
	for i, value := range values {
		scaled[i] = (value - least) / (greatest - least)
	}
	return scaled
}
