package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of a lanes.Run: a count, then four factors of two indices and a sign.
const (
	countBytes  = 8
	factorBytes = 16
	runBytes    = countBytes + 4*factorBytes
	pairBytes   = 4
)

// Where the lists of a lanes.Pass and of lanes.Tables start. Each is a slice, whose length follows its pointer.
const (
	pairsAt, runsAt          = 0, 24
	nowAt, nextAt, weightsAt = 0, 24, 48
	lengthAt                 = 8
)

// field loads a word of the struct that an argument points to.
func field(argument string, offset int) reg.Register { return copyOf(at(scalar(argument), offset)) }

// vec holds a lanes.Vec, in one register or two.
type vec = []reg.VecVirtual

// coefficient multiplies out the lanes.Factor at factor.
func (s isa) coefficient(factor operand.Mem, weights, scale reg.Register) vec {
	first, second := entry(asm.MOVLQZX, factor), entry(asm.MOVLQZX, factor.Offset(4))
	sign := s.vector()
	asm.VBROADCASTSD(factor.Offset(8), sign)
	return s.each(vecBytes, func(offset int) reg.VecVirtual {
		signed := s.mul(sign, at(scale, offset))
		return s.mul(s.mul(signed, indexed(weights, first, offset)), indexed(weights, second, offset))
	})
}

// storeBelow writes the mask of the lanes in which x < limit. operands returns the two for each register of a Vec.
func (s isa) storeBelow(to operand.Mem, operands func(part int) (x, limit operand.Op)) {
	const less = operand.U8(0x11)
	if s.bytes == vecBytes {
		x, limit := operands(0)
		mask := asm.K()
		asm.VCMPPD(less, limit, x, mask)
		asm.KMOVB(mask, to)
		return
	}
	var halves [2]reg.GPVirtual
	for part := range halves {
		x, limit := operands(part)
		below := s.vector()
		asm.VCMPPD(less, limit, x, below)
		halves[part] = asm.GP32()
		asm.VMOVMSKPD(below, halves[part])
	}
	asm.SHLL(operand.U8(4), halves[1])
	asm.ORL(halves[1], halves[0])
	asm.MOVB(halves[0].As8(), to)
}

// eachPair walks the runs of a pass. body gets the matrix, the two entries, and the pair's place in the unrolled
// loop; next moves on by so many pairs.
func (s isa) eachPair(body func(k [4]vec, x, y vec, place int), next func(pairs int)) {
	in, pairs, runs := field("t", nowAt), field("p", pairsAt), field("p", runsAt)
	repeat(field("p", runsAt+lengthAt), 1, func() {
		weights, scale := field("t", weightsAt), scalar("scale")
		var k [4]vec
		for i := range k {
			k[i] = s.coefficient(at(runs, countBytes+i*factorBytes), weights, scale)
		}
		count := copyOf(at(runs, 0))
		for _, unrolled := range []int{4, 1} {
			repeat(count, unrolled, func() {
				indexAt := indexReader(pairs, unrolled > 1)
				for place := range unrolled {
					var entries [2]vec
					for i := range entries {
						index := indexAt(2*place + i)
						entries[i] = s.each(vecBytes, func(offset int) reg.VecVirtual {
							return s.load(indexed(in, index, offset))
						})
					}
					body(k, entries[0], entries[1], place)
				}
				advance(unrolled*pairBytes, pairs)
				next(unrolled)
			})
		}
		advance(runBytes, runs)
	})
}

// halves returns the start and the middle of a list that has two entries of 2^sizeBits bytes for each pair.
func halves(start reg.Register, sizeBits uint8) []reg.Register {
	middle := shifted(field("p", pairsAt+lengthAt), sizeBits)
	asm.ADDQ(start, middle)
	return []reg.Register{start, middle}
}

func (s isa) cross() {
	s.begin("cross", "p, t, scale *float64")
	outs := halves(field("t", nextAt), 6)
	body := func(k [4]vec, x, y vec, place int) {
		for row, out := range outs {
			for part := range x {
				sum := s.mul(k[2*row+1][part], y[part])
				asm.VFMADD231PD(k[2*row][part], x[part], sum)
				asm.VMOVUPD(sum, at(out, place*vecBytes+part*s.bytes))
			}
		}
	}
	s.eachPair(body, func(pairs int) { advance(pairs*vecBytes, outs...) })
}

func (s isa) choose() {
	s.begin("choose", "p, t, scale, uniform *float64, choices []uint8")
	outs, choices := halves(field("t", nextAt), 6), halves(base("choices"), 0)
	uniform := s.loadAll(scalar("uniform"), vecBytes)
	body := func(k [4]vec, x, y vec, place int) {
		for row, out := range outs {
			s.storeBelow(at(choices[row], place), func(part int) (_, _ operand.Op) {
				term := s.mul(k[2*row+1][part], y[part])
				sum := s.load(term)
				asm.VFMADD231PD(k[2*row][part], x[part], sum)
				asm.VMOVUPD(sum, at(out, place*vecBytes+part*s.bytes))
				return s.mul(uniform[part], sum), term
			})
		}
	}
	s.eachPair(body, func(pairs int) {
		advance(pairs*vecBytes, outs...)
		advance(pairs, choices...)
	})
}

// selector returns what picks, for a register of a Vec, ifSet in the lanes of a mask and ifClear in the others.
type selector func(mask operand.Mem) func(part int, ifClear, ifSet reg.VecVirtual) reg.VecVirtual

func (s isa) newSelector() selector {
	if s.bytes == vecBytes {
		return func(from operand.Mem) func(int, reg.VecVirtual, reg.VecVirtual) reg.VecVirtual {
			mask := asm.K()
			asm.KMOVB(from, mask)
			return func(_ int, ifClear, ifSet reg.VecVirtual) reg.VecVirtual {
				result := s.vector()
				asm.VBLENDMPD(ifSet, ifClear, mask, result)
				return result
			}
		}
	}
	// AVX2 selects by signs, so each lane shifts its own bit to the top.
	toSign := asm.GLOBL("toSign", asm.RODATA|asm.NOPTR)
	for lane := range 8 {
		asm.DATA(8*lane, operand.U64(63-lane))
	}
	shifts := s.each(vecBytes, func(offset int) reg.VecVirtual { return s.load(toSign.Offset(offset)) })
	return func(from operand.Mem) func(int, reg.VecVirtual, reg.VecVirtual) reg.VecVirtual {
		mask := s.vector()
		asm.VPBROADCASTB(from, mask)
		return func(part int, ifClear, ifSet reg.VecVirtual) reg.VecVirtual {
			result := s.apply(asm.VPSLLVQ, mask, shifts[part])
			asm.VBLENDVPD(result, ifSet, ifClear, result)
			return result
		}
	}
}

func (s isa) exchange() {
	s.begin("exchange", "weights, a, b []float64, masks []uint8, sign float64")
	weights, as, bs, masks, sign := base("weights"), base("a"), base("b"), base("masks"), s.broadcast("sign")
	selectBy := s.newSelector()
	repeat(length("masks"), 1, func() {
		pick := selectBy(at(masks, 0))
		a, b := s.loadAll(as, vecBytes), s.loadAll(bs, vecBytes)
		for part := range a {
			asm.VMOVUPD(pick(part, a[part], b[part]), at(weights, part*s.bytes))
			asm.VMOVUPD(pick(part, b[part], s.mul(sign, a[part])), at(weights, vecBytes+part*s.bytes))
		}
		advance(2*vecBytes, weights)
		advance(vecBytes, as, bs)
		advance(1, masks)
	})
}
