package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (s isa) mulAdd() {
	s.begin("mulAdd", "out, x, factor, offset []float64, factorStride, offsetStride int, low, high float64")
	out, x, factor, offset := base("out"), base("x"), base("factor"), base("offset")
	factorStride, offsetStride := shifted(scalar("factorStride"), 6), shifted(scalar("offsetStride"), 6)
	low, high := s.broadcast("low"), s.broadcast("high")
	repeat(length("out"), 1, func() {
		for part, result := range s.loadAll(offset, vecBytes) {
			asm.VFMADD231PD(at(factor, part*s.bytes), s.load(at(x, part*s.bytes)), result)
			clamped := s.apply(asm.VMINPD, high, s.apply(asm.VMAXPD, low, result))
			asm.VMOVUPD(clamped, at(out, part*s.bytes))
		}
		advance(vecBytes, out, x)
		asm.ADDQ(factorStride, factor)
		asm.ADDQ(offsetStride, offset)
	})
}

func (s isa) below() {
	s.begin("below", "masks []uint8, x, limits []float64")
	masks, x, limits := base("masks"), base("x"), base("limits")
	repeat(length("masks"), 1, func() {
		s.storeBelow(at(masks, 0), func(part int) (_, _ operand.Op) {
			return s.load(at(x, part*s.bytes)), at(limits, part*s.bytes)
		})
		advance(1, masks)
		advance(vecBytes, x, limits)
	})
}

// uniforms holds a register's worth of generators at a time, and fills their place in every row of the output.
func (s isa) uniforms() {
	s.begin("uniforms", "state *uint64, out []float64")
	statePointer, first, one := scalar("state"), base("out"), s.number(1)
	repeat(copyOf(operand.U32(rowBytes)), s.bytes, func() {
		var held, state []reg.VecVirtual
		for i := range 4 {
			held = append(held, s.load(at(statePointer, i*rowBytes)))
		}
		out := copyOf(first)
		repeat(length("out"), rowBytes/vecBytes, func() {
			state = append(state, held...)
			asm.VMOVUPD(s.apply(asm.VSUBPD, s.unit(s.nextWord(state)), one), at(out, 0))
			for i, register := range state {
				asm.VMOVUPD(register, held[i])
			}
			advance(rowBytes, out)
		})
		for i, register := range held {
			asm.VMOVUPD(register, at(statePointer, i*rowBytes))
		}
		advance(s.bytes, statePointer, first)
	})
}
