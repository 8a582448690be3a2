package lanes

import "math"

var portable = kernels{"go", normalsGo, sinCosGo, squareGo, combineGo, monomialsGo, composeGo,
	butterfliesGo, productsGo, gatherGo, blendGo, sumSquaresGo, peakGo, rootsGo, addProductGo, expGo,
	crossGo, chooseGo, exchangeGo, mulAddGo, belowGo, uniformsGo, blocksGo}

func squareGo(rows []Row) {
	for i := range rows {
		for lane, x := range &rows[i] {
			rows[i][lane] = x * x
		}
	}
}

func combineGo(out, in []Row, counts []int64, terms []Term, keep float64) {
	for i, count := range counts {
		sum := out[i]
		for lane := range sum {
			sum[lane] *= keep
		}
		for _, term := range terms[:count] {
			for lane, x := range &in[term.Index] {
				sum[lane] = math.FMA(term.Value, x, sum[lane])
			}
		}
		out[i], terms = sum, terms[count:]
	}
}

func monomialsGo(sum *Row, in []Row, counts []int64, terms []Term) {
	for _, count := range counts {
		for lane := range sum {
			product := terms[0].Value
			for _, term := range terms[:count] {
				product *= in[term.Index][lane]
			}
			sum[lane] += float64(product)
		}
		terms = terms[count:]
	}
}

func composeGo(d *[2]Row, zz, zi *Row, twiceSign float64) {
	for lane := range Width {
		re, im, x, y := d[0][lane], d[1][lane], -2*zz[lane], twiceSign*zi[lane]
		d[0][lane] = math.FMA(-y, im, math.FMA(x, re+1, re))
		d[1][lane] = math.FMA(y, re+1, math.FMA(x, im, im))
	}
}

func butterfliesGo(table []Vec, steps []Step, cos, sin []Row, first, parts, stride int, sign float64) {
	for i := range parts {
		butterfliesOfPart(table[i*stride:], steps, cos, sin, first+i, sign)
	}
}

func butterfliesOfPart(table []Vec, steps []Step, cos, sin []Row, part int, sign float64) {
	table[0].Fill(1)
	table[1].Fill(0)
	for _, step := range steps {
		c, s := cos[step.Row].Part(part), sin[step.Row].Part(part)
		for u := range step.Size {
			even, odd := &table[2*u], &table[2*(u^step.Mask)+1]
			if step.Mask == step.Size {
				newEven, oldOdd := &table[2*(u+step.Size)], &table[2*u+1]
				for lane := range VecWidth {
					newEven[lane], odd[lane] = sign*s[lane]*oldOdd[lane], s[lane]*even[lane]
					even[lane], oldOdd[lane] = c[lane]*even[lane], c[lane]*oldOdd[lane]
				}
				continue
			}
			for lane := range VecWidth {
				e, o := even[lane], odd[lane]
				even[lane], odd[lane] = math.FMA(sign*s[lane], o, c[lane]*e), math.FMA(s[lane], e, c[lane]*o)
			}
		}
	}
}

func productsGo(sums *[2]Row, tables []Vec, pairs []uint32, first, parts, stride int) {
	for i := range parts {
		productsOfPart(sums[0].Part(first+i), sums[1].Part(first+i), tables[i*stride:], pairs)
	}
}

func productsOfPart(squareSum, crossSum *Vec, table []Vec, pairs []uint32) {
	var squares, cross [2]Vec
	for i := range len(pairs) / 2 {
		a, b := &table[pairs[2*i]], &table[pairs[2*i+1]]
		for lane := range VecWidth {
			squares[i&1][lane] = math.FMA(b[lane], b[lane], squares[i&1][lane])
			cross[i&1][lane] = math.FMA(a[lane], b[lane], cross[i&1][lane])
		}
	}
	for lane := range VecWidth {
		squareSum[lane], crossSum[lane] = squares[0][lane]+squares[1][lane], cross[0][lane]+cross[1][lane]
	}
}

func gatherGo(out, in []Vec, from []uint16, k *Vec) {
	for j, i := range from {
		for lane, x := range &in[i] {
			out[j][lane] = k[lane] * x
		}
	}
}

func blendGo(out, in []Vec, from []uint16, k0, k1 *Vec) {
	for j := range out {
		a, b := &in[from[2*j]], &in[from[2*j+1]]
		for lane := range VecWidth {
			out[j][lane] = math.FMA(k1[lane], b[lane], k0[lane]*a[lane])
		}
	}
}

func sumSquaresGo(sum *Vec, in []Vec) {
	var partial [4]Vec
	for i := range in {
		chain := &partial[i&3]
		if i >= len(in)&^3 {
			chain = &partial[0]
		}
		for lane, x := range &in[i] {
			chain[lane] = math.FMA(x, x, chain[lane])
		}
	}
	for lane := range sum {
		sum[lane] = partial[0][lane] + partial[1][lane] + partial[2][lane] + partial[3][lane]
	}
}

func peakGo(peak *Vec, in []Vec) {
	*peak = Vec{}
	for i := range in {
		for lane, x := range &in[i] {
			peak[lane] = max(peak[lane], math.Abs(x))
		}
	}
}

func rootsGo(stay, flip, twice, rates []Vec) {
	for i := range rates {
		for lane, p := range &rates[i] {
			a, b := math.Sqrt(1-p), math.Sqrt(p)
			stay[i][lane], flip[i][lane], twice[i][lane] = a, b, 2*a*b
		}
	}
}

func addProductGo(out, start, rows []Row, factor *Row) {
	for i := range rows {
		for lane, x := range &rows[i] {
			out[i][lane] = math.FMA(x, factor[lane], start[i][lane])
		}
	}
}
