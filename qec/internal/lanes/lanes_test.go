package lanes

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func forEachSet(t *testing.T, test func(t *testing.T)) {
	defer func(chosen kernels) { active = chosen }(active)
	for _, active = range append(vectorKernels(), portable) {
		t.Run(active.name, test)
	}
}

// exercise runs every kernel on seeded input and returns all that they wrote.
func exercise() ([]Row, []Vec) {
	rng := NewRand()
	rng.Seed(7)
	rows := make([]Row, 24)
	rng.Normals(rows[:8])
	rng.Normals(rows[20:])
	for lane := range Width - 3 { // small angles take a path of their own
		rows[3][lane] /= 8
	}
	SinCos(rows[8:12], rows[12:16], rows[:4])
	Square(rows[4:6])
	matrix := NewMatrix([][]float64{{1, 0, -2}, {0, 0, 0}, {0.3, 0.7, 0.1}}, 0.9)
	matrix.Apply(rows[5:8], rows, 0.25)
	var polynomial Polynomial
	polynomial.Add(0.7, []int{2, 0, 2})
	polynomial.Add(-3, []int{1})
	polynomial.Evaluate(&rows[16], rows)
	Compose((*[2]Row)(rows[20:]), (*[2]Row)(rows[1:]), -1)

	AddProduct(rows[22:], rows[2:], rows[8:10], &rows[0])
	rows[23][0], rows[23][1] = 1e9, -1e9
	Exp(rows[23:])

	table := make([]Vec, 64)
	Butterflies(table[:64], 32, []Step{{1, 0, 0}, {1, 1, 1}, {2, 1, 2}, {2, 2, 3}, {4, 3, 0}}, rows[12:], rows[8:], 2, -1)
	Products((*[2]Row)(rows[17:]), table, 32, []uint32{0, 1, 2, 5, 7, 3, 4, 4}, 1)
	Gather(table[40:], table, []uint16{3, 1, 6, 33, 0}, rows[0].Part(1))
	Blend(table[9:], table, []uint16{3, 1, 6, 0, 2, 7, 34, 5, 4, 4, 1, 39}, rows[0].Part(1), rows[1].Part(3))
	for i, count := range []int{0, 3, 8, 15} {
		SumSquares(&table[16+i], table[:count])
		Peak(&table[20+i], table[:count])
	}
	Roots(table[24:], table[26:], table[28:], []Vec{{0, 1e-300, 1e-9, 0.01, 0.3, 0.5, 0.9, 1}, {0.25}})
	return rows, table
}

func TestEverySetGivesTheSameBits(t *testing.T) {
	chosen := active
	active = portable
	wantRows, wantTable := exercise()
	active = chosen
	forEachSet(t, func(t *testing.T) {
		rows, table := exercise()
		if !reflect.DeepEqual(rows, wantRows) || !reflect.DeepEqual(table, wantTable) {
			t.Error("the results differ from those of the portable kernels")
		}
	})
}

func TestSinCosKeepsRelativePrecision(t *testing.T) {
	forEachSet(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(1, 2))
		rows := make([]Row, 3)
		for _, scale := range []float64{1e-200, 1e-15, 1e-3, 1, 10, MaxAngle} {
			for range 50 {
				for lane := range Width {
					rows[0][lane] = scale * (2*rng.Float64() - 1)
				}
				SinCos(rows[1:2], rows[2:3], rows[:1])
				for lane, x := range rows[0] {
					sin, cos := math.Sincos(x)
					if math.Abs(rows[1][lane]-sin) > 1e-15*min(1, math.Abs(x)) || math.Abs(rows[2][lane]-cos) > 1e-15 {
						t.Fatalf("at %g got (%g, %g), want (%g, %g)", x, rows[1][lane], rows[2][lane], sin, cos)
					}
				}
			}
		}
	})
}

func TestNormalsFollowTheNormalLaw(t *testing.T) {
	forEachSet(t, func(t *testing.T) {
		rng, rows := NewRand(), make([]Row, 4)
		var draws [4][]float64
		for batch := range uint64(2000) {
			rng.Seed(Mix(1, batch))
			rng.Normals(rows)
			for i := range rows {
				draws[i] = append(draws[i], rows[i][:]...)
			}
		}
		limit := 1 / math.Sqrt(float64(len(draws[0])))
		for i := 1; i < len(draws); i++ {
			if r := stat.Correlation(draws[0], draws[i], nil); math.Abs(r) > 4*limit {
				t.Errorf("rows 0 and %d have correlation %g", i, r)
			}
		}
		for i, row := range draws {
			slices.Sort(row)
			for rank, x := range row {
				if gap := distuv.UnitNormal.CDF(x) - float64(rank)/float64(len(row)); math.Abs(gap) > 2*limit {
					t.Fatalf("row %d: the distribution is off by %g at %g", i, gap, x)
				}
			}
		}
	})
}

func TestRadiusMatchesTheLogarithm(t *testing.T) {
	for _, word := range []uint64{0, 1 << 12, 1 << 40, 1 << 63, 0x4afb0ccc06219b7b, math.MaxUint64} {
		want := math.Sqrt(-2 * math.Log1p(-float64(word>>12)/(1<<52)))
		if got := boxMullerRadius(word); !(math.Abs(got-want) <= 1e-15*want) {
			t.Errorf("radius(%#x) = %g, want %g", word, got, want)
		}
	}
}

func BenchmarkTenNormalRows(b *testing.B) {
	defer func(chosen kernels) { active = chosen }(active)
	rng, rows := NewRand(), make([]Row, 10)
	rng.Seed(1)
	for _, active = range append(vectorKernels(), portable) {
		b.Run(active.name, func(b *testing.B) {
			for b.Loop() {
				rng.Normals(rows)
			}
		})
	}
}

func TestExpKeepsRelativePrecision(t *testing.T) {
	forEachSet(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(1, 3))
		for _, scale := range []float64{1e-9, 1, 30, MaxExponent} {
			var given Row
			for lane := range given {
				given[lane] = scale * (2*rng.Float64() - 1)
			}
			rows := []Row{given}
			Exp(rows)
			for lane, x := range given {
				if got := rows[0][lane]; math.Abs(got/math.Exp(x)-1) > 1e-15 {
					t.Errorf("exp(%g) = %g, want %g", x, got, math.Exp(x))
				}
			}
		}
	})
}
