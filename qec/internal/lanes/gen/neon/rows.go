package main

func square() {
	rows := base("rows")
	repeat(length("rows"), func() {
		for _, x := range newVecs() {
			multiply(x, x.load(rows), x)
			x.storeNext(rows)
		}
	})
}

// nextTerm returns the address of the row that the next lanes.Term names, and the term's value.
func nextTerm(in, terms register) (row register, value group) {
	row = locate(in, next(terms), rowShift)
	return row, nextNumber(terms)
}

func combine() {
	out, in, counts, terms, keep := base("out"), base("in"), base("counts"), base("terms"), broadcast("keep")
	repeat(length("counts"), func() {
		sums, x := newVecs(), newVec()
		emit("MOVD %s, %s", out, scratch)
		for _, sum := range sums {
			multiply(sum, sum.loadNext(scratch), keep)
		}
		repeat(next(counts), func() {
			row, value := nextTerm(in, terms)
			for _, sum := range sums {
				fusedAdd(sum, x.loadNext(row), value)
			}
		})
		for _, sum := range sums {
			sum.storeNext(out)
		}
	})
}

// blocks keeps a Vec of sums for each of four rows.
func blocks() {
	const blockRows, columnShift = 4, 5
	out, widths, columns, keep := base("out"), base("widths"), base("columns"), broadcast("keep")
	step := integer(rowBytes)
	repeat(length("widths"), func() {
		width, strip := next(widths), base("in")
		repeat(integer(parts), func() {
			sums, in, column := newVecs(), fetch(strip), fetch(columns)
			for i, sum := range sums {
				multiply(sum, sum.loadAt(out, i*rowBytes), keep)
			}
			repeat(fetch(width), func() {
				x, values := newVec().loadStep(in, step), newGroup(blockRows/2).loadNext(column)
				for i, sum := range sums {
					fusedAddEntry(sum, x, values, i)
				}
			})
			for i, sum := range sums {
				sum.storeAt(out, i*rowBytes)
			}
			advance(vecBytes, out, strip)
		})
		emit("ADD %s<<%d, %s", width, columnShift, columns)
		advance((blockRows-1)*rowBytes, out)
	})
}

// monomials needs a factor in each, as lanes.Polynomial.Add does.
func monomials() {
	in, counts, terms := base("in"), base("counts"), base("terms")
	repeat(length("counts"), func() {
		products, x := newVecs(), newVec()
		first, coefficient := nextTerm(in, terms)
		for _, product := range products {
			multiply(product, product.loadNext(first), coefficient)
		}
		others := next(counts)
		emit("SUB $1, %s", others)
		repeat(others, func() {
			row, _ := nextTerm(in, terms)
			for _, product := range products {
				multiply(product, product, x.loadNext(row))
			}
		})
		sum := scalar("sum")
		for _, product := range products {
			add(product, x.load(sum), product)
			product.storeNext(sum)
		}
	})
}

func compose() {
	d, zz, zi := scalar("d"), scalar("zz"), scalar("zi")
	twiceSign, minusTwo, one := broadcast("twiceSign"), number(-2), number(1)
	repeat(integer(parts), func() {
		re, im := newVec().load(d), newVec().loadAt(d, rowBytes)
		x, y, whole := newVec().loadNext(zz), newVec().loadNext(zi), newVec()
		multiply(x, x, minusTwo)
		multiply(y, y, twiceSign)
		add(whole, re, one)
		fusedAdd(re, x, whole)
		fusedSubtract(re, y, im)
		fusedAdd(im, x, im)
		fusedAdd(im, y, whole)
		im.storeAt(d, rowBytes)
		re.storeNext(d)
	})
}

func addProduct() {
	out, start, rows, factorAt := base("out"), base("start"), base("rows"), scalar("factor")
	factors := newVecs()
	for _, factor := range factors {
		factor.loadNext(factorAt)
	}
	repeat(length("rows"), func() {
		sum, x := newVec(), newVec()
		for _, factor := range factors {
			fusedAdd(sum.loadNext(start), x.loadNext(rows), factor)
			sum.storeNext(out)
		}
	})
}
