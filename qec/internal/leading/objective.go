package leading

import (
	"context"
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/walsh"
	"github.com/proseqec/proseqec/qec/internal/wick"
)

// Overlaps returns, for a class, the mean of θ^Eᵢ·θ^Eⱼ over its errors.
type Overlaps func(Class) func(i, j int) float64

// ByWick takes the means from Wick's theorem.
func ByWick(g *wick.Gaussian) Overlaps {
	return func(c Class) func(i, j int) float64 {
		product := c.products()
		return func(i, j int) float64 { return g.Moment(product(i, j)) }
	}
}

// ByDraws takes the means from draws of the angles, a row per qubit, each with the root of its weight.
func ByDraws(angles [][]float64, rootWeights []float64) Overlaps {
	return func(c Class) func(i, j int) float64 {
		products := make([][]float64, len(c.Errors))
		for i, e := range c.Errors {
			products[i] = floats.ScaleTo(make([]float64, len(rootWeights)), 1, rootWeights)
			for _, q := range e.Ones() {
				floats.Mul(products[i], angles[q])
			}
		}
		return func(i, j int) float64 { return floats.Dot(products[i], products[j]) / float64(len(rootWeights)) }
	}
}

// Levelled scales each class to the probability of its first error under independent flips. A few
// draws say how a class's errors interfere long before they say how likely it is.
func Levelled(overlaps Overlaps, flips []float64) Overlaps {
	const tiny = 1e-300 // keeps the quotients finite without noise
	typical := floats.Sum(flips) / float64(len(flips))
	return func(c Class) func(i, j int) float64 {
		overlap := overlaps(c)
		total := tiny
		for i := range c.Errors {
			total += overlap(i, i)
		}
		likelihood := 1.0
		for _, q := range c.Errors[0].Ones() {
			likelihood *= flips[q] / (typical + tiny)
		}
		return func(i, j int) float64 { return overlap(i, j) / total * likelihood }
	}
}

// mostTerms bounds an objective. Annealing lists for each of its moves the terms that it negates, and
// so needs memory for terms times qubits.
func mostTerms(qubits int) int {
	const most, mostTimesQubits = 1_000_000, 200_000_000
	return min(most, mostTimesQubits/qubits)
}

// Objective returns the leading-order ⟨χZZ⟩ as a function of the eigenspace's signs. Where its terms
// are too many, it refuses a complete list of classes, and uses only the first of a random one.
func (d *Dominant) Objective(ctx context.Context, overlaps Overlaps) (walsh.Sum, error) {
	limit := mostTerms(d.qubits)
	var sum walsh.Sum
	index := map[string]int{}
	visited := 0
	for _, class := range d.Classes {
		if d.random && len(sum) > limit {
			break
		}
		overlap := overlaps(class)
		for p := range class.pairs(false) {
			if visited%termsPerLook == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			visited++
			if !d.random && len(sum) > limit {
				return nil, fmt.Errorf("%w: they differ by more than the limit of %d stabilizers", ErrTooMany, limit)
			}
			stabilizer := class.Errors[p.i].Plus(class.Errors[p.j])
			at, ok := index[stabilizer.Key()]
			if !ok {
				at = len(sum)
				sum = append(sum, walsh.Term{Support: stabilizer})
				index[stabilizer.Key()] = at
			}
			sum[at].Weight += p.coefficient * overlap(p.i, p.j)
		}
	}
	return sum, nil
}

// mostClassesTimesQubits bounds the classes that are drawn.
const mostClassesTimesQubits = 20_000_000

// Sample draws dominant classes where they are too many to list: half of a random shortest logical
// operator, with the errors of equal weight that the given light stabilizers lead to.
func (c Code) Sample(count int, stabilizers []gf2.Vec) *Dominant {
	count = min(count, mostClassesTimesQubits/c.N)
	rng := rand.New(rand.NewPCG(6, 6))
	logicals := c.Trellis.Logicals()
	d := &Dominant{OnLogicalsOnly: true, qubits: c.N, random: true}
	for range count {
		path := logicals.Random(rng).Ones()
		rng.Shuffle(len(path), func(i, j int) { path[i], path[j] = path[j], path[i] })
		half := gf2.New(c.N, path[:(len(path)+1)/2]...)
		d.Classes = append(d.Classes, Class{Errors: equivalents(half, stabilizers), Failure: 1})
	}
	return d
}

// equivalents returns an error, and some others of its weight that the stabilizers lead to.
func equivalents(first gf2.Vec, stabilizers []gf2.Vec) []gf2.Vec {
	const mostErrors = 24
	found := []gf2.Vec{first}
	seen := map[string]bool{first.Key(): true}
	for i := 0; i < len(found) && len(found) < mostErrors; i++ {
		for _, s := range stabilizers {
			// A stabilizer keeps the weight of an error that covers half of it.
			if shared := s.Overlap(found[i]); shared == 0 || 2*shared != s.Weight() {
				continue
			}
			if next := found[i].Plus(s); !seen[next.Key()] {
				seen[next.Key()] = true
				found = append(found, next)
			}
		}
	}
	return found
}
