package exact

import "math"

var inverseFactorial = func() (table [171]float64) {
	table[0] = 1
	for j := 1; j < len(table); j++ {
		table[j] = table[j-1] / float64(j)
	}
	return table
}()

// remainder returns exp(a + ib) less its Taylor terms of order below order, where a counts as
// second order in the angles and b as first. Those terms cancel in the sums of this package, and
// leaving them out beforehand keeps the digits at weak noise.
func remainder(a, b float64, order int) (re, im float64) {
	if order <= 1 {
		sin, cos := math.Sincos(b / 2)
		decay := math.Expm1(a)
		return decay*(1-2*sin*sin) - 2*sin*sin, (1 + decay) * 2 * sin * cos
	}
	size := math.Abs(a) + b*b
	// Near zero the tail is summed itself. Farther out, subtracting the head loses little.
	near := size < max(2, float64(order)/4)
	if b == 0 && near {
		return expTail(a, (order+1)/2), 0
	}
	// The term of order j is iʲ·g(j), and g obeys the recurrence of the Hermite polynomials.
	// Terms are summed by their power of i: those below order in head, and the others in tail.
	const plusOne, plusI, minusOne, minusI = 0, 1, 2, 3
	const negligible = 1e-18
	var head, tail [4]float64
	previous, g := 0.0, 1.0
	for j := 0; j < order || near && j < len(inverseFactorial); j++ {
		if j < order {
			head[j&3] += g
		} else {
			tail[j&3] += g
			sizeOfTail := math.Abs(tail[plusOne]) + math.Abs(tail[plusI]) +
				math.Abs(tail[minusOne]) + math.Abs(tail[minusI])
			if math.Abs(g)+math.Abs(previous) <= negligible*sizeOfTail {
				break
			}
		}
		previous, g = g, (b*g-2*a*previous)*(1/float64(j+1))
	}
	if near {
		return tail[plusOne] - tail[minusOne], tail[plusI] - tail[minusI]
	}
	sin, cos := math.Sincos(b)
	return math.Exp(a)*cos - (head[plusOne] - head[minusOne]), math.Exp(a)*sin - (head[plusI] - head[minusI])
}

// expTail returns Σ xʲ/j! over j ≥ first.
func expTail(x float64, first int) float64 {
	terms := 48
	switch size := math.Abs(x); {
	case size < 1e-3:
		terms = 5
	case size < 0.06:
		terms = 9
	case size < 0.5:
		terms = 15
	}
	sum := 0.0
	for j := first + terms - 1; j >= first; j-- {
		sum = sum*x + inverseFactorial[j]
	}
	for range first {
		sum *= x
	}
	return sum
}
