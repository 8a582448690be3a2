package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (s isa) square() {
	s.begin("square", "rows []float64")
	rows := base("rows")
	repeat(shifted(length("rows"), 8), s.bytes, func() {
		x := s.load(at(rows, 0))
		asm.VMOVUPD(s.mul(x, x), at(rows, 0))
		advance(s.bytes, rows)
	})
}

// sparseRows walks a sparse matrix. Each row starts its accumulators, folds its terms in and ends.
func (s isa) sparseRows(start func(value func() reg.VecVirtual) []reg.VecVirtual, fold func(sums []reg.VecVirtual, value func() reg.VecVirtual, row operand.Mem), end func([]reg.VecVirtual)) {
	in, counts, terms := base("in"), base("counts"), base("terms")
	value := func() reg.VecVirtual {
		result := s.vector()
		asm.VBROADCASTSD(at(terms, 8), result)
		return result
	}
	repeat(length("counts"), 1, func() {
		sums := start(value)
		repeat(copyOf(at(counts, 0)), 1, func() {
			fold(sums, value, indexed(in, shifted(copyOf(at(terms, 0)), 8), 0))
			advance(16, terms)
		})
		end(sums)
		advance(8, counts)
	})
}

func (s isa) combine() {
	s.begin("combine", "out, in, counts, terms []float64, keep float64")
	out, keep := base("out"), s.broadcast("keep")
	s.sparseRows(
		func(func() reg.VecVirtual) []reg.VecVirtual {
			return s.each(rowBytes, func(offset int) reg.VecVirtual { return s.mul(keep, at(out, offset)) })
		},
		func(sums []reg.VecVirtual, value func() reg.VecVirtual, row operand.Mem) {
			factor := value()
			for i, sum := range sums {
				asm.VFMADD231PD(row.Offset(i*s.bytes), factor, sum)
			}
		},
		func(sums []reg.VecVirtual) {
			s.storeAll(sums, out)
			advance(rowBytes, out)
		})
}

// blocks keeps the sums of four rows in half of the registers, for as wide a strip of lanes as they hold.
func (s isa) blocks() {
	const blockRows, columnBytes = 4, 32
	stripBytes := rowBytes
	if s.bytes < vecBytes {
		stripBytes = vecBytes
	}
	s.begin("blocks", "out, in, widths, columns []float64, keep float64")
	out, widths, columns, keep := base("out"), base("widths"), base("columns"), s.broadcast("keep")
	repeat(length("widths"), 1, func() {
		strip := copyOf(operand.U32(0))
		repeat(copyOf(operand.U32(rowBytes)), stripBytes, func() {
			var sums [blockRows][]reg.VecVirtual
			for i := range sums {
				sums[i] = s.each(stripBytes, func(offset int) reg.VecVirtual {
					return s.mul(keep, indexed(out, strip, i*rowBytes+offset))
				})
			}
			in, column := base("in"), copyOf(columns)
			asm.ADDQ(strip, in)
			repeat(copyOf(at(widths, 0)), 1, func() {
				x := s.loadAll(in, stripBytes)
				for i := range sums {
					value := s.vector()
					asm.VBROADCASTSD(at(column, 8*i), value)
					for part, sum := range sums[i] {
						asm.VFMADD231PD(x[part], value, sum)
					}
				}
				advance(rowBytes, in)
				advance(columnBytes, column)
			})
			for i := range sums {
				for part, sum := range sums[i] {
					asm.VMOVUPD(sum, indexed(out, strip, i*rowBytes+part*s.bytes))
				}
			}
			advance(stripBytes, strip)
		})
		asm.ADDQ(shifted(copyOf(at(widths, 0)), 5), columns)
		advance(8, widths)
		advance(blockRows*rowBytes, out)
	})
}

func (s isa) monomials() {
	s.begin("monomials", "sum *float64, in, counts, terms []float64")
	sum := scalar("sum")
	s.sparseRows(
		func(value func() reg.VecVirtual) []reg.VecVirtual {
			first := value()
			return s.each(rowBytes, func(int) reg.VecVirtual { return s.load(first) })
		},
		func(products []reg.VecVirtual, _ func() reg.VecVirtual, row operand.Mem) {
			for i, product := range products {
				asm.VMULPD(row.Offset(i*s.bytes), product, product)
			}
		},
		func(products []reg.VecVirtual) {
			for i, product := range products {
				asm.VADDPD(at(sum, i*s.bytes), product, product)
			}
			s.storeAll(products, sum)
		})
}

func (s isa) compose() {
	s.begin("compose", "d, zz, zi *float64, twiceSign float64")
	d, zz, zi, sign := scalar("d"), scalar("zz"), scalar("zi"), s.broadcast("twiceSign")
	minusTwo, one := s.number(-2), s.number(1)
	for offset := 0; offset < rowBytes; offset += s.bytes {
		re, im := s.load(at(d, offset)), s.load(at(d, rowBytes+offset))
		x, y, whole := s.mul(minusTwo, at(zz, offset)), s.mul(sign, at(zi, offset)), s.apply(asm.VADDPD, re, one)
		asm.VFMADD231PD(x, whole, re)
		asm.VFNMADD231PD(y, im, re)
		asm.VFMADD231PD(x, im, im)
		asm.VFMADD231PD(y, whole, im)
		asm.VMOVUPD(re, at(d, offset))
		asm.VMOVUPD(im, at(d, rowBytes+offset))
	}
}

func (s isa) addProduct() {
	s.begin("addProduct", "out, start, rows []float64, factor *float64")
	out, start, rows := base("out"), base("start"), base("rows")
	factor := s.loadAll(scalar("factor"), rowBytes)
	repeat(length("rows"), 1, func() {
		for i, piece := range factor {
			sum := s.load(at(start, i*s.bytes))
			asm.VFMADD231PD(at(rows, i*s.bytes), piece, sum)
			asm.VMOVUPD(sum, at(out, i*s.bytes))
		}
		advance(rowBytes, out, start, rows)
	})
}
