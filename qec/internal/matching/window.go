package matching

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/matching/blossom"
	"github.com/proseqec/proseqec/qec/internal/noise"
)

// weightUnit is the step to which ln((1−p)/p) is rounded.
const weightUnit = 1. / (1 << 32)

// window is the weighted graph of a sector over the cycles that are decoded together. Its nodes are
// the sector's detectors, cycle after cycle.
type window struct {
	graph *blossom.Graph
	// An error that is likelier than not is presumed, and its edge then stands for its absence.
	// presumed has all lanes set for the nodes that those errors fire, and presumedClass is their class.
	presumed      []laneSet
	presumedClass blossom.Class
}

// windows weighs each sector over so many cycles. rotations holds ⟨sin²θ⟩ from the first of them on.
func (l *Layout) windows(rotations [][]float64, cycles int) []window {
	windows := make([]window, len(l.sectors))
	for i, s := range l.sectors {
		windows[i] = l.window(s, rotations, cycles)
	}
	return windows
}

func (l *Layout) window(s sector, rotations [][]float64, cycles int) window {
	nodes := int(s.count) * cycles
	w := window{presumed: make([]laneSet, nodes)}
	edges := make([]blossom.Edge, 0, cycles*len(s.mechanisms)+nodes)
	add := func(edge blossom.Edge, chance float64) {
		if chance > 0.5 {
			w.presume(edge)
			chance = 1 - chance
		}
		if chance > 0 {
			edge.Weight = weightOf(chance)
			edges = append(edges, edge)
		}
	}
	for cycle := range cycles {
		nodeOf := func(detector int32) int32 {
			if detector == absent {
				return blossom.Boundary
			}
			return int32(cycle)*s.count + detector - s.first
		}
		for _, m := range s.mechanisms {
			edge := blossom.Edge{A: nodeOf(m.detectors[0]), B: nodeOf(m.detectors[1]), Class: m.class}
			add(edge, l.chanceOf(m, noise.At(rotations, cycle)))
		}
		if cycle == cycles-1 {
			break // the last results are never misread
		}
		for detector := s.first; detector < s.first+s.count; detector++ {
			edge := blossom.Edge{A: nodeOf(detector), B: nodeOf(detector) + s.count}
			add(edge, fault.At(l.faults.Misread, l.generators[detector]))
		}
	}
	w.graph = blossom.NewGraph(nodes, edges)
	return w
}

func (w *window) presume(edge blossom.Edge) {
	w.presumedClass ^= edge.Class
	for _, node := range [2]int32{edge.A, edge.B} {
		if node != blossom.Boundary {
			w.presumed[node] ^= allLanes
		}
	}
}

// chanceOf returns the chance that an odd number of a mechanism's errors happen in a cycle.
func (l *Layout) chanceOf(m mechanism, rotations []float64) float64 {
	chance := 0.0
	for _, q := range m.withZ {
		chance = fault.Either(chance, fault.Either(rotations[q], l.chanceOfZ(q)))
	}
	for _, q := range m.withX {
		chance = fault.Either(chance, l.chanceOfX(q))
	}
	return chance
}

// weightOf takes a chance above 0 and up to ½.
func weightOf(chance float64) int64 {
	return int64(math.Round((math.Log1p(-chance) - math.Log(chance)) / weightUnit))
}
