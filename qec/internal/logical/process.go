package logical

import (
	"context"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/walsh"
)

// Limits of the exact composition without twirling.
const (
	// MaxExactBits is the most bits of a class.
	MaxExactBits = 10
	// mostExactWork is the logarithm of the multiplications in a product of Blocks.
	mostExactWork = 30
)

// blockWork is the logarithm of the multiplications in a product of Blocks.
func (g Group) blockWork() int { return g.Central + 3*g.Bits() }

// ComposesExactly reports whether [Process.Repeat] is affordable.
func (g Group) ComposesExactly() bool {
	return g.Bits() <= MaxExactBits && (g.Commutes() || g.blockWork() <= mostExactWork)
}

// Process is one cycle's matrix χ.
type Process struct {
	*Algebra
	chi              [][]complex128 // the lower triangle; χ(0, 0) stays 0
	kraus, conjugate []complex128
}

// NewProcess returns a cycle that has no syndromes yet.
func (a *Algebra) NewProcess() *Process {
	classes := a.Classes()
	p := &Process{Algebra: a, kraus: make([]complex128, classes), conjugate: make([]complex128, classes)}
	for class := range classes {
		p.chi = append(p.chi, make([]complex128, class+1))
	}
	return p
}

// Add enters a syndrome.
func (p *Process) Add(s Syndrome) {
	share := complex(s.share(), 0)
	for _, correction := range s.Corrections {
		p.Correct(p.kraus, s.Amplitudes, correction)
		for class, amplitude := range p.kraus {
			p.conjugate[class] = cmplx.Conj(amplitude)
			if class > 0 && amplitude != 0 {
				cmplxs.AddScaled(p.chi[class], share*amplitude, p.conjugate[:class+1])
			}
		}
	}
}

func (p *Process) at(class, other int) complex128 { return p.chi[class][other] }

// factors says how a cycle changes a Pauli operator Q: it adds factor·Q·E(shift), summed over the classes
// shift. The result has that factor for each character of Q. chi is asked for the lower triangle alone.
//
// The factor is Σ ±χ(c, c′)·E(c)·E(c′) over c ⊕ c′ = shift, with the sign by which E(c) passes Q: a Walsh transform.
// Where Q commutes with E(shift) it is real, and has the term Re χ(shift, 0). That follows from the others, because
// no part of Q = E(shift) may turn into the identity.
func (a *Algebra) factors(shift int, chi func(class, other int) complex128) []complex128 {
	factors := make([]complex128, a.Classes())
	for class := range factors {
		other := class ^ shift
		if other > class {
			continue
		}
		term := Turn(chi(class, other), Phase(a.Operators[class], a.Operators[other]))
		if other == 0 {
			term = complex(0, imag(term))
		}
		factors[class] = term
		factors[other] = cmplx.Conj(term)
	}
	walsh.Transform(factors)
	intoIdentity := real(factors[a.Character(a.Operators[shift])])
	for character, factor := range factors {
		if anticommutes(shift, character) {
			factors[character] = complex(0, imag(factor))
		} else {
			factors[character] = complex(real(factor)-intoIdentity, 0)
		}
	}
	return factors
}

// Repeat returns the offsets of a run of equal cycles.
func (p *Process) Repeat(ctx context.Context, cycles int) ([]float64, error) {
	if p.Commutes() {
		return p.repeatCommuting(cycles), nil
	}
	run, err := p.Blocks(p.distinctCosets()).Repeat(ctx, cycles)
	if err != nil {
		return nil, err
	}
	return run.Offsets(), nil
}

// repeatCommuting works in the common eigenstates of the classes. There a cycle only multiplies the coherence
// between two states, which differ by a character.
func (p *Process) repeatCommuting(cycles int) []float64 {
	classes := p.Classes()
	byShift := make([][]complex128, classes)
	for shift := range byShift {
		byShift[shift] = p.factors(shift, p.at)
	}
	offsets := make([]float64, classes)
	byState := make([]complex128, classes)
	for character := range offsets {
		for shift, eigenvalue := range p.Eigenvalues {
			byState[shift] = complex(eigenvalue, 0) * byShift[shift][character]
		}
		walsh.Transform(byState)
		for _, offset := range byState {
			offsets[character] += real(Power(offset, cycles, Then)) / float64(classes)
		}
	}
	return offsets
}

// Blocks returns the cycle's transfer matrix on the cosets with these representatives.
func (p *Process) Blocks(cosets []stabilizer.Logical) *Blocks {
	b := p.newBlocks(cosets)
	for shift := range p.Classes() {
		b.eachEntry(shift, p.factors(shift, p.at), func(coset, row, column int, offset float64) {
			b.offsets[coset].Set(row, column, offset)
		})
	}
	return b
}
