package trellis

import (
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/stabilizer/bruteforce"
)

// randomRows returns independent rows of any density, so that every kind of step meets every other.
func randomRows(rng *rand.Rand, count, n int) []gf2.Vec {
	density := 0.15 + 0.45*rng.Float64()
	var rows []gf2.Vec
	var span gf2.Span
	for len(rows) < count {
		row := gf2.New(n)
		for q := range n {
			if rng.Float64() < density {
				row.Flip(q)
			}
		}
		span.Insert(row.Clone())
		if span.Rank() > len(rows) {
			rows = append(rows, row)
		}
	}
	return rows
}

// errorOf returns a lane's reference error, with a bit for each qubit.
func errorOf(t *Trellis, reference []lanes.Mask, lane int) (zs uint64) {
	for i, mask := range reference {
		if mask.Has(lane) {
			zs |= 1 << t.steps[i].qubit
		}
	}
	return zs
}

// parities has a bit for each row that overlaps the error oddly.
func parities(rows []gf2.Vec, zs uint64) (odd int) {
	for i, row := range rows {
		odd |= bits.OnesCount64(row[0]&zs) & 1 << i
	}
	return odd
}

func TestSweepsOfRandomCodesAgainstAllErrors(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 7))
	for range 200 {
		n := 1 + rng.IntN(11)
		classBits := 1 + rng.IntN(min(n, 3))
		rows := randomRows(rng, classBits+rng.IntN(n-classBits+1), n)
		classes, checks := rows[:classBits], rows[classBits:]
		trellis, err := New(checks, classes, n)
		if err != nil {
			t.Fatal(err)
		}
		given := weights{stay: make([]lanes.Vec, n), flip: make([]lanes.Vec, n)}
		reference := make([]lanes.Mask, n)
		for i := range n {
			reference[i] = lanes.Mask(rng.Uint32())
			for lane := range lanes.VecWidth {
				given.flip[i][lane], given.stay[i][lane] = math.Sincos(1.5 * rng.Float64())
			}
		}
		lane := rng.IntN(lanes.VecWidth)
		zs := errorOf(trellis, reference, lane)

		// Each path is weighed as the error that it makes of the reference, without the reference's own phase.
		sums, phased := make([]float64, 1<<classBits), make([]complex128, 1<<classBits)
		for path := range uint64(1) << n {
			if parities(checks, path) != 0 {
				continue
			}
			product := 1.0
			for i, s := range trellis.steps {
				if (path^zs)>>s.qubit&1 == 1 {
					product *= given.flip[i][lane]
				} else {
					product *= given.stay[i][lane]
				}
			}
			turns := bits.OnesCount64(path^zs) - bits.OnesCount64(zs)
			sums[parities(classes, path)] += product
			phased[parities(classes, path)] += cmplx.Rect(product, -math.Pi/2*float64(turns))
		}

		w := newSweep(trellis)
		byClass := make([]lanes.Vec, len(sums))
		exponent := w.sumClasses(byClass, given, reference)
		w.measure(given.flip, given.stay, reference, 0, nil)
		got := make([]complex128, len(sums))
		for slot, last := range w.last {
			amplitude := complex(math.Ldexp(w.Now[slot][lane]*w.scale[lane], w.exponent[lane]), 0)
			if last.odd {
				amplitude *= -1i
			}
			got[last.class] += amplitude
		}
		for class, want := range sums {
			sum := math.Ldexp(byClass[class][lane], exponent[lane])
			if !(math.Abs(sum-want) <= 1e-13*want && cmplx.Abs(got[class]-phased[class]) <= 1e-13*want) {
				t.Fatalf("checks %b, classes %b: class %d has the sum %g and the amplitude %g, want %g and %g",
					checks, classes, class, sum, got[class], want, phased[class])
			}
		}
	}
}

// The weights are right only if each syndrome is drawn as often as the proposal says.
func TestProposalDrawsSyndromesAsOftenAsItSays(t *testing.T) {
	const rounds = 4000
	bruteforce.EachCode(t, func(t *testing.T, c bruteforce.Code, rng *rand.Rand) {
		trellis := mustBuild(t, c.Checks, c.Class, c.N)
		decoder := trellis.NewDecoder(c.Uniform(rng, 0.005, 0.05))
		sin := make([]lanes.Vec, c.N)
		for i, value := range c.Uniform(rng, 0.05, 0.5) {
			sin[i].Fill(value)
		}
		draws := lanes.NewRand()
		draws.Seed(rng.Uint64())
		for _, skewed := range []*skew{nil, newSkew(c.N, 0)} {
			p := newProposal(decoder.sweep)
			p.skew = skewed
			p.expect(decoder.flip, decoder.flip)
			counts, expected := map[int]float64{}, map[int]float64{}
			for range rounds {
				p.tune(sin, draws)
				p.draw(decoder.reference, draws)
				mantissa, exponent := p.probability(decoder.reference)
				for lane := range lanes.VecWidth {
					syndrome := parities(c.Checks, errorOf(trellis, decoder.reference, lane))
					counts[syndrome]++
					expected[syndrome] = rounds * lanes.VecWidth * math.Ldexp(mantissa[lane], exponent[lane])
				}
			}
			for syndrome, count := range counts {
				if want := expected[syndrome]; !(math.Abs(count-want) <= 4.5*math.Sqrt(want)+3) {
					t.Errorf("skewed %t: %b is drawn %g times, want %g", skewed != nil, syndrome, count, want)
				}
			}
		}
	})
}
