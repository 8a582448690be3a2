package exact

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/stabilizer/bruteforce"
	"github.com/proseqec/proseqec/qec/internal/table"
)

// overNormals visits the nodes of a Gauss–Hermite rule for two independent standard normals.
func overNormals(visit func(x, y, weight float64)) {
	const count = 16
	nodes := make([]float64, count)
	weights := make([]float64, count)
	quad.Hermite{}.FixedLocations(nodes, weights, math.Inf(-1), math.Inf(1))
	for i, x := range nodes {
		for j, y := range nodes {
			visit(math.Sqrt2*x, math.Sqrt2*y, weights[i]*weights[j]/math.Pi)
		}
	}
}

// plane is the noise mean + x·u + y·v, for standard normals x and y.
type plane struct{ mean, u, v []float64 }

func randomPlane(c bruteforce.Code, rng *rand.Rand, size float64) plane {
	return plane{mean: c.Uniform(rng, 0, 3*size), u: c.Uniform(rng, -size, size), v: c.Uniform(rng, 0, size)}
}

func (p plane) angles(x, y float64) []float64 {
	angles := floats.AddScaledTo(make([]float64, len(p.mean)), p.mean, x, p.u)
	floats.AddScaled(angles, y, p.v)
	return angles
}

func (p plane) cycle() Cycle {
	covariance := make([][]float64, len(p.mean))
	for i := range covariance {
		for j := range p.mean {
			covariance[i] = append(covariance[i], p.u[i]*p.u[j]+p.v[i]*p.v[j])
		}
	}
	return Cycle{Mean: p.mean, Covariance: covariance}
}

func (p plane) means(c bruteforce.Code, encoding stabilizer.Encoding, failures []float64) (meanZZ, meanZI float64) {
	overNormals(func(x, y, weight float64) {
		zz, zi := c.Channel(p.angles(x, y), encoding, failures)
		meanZZ += weight * zz
		meanZI += weight * zi
	})
	return meanZZ, meanZI
}

func expand(c bruteforce.Code, rng *rand.Rand) (e *Expansion, failures []float64) {
	failures = c.Failures(c.Uniform(rng, 0.01, 0.01))
	return New(table.New(c.Checks, c.Class, c.N), failures), failures
}

func TestMeansAgainstQuadrature(t *testing.T) {
	bruteforce.EachCode(t, func(t *testing.T, c bruteforce.Code, rng *rand.Rand) {
		expansion, failures := expand(c, rng)
		for _, size := range []float64{1e-7, 0.02, 0.2} {
			noise := randomPlane(c, rng, size)
			for _, encoding := range c.Encodings(rng) {
				wantZZ, wantZI := noise.means(c, encoding, failures)
				got, err := expansion.Means(t.Context(), noise.cycle(), encoding)
				if err != nil {
					t.Fatal(err)
				}
				if !(math.Hypot(got.ZZ-wantZZ, got.ZI-wantZI) <= 1e-9*math.Hypot(wantZZ, wantZI)) ||
					!bruteforce.Close(got.ZZ, wantZZ, 1e-9) {
					t.Errorf("θ ≈ %g, %v: the means are %+v, want %g and %g", size, encoding, got, wantZZ, wantZI)
				}
			}
		}
	})
}

func TestHighPrecisionAgainstQuadrature(t *testing.T) {
	c := bruteforce.New(t, bruteforce.Steane)
	rng := rand.New(rand.NewPCG(1, 2))
	expansion, failures := expand(c, rng)
	noise := randomPlane(c, rng, 1e-12)
	for _, encoding := range c.Encodings(rng) {
		wantZZ, wantZI := noise.means(c, encoding, failures)
		got := expansion.frame(encoding).precisely(noise.cycle())
		if !bruteforce.Close(got.ZZ, wantZZ, 1e-11) || !bruteforce.Close(got.ZI, wantZI, 1e-11) {
			t.Errorf("%v: the means are %+v, want %g and %g", encoding, got, wantZZ, wantZI)
		}
	}
}

