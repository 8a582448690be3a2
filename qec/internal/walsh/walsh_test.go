package walsh

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

const dimension = 10

// randomSum returns a positive sum. Its weights are whole numbers, so nothing is rounded.
func randomSum(rng *rand.Rand) Sum {
	const terms, heaviest = 30, 9
	sum := Sum{{Support: gf2.New(dimension), Weight: terms*heaviest + 1}}
	for range terms {
		weight := rng.IntN(2*heaviest+1) - heaviest
		sum = append(sum, Term{Support: gf2.New(dimension, rng.Perm(dimension)[:3]...), Weight: float64(weight)})
	}
	return sum
}

func unitVectors() (units []gf2.Vec) {
	for i := range dimension {
		units = append(units, gf2.New(dimension, i))
	}
	return units
}

func TestTransformMatchesItsDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, length := range []int{1, 2, 4, 64} {
		values, want := make([]float64, length), make([]float64, length)
		for y := range values {
			values[y] = float64(rng.IntN(100))
			for x := range want {
				want[x] += values[y] * float64(1-2*(bits.OnesCount(uint(x&y))%2))
			}
		}
		Transform(values)
		if !slices.Equal(values, want) {
			t.Errorf("the transform is %v, want %v", values, want)
		}
	}
}

func TestOverMatchesEveryPoint(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	sum := randomSum(rng)
	var basis []gf2.Vec
	for range 6 {
		for index, got := range sum.Over(basis) {
			x := gf2.New(dimension)
			for j, vector := range basis {
				if index>>j&1 == 1 {
					x.Add(vector)
				}
			}
			if want := sum.At(x); got != want {
				t.Errorf("entry %b is %g, want %g", index, got, want)
			}
		}
		basis = append(basis, gf2.New(dimension, rng.Perm(dimension)[:4]...))
	}
}

func TestAnnealFindsTheMinimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	moves := unitVectors()
	for range 5 {
		sum := randomSum(rng)
		found, err := sum.Anneal(t.Context(), moves[:3], moves, 1e6)
		if err != nil {
			t.Fatal(err)
		}
		var values []float64
		for _, x := range found {
			values = append(values, sum.At(x))
		}
		if want := slices.Min(sum.Over(moves)); slices.Min(values) != want {
			t.Errorf("the runs end at %v, and the minimum is %g", values, want)
		}
	}
	if !slices.EqualFunc(moves, unitVectors(), slices.Equal) {
		t.Errorf("the starts were changed to %v", moves)
	}
}

func TestAnnealStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	sum := randomSum(rand.New(rand.NewPCG(4, 4)))
	if _, err := sum.Anneal(ctx, unitVectors(), unitVectors(), 1e6); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}
