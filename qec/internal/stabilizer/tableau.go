package stabilizer

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

// Tableau is a basis of the Pauli group in a code's own terms: independent generators S, a
// destabilizer D for each, and the logical X̄ and Z̄. All are Hermitian. S and D of one index
// anticommute, as do X̄ and Z̄ of one index, and every other pair commutes.
//
// The states Dˢ|ψ⟩, over all syndromes s and logical states ψ of one eigenspace, span all there are.
type Tableau struct {
	Stabilizers, Destabilizers []Pauli
	LogicalX, LogicalZ         []Pauli
	// Independent has the place of each of Stabilizers among the code's generators.
	Independent []int
}

// Logical is the operator X̄^X · Z̄^Z. Bit i of each part belongs to logical qubit i.
type Logical struct{ X, Z uint32 }

// Plus returns the product, without its sign.
func (l Logical) Plus(other Logical) Logical { return Logical{X: l.X ^ other.X, Z: l.Z ^ other.Z} }

// Commutes reports whether two logical operators commute.
func (l Logical) Commutes(other Logical) bool {
	return bits.OnesCount32(l.X&other.Z^l.Z&other.X)%2 == 0
}

// Support has a bit for each logical qubit that the operator acts on.
func (l Logical) Support() uint32 { return l.X | l.Z }

// Action is a Pauli operator, written as i^Phase · D^Syndrome · X̄^X · Z̄^Z · S^Stabilizers.
//
// In the eigenspace whose independent generators have the bits e, it takes Dˢ|ψ⟩ to
//
//	i^Phase · (−1)^(Stabilizers·(s ⊕ e)) · D^(s ⊕ Syndrome) · X̄^X · Z̄^Z |ψ⟩.
type Action struct {
	Phase    int
	Syndrome gf2.Vec
	Logical
	Stabilizers gf2.Vec
}

// Times returns the operator product a·b.
func (a Action) Times(b Action) Action {
	swaps := a.Stabilizers.Overlap(b.Syndrome) + bits.OnesCount32(a.Z&b.X)
	return Action{
		Phase:       (a.Phase + b.Phase + minus*swaps) % fullTurn,
		Syndrome:    a.Syndrome.Plus(b.Syndrome),
		Logical:     a.Plus(b.Logical),
		Stabilizers: a.Stabilizers.Plus(b.Stabilizers),
	}
}

// Identity returns the action that does nothing.
func (t *Tableau) Identity() Action {
	return Action{Syndrome: gf2.New(len(t.Stabilizers)), Stabilizers: gf2.New(len(t.Stabilizers))}
}

// ActionOf writes an operator in the tableau's basis.
func (t *Tableau) ActionOf(p Pauli) Action {
	action := t.Identity()
	rebuilt := NewPauli(gf2.New(p.qubits), gf2.New(p.qubits), p.qubits)
	// A basis operator is a factor exactly if its partner anticommutes with p.
	factorsAmong := func(operators, partners []Pauli, mark func(i int)) {
		for i, operator := range operators {
			if !p.Commutes(partners[i]) {
				rebuilt = rebuilt.times(operator)
				mark(i)
			}
		}
	}
	factorsAmong(t.Destabilizers, t.Stabilizers, action.Syndrome.Flip)
	factorsAmong(t.LogicalX, t.LogicalZ, func(i int) { action.X |= 1 << i })
	factorsAmong(t.LogicalZ, t.LogicalX, func(i int) { action.Z |= 1 << i })
	factorsAmong(t.Stabilizers, t.Destabilizers, action.Stabilizers.Flip)
	action.Phase = (p.phase - rebuilt.phase) & (fullTurn - 1)
	return action
}

// NewTableau returns the tableau with the code's LogicalZs. On a CSS code each logical X is made of X alone.
func (c *Code) NewTableau() *Tableau {
	t := c.withStabilizers()
	for _, support := range c.LogicalZs {
		t.LogicalZ = append(t.LogicalZ, NewPauli(gf2.New(c.N), support, c.N))
	}
	t.complete(c.N)
	return t
}

// TableauWith returns the tableau with the given logical operators, or says why they are none.
func (c *Code) TableauWith(logicalX, logicalZ []Pauli) (*Tableau, error) {
	if len(logicalX) != c.K || len(logicalZ) != c.K {
		return nil, fmt.Errorf("there are %d logical X and %d logical Z, and the code has k = %d logical qubits",
			len(logicalX), len(logicalZ), c.K)
	}
	all := slices.Concat(logicalX, logicalZ)
	name := func(i int) string { return fmt.Sprintf("logical %c%d (%s)", "XZ"[i/c.K], i%c.K+1, all[i]) }
	for i, operator := range all {
		if operator.qubits != c.N {
			return nil, fmt.Errorf("%s acts on %d qubits, and the code has %d", name(i), operator.qubits, c.N)
		}
		for g, generator := range c.Generators {
			if !operator.Commutes(generator) {
				return nil, fmt.Errorf("%s does not commute with generator %d (%s)", name(i), g+1, generator)
			}
		}
		for j, earlier := range all[:i] {
			partners := i-j == c.K
			if partners && operator.Commutes(earlier) {
				return nil, fmt.Errorf("%s and %s commute; those of one qubit must not", name(j), name(i))
			}
			if !partners && !operator.Commutes(earlier) {
				return nil, fmt.Errorf("%s and %s do not commute; those of different qubits must", name(j), name(i))
			}
		}
	}
	t := c.withStabilizers()
	t.LogicalX = slices.Clone(logicalX)
	t.LogicalZ = slices.Clone(logicalZ)
	t.complete(c.N)
	return t, nil
}

func (c *Code) withStabilizers() *Tableau {
	t := &Tableau{}
	var span gf2.Span
	for i, generator := range c.Generators {
		grew := span.Insert(generator.probe())
		if grew {
			t.Stabilizers = append(t.Stabilizers, generator)
			t.Independent = append(t.Independent, i)
		}
	}
	return t
}

// probe is orthogonal to the X part and then the Z part of exactly the operators that commute with p.
func (p Pauli) probe() gf2.Vec {
	probe := gf2.New(2*p.qubits, p.Z.Ones()...)
	for _, q := range p.X.Ones() {
		probe.Flip(p.qubits + q)
	}
	return probe
}

// complete finds a partner for each logical Z that lacks one, and for each stabilizer. Dual vectors
// anticommute with the right operators, and multiplying by those makes the partners commute with each other.
func (t *Tableau) complete(n int) {
	commuting := slices.Concat(t.LogicalZ, t.Stabilizers)
	var probes []gf2.Vec
	for _, operator := range commuting {
		probes = append(probes, operator.probe())
	}
	duals := gf2.Duals(probes, 2*n)
	partners := slices.Clone(t.LogicalX)
	for _, dual := range duals[len(partners):] {
		partner := pauliOfParts(dual, n)
		for j, earlier := range partners {
			if !partner.Commutes(earlier) {
				partner = partner.times(commuting[j])
			}
		}
		partners = append(partners, NewPauli(partner.X, partner.Z, n))
	}
	t.LogicalX = partners[:len(t.LogicalZ)]
	t.Destabilizers = partners[len(t.LogicalZ):]
}

// pauliOfParts reads the X part and then the Z part from one vector.
func pauliOfParts(parts gf2.Vec, n int) Pauli {
	x, z := gf2.New(n), gf2.New(n)
	for _, place := range parts.Ones() {
		if place < n {
			x.Flip(place)
		} else {
			z.Flip(place - n)
		}
	}
	return NewPauli(x, z, n)
}
