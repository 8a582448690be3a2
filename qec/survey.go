package qec

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/walsh"
	"github.com/proseqec/proseqec/qec/internal/wick"
)

// maxExhaustiveBits is the most Z stabilizers for which every eigenspace is evaluated.
const maxExhaustiveBits = 24

// survey ranks eigenspaces by one cycle's ⟨χZZ⟩.
type survey struct {
	candidates []candidate // best first; the conventional eigenspace is always among them
	twirled    float64     // the mean over all eigenspaces
	basis      string      // how the means were found
	// proven says that the means carry no sampling error and that no eigenspace was left out.
	proven   bool
	warnings []string
}

type candidate struct {
	signs          gf2.Vec
	mean, rounding float64
}

func (c candidate) ties(best candidate) bool {
	return c.mean-best.mean <= 1e-9*best.mean+c.rounding+best.rounding
}

func (pt *point) survey(ctx context.Context) (*survey, error) {
	distinct := pt.Cycles
	if pt.gaussian != nil {
		distinct = pt.gaussian.Distinct(pt.Cycles)
	}
	return pt.surveys.get(fmt.Sprint(distinct, pt.SearchTime), func() (*survey, error) {
		s, err := pt.exactSurvey(ctx)
		if s == nil && err == nil && pt.eigenspaceBlind() {
			s = &survey{candidates: []candidate{{signs: pt.Code.inner.Conventional(), mean: math.NaN()}}, proven: true}
		}
		if s == nil && err == nil {
			s, err = pt.leadingSurvey(ctx)
		}
		return s, err
	})
}

// signBasis returns the signs that invert each Z stabilizer alone.
func (c *Code) signBasis() []gf2.Vec {
	basis := make([]gf2.Vec, len(c.inner.ZStabilizers))
	for j := range basis {
		basis[j] = c.inner.SignsWith(gf2.New(len(basis), j))
	}
	return basis
}

// exactSurvey returns nil where the exact means are out of reach.
func (pt *point) exactSurvey(ctx context.Context) (*survey, error) {
	const mostBits, mostEntries = 20, 1 << 27
	free := len(pt.Code.inner.ZStabilizers)
	if pt.gaussian == nil || pt.Code.table == nil || free > mostBits || free+pt.Code.table.Bits-1 > math.Ilogb(mostEntries) {
		return nil, nil
	}
	decoders, err := pt.decodersOver(pt.Cycles)
	if err != nil || decoders[0].exact().Cost(encodingOf(nil))*float64(len(decoders)) > mostTerms/2 {
		return nil, err
	}
	means, rounding := make([]float64, 1<<free), make([]float64, 1<<free)
	for r, d := range decoders {
		m, e, err := d.exact().AllMeans(ctx, pt.cycle(r), pt.Code.signBasis())
		if err != nil {
			return nil, err
		}
		floats.AddScaled(means, 1/float64(len(decoders)), m)
		floats.AddScaled(rounding, 1/float64(len(decoders)), e)
	}
	s := pt.Code.bestOf(means, func(i int) float64 { return rounding[i] })
	s.basis, s.proven = "the exact mean of one cycle", true
	// Where the best means are lost in rounding, the slower single sums recover their digits.
	for i := 0; i < min(len(s.candidates), 256) && s.candidates[i].rounding > 1e-7*s.candidates[i].mean; i++ {
		c := &s.candidates[i]
		single, err := pt.exactMeans(ctx, c.signs, pt.Cycles, cheapTerms/100)
		if unavailable(err) {
			break
		} else if err != nil {
			return nil, err
		}
		c.mean, c.rounding = sumZZ(single, len(single))/float64(len(single)), single[0].RoundingZZ
	}
	s.sort()
	s.warnings = roundingWarning(s.candidates[0].mean, s.candidates[0].rounding)
	return s, nil
}

