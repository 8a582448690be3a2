package main

// Each lane's bit of a lanes.Mask, in a word for each lane and in 16 bits for each.
var (
	laneBits       = table{"laneBits", []uint64{1, 2, 4, 8, 16, 32, 64, 128}}
	packedLaneBits = table{"packedLaneBits", []uint64{0x0008_0004_0002_0001, 0x0080_0040_0020_0010}}
)

// narrow packs the comparisons of four lanes, in two registers, into one.
func narrow(to, pair group) group {
	named("VUZP1", "S4")(to, pair[:1], pair[1:2])
	return to
}

// storeMask appends a lanes.Mask to a list, from the narrowed comparisons of a Vec's halves. It overwrites high.
func storeMask(to register, low, high, packedBits group) {
	named("VUZP1", "H8")(high, low, high)
	and(high, high, packedBits)
	emit("VADDV V%d.H8, V%[1]d", high[0])
	emit("VST1.P V%d.B[0], 1(%s)", high[0], to)
}

func below() {
	masks, xs, limits, bits := base("masks"), base("x"), base("limits"), packedLaneBits.held()
	repeat(length("masks"), func() {
		x := newVec().loadNext(xs)
		greater(x, newVec().loadNext(limits), x)
		storeMask(masks, narrow(x[:1], x[:2]), narrow(x[2:3], x[2:]), bits)
	})
}

func exchange() {
	weights, as, bs, masks := base("weights"), base("a"), base("b"), base("masks")
	sign, bits := broadcast("sign"), laneBits.held()
	repeat(length("masks"), func() {
		mask, exchanged := newGroup(1), newVec()
		emit("VLD1R.P 1(%s), [V%d.B16]", masks, mask[0])
		shareABit(exchanged, mask, bits)
		first, b, second := newVec().loadNext(as), newVec().loadNext(bs), newVec()
		multiply(second, sign, first)
		takeWhere(first, b, exchanged)
		takeWhereNot(second, b, exchanged)
		first.storeNext(weights)
		second.storeNext(weights)
	})
}

func mulAdd() {
	out, x, factor, offset := base("out"), base("x"), base("factor"), base("offset")
	factorStep, offsetStep := shifted(scalar("factorStride"), vecShift), shifted(scalar("offsetStride"), vecShift)
	low, high := broadcast("low"), broadcast("high")
	repeat(length("out"), func() {
		result := newVec().loadStep(offset, offsetStep)
		fusedAdd(result, newVec().loadNext(x), newVec().loadStep(factor, factorStep))
		larger(result, result, low)
		smaller(result, result, high)
		result.storeNext(out)
	})
}
