package trellis

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/stabilizer/bruteforce"
)

func mustBuild(t *testing.T, checks []gf2.Vec, class gf2.Vec, n int) *Trellis {
	t.Helper()
	trellis, err := New(checks, []gf2.Vec{class}, n)
	if err != nil {
		t.Fatal(err)
	}
	return trellis
}

// estimates returns samples of χZZ and χZI for fixed angles, decoded as in cycle 1.
func estimates(e *Engine, angles []float64, batches int) (zz, zi []float64) {
	rows := make([]lanes.Row, len(angles))
	for q, angle := range angles {
		rows[q].Fill(angle)
	}
	e.Seed(5)
	for range batches {
		var channel [2]lanes.Row
		e.Channel(1, rows, &channel)
		zz = append(zz, channel[0][:]...)
		zi = append(zi, channel[1][:]...)
	}
	return zz, zi
}

func TestDecoderAgainstAllErrors(t *testing.T) {
	bruteforce.EachCode(t, func(t *testing.T, c bruteforce.Code, rng *rand.Rand) {
		trellis := mustBuild(t, c.Checks, c.Class, c.N)
		for _, flips := range [][]float64{c.Uniform(rng, 0.1, 0.1), c.Uniform(rng, 0.001, 0.4)} {
			want := c.Failures(flips)
			for i, got := range trellis.NewDecoder(flips).Failures(c.Errors) {
				if got != want[c.Labels[i]] {
					t.Fatalf("the error %b fails with weight %g, want %g", c.Errors[i], got, want[c.Labels[i]])
				}
			}
		}
	})
}

func TestDecoderTakesAMajorityFarBelowTheSmallestFloat(t *testing.T) {
	const n = 200
	var checks []gf2.Vec
	for q := range n - 1 {
		checks = append(checks, gf2.New(n, q, q+1))
	}
	qubits := rand.New(rand.NewPCG(1, 2)).Perm(n)
	zErrors := []gf2.Vec{gf2.New(n, qubits[:n/2-1]...), gf2.New(n, qubits[:n/2]...), gf2.New(n, qubits[:n/2+1]...)}
	decoder := mustBuild(t, checks, gf2.New(n, 0), n).NewDecoder(slices.Repeat([]float64{1e-5}, n))
	if got, want := decoder.Failures(zErrors), []float64{0, 0.5, 1}; !slices.Equal(got, want) {
		t.Errorf("the failure weights are %v, want %v", got, want)
	}
}

func TestLogicalsAgainstAllErrors(t *testing.T) {
	bruteforce.EachCode(t, func(t *testing.T, c bruteforce.Code, rng *rand.Rand) {
		var weights []int
		for i, e := range c.Errors {
			if c.Labels[i] == 1 {
				weights = append(weights, e.Weight())
			}
		}
		slices.Sort(weights)
		wantOdd := 0
		if i := slices.IndexFunc(weights, func(weight int) bool { return weight%2 == 1 }); i >= 0 {
			wantOdd = weights[i]
		}
		logicals := mustBuild(t, c.Checks, c.Class, c.N).Logicals()
		if least, odd := logicals.Distances(); least != weights[0] || odd != wantOdd {
			t.Errorf("the distances are %d and %d, want %d and %d", least, odd, weights[0], wantOdd)
		}
		for weight := range c.N + 1 {
			want, _ := slices.BinarySearch(weights, weight+1)
			found, complete := logicals.UpTo(weight, want)
			distinct := map[string]bool{}
			for _, e := range found {
				if c.Labels[e[0]] == 1 && e.Weight() <= weight {
					distinct[e.Key()] = true
				}
			}
			if !complete || len(distinct) != want {
				t.Errorf("up to weight %d there are %d logical operators, found %b", weight, want, found)
			}
		}
		if found, complete := logicals.UpTo(c.N, len(weights)-1); complete || len(found) != len(weights)-1 {
			t.Errorf("a limit of %d gives %d operators, complete = %t", len(weights)-1, len(found), complete)
		}
		for range 20 {
			if e := logicals.Random(rng); c.Labels[e[0]] != 1 || e.Weight() != weights[0] {
				t.Errorf("%b is not a shortest logical operator", e)
			}
		}
	})
}

