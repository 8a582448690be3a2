// Package favour draws Gaussian noise so that its rare large angles come often, with weights that
// undo the bias exactly.
//
// A logical error needs large angles all along one logical operator, in one cycle. Its probability
// goes as Π|θ| over that operator's qubits, so angles several σ out carry the mean. A lift imitates
// that product by the factor exp(Σ D·θ²/2), with each stiffness D fitted to the angles that it
// causes. Along a common mode this widens one direction a lot; for independent qubits it widens each
// a little.
//
// Since exp(D·θ²/2) is the mean of exp(h·θ) over a normal field h, a lifted draw is an ordinary one
// plus the shift Cov(angles, θ)·h. That needs no look ahead, and moves every other qubit and cycle by
// its true covariance, whatever the correlation in time.
//
// A realization picks a lift from a mixture over operators and strengths, and a cycle from a grid of
// anchors; or, with probability plainShare, nothing. Its weight is the true density over that of the
// whole mixture, and so never exceeds 1/plainShare.
package favour

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/memo"
	"github.com/proseqec/proseqec/qec/internal/noise"
)

// plainShare is the share of realizations that are drawn as they come.
const plainShare = 0.2

// strengths scale the degree, and go to the operators in turn. The weak one serves an infidelity
// that saturates, and the strong one products of two cycles.
var strengths = [...]float64{1, 1, 0.5, 1, 1, 2}

// Target is what the favoured angles are for.
type Target struct {
	// Operators are logical operators, each listed about as often as it is the one that fails.
	Operators []gf2.Vec
	// Degree is the power of the angles at which a failure's probability starts.
	Degree int
}

// mixture is the lifts of one cycle.
type mixture struct {
	lifts []lift
	picks []int // each lift's index, as often as its share asks
	// exponents turns the squared angles, and a last row of ones, into the logarithm of each lift's
	// share times its density ratio. total adds their exponentials.
	exponents, total *lanes.Matrix
}

func newMixture(g *noise.Gaussian, cycle int, target Target) *mixture {
	type name struct {
		operator string
		strength float64
	}
	covariance := g.Within(cycle)
	m := &mixture{exponents: &lanes.Matrix{}}
	var indices memo.Map[name, int]
	for i, operator := range target.Operators {
		strength := strengths[i%len(strengths)]
		index := indices.Sure(name{operator: operator.Key(), strength: strength}, func() int {
			power := strength * float64(target.Degree) / float64(operator.Weight())
			qubits, standFor := liftedQubits(operator, covariance)
			m.lifts = append(m.lifts, newLift(g.Mean, covariance, qubits, power*standFor))
			return len(m.lifts) - 1
		})
		m.picks = append(m.picks, index)
	}
	shares := make([]float64, len(m.lifts))
	for _, index := range m.picks {
		shares[index] += 1 / float64(len(m.picks))
	}
	onesRow := int64(len(g.Mean))
	for index, l := range m.lifts {
		terms := []lanes.Term{{Index: onesRow, Value: math.Log(shares[index]) - l.logNorm}}
		for a, q := range l.qubits {
			terms = append(terms, lanes.Term{Index: int64(q), Value: l.stiffness[a] / 2})
		}
		m.exponents.AddRow(terms...)
	}
	m.total = lanes.NewMatrix([][]float64{slices.Repeat([]float64{1}, len(m.lifts))}, 1)
	return m
}

// liftedQubits returns those of an operator's qubits whose angles vary. Of a very long operator it
// takes an evenly spaced part, and says how many qubits each of them stands for.
func liftedQubits(operator gf2.Vec, covariance [][]float64) (qubits []int, standFor float64) {
	const mostQubits, leastVariance = 256, 1e-200
	random := slices.DeleteFunc(operator.Ones(), func(q int) bool { return covariance[q][q] < leastVariance })
	stride := max(1, (len(random)+mostQubits-1)/mostQubits)
	for i := 0; i < len(random); i += stride {
		qubits = append(qubits, random[i])
	}
	return qubits, float64(stride)
}

func (m *mixture) pick(rng *rand.Rand) *lift { return &m.lifts[m.picks[rng.IntN(len(m.picks))]] }

// weigher adds up the density ratios of a batch over its anchors.
type weigher struct {
	squares []lanes.Row // of the angles, then a row of ones
	ratios  []lanes.Row // by lift
	sum     []lanes.Row // one row
}

func newWeigher(qubits, lifts int) *weigher {
	w := &weigher{squares: make([]lanes.Row, qubits+1), ratios: make([]lanes.Row, lifts), sum: make([]lanes.Row, 1)}
	w.squares[qubits].Fill(1)
	return w
}

func (w *weigher) add(m *mixture, angles []lanes.Row) {
	copy(w.squares, angles)
	lanes.Square(w.squares[:len(angles)])
	m.exponents.Apply(w.ratios, w.squares, 0)
	lanes.Exp(w.ratios[:len(m.lifts)])
	m.total.Apply(w.sum, w.ratios, 1)
}

// settle multiplies weight by the likelihood ratio, and starts afresh.
func (w *weigher) settle(weight *lanes.Row, anchors int) {
	for lane, sum := range &w.sum[0] {
		weight[lane] /= plainShare + (1-plainShare)*sum/float64(anchors)
	}
	clear(w.sum)
}
