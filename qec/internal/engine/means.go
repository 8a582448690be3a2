package engine

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/exact"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/wick"
)

// Budgets for exact means, in terms of their sums: as a by-product, and when they are asked for.
const (
	CheapTerms = 2e7
	MostTerms  = 2e9
)

type meansKey struct {
	encoding       string
	distinctCycles int
	budget         float64
}

// Distribution returns that of one cycle's angles, widened to stand for the Z flips too. The noise
// must be Gaussian.
func (w *Workspace) Distribution(cycle int) exact.Cycle {
	mean, covariance := w.Faults.Widen(w.Gaussian.Mean, w.Gaussian.Within(cycle))
	return exact.Cycle{Mean: mean, Covariance: covariance}
}

// Moments returns Wick's theorem for the same distribution.
func (w *Workspace) Moments(cycle int) *wick.Gaussian {
	distribution := w.Distribution(cycle)
	return &wick.Gaussian{Mean: distribution.Mean, Covariance: distribution.Covariance}
}

// ExactMeans returns the mean channel of each distinct cycle of a run.
func (w *Workspace) ExactMeans(
	ctx context.Context, encoding stabilizer.Encoding, cycles int, budget float64,
) ([]exact.Means, error) {
	if !w.IsGaussian() {
		return nil, outOfReach("exact means need Gaussian noise; use the method sample")
	}
	if w.Circuit != nil {
		return nil, outOfReach("the means of χZZ and χZI cannot be given with %s", w.Departure())
	}
	if err := NeedTable(w.Code, "exact means"); err != nil {
		return nil, err
	}
	if encoding.Random {
		encoding = stabilizer.Twirled() // over one cycle both average over all eigenspaces
	}
	key := meansKey{encoding: encoding.Key(), distinctCycles: w.Gaussian.Distinct(cycles), budget: budget}
	return w.means.Get(key, func() ([]exact.Means, error) { return w.sumMeans(ctx, encoding, cycles, budget) })
}

func (w *Workspace) sumMeans(
	ctx context.Context, encoding stabilizer.Encoding, cycles int, budget float64,
) ([]exact.Means, error) {
	decoders, err := w.Decoders(cycles)
	if err != nil {
		return nil, err
	}
	if w.HasFixedAngles() {
		channel, err := decoders[0].Channel(w.Gaussian.Mean, encoding)
		return []exact.Means{{ZZ: channel.ZZ, ZI: channel.ZI}}, err
	}
	terms := decoders[0].Expansion().Cost(encoding) * float64(len(decoders))
	if terms > budget {
		return nil, outOfReach("the exact means of this code need %.2g terms, and the limit is %.2g; "+
			"use the method sample", terms, budget)
	}
	means := make([]exact.Means, len(decoders))
	for cycle, decoder := range decoders {
		means[cycle], err = decoder.Expansion().Means(ctx, w.Distribution(cycle), encoding)
		if err != nil {
			return nil, err
		}
	}
	return means, nil
}

// MeansOfAllEigenspaces returns ⟨χZZ⟩, averaged over the cycles of a run, with a bound on its
// rounding error. Bit j of an index inverts Z stabilizer j.
func (w *Workspace) MeansOfAllEigenspaces(ctx context.Context, cycles int) (means, rounding []float64, err error) {
	const (
		mostStabilizers = 20
		mostEntryBits   = 27 // of the pairs of an eigenspace and a syndrome
	)
	tooMany := outOfReach("the exact means of all eigenspaces are out of reach")
	stabilizers := len(w.Code.ZStabilizers)
	if !w.IsGaussian() || !HasTable(w.Code) {
		return nil, nil, tooMany
	}
	if stabilizers > mostStabilizers || stabilizers+len(w.Code.Checks) > mostEntryBits {
		return nil, nil, tooMany
	}
	decoders, err := w.Decoders(cycles)
	if err != nil {
		return nil, nil, err
	}
	// The twirled mean runs over the same terms.
	if decoders[0].Expansion().Cost(stabilizer.Twirled())*float64(len(decoders)) > MostTerms/2 {
		return nil, nil, tooMany
	}
	means = make([]float64, 1<<stabilizers)
	rounding = make([]float64, 1<<stabilizers)
	share := 1 / float64(len(decoders))
	for cycle, decoder := range decoders {
		cycleMeans, cycleRounding, err := decoder.Expansion().AllMeans(ctx, w.Distribution(cycle), w.Code.SignBasis())
		if err != nil {
			return nil, nil, err
		}
		floats.AddScaled(means, share, cycleMeans)
		floats.AddScaled(rounding, share, cycleRounding)
	}
	return means, rounding, nil
}

// SumZZ returns Σ⟨χZZ⟩ over a run, from the means of its distinct cycles, and its rounding error.
func SumZZ(means []exact.Means, cycles int) (sum, rounding float64) {
	repeats := float64(cycles / len(means))
	for _, mean := range means {
		sum += mean.ZZ * repeats
		rounding += mean.RoundingZZ * repeats
	}
	return sum, rounding
}

// RoundingWarnings warns where rounding may have reached the digits that people read.
func RoundingWarnings(value, rounding float64) []string {
	const tolerated = 1e-6
	if rounding <= tolerated*math.Abs(value) {
		return nil
	}
	return []string{fmt.Sprintf("the exact sum cancels: rounding may have changed the result %.3g by up to %.1g; "+
		"the method sample has no such limit", value, rounding)}
}
