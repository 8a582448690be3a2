package matching

import (
	"slices"

	"github.com/proseqec/proseqec/qec/internal/matching/blossom"
)

// divide sorts the effects into sectors, and numbers the detectors of those that matter.
func (l *Layout) divide() {
	var all []*effect
	for q := range l.code.N {
		all = append(all, &l.ofZ[q], &l.ofX[q])
	}
	touching := make([][]*effect, len(l.code.Generators))
	for _, e := range all {
		for _, generator := range e.detectors {
			if generator != absent {
				touching[generator] = append(touching[generator], e)
			}
		}
	}

	detectorOf := slices.Repeat([]int32{absent}, len(touching))
	seen := make([]bool, len(touching))
	for start := range touching {
		if seen[start] {
			continue
		}
		generators := explore(int32(start), touching, seen)
		if !anyClass(generators, touching) {
			continue
		}
		l.sectors = append(l.sectors, sector{first: int32(len(l.generators)), count: int32(len(generators))})
		for _, generator := range generators {
			detectorOf[generator] = int32(len(l.generators))
			l.generators = append(l.generators, int(generator))
		}
	}
	for _, e := range all {
		for i, generator := range e.detectors {
			if generator != absent {
				e.detectors[i] = detectorOf[generator]
			}
		}
	}
	for q := range l.code.N {
		if m := l.mechanismOf(l.ofZ[q]); m != nil {
			m.withZ = append(m.withZ, q)
		}
		if m := l.mechanismOf(l.ofX[q]); m != nil {
			m.withX = append(m.withX, q)
		}
	}
}

// explore lists the generators that are connected to one, and pushes their edges' classes to the boundary.
//
// Adding a class to every edge of a generator multiplies a logical operator by that generator, and so
// changes no verdict. That can clear the edges by which the search spreads, and then one edge to the
// boundary. In a planar code it leaves a class on one side alone, where ties can be found exactly.
func explore(start int32, touching [][]*effect, seen []bool) []int32 {
	shift := func(generator int32, class blossom.Class) {
		for _, e := range touching[generator] {
			e.class ^= class
		}
	}
	generators := []int32{start}
	seen[start] = true
	var toBoundary *effect
	for next := 0; next < len(generators); next++ {
		for _, e := range touching[generators[next]] {
			for _, other := range e.detectors {
				switch {
				case other == absent:
					toBoundary = e
				case !seen[other]:
					seen[other] = true
					generators = append(generators, other)
					shift(other, e.class)
				}
			}
		}
	}
	if toBoundary != nil {
		class := toBoundary.class
		for _, generator := range generators {
			shift(generator, class)
		}
	}
	slices.Sort(generators)
	return generators
}

func anyClass(generators []int32, touching [][]*effect) bool {
	return slices.ContainsFunc(generators, func(generator int32) bool {
		return slices.ContainsFunc(touching[generator], func(e *effect) bool { return e.class != 0 })
	})
}

// mechanismOf returns the mechanism with an effect, which it adds if need be, or nil for a harmless one.
func (l *Layout) mechanismOf(e effect) *mechanism {
	if e == harmless {
		return nil
	}
	s := l.sectorOf(e)
	s.classes |= e.class
	index := slices.IndexFunc(s.mechanisms, func(m mechanism) bool { return m.effect == e })
	if index < 0 {
		index = len(s.mechanisms)
		s.mechanisms = append(s.mechanisms, mechanism{effect: e})
	}
	return &s.mechanisms[index]
}

// sectorOf gives the logical errors that fire nothing a sector for each class, without detectors.
func (l *Layout) sectorOf(e effect) *sector {
	detector := e.detectors[0]
	index := slices.IndexFunc(l.sectors, func(s sector) bool {
		if detector == absent {
			return s.count == 0 && s.classes == e.class
		}
		return s.first <= detector && detector < s.first+s.count
	})
	if index < 0 {
		index = len(l.sectors)
		l.sectors = append(l.sectors, sector{})
	}
	return &l.sectors[index]
}
