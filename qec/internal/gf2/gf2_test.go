package gf2

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

// lengths lie on both sides of the boundaries between words.
var lengths = []int{1, 5, 63, 64, 65, 130}

func randomPlaces(rng *rand.Rand, n int) (places []int) {
	for i := range n {
		if rng.IntN(2) == 1 {
			places = append(places, i)
		}
	}
	return places
}

// randomRows returns rows of which the last depends on the others.
func randomRows(rng *rand.Rand, n int) []Vec {
	rows := make([]Vec, 6)
	for i := range rows {
		rows[i] = New(n, randomPlaces(rng, n)...)
	}
	return append(rows, rows[0].Plus(rows[3]))
}

// allSums lists the span by trying every subset of the rows.
func allSums(rows []Vec, n int) map[string]bool {
	sums := map[string]bool{}
	for subset := range 1 << len(rows) {
		sum := New(n)
		for i, row := range rows {
			if subset>>i&1 == 1 {
				sum.Add(row)
			}
		}
		sums[sum.Key()] = true
	}
	return sums
}

func TestVecAgreesWithAListOfPlaces(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range lengths {
		a, b := randomPlaces(rng, n), randomPlaces(rng, n)
		v, w := New(n, a...), New(n, b...)
		var either []int
		both := 0
		for i := range n {
			inA, inB := slices.Contains(a, i), slices.Contains(b, i)
			if v.Has(i) != inA || (v.Sign(i) == -1) != inA {
				t.Errorf("bit %d of %v is wrong", i, a)
			}
			if inA != inB {
				either = append(either, i)
			} else if inA {
				both++
			}
		}
		if got := v.Plus(w).Ones(); !slices.Equal(got, either) {
			t.Errorf("%v + %v = %v, want %v", a, b, got, either)
		}
		if v.Weight() != len(a) || v.Overlap(w) != both || v.Dot(w) != (both%2 == 1) {
			t.Errorf("%v and %v: weight %d, overlap %d, product %t", a, b, v.Weight(), v.Overlap(w), v.Dot(w))
		}
		first, last := -1, -1
		if len(a) > 0 {
			first, last = a[0], a[len(a)-1]
		}
		if v.First() != first || v.Last() != last {
			t.Errorf("%v runs from %d to %d", a, v.First(), v.Last())
		}
	}
}

func TestBasesKeepTheSpan(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, n := range lengths {
		rows := randomRows(rng, n)
		span := allSums(rows, n)
		reduced, pivots := Reduce(rows, rng.Perm(n))
		bases := map[string][]Vec{"Independent": Independent(rows), "Reduce": reduced, "Sparse": Sparse(rows, n)}
		for name, basis := range bases {
			if 1<<len(basis) != len(span) || !maps.Equal(allSums(basis, n), span) {
				t.Errorf("%s of %v is %v, which is no basis", name, rows, basis)
			}
		}
		columns := Transpose(reduced, n)
		for i, pivot := range pivots {
			if got := columns[pivot].Ones(); !slices.Equal(got, []int{i}) {
				t.Errorf("the pivot of row %d is set in rows %v", i, got)
			}
		}
	}
}

func TestKernelAndDuals(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, n := range lengths {
		rows := randomRows(rng, n)
		basis, kernel := Independent(rows), Kernel(rows, n)
		if want := n - len(basis); len(kernel) != want || len(Independent(kernel)) != want {
			t.Errorf("the kernel on %d bits is %v, want %d independent vectors", n, kernel, want)
		}
		for _, v := range kernel {
			if Apply(rows, v).Weight() != 0 {
				t.Errorf("%v is not orthogonal to %v", v, rows)
			}
		}
		for i, dual := range Duals(basis, n) {
			if got := Apply(basis, dual).Ones(); !slices.Equal(got, []int{i}) {
				t.Errorf("dual %d on %d bits meets rows %v", i, n, got)
			}
		}
	}
}

func TestSparseUndoesMixing(t *testing.T) {
	const n = 70
	rows := make([]Vec, n/2)
	for i := range rows {
		rows[i] = New(n, 2*i, 2*i+1)
	}
	rng := rand.New(rand.NewPCG(4, 4))
	for range 500 {
		if i, j := rng.IntN(len(rows)), rng.IntN(len(rows)); i != j {
			rows[i].Add(rows[j])
		}
	}
	if got := totalWeight(Sparse(rows, n)); got != n {
		t.Errorf("disjoint pairs come back with the weight %d, want %d", got, n)
	}
}
