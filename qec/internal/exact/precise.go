package exact

import (
	"math"
	"math/big"
)

const precision = 1200 // bits: below the smallest float64

func number(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

// bigComplex is a complex number in high precision.
type bigComplex struct{ re, im *big.Float }

func (z bigComplex) times(w bigComplex) bigComplex {
	product := func(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }
	re, im := product(z.re, w.re), product(z.re, w.im)
	return bigComplex{re.Sub(re, product(z.im, w.im)), im.Add(im, product(z.im, w.re))}
}

// exp sums the Taylor series of a small fraction of z and squares the result back.
func (z bigComplex) exp() bigComplex {
	const smallness = 30 // bits gained by each term
	halvings := max(0, max(z.re.MantExp(nil), z.im.MantExp(nil))+smallness)
	small := z.times(bigComplex{number(math.Ldexp(1, -halvings)), number(0)})
	sum := bigComplex{number(1), number(0)}
	for j := precision / smallness; j > 0; j-- {
		sum = sum.times(small)
		sum.re.Add(sum.re.Quo(sum.re, number(float64(j))), number(1))
		sum.im.Quo(sum.im, number(float64(j)))
	}
	for range halvings {
		sum = sum.times(sum)
	}
	return sum
}

// precisely repeats the means with exact exponents and high-precision sums.
func (f frame) precisely(c Cycle) Means {
	zz, zi := number(0), number(0)
	known := map[string]bigComplex{}
	for _, t := range f.terms() {
		k := f.onQubits(t.k)
		z := bigComplex{number(0), number(0)}
		for p, kp := range k {
			if kp == 0 {
				continue
			}
			z.im.Add(z.im, number(-2*kp*c.Mean[p]))
			for q, kq := range k {
				if kq != 0 {
					z.re.Add(z.re, number(-2*kp*kq*c.Covariance[p][q]))
				}
			}
		}
		key := z.re.Text('p', 0) + z.im.Text('p', 0)
		if _, ok := known[key]; !ok {
			known[key] = z.exp()
		}
		zz.Add(zz, new(big.Float).Mul(number(t.zz), known[key].re))
		zi.Add(zi, new(big.Float).Mul(number(t.zi), known[key].im))
	}
	var m Means
	m.ZZ, _ = zz.Float64()
	m.ZI, _ = zi.Float64()
	m.ZZ = math.Abs(m.ZZ) // an exact zero may come out as −0
	return m
}

// onQubits writes a wave vector in terms of the qubits' own angles.
func (f frame) onQubits(k []float64) []float64 {
	if f.encoding.Twirled {
		return k
	}
	spread := make([]float64, len(f.table.Columns))
	for i, group := range f.groups {
		for _, q := range group {
			spread[q] = k[i] * f.encoding.Signs.Sign(q)
		}
	}
	return spread
}