func (s *survey) sort() {
	slices.SortStableFunc(s.candidates, func(a, b candidate) int { return cmp.Compare(a.mean, b.mean) })
}

// bestOf keeps the lowest of the means of all eigenspaces, indexed as by signBasis.
func (c *Code) bestOf(means []float64, rounding func(i int) float64) *survey {
	keep := len(means)
	if keep > 1<<maxListedBits {
		keep = 1024
	}
	kept, cutoff := []int{}, math.Inf(1)
	trim := func() {
		slices.SortStableFunc(kept, func(a, b int) int { return cmp.Compare(means[a], means[b]) })
		kept = kept[:min(keep, len(kept))]
		cutoff = means[kept[len(kept)-1]]
	}
	for i, mean := range means {
		if mean < cutoff {
			if kept = append(kept, i); len(kept) == 2*keep {
				trim()
			}
		}
	}
	trim()
	conventional := 0
	for j, s := range c.inner.ZStabilizers {
		if s.Dot(c.inner.Conventional()) {
			conventional |= 1 << j
		}
	}
	if !slices.Contains(kept, conventional) {
		kept = append(kept, conventional)
	}
	s := &survey{twirled: floats.Sum(means) / float64(len(means))}
	for _, i := range kept {
		s.candidates = append(s.candidates, candidate{c.inner.SignsWith(gf2.Vec{uint64(i)}), max(0, means[i]), rounding(i)})
	}
	return s
}

// objective returns the leading-order ⟨χZZ⟩ as a function of the signs. It is calibrated unless the
// dominant errors were too many and had to be sampled, and noiseless if Wick's theorem gave it.
func (pt *point) objective(ctx context.Context, light []gf2.Vec) (sum walsh.Sum, calibrated, noiseless bool, err error) {
	const manyDraws, fewDraws, listingBudget = 1 << 13, 256, 5e9
	decoders, err := pt.decodersOver(pt.Cycles)
	if err != nil {
		return nil, false, false, err
	}
	d := decoders[len(decoders)/2]
	dominant, err := d.dominantErrors(ctx)
	if err != nil && !unavailable(err) {
		return nil, false, false, err
	}
	if err == nil && pt.gaussian != nil && len(decoders) == 1 && dominant.Pairs()*wick.MomentCost(pt.Code.degreeZZ()) <= listingBudget {
		sum, err = dominant.Objective(ctx, leading.ByWick(&wick.Gaussian{Mean: pt.gaussian.Mean, Covariance: pt.gaussian.Within(0)}))
		return sum, true, !dominant.OnLogicalsOnly && pt.detours(d.flips) <= trustedUpTo, err
	}
	calibrated = err == nil && dominant.Pairs()*manyDraws <= listingBudget
	draws := manyDraws
	if !calibrated {
		classCost := 2e5 + 1e3*float64(len(light)) // nanoseconds
		draws, dominant = fewDraws, pt.Code.inner.Sample(int(min(max(float64(pt.SearchTime)/4/classCost, 100), 1e5)), light)
	}
	overlaps, err := pt.drawAngles(ctx, draws)
	if err != nil {
		return nil, false, false, err
	}
	if !calibrated {
		overlaps = leading.Levelled(overlaps, d.flips)
	}
	sum, err = dominant.Objective(ctx, overlaps)
	return sum, calibrated, false, err
}

