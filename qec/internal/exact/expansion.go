// Package exact averages the channel over Gaussian angles to all orders.
//
// χZZ and χZI are trigonometric polynomials Σ c·exp(−2i k·θ) with k in {−1, 0, 1}ⁿ. The Walsh
// transform of the decoder's verdicts gives the supports of k and their coefficients, and the
// eigenspace selects the sign patterns on each support. For angles with mean μ and covariance C, each
// term averages to exp(a + ib) with a = −2kᵀCk and b = −2k·μ. A product of terms from two cycles is
// again such a term, which gives covariances.
//
// At weak noise terms of order one add up to almost nothing. The code's distance says below which
// order in the angles the Taylor series must cancel, so those orders are left out of every term
// beforehand. The rounding error that remains is bounded; where it is too large and the sum is short,
// the sum is repeated in high precision.
package exact

import (
	"math"
	"math/bits"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/table"
	"github.com/proseqec/proseqec/qec/internal/walsh"
)

// maxSupport is the most qubits whose signs fit a pattern.
const maxSupport = 32

// Expansion is the part that depends on the decoder alone.
type Expansion struct {
	table            *table.Table
	coefficients     []float64 // by the rows v whose sum is the support
	noiseless        float64   // χZZ at zero angles
	orderZZ, orderZI int       // in the angles, of the first Taylor terms that need not cancel
}

// New transforms the failure weights of a table's labels.
func New(t *table.Table, failure []float64) *Expansion {
	e := &Expansion{table: t, coefficients: slices.Clone(failure), noiseless: failure[0], orderZZ: math.MaxInt}
	walsh.Transform(e.coefficients)
	for v := range e.coefficients {
		e.coefficients[v] /= float64(len(failure))
	}
	const logicalZ = 1 // the label with no syndrome and the other class
	for label, weight := range t.LeastWeights() {
		if label == logicalZ {
			e.orderZI = int(weight)
		}
		if failure[label] > 0 {
			e.orderZZ = min(e.orderZZ, 2*int(weight))
		}
	}
	return e
}

// Cycle is the distribution of one cycle's angles.
type Cycle struct {
	Mean       []float64
	Covariance [][]float64
}

// frame holds the variables that a sum runs over: the qubits or, in a given eigenspace, the signed
// sums of those that act alike.
type frame struct {
	*Expansion
	columns  []uint32
	groups   [][]int
	encoding stabilizer.Encoding // under twirling every sign pattern counts
}

func (e *Expansion) frame(encoding stabilizer.Encoding) frame {
	if encoding.Twirled {
		return frame{Expansion: e, columns: e.table.Columns, encoding: encoding}
	}
	merged, groups := e.table.Merge()
	return frame{Expansion: e, columns: merged.Columns, groups: groups, encoding: encoding}
}

// matrix writes a covariance of the qubits' angles in the frame's variables.
func (f frame) matrix(c [][]float64) [][]float64 {
	if f.encoding.Twirled {
		return c
	}
	return noise.Square(len(f.groups), func(i, j int) (sum float64) {
		for _, p := range f.groups[i] {
			for _, q := range f.groups[j] {
				sum += f.encoding.Signs.Sign(p) * f.encoding.Signs.Sign(q) * c[p][q]
			}
		}
		return sum
	})
}

func (f frame) cycle(c Cycle) Cycle {
	if f.encoding.Twirled {
		return c
	}
	mean := make([]float64, len(f.groups))
	for i, group := range f.groups {
		for _, q := range group {
			mean[i] += f.encoding.Signs.Sign(q) * c.Mean[q]
		}
	}
	return Cycle{Mean: mean, Covariance: f.matrix(c.Covariance)}
}

// orders returns how many Taylor orders to leave out. At strong noise they would be the large part.
func (f frame) orders(c Cycle) (zz, zi int) {
	power := 0.0
	for i, mean := range c.Mean {
		power += c.Covariance[i][i] + mean*mean
	}
	if 4*power > float64(f.orderZZ) {
		return 1, 1
	}
	return f.orderZZ, f.orderZI
}

// support lists the variables on which the sum of the rows in v is one. It reuses into.
func (f frame) support(v int, into []int) []int {
	into = into[:0]
	for i, column := range f.columns {
		if bits.OnesCount32(column&uint32(v))&1 == 1 {
			into = append(into, i)
		}
	}
	return into
}

