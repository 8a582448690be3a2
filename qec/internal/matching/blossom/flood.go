package blossom

// This file moves the edges of regions over the graph. For every arc along which a region will reach
// a node, another region or the boundary, the queue holds one of its ends, at that time or before.
// So whatever makes a region faster must watch its nodes again, and slowing it down needs nothing.

// nextEvent returns when something next happens along an arc of the node, and on which.
func (m *Matcher) nextEvent(u int32) (time int64, along *arc) {
	nodes, regions := m.nodes, m.regions
	top := nodes[u].top
	rate := regions[top].rate
	reach := regions[top].base + nodes[u].offset // at time 0
	time = never
	arcs := m.graph.arcsOf(u)
	for i := range arcs {
		a := &arcs[i]
		other := &nodes[a.to]
		theirs := &regions[other.top]
		closing := rate + theirs.rate
		if closing <= 0 || other.top == top {
			continue
		}
		gap := a.length - reach - theirs.base - other.offset
		if closing == 2*growing {
			gap >>= 1
		}
		if gap < time {
			time, along = gap, a
		}
	}
	return time, along
}

// watch queues a node for its next event.
func (m *Matcher) watch(u int32) {
	time, _ := m.nextEvent(u)
	m.remind(u, time)
}

func (m *Matcher) remind(u int32, time int64) {
	if time < m.nodes[u].due {
		m.nodes[u].due = time
		m.queue.push(event{time: time, subject: u})
	}
}

// visit deals with all that happens now along the arcs of a node.
func (m *Matcher) visit(u int32) {
	for m.trees > 0 {
		time, along := m.nextEvent(u)
		if time > m.now {
			m.nodes[u].due = never
			m.remind(u, time)
			return
		}
		if m.regions[m.nodes[u].top].rate == growing {
			m.cross(u, along.to, along.class)
		} else {
			m.cross(along.to, u, along.class)
		}
	}
}

// cross takes a growing region from one node over an edge, to whatever is at its other end.
func (m *Matcher) cross(from, to int32, class Class) {
	near, far := &m.nodes[from], &m.nodes[to]
	class ^= near.class
	switch {
	case to == m.graph.boundary:
		m.augment(near.top, link{from: near.source, to: Boundary, class: class})
	case far.top != nowhere:
		m.meet(near.top, far.top, link{from: near.source, to: far.source, class: class ^ far.class})
	default:
		r := &m.regions[near.top]
		far.top = near.top
		far.source = near.source
		far.class = class
		far.offset = -m.radius(r)
		far.earlier = r.shell
		r.shell = to
		m.touched = append(m.touched, to)
		m.watch(to)
	}
}

func (m *Matcher) radius(r *region) int64 { return r.base + r.rate*m.now }

// changeRate keeps the radius, and queues nothing.
func (m *Matcher) changeRate(r *region, rate int64) {
	r.base += (r.rate - rate) * m.now
	r.rate = rate
}

// setRate changes the rate of an outermost region, and queues the events that follow.
func (m *Matcher) setRate(id int32, rate int64) {
	r := &m.regions[id]
	faster := rate > r.rate
	m.changeRate(r, rate)
	switch {
	case faster:
		m.watchArea(id)
	case rate == shrinking:
		m.queue.push(event{time: m.nextLoss(r), subject: -id})
	}
}

func (m *Matcher) watchArea(id int32) {
	for _, u := range m.areaOf(id) {
		m.watch(u)
	}
}

// areaOf lists the nodes that a region covers, until it is called again.
func (m *Matcher) areaOf(id int32) []int32 {
	m.area = m.area[:0]
	m.addToArea(id)
	return m.area
}

func (m *Matcher) addToArea(id int32) {
	r := &m.regions[id]
	for u := r.shell; u != none; u = m.nodes[u].earlier {
		m.area = append(m.area, u)
	}
	if r.home != none {
		m.area = append(m.area, r.home)
	}
	for _, p := range m.petals[r.firstPetal:r.endPetal] {
		m.addToArea(p.region)
	}
}

// nextLoss returns when a shrinking region loses its latest node or, if it has none, all its radius.
func (m *Matcher) nextLoss(r *region) int64 {
	if r.shell == none {
		return r.base
	}
	return r.base + m.nodes[r.shell].offset
}

// shrink takes from a region what it loses now, unless its course has changed since it was queued.
func (m *Matcher) shrink(id int32) {
	r := &m.regions[id]
	if r.rate != shrinking || m.nextLoss(r) != m.now {
		return
	}
	switch {
	case r.shell != none:
		u := r.shell
		r.shell = m.nodes[u].earlier
		m.nodes[u] = uncovered
		m.watch(u)
		m.queue.push(event{time: m.nextLoss(r), subject: -id})
	case r.home == none:
		m.openBlossom(id)
	default:
		// Its neighbours in the tree now touch each other, at its defect.
		through := link{from: r.mate.to, to: r.stem.to, class: r.mate.class ^ r.stem.class}
		m.closeBlossom(m.topOf(through.from), m.topOf(through.to), through)
	}
}
