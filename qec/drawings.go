package qec

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/proseqec/proseqec/plotting"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

var (
	ink, paper, alarm      = rgb(0x000000), rgb(0xffffff), rgb(0xd55e00)
	errorFill, measureFill = rgb(0xf6cdb0), rgb(0xf7f0a0)
	recoverFill, otherFill = rgb(0xb5def6), rgb(0xc4e8d9)
)

func box(centre plotting.Point, width, height float64, fill color.Color) plotting.Polygon {
	x, y, w, h := centre.X, centre.Y, width/2, height/2
	return plotting.Polygon{Points: []plotting.Point{{X: x - w, Y: y - h}, {X: x + w, Y: y - h}, {X: x + w, Y: y + h}, {X: x - w, Y: y + h}}, Fill: fill, Stroke: ink}
}

func at(x, y float64) plotting.Point { return plotting.Point{X: x, Y: y} }

// Circuit draws cycles of noise, measurement and recovery on so many qubits. Dashed lines join the
// rotations whose angles may be correlated. Beyond 4 cycles or 8 qubits the rest is left out.
func Circuit(qubits, cycles int) *plotting.Figure {
	const cycleWidth, left, bottom, text = 7.4, 1.0, 1.7, 0.3
	qubits, cycles = min(max(qubits, 2), 8), min(max(cycles, 1), 4)
	width, top := left+cycleWidth*float64(cycles)+0.2, bottom+float64(qubits-1)
	wire := func(q int) float64 { return top - float64(q) }
	middle, tall := (top+bottom)/2, top-bottom+0.7
	var under, over []plotting.Shape
	labelled := func(centre plotting.Point, w, h float64, fill color.Color, name string) {
		over = append(over, box(centre, w, h, fill), plotting.Label{At: centre, Text: name, Size: text})
	}
	for q := range qubits {
		under = append(under, plotting.Path{Points: []plotting.Point{at(left-0.3, wire(q)), at(width-0.1, wire(q))}},
			plotting.Label{At: at(left-0.6, wire(q)), Text: fmt.Sprint(q + 1), Size: text})
	}
	for r := range cycles {
		x, name := left+cycleWidth*float64(r), "r"
		if r > 0 {
			name = fmt.Sprint("r+", r)
		}
		link := []plotting.Point{at(x+1.2, bottom), at(x+1.2, top+0.8)}
		if r+1 < cycles {
			link = append(link, at(x+1.2+cycleWidth, top+0.8))
		}
		under = append(under, plotting.Path{Points: link, Stroke: alarm, Width: 0.04, Dashed: true},
			plotting.Path{Points: []plotting.Point{at(x+3.6, bottom), at(x+3.6, bottom-0.75), at(x+5.9, bottom-0.75), at(x+5.9, bottom)}, Width: 0.05},
			plotting.Label{At: at(x+4.75, bottom-0.53), Text: "m", Size: text},
			plotting.Path{Points: []plotting.Point{at(x+0.1, 0.75), at(x+0.1, 0.6), at(x+6.9, 0.6), at(x+6.9, 0.75)}},
			plotting.Label{At: at(x+3.5, 0.28), Text: "logical channel Λ(θ^{(" + name + ")})", Size: text})
		for q := range qubits {
			labelled(at(x+1.2, wire(q)), 2.1, 0.62, errorFill, fmt.Sprintf("R_{Z}(θ_{%d}^{(%s)})", q+1, name))
		}
		labelled(at(x+3.6, middle), 2.1, tall, measureFill, "measure g_{i}")
		labelled(at(x+5.9, middle), 1.8, tall, recoverFill, "recover")
	}
	under = append(under, plotting.Label{At: at(left+1.2, top+1.1), Text: "angles correlated across qubits and cycles", Size: text, Color: alarm, Align: plotting.AlignLeft})
	return plotting.Draw(width, top+1.4, append(under, over...)...).Size(min(9, width/2), min(9, width/2)*(top+1.4)/width)
}

