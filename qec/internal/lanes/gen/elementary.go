package main

import (
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/proseqec/proseqec/qec/internal/lanes/gen/series"
)

type polynomial func(x reg.VecVirtual) reg.VecVirtual

// newSeries returns what evaluates Σ coefficients[k]·x^k. AVX-512 has the registers to
// hold the coefficients from here on; AVX2 loads each when it is needed.
func (s isa) newSeries(coefficients []float64) polynomial {
	terms := len(coefficients)
	term := func(k int) reg.VecVirtual { return s.number(coefficients[k]) }
	if s.bytes == 64 {
		var held []reg.VecVirtual
		for k := range terms {
			held = append(held, term(k))
		}
		term = func(k int) reg.VecVirtual { return held[k] }
	}
	return func(x reg.VecVirtual) reg.VecVirtual {
		sum := s.load(term(terms - 1))
		for k := terms - 2; k >= 0; k-- {
			asm.VFMADD213PD(term(k), x, sum)
		}
		return sum
	}
}

// trigonometry holds the series of sin(x)/x and cos(x) in x².
type trigonometry struct{ sin, cos polynomial }

func (s isa) newTrigonometry() trigonometry {
	return trigonometry{s.newSeries(series.Sin), s.newSeries(series.Cos)}
}

func (s isa) left(x reg.VecVirtual, bits uint8) reg.VecVirtual {
	return s.apply(asm.VPSLLQ, x, operand.U8(bits))
}

func (s isa) right(x reg.VecVirtual, bits uint8) reg.VecVirtual {
	return s.apply(asm.VPSRLQ, x, operand.U8(bits))
}

func (s isa) xor(a, b operand.Op) reg.VecVirtual { return s.apply(asm.VXORPD, a, b) }
func (s isa) mul(a, b operand.Op) reg.VecVirtual { return s.apply(asm.VMULPD, a, b) }

func (s isa) rotate(x reg.VecVirtual, bits uint8) reg.VecVirtual {
	if s.bytes == 64 {
		return s.apply(asm.VPROLQ, x, operand.U8(bits))
	}
	return s.xor(s.left(x, bits), s.right(x, 64-bits))
}

func (s isa) seriesSinCos(t trigonometry, x reg.VecVirtual) (sin, cos reg.VecVirtual) {
	square := s.mul(x, x)
	return s.mul(x, t.sin(square)), t.cos(square)
}

// jumpIfAnySet jumps unless x is all zero bits.
func (s isa) jumpIfAnySet(x reg.VecVirtual, label string) {
	if s.bytes == 64 {
		mask := asm.K()
		asm.VPTESTMQ(x, x, mask)
		asm.KORTESTB(mask, mask)
	} else {
		asm.VPTEST(x, x)
	}
	asm.JNE(operand.LabelRef(label))
}

// smallSinCos exchanges its results in the lanes where the low bit of swap is set.
func (s isa) smallSinCos(t trigonometry, x, swap reg.VecVirtual) (sin, cos reg.VecVirtual) {
	sin, cos = s.seriesSinCos(t, x)
	keep := s.apply(asm.VPSUBQ, s.apply(asm.VANDPD, swap, s.word(1)), s.word(1))
	difference := s.apply(asm.VANDNPD, keep, s.xor(sin, cos))
	return s.xor(sin, difference), s.xor(cos, difference)
}

func (s isa) sinCos() {
	s.begin("sinCos", "sin, cos, angles []float64")
	sinOut, cosOut, angles := base("sin"), base("cos"), base("angles")
	t := s.newTrigonometry()
	repeat(shifted(length("angles"), 8), s.bytes, func() {
		x, rounded := s.load(at(angles, 0)), s.number(series.RoundingShift)
		asm.VFMADD231PD(s.number(2/math.Pi), x, rounded)
		turns := s.apply(asm.VSUBPD, rounded, s.number(series.RoundingShift))
		// Most angles are within π/4, where the reduction would change no bit.
		reduce, done := newLabel(), newLabel()
		s.jumpIfAnySet(turns, reduce)
		sin, cos := s.seriesSinCos(t, x)
		asm.VMOVUPD(sin, at(sinOut, 0))
		asm.VMOVUPD(cos, at(cosOut, 0))
		asm.JMP(operand.LabelRef(done))
		asm.Label(reduce)
		asm.VFMADD231PD(s.number(-series.HalfPiHigh), turns, x)
		asm.VFMADD231PD(s.number(-series.HalfPiLow), turns, x)
		sin, cos = s.smallSinCos(t, x, rounded)
		half := s.left(s.right(rounded, 1), 63)
		asm.VMOVUPD(s.xor(sin, half), at(sinOut, 0))
		asm.VMOVUPD(s.xor(cos, s.xor(half, s.left(rounded, 63))), at(cosOut, 0))
		asm.Label(done)
		advance(s.bytes, sinOut, cosOut, angles)
	})
}

func (s isa) nextWord(state []reg.VecVirtual) reg.VecVirtual {
	result := s.apply(asm.VPADDQ, s.rotate(s.apply(asm.VPADDQ, state[0], state[3]), 23), state[0])
	carry := s.left(state[1], 17)
	for _, pair := range [][2]int{{2, 0}, {3, 1}, {1, 2}, {0, 3}} {
		state[pair[0]] = s.xor(state[pair[0]], state[pair[1]])
	}
	state[2], state[3] = s.xor(state[2], carry), s.rotate(state[3], 45)
	return result
}

