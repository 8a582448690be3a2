package lanes

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"
)

// exerciseLists runs the kernels of the frontier on seeded input and returns all that they wrote.
func exerciseLists() ([]Vec, []Mask) {
	rng := NewRand()
	rng.Seed(9)
	given := make([]Vec, WholeRows(23))
	rng.Uniforms(given[:8])
	rng.Uniforms(given[8:])
	weights := make([]Vec, 8)
	Exchange(weights, given, given[4:], []Mask{0, 0b1001_0110, 0xff, 0b0100_0001}, -1)

	// The counts take the unrolled loop, the other, both and neither.
	pass := &Pass{Runs: []Run{{Count: 4}, {Count: 1}, {Count: 0}, {Count: 11}}}
	for i := range pass.Runs {
		for k := range pass.Runs[i].Matrix {
			pass.Runs[i].Matrix[k] = Factor{First: uint32(i + k), Second: uint32(7 - k), Sign: float64((i+k)%3 - 1)}
		}
	}
	for j := range uint16(16) {
		pass.Pairs = append(pass.Pairs, [2]uint16{7 * j % 24, 23 - j})
	}
	applied, chosen, masks := make([]Vec, 32), make([]Vec, 32), make([]Mask, 40)
	pass.Apply(&Tables{Now: given, Next: applied, Weights: weights}, &given[9])
	pass.Choose(&Tables{Now: given, Next: chosen, Weights: given}, &given[9], &given[10], masks)
	Below(masks[32:], given, slices.Concat(given[:1], given[11:]))

	sums := make([]Vec, 12)
	MulAdd(sums, given[:3], given[3:], weights[3:])
	MulAdd(sums[3:], given[:3], given[3:4], weights[3:4])
	Multiply(sums[6:], weights[:6], given)
	Clamp(sums[7:], -0.1, 0.3)
	return slices.Concat(given, weights, applied, chosen, sums), masks
}

func TestEverySetGivesTheSameListsAndMasks(t *testing.T) {
	chosen := active
	active = portable
	wantLists, wantMasks := exerciseLists()
	active = chosen
	forEachSet(t, func(t *testing.T) {
		lists, masks := exerciseLists()
		if !slices.Equal(lists, wantLists) || !slices.Equal(masks, wantMasks) {
			t.Error("the results differ from those of the portable kernels")
		}
	})
}

func TestUniformsAreUniformAndUnrelated(t *testing.T) {
	const rounds = 2000
	forEachSet(t, func(t *testing.T) {
		rng, list := NewRand(), make([]Vec, 2*Parts)
		rng.Seed(3)
		draws := make([][]float64, len(list))
		for range rounds {
			rng.Uniforms(list)
			for i := range list {
				draws[i] = append(draws[i], list[i][:]...)
			}
		}
		limit := 1 / math.Sqrt(rounds*VecWidth)
		for i := 1; i < len(draws); i++ {
			if r := stat.Correlation(draws[0], draws[i], nil); math.Abs(r) > 4*limit {
				t.Errorf("entries 0 and %d have correlation %g", i, r)
			}
		}
		all := slices.Sorted(slices.Values(slices.Concat(draws...)))
		for rank, x := range all {
			if gap := x - float64(rank)/float64(len(all)); math.Abs(gap) > 2/math.Sqrt(float64(len(all))) {
				t.Fatalf("the distribution is off by %g at %g", gap, x)
			}
		}
	})
}

// triangle returns a lower triangular matrix in blocks and row by row, and rows to apply it to.
func triangle(n int) (blocked, sparse *Matrix, in []Row) {
	rng := rand.New(rand.NewPCG(1, 4))
	dense := make([][]float64, n)
	sparse = &Matrix{}
	for i := range dense {
		dense[i] = make([]float64, i+1)
		var terms []Term
		for j := range dense[i] {
			if rng.IntN(20) > 0 {
				dense[i][j] = rng.NormFloat64()
				terms = append(terms, Term{Index: int64(j), Value: 0.7 * dense[i][j]})
			}
		}
		sparse.AddRow(terms...)
	}
	normals := NewRand()
	normals.Seed(2)
	in = NormalRows(n)
	normals.Normals(in)
	return NewMatrix(dense, 0.7), sparse, in
}

func TestBlocksGiveTheSameBitsAsRows(t *testing.T) {
	forEachSet(t, func(t *testing.T) {
		blocked, sparse, in := triangle(23)
		if len(blocked.widths) == 0 || blocked.Terms() != sparse.Terms() {
			t.Fatalf("%d blocks hold %d terms of %d", len(blocked.widths), blocked.Terms(), sparse.Terms())
		}
		got, want := slices.Clone(in), slices.Clone(in)
		blocked.Apply(got, in, 0.3)
		sparse.Apply(want, in, 0.3)
		if !slices.Equal(got, want) {
			t.Error("the products differ")
		}
	})
}

// benchmarkGain times two ways to do one job in turn, with each set of kernels.
func benchmarkGain(b *testing.B, size int, slow, fast func()) {
	const repeats = 100
	timed := func(job func()) float64 {
		start := time.Now()
		for range repeats {
			job()
		}
		return float64(time.Since(start)) / repeats
	}
	defer func(chosen kernels) { active = chosen }(active)
	for _, active = range append(vectorKernels(), portable) {
		b.Run(fmt.Sprint(size, "/", active.name), func(b *testing.B) {
			leastSlow, leastFast := math.Inf(1), math.Inf(1)
			for b.Loop() {
				leastSlow = min(leastSlow, timed(slow))
				leastFast = min(leastFast, timed(fast))
			}
			b.ReportMetric(leastFast, "ns/op")
			b.ReportMetric(leastSlow/leastFast, "times-faster")
		})
	}
}

// BenchmarkPass takes the frontiers of d = 9 and 15 across two qubits, in one pass against a step at a time.
func BenchmarkPass(b *testing.B) {
	for _, size := range []int{32, 256} {
		tables := &Tables{Now: make([]Vec, size), Next: make([]Vec, size), Weights: make([]Vec, 1)}
		pass := &Pass{Runs: []Run{{Count: int64(size / 2)}}}
		var scaled, merged []uint16
		for j := range uint16(size / 2) {
			pass.Pairs = append(pass.Pairs, [2]uint16{2 * j, 2*j + 1})
			scaled = append(scaled, 2*j, 2*j+1)
			merged = append(merged, 2*j, 2*j+1, 2*j+1, 2*j)
		}
		k := &tables.Weights[0]
		bySteps := func() {
			Gather(tables.Next, tables.Now, scaled, k)
			Blend(tables.Now, tables.Next, merged, k, k)
		}
		benchmarkGain(b, size, bySteps, func() { pass.Apply(tables, k) })
	}
}

// BenchmarkBlocks correlates the angles of d = 9 and 15, in blocks against a row at a time.
func BenchmarkBlocks(b *testing.B) {
	for _, n := range []int{81, 225} {
		blocked, sparse, in := triangle(n)
		out := make([]Row, n)
		benchmarkGain(b, n, func() { sparse.Apply(out, in, 0) }, func() { blocked.Apply(out, in, 0) })
	}
}
