package leading

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/stabilizer/bruteforce"
	"github.com/proseqec/proseqec/qec/internal/trellis"
	"github.com/proseqec/proseqec/qec/internal/wick"
)

// terms lists the leading terms of a code for a decoder that expects these flips.
func terms(t *testing.T, c bruteforce.Code, flips []float64) (Code, *Dominant, []Logical) {
	t.Helper()
	paths, err := trellis.New(c.Checks, c.Classes, c.N)
	if err != nil {
		t.Fatal(err)
	}
	code := Code{Code: c.Code, Trellis: paths}
	code.Distance, code.OddDistance = paths.Logicals().Distances()
	dominant, err := code.Dominant(t.Context(), flips)
	if err != nil {
		t.Fatal(err)
	}
	logicals, err := code.Logicals(t.Context(), flips)
	if err != nil {
		t.Fatal(err)
	}
	return code, dominant, logicals
}

func TestKnownCoefficients(t *testing.T) {
	for _, known := range []struct {
		generators      string
		zz, twirled, zi float64
	}{
		{generators: bruteforce.Steane, zz: 63, twirled: 21, zi: 14},
		// A repetition code of length 2k+1 has C(2k+1, k) failing errors, and χZI = C(2k, k)·θ^(2k+1).
		{generators: "XXIII IXXII IIXXI IIIXX", zz: 10, twirled: 10, zi: 6},
	} {
		c := bruteforce.New(t, known.generators)
		_, dominant, logicals := terms(t, c, slices.Repeat([]float64{1e-4}, c.N))
		ones := slices.Repeat([]float64{1}, c.N)
		zz := dominant.ZZ(stabilizer.Eigenspace(c.Conventional())).At(ones)
		twirled := dominant.ZZ(stabilizer.Twirled()).At(ones)
		zi := ZI(logicals, c.Conventional()).At(ones)
		if zz != known.zz || twirled != known.twirled || zi != known.zi {
			t.Errorf("the coefficients are %g, %g and %g, want %+v", zz, twirled, zi, known)
		}
	}
}

func TestPolynomialsAreTheLimitOfWeakNoise(t *testing.T) {
	const size = 1e-7
	bruteforce.EachCode(t, func(t *testing.T, c bruteforce.Code, rng *rand.Rand) {
		flips := c.Uniform(rng, 1e-4, 1e-4)
		_, dominant, logicals := terms(t, c, flips)
		for _, encoding := range c.Encodings(rng) {
			angles := c.Uniform(rng, -size, size)
			wantZZ, wantZI := c.Channel(angles, encoding, c.Failures(flips))
			if zz := dominant.ZZ(encoding).At(angles); !bruteforce.Close(zz, wantZZ, 1e-5) {
				t.Errorf("%v: χZZ = %g, want %g", encoding, zz, wantZZ)
			}
			if encoding.Twirled {
				continue
			}
			if zi := ZI(logicals, encoding.Signs).At(angles); !bruteforce.Close(zi, wantZI, 1e-5) {
				t.Errorf("%v: χZI = %g, want %g", encoding, zi, wantZI)
			}
		}
	})
}

func TestInterferenceFollowsTheWeights(t *testing.T) {
	// |(−i)θ₁ + (−i)²θ₁θ₂ + (−i)³θ₁θ₂θ₃|² = |−2i − 6 + 30i|².
	class := Class{Errors: []gf2.Vec{gf2.New(3, 0), gf2.New(3, 0, 1), gf2.New(3, 0, 1, 2)}, Failure: 1}
	dominant := Dominant{Classes: []Class{class}}
	if got := dominant.ZZ(stabilizer.Eigenspace(gf2.New(3))).At([]float64{2, 3, 5}); got != 6*6+28*28 {
		t.Errorf("χZZ = %g, want %d", got, 6*6+28*28)
	}
}

func TestObjectiveIsChiZZInEveryEigenspace(t *testing.T) {
	const size = 1e-7
	bruteforce.EachCode(t, func(t *testing.T, c bruteforce.Code, rng *rand.Rand) {
		flips := c.Uniform(rng, 1e-4, 1e-4)
		_, dominant, _ := terms(t, c, flips)
		angles := c.Uniform(rng, -size, size)
		fixed := &wick.Gaussian{Mean: angles}
		var draws [][]float64
		for _, angle := range angles {
			fixed.Covariance = append(fixed.Covariance, make([]float64, c.N))
			draws = append(draws, []float64{angle, 1})
		}
		// The second draw has no weight, and the first has all of it.
		byDraws := ByDraws(draws, []float64{math.Sqrt2, 0})
		for name, overlaps := range map[string]Overlaps{"Wick": ByWick(fixed), "draws": byDraws} {
			objective, err := dominant.Objective(t.Context(), overlaps)
			if err != nil {
				t.Fatal(err)
			}
			for negative := range uint64(1) << len(c.ZStabilizers) {
				signs := c.SignsWith(gf2.Vec{negative})
				want, _ := c.Channel(angles, stabilizer.Eigenspace(signs), c.Failures(flips))
				if got := objective.At(signs); !bruteforce.Close(got, want, 1e-5) {
					t.Errorf("by %s, eigenspace %b: χZZ = %g, want %g", name, negative, got, want)
				}
			}
		}
	})
}

func TestSampledClassesAreDominantOnes(t *testing.T) {
	c := bruteforce.New(t, bruteforce.Surface3)
	flips := slices.Repeat([]float64{1e-4}, c.N)
	code, _, _ := terms(t, c, flips)
	failures := c.Failures(flips)
	largest := 0
	for _, class := range code.Sample(20, c.ZStabilizers).Classes {
		label := c.Labels[class.Errors[0][0]]
		largest = max(largest, len(class.Errors))
		for _, e := range class.Errors {
			if c.Labels[e[0]] != label || e.Weight() != 2 || failures[label] != 1 {
				t.Errorf("%b are not failing errors of weight 2 with one label", class.Errors)
			}
		}
	}
	if largest < 2 {
		t.Error("no class holds errors that interfere")
	}
}
