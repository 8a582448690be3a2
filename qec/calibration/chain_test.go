package calibration

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/proseqec/proseqec/qec"
)

// chain is noise on a repetition code, white in time, with the correlation rho·exp(−distance/length).
// That is a Markov process along the qubits, plus a part of each qubit's own.
type chain struct{ sigma, rho, length float64 }

// meanZZ walks along the qubits with the chance of each angle on a grid and each number of flips so far.
// All terms are positive, so the smallest results keep their digits.
func (c chain) meanZZ(distance int) (zz float64) {
	kept := correlation(1, c.length)
	innovation := distuv.Normal{Sigma: math.Sqrt(1 - kept*kept)}
	spacing := min(0.2, innovation.Sigma/2)
	half := int(reach(distance) / spacing)
	size := 2*half + 1
	grid := func(point int) float64 { return float64(point-half) * spacing }

	step, chances := mat.NewDense(size, size, nil), mat.NewDense(size, distance+1, nil)
	for to := range size {
		chances.Set(to, 0, spacing*distuv.UnitNormal.Prob(grid(to)))
		for from := range size {
			step.Set(to, from, spacing*innovation.Prob(grid(to)-kept*grid(from)))
		}
	}
	for range distance {
		chances.Mul(step, chances)
		for point := range size {
			p := flipProbability(c.sigma*math.Sqrt(c.rho)*grid(point), c.sigma*c.sigma*(1-c.rho))
			byCount := chances.RawRowView(point)
			for count := distance; count > 0; count-- {
				byCount[count] = byCount[count]*(1-p) + byCount[count-1]*p
			}
			byCount[0] *= 1 - p
		}
	}
	for count := range distance + 1 {
		zz += failure(count, distance) * mat.Sum(chances.ColView(count))
	}
	return zz
}

// exact holds for every protocol but the bound, since the cycles are independent and χZI has the mean 0.
func (c chain) exact(r run, distance int) reference {
	return reference{r.constant(qec.Channel{ZZ: c.meanZZ(distance)}), accuracy}
}

func alongChain(t *trial) {
	t.setRows(t.drawDistance(maxDistance), 1)
	t.withoutBound()
	t.drawCycles(10_000)
	c := chain{sigma: t.strength(), rho: 1 - t.sometimes(0.5, t.between(0, 0.7)), length: t.logBetween(0.5, 30)}
	t.model.Noise = qec.Gaussian{Sigma: c.sigma, Rho: c.rho, Length: c.length}
	t.note("%+v", c)
	t.exact = func(r run) reference { return c.exact(r, t.distance()) }
}