// Cost returns the number of terms in the means of an encoding. The means of all eigenspaces
// together have as many as the twirled one.
func (e *Expansion) Cost(encoding stabilizer.Encoding) (terms float64) {
	f := e.frame(encoding)
	var support []int
	for v, coefficient := range e.coefficients {
		if coefficient == 0 {
			continue
		}
		support = f.support(v, support)
		if len(support) > maxSupport {
			return math.Inf(1)
		}
		free := len(support)
		if !encoding.Twirled {
			free = min(free, e.table.Bits)
		}
		terms += math.Ldexp(1, free) + math.Ldexp(float64(len(support)), len(support)/2)
	}
	return terms
}

// patterns is the space of sign patterns that an eigenspace selects on a support. Bit i inverts
// the i-th variable, and bit 32 gives the sign of the term in χZI.
type patterns struct {
	basis    []uint64
	coherent bool // the support holds a logical Z, so it contributes to χZI
}

const logicalSign = 1 << maxSupport

func (f frame) patterns(support []int) patterns {
	p := patterns{coherent: len(support) > 0}
	if p.coherent {
		p.basis = []uint64{1<<len(support) - 1 | logicalSign}
	}
	for row := range f.table.Bits {
		var pattern uint64
		for i, variable := range support {
			pattern |= uint64(f.columns[variable]>>row&1) << i
		}
		if row == 0 {
			pattern |= logicalSign
		}
		pattern = p.reduce(pattern)
		if pattern == logicalSign {
			p.coherent = false
		} else if pattern != 0 {
			p.basis = append(p.basis, pattern)
		}
	}
	return p
}

// half leaves out the first basis vector. Inverting every sign conjugates a term, so the real sums
// need only half of the patterns.
func (p patterns) half() []uint64 { return p.basis[min(1, len(p.basis)):] }

// reduce returns the same pattern for all that differ by one in the space, and zero for those in it.
func (p patterns) reduce(pattern uint64) uint64 {
	for _, b := range p.basis {
		if pattern&b&-b != 0 {
			pattern ^= b
		}
	}
	return pattern
}

// selected returns the patterns that the frame sums over.
func (f frame) selected(support []int) (p patterns) {
	if !f.encoding.Twirled {
		return f.patterns(support)
	}
	for i := range support {
		p.basis = append(p.basis, 1<<i)
	}
	return p
}

// span yields base plus every sum of basis vectors, in Gray-code order.
func span(base uint64, basis []uint64) func(yield func(uint64) bool) {
	return func(yield func(uint64) bool) {
		for i, x := uint(1), base; yield(x) && i < 1<<len(basis); i++ {
			x ^= basis[bits.TrailingZeros(i)]
		}
	}
}

func signAt(pattern uint64, i int) float64 { return float64(1 - 2*int(pattern>>i&1)) }

// parts is an exponent a + ib.
type parts struct{ a, b float64 }

// exponent gives −2kᵀCk and −2k·μ for the sign patterns on a support, from tables over its two halves.
type exponent struct {
	lowBits, highBits int
	low, high         []parts
	coupling, signs   []float64 // highBits entries for each low and each high pattern
}

func (x *exponent) set(c Cycle, support []int) {
	x.highBits = len(support) / 2
	x.lowBits = len(support) - x.highBits
	lows, highs := support[:x.lowBits], support[x.lowBits:]
	x.low = tabulate(x.low[:0], c, lows)
	x.high = tabulate(x.high[:0], c, highs)
	x.coupling = x.coupling[:0]
	x.signs = x.signs[:0]
	for pattern := range uint64(len(x.low)) {
		for j, q := range highs {
			sum := 0.0
			for i, p := range lows {
				sum += signAt(pattern, i) * c.Covariance[q][p]
			}
			x.coupling = append(x.coupling, -4*sum)
			x.signs = append(x.signs, signAt(pattern, j))
		}
	}
}

func tabulate(into []parts, c Cycle, variables []int) []parts {
	for pattern := range uint64(1) << len(variables) {
		var a, b float64
		for i, p := range variables {
			row := c.Covariance[p][p] * signAt(pattern, i) / 2
			for j, q := range variables[:i] {
				row += signAt(pattern, j) * c.Covariance[p][q]
			}
			a -= 4 * signAt(pattern, i) * row
			b -= 2 * signAt(pattern, i) * c.Mean[p]
		}
		into = append(into, parts{a: a, b: b})
	}
	return into
}

func (x *exponent) at(pattern uint64) (a, b float64) {
	low := int(pattern) & (1<<x.lowBits - 1)
	high := int(uint32(pattern) >> x.lowBits) // without logicalSign
	a = x.low[low].a + x.high[high].a
	signs := x.signs[high*x.highBits:][:x.highBits]
	for j, coupling := range x.coupling[low*x.highBits:][:x.highBits] {
		a += coupling * signs[j]
	}
	return a, x.low[low].b + x.high[high].b
}
