package stabilizer

import (
	"fmt"
	"strings"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

// A phase counts factors of i, modulo a full turn.
const (
	minus    = 2
	fullTurn = 4
)

// Pauli is the operator i^phase · X^X · Z^Z.
type Pauli struct {
	X, Z   gf2.Vec
	phase  int
	qubits int
}

// Parse reads an optional sign and one of I, _, X, Y, Z per qubit, in either case.
func Parse(text string) (Pauli, error) {
	letters, phase := strings.TrimSpace(text), 0
	for sign, turns := range map[string]int{"+": 0, "-": minus, "−": minus} {
		if rest, ok := strings.CutPrefix(strings.TrimSpace(text), sign); ok {
			letters, phase = rest, turns
		}
	}
	n := len(letters)
	if n == 0 {
		return Pauli{}, fmt.Errorf("%q has no letters; write one of I, X, Y, Z per qubit", text)
	}
	if n > MaxQubits {
		return Pauli{}, fmt.Errorf("it has %d letters; the limit is %d qubits", n, MaxQubits)
	}
	if letters[0] == 'i' && strings.ToUpper(letters[1:]) == letters[1:] && strings.ContainsAny(letters, "IXYZ") {
		return Pauli{}, fmt.Errorf("%q has an imaginary sign; a stabilizer takes + or -", text)
	}
	p := Pauli{X: gf2.New(n), Z: gf2.New(n), phase: phase, qubits: n}
	for q, letter := range letters {
		switch letter {
		case 'I', 'i', '_':
		case 'X', 'x':
			p.X.Flip(q)
		case 'Z', 'z':
			p.Z.Flip(q)
		case 'Y', 'y':
			p.X.Flip(q)
			p.Z.Flip(q)
			p.phase++
		default:
			return Pauli{}, fmt.Errorf("%q has %q at qubit %d; write one of I, X, Y, Z per qubit", text, letter, q+1)
		}
	}
	return p, nil
}

// NewPauli returns the product of the letters I, X, Y and Z that has these parts.
func NewPauli(x, z gf2.Vec, qubits int) Pauli {
	return Pauli{X: x, Z: z, phase: x.Overlap(z) % fullTurn, qubits: qubits}
}

// Qubits returns the number of letters.
func (p Pauli) Qubits() int { return p.qubits }

// Support returns the qubits on which the letter is not I.
func (p Pauli) Support() gf2.Vec {
	support := p.X.Clone()
	for _, q := range p.Z.Ones() {
		if !p.X.Has(q) {
			support.Flip(q)
		}
	}
	return support
}

func (p Pauli) times(q Pauli) Pauli {
	// Each X of q that moves to the left past a Z of p gives a minus.
	phase := p.phase + q.phase + minus*p.Z.Overlap(q.X)
	return Pauli{X: p.X.Plus(q.X), Z: p.Z.Plus(q.Z), phase: phase % fullTurn, qubits: p.qubits}
}

// Commutes reports whether two operators commute.
func (p Pauli) Commutes(q Pauli) bool { return p.X.Dot(q.Z) == p.Z.Dot(q.X) }

// Negative reports whether the operator is minus a product of the letters I, X, Y, Z.
func (p Pauli) Negative() bool {
	ys := p.X.Overlap(p.Z) // each Y = iXZ takes up one factor of i
	return (p.phase-ys)&(fullTurn-1) == minus
}

// Letters writes one letter per qubit, without the sign.
func (p Pauli) Letters() string {
	letters := []byte(strings.Repeat("I", p.qubits))
	for _, q := range p.X.Ones() {
		letters[q] = 'X'
	}
	for _, q := range p.Z.Ones() {
		letters[q] = 'Z'
		if p.X.Has(q) {
			letters[q] = 'Y'
		}
	}
	return string(letters)
}

// String writes the letters, after a minus where there is one.
func (p Pauli) String() string {
	if p.Negative() {
		return "-" + p.Letters()
	}
	return p.Letters()
}

// Name writes a product of one letter as people read it, such as Z3Z6, counting from 1.
func Name(letter byte, support gf2.Vec) string {
	var name strings.Builder
	for _, q := range support.Ones() {
		fmt.Fprintf(&name, "%c%d", letter, q+1)
	}
	if name.Len() == 0 {
		return "I"
	}
	return name.String()
}

// SparseName writes the letters other than I with their qubits, such as X1Z3, counting from 1.
func (p Pauli) SparseName() string {
	var name strings.Builder
	if p.Negative() {
		name.WriteByte('-')
	}
	letters := p.Letters()
	for _, q := range p.Support().Ones() {
		fmt.Fprintf(&name, "%c%d", letters[q], q+1)
	}
	return name.String()
}
