package calibration

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// drift is a normal angle, common to all qubits, with the correlation exp(−lag/tau).
type drift struct{ mean, sigma, tau float64 }

func correlation(lag int, tau float64) float64 {
	if lag == 0 {
		return 1
	}
	return math.Exp(-math.Abs(float64(lag)) / tau)
}

// reach is the number of standard deviations that matter: χZZ grows as θ^(d+1), so √(d+1) carry its mean.
func reach(distance int) float64 { return math.Sqrt(float64(distance+1)) + 6 }

// A hermiteBasis holds the Gauss–Hermite nodes of some order, and at each the orthonormal polynomials below
// that order, scaled to a unit vector. It leaves out the nodes beyond all reach.
type hermiteBasis struct {
	nodes  []float64
	values [][]float64
}

var hermiteBases = map[int]hermiteBasis{}

func hermite(order int) hermiteBasis {
	if basis, known := hermiteBases[order]; known {
		return basis
	}
	// The nodes are the eigenvalues of the matrix of the polynomials' recurrence.
	nodes, recurrence := make([]float64, order), make([]float64, order)
	for degree := range recurrence {
		recurrence[degree] = math.Sqrt(float64(degree + 1))
	}
	if !(gonum.Implementation{}).Dsterf(order, nodes, slices.Clone(recurrence)) {
		panic("the Hermite nodes did not converge")
	}
	var basis hermiteBasis
	for _, node := range nodes {
		if math.Abs(node) > reach(maxDistance) {
			continue
		}
		values := make([]float64, order)
		values[0], values[1] = 1, node
		for degree := 2; degree < order; degree++ {
			values[degree] = (node*values[degree-1] - recurrence[degree-2]*values[degree-2]) / recurrence[degree-1]
		}
		floats.Scale(1/floats.Norm(values, 2), values)
		basis.nodes = append(basis.nodes, node)
		basis.values = append(basis.values, values)
	}
	hermiteBases[order] = basis
	return basis
}

// markov puts the drift on Gauss–Hermite nodes. A step damps the polynomial of degree k by exp(−k/tau).
func (d drift) markov(order, distance int) markov {
	var chain markov
	var halfStep []float64
	basis := hermite(order)
	for i, node := range basis.nodes {
		if math.Abs(node) > reach(distance) {
			continue
		}
		chain.angles = append(chain.angles, d.mean+d.sigma*node)
		chain.roots = append(chain.roots, basis.values[i][0])
		for degree, value := range basis.values[i] {
			halfStep = append(halfStep, value*correlation(degree, 2*d.tau))
		}
	}
	var step mat.SymDense
	step.SymOuterK(1, mat.NewDense(len(chain.angles), order, halfStep))
	chain.step = &step
	return chain
}

// average integrates a function of the angle by the trapezoid rule.
func (d drift) average(points, distance int, of func(angle float64) float64) (sum float64) {
	spacing := 2 * reach(distance) / float64(points)
	for point := range points + 1 {
		x := float64(point-points/2) * spacing
		sum += spacing * distuv.UnitNormal.Prob(x) * of(d.mean+d.sigma*x)
	}
	return sum
}

func (d drift) exact(r run, distance int, channelAt cycle) reference {
	if math.IsInf(d.tau, 1) || r.cycles == 1 {
		return refine(64, 1<<16, func(points int) float64 {
			return d.average(points, distance, func(angle float64) float64 { return r.constant(channelAt(angle)) })
		})
	}
	return refine(48, 1536, func(order int) float64 { return d.markov(order, distance).infidelity(r, channelAt) })
}
