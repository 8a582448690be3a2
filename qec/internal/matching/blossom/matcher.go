package blossom

import "math"

const (
	// never is the time of an event that does not come.
	never = math.MaxInt64
	// none ends a list, and stands at the far end of an unmatched region's mate.
	none = -2
	// nowhere is the region of the nodes that no other covers. It has no radius, and never grows.
	nowhere = 0
)

// The rates at which a radius changes.
const (
	shrinking = -1
	resting   = 0
	growing   = 1
)

// node is what a match knows of a node of the graph.
type node struct {
	// offset plus the radius of top is how far the region reaches beyond the node.
	offset int64
	// due is the earliest time for which the queue holds the node.
	due int64
	// top is the outermost region that covers the node.
	top int32
	// source is the defect from which the node was reached, and class that of the way from there.
	source int32
	class  Class
	// earlier is the next node in the shell that holds this one.
	earlier int32
}

var uncovered = node{top: nowhere, due: never}

// link is a shortest path between two defects, or from one to the Boundary. A defect goes by the
// number of the region that it starts.
type link struct {
	from, to int32
	class    Class
}

func (l link) reversed() link { return link{from: l.to, to: l.from, class: l.class} }

// region is the ground around one defect, or a blossom: the ground around an odd cycle of regions.
type region struct {
	// The radius is base + rate × time.
	base, rate int64
	// shell is the latest of the nodes that the region has reached itself, or none.
	shell int32
	// home is the node of a defect, and none for a blossom.
	home int32
	// The cycle of a blossom is petals[firstPetal:endPetal] of the matcher.
	firstPetal, endPetal int32
	// blossom is the one whose cycle the region is part of, or nowhere.
	blossom int32

	// mate leads from within the region to its match, and stem from a shrinking region towards its root.
	mate, stem link
	// tree is the defect that started the region's tree. It has a meaning unless the region rests.
	tree int32
	// lastMember is, for such a defect, the latest entry of its tree in the matcher's members.
	lastMember int32
	// seenFor is the latest blossom whose search for a common ancestor passed here.
	seenFor int32
}

// petal is a region in a blossom's cycle, with the link to the next.
type petal struct {
	region int32
	onward link
}

// member is an entry in the list of the regions that have joined a tree. Some have left it since.
type member struct{ region, earlier int32 }

// Solution describes a lightest set of edges by their sums.
type Solution struct {
	Weight int64
	Class  Class
}

// Matcher holds the memory for matching on any graph, and allocates only when it needs more. The zero
// value is ready. One goroutine uses it at a time.
type Matcher struct {
	graph   *Graph
	nodes   []node
	touched []int32 // the nodes that may differ from uncovered
	regions []region
	petals  []petal
	members []member
	queue   queue
	now     int64
	trees   int64 // how many are left

	area, branch []int32 // room for a list of nodes, and for one of regions
}

// Match returns a lightest explanation of the defects, which are distinct nodes, and whether any exists.
func (m *Matcher) Match(g *Graph, defects []int32) (Solution, bool) {
	return m.matchWithin(g, defects, never/lengthPerWeight)
}

// matchWithin gives up as soon as the weight is sure to pass the limit.
func (m *Matcher) matchWithin(g *Graph, defects []int32, limit int64) (Solution, bool) {
	m.start(g, defects)
	// The sum of all radii is a lower bound on the length of a solution, and in the end equals it.
	// Each tree has one more region that grows than it has that shrink.
	var radii int64
	for m.trees > 0 {
		if m.queue.empty() {
			return Solution{}, false
		}
		next := m.queue.pop()
		radii += m.trees * (next.time - m.now)
		if radii > lengthPerWeight*limit {
			return Solution{}, false
		}
		m.now = next.time
		switch {
		case next.subject < 0:
			m.shrink(-next.subject)
		case m.nodes[next.subject].due == m.now:
			m.visit(next.subject)
		}
	}
	return Solution{Weight: radii / lengthPerWeight, Class: m.class()}, true
}

func (m *Matcher) start(g *Graph, defects []int32) {
	for _, u := range m.touched {
		m.nodes[u] = uncovered
	}
	for len(m.nodes) <= int(g.boundary) {
		m.nodes = append(m.nodes, uncovered)
	}
	m.graph = g
	m.touched = append(m.touched[:0], defects...)
	m.regions = resized(m.regions, len(defects)+1)
	m.regions[nowhere] = region{}
	m.petals = m.petals[:0]
	m.members = m.members[:0]
	m.queue.reset()
	m.now = 0
	m.trees = int64(len(defects))
	for i, u := range defects {
		defect := int32(i + 1)
		r := &m.regions[defect]
		*r = region{}
		r.rate = growing
		r.shell = none
		r.home = u
		r.mate.to = none
		r.tree = defect
		r.lastMember = none
		m.nodes[u].top = defect
		m.nodes[u].source = defect
	}
	for _, u := range defects {
		m.watch(u)
	}
}

// topOf returns the outermost region around a defect.
func (m *Matcher) topOf(defect int32) int32 { return m.nodes[m.regions[defect].home].top }

// class adds up the links of the finished matching.
func (m *Matcher) class() Class {
	var sum Class
	for id := int32(1); int(id) < len(m.regions); id++ {
		r := &m.regions[id]
		if r.blossom != nowhere || r.mate.to == none { // the second is a blossom that came apart
			continue
		}
		if r.mate.from > r.mate.to { // of a pair, only one
			sum ^= r.mate.class
		}
		sum ^= m.classWithin(id, r.mate.from)
	}
	return sum
}

// classWithin adds up the links that pair all defects of a region but one, which is matched outside.
func (m *Matcher) classWithin(id, outward int32) Class {
	if m.regions[id].home != none {
		return 0
	}
	around := m.cycleFrom(id, outward)
	sum := m.classWithin(around.region(0), outward)
	for step := 1; step < len(around.petals); step += 2 {
		pair := around.link(step)
		sum ^= pair.class
		sum ^= m.classWithin(around.region(step), pair.from)
		sum ^= m.classWithin(around.region(step+1), pair.to)
	}
	return sum
}
