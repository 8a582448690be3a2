package record

// operator is a logical a + bZ, or a mixture of such, by the entries of its process matrix. The failing
// entry is held by itself, so it keeps its digits however small it is.
type operator struct {
	keep, flip float64 // |a|² and |b|²
	tilt, turn float64 // the real and imaginary parts of b·a*
}

// chance returns the probability of the syndrome that makes this operator, after a normalised one
// with the given tilt. It is 0 where only rounding is left, since no product could be normalised by that.
func (o operator) chance(tilt float64) float64 {
	const lostToRounding = 1e-12
	untilted := o.keep + o.flip
	chance := untilted + 4*tilt*o.tilt
	if chance < lostToRounding*untilted || chance < leastInvertible {
		return 0
	}
	return chance
}

// signed returns the operator between two logical X gates for the sign −1, and twirled for 0.
func (o operator) signed(sign float64) operator {
	o.tilt *= sign
	o.turn *= sign
	return o
}

// then returns the normalised product.
func (o operator) then(next operator) operator {
	tilts, turns := 2*o.tilt*next.tilt, 2*o.turn*next.turn
	keep := o.keep*next.keep + o.flip*next.flip + tilts - turns
	flip := o.keep*next.flip + o.flip*next.keep + tilts + turns
	scale := 1 / (keep + flip)
	return operator{
		keep: scale * keep,
		flip: scale * flip,
		tilt: scale * (o.tilt*(next.keep+next.flip) + next.tilt*(o.keep+o.flip)),
		turn: scale * (o.turn*(next.keep-next.flip) + next.turn*(o.keep-o.flip)),
	}
}

// failure returns the process infidelity of a normalised operator times a logical Pauli.
func (o operator) failure(left pauli) float64 {
	switch left {
	case identity:
		return min(max(0, o.flip), 1)
	case pauliZ:
		return min(max(0, o.keep), 1)
	}
	return 1
}
