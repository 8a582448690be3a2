package exact

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// term is exp(−2i k·θ) with its coefficients in χZZ and in iχZI.
type term struct {
	k      []float64
	zz, zi float64
}

func (f frame) terms() (terms []term) {
	var support []int
	for v, coefficient := range f.coefficients {
		if coefficient == 0 {
			continue
		}
		support = f.support(v, support)
		p := f.selected(support)
		for pattern := range span(0, p.basis) {
			t := term{k: make([]float64, len(f.columns)), zz: math.Ldexp(coefficient, -len(p.basis))}
			if p.coherent {
				t.zi = t.zz * signAt(pattern, maxSupport)
			}
			for i, variable := range support {
				t.k[variable] = signAt(pattern, i)
			}
			terms = append(terms, t)
		}
	}
	return terms
}

// Coefficient is χZZ or χZI of one cycle as a random variable.
type Coefficient struct {
	frame           frame
	waves           []wave
	mean, noiseless float64
	order           int
	sign            float64 // of a product of two: −1 for χZI, whose series carries a factor i
}

// wave is weight·exp(−2i k·θ), whose mean is weight·exp(a + ib).
type wave struct {
	k            []float64
	weight, a, b float64
}

// Coefficients returns χZZ and χZI in an encoding.
func (e *Expansion) Coefficients(
	ctx context.Context, cycle Cycle, encoding stabilizer.Encoding,
) (zz, zi *Coefficient, err error) {
	means, err := e.Means(ctx, cycle, encoding)
	if err != nil {
		return nil, nil, err
	}
	f := e.frame(encoding)
	c := f.cycle(cycle)
	zz = &Coefficient{frame: f, mean: means.ZZ, noiseless: e.noiseless, sign: 1}
	zi = &Coefficient{frame: f, mean: means.ZI, sign: -1}
	zz.order, zi.order = f.orders(c)
	for _, t := range f.terms() {
		a := -2 * floats.Dot(t.k, times(c.Covariance, t.k))
		b := -2 * floats.Dot(t.k, c.Mean)
		zz.waves = append(zz.waves, wave{k: t.k, weight: t.zz, a: a, b: b})
		if t.zi != 0 {
			zi.waves = append(zi.waves, wave{k: t.k, weight: t.zi, a: a, b: b})
		}
	}
	return zz, zi, nil
}

func times(matrix [][]float64, v []float64) []float64 {
	product := make([]float64, len(matrix))
	for i, row := range matrix {
		product[i] = floats.Dot(row, v)
	}
	return product
}

// Mean returns the mean.
func (c *Coefficient) Mean() float64 { return c.mean }

// Cost returns about the nanoseconds of a Covariance.
func (c *Coefficient) Cost() float64 {
	const nanosecondsPerPair = 25
	return nanosecondsPerPair * float64(len(c.waves)) * float64(len(c.waves))
}

// Covariance returns that with the same coefficient of another cycle, whose angles have the
// covariance cross with this one's.
func (c *Coefficient) Covariance(other *Coefficient, cross [][]float64) float64 {
	return c.scaled(other, cross, []float64{1})[0]
}

// scaled returns the covariances for several multiples of cross.
func (c *Coefficient) scaled(other *Coefficient, cross [][]float64, multiples []float64) []float64 {
	cross = c.frame.matrix(cross)
	order := c.order + other.order
	if min(c.order, other.order) <= 1 {
		order = 1
	}
	sums, inner := make([]float64, len(multiples)), make([]float64, len(multiples))
	for _, v := range other.waves {
		pulled := times(cross, v.k)
		clear(inner)
		for _, u := range c.waves {
			link := -4 * floats.Dot(u.k, pulled)
			for i, multiple := range multiples {
				re, _ := remainder(u.a+v.a+multiple*link, u.b+v.b, order)
				inner[i] += u.weight * re
			}
		}
		floats.AddScaled(sums, c.sign*v.weight, inner)
	}
	floats.AddConst(c.noiseless*other.noiseless-c.mean*other.mean, sums)
	return sums
}

// Profile returns the covariance of two like cycles as a function of ρ in [−1, 1], where their
// angles have the covariance ρ·cross. The function is entire, so Chebyshev nodes capture it.
func (c *Coefficient) Profile(cross [][]float64) func(rho float64) float64 {
	reach := 0.0
	for _, w := range c.waves {
		reach = max(reach, -2*w.a)
	}
	// Stronger noise makes the function steeper, and it takes more nodes.
	const spareNodes, mostForSteepness = 12, 200
	forSteepness := int(min(12*math.Sqrt(reach), mostForSteepness))
	count := 2 * ((c.frame.orderZZ + spareNodes + forSteepness) / 2) // even: no node at 0
	nodes, weights := make([]float64, count), make([]float64, count)
	for i := range nodes {
		sin, cos := math.Sincos(math.Pi * (float64(i) + 0.5) / float64(count))
		nodes[i] = cos
		weights[i] = sin * float64(1-2*(i&1)) // of barycentric interpolation; the signs alternate
	}
	values := c.scaled(c, cross, nodes)
	floats.Div(values, nodes) // the covariance vanishes with ρ, and so must its error
	return func(rho float64) float64 {
		var above, below float64
		for i, node := range nodes {
			if rho == node {
				return rho * values[i]
			}
			share := weights[i] / (rho - node)
			above += share * values[i]
			below += share
		}
		return rho * above / below
	}
}