// drawAngles takes each batch at another cycle, so that drifting noise is averaged over the run.
func (pt *point) drawAngles(ctx context.Context, draws int) (leading.Overlaps, error) {
	const latestCycle = 1024
	plan, err := pt.source.Plan(pt.Cycles, pt.Code.degreeZZ())
	if pt.gaussian != nil && pt.gaussian.Distinct(2) == 1 {
		plan, err = pt.source.Plan(1, pt.Code.degreeZZ())
	}
	if err != nil {
		return nil, err
	}
	process, err := pt.open(plan)
	if err != nil {
		return nil, err
	}
	stream, rng := process.NewStream(), lanes.NewRand()
	angles, rootWeights := make([][]float64, pt.Code.Qubits()), []float64{}
	for batch := 0; batch < draws/lanes.Width && ctx.Err() == nil; batch++ {
		var weight lanes.Row
		weight.Fill(1)
		rng.Seed(lanes.Mix(searchSeed, uint64(batch)))
		if err := stream.Start(rng, &weight); err != nil {
			return nil, err
		}
		rows := stream.Next()
		for range rng.Scalar.IntN(max(1, min(plan.Horizon, pt.Cycles, latestCycle))) {
			rows = stream.Next()
		}
		for q := range angles {
			angles[q] = append(angles[q], rows[q][:]...)
		}
		for _, w := range weight {
			rootWeights = append(rootWeights, math.Sqrt(w))
		}
	}
	return leading.ByDraws(angles, rootWeights), ctx.Err()
}

func (pt *point) leadingSurvey(ctx context.Context) (*survey, error) {
	code := pt.Code.inner
	light := gf2.Sparse(code.ZStabilizers, code.N)
	sum, calibrated, noiseless, err := pt.objective(ctx, light)
	if err != nil {
		return nil, err
	}
	var s *survey
	if len(light) <= maxExhaustiveBits {
		means := sum.Over(pt.Code.signBasis())
		rounding := 1e-13 * floats.Max(means)
		s = pt.Code.bestOf(means, func(int) float64 { return rounding })
		s.basis, s.proven = "the leading-order mean of one cycle", noiseless
	} else if s, err = pt.anneal(ctx, sum, light); err != nil {
		return nil, err
	}
	if !noiseless {
		s.basis += ", estimated from samples"
	}
	for i := range s.candidates {
		if !calibrated {
			s.candidates[i].mean = math.NaN()
		}
	}
	return s, nil
}

// anneal moves by inverting one light stabilizer or one qubit.
func (pt *point) anneal(ctx context.Context, sum walsh.Sum, light []gf2.Vec) (*survey, error) {
	const randomStarts, heaviestMoment = 4, 12
	code := pt.Code.inner
	// One start makes each light stabilizer interfere destructively on its own.
	moves, opposed := gf2.Duals(light, code.N), gf2.New(code.N)
	var moments *wick.Gaussian
	if pt.gaussian != nil {
		moments = &wick.Gaussian{Mean: pt.gaussian.Mean, Covariance: pt.gaussian.Within(0)}
	}
	for j, move := range moves {
		if moments == nil || light[j].Weight() > heaviestMoment || moments.Moment(light[j].Ones()) >= 0 {
			opposed.Add(move)
		}
	}
	for q := range code.N {
		moves = append(moves, gf2.New(code.N, q))
	}
	starts, rng := []gf2.Vec{opposed, code.Conventional()}, rand.New(rand.NewPCG(searchSeed, 0))
	for range randomStarts {
		starts = append(starts, gf2.New(code.N, rng.Perm(code.N)[:code.N/2]...))
	}
	found, err := sum.Anneal(ctx, starts, moves, float64(pt.SearchTime)/8)
	s := &survey{basis: "a search on the leading-order mean of one cycle"}
	for _, signs := range append(found, starts[:2]...) {
		signs = code.SignsWith(gf2.Apply(code.ZStabilizers, signs))
		if !slices.ContainsFunc(s.candidates, func(c candidate) bool { return slices.Equal(c.signs, signs) }) {
			s.candidates = append(s.candidates, candidate{signs: signs, mean: max(0, sum.At(signs))})
		}
	}
	s.sort()
	return s, err
}

// eigenspaceBlind reports whether the noise is symmetric under inverting any one qubit's angles,
// which is all that an eigenspace does.
func (p *problem) eigenspaceBlind() bool {
	return len(p.code.inner.ZStabilizers) == 0 || p.gaussian != nil && p.gaussian.Symmetric()
}
