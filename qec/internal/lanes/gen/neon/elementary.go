package main

import (
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/lanes/gen/series"
)

var (
	sinSeries   = seriesTable("sinSeries", series.Sin)
	cosSeries   = seriesTable("cosSeries", series.Cos)
	atanhSeries = seriesTable("atanhSeries", series.Atanh)
	expSeries   = seriesTable("expSeries", series.Exp)
)

const vecWords = vecBytes / wordBytes

// seriesTable has a whole Vec of each coefficient, highest power first. A fused addition overwrites its addend, so a
// coefficient kept in a register would have to be copied four times, where one load does it.
func seriesTable(name string, coefficients []float64) table {
	t := table{name: name}
	for _, coefficient := range slices.Backward(coefficients) {
		t.words = append(t.words, slices.Repeat([]uint64{math.Float64bits(coefficient)}, vecWords)...)
	}
	return t
}

// horner evaluates a series at x. The partial sums alternate between result and spare, and end in result.
func horner(result, spare, x group, coefficients table) {
	sums := [2]group{result, spare}
	highest := len(coefficients.words)/vecWords - 1
	emit("MOVD %s, %s", coefficients.address(), scratch)
	sums[highest%2].loadNext(scratch)
	for power := highest - 1; power >= 0; power-- {
		fusedAdd(sums[power%2].loadNext(scratch), sums[(power+1)%2], x)
	}
}

// trigonometry holds the registers for the sine and cosine of x, within π/4.
type trigonometry struct{ x, square, sin, cos, spare group }

func newTrigonometry() trigonometry {
	return trigonometry{x: newVec(), square: newVec(), sin: newVec(), cos: newVec(), spare: newVec()}
}

// sumSeries needs x and its square.
func (t trigonometry) sumSeries() {
	horner(t.sin, t.spare, t.square, sinSeries)
	horner(t.cos, t.spare, t.square, cosSeries)
	multiply(t.sin, t.x, t.sin)
}

// swapWhereOdd exchanges the sine and cosine in the lanes whose word has its lowest bit set.
func (t trigonometry) swapWhereOdd(words, lowestBit group) {
	odd, formerSin := t.square, t.spare
	shareABit(odd, words, lowestBit)
	move(formerSin, t.sin)
	takeWhere(t.sin, t.cos, odd)
	takeWhere(t.cos, formerSin, odd)
}

// negateWhereOdd changes the sign of x in the lanes whose word has its lowest bit set.
func negateWhereOdd(x, words, spare group) {
	const signBit = 63
	left(spare, words, signBit)
	xor(x, x, spare)
}

// jumpUnlessBelow jumps if any lane of x is not below the limit.
func jumpUnlessBelow(x, limit, spare group, label string) {
	largest := spare[:1]
	larger(spare[:2], x[:2], x[2:])
	larger(largest, spare[:1], spare[1:2])
	greater(largest, limit, largest)
	for lane := range 2 {
		emit("VMOV V%d.D[%d], %s", largest[0], lane, scratch)
		emit("CBZ %s, %s", scratch, label)
	}
}

func sinCos() {
	const belowQuarterPi = 0.785
	sinOut, cosOut, angles := base("sin"), base("cos"), base("angles")
	smallSquare, lowestBit := number(belowQuarterPi*belowQuarterPi), word(1)
	rounding, turnsPerRadian := number(series.RoundingShift), number(2/math.Pi)
	halfPiHigh, halfPiLow := number(series.HalfPiHigh), number(series.HalfPiLow)
	repeat(vecsIn("angles"), func() {
		t, quadrant := newTrigonometry(), newVec()
		reduce, done := newLabel(), newLabel()
		t.x.loadNext(angles)
		multiply(t.square, t.x, t.x)
		// Most angles are within π/4, where the reduction would change no bit.
		jumpUnlessBelow(t.square, smallSquare, t.spare, reduce)
		t.sumSeries()
		emit("B %s", done)

		place(reduce)
		turns := t.spare
		move(quadrant, rounding)
		fusedAdd(quadrant, t.x, turnsPerRadian)
		subtract(turns, quadrant, rounding)
		fusedSubtract(t.x, turns, halfPiHigh)
		fusedSubtract(t.x, turns, halfPiLow)
		multiply(t.square, t.x, t.x)
		t.sumSeries()
		t.swapWhereOdd(quadrant, lowestBit)
		half := t.x
		right(half, quadrant, 1)
		negateWhereOdd(t.sin, half, t.spare)
		xor(quadrant, quadrant, half)
		negateWhereOdd(t.cos, quadrant, t.spare)

		place(done)
		t.sin.storeNext(sinOut)
		t.cos.storeNext(cosOut)
	})
}

func roots() {
	stayOut, flipOut, twiceOut, rates := base("stay"), base("flip"), base("twice"), base("rates")
	one := number(1)
	repeat(length("rates"), func() {
		stay, flip, twice := newVec(), newVec().loadNext(rates), newVec()
		subtract(stay, one, flip)
		root(stay)
		root(flip)
		add(twice, stay, stay)
		multiply(twice, twice, flip)
		stay.storeNext(stayOut)
		flip.storeNext(flipOut)
		twice.storeNext(twiceOut)
	})
}

func exp() {
	rows := base("rows")
	highest, lowest := number(series.MaxExponent), number(-series.MaxExponent)
	rounding, log2E := number(series.RoundingShift), number(math.Log2E)
	ln2High, ln2Low := number(series.Ln2High), number(series.Ln2Low)
	repeat(vecsIn("rows"), func() {
		x, rounded, doublings, result := newVec().load(rows), newVec(), newVec(), newVec()
		smaller(x, x, highest)
		larger(x, x, lowest)
		move(rounded, rounding)
		fusedAdd(rounded, x, log2E)
		subtract(doublings, rounded, rounding)
		fusedSubtract(x, doublings, ln2High)
		fusedSubtract(x, doublings, ln2Low)
		horner(result, newVec(), x, expSeries)
		left(rounded, rounded, series.MantissaBits)
		addWords(result, result, rounded)
		result.storeNext(rows)
	})
}
