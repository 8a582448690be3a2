package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// butterflies takes each step through all parts before the next, so that on a small table one
// part's work fills the wait for another's stores.
func (s isa) butterflies() {
	s.begin("butterflies", "table, steps, cos, sin []float64, first, parts, stride int, sign float64")
	steps, sign, stride := base("steps"), s.broadcast("sign"), shifted(scalar("stride"), 6)
	start := base("table")
	repeat(scalar("parts"), 1, func() {
		s.storeAll(append(s.filled(vecBytes, 1), s.filled(vecBytes, 0)...), start)
		asm.ADDQ(stride, start)
	})
	repeat(length("steps"), 1, func() {
		table, row := base("table"), shifted(copyOf(at(steps, 16)), 8)
		asm.ADDQ(shifted(scalar("first"), 6), row)
		partnerMask := shifted(copyOf(at(steps, 8)), 7)
		cosRows, sinRows := base("cos"), base("sin")
		sweep := func(body func(cos, sin, signedSin reg.VecVirtual, here, partner operand.Mem)) {
			repeat(scalar("parts"), 1, func() {
				cos := s.each(vecBytes, func(offset int) reg.VecVirtual { return s.load(indexed(cosRows, row, offset)) })
				sin := s.each(vecBytes, func(offset int) reg.VecVirtual { return s.load(indexed(sinRows, row, offset)) })
				signedSin := s.each(vecBytes, func(offset int) reg.VecVirtual { return s.mul(sign, sin[offset/s.bytes]) })
				here := copyOf(operand.U32(0))
				repeat(copyOf(at(steps, 0)), 1, func() {
					partner := copyOf(here)
					asm.XORQ(partnerMask, partner)
					for i := range cos {
						body(cos[i], sin[i], signedSin[i], indexed(table, here, i*s.bytes), indexed(table, partner, i*s.bytes))
					}
					advance(2*vecBytes, here)
				})
				advance(vecBytes, row)
				asm.ADDQ(stride, table)
			})
		}
		double, done := newLabel(), newLabel()
		asm.CMPQ(copyOf(at(steps, 0)), at(steps, 8))
		asm.JE(operand.LabelRef(double))
		sweep(func(cos, sin, signedSin reg.VecVirtual, here, partner operand.Mem) {
			even, odd := s.load(here), s.load(partner.Offset(vecBytes))
			newEven, newOdd := s.mul(cos, even), s.mul(cos, odd)
			asm.VFMADD231PD(signedSin, odd, newEven)
			asm.VFMADD231PD(sin, even, newOdd)
			asm.VMOVUPD(newEven, here)
			asm.VMOVUPD(newOdd, partner.Offset(vecBytes))
		})
		asm.JMP(operand.LabelRef(done))
		asm.Label(double)
		sweep(func(cos, sin, signedSin reg.VecVirtual, here, partner operand.Mem) {
			even, odd := s.load(here), s.load(here.Offset(vecBytes))
			asm.VMOVUPD(s.mul(cos, even), here)
			asm.VMOVUPD(s.mul(cos, odd), here.Offset(vecBytes))
			asm.VMOVUPD(s.mul(signedSin, odd), partner)
			asm.VMOVUPD(s.mul(sin, even), partner.Offset(vecBytes))
		})
		asm.Label(done)
		advance(24, steps)
	})
}

// entry returns the byte offset of the Vec whose index is stored at from.
func entry(move func(from, to operand.Op), from operand.Mem) reg.Register {
	index := asm.GP64()
	move(from, index)
	return shifted(index, 6)
}

// indexReader returns what gives the byte offsets of the Vecs whose 16-bit indices are listed at from. It must be
// asked for them in order. With byFours one load brings four indices, which leaves the load ports to the vectors.
func indexReader(from reg.Register, byFours bool) func(i int) reg.Register {
	var indices reg.Register
	return func(i int) reg.Register {
		if !byFours {
			return entry(asm.MOVWQZX, at(from, 2*i))
		}
		if i%4 == 0 {
			indices = copyOf(at(from, 2*i))
		}
		bytes := asm.GP64()
		asm.RORXQ(operand.U8((16*i+58)%64), indices, bytes)
		asm.ANDQ(operand.U32(0xffff*vecBytes), bytes)
		return bytes
	}
}

