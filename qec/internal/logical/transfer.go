package logical

import (
	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// letters are in the order of their digits in an index.
const letters = "IXYZ"

// Transfer is a whole Pauli transfer matrix R, with R(P, Q) = tr(P·Λ(Q))/2^k for the channel Λ. An operator's
// index has a digit from 0 to 3 for each of its letters, the first qubit's leading.
type Transfer struct {
	Qubits int
	// Offsets is R less the identity, row after row.
	Offsets []float64
}

func newTransfer(qubits int) Transfer {
	return Transfer{Qubits: qubits, Offsets: make([]float64, 1<<(4*qubits))}
}

// TwirledTransfer returns the diagonal matrix with these offsets by character.
func (g Group) TwirledTransfer(offsets []float64) Transfer {
	t := newTransfer(g.Qubits)
	for index := range t.Size() {
		t.Offsets[index*t.Size()+index] = offsets[g.Character(t.pauliAt(index))]
	}
	return t
}

// Size counts the rows.
func (t Transfer) Size() int { return 1 << (2 * t.Qubits) }

// indexOf is linear: a digit's high bit is Z, and its low bit X ⊕ Z.
func (t Transfer) indexOf(pauli stabilizer.Logical) int {
	index := 0
	for qubit := range t.Qubits {
		x := int(pauli.X >> qubit & 1)
		z := int(pauli.Z >> qubit & 1)
		index = index<<2 | z<<1 | (x ^ z)
	}
	return index
}

func (t Transfer) digit(index, qubit int) int { return index >> (2 * (t.Qubits - 1 - qubit)) & 3 }

func (t Transfer) pauliAt(index int) stabilizer.Logical {
	var pauli stabilizer.Logical
	for qubit := range t.Qubits {
		digit := uint32(t.digit(index, qubit))
		z := digit >> 1
		pauli.X |= (digit&1 ^ z) << qubit
		pauli.Z |= z << qubit
	}
	return pauli
}

// Name returns the letters of the operator with an index.
func (t Transfer) Name(index int) string {
	name := make([]byte, t.Qubits)
	for qubit := range name {
		name[qubit] = letters[t.digit(index, qubit)]
	}
	return string(name)
}

// Infidelity returns the block's average infidelity.
func (t Transfer) Infidelity() float64 {
	diagonal := make([]float64, t.Size())
	for index := range diagonal {
		diagonal[index] = t.Offsets[index*t.Size()+index]
	}
	return Group{Qubits: t.Qubits}.Infidelity(diagonal)
}

// Parts is a transfer matrix, split into the part of ρ → −i[H, ρ] and the rest.
type Parts struct {
	Transfer
	// Angles has the coefficient of each Pauli operator in H, which is −Im χ(P, I).
	Angles []float64
	// Coherent and Incoherent add up to Offsets.
	Coherent, Incoherent []float64
}

// Split projects the matrix on those of commutators, which are orthogonal to each other.
func (t Transfer) Split() Parts {
	parts := Parts{Transfer: t, Angles: make([]float64, t.Size())}
	t.eachCommutator(func(axis, entry int, sign float64) {
		parts.Angles[axis] += sign * t.Offsets[entry] / float64(t.Size())
	})
	parts.Coherent = t.Commutator(parts.Angles)
	parts.Incoherent = floats.SubTo(make([]float64, len(t.Offsets)), t.Offsets, parts.Coherent)
	return parts
}

// Commutator returns the matrix of ρ → −i[H, ρ], given the coefficient of each Pauli operator in H.
func (t Transfer) Commutator(angles []float64) []float64 {
	matrix := make([]float64, t.Size()*t.Size())
	t.eachCommutator(func(axis, entry int, sign float64) { matrix[entry] = 2 * sign * angles[axis] })
	return matrix
}

// eachCommutator shows the entries of ρ → −i[P, ρ] for each axis P. They are twice the sign, and no two axes share one.
func (t Transfer) eachCommutator(visit func(axis, entry int, sign float64)) {
	paulis := make([]stabilizer.Logical, t.Size())
	for index := range paulis {
		paulis[index] = t.pauliAt(index)
	}
	for axis, p := range paulis {
		for input, q := range paulis {
			if !p.Commutes(q) {
				visit(axis, (axis^input)*len(paulis)+input, imag(Turn(1, Phase(p, q))))
			}
		}
	}
}
