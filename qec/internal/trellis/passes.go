package trellis

import (
	"slices"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// layout is the trellis as the vector kernels sweep it. A state's weight lies in a slot of a table.
type layout struct {
	passes []pass
	last   []end // the ends of the trellis, by slot and not by state
}

// pass takes a table across one step or two. A step that neither splits nor merges paths only scales each weight, and
// costs nothing where it joins a neighbour. Either way each state has at most two edges, which it shares with at most
// one other state, so the pass falls apart into butterflies: two slots in, and two out.
type pass struct {
	first, steps int
	size         int // of the table after it
	closing      int // the step that is the last of a check, or noStep

	// The two differ in their signs alone.
	ofProbabilities, ofAmplitudes lanes.Pass
	// labels has, for each slot after the pass, those of the edges from its butterfly's two inputs.
	labels [][2]label
}

const noStep = -1

// label has a bit for each step of a pass at which an edge has a Z.
type label uint8

const noEdge label = 1 << 2

// edge leads through all steps of a pass.
type edge struct {
	from     int // a state
	label    label
	negative bool // for amplitudes
}

func (s *step) onlyScales() bool { return s.closes && !s.merges }

// newLayout joins steps so that no pass closes two checks, which lets a sweep measure them one by one.
func newLayout(t *Trellis) *layout {
	l := &layout{}
	slots := []uint16{0} // by state
	for first := 0; first < len(t.steps); {
		steps := t.steps[first : first+1]
		if first+1 < len(t.steps) {
			this, next := &t.steps[first], &t.steps[first+1]
			if this.onlyScales() && !next.closes || next.onlyScales() && !this.closes {
				steps = t.steps[first : first+2]
			}
		}
		p := pass{first: first, steps: len(steps), size: steps[len(steps)-1].size, closing: noStep}
		if i := slices.IndexFunc(steps, func(s step) bool { return s.closes }); i >= 0 {
			p.closing = first + i
		}
		slots = p.arrange(butterfliesOf(steps, slots), len(t.steps))
		l.passes = append(l.passes, p)
		first += len(steps)
	}
	l.last = make([]end, len(t.ends))
	for state, e := range t.ends {
		l.last[slots[state]] = e
	}
	return l
}

// appendEdges extends an edge back through the steps, in every way.
func appendEdges(edges []edge, steps []step, e edge) []edge {
	if len(steps) == 0 {
		return append(edges, e)
	}
	i := len(steps) - 1
	without, with := steps[i].predecessors(e.from)
	if without != noState {
		edges = appendEdges(edges, steps[:i], edge{from: without, label: e.label, negative: e.negative})
	}
	if with != noState {
		intoEven := e.from >= steps[i].odd // so this Z is the second of a pair
		edges = appendEdges(edges, steps[:i], edge{from: with, label: e.label | 1<<i, negative: e.negative != intoEven})
	}
	return edges
}

// arrange sorts the butterflies into runs, and returns the slot of each state after the pass. The weights of step i
// without and with a Z will be at the places 2i and 2i+1, and a one after those of all steps.
func (p *pass) arrange(butterflies []butterfly, allSteps int) (slots []uint16) {
	byMatrix := map[int][]*butterfly{}
	var keys []int
	for i := range butterflies {
		key := butterflies[i].key()
		if byMatrix[key] == nil {
			keys = append(keys, key)
		}
		byMatrix[key] = append(byMatrix[key], &butterflies[i])
	}
	slices.Sort(keys)

	slots = make([]uint16, p.size)
	p.labels = make([][2]label, p.size)
	pairs := make([][2]uint16, 0, len(butterflies))
	for _, key := range keys {
		run := byMatrix[key]
		for _, b := range run {
			for output, state := range b.states[:b.outputs] {
				slot := output*len(butterflies) + len(pairs)
				slots[state] = uint16(slot)
				p.labels[slot] = b.labels[output]
			}
			pairs = append(pairs, b.slots)
		}
		addRun(&p.ofProbabilities, p.matrix(run[0], probabilities, allSteps), len(run))
		addRun(&p.ofAmplitudes, p.matrix(run[0], amplitudes, allSteps), len(run))
	}
	p.ofProbabilities.Pairs, p.ofAmplitudes.Pairs = pairs, pairs
	return slots
}

// matrix returns a butterfly's coefficients. sign is probabilities or amplitudes.
func (p *pass) matrix(b *butterfly, sign float64, allSteps int) (matrix [4]lanes.Factor) {
	one := uint32(2 * allSteps)
	for i := range matrix {
		output, input := i/2, i%2
		zs := b.labels[output][input]
		if zs == noEdge {
			matrix[i] = lanes.Factor{First: one, Second: one, Sign: 0}
			continue
		}
		matrix[i] = lanes.Factor{First: uint32(2*p.first) + uint32(zs&1), Second: one, Sign: 1}
		if p.steps == 2 {
			matrix[i].Second = uint32(2*(p.first+1)) + uint32(zs>>1)
		}
		if b.negative[output][input] {
			matrix[i].Sign = sign
		}
	}
	return matrix
}

// addRun lengthens the last run if that has the same matrix.
func addRun(p *lanes.Pass, matrix [4]lanes.Factor, count int) {
	if len(p.Runs) == 0 || p.Runs[len(p.Runs)-1].Matrix != matrix {
		p.Runs = append(p.Runs, lanes.Run{Matrix: matrix})
	}
	p.Runs[len(p.Runs)-1].Count += int64(count)
}

// back returns the edge into a slot from one input of its butterfly.
func (p *pass) back(slot, input int) (from int, zs label) {
	pairs := p.ofProbabilities.Pairs
	return int(pairs[slot&(len(pairs)-1)][input]), p.labels[slot][input] // their number is a power of two
}
