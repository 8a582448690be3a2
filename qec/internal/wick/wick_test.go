package wick

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/integrate/quad"
)

const qubits = 3

// overNormals averages a polynomial of degree below 16 over two independent standard normals, exactly.
func overNormals(f func(x, y float64) float64) (mean float64) {
	const count = 8
	nodes := make([]float64, count)
	weights := make([]float64, count)
	quad.Hermite{}.FixedLocations(nodes, weights, math.Inf(-1), math.Inf(1))
	for i, x := range nodes {
		for j, y := range nodes {
			mean += weights[i] * weights[j] / math.Pi * f(math.Sqrt2*x, math.Sqrt2*y)
		}
	}
	return mean
}

// plane is the noise mean + x·u + y·v, for standard normals x and y.
type plane struct{ mean, u, v [qubits]float64 }

func randomPlane(rng *rand.Rand) (p plane) {
	for q := range qubits {
		p.mean[q] = rng.NormFloat64()
		p.u[q] = rng.NormFloat64()
		p.v[q] = rng.NormFloat64()
	}
	return p
}

func (p plane) angles(x, y float64) (angles []float64) {
	for q := range qubits {
		angles = append(angles, p.mean[q]+x*p.u[q]+y*p.v[q])
	}
	return angles
}

func (p plane) covariance(other plane) [][]float64 {
	covariance := make([][]float64, qubits)
	for i := range qubits {
		for j := range qubits {
			covariance[i] = append(covariance[i], p.u[i]*other.u[j]+p.v[i]*other.v[j])
		}
	}
	return covariance
}

func (p plane) gaussian() *Gaussian { return &Gaussian{Mean: p.mean[:], Covariance: p.covariance(p)} }

func randomPolynomial(rng *rand.Rand) (p Polynomial) {
	const monomials, maxDegree = 5, 6
	for range monomials {
		factors := make([]int, 1+rng.IntN(maxDegree))
		for i := range factors {
			factors[i] = rng.IntN(qubits)
		}
		slices.Sort(factors)
		p = append(p, Monomial{Coefficient: rng.NormFloat64(), Qubits: factors})
	}
	return p
}

func check(t *testing.T, name string, got, want float64) {
	t.Helper()
	if !scalar.EqualWithinAbsOrRel(got, want, 1e-9, 1e-9) {
		t.Errorf("%s = %g, want %g", name, got, want)
	}
}

func TestMomentsOfOneNormal(t *testing.T) {
	g := &Gaussian{Mean: []float64{0}, Covariance: [][]float64{{1}}}
	for degree, want := range []float64{1, 0, 1, 0, 3, 0, 15, 0, 105, 0, 945} {
		check(t, "Moment", g.Moment(make([]int, degree)), want)
	}
}

func TestMeansAndCovariancesAgainstQuadrature(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		first, second := randomPlane(rng), randomPlane(rng)
		p, q := randomPolynomial(rng), randomPolynomial(rng)
		mean := overNormals(func(x, y float64) float64 { return p.At(first.angles(x, y)) })
		covariance := overNormals(func(x, y float64) float64 {
			return (p.At(first.angles(x, y)) - mean) * q.At(second.angles(x, y))
		})
		smoothed := first.gaussian().Smooth(p)
		check(t, "Average", first.gaussian().Average(p), mean)
		check(t, "Mean", smoothed.Mean(), mean)
		check(t, "Covariance", smoothed.Covariance(second.gaussian().Smooth(q), first.covariance(second)), covariance)
	}
}

func TestProfileAgainstQuadrature(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	noise := randomPlane(rng)
	clear(noise.v[:]) // one normal a cycle leaves the second for the other cycle
	p := randomPolynomial(rng)
	at := func(x float64) float64 { return p.At(noise.angles(x, 0)) }
	mean := overNormals(func(x, _ float64) float64 { return at(x) })
	profile := noise.gaussian().Smooth(p).Profile(noise.covariance(noise))
	for _, rho := range []float64{-1, 0, 0.3, 1} {
		want := overNormals(func(x, y float64) float64 { return (at(x) - mean) * at(rho*x+math.Sqrt(1-rho*rho)*y) })
		check(t, "Profile", profile(rho), want)
	}
}

func TestTooManyDivisorsLeaveTheMean(t *testing.T) {
	g := randomPlane(rand.New(rand.NewPCG(1, 2))).gaussian()
	factors := slices.Concat(slices.Repeat([]int{0}, 8), slices.Repeat([]int{1}, 6), slices.Repeat([]int{2}, 6))
	const copies = 300
	smoothed := g.Smooth(slices.Repeat(Polynomial{{Coefficient: 1, Qubits: factors}}, copies))
	check(t, "Mean", smoothed.Mean(), copies*g.Moment(factors))
	if cost := smoothed.Cost(); !math.IsInf(cost, 1) {
		t.Errorf("covariances cost %g, want +Inf", cost)
	}
}
