package record

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// endWeights returns the weight of all ways on from each label at the end of a cycle. Misreads are
// discounted until long paths weigh less than short ones.
func (p *paths) endWeights(power float64) []float64 {
	const shrink = 0.8
	// Loops beside the path add to the weight of every cycle, and say nothing of how long it should be.
	loops := make([]float64, p.count)
	p.spread(loops, p.steps)
	closing := p.closingWeights(loops[:p.classes])
	for discount := 1.0; ; discount *= shrink {
		hiding := p.overReadings(func(r reading) float64 { return discount * p.misreadWeight(r, power) })
		floats.Scale(1/loops[0], hiding)
		clear(hiding[:p.classes])
		weights, fades := p.sumOverLengths(closing, hiding)
		if fades {
			return weights
		}
	}
}

// closingWeights returns the factor on the paths that close in each class, given their weights within a cycle.
//
// With a circuit, a part of the paths is shared equally among the X and Z errors of all logical qubits. Each qubit has
// a result of its own, and the likeliest errors may be just those that cancel.
func (p *paths) closingWeights(byClass []float64) []float64 {
	const sharedPart, negligible = 0.25, 1e-100
	weights := slices.Repeat([]float64{1}, p.classes)
	weights[0] = 0
	if p.algebra == nil {
		return weights
	}
	total := floats.Dot(weights, byClass)
	shared := make([]float64, p.classes)
	for bit := range 2 * p.algebra.Qubits {
		hit := make([]float64, p.classes)
		for class, operator := range p.algebra.Operators {
			parts := operator.X | operator.Z<<p.algebra.Qubits
			hit[class] = float64(parts >> bit & 1)
		}
		if weight := floats.Dot(hit, byClass); weight > negligible*total {
			floats.AddScaled(shared, total/weight, hit)
		}
	}
	if weight := floats.Dot(shared, byClass); weight > 0 {
		floats.Scale(1-sharedPart, weights)
		floats.AddScaled(weights, sharedPart*total/weight, shared)
	}
	return weights
}

// misreadWeight returns the weight of a place where a reading hides the path. Brevity spares readings
// that tell little, since errors many cycles apart then fail as often as close ones.
func (p *paths) misreadWeight(r reading, power float64) float64 {
	if p.makeup == mostlyMisreads && r.misread > 0 {
		return brevity
	}
	odds := math.Pow(r.odds(), power)
	weight := 2 * math.Sqrt(odds) / (1 + odds)
	return weight * min(1, brevity+weight*weight)
}

// sumOverLengths adds up the ways to close a path within some cycles, and reports whether they fade.
// The chain is normalised at each step, so where the sum is cut only affects how well it draws.
func (p *paths) sumOverLengths(closing, hiding []float64) (weights []float64, fades bool) {
	const longest, slowestFading = 12, 0.85
	term := make([]float64, p.count)
	copy(term, closing)
	weights = slices.Clone(term)
	var shorter, longer float64 // the weights of whole paths of the last two lengths
	for range longest {
		for q, steps := range p.steps {
			p.blur(term, q, steps)
		}
		shorter, longer = longer, term[0]
		floats.Mul(term, hiding)
		floats.Add(weights, term)
	}
	return weights, longer <= slowestFading*shorter
}
