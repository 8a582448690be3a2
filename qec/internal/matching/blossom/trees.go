package blossom

import "slices"

// This file keeps the trees and blossoms. A link names defects and not regions, so it stays right
// when the region at its far end becomes part of a blossom, or comes apart.

// meet deals with a growing region that touches another by a link.
func (m *Matcher) meet(id, otherID int32, touch link) {
	tree := m.regions[id].tree
	other := &m.regions[otherID]
	switch {
	case other.rate == growing && other.tree == tree:
		m.closeBlossom(id, otherID, touch)
	case other.rate == growing:
		m.augment(id, touch)
		m.augment(otherID, touch.reversed())
	case other.mate.to == Boundary:
		other.mate = touch.reversed()
		m.augment(id, touch)
	default:
		other.stem = touch.reversed()
		m.join(tree, otherID, shrinking)
		m.join(tree, m.topOf(other.mate.to), growing)
	}
}

func (m *Matcher) join(tree, id int32, rate int64) {
	m.enlist(tree, id)
	m.setRate(id, rate)
}

func (m *Matcher) enlist(tree, id int32) {
	m.regions[id].tree = tree
	m.members = append(m.members, member{region: id, earlier: m.regions[tree].lastMember})
	m.regions[tree].lastMember = int32(len(m.members) - 1)
}

// augment matches a growing region outside its tree. The matches from there to the root change
// sides, which leaves none of the tree unmatched, and all of it comes to rest.
func (m *Matcher) augment(id int32, outward link) {
	r := &m.regions[id]
	tree := r.tree
	for r.mate.to != none {
		parent := &m.regions[m.topOf(r.mate.to)]
		r.mate = outward
		parent.mate = parent.stem
		outward = parent.stem.reversed()
		r = &m.regions[m.topOf(parent.stem.to)]
	}
	r.mate = outward

	m.trees--
	m.rest(tree, tree)
	for entry := m.regions[tree].lastMember; entry != none; entry = m.members[entry].earlier {
		m.rest(tree, m.members[entry].region)
	}
}

// rest stops a region if it is still in the tree.
func (m *Matcher) rest(tree, id int32) {
	if r := &m.regions[id]; r.rate != resting && r.tree == tree {
		m.setRate(id, resting)
	}
}

// rootward returns the link from a region of a tree to its parent. That of the root leads to none.
func (m *Matcher) rootward(id int32) link {
	r := &m.regions[id]
	if r.rate == shrinking {
		return r.stem
	}
	return r.mate
}

// closeBlossom makes one region of the cycle that a link between two growing regions of a tree closes.
func (m *Matcher) closeBlossom(a, b int32, touch link) {
	id := int32(len(m.regions))
	firstPetal := len(m.petals)
	ancestor := m.traceCycle(a, b, touch, id)
	m.regions = append(m.regions, region{
		base:       -m.now,
		rate:       growing,
		shell:      none,
		home:       none,
		firstPetal: int32(firstPetal),
		endPetal:   int32(len(m.petals)),
		mate:       m.regions[ancestor].mate,
	})
	m.enlist(m.regions[ancestor].tree, id)

	turned := m.branch[:0] // the regions that were shrinking
	for _, p := range m.petals[firstPetal:] {
		r := &m.regions[p.region]
		if r.rate == shrinking {
			turned = append(turned, p.region)
		}
		m.changeRate(r, resting)
		r.blossom = id
		m.handOver(p.region, id, r.base)
	}
	for _, inner := range turned {
		m.watchArea(inner)
	}
	m.branch = turned
}

// traceCycle adds the petals of a blossom: from b up to the nearest ancestor that it shares with a,
// and from there down to a. It returns that ancestor.
func (m *Matcher) traceCycle(a, b int32, touch link, blossom int32) int32 {
	m.branch = m.branch[:0]
	for id := a; ; {
		m.regions[id].seenFor = blossom
		m.branch = append(m.branch, id)
		up := m.rootward(id)
		if up.to == none {
			break
		}
		id = m.topOf(up.to)
	}
	ancestor := b
	for m.regions[ancestor].seenFor != blossom {
		up := m.rootward(ancestor)
		m.petals = append(m.petals, petal{region: ancestor, onward: up})
		ancestor = m.topOf(up.to)
	}
	for i := slices.Index(m.branch, ancestor); i > 0; i-- {
		down := m.rootward(m.branch[i-1]).reversed()
		m.petals = append(m.petals, petal{region: m.branch[i], onward: down})
	}
	m.petals = append(m.petals, petal{region: a, onward: touch})
	return ancestor
}

// handOver gives a region's nodes another outermost region, whose radius is less by the given shift.
func (m *Matcher) handOver(id, top int32, shift int64) {
	for _, u := range m.areaOf(id) {
		m.nodes[u].top = top
		m.nodes[u].offset += shift
	}
}

// openBlossom takes apart a blossom that has shrunk to nothing. Of the two ways round its cycle from
// its stem to its mate, the one with an even number of links stays in the tree. The rest falls into pairs.
func (m *Matcher) openBlossom(id int32) {
	blossom := m.regions[id]
	around := m.cycleFrom(id, blossom.stem.from)
	size := len(around.petals)
	steps := (m.cycleFrom(id, blossom.mate.from).start - around.start + size) % size
	if steps%2 == 1 {
		around.backward = true
		steps = size - steps
	}
	m.changeRate(&m.regions[id], resting)
	m.regions[id].mate.to = none
	for _, p := range around.petals {
		m.regions[p.region].blossom = nowhere
		m.handOver(p.region, p.region, -m.regions[p.region].base)
	}

	stem := blossom.stem
	for step := 0; step < steps; step += 2 {
		m.pair(around, step)
		m.regions[around.region(step)].stem = stem
		m.join(blossom.tree, around.region(step), shrinking)
		m.join(blossom.tree, around.region(step+1), growing)
		stem = around.link(step + 1).reversed()
	}
	last := around.region(steps)
	m.regions[last].stem = stem
	m.regions[last].mate = blossom.mate
	m.join(blossom.tree, last, shrinking)

	for step := steps + 1; step < size; step += 2 {
		m.pair(around, step)
		m.watchArea(around.region(step))
		m.watchArea(around.region(step + 1))
	}
}

// pair matches the region at a step of a walk with the next.
func (m *Matcher) pair(around walk, step int) {
	between := around.link(step)
	m.regions[around.region(step)].mate = between
	m.regions[around.region(step+1)].mate = between.reversed()
}

// walk goes once round a blossom's cycle.
type walk struct {
	petals   []petal
	start    int
	backward bool
}

// cycleFrom returns the forward walk round a blossom that starts at the petal with the given defect.
func (m *Matcher) cycleFrom(id, defect int32) walk {
	holder := defect
	for m.regions[holder].blossom != id {
		holder = m.regions[holder].blossom
	}
	petals := m.petals[m.regions[id].firstPetal:m.regions[id].endPetal]
	return walk{petals: petals, start: slices.IndexFunc(petals, func(p petal) bool { return p.region == holder })}
}

func (w walk) at(step int) petal {
	if w.backward {
		step = len(w.petals) - step
	}
	return w.petals[(w.start+step)%len(w.petals)]
}

func (w walk) region(step int) int32 { return w.at(step).region }

// link returns the one from the region at a step to the next.
func (w walk) link(step int) link {
	if w.backward {
		return w.at(step + 1).onward.reversed()
	}
	return w.at(step).onward
}
