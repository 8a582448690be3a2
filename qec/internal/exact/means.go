package exact

import (
	"context"
	"math"
	"math/bits"
	"runtime"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// roundingPerTerm bounds the relative error of a term, with room for that of its exponent.
const roundingPerTerm = 32 * 0x1p-52

// Means holds ⟨χZZ⟩ and ⟨χZI⟩ with a bound on the rounding error of each.
type Means struct{ ZZ, ZI, RoundingZZ, RoundingZI float64 }

// visitor adds to sums the terms on one support, whose exponents x gives.
type visitor func(sums []float64, coefficient float64, support []int, x *exponent)

// overSupports adds up, in an order that is the same on any number of threads, what a visitor
// writes for each support.
func (f frame) overSupports(ctx context.Context, c Cycle, outputs int, visit visitor) ([]float64, error) {
	const mostShares, leastSupportsEach, mostPartialSums = 64, 128, 1 << 23
	shares := max(1, min(mostShares, len(f.coefficients)/leastSupportsEach, mostPartialSums/outputs))
	partial := make([][]float64, shares)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for share := range shares {
		group.Go(func() error {
			var x exponent
			var support []int
			partial[share] = make([]float64, outputs)
			first := share * len(f.coefficients) / shares
			end := (share + 1) * len(f.coefficients) / shares
			for v := first; v < end && ctx.Err() == nil; v++ {
				if f.coefficients[v] != 0 {
					support = f.support(v, support)
					x.set(c, support)
					visit(partial[share], f.coefficients[v], support, &x)
				}
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	for _, sums := range partial[1:] {
		floats.Add(partial[0], sums)
	}
	return partial[0], nil
}

// Means averages one cycle in an encoding. Where the sum cancels too far and is short, it is done
// again in high precision.
func (e *Expansion) Means(ctx context.Context, cycle Cycle, encoding stabilizer.Encoding) (Means, error) {
	const enoughDigits, shortSum = 1e-10, 3e4
	f := e.frame(encoding)
	c := f.cycle(cycle)
	orderZZ, orderZI := f.orders(c)
	// The sums of the terms, and of their magnitudes.
	const (
		sumZZ = iota
		sumZI
		sumSizeZZ
		sumSizeZI
		outputs
	)
	sums, err := f.overSupports(ctx, c, outputs, func(sums []float64, coefficient float64, support []int, x *exponent) {
		p := f.selected(support)
		var zz, lost, zi, sizeZZ, sizeZI float64
		for pattern := range span(0, p.half()) {
			a, b := x.at(pattern)
			re, _ := remainder(a, b, orderZZ)
			total := zz + (re - lost) // compensated: a support may have 2³⁰ patterns
			lost = total - zz - (re - lost)
			zz = total
			sizeZZ += math.Abs(re)
			if p.coherent && b != 0 {
				_, im := remainder(a, b, orderZI)
				zi += signAt(pattern, maxSupport) * im
				sizeZI += math.Abs(im)
			}
		}
		weight := math.Ldexp(coefficient, -len(p.half()))
		floats.Add(sums, []float64{
			sumZZ:     weight * zz,
			sumZI:     weight * zi,
			sumSizeZZ: math.Abs(weight) * sizeZZ,
			sumSizeZI: math.Abs(weight) * sizeZI,
		})
	})
	if err != nil {
		return Means{}, err
	}
	m := Means{
		ZZ:         max(0, e.noiseless+sums[sumZZ]),
		ZI:         sums[sumZI],
		RoundingZZ: roundingPerTerm * sums[sumSizeZZ],
		RoundingZI: roundingPerTerm * sums[sumSizeZI],
	}
	if m.RoundingZZ > enoughDigits*m.ZZ && e.Cost(encoding) <= shortSum {
		return f.precisely(cycle), nil
	}
	return m, nil
}

// AllMeans returns ⟨χZZ⟩ for every eigenspace whose signs are a sum of basis vectors, where bit j of
// the index adds basis[j], and a bound on their rounding errors.
func (e *Expansion) AllMeans(ctx context.Context, c Cycle, basis []gf2.Vec) (means, rounding []float64, err error) {
	f := e.frame(stabilizer.Twirled()) // no qubits merge, since their signs differ between eigenspaces
	count := 1 << len(basis)
	order, _ := f.orders(c)
	// The sums hold all means and then all bounds.
	visit := func(sums []float64, coefficient float64, support []int, x *exponent) {
		p := f.patterns(support)
		weight := math.Ldexp(coefficient, -len(p.half()))
		shifts := make([]uint64, len(basis))
		for j, signs := range basis {
			for i, q := range support {
				if signs.Has(q) {
					shifts[j] |= 1 << i
				}
			}
			shifts[j] = p.reduce(shifts[j]) &^ logicalSign
		}
		// Eigenspaces that agree on the stabilizers inside the support select the same patterns.
		type total struct{ value, size float64 }
		known := map[uint64]total{}
		step := uint(0)
		for shift := range span(0, shifts) {
			sum, ok := known[shift]
			if !ok {
				for pattern := range span(shift, p.half()) {
					a, b := x.at(pattern)
					re, _ := remainder(a, b, order)
					sum.value += re
					sum.size += math.Abs(re)
				}
				known[shift] = sum
			}
			index := int(step ^ step>>1) // span runs in Gray-code order
			sums[index] += weight * sum.value
			sums[count+index] += math.Abs(weight) * sum.size * roundingPerTerm * float64(bits.Len(uint(len(p.basis))))
			step++
		}
	}
	sums, err := f.overSupports(ctx, c, 2*count, visit)
	if err != nil {
		return nil, nil, err
	}
	for i := range count {
		sums[i] = max(0, sums[i]+e.noiseless)
	}
	return sums[:count], sums[count:], nil
}
