package logical

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/walsh"
)

// Multiplier multiplies operators that are given by class, and composes twirled channels. Class 0 never enters
// a transform, where it would drown the others. One goroutine uses it at a time.
type Multiplier struct {
	*Algebra
	matrices *matrices // nil unless they are the fastest way
	failing  []complex128

	first, second               []complex128
	firstChances, secondChances []float64
}

// mostDirectClasses is the most for which a sum over all pairs beats three Walsh transforms.
const mostDirectClasses = 4

// NewMultiplier returns one for Multiply if it is coherent, and otherwise for Convolve.
func (a *Algebra) NewMultiplier(coherent bool) *Multiplier {
	classes := a.Classes()
	m := &Multiplier{
		Algebra: a,
		first:   make([]complex128, classes), second: make([]complex128, classes),
		firstChances: make([]float64, classes), secondChances: make([]float64, classes),
	}
	if coherent && !a.Commutes() && a.matrixCost() < a.pairsCost() {
		m.matrices = a.newMatrices()
		m.failing = make([]complex128, 1<<(2*a.Qubits))
	}
	return m
}

// Multiply sets into = later·earlier. It must be neither of them.
func (m *Multiplier) Multiply(into, later, earlier []complex128) {
	switch {
	case m.matrices != nil:
		m.matrices.toMatrix(m.failing, earlier)
		m.matrices.multiply(into, later, earlier, m.failing)
	case m.Commutes() && len(into) > mostDirectClasses:
		// Times their eigenvalues, the operators multiply without signs.
		for class, eigenvalue := range m.Eigenvalues {
			m.first[class] = complex(eigenvalue, 0) * later[class]
			m.second[class] = complex(eigenvalue, 0) * earlier[class]
		}
		convolve(into, m.first, m.second, complex(1/float64(len(into)), 0))
		for class, eigenvalue := range m.Eigenvalues {
			into[class] *= complex(eigenvalue, 0)
		}
	default:
		clear(into)
		for class, factor := range later {
			for other, amplitude := range earlier {
				into[class^other] += Turn(factor*amplitude, Phase(m.Operators[class], m.Operators[other]))
			}
		}
	}
}

// Convolve writes the chances of the classes after two twirled channels, into neither of them.
func (m *Multiplier) Convolve(into, later, earlier []float64) {
	if len(into) > mostDirectClasses {
		copy(m.firstChances, later)
		copy(m.secondChances, earlier)
		convolve(into, m.firstChances, m.secondChances, 1/float64(len(into)))
		return
	}
	clear(into)
	for class, factor := range later {
		for other, chance := range earlier {
			into[class^other] += factor * chance
		}
	}
}

// convolve sets into[c] = Σ a[c ⊕ d]·b[d], and overwrites a and b. It takes one over their length.
func convolve[T float64 | complex128](into, a, b []T, perClass T) {
	a0, b0 := a[0], b[0]
	a[0], b[0] = 0, 0
	for class := range into {
		into[class] = a0*b[class] + b0*a[class]
	}
	into[0] = a0 * b0
	walsh.Transform(a)
	walsh.Transform(b)
	for character := range a {
		a[character] *= b[character]
	}
	walsh.Transform(a)
	for class := range into {
		into[class] += perClass * a[class]
	}
}

// ProductCost returns about the nanoseconds of a Multiplier's Multiply if it is coherent, or else of Convolve.
func (g Group) ProductCost(coherent bool) float64 {
	const perReal, perComplex = 2, 3 // for each class and bit
	transforms := float64(g.Classes()) * float64(g.Bits()+2)
	switch {
	case !coherent:
		return perReal * transforms
	case g.Commutes():
		return perComplex * transforms
	}
	return min(g.pairsCost(), g.matrixCost())
}

func (g Group) pairsCost() float64 {
	const perPair = 6
	return math.Ldexp(perPair, 2*g.Bits())
}

func (g Group) matrixCost() float64 {
	const transforms = 3
	return math.Ldexp(1, 3*g.Qubits) + transforms*g.transformCost()
}
