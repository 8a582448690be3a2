package lanes

import (
	"math"
	"math/bits"
)

// The float64 conversions in the portable kernels forbid fusing where the assembly does not fuse.

const (
	roundingShift = 3 << 51 // adding it leaves the nearest integer in the low bits
	halfPiHigh    = 0x1.921fb54442d18p0
	halfPiLow     = math.Pi/2 - halfPiHigh
	oneBits       = 0x3ff0000000000000
	rootHalfBits  = 0x3fe6a09e667f3bcd
)

// Taylor coefficients, highest power first; enough for |x| ≤ π/4 and |s| ≤ 3 − 2√2.
var (
	sinSeries   = []float64{-1. / 1307674368000, 1. / 6227020800, -1. / 39916800, 1. / 362880, -1. / 5040, 1. / 120, -1. / 6, 1}
	cosSeries   = []float64{1. / 20922789888000, -1. / 87178291200, 1. / 479001600, -1. / 3628800, 1. / 40320, -1. / 720, 1. / 24, -1. / 2, 1}
	atanhSeries = []float64{1. / 19, 1. / 17, 1. / 15, 1. / 13, 1. / 11, 1. / 9, 1. / 7, 1. / 5, 1. / 3, 1}
)

func horner(series []float64, x float64) float64 {
	sum := series[0]
	for _, coefficient := range series[1:] {
		sum = math.FMA(sum, x, coefficient)
	}
	return sum
}

func smallSinCos(x float64, swap bool) (sin, cos float64) {
	sin, cos = x*horner(sinSeries, x*x), horner(cosSeries, x*x)
	if swap {
		return cos, sin
	}
	return sin, cos
}

func withSignBit(x float64, word uint64) float64 {
	return math.Float64frombits(math.Float64bits(x) ^ word<<63)
}

func sinCosGo(sin, cos, angles []Row) {
	for i := range angles {
		for lane, x := range &angles[i] {
			shifted := math.FMA(x, 2/math.Pi, roundingShift)
			quadrant, turns := math.Float64bits(shifted), shifted-roundingShift
			s, c := smallSinCos(math.FMA(turns, -halfPiLow, math.FMA(turns, -halfPiHigh, x)), quadrant&1 == 1)
			sin[i][lane], cos[i][lane] = withSignBit(s, quadrant>>1), withSignBit(c, quadrant>>1^quadrant)
		}
	}
}

func nextWord(s *[4][Width]uint64, lane int) uint64 {
	s0, s1, s2, s3 := s[0][lane], s[1][lane], s[2][lane], s[3][lane]
	word := bits.RotateLeft64(s0+s3, 23) + s0
	s2 ^= s0
	s3 ^= s1
	s[0][lane], s[1][lane], s[2][lane], s[3][lane] = s0^s3, s1^s2, s2^s1<<17, bits.RotateLeft64(s3, 45)
	return word
}

func uniformsGo(state *[4][Width]uint64, out []Vec) {
	for i := range out {
		for lane := range VecWidth {
			word := nextWord(state, i%Parts*VecWidth+lane)
			out[i][lane] = math.Float64frombits(word>>12|oneBits) - 1
		}
	}
}

// boxMullerRadius returns √(−2 ln u) for a uniform u in (0, 1] made from word.
func boxMullerRadius(word uint64) float64 {
	u := 2 - math.Float64frombits(word>>12|oneBits)
	centred := math.Float64bits(u) + (oneBits - rootHalfBits)
	exponent := float64(int64(centred>>52) - 1023)
	mantissa := math.Float64frombits(centred&(1<<52-1) + rootHalfBits)
	s := (mantissa - 1) / (mantissa + 1)
	return math.Sqrt(math.FMA(exponent, -2*math.Ln2, float64(s*horner(atanhSeries, s*s))*-4))
}

func normalsGo(state *[4][Width]uint64, out []Row) {
	for i := 0; i < len(out); i += 2 {
		for lane := range Width {
			radius := boxMullerRadius(nextWord(state, lane))
			// The high bits place the angle in a quarter circle, and two low bits choose the quarter.
			word := nextWord(state, lane)
			sin, cos := smallSinCos((math.Float64frombits(word>>12|oneBits)-1.5)*halfPiHigh, word&1 == 1)
			radius = withSignBit(radius, word>>1)
			out[i][lane], out[i+1][lane] = radius*sin, radius*cos
		}
	}
}

// expSeries holds 1/k!, highest power first; enough for |x| ≤ (ln 2)/2.
var expSeries = []float64{
	1. / 479001600, 1. / 39916800, 1. / 3628800, 1. / 362880, 1. / 40320, 1. / 5040,
	1. / 720, 1. / 120, 1. / 24, 1. / 6, 1. / 2, 1, 1,
}

// expGo splits x into a whole number of doublings and a small rest, and adds the doublings to the
// exponent of exp(rest).
func expGo(rows []Row) {
	const (
		ln2High      = 0x1.62e42fefa39efp-1
		ln2Low       = math.Ln2 - ln2High
		mantissaBits = 52
	)
	for i := range rows {
		for lane, x := range &rows[i] {
			x = max(min(x, MaxExponent), -MaxExponent)
			rounded := math.FMA(x, math.Log2E, roundingShift)
			doublings := rounded - roundingShift
			rest := math.FMA(doublings, -ln2Low, math.FMA(doublings, -ln2High, x))
			expOfRest := math.Float64bits(horner(expSeries, rest))
			rows[i][lane] = math.Float64frombits(expOfRest + math.Float64bits(rounded)<<mantissaBits)
		}
	}
}
