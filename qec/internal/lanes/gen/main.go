// Gen writes the AVX2 and AVX-512 kernels of package lanes from one description; neon writes those for arm64.
// Signatures here use stand-in element types; only the layout of the arguments matters.
package main

import (
	"fmt"
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	rowBytes = 256
	vecBytes = 64
)

// isa is an instruction set, known by the size of its registers.
type isa struct {
	name  string
	bytes int
}

func main() {
	for _, set := range []isa{{"AVX512", 64}, {"AVX2", 32}} {
		for _, kernel := range []func(){set.normals, set.sinCos, set.square, set.combine, set.monomials, set.compose,
			set.butterflies, set.products, set.gather, set.blend, set.sumSquares, set.peak, set.roots,
			set.addProduct, set.exp, set.cross, set.choose, set.exchange, set.mulAdd, set.below, set.uniforms,
			set.blocks} {
			kernel()
			asm.VZEROUPPER()
			asm.RET()
		}
	}
	asm.Generate()
}

func (s isa) begin(name, arguments string) {
	asm.TEXT(name+s.name, asm.NOSPLIT, "func("+arguments+")")
}

func (s isa) vector() reg.VecVirtual {
	if s.bytes == 64 {
		return asm.ZMM()
	}
	return asm.YMM()
}

// apply emits a three-operand instruction into a new register: a op b.
func (s isa) apply(op func(...operand.Op), a, b operand.Op) reg.VecVirtual {
	result := s.vector()
	op(b, a, result)
	return result
}

func (s isa) load(from operand.Op) reg.VecVirtual {
	result := s.vector()
	asm.VMOVUPD(from, result)
	return result
}

func (s isa) broadcast(name string) reg.VecVirtual {
	result := s.vector()
	asm.VBROADCASTSD(asm.Load(asm.Param(name), asm.XMM()), result)
	return result
}

// each makes one register for every register-sized piece of size bytes.
func (s isa) each(size int, piece func(offset int) reg.VecVirtual) []reg.VecVirtual {
	var registers []reg.VecVirtual
	for offset := 0; offset < size; offset += s.bytes {
		registers = append(registers, piece(offset))
	}
	return registers
}

func (s isa) loadAll(base reg.Register, size int) []reg.VecVirtual {
	return s.each(size, func(offset int) reg.VecVirtual { return s.load(at(base, offset)) })
}

func (s isa) filled(size int, value float64) []reg.VecVirtual {
	return s.each(size, func(int) reg.VecVirtual { return s.number(value) })
}

func (s isa) storeAll(registers []reg.VecVirtual, base reg.Register) {
	for i, register := range registers {
		asm.VMOVUPD(register, at(base, i*s.bytes))
	}
}

var constants = map[uint64]operand.Mem{}

// word returns a register that holds bits in every lane. It broadcasts, because the linker does
// not align a whole vector in memory to a cache line.
func (s isa) word(bits uint64) reg.VecVirtual {
	if _, ok := constants[bits]; !ok {
		constants[bits] = asm.ConstData(fmt.Sprintf("k%016x", bits), operand.U64(bits))
	}
	result := s.vector()
	asm.VBROADCASTSD(constants[bits], result)
	return result
}

func (s isa) number(x float64) reg.VecVirtual { return s.word(math.Float64bits(x)) }

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

func indexed(base, index reg.Register, offset int) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: 1, Disp: offset}
}

func scalar(name string) reg.Register { return asm.Load(asm.Param(name), asm.GP64()) }
func base(name string) reg.Register   { return asm.Load(asm.Param(name).Base(), asm.GP64()) }
func length(name string) reg.Register { return asm.Load(asm.Param(name).Len(), asm.GP64()) }

func copyOf(from operand.Op) reg.Register {
	result := asm.GP64()
	asm.MOVQ(from, result)
	return result
}

func shifted(value reg.Register, bits uint8) reg.Register {
	asm.SHLQ(operand.U8(bits), value)
	return value
}

func advance(bytes int, pointers ...reg.Register) {
	for _, pointer := range pointers {
		asm.ADDQ(operand.U32(bytes), pointer)
	}
}

var labels int

func newLabel() string {
	labels++
	return fmt.Sprintf("l%d", labels)
}

// repeat runs body while count, which it lowers by stride each time, is at least stride.
func repeat(count reg.Register, stride int, body func()) {
	top, done := newLabel(), newLabel()
	asm.CMPQ(count, operand.U32(stride))
	asm.JL(operand.LabelRef(done))
	asm.Label(top)
	body()
	asm.SUBQ(operand.U32(stride), count)
	if stride == 1 {
		asm.JG(operand.LabelRef(top))
	} else {
		asm.CMPQ(count, operand.U32(stride))
		asm.JGE(operand.LabelRef(top))
	}
	asm.Label(done)
}
