// Package leading finds the terms of the channel that dominate at weak noise.
//
// There an error E has the amplitude (−i)^|E|·θ^E, where θ^E is the product of its qubits' angles.
// χZZ is led by the lightest errors that the decoder fails on, with weight up to ⌈d_Z/2⌉. They are
// found by decoding every error that light or, where those are too many, the halves of short logical
// operators. Errors with the same syndrome and logical class add their amplitudes, so χZZ is a sum over
// pairs within each class, signed by the stabilizer that tells the two apart. Collecting the pairs by
// that stabilizer gives ⟨χZZ⟩ in all eigenspaces at once, as an objective for a search.
//
// χZI is led by the lightest logical operators of odd weight. Each gives its product of angles, times
// a count of the ways to split it into a corrected part and a miscorrected one.
//
// Under rotations about any axes an error is a set of axes, and the same sum over pairs gives the chance of a logical
// error. Axes may differ widely in strength, so there the errors are listed by their likelihood.
package leading

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/trellis"
	"github.com/proseqec/proseqec/qec/internal/wick"
)

// ErrTooMany marks a code whose leading terms are too many to list.
var ErrTooMany = errors.New("too many leading-order terms")

// maxErrors is the most errors that are decoded for one list.
const maxErrors = 1_000_000

// Code is a code with what is needed to list its terms.
type Code struct {
	*stabilizer.Code
	Trellis *trellis.Trellis
	// Distance is d_Z, and OddDistance the least odd weight of a logical Z, or 0.
	Distance, OddDistance int
}

// Class is a set of miscorrected errors that differ by stabilizers, so their amplitudes add.
type Class struct {
	Errors  []gf2.Vec
	Failure float64
	// Phases has the power of i in each error's amplitude, in the conventional eigenspace. It is nil in the paper's
	// model, where the weight gives it.
	Phases []int
}

// Dominant is the list of uncorrectable errors with weight up to ⌈d_Z/2⌉.
type Dominant struct {
	Classes []Class
	// OnLogicalsOnly says that only halves of short logical operators were tried, which is
	// complete while the flip probabilities are small and alike.
	OnLogicalsOnly bool

	qubits int
	random bool // the classes are independent draws
}

func choose(n, k int) float64 {
	return math.Round(math.Exp(combin.LogGeneralizedBinomial(float64(n), float64(k))))
}

// subsets yields the subsets of the qubits with k members.
func subsets(n int, qubits []int, k int) iter.Seq[gf2.Vec] {
	return func(yield func(gf2.Vec) bool) {
		chosen := make([]int, k)
		for generator := combin.NewCombinationGenerator(len(qubits), k); generator.Next(); {
			e := gf2.New(n)
			for _, i := range generator.Combination(chosen) {
				e.Flip(qubits[i])
			}
			if !yield(e) {
				return
			}
		}
	}
}

// candidates lists the errors of weight up to ⌈d_Z/2⌉ or, if those are too many, the ones that lie
// on short logical operators.
func (c Code) candidates(ctx context.Context) (zErrors []gf2.Vec, onLogicalsOnly bool, err error) {
	weight := (c.Distance + 1) / 2
	count := 0.0
	for k := range weight + 1 {
		count += choose(c.N, k)
	}
	if count <= maxErrors {
		for k := range weight + 1 {
			zErrors = slices.AppendSeq(zErrors, subsets(c.N, gf2.Range(c.N), k))
		}
		return zErrors, false, nil
	}
	zErrors, err = c.halvesOfLogicals(ctx, weight)
	return zErrors, true, err
}

// halvesOfLogicals lists the errors of a weight that lie on logical operators of up to twice that.
func (c Code) halvesOfLogicals(ctx context.Context, weight int) ([]gf2.Vec, error) {
	const mostBytes, overhead = 5e8, 80 // of the list; of an error, beside its bits and their copy in a key
	most := mostBytes / (overhead + c.N/4)
	logicals, err := c.logicalsUpTo(2*weight, choose(c.Distance, weight))
	if err != nil {
		return nil, err
	}
	var halves []gf2.Vec
	seen := map[string]bool{}
	for _, logical := range logicals {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(halves) > most {
			return nil, fmt.Errorf("%w: on %d qubits they pass the limit of %d errors", ErrTooMany, c.N, most)
		}
		for e := range subsets(c.N, logical.Ones(), weight) {
			if !seen[e.Key()] {
				seen[e.Key()] = true
				halves = append(halves, e)
			}
		}
	}
	return halves, nil
}

