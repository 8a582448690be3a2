package logical

import (
	"gonum.org/v1/gonum/cmplxs"

	"github.com/proseqec/proseqec/qec/internal/walsh"
)

// matrices multiplies operators as matrices on the logical qubits.
type matrices struct {
	*Algebra
	dimension              int
	left, product, byParts []complex128
}

func (a *Algebra) newMatrices() *matrices {
	matrix := func() []complex128 { return make([]complex128, 1<<(2*a.Qubits)) }
	return &matrices{Algebra: a, dimension: 1 << a.Qubits, left: matrix(), product: matrix(), byParts: matrix()}
}

// multiply sets after = kraus·now, given toMatrix of now. Only the failing parts meet as matrices, where class 0
// would drown them.
func (m *matrices) multiply(after, kraus, now, failing []complex128) {
	m.toMatrix(m.left, kraus)
	clear(m.product)
	for entry, factor := range m.left {
		if factor != 0 {
			cmplxs.AddScaled(m.row(m.product, entry/m.dimension), factor, m.row(failing, entry%m.dimension))
		}
	}
	m.fromMatrix(after, m.product)
	cmplxs.AddScaled(after, kraus[0], now)
	cmplxs.AddScaled(after[1:], now[0], kraus[1:])
}

func (m *matrices) row(matrix []complex128, index int) []complex128 {
	return matrix[index*m.dimension:][:m.dimension]
}

// toMatrix leaves out class 0. The operators with one X part fill one shifted diagonal, by a Walsh transform
// over their Z parts.
func (m *matrices) toMatrix(matrix, byClass []complex128) {
	clear(m.byParts)
	for class := 1; class < len(byClass); class++ {
		operator := m.Operators[class]
		m.row(m.byParts, int(operator.X))[operator.Z] = Turn(byClass[class], Ys(operator))
	}
	for x := range m.dimension {
		diagonal := m.row(m.byParts, x)
		walsh.Transform(diagonal)
		for state, entry := range diagonal {
			m.row(matrix, state^x)[state] = entry
		}
	}
}

func (m *matrices) fromMatrix(byClass, matrix []complex128) {
	for x := range m.dimension {
		diagonal := m.row(m.byParts, x)
		for state := range diagonal {
			diagonal[state] = m.row(matrix, state^x)[state]
		}
		walsh.Transform(diagonal)
	}
	for class, operator := range m.Operators {
		byClass[class] = Turn(m.row(m.byParts, int(operator.X))[operator.Z], -Ys(operator))
	}
	cmplxs.ScaleReal(1/float64(m.dimension), byClass)
}

// transformCost returns about the nanoseconds of toMatrix or fromMatrix.
func (g Group) transformCost() float64 { return float64(int(1)<<(2*g.Qubits)) * float64(g.Qubits+8) }
