package qec_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec"
)

// This file turns gates on state vectors into maps between the logical qubits of a code's eigenspaces.

// pauliLetters numbers the Paulis, logical ones too, so that a product is an exclusive or.
// Those of several qubits have a digit to the base 4 for each, and the first qubit's is the highest.
const pauliLetters = "IXYZ"

const (
	letterX = 1
	letterY = 2
	letterZ = 3
)

func allPaulis(n int) []string {
	paulis := []string{"+"}
	for range n {
		var longer []string
		for _, pauli := range paulis {
			for _, letter := range pauliLetters {
				longer = append(longer, pauli+string(letter))
			}
		}
		paulis = longer
	}
	return paulis
}

func onQubit(n, qubit, letter int) string {
	return "+" + strings.Repeat("I", qubit) + string(pauliLetters[letter]) + strings.Repeat("I", n-qubit-1)
}

func syndromeOf(generators []string, pauli string) (syndrome int) {
	for i, generator := range generators {
		if !commute(generator, pauli) {
			syndrome |= 1 << i
		}
	}
	return syndrome
}

// A logicalMap is a Pauli transfer matrix from the logical qubits of one eigenspace to those of another.
// Nil is the map 0.
type logicalMap [][]float64

func (m *logicalMap) allocate(size int) {
	if *m == nil {
		*m = slices.Collect(slices.Chunk(make([]float64, size*size), size))
	}
}

// add adds the other map, with a factor for each of its rows.
func (m *logicalMap) add(weight float64, rowFactors []float64, other logicalMap) {
	if other == nil || weight == 0 {
		return
	}
	m.allocate(len(other))
	for i, row := range other {
		floats.AddScaled((*m)[i], weight*rowFactors[i], row)
	}
}

// addProduct adds the map that applies first and then second.
func (m *logicalMap) addProduct(second, first logicalMap) {
	if second == nil || first == nil {
		return
	}
	m.allocate(len(first))
	for i, row := range second {
		for j, entry := range row {
			floats.AddScaled((*m)[i], entry, first[j])
		}
	}
}

// infidelity is that of the block, from the entanglement fidelity.
func (m logicalMap) infidelity() float64 {
	fidelity := 0.0
	for i := range m {
		fidelity += m[i][i] / float64(len(m))
	}
	dimension := math.Sqrt(float64(len(m)))
	return (1 - fidelity) * dimension / (dimension + 1)
}

// qubitInfidelities are those of the logical qubits, each with the others traced out.
func (m logicalMap) qubitInfidelities() (infidelities []float64) {
	for digit := len(m) / 4; digit > 0; digit /= 4 {
		x, y, z := letterX*digit, letterY*digit, letterZ*digit
		infidelities = append(infidelities, (3-m[x][x]-m[y][y]-m[z][z])/6)
	}
	return infidelities
}

// branches holds the logical map so far for each sector that the qubits may be in.
type branches []logicalMap

// A step holds the branches that follow from each sector.
type step []branches

func (b branches) after(s step) branches {
	next := make(branches, len(b))
	for from := range b {
		for to := range next {
			next[to].addProduct(s[from][to], b[from])
		}
	}
	return next
}

// conjugated returns the step between two equal logical Paulis, drawn evenly from the given ones.
func (s step) conjugated(paulis ...[]float64) step {
	var kept logicalMap // the mean sign of each entry
	kept.allocate(len(paulis[0]))
	for _, signs := range paulis {
		for i, sign := range signs {
			floats.AddScaled(kept[i], sign/float64(len(paulis)), signs)
		}
	}
	result := make(step, len(s))
	for from := range s {
		result[from] = make(branches, len(s))
		for to, m := range s[from] {
			for i, row := range m {
				result[from][to].allocate(len(m))
				floats.MulTo(result[from][to][i], kept[i], row)
			}
		}
	}
	return result
}

// sectors are the eigenspaces of a code, numbered so that syndromes add by exclusive or.
type sectors struct {
	n, k       int
	generators []string
	logicals   []string  // X1, Z1, X2, Z2, …
	syndromes  []int     // a bit for each generator, redundant ones too
	words      [][]state // the logical basis of each sector; bit i of an index is logical qubit i+1
	// classes are the logical Paulis, and signs the diagonals of their transfer matrices.
	classes []string
	signs   [][]float64
}

