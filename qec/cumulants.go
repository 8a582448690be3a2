package qec

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/cumulant"
	"github.com/proseqec/proseqec/qec/internal/exact"
	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/wick"
)

// Cumulants are the parts of ε ≈ (1 − exp(κ₁ + κ₂/2)·cos Phase)/3, with the figures that say
// whether it holds. A second cumulant that would cost too much is NaN, and a warning says so.
type Cumulants struct {
	Kappa1, Kappa2Coherent, Kappa2Incoherent float64
	// Phase is 2Σ⟨χZI⟩, the logical rotation that a mean angle causes.
	Phase float64
	// CorrelatedCycles is R_c. CoherentScale is R_c·σ^(d_Z−1), which must be small for κ₁ to
	// dominate, and IncoherentScale is R_c·σ^(d_Z+1), which must be small for the expansion to hold.
	CorrelatedCycles, CoherentScale, IncoherentScale float64
	// Dropped estimates the neglected terms relative to the infidelity. It is infinite where
	// κ₁ + κ₂/2 > 0, which no channel has.
	Dropped float64
}

const (
	// trustedUpTo is the relative size of the dropped terms above which an estimate warns.
	trustedUpTo   = 0.15
	outsideRegime = "outside the expansion's regime"
	// Budgets in nanoseconds: for κ₁, and for each second cumulant.
	firstBudget, secondBudget = 2e10, 1e10
)

// sums holds the moments of Σ χZZ and of Σ sign·χZI over a run.
type sums struct {
	zz, zi   cumulant.Moments
	warnings []string
}

func sumBoth[T cumulant.Coefficient[T]](ctx context.Context, pt *point, zz, zi []T, budget float64) (s sums, err error) {
	if s.zz, err = cumulant.Sum(ctx, pt.gaussian, zz, protocol.Bare, pt.Cycles, budget); err == nil && pt.rule.Pattern != "" {
		s.zi, err = cumulant.Sum(ctx, pt.gaussian, zi, pt.rule, pt.Cycles, budget)
	}
	return s, err
}

func (pt *point) leadingSums(ctx context.Context, budget float64) (sums, error) {
	decoders, err := pt.decodersOver(pt.Cycles)
	if err != nil {
		return sums{}, err
	}
	var zz, zi []*wick.Smoothed
	var warnings []string
	for r, d := range decoders {
		dominant, err := d.dominantErrors(ctx)
		if err != nil {
			return sums{}, fmt.Errorf("%w; use the method sample", err)
		}
		if pairs := dominant.Pairs(); pt.signs != nil && pairs*wick.MomentCost(pt.Code.degreeZZ())*float64(len(decoders)) > firstBudget ||
			float64(len(dominant.Classes))*wick.MomentCost(pt.Code.degreeZZ()) > firstBudget {
			return sums{}, fmt.Errorf("%w: κ₁ needs %.2g Wick sums of degree %d, which is over the limit; use the method sample", leading.ErrTooMany, pairs, pt.Code.degreeZZ())
		}
		if dominant.OnLogicalsOnly && slices.Max(d.flips) > 2*slices.Min(d.flips) && warnings == nil {
			warnings = []string{"the qubits' noise is unequal, and only errors along the shortest logical operators were counted; confirm by sampling"}
		}
		moments := &wick.Gaussian{Mean: pt.gaussian.Mean, Covariance: pt.gaussian.Within(r)}
		zz = append(zz, moments.Smooth(dominant.ZZ(encodingOf(pt.signs))))
		if pt.rule.Pattern != "" {
			logicals, err := d.logicalOperators(ctx)
			if err != nil {
				return sums{}, fmt.Errorf("%w; use the method sample", err)
			}
			zi = append(zi, moments.Smooth(leading.ZI(logicals, pt.signs)))
		}
	}
	s, err := sumBoth(ctx, pt, zz, zi, budget)
	s.warnings = warnings
	return s, err
}

func (pt *point) exactSums(ctx context.Context) (sums, error) {
	const mostWaves = 6000
	decoders, err := pt.decodersOver(pt.Cycles)
	if err != nil {
		return sums{}, err
	}
	if terms := decoders[0].exact().Cost(encodingOf(pt.signs)); terms > mostWaves {
		return sums{}, fmt.Errorf("the code is too large for the method %s: it pairs %.2g terms, and the limit is %d; use the method cumulant", pt.Method, terms, mostWaves)
	}
	zz, zi := make([]*exact.Coefficient, len(decoders)), make([]*exact.Coefficient, len(decoders))
	for r, d := range decoders {
		if zz[r], zi[r], err = d.exact().Coefficients(ctx, pt.cycle(r), encodingOf(pt.signs)); err != nil {
			return sums{}, err
		}
	}
	return sumBoth(ctx, pt, zz, zi, secondBudget)
}

func (s sums) cumulants(pt *point) Cumulants {
	power, correlated := cumulant.Scales(pt.gaussian, pt.Cycles)
	scale := correlated * math.Pow(power, float64(pt.Code.Distance()-1)/2)
	return Cumulants{Kappa1: 0 - 2*s.zz.Mean, Kappa2Coherent: 0 - 4*s.zi.Variance, Kappa2Incoherent: 4 * s.zz.Variance, Phase: 2 * s.zi.Mean,
		CorrelatedCycles: correlated, CoherentScale: scale, IncoherentScale: scale * power}
}

func orZero(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return x
}

func (c Cumulants) truncation(pt *point) float64 {
	return cumulant.Truncation(c.Kappa1, orZero(c.Kappa2Coherent), c.Kappa2Incoherent, c.CorrelatedCycles/float64(pt.Cycles),
		pt.Code.degreeZZ(), pt.Code.inner.OddDistance)
}