func TestShuffledSurfaceCodeGetsANarrowFrontier(t *testing.T) {
	const d, n = 9, 81
	place := rand.New(rand.NewPCG(1, 2)).Perm(n)
	var checks []gf2.Vec
	for top := -1; top < d; top++ {
		for left := (top + 1) % 2; left < d-1; left += 2 {
			check := gf2.New(n)
			for row := max(top, 0); row <= min(top+1, d-1); row++ {
				check.Add(gf2.New(n, place[row*d+left], place[row*d+left+1]))
			}
			checks = append(checks, check)
		}
	}
	class := gf2.New(n)
	for row := range d {
		class.Flip(place[row*d])
	}
	trellis := mustBuild(t, checks, class, n)
	const rowByRowWidth = 7
	if distance, _ := trellis.Logicals().Distances(); distance != d || trellis.Width > rowByRowWidth {
		t.Errorf("the distance is %d and the width %d, want %d and at most %d",
			distance, trellis.Width, d, rowByRowWidth)
	}
}

func TestEngineIsUnbiased(t *testing.T) { checkUnbiased(t, func(*Engine) {}) }

func TestSkewedEngineIsUnbiased(t *testing.T) { checkUnbiased(t, (*Engine).Skew) }

func checkUnbiased(t *testing.T, prepare func(*Engine)) {
	bruteforce.EachCode(t, func(t *testing.T, c bruteforce.Code, rng *rand.Rand) {
		trellis := mustBuild(t, c.Checks, c.Class, c.N)
		for _, size := range []float64{0.003, 0.4} {
			flips := [][]float64{c.Uniform(rng, 0.001, 0.4), c.Uniform(rng, size*size, size*size)}
			first := trellis.NewEngine(stabilizer.Twirled(), func(cycle int) []float64 { return flips[cycle] })
			prepare(first)
			angles := c.Uniform(rng, size/2, size)
			for _, encoding := range c.Encodings(rng) {
				wantZZ, wantZI := c.Channel(angles, encoding, c.Failures(flips[1]))
				check := func(name string, samples []float64, want float64) {
					mean, deviation := stat.MeanStdDev(samples, nil)
					bar := stat.StdErr(deviation, float64(len(samples)))
					if !(math.Abs(mean-want) <= 4.5*bar+1e-12*wantZZ) {
						t.Errorf("θ ≈ %g, %v: %s = %g ± %g, want %g", size, encoding, name, mean, bar, want)
					}
				}
				zz, zi := estimates(first.Sibling(encoding), angles, 200)
				check("χZZ", zz, wantZZ)
				check("χZI", zi, wantZI)
				// Without the proposal, weak noise would give failures too seldom for this.
				if deviation := stat.StdDev(zz, nil); deviation > 8*wantZZ {
					t.Errorf("θ ≈ %g, %v: samples of χZZ = %g spread by %g", size, encoding, wantZZ, deviation)
				}
			}
		}
	})
}

func TestLogicalsAreDrawnByTheirWeights(t *testing.T) {
	const draws = 20_000
	c := bruteforce.New(t, bruteforce.Surface3)
	rng := rand.New(rand.NewPCG(1, 3))
	weights := c.Uniform(rng, 0.05, 0.6)
	want, total := map[string]float64{}, 0.0
	for bits := range uint64(1) << c.N {
		operator := gf2.Vec{bits}
		if gf2.Apply(c.Checks, operator).Weight() > 0 || !c.Class.Dot(operator) {
			continue
		}
		product := 1.0
		for _, q := range operator.Ones() {
			product *= weights[q]
		}
		want[operator.Key()] = product
		total += product
	}
	counts := map[string]float64{}
	for _, operator := range mustBuild(t, c.Checks, c.Class, c.N).DrawLogicals(weights, draws, rng) {
		counts[operator.Key()]++
	}
	for key, count := range counts {
		if expected := draws * want[key] / total; expected == 0 || math.Abs(count-expected) > 4.5*math.Sqrt(expected)+1 {
			t.Errorf("%q is drawn %g times, want %g", key, count, expected)
		}
	}
}
