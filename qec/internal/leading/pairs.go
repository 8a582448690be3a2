package leading

import (
	"context"
	"iter"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/wick"
)

// termsPerLook is the number of terms between two looks at a context.
const termsPerLook = 256

// pair names two errors of a class, with their coefficient in |Σ i^phase θ^E|².
type pair struct {
	i, j        int
	coefficient float64
}

// pairs yields each pair of a class's errors once or, if twirled, just each error with itself.
func (c Class) pairs(twirled bool) iter.Seq[pair] {
	return func(yield func(pair) bool) {
		phases := make([]int, len(c.Errors))
		for i, e := range c.Errors {
			phases[i] = -e.Weight()
			if c.Phases != nil {
				phases[i] = c.Phases[i]
			}
			if !yield(pair{i: i, j: i, coefficient: c.Failure}) {
				return
			}
			if twirled {
				continue
			}
			for j := range i {
				gap := phases[i] - phases[j]
				if gap%2 != 0 {
					continue
				}
				if !yield(pair{i: i, j: j, coefficient: 2 * c.Failure * evenPowerOfI(gap)}) {
					return
				}
			}
		}
	}
}

// Errors counts the errors of all classes.
func (d *Dominant) Errors() (count float64) {
	for _, class := range d.Classes {
		count += float64(len(class.Errors))
	}
	return count
}

// Pairs counts the terms of χZZ in an eigenspace.
func (d *Dominant) Pairs() (count float64) {
	for _, class := range d.Classes {
		count += float64(len(class.Errors) * (len(class.Errors) + 1) / 2)
	}
	return count
}

// Terms counts those of χZZ. Physical twirling leaves only the square of each error.
func (d *Dominant) Terms(encoding stabilizer.Encoding) float64 {
	if encoding.Twirled {
		return d.Errors()
	}
	return d.Pairs()
}

// products returns the qubits of two of the class's errors, in rising order with repeats. Each result
// lasts until the next call.
func (c Class) products() func(i, j int) []int {
	qubits := make([][]int, len(c.Errors))
	for i, e := range c.Errors {
		qubits[i] = e.Ones()
	}
	var product []int
	return func(i, j int) []int {
		product = append(product[:0], qubits[i]...)
		product = append(product, qubits[j]...)
		slices.Sort(product)
		return product
	}
}

// monomials yields the terms of χZZ. The qubits of each last until the next.
func (d *Dominant) monomials(encoding stabilizer.Encoding) iter.Seq[wick.Monomial] {
	return func(yield func(wick.Monomial) bool) {
		for _, class := range d.Classes {
			product := class.products()
			for p := range class.pairs(encoding.Twirled) {
				if p.i != p.j {
					p.coefficient *= Sign(encoding.Signs, class.Errors[p.i]) * Sign(encoding.Signs, class.Errors[p.j])
				}
				if !yield(wick.Monomial{Coefficient: p.coefficient, Qubits: product(p.i, p.j)}) {
					return
				}
			}
		}
	}
}

// ZZ lists χZZ to leading order. Terms says beforehand how long the list is.
func (d *Dominant) ZZ(encoding stabilizer.Encoding) (p wick.Polynomial) {
	for m := range d.monomials(encoding) {
		m.Qubits = slices.Clone(m.Qubits)
		p = append(p, m)
	}
	return p
}

// SumZZ returns χZZ to leading order, given the value of each product of angles. It lists nothing.
func (d *Dominant) SumZZ(
	ctx context.Context, encoding stabilizer.Encoding, valueOf func(qubits []int) float64,
) (float64, error) {
	sum, terms := 0.0, 0
	for m := range d.monomials(encoding) {
		if terms%termsPerLook == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		sum += m.Coefficient * valueOf(m.Qubits)
		terms++
	}
	return sum, nil
}
