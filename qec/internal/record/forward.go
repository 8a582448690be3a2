package record

import (
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// blockLabels is the most entries of a table that stay in the first-level cache while they are mixed.
const blockLabels = 256

// mixing is the plan for convolving a table with every site's errors. The sites come in stages, whose
// labels span so few that each coset can go through all of them in the cache.
type mixing struct{ stages []stage }

type stage struct {
	labels []label // all of them, coset after coset
	block  int     // the size of a coset
	sites  []stagedSite
}

// stagedSite holds the arguments of lanes.Blend, as places within a coset.
type stagedSite struct {
	index int
	// acrossZ pairs each place with the one a Z away.
	acrossZ []uint16
	// acrossX pairs each place with the one an X away in a second block.
	acrossX []uint16
}

func newMixing(l *labels) *mixing {
	m := &mixing{}
	for waiting := gf2.Range(len(l.columns)); len(waiting) > 0; {
		span := newSubspace()
		var taken, left []int
		for _, q := range waiting {
			z, x := l.columns[q][pauliZ], l.columns[q][pauliX]
			size := len(span.members)
			if !span.has(z) {
				size *= 2
			}
			if !span.has(x) && !span.has(x^z) {
				size *= 2
			}
			if size > blockLabels {
				left = append(left, q)
				continue
			}
			span.insert(z)
			span.insert(x)
			taken = append(taken, q)
		}
		m.stages = append(m.stages, newStage(l, span, taken))
		waiting = left
	}
	return m
}

func newStage(l *labels, span *subspace, sites []int) stage {
	s := stage{block: len(span.members)}
	for _, q := range sites {
		z, x := span.places[l.columns[q][pauliZ]], span.places[l.columns[q][pauliX]]
		staged := stagedSite{index: q}
		for place := range uint16(s.block) {
			staged.acrossZ = append(staged.acrossZ, place, place^z)
			staged.acrossX = append(staged.acrossX, place, uint16(s.block)+(place^x))
		}
		s.sites = append(s.sites, staged)
	}
	for bit := 1; bit < l.count; bit *= 2 {
		span.insert(label(bit))
	}
	s.labels = span.members
	return s
}

// forward takes tables through the two halves of a cycle, for one part of the lanes at a time.
//
// A table's index is not the label of a history of errors, but its difference from that of the history
// that was drawn. The lanes then differ only where something went wrong.
type forward struct {
	*labels
	*mixing

	weights      [][paulis]lanes.Vec // of each difference on each site
	block, spare []lanes.Vec
}

// kernel holds the weights of a site's differences, for each outcome that may have been drawn.
type kernel [outcomes]pauliChances

var ones = lanes.Vec{1, 1, 1, 1, 1, 1, 1, 1}

func newForward(m *Memory) *forward {
	return &forward{
		labels:  m.labels,
		mixing:  m.mixing,
		weights: make([][paulis]lanes.Vec, len(m.labels.columns)),
		block:   make([]lanes.Vec, 2*min(m.labels.count, blockLabels)),
		spare:   make([]lanes.Vec, 2*min(m.labels.count, blockLabels)),
	}
}

func (f *forward) newTables(parts int) [][]lanes.Vec {
	tables := make([][]lanes.Vec, parts)
	for part := range tables {
		tables[part] = make([]lanes.Vec, f.count)
	}
	return tables
}

// mix scales the table, and convolves it with the errors of all sites.
func (f *forward) mix(table []lanes.Vec, scale *lanes.Vec, kernels []kernel, drawn []history) {
	for lane := range lanes.VecWidth {
		for q, o := range drawn[lane].outcomes {
			from, to := &kernels[q][o], &f.weights[q]
			to[identity][lane], to[pauliZ][lane] = from[identity], from[pauliZ]
			to[pauliX][lane], to[pauliY][lane] = from[pauliX], from[pauliY]
		}
	}
	for i := range f.stages {
		s := &f.stages[i]
		for first := 0; first < f.count; first += s.block {
			coset := s.labels[first : first+s.block]
			lanes.Gather(f.block, table, coset, scale)
			mixed := f.mixBlock(s)
			for place, of := range coset {
				table[of] = mixed[place]
			}
		}
		scale = &ones
	}
}

// mixBlock takes the block through a stage, and returns the buffer that it ends up in.
func (f *forward) mixBlock(s *stage) []lanes.Vec {
	block, spare := f.block, f.spare
	for i := range s.sites {
		q := &s.sites[i]
		weights := &f.weights[q.index]
		lanes.Blend(spare, block, q.acrossZ, &weights[identity], &weights[pauliZ])
		if f.errors[q.index] < paulis {
			block, spare = spare, block
			continue
		}
		lanes.Blend(spare[s.block:], block, q.acrossZ, &weights[pauliX], &weights[pauliY])
		lanes.Blend(block, spare, q.acrossX, &ones, &ones)
	}
	return block
}

// observe multiplies each entry by its factor, and once more for each wrong reading that sees it.
func (f *forward) observe(table []lanes.Vec, byLabel, byMisread []float64, drawn []history) {
	for of, factor := range byLabel {
		v := &table[of]
		v[0], v[1], v[2], v[3] = v[0]*factor, v[1]*factor, v[2]*factor, v[3]*factor
		v[4], v[5], v[6], v[7] = v[4]*factor, v[5]*factor, v[6]*factor, v[7]*factor
	}
	for lane := range lanes.VecWidth {
		for _, wrong := range drawn[lane].misreads {
			r, factor := f.readings[wrong], byMisread[wrong]
			for of := range table {
				if r.sees(label(of)) {
					table[of][lane] *= factor
				}
			}
		}
	}
}
