package main

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/lanes/gen/series"
)

func rotate(to, x group, bits int) {
	left(to, x, bits)
	insertRight(to, x, 64-bits)
}

// nextWords advances a Vec of xoshiro256++ generators.
func nextWords(s [4]group) group {
	words, mixed, carry := newVec(), newVec(), newVec()
	addWords(mixed, s[0], s[3])
	rotate(words, mixed, 23)
	addWords(words, words, s[0])
	left(carry, s[1], 17)
	xor(s[2], s[2], s[0])
	xor(mixed, s[3], s[1])
	xor(s[1], s[1], s[2])
	xor(s[0], s[0], mixed)
	xor(s[2], s[2], carry)
	rotate(s[3], mixed, 45)
	return words
}

// fillRows holds a Vec of generators at a time, and fills their place in so many rows of the output. convert
// turns their words into what is stored.
func fillRows(rows register, convert func(words group)) {
	generators, first, step := scalar("state"), base("out"), integer(rowBytes)
	repeat(integer(parts), func() {
		state, out := newVecs(), fetch(first)
		for i, words := range state {
			words.loadAt(generators, i*rowBytes)
		}
		repeat(fetch(rows), func() {
			words := nextWords(state)
			convert(words)
			words.storeStep(out, step)
		})
		for i, words := range state {
			words.storeAt(generators, i*rowBytes)
		}
		advance(vecBytes, generators, first)
	})
}

// unit turns the high bits of random words into numbers in [1, 2).
func unit(to, words, one group) {
	right(to, words, 64-series.MantissaBits)
	or(to, to, one)
}

func uniforms() {
	one := number(1)
	fillRows(quotient(length("out"), rowShift-vecShift), func(words group) {
		unit(words, words, one)
		subtract(words, words, one)
	})
}

// normals makes three passes over the output, so that each has the registers for its constants, and the long chains
// of one Vec overlap with those of the next.
func normals() {
	scope(func() { fillRows(length("out"), func(group) {}) })
	scope(radii)
	scope(turnRadii)
}

// eachRadius visits the Vecs of the output's even rows. body must move the pointer on by a Vec.
func eachRadius(body func(out register)) {
	out := base("out")
	repeat(quotient(length("out"), 1), func() {
		repeat(integer(parts), func() { body(out) })
		advance(rowBytes, out)
	})
}

// radii mirrors boxMullerRadius in package lanes.
func radii() {
	const exponentBias = 1023
	one, two, minusFour, minusTwoLn2 := number(1), number(2), number(-4), number(-2*math.Ln2)
	centring, rootHalf := word(series.OneBits-series.RootHalfBits), word(series.RootHalfBits)
	mantissaMask := word(1<<series.MantissaBits - 1)
	twoTo52, biased := word(series.TwoTo52Bits), number(1<<series.MantissaBits+exponentBias)
	eachRadius(func(out register) {
		x, exponent, square, radius, spare := newVec().load(out), newVec(), newVec(), newVec(), newVec()
		unit(x, x, one)
		subtract(x, two, x)
		addWords(x, x, centring)
		right(exponent, x, series.MantissaBits)
		or(exponent, exponent, twoTo52)
		subtract(exponent, exponent, biased)
		and(x, x, mantissaMask)
		addWords(x, x, rootHalf)

		// The logarithm of the mantissa x is 2 atanh((x − 1)/(x + 1)).
		add(spare, x, one)
		subtract(x, x, one)
		divide(x, x, spare)
		multiply(square, x, x)
		horner(radius, spare, square, atanhSeries)
		multiply(radius, x, radius)
		multiply(radius, radius, minusFour)
		fusedAdd(radius, exponent, minusTwoLn2)
		root(radius)
		radius.storeNext(out)
	})
}

// turnRadii turns each radius by the angle of the words in the next row.
func turnRadii() {
	one, middle, halfPi, lowestBit := number(1), number(1.5), number(series.HalfPiHigh), word(1)
	eachRadius(func(out register) {
		t, words := newTrigonometry(), newVec().loadAt(out, rowBytes)
		unit(t.x, words, one)
		subtract(t.x, t.x, middle)
		multiply(t.x, t.x, halfPi)
		multiply(t.square, t.x, t.x)
		t.sumSeries()
		t.swapWhereOdd(words, lowestBit)
		radius := t.x.load(out)
		right(words, words, 1)
		negateWhereOdd(radius, words, t.spare)
		multiply(t.sin, radius, t.sin)
		multiply(t.cos, radius, t.cos)
		t.cos.storeAt(out, rowBytes)
		t.sin.storeNext(out)
	})
}
