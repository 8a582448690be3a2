package blossom

import (
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// Decoder picks the class of a lightest explanation, and leaves ties to chance: a Matcher alone would
// settle them by the order of the nodes. The zero value is ready. One goroutine uses it at a time.
//
// On a graph with two sides it finds out exactly whether both classes are lightest, and then tosses a
// fair coin. On any other it adds a random amount below 2⁸ to each weight, which must be negligible.
type Decoder struct {
	whole, part Matcher
	spare       Graph

	// visited lists the nodes of the clusters so far, and place has one more than each node's index there.
	visited, place []int32
	// The edges and defects of the latest cluster, whose nodes are counted from 0.
	edges   []Edge
	defects []int32
}

// Decode returns the class, and whether anything explains the defects.
func (d *Decoder) Decode(g *Graph, defects []int32, rng *rand.Rand) (Class, bool) {
	if len(defects) == 0 && !g.weightless {
		return 0, true
	}
	if !g.twoSided {
		solution, found := d.whole.Match(d.shaken(g, rng.Uint64()), defects)
		return solution.Class, found
	}
	solution, found := d.whole.Match(g, defects)
	if found && d.tied(g) && rng.IntN(2) == 1 {
		return solution.Class ^ g.farClass, true
	}
	return solution.Class, found
}

// shaken returns the graph with slightly longer edges, until the spare graph is next used.
func (d *Decoder) shaken(g *Graph, salt uint64) *Graph {
	const shakeBits = 8
	d.spare.boundary = g.boundary
	d.spare.first = append(d.spare.first[:0], g.first...)
	d.spare.arcs = append(d.spare.arcs[:0], g.arcs...)
	for u := range g.boundary {
		arcs := d.spare.arcsOf(u)
		for i, a := range arcs {
			// Both arcs of an edge must draw the same amount.
			ends := uint64(min(u, a.to))<<32 | uint64(max(u, a.to))
			random := lanes.Mix(salt+uint64(a.class), ends)
			arcs[i].length += lengthPerWeight * int64(random>>(64-shakeBits))
		}
	}
	return &d.spare
}

// tied reports whether the class that the latest match did not choose is just as light.
//
// The radii that prove one solution lightest prove it of all, so all use only the edges that the regions
// cover in full. Those edges fall into clusters that have no bearing on each other, and only one
// that touches both sides of the boundary can change its class.
func (d *Decoder) tied(g *Graph) bool {
	if g.freeCrossing {
		return true
	}
	for _, u := range d.visited {
		d.place[u] = 0
	}
	d.visited = d.visited[:0]
	if len(d.place) < int(g.boundary) {
		d.place = make([]int32, g.boundary)
	}
	for _, l := range g.landings {
		if d.whole.reach(l.node) < l.length || d.place[l.node] != 0 {
			continue
		}
		size, spans := d.gather(g, l.node)
		if spans && d.clusterTied(size) {
			return true
		}
	}
	return false
}

// reach returns how far the regions of a finished match extend beyond a node.
func (m *Matcher) reach(u int32) int64 { return m.regions[m.nodes[u].top].base + m.nodes[u].offset }

func (m *Matcher) isDefect(u int32) bool {
	return m.nodes[u].top != nowhere && m.regions[m.nodes[u].source].home == u
}

// gather collects the cluster of a node. It returns its size, and whether it touches the near side.
func (d *Decoder) gather(g *Graph, start int32) (size int, touchesNear bool) {
	d.edges = d.edges[:0]
	d.defects = d.defects[:0]
	before := len(d.visited)
	number := func(u int32) int32 {
		if d.place[u] == 0 {
			d.visited = append(d.visited, u)
			d.place[u] = int32(len(d.visited))
		}
		return d.place[u] - 1 - int32(before)
	}
	number(start)
	for next := before; next < len(d.visited); next++ {
		u := d.visited[next]
		if d.whole.isDefect(u) {
			d.defects = append(d.defects, number(u))
		}
		reach := d.whole.reach(u)
		for _, a := range g.arcsOf(u) {
			if reach+d.whole.reach(a.to) < a.length {
				continue
			}
			edge := Edge{A: number(u), B: Boundary, Weight: a.length / lengthPerWeight, Class: a.class}
			if a.to == g.boundary {
				touchesNear = touchesNear || a.class == 0
			} else {
				edge.B = number(a.to)
			}
			if edge.A > edge.B { // each edge once
				d.edges = append(d.edges, edge)
			}
		}
	}
	return len(d.visited) - before, touchesNear
}

// clusterTied matches the latest cluster, and then again with the other class forced on it. For that
// the far side becomes a node, which is a defect if an odd number of edges are to end there.
func (d *Decoder) clusterTied(size int) bool {
	d.spare.set(size, d.edges)
	best, _ := d.part.Match(&d.spare, d.defects) // the whole match has explained them with these edges

	farSide := int32(size)
	for i, edge := range d.edges {
		if edge.Class != 0 {
			d.edges[i].B = farSide
		}
	}
	if best.Class == 0 {
		d.defects = append(d.defects, farSide)
	}
	d.spare.set(size+1, d.edges)
	_, found := d.part.matchWithin(&d.spare, d.defects, best.Weight)
	return found
}