func (s isa) products() {
	s.begin("products", "sums *float64, tables, pairs []float64, first, parts, stride int")
	sums, table, stride := scalar("sums"), base("tables"), shifted(scalar("stride"), 6)
	asm.ADDQ(shifted(scalar("first"), 6), sums)
	repeat(scalar("parts"), 1, func() {
		s.productsOfPart(sums, table)
		advance(vecBytes, sums)
		asm.ADDQ(stride, table)
	})
}

func (s isa) productsOfPart(sums, table reg.Register) {
	pairs := base("pairs")
	chains := [2][]reg.VecVirtual{s.filled(2*vecBytes, 0), s.filled(2*vecBytes, 0)}
	parts := vecBytes / s.bytes
	repeat(length("pairs"), 4, func() {
		for i, chain := range chains {
			a, b := entry(asm.MOVLQZX, at(pairs, 8*i)), entry(asm.MOVLQZX, at(pairs, 8*i+4))
			for part := range parts {
				x := s.load(indexed(table, b, part*s.bytes))
				asm.VFMADD231PD(x, x, chain[part])
				asm.VFMADD231PD(indexed(table, a, part*s.bytes), x, chain[parts+part])
			}
		}
		advance(16, pairs)
	})
	for i, sum := range chains[0] {
		asm.VADDPD(chains[1][i], sum, sum)
	}
	for part := range parts {
		asm.VMOVUPD(chains[0][part], at(sums, part*s.bytes))
		asm.VMOVUPD(chains[0][parts+part], at(sums, rowBytes+part*s.bytes))
	}
}

// weightedSum sets each output to a sum of inputs picked by index, one for each named weight.
func (s isa) weightedSum(names ...string) {
	out, in, from := base("out"), base("in"), base("from")
	var weights [][]reg.VecVirtual
	for _, name := range names {
		weights = append(weights, s.loadAll(scalar(name), vecBytes))
	}
	count := length("out")
	for _, unrolled := range []int{4, 1} {
		repeat(count, unrolled, func() {
			offset := indexReader(from, unrolled > 1)
			for j := range unrolled {
				first := offset(j * len(names))
				sums := s.each(vecBytes, func(part int) reg.VecVirtual { return s.mul(weights[0][part/s.bytes], indexed(in, first, part)) })
				for i, weight := range weights[1:] {
					next := offset(j*len(names) + i + 1)
					for part, sum := range sums {
						asm.VFMADD231PD(indexed(in, next, part*s.bytes), weight[part], sum)
					}
				}
				for part, sum := range sums {
					asm.VMOVUPD(sum, at(out, j*vecBytes+part*s.bytes))
				}
			}
			advance(unrolled*vecBytes, out)
			advance(2*unrolled*len(names), from)
		})
	}
}

func (s isa) gather() {
	s.begin("gather", "out, in, from []float64, k *float64")
	s.weightedSum("k")
}

func (s isa) blend() {
	s.begin("blend", "out, in, from []float64, k0, k1 *float64")
	s.weightedSum("k0", "k1")
}

// reduce folds the input into four chains, the remainder into the first, and joins them.
func (s isa) reduce(result string, fold func(chain, x reg.VecVirtual), join func(...operand.Op)) {
	in, count := base("in"), length("in")
	parts := vecBytes / s.bytes
	chains := s.filled(4*vecBytes, 0)
	for _, stride := range []int{4, 1} {
		repeat(count, stride, func() {
			for i, chain := range chains[:stride*parts] {
				fold(chain, s.load(at(in, i*s.bytes)))
			}
			advance(stride*vecBytes, in)
		})
	}
	for i, chain := range chains[parts:] {
		join(chain, chains[i%parts], chains[i%parts])
	}
	s.storeAll(chains[:parts], scalar(result))
}

func (s isa) sumSquares() {
	s.begin("sumSquares", "sum *float64, in []float64")
	s.reduce("sum", func(chain, x reg.VecVirtual) { asm.VFMADD231PD(x, x, chain) }, asm.VADDPD)
}

func (s isa) peak() {
	s.begin("peak", "peak *float64, in []float64")
	allButSign := s.word(1<<63 - 1)
	s.reduce("peak", func(chain, x reg.VecVirtual) {
		asm.VMAXPD(s.apply(asm.VANDPD, x, allButSign), chain, chain)
	}, asm.VMAXPD)
}