func TestAllMeansAgainstQuadrature(t *testing.T) {
	bruteforce.EachCode(t, func(t *testing.T, c bruteforce.Code, rng *rand.Rand) {
		expansion, failures := expand(c, rng)
		noise := randomPlane(c, rng, 0.05)
		var basis []gf2.Vec
		for j := range c.ZStabilizers {
			basis = append(basis, c.SignsWith(gf2.New(c.N, j)))
		}
		means, _, err := expansion.AllMeans(t.Context(), noise.cycle(), basis)
		if err != nil || len(means) != 1<<len(basis) {
			t.Fatalf("%d means with the error %v", len(means), err)
		}
		for i, got := range means {
			want, _ := noise.means(c, stabilizer.Eigenspace(c.SignsWith(gf2.Vec{uint64(i)})), failures)
			if !bruteforce.Close(got, want, 1e-9) {
				t.Errorf("eigenspace %b: ⟨χZZ⟩ = %g, want %g", i, got, want)
			}
		}
	})
}

func TestCovariancesAgainstQuadrature(t *testing.T) {
	const rho = 0.6
	c := bruteforce.New(t, bruteforce.OddWeight)
	rng := rand.New(rand.NewPCG(1, 2))
	expansion, failures := expand(c, rng)
	for _, size := range []float64{1e-4, 0.15} {
		noise := randomPlane(c, rng, size)
		clear(noise.v) // one normal a cycle leaves the second for the other cycle
		cycle := noise.cycle()
		cross := noise.cycle().Covariance
		for _, row := range cross {
			floats.Scale(rho, row)
		}
		for _, encoding := range c.Encodings(rng) {
			meanZZ, meanZI := noise.means(c, encoding, failures)
			var wantZZ, wantZI float64
			overNormals(func(x, y, weight float64) {
				zz, zi := c.Channel(noise.angles(x, 0), encoding, failures)
				laterZZ, laterZI := c.Channel(noise.angles(rho*x+math.Sqrt(1-rho*rho)*y, 0), encoding, failures)
				wantZZ += weight * (zz - meanZZ) * (laterZZ - meanZZ)
				wantZI += weight * (zi - meanZI) * (laterZI - meanZI)
			})
			zz, zi, err := expansion.Coefficients(t.Context(), cycle, encoding)
			if err != nil {
				t.Fatal(err)
			}
			for coefficient, want := range map[*Coefficient]float64{zz: wantZZ, zi: wantZI} {
				direct := coefficient.Covariance(coefficient, cross)
				interpolated := coefficient.Profile(cycle.Covariance)(rho)
				if !bruteforce.Close(direct, want, 1e-7) || !bruteforce.Close(interpolated, want, 1e-7) {
					t.Errorf("θ ≈ %g, %v: the covariance is %g, by profile %g, want %g",
						size, encoding, direct, interpolated, want)
				}
			}
		}
	}
}

func TestRemainderAgainstItsDefinition(t *testing.T) {
	for _, a := range []float64{-0.04, -0.4, -1.5, -6} {
		for _, b := range []float64{0, 0.5, -3} {
			// The terms of orders 0 to 3 in exp(a + ib).
			wantRe := math.Exp(a)*math.Cos(b) - (1 + a - b*b/2)
			wantIm := math.Exp(a)*math.Sin(b) - (b + a*b - b*b*b/6)
			if re, im := remainder(a, b, 4); !(math.Hypot(re-wantRe, im-wantIm) < 1e-14) {
				t.Errorf("a, b = %g, %g: the remainder is %g%+gi, want %g%+gi", a, b, re, im, wantRe, wantIm)
			}
		}
	}
}

func TestMeansStopWhenCancelled(t *testing.T) {
	c := bruteforce.New(t, bruteforce.Steane)
	rng := rand.New(rand.NewPCG(1, 2))
	expansion, _ := expand(c, rng)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := expansion.Means(ctx, randomPlane(c, rng, 0.1).cycle(), stabilizer.Twirled())
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v, want the cancellation", err)
	}
}
