package record

import (
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// A label holds the logical class of an error in its low bits, and its syndrome above them.
type label = uint16

// labels describes the errors that the faults can make.
type labels struct {
	count, classes int
	// algebra has the operator of each class. It is nil in the paper's model, where a class is a pauli.
	algebra *logical.Algebra
	// errors counts those of each site, with the identity: 2 or 4.
	errors []pauli
	// columns holds the label of each error on each site.
	columns [][paulis]label
	// readings are the generators that any of these errors inverts.
	readings []reading
}

// reading is the measurement of one generator.
type reading struct {
	probe
	misread float64
}

func (r reading) odds() float64 { return r.misread / (1 - r.misread) }

// newLabels returns those of the paper's model: of products of Z alone, or of all Pauli operators.
func newLabels(code *stabilizer.Code, faults fault.Faults) *labels {
	n := code.N
	// An error is a vector of its Z part and then its X part. An operator anticommutes with the errors
	// whose inner product with its row is one.
	rowOf := func(x, z gf2.Vec) gf2.Vec {
		v := gf2.New(2*n, x.Ones()...)
		if faults.FlipsBits() {
			for _, q := range z.Ones() {
				v.Flip(n + q)
			}
		}
		return v
	}
	var generators []gf2.Vec
	for _, g := range code.Generators {
		generators = append(generators, rowOf(g.X, g.Z))
	}
	logicals := []gf2.Vec{rowOf(code.Class, gf2.New(n))}
	if faults.FlipsBits() {
		logicals = []gf2.Vec{rowOf(logicalX(code, generators)), rowOf(gf2.New(n), code.LogicalZ)}
	}
	basis := gf2.Independent(slices.Concat(logicals, generators))

	l := &labels{count: 1 << len(basis), classes: 1 << len(logicals)}
	columns := gf2.Transpose(basis, 2*n)
	for q := range n {
		z, x := label(columns[q][0]), label(columns[n+q][0])
		l.columns = append(l.columns, [paulis]label{pauliZ: z, pauliX: x, pauliY: x ^ z})
		l.errors = append(l.errors, pauli(l.classes))
	}
	duals := gf2.Duals(basis, 2*n)
	for i, generator := range generators {
		l.addReading(probe(gf2.Apply(duals, generator)[0]), fault.At(faults.Misread, i))
	}
	return l
}

// addReading leaves out a generator that no error inverts.
func (l *labels) addReading(generator probe, misread float64) {
	if generator != 0 {
		// A result that is mostly wrong tells as much as its opposite.
		l.readings = append(l.readings, reading{probe: generator, misread: min(misread, 1-misread)})
	}
}

// logicalX returns the parts of an operator that commutes with the generators, given by their rows,
// and not with the logical Z.
func logicalX(code *stabilizer.Code, generators []gf2.Vec) (x, z gf2.Vec) {
	n := code.N
	for _, operator := range gf2.Kernel(generators, 2*n) {
		x, z = gf2.New(n), gf2.New(n)
		for _, place := range operator.Ones() {
			if place < n {
				z.Flip(place)
			} else {
				x.Flip(place - n)
			}
		}
		if x.Dot(code.LogicalZ) {
			break
		}
	}
	return x, z
}

// isSilent reports whether a label has the trivial syndrome.
func (l *labels) isSilent(of label) bool { return of < label(l.classes) }

// of returns the label of a cycle's outcomes.
func (l *labels) of(bySite []outcome) label {
	var sum label
	for q, o := range bySite {
		sum ^= l.columns[q][errorOf(o)]
	}
	return sum
}

// overReadings returns, for each label, the product of a factor over the readings that see it.
func (l *labels) overReadings(factor func(reading) float64) []float64 {
	products := slices.Repeat([]float64{1}, l.count)
	for _, r := range l.readings {
		value := factor(r)
		for of := range products {
			if r.sees(label(of)) {
				products[of] *= value
			}
		}
	}
	return products
}

// blur convolves a table with the errors of one site, in place.
func (l *labels) blur(table []float64, q int, weights pauliChances) {
	z, x, y := int(l.columns[q][pauliZ]), int(l.columns[q][pauliX]), int(l.columns[q][pauliY])
	stay, byZ, byX, byY := weights[identity], weights[pauliZ], weights[pauliX], weights[pauliY]
	for at := range table {
		if at > min(at^z, at^x, at^y) {
			continue // each coset is done from its least label
		}
		a, b, c, d := table[at], table[at^z], table[at^x], table[at^y]
		table[at] = stay*a + byZ*b + byX*c + byY*d
		table[at^z] = stay*b + byZ*a + byX*d + byY*c
		table[at^x] = stay*c + byZ*d + byX*a + byY*b
		table[at^y] = stay*d + byZ*c + byX*b + byY*a
	}
}

// spread writes the summed weight of the errors with each label.
func (l *labels) spread(table []float64, sites []pauliChances) {
	clear(table)
	table[0] = 1
	for q, weights := range sites {
		l.blur(table, q, weights)
	}
}

// confusion returns the chance that one cycle with perfect readings is decoded wrongly, and
// Bhattacharyya's bound on it: the sum of √(PP′) over the pairs of classes with one syndrome. Of many
// classes, each is paired only with the likeliest few, since the others would swamp the bound.
func (l *labels) confusion(sites []pauliChances) (failure, bound float64) {
	table := make([]float64, l.count)
	l.spread(table, sites)
	return confusionAmong(table, l.classes)
}

// qubitConfusion is the same for one logical qubit of a circuit, whatever happens to the others.
func (l *labels) qubitConfusion(sites []pauliChances, qubit int) (failure, bound float64) {
	const letters = int(paulis)
	table := make([]float64, l.count)
	l.spread(table, sites)
	own := make([]float64, l.count/l.classes*letters)
	for of, chance := range table {
		operator := l.algebra.Operators[of%l.classes]
		letter := int(operator.X>>qubit&1)<<1 | int(operator.Z>>qubit&1)
		own[of/l.classes*letters+letter] += chance
	}
	return confusionAmong(own, letters)
}

// confusionAmong takes the chances of so many classes for each syndrome, and reorders them.
func confusionAmong(table []float64, classCount int) (failure, bound float64) {
	const rivals = 3
	for classes := range slices.Chunk(table, classCount) {
		slices.Sort(classes)
		for i, lesser := range classes[:len(classes)-1] {
			failure += lesser
			for _, greater := range classes[max(i+1, len(classes)-rivals):] {
				bound += math.Sqrt(lesser) * math.Sqrt(greater)
			}
		}
	}
	return failure, bound
}

// subspace is the span of some labels. It lists its members so that their places add as they do.
type subspace struct {
	members []label
	places  map[label]label
}

func newSubspace() *subspace { return &subspace{members: []label{0}, places: map[label]label{0: 0}} }

func (s *subspace) has(l label) bool {
	_, found := s.places[l]
	return found
}

// insert doubles the subspace, unless it has the label.
func (s *subspace) insert(l label) {
	if s.has(l) {
		return
	}
	for _, member := range s.members {
		s.places[member^l] = label(len(s.members))
		s.members = append(s.members, member^l)
	}
}
