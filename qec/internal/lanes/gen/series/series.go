// Package series holds the constants of the elementary functions, for the generators of both architectures.
// They mirror those of the plain Go kernels.
package series

import "math"

// RoundingShift leaves the nearest integer in the low bits of a number that it is added to.
const RoundingShift = 3 << 51

// π/2 and ln 2, each as a float and what that leaves over.
const (
	HalfPiHigh = 0x1.921fb54442d18p0
	HalfPiLow  = math.Pi/2 - HalfPiHigh
	Ln2High    = 0x1.62e42fefa39efp-1
	Ln2Low     = math.Ln2 - Ln2High
)

// The bits of 1, √½ and 2⁵², and the length of a mantissa.
const (
	OneBits      = 0x3ff0000000000000
	RootHalfBits = 0x3fe6a09e667f3bcd
	TwoTo52Bits  = 0x4330000000000000
	MantissaBits = 52
)

// MaxExponent is where the exponential clips its argument.
const MaxExponent = 700

// Taylor coefficients, lowest power first: of sin(x)/x, cos(x) and atanh(x)/x in x², and of exp(x) in x.
var (
	Sin   = list(8, func(k int) float64 { return taylor(2*k + 1) })
	Cos   = list(9, func(k int) float64 { return taylor(2 * k) })
	Atanh = list(10, func(k int) float64 { return 1 / float64(2*k+1) })
	Exp   = list(13, func(k int) float64 { return math.Abs(taylor(k)) })
)

func list(terms int, coefficient func(k int) float64) []float64 {
	coefficients := make([]float64, terms)
	for k := range coefficients {
		coefficients[k] = coefficient(k)
	}
	return coefficients
}

// taylor returns the coefficient of x^power in sin x + cos x.
func taylor(power int) float64 {
	factorial := 1.0
	for i := 2; i <= power; i++ {
		factorial *= float64(i)
	}
	return float64(1-power&2) / factorial
}