// unit turns the high bits of a random word into a number in [1, 2).
func (s isa) unit(random reg.VecVirtual) reg.VecVirtual {
	return s.xor(s.right(random, 12), s.word(series.OneBits))
}

func (s isa) radius(atanhOver polynomial, random reg.VecVirtual) reg.VecVirtual {
	u := s.apply(asm.VSUBPD, s.number(2), s.unit(random))
	centred := s.apply(asm.VPADDQ, u, s.word(series.OneBits-series.RootHalfBits))
	exponent := s.apply(asm.VSUBPD, s.xor(s.right(centred, 52), s.word(series.TwoTo52Bits)), s.number(1<<52+1023))
	mantissa := s.apply(asm.VPADDQ, s.apply(asm.VANDPD, centred, s.word(1<<52-1)), s.word(series.RootHalfBits))
	ratio := s.apply(asm.VDIVPD, s.apply(asm.VSUBPD, mantissa, s.number(1)), s.apply(asm.VADDPD, mantissa, s.number(1)))
	atanh := s.mul(ratio, atanhOver(s.mul(ratio, ratio)))
	result := s.mul(atanh, s.number(-4))
	asm.VFMADD231PD(s.number(-2*math.Ln2), exponent, result)
	asm.VSQRTPD(result, result)
	return result
}

// normals makes three passes over the output, so that the long chains of one overlap in the processor.
func (s isa) normals() {
	s.begin("normals", "state *uint64, out []float64")
	statePointer := scalar("state")
	pass := func(body func(out reg.Register, offset reg.Register)) {
		out := base("out")
		repeat(length("out"), 2, func() {
			offset := copyOf(operand.U32(0))
			repeat(copyOf(operand.U32(rowBytes)), s.bytes, func() {
				body(out, offset)
				advance(s.bytes, offset)
			})
			advance(2*rowBytes, out)
		})
	}
	pass(func(out, offset reg.Register) {
		var state []reg.VecVirtual
		for i := range 4 {
			state = append(state, s.load(indexed(statePointer, offset, i*rowBytes)))
		}
		asm.VMOVUPD(s.nextWord(state), indexed(out, offset, 0))
		asm.VMOVUPD(s.nextWord(state), indexed(out, offset, rowBytes))
		for i, register := range state {
			asm.VMOVUPD(register, indexed(statePointer, offset, i*rowBytes))
		}
	})
	atanhOver := s.newSeries(series.Atanh)
	pass(func(out, offset reg.Register) {
		asm.VMOVUPD(s.radius(atanhOver, s.load(indexed(out, offset, 0))), indexed(out, offset, 0))
	})
	t := s.newTrigonometry()
	pass(func(out, offset reg.Register) {
		random := s.load(indexed(out, offset, rowBytes))
		angle := s.mul(s.apply(asm.VSUBPD, s.unit(random), s.number(1.5)), s.number(series.HalfPiHigh))
		sin, cos := s.smallSinCos(t, angle, random)
		radius := s.xor(s.left(s.right(random, 1), 63), indexed(out, offset, 0))
		asm.VMOVUPD(s.mul(radius, sin), indexed(out, offset, 0))
		asm.VMOVUPD(s.mul(radius, cos), indexed(out, offset, rowBytes))
	})
}

func (s isa) roots() {
	s.begin("roots", "stay, flip, twice, rates []float64")
	stayOut, flipOut, twiceOut, rates := base("stay"), base("flip"), base("twice"), base("rates")
	one := s.number(1)
	repeat(shifted(length("rates"), 6), s.bytes, func() {
		flip := s.load(at(rates, 0))
		stay := s.apply(asm.VSUBPD, one, flip)
		asm.VSQRTPD(stay, stay)
		asm.VSQRTPD(flip, flip)
		asm.VMOVUPD(stay, at(stayOut, 0))
		asm.VMOVUPD(flip, at(flipOut, 0))
		asm.VMOVUPD(s.mul(s.apply(asm.VADDPD, stay, stay), flip), at(twiceOut, 0))
		advance(s.bytes, stayOut, flipOut, twiceOut, rates)
	})
}

// exp mirrors expGo in package lanes.
func (s isa) exp() {
	s.begin("exp", "rows []float64")
	rows := base("rows")
	expOfRest := s.newSeries(series.Exp)
	repeat(shifted(length("rows"), 8), s.bytes, func() {
		x := s.apply(asm.VMINPD, s.load(at(rows, 0)), s.number(series.MaxExponent))
		x = s.apply(asm.VMAXPD, x, s.number(-series.MaxExponent))
		rounded := s.number(series.RoundingShift)
		asm.VFMADD231PD(s.number(math.Log2E), x, rounded)
		doublings := s.apply(asm.VSUBPD, rounded, s.number(series.RoundingShift))
		asm.VFMADD231PD(s.number(-series.Ln2High), doublings, x)
		asm.VFMADD231PD(s.number(-series.Ln2Low), doublings, x)
		asm.VMOVUPD(s.apply(asm.VPADDQ, expOfRest(x), s.left(rounded, series.MantissaBits)), at(rows, 0))
		advance(s.bytes, rows)
	})
}