func newSectors(generators []string, eigenspace qec.Eigenspace) *sectors {
	return sectorsWith(generators, signed(qec.Must(qec.NewCode(generators...)).Logicals()...), eigenspace)
}

func sectorsWith(generators, logicals []string, eigenspace qec.Eigenspace) *sectors {
	s := &sectors{n: len(generators[0]) - 1, k: len(logicals) / 2, generators: generators, logicals: logicals}
	s.classes = allPaulis(s.k)
	for _, class := range s.classes {
		signs := equal(len(s.classes), 1)
		for i, other := range s.classes {
			if !commute(class, other) {
				signs[i] = -1
			}
		}
		s.signs = append(s.signs, signs)
	}
	// Each sector is reached by a Pauli that leaves the logical qubits alone.
	shifts := map[int]string{}
	for _, pauli := range allPaulis(s.n) {
		if syndromeOf(logicals, pauli) == 0 {
			shifts[syndromeOf(generators, pauli)] = pauli
		}
	}
	// In a sorted linear space, the position of a sum is the exclusive or of the positions.
	s.syndromes = slices.Sorted(maps.Keys(shifts))
	basis := s.basis(eigenspace)
	for _, syndrome := range s.syndromes {
		var words []state
		for _, word := range basis {
			words = append(words, word.pauli(shifts[syndrome]))
		}
		s.words = append(s.words, words)
	}
	return s
}

func (s *sectors) basis(eigenspace qec.Eigenspace) []state {
	zero := randomWord(rand.New(rand.NewPCG(1, 1)), s.generators, eigenspace)
	for i := range s.k {
		zero = zero.project(s.logicals[2*i+1], false)
	}
	words := []state{zero.normalized()}
	for i := range s.k {
		for _, word := range words {
			words = append(words, word.pauli(s.logicals[2*i]))
		}
	}
	return words
}

// classOf returns the logical Pauli that a physical one holds.
func (s *sectors) classOf(pauli string) (class int) {
	for pair := range slices.Chunk(s.logicals, 2) {
		class *= len(pauliLetters)
		if !commute(pauli, pair[1]) {
			class ^= letterX
		}
		if !commute(pauli, pair[0]) {
			class ^= letterZ
		}
	}
	return class
}

// asMap takes a Kraus operator K, column after column, as a state of 2k qubits. Then tr(P·K·Q·K†) is the overlap
// of PK and KQ, where P acts on the first k of them, and Q, transposed, on the others.
func (s *sectors) asMap(kraus state) (m logicalMap) {
	var before []state
	for _, class := range s.classes {
		sign := "+-"[strings.Count(class, "Y")%2]
		before = append(before, kraus.pauli(string(sign)+strings.Repeat("I", s.k)+class[1:]))
	}
	m.allocate(len(s.classes))
	for i, class := range s.classes {
		after := kraus.pauli(class)
		for j := range before {
			m[i][j] = math.Ldexp(real(cmplxs.Dot(after, before[j])), -s.k)
		}
	}
	return m
}

// A chanceGate is a unitary that acts with some chance.
type chanceGate struct {
	chance float64
	apply  func(state) state
}

// measured returns the step that applies one of the gates and then measures every generator.
func (s *sectors) measured(gates []chanceGate) step {
	const rounding = 1e-15
	result := make(step, len(s.words))
	for from, words := range s.words {
		result[from] = make(branches, len(s.words))
		for _, gate := range gates {
			krauses := make([]state, len(s.words))
			for _, word := range words {
				image := gate.apply(word)
				for to, basis := range s.words {
					for _, found := range basis {
						krauses[to] = append(krauses[to], cmplxs.Dot(found, image))
					}
				}
			}
			for to, kraus := range krauses {
				if cmplxs.Norm(kraus, 2) > rounding {
					result[from][to].add(gate.chance, s.signs[0], s.asMap(kraus))
				}
			}
		}
	}
	return result
}