// Lattice draws the qubits at their coordinates, first coordinate to the right and second downwards,
// and each generator as a face with its sign in the eigenspace. With several logical qubits, a generator
// that falls apart into pieces, as across the edges of a torus, is drawn on its largest.
func (c *Code) Lattice(e Eigenspace) (*plotting.Figure, error) {
	const margin = 0.8
	bits, err := c.resolve(e)
	if err != nil {
		return nil, err
	}
	if c.info.Coordinates == nil {
		return nil, fmt.Errorf("the code %s has no coordinates to draw it by; give it some with Code.With", c)
	}
	points, width, height := flatten(c.info.Coordinates, margin)
	var faces, marks []plotting.Shape
	labelsAt := map[plotting.Point][]plotting.Label{}
	var places []plotting.Point
	order := gf2.Range(len(bits)) // large faces first, so that they hide no small one
	support := func(i int) []int {
		g := c.inner.Generators[i]
		return slices.Compact(slices.Sorted(slices.Values(append(g.X.Ones(), g.Z.Ones()...))))
	}
	var notes []string
	if c.wrapWarnings() != nil {
		notes = []string{"generators whose qubits are not all neighbours are drawn in part"}
		near, whole := newNeighbourhood(c.info.Coordinates), support
		support = func(i int) []int {
			pieces := append(near.pieces(whole(i)), nil) // the identity has none
			return slices.MaxFunc(pieces, func(a, b []int) int { return cmp.Compare(len(a), len(b)) })
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(len(support(b)), len(support(a))) })
	for _, i := range order {
		var corners []plotting.Point
		for _, q := range support(i) {
			corners = append(corners, points[q])
		}
		if corners == nil {
			continue
		}
		outline, centre := face(corners, at(width/2, height/2))
		label, fill := faceLabel(c.inner.Generators[i], bits[i] == '1')
		faces = append(faces, plotting.Polygon{Points: outline, Fill: fill, Stroke: ink})
		if labelsAt[centre] == nil {
			places = append(places, centre)
		}
		labelsAt[centre] = append(labelsAt[centre], label)
	}
	for _, centre := range places {
		for k, label := range labelsAt[centre] {
			label.At = at(centre.X, centre.Y+0.26*(float64(len(labelsAt[centre])-1)/2-float64(k)))
			marks = append(marks, label)
		}
	}
	for q, p := range points {
		name := fmt.Sprint(q + 1)
		marks = append(marks, plotting.Disc{Center: p, Radius: 0.18, Fill: paper, Stroke: ink}, plotting.Label{At: p, Text: name, Size: 0.22 - 0.025*float64(len(name))})
	}
	inches := min(0.9, 10/max(width, height))
	figure := plotting.Draw(width, height, append(faces, marks...)...)
	return figure.Size(max(1, inches*width), max(1, inches*height)).Note(notes...), nil
}

// faceLabel gives the eigenvalue of the generator's letters, whatever sign it was written with.
func faceLabel(g stabilizer.Pauli, inverted bool) (plotting.Label, color.Color) {
	label, fill := plotting.Label{Text: "+", Size: 0.2}, otherFill
	if g.Negative() != inverted {
		label.Text, label.Color = "−", rgb(0xb03000)
	}
	if g.Z.Weight() == 0 {
		label.Text, fill = label.Text+"X", measureFill
	} else if g.X.Weight() == 0 {
		label.Text, fill = label.Text+"Z", recoverFill
	}
	return label, fill
}

// flatten projects onto the page, with the nearest qubits one unit apart.
func flatten(coordinates [][]float64, margin float64) (points []plotting.Point, width, height float64) {
	nearest, low, high := math.Inf(1), at(math.Inf(1), math.Inf(1)), at(math.Inf(-1), math.Inf(-1))
	for _, c := range coordinates {
		c = append(slices.Clone(c), 0, 0)
		p := at(c[0]+0.4*c[2], -c[1]+0.3*c[2])
		for _, other := range points {
			if distance := math.Hypot(p.X-other.X, p.Y-other.Y); distance > 0 {
				nearest = min(nearest, distance)
			}
		}
		points, low, high = append(points, p), at(min(low.X, p.X), min(low.Y, p.Y)), at(max(high.X, p.X), max(high.Y, p.Y))
	}
	for i, p := range points {
		points[i] = at(margin+(p.X-low.X)/nearest, margin+(p.Y-low.Y)/nearest)
	}
	return points, 2*margin + (high.X-low.X)/nearest, 2*margin + (high.Y-low.Y)/nearest
}

// face returns the outline of a generator and the place for its label. Qubits in a line get an arch
// that bulges away from the middle of the drawing.
func face(corners []plotting.Point, middle plotting.Point) (outline []plotting.Point, centre plotting.Point) {
	const arcPoints, bulge = 24, 0.55
	slices.SortFunc(corners, func(a, b plotting.Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	turn := func(a, b, c plotting.Point) float64 { return (b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X) }
	for range 2 { // the lower and upper halves of the convex hull
		start := len(outline)
		for _, p := range corners {
			for len(outline) >= start+2 && turn(outline[len(outline)-2], outline[len(outline)-1], p) <= 1e-9 {
				outline = outline[:len(outline)-1]
			}
			outline = append(outline, p)
		}
		outline = outline[:len(outline)-1]
		slices.Reverse(corners)
	}
	if len(outline) > 2 {
		for _, p := range outline {
			centre = at(centre.X+p.X/float64(len(outline)), centre.Y+p.Y/float64(len(outline)))
		}
		return outline, centre
	}
	a, b := corners[0], corners[len(corners)-1]
	if a == b {
		a, b = at(a.X-0.3, a.Y), at(b.X+0.3, b.Y)
	}
	if turn(a, b, middle) > 1e-9 {
		a, b = b, a
	}
	mid, length := at((a.X+b.X)/2, (a.Y+b.Y)/2), math.Hypot(b.X-a.X, b.Y-a.Y)
	out := at((a.Y-b.Y)/length*bulge, (b.X-a.X)/length*bulge)
	outline = nil
	for k := range arcPoints + 1 {
		sin, cos := math.Sincos(math.Pi * float64(k) / arcPoints)
		outline = append(outline, at(mid.X+cos*(a.X-mid.X)+sin*out.X, mid.Y+cos*(a.Y-mid.Y)+sin*out.Y))
	}
	return outline, at(mid.X+0.5*out.X, mid.Y+0.5*out.Y)
}
