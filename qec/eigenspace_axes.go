package qec

import (
	"cmp"
	"strings"
	"sync"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/rotation"
)

// circuitNamer is the namer for other axes or several logical qubits.
type circuitNamer struct {
	circuit *rotation.Circuit
	guide   func() *rotation.Guide // most points of a sweep never need one
}

func newCircuitNamer(circuit *rotation.Circuit) circuitNamer {
	return circuitNamer{circuit: circuit, guide: sync.OnceValue(circuit.NewGuide)}
}

func (n circuitNamer) bits(signs gf2.Vec) Eigenspace { return Eigenspace(n.circuit.Bits(signs)) }

// signedNames writes the eigenvalue of each stabilizer that matters, such as "X1X2=−1 Z3Z6=+1".
func (n circuitNamer) signedNames(signs gf2.Vec) string {
	guide := n.guide()
	shift := guide.Operator(signs)
	var words []string
	for i, s := range guide.Stabilizers {
		inverted := !s.Commutes(shift)
		words = append(words, withSign(s.SparseName(), guide.Negative[i] != inverted))
	}
	return strings.Join(words, " ")
}

func (n circuitNamer) shift(signs gf2.Vec) string {
	return cmp.Or(n.guide().Operator(signs).SparseName(), "I")
}
