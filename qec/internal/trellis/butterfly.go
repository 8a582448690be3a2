package trellis

import "slices"

// butterfly is up to two slots before a pass, with the one or two states that they lead to.
type butterfly struct {
	slots           [2]uint16
	states          [2]int
	inputs, outputs int // how many of them are in use
	// These describe the edges, by output and then by input.
	labels   [2][2]label
	negative [2][2]bool
}

// butterfliesOf divides up the edges of a pass, given the slot of each state before it.
func butterfliesOf(steps []step, slots []uint16) []butterfly {
	size := steps[len(steps)-1].size
	butterflies := make([]butterfly, 0, max(size, len(slots), 2)/2)
	byInput := make([]*butterfly, len(slots))
	var edges []edge
	for state := range size {
		edges = appendEdges(edges[:0], steps, edge{from: state})
		input := min(edges[0].from, edges[len(edges)-1].from)
		if len(steps) == 1 && steps[0].onlyScales() {
			input &^= 1 // no two states share an input, so neighbours pair up
		}
		if byInput[input] == nil {
			butterflies = append(butterflies, butterfly{labels: [2][2]label{{noEdge, noEdge}, {noEdge, noEdge}}})
			byInput[input] = &butterflies[len(butterflies)-1] // the capacity is exact, so it stays in place
		}
		byInput[input].add(state, edges, slots)
	}
	for i := range butterflies {
		butterflies[i].orient()
	}
	return butterflies
}

// add makes a state the next output.
func (b *butterfly) add(state int, edges []edge, slots []uint16) {
	for _, e := range edges {
		input := slices.Index(b.slots[:b.inputs], slots[e.from])
		if input < 0 {
			input = b.inputs
			b.inputs++
			// Until there is a second input the first stands in, so that no stale entry is read.
			b.slots[input], b.slots[1] = slots[e.from], slots[e.from]
		}
		b.labels[b.outputs][input] = e.label
		b.negative[b.outputs][input] = e.negative
	}
	b.states[b.outputs] = state
	b.outputs++
}

// orient puts the least label first, so that a pass has few different matrices.
func (b *butterfly) orient() {
	if slices.Min(b.labels[1][:]) < slices.Min(b.labels[0][:]) {
		swap(&b.states)
		swap(&b.labels)
		swap(&b.negative)
	}
	if b.labels[0][1] < b.labels[0][0] {
		swap(&b.slots)
		for output := range b.labels {
			swap(&b.labels[output])
			swap(&b.negative[output])
		}
	}
}

func swap[T any](pair *[2]T) { pair[0], pair[1] = pair[1], pair[0] }

// key is the same for butterflies with the same matrix. It sorts those together that differ only in signs.
func (b *butterfly) key() int {
	const labelBits, edges = 3, 4
	labels, signs := 0, 0
	for i := range edges {
		labels = labels<<labelBits | int(b.labels[i/2][i%2])
		if b.negative[i/2][i%2] {
			signs |= 1 << i
		}
	}
	return labels<<edges | signs
}
