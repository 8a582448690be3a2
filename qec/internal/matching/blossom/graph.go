// Package blossom finds the lightest set of edges that explains a set of defects, exactly.
//
// A set of edges explains the defects when they are just the nodes that an odd number of its edges
// meet; the boundary may meet any number. The lightest such set joins the defects in pairs, or to the
// boundary, by shortest paths, so it is a minimum-weight matching. Edmonds' blossom algorithm finds
// one. Here it runs on the sparse graph itself, as Higgott and Gidney describe in "Sparse Blossom:
// correcting a million errors per core second with minimum-weight matching".
//
// Each defect starts a region, whose radius is a variable of the dual linear program. Regions never
// overlap, and two that touch may be matched. An unmatched region is the root of a tree, in which
// regions grow and shrink by turns along each branch, so that neighbours stay in touch. A growing
// region that meets a matched pair adds it to its tree. If it meets another tree or the boundary, the
// matches along its branch change sides, and the tree falls into pairs. If it meets its own tree, the
// odd cycle between the two becomes one region, a blossom, which comes apart again if it shrinks to
// nothing. Time jumps from one such event to the next, so the work follows the area that is covered.
package blossom

import "slices"

// Boundary stands for the boundary at an end of an edge.
const Boundary = -1

// Class is what an edge does besides making defects. Classes add by exclusive or.
type Class uint8

// Edge joins two different nodes, counted from 0, or has the Boundary at one or both ends. Its weight
// is not negative, and the weights along any path must add up to less than 2⁶⁰.
type Edge struct {
	A, B   int32
	Weight int64
	Class  Class
}

// lengthPerWeight makes all lengths even, so that two growing regions meet at a whole time.
const lengthPerWeight = 2

// arc is an edge as seen from one end.
type arc struct {
	length int64
	to     int32
	class  Class
}

// landing is an edge from a node to the far side of the boundary.
type landing struct {
	node   int32
	length int64
}

// Graph is a weighted graph with a boundary. Goroutines may share it.
type Graph struct {
	// boundary is the number of nodes, and the node that arcs to the boundary lead to.
	boundary int32
	// The arcs that leave node u are arcs[first[u]:first[u+1]].
	first []int32
	arcs  []arc

	// twoSided says that all edges with a class end on the boundary, and have the same one, farClass.
	// They make up the far side of the boundary, and the others that end there the near side.
	twoSided bool
	farClass Class
	landings []landing
	// freeCrossing says that an edge without weight joins the two sides.
	freeCrossing bool
	// weightless says that some edge has no weight.
	weightless bool
}

// NewGraph returns the graph with the given edges, which may be parallel.
func NewGraph(nodes int, edges []Edge) *Graph {
	g := &Graph{}
	g.set(nodes, edges)
	return g
}

// set makes g the graph with the given edges, in the memory that it has.
func (g *Graph) set(nodes int, edges []Edge) {
	*g = Graph{
		boundary: int32(nodes),
		first:    resized(g.first, nodes+1),
		arcs:     g.arcs,
		twoSided: true,
		landings: g.landings[:0],
	}
	clear(g.first)
	for _, edge := range edges {
		g.noteClass(edge)
		for _, end := range [2]int32{edge.A, edge.B} {
			if end != Boundary {
				g.first[end]++
			}
		}
	}
	// Each entry starts at the end of its node's arcs, and addArc counts it down to their start.
	for u := range nodes {
		g.first[u+1] += g.first[u]
	}
	g.arcs = resized(g.arcs, int(g.first[nodes]))
	for _, edge := range edges {
		g.addArc(edge.A, edge.B, edge)
		g.addArc(edge.B, edge.A, edge)
	}
}

func (g *Graph) addArc(from, to int32, edge Edge) {
	if from == Boundary {
		return
	}
	if to == Boundary {
		to = g.boundary
	}
	g.first[from]--
	g.arcs[g.first[from]] = arc{length: lengthPerWeight * edge.Weight, to: to, class: edge.Class}
}

func (g *Graph) noteClass(edge Edge) {
	g.weightless = g.weightless || edge.Weight == 0
	if edge.Class == 0 {
		return
	}
	if g.farClass == 0 {
		g.farClass = edge.Class
	}
	lower, upper := min(edge.A, edge.B), max(edge.A, edge.B)
	switch {
	case lower != Boundary || edge.Class != g.farClass:
		g.twoSided = false
	case upper != Boundary:
		g.landings = append(g.landings, landing{node: upper, length: lengthPerWeight * edge.Weight})
	case edge.Weight == 0:
		g.freeCrossing = true
	}
}

func (g *Graph) arcsOf(u int32) []arc { return g.arcs[g.first[u]:g.first[u+1]] }

// resized returns a slice of the given length and any content, in the same memory if that is enough.
func resized[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }
