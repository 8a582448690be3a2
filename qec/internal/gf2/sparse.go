package gf2

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// Sparse returns a basis of low weight for the span of n-bit rows, however they were mixed.
// Echelon forms on random pivots expose short words, and the lightest independent ones are kept.
func Sparse(rows []Vec, n int) []Vec {
	const patience, mostRounds = 6, 40
	rng := rand.New(rand.NewPCG(1, 1))
	basis := lightest(rows)
	for round, stale := 0, 0; round < mostRounds && stale < patience; round++ {
		reduced, _ := Reduce(basis, rng.Perm(n))
		shorten(reduced)
		next := lightest(slices.Concat(basis, reduced))
		stale++
		if totalWeight(next) < totalWeight(basis) {
			stale = 0
		}
		basis = next
	}
	return basis
}

func lightest(rows []Vec) []Vec {
	sorted := slices.Clone(rows)
	slices.SortStableFunc(sorted, func(a, b Vec) int { return cmp.Compare(a.Weight(), b.Weight()) })
	return Independent(sorted)
}

// shorten adds one row to another wherever that lowers its weight.
func shorten(rows []Vec) {
	for range 2 {
		for j, other := range rows {
			weight := other.Weight()
			for i, row := range rows {
				if i != j && 2*row.Overlap(other) > weight {
					row.Add(other)
				}
			}
		}
	}
}

func totalWeight(rows []Vec) int {
	total := 0
	for _, row := range rows {
		total += row.Weight()
	}
	return total
}