func (c Code) logicalsUpTo(weight int, errorsEach float64) ([]gf2.Vec, error) {
	if errorsEach <= maxErrors {
		logicals, complete := c.Trellis.Logicals().UpTo(weight, int(maxErrors/errorsEach))
		if complete {
			return logicals, nil
		}
	}
	return nil, fmt.Errorf("%w: at d_Z = %d they pass the limit of %d errors", ErrTooMany, c.Distance, maxErrors)
}

func (c Code) failures(ctx context.Context, zErrors []gf2.Vec, flips []float64) (failures []float64, err error) {
	const errorsPerChunk = 64 // between looks at the context
	decoder := c.Trellis.NewDecoder(flips)
	for chunk := range slices.Chunk(zErrors, errorsPerChunk) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		failures = append(failures, decoder.Failures(chunk)...)
	}
	return failures, nil
}

// Dominant asks the decoder for the given flip probabilities which light errors it fails on.
func (c Code) Dominant(ctx context.Context, flips []float64) (*Dominant, error) {
	zErrors, onLogicalsOnly, err := c.candidates(ctx)
	if err != nil {
		return nil, err
	}
	failures, err := c.failures(ctx, zErrors, flips)
	if err != nil {
		return nil, err
	}
	d := &Dominant{OnLogicalsOnly: onLogicalsOnly, qubits: c.N}
	labelRows := append(slices.Clone(c.Checks), c.Class)
	classOf := map[string]int{}
	for i, e := range zErrors {
		if failures[i] == 0 {
			continue
		}
		label := gf2.Apply(labelRows, e).Key()
		if _, ok := classOf[label]; !ok {
			classOf[label] = len(d.Classes)
			d.Classes = append(d.Classes, Class{Failure: failures[i]})
		}
		class := &d.Classes[classOf[label]]
		class.Errors = append(class.Errors, e)
	}
	return d, nil
}

// evenPowerOfI returns iᵏ for an even k of either sign.
func evenPowerOfI(k int) float64 {
	if k%4 == 0 {
		return 1
	}
	return -1
}

// Sign returns the eigenvalue that the eigenspace gives to the stabilizer part of a Z operator.
func Sign(signs, operator gf2.Vec) float64 {
	if signs.Dot(operator) {
		return -1
	}
	return 1
}

// Logical is a logical Z with the coefficient of its product of angles in χZI, where its sign is +.
type Logical struct {
	Support     gf2.Vec
	Coefficient float64
}

// Logicals lists the logical operators of least weight and those of least odd weight.
// Only the odd ones rotate the logical qubit.
func (c Code) Logicals(ctx context.Context, flips []float64) ([]Logical, error) {
	weight := max(c.Distance, c.OddDistance)
	supports, err := c.logicalsUpTo(weight, math.Ldexp(1, max(0, c.OddDistance-1)))
	if err != nil {
		return nil, err
	}
	var logicals []Logical
	var halves []gf2.Vec // the even subsets; each odd one is the complement of one, with the opposite verdict
	for _, support := range supports {
		if support.Weight() == c.OddDistance {
			for k := 0; k < weight; k += 2 {
				halves = slices.AppendSeq(halves, subsets(c.N, support.Ones(), k))
			}
		} else if support.Weight() != c.Distance {
			continue
		}
		logicals = append(logicals, Logical{Support: support})
	}
	failures, err := c.failures(ctx, halves, flips)
	if err != nil {
		return nil, err
	}
	for i := range logicals {
		if logicals[i].Support.Weight() == c.OddDistance {
			evenSubsets := 1 << (weight - 1)
			for _, failure := range failures[:evenSubsets] {
				logicals[i].Coefficient += (1 - 2*failure) * evenPowerOfI(weight-1)
			}
			failures = failures[evenSubsets:]
		}
	}
	return logicals, nil
}

// ZI returns χZI to leading order in an eigenspace.
func ZI(logicals []Logical, signs gf2.Vec) (p wick.Polynomial) {
	for _, l := range logicals {
		if l.Coefficient != 0 {
			coefficient := l.Coefficient * Sign(signs, l.Support)
			p = append(p, wick.Monomial{Coefficient: coefficient, Qubits: l.Support.Ones()})
		}
	}
	return p
}
