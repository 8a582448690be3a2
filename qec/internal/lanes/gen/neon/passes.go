package main

// Where the lists of a lanes.Pass and of lanes.Tables start. Each is a slice, whose length follows its pointer.
const (
	pairsAt, runsAt          = 0, 24
	nowAt, nextAt, weightsAt = 0, 24, 48
	lengthAt                 = 8
)

// eachPair walks the runs of a pass, with each run's matrix in half of the registers. body gets the addresses of
// the pair's two entries.
func eachPair(body func(k [4]group, x, y register)) {
	in, weights, scaleAt := field("t", nowAt), field("t", weightsAt), scalar("scale")
	pairs, runs := field("p", pairsAt), field("p", runsAt)
	repeat(field("p", runsAt+lengthAt), func() {
		count, k := next(runs), newVecs()
		for _, coefficient := range k {
			scope(func() { // of a lanes.Factor: two indices and a sign
				first, second := nextTwoEntries(weights, runs)
				multiply(coefficient, coefficient.load(scaleAt), nextNumber(runs))
				multiply(coefficient, coefficient, first)
				multiply(coefficient, coefficient, second)
			})
		}
		repeat(count, func() { body(k, nextEntry(in, pairs), nextEntry(in, pairs)) })
	})
}

// halves returns the start and the middle of a list that has two entries of 2^shift bytes for each pair.
func halves(start register, shift int) [2]register {
	return [2]register{start, locate(start, field("p", pairsAt+lengthAt), shift)}
}

func cross() {
	outs := halves(field("t", nextAt), vecShift)
	eachPair(func(k [4]group, xAt, yAt register) {
		x, y := newVec().load(xAt), newVec().load(yAt)
		for row, out := range outs {
			sum := newVec()
			multiply(sum, k[2*row+1], y)
			fusedAdd(sum, k[2*row], x)
			sum.storeNext(out)
		}
	})
}

// choose takes half a Vec at a time, for want of registers.
func choose() {
	const perHalf = perVec / 2
	outs, choices := halves(field("t", nextAt), vecShift), halves(base("choices"), 0)
	uniform, bits := newVec().load(scalar("uniform")), packedLaneBits.held()
	eachPair(func(k [4]group, xAt, yAt register) {
		x, y, term, sum := newGroup(perHalf), newGroup(perHalf), newGroup(perHalf), newGroup(perHalf)
		lowLanes := [2]group{newGroup(1), newGroup(1)} // of each row's choice
		for _, from := range []int{0, perHalf} {
			x.loadNext(xAt)
			y.loadNext(yAt)
			for row, out := range outs {
				multiply(term, k[2*row+1][from:], y)
				move(sum, term)
				fusedAdd(sum, k[2*row][from:], x)
				sum.storeNext(out)
				multiply(sum, uniform[from:], sum)
				greater(term, term, sum)
				if from == 0 {
					narrow(lowLanes[row], term)
				} else {
					storeMask(choices[row], lowLanes[row], narrow(term[:1], term), bits)
				}
			}
		}
	})
}