// keptParts says which parts of κ₂ the method's estimate uses.
func (pt *point) keptParts() (coherent, incoherent bool) {
	switch {
	case pt.Method == FirstCumulant:
		return false, false
	case pt.Method != Cumulant || pt.Protocol.isSequence():
		return true, true
	}
	coherent = pt.Protocol == QECOnly && pt.Code.Distance()%2 == 1
	return coherent, !coherent
}

func (pt *point) expandInCumulants(ctx context.Context) (finding, error) {
	if plan, err := pt.source.Plan(pt.Cycles, 0); err != nil {
		return finding{}, err
	} else if err = pt.gaussian.Check(plan); err != nil {
		return finding{}, err
	}
	leadingOrder, engine := pt.Method == Cumulant || pt.Method == FirstCumulant, "table"
	var s sums
	var err error
	if leadingOrder {
		engine = "wick"
		s, err = pt.leadingSums(ctx, secondBudget)
	} else {
		s, err = pt.exactSums(ctx)
	}
	if err != nil {
		return finding{}, err
	}
	c := s.cumulants(pt)
	// Writing a cycle's factor as an exponential adds its own square to κ₂.
	sameCycle := orZero(2 * (s.zi.Squares - s.zz.Squares))
	if pt.Method == DirectCumulant {
		c.Kappa2Coherent, c.Kappa2Incoherent, sameCycle = c.Kappa2Coherent+4*s.zi.Squares, c.Kappa2Incoherent-4*s.zz.Squares, 0
	}
	coherent, incoherent := pt.keptParts()
	exponent, omitted := c.Kappa1, sameCycle
	for i, part := range []float64{c.Kappa2Coherent, c.Kappa2Incoherent} {
		if name := []string{"coherent", "incoherent"}[i]; math.IsNaN(part) {
			s.warnings = append(s.warnings, "κ₂ "+name+" would cost more than the limit, so it was refused and is not in the estimate")
		} else if []bool{coherent, incoherent}[i] {
			exponent += part / 2
		} else {
			omitted += part / 2
		}
	}
	infidelity := protocol.Infidelity(exponent, c.Phase)
	change := math.Abs(protocol.Infidelity(exponent+omitted, c.Phase)-infidelity) + c.truncation(pt)/3 +
		math.Abs(c.Phase)*math.Sqrt(math.Abs(orZero(c.Kappa2Coherent*c.Kappa2Incoherent)))/3
	if leadingOrder {
		shift, relative, err := pt.beyondLeadingOrder(ctx, c.Kappa1)
		if err != nil {
			return finding{}, err
		}
		// The second cumulant and the phase weigh larger angles, so they are off by more.
		change += math.Abs(protocol.Infidelity(exponent+shift+relative*orZero(c.Kappa2Coherent), c.Phase*(1+relative)) - infidelity)
	}
	if change != 0 {
		c.Dropped = change / math.Abs(infidelity)
	}
	if exponent > 0 { // |Γ| > 1, and against so large an estimate any change looks small
		c.Dropped = math.Inf(1)
		s.warnings = append(s.warnings, "the expansion has diverged: κ₂/2 outweighs κ₁, so the estimate is no possible infidelity")
	}
	if !(c.Dropped <= trustedUpTo) {
		s.warnings = append(s.warnings, fmt.Sprintf(outsideRegime+": the dropped terms may change the infidelity by %s (R_c σ^(d_Z−1) = %.2g, R_c σ^(d_Z+1) = %.2g); use the method sample",
			roughly(c.Dropped), c.CoherentScale, c.IncoherentScale))
	}
	return finding{Text: engine, Warnings: s.warnings, Numbers: []float64{infidelity,
		c.Kappa1, c.Kappa2Coherent, c.Kappa2Incoherent, c.Phase, c.CorrelatedCycles, c.CoherentScale, c.IncoherentScale, c.Dropped}}, nil
}

func roughly(fraction float64) string {
	if fraction < 1 {
		return fmt.Sprintf("%.0f%%", 100*fraction)
	}
	return "100% or more"
}

// beyondLeadingOrder returns how much higher orders change κ₁, absolutely and relatively: from the
// exact mean where that is cheap, and otherwise from the total noise power, which sets the next order.
func (pt *point) beyondLeadingOrder(ctx context.Context, kappa1 float64) (shift, relative float64, err error) {
	if pt.samplesByTable() {
		means, err := pt.exactMeans(ctx, pt.signs, pt.Cycles, cheapTerms)
		if err == nil {
			if shift = -2*sumZZ(means, pt.Cycles) - kappa1; kappa1 != 0 {
				relative = shift / kappa1
			}
			return shift, relative, nil
		}
		if !unavailable(err) {
			return 0, 0, err
		}
	}
	// A failure raises the power by twice its degree times the strongest mode, at most a row's sum.
	mode := 0.0
	for q, row := range pt.gaussian.Within(0) {
		sum := 0.0
		for _, c := range row {
			sum += math.Abs(c)
		}
		relative, mode = relative+row[q]+pt.gaussian.Mean[q]*pt.gaussian.Mean[q], max(mode, sum)
	}
	relative += float64(pt.Code.degreeZZ())*mode + pt.detours(noise.Flips(pt.gaussian.Dephasing(1))[0])
	return relative * kappa1, relative, nil
}

// detours estimates, relative to the lightest errors, the weight of heavier ones that go around the
// quietest qubits: each trades one quiet flip for two noisy ones. It is 0 for equal qubits.
func (p *problem) detours(flips []float64) float64 {
	quiet, noisy := slices.Min(flips), slices.Max(flips)
	if quiet == noisy {
		return 0
	}
	return min(1, float64(p.code.degreeZZ())*noisy*(noisy/quiet-1))
}
