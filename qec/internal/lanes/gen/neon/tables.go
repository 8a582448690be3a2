package main

// A table's even and odd entries come in pairs, of this size.
const pairShift = vecShift + 1

// turn holds a step's cosines and sines for one part of the rows.
type turn struct{ cos, sin, signedSin group }

// butterflies takes each step through all parts before the next, so that on a small table one
// part's work fills the wait for another's stores.
func butterflies() {
	steps, sign, stride := base("steps"), broadcast("sign"), shifted(scalar("stride"), vecShift)
	scope(func() { startTables(stride) })
	cosRows, sinRows := locate(base("cos"), scalar("first"), vecShift), locate(base("sin"), scalar("first"), vecShift)
	repeat(length("steps"), func() {
		size, mask, row := next(steps), next(steps), next(steps)
		cosAt, sinAt := locate(cosRows, fetch(row), rowShift), locate(sinRows, row, rowShift)
		table := base("table")
		// body gets the addresses of pair u, which it must move on to the next, and of pair u^mask.
		sweep := func(body func(t turn, here, partner register)) {
			repeat(scalar("parts"), func() {
				t := turn{cos: newVec().loadNext(cosAt), sin: newVec().loadNext(sinAt), signedSin: newVec()}
				multiply(t.signedSin, sign, t.sin)
				here, u, partner := fetch(table), integer(0), newRegister()
				repeat(fetch(size), func() {
					emit("EOR %s, %s, %s", mask, u, partner)
					body(t, here, locate(table, partner, pairShift))
					advance(1, u)
				})
				emit("ADD %s, %s", stride, table)
			})
		}
		doubles, done := newLabel(), newLabel()
		emit("CMP %s, %s", size, mask)
		emit("BEQ %s", doubles)
		scope(func() { sweep(turn.mix) })
		emit("B %s", done)
		place(doubles)
		scope(func() { sweep(turn.double) })
		place(done)
	})
}

func startTables(stride register) {
	table, ones, zeros := base("table"), newVec(), newVec()
	move(ones, number(1))
	setZero(zeros)
	repeat(scalar("parts"), func() {
		zeros.storeAt(table, vecBytes)
		ones.storeStep(table, stride)
	})
}

func (t turn) mix(here, partner register) {
	even, odd, newEven, newOdd := newVec().load(here), newVec().loadAt(partner, vecBytes), newVec(), newVec()
	multiply(newEven, t.cos, even)
	multiply(newOdd, t.cos, odd)
	fusedAdd(newEven, t.signedSin, odd)
	fusedAdd(newOdd, t.sin, even)
	newEven.store(here)
	newOdd.storeAt(partner, vecBytes)
	advance(2*vecBytes, here)
}

func (t turn) double(here, partner register) {
	even, odd, newEven, newOdd := newVec().load(here), newVec().loadAt(here, vecBytes), newVec(), newVec()
	multiply(newEven, t.signedSin, odd)
	multiply(newOdd, t.sin, even)
	multiply(even, t.cos, even)
	multiply(odd, t.cos, odd)
	even.storeNext(here)
	odd.storeNext(here)
	newEven.storeNext(partner)
	newOdd.store(partner)
}

// products sums alternate pairs apart, as the other sets do, which makes 16 chains.
func products() {
	const indicesPerRoundShift = 2
	sums := locate(scalar("sums"), scalar("first"), vecShift)
	table, stride := base("tables"), shifted(scalar("stride"), vecShift)
	repeat(scalar("parts"), func() {
		squares, crosses := [2]group{newVec(), newVec()}, [2]group{newVec(), newVec()}
		setZero(squares[0], squares[1], crosses[0], crosses[1])
		pairs := base("pairs")
		repeat(quotient(length("pairs"), indicesPerRoundShift), func() {
			for chain := range squares {
				a, b := nextTwoEntries(table, pairs)
				fusedAdd(squares[chain], b, b)
				fusedAdd(crosses[chain], a, b)
			}
		})
		add(squares[0], squares[0], squares[1])
		add(crosses[0], crosses[0], crosses[1])
		crosses[0].storeAt(sums, rowBytes)
		squares[0].storeNext(sums)
		emit("ADD %s, %s", stride, table)
	})
}

// nextTwoEntries loads the Vecs whose 32-bit indices are next in a list.
func nextTwoEntries(table, indices register) (a, b group) {
	first, second := newRegister(), newRegister()
	emit("LDPW.P 8(%s), (%s, %s)", indices, first, second)
	return newVec().load(locate(table, first, vecShift)), newVec().load(locate(table, second, vecShift))
}

// weightedSum sets each output to a sum of inputs picked by index, one for each named weight.
func weightedSum(names ...string) {
	out, in, from := base("out"), base("in"), base("from")
	var weights []group
	for _, name := range names {
		weights = append(weights, newVec().load(scalar(name)))
	}
	repeat(length("out"), func() {
		sum := newVec().load(nextEntry(in, from))
		multiply(sum, weights[0], sum)
		for _, weight := range weights[1:] {
			fusedAdd(sum, weight, newVec().load(nextEntry(in, from)))
		}
		sum.storeNext(out)
	})
}

func gather() { weightedSum("k") }
func blend()  { weightedSum("k0", "k1") }

// reduce folds the input into four chains, the remainder into the first, and joins them.
func reduce(result string, fold func(chain, x group), join operation) {
	const chainsShift = 2
	in, chains, x := base("in"), newVecs(), newVec()
	setZero(chains[:]...)
	repeat(quotient(length("in"), chainsShift), func() {
		for _, chain := range chains {
			fold(chain, x.loadNext(in))
		}
	})
	remainder := length("in")
	emit("AND $%d, %s", len(chains)-1, remainder)
	repeat(remainder, func() { fold(chains[0], x.loadNext(in)) })
	for _, chain := range chains[1:] {
		join(chains[0], chains[0], chain)
	}
	chains[0].store(scalar(result))
}

func sumSquares() {
	reduce("sum", func(chain, x group) { fusedAdd(chain, x, x) }, add)
}

func peak() {
	reduce("peak", func(chain, x group) {
		absolute(x)
		larger(chain, chain, x)
	}, larger)
}
