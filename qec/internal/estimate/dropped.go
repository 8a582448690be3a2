package estimate

import (
	"context"
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/cumulant"
	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/exact"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// trustedUpTo is the relative size of the dropped terms above which an expansion warns.
const trustedUpTo = 0.15

// Holds reports whether the dropped terms are small enough to trust the expansion.
func Holds(c task.Cumulants) bool { return c.Dropped <= trustedUpTo }

// relativeToTruth divides a possible change by the least that the true infidelity could then be.
func relativeToTruth(change, estimate float64) float64 {
	if change == 0 {
		return 0
	}
	return change / max(0, estimate-change)
}

// possibleChange adds up how far each thing that the expansion leaves out may move the infidelity.
func (e expansion) possibleChange(
	ctx context.Context, w *engine.Workspace, t task.Task, c task.Cumulants, terms exponent,
) (float64, error) {
	infidelity := protocol.Infidelity(terms.kept, c.Phase)
	byOmitted := math.Abs(protocol.Infidelity(terms.kept+terms.omitted, c.Phase) - infidelity)
	byHigherCumulants := truncation(t, c) / 3
	byCrossTerm := math.Abs(c.Phase) * math.Sqrt(math.Abs(orZero(c.Kappa2Coherent*c.Kappa2Incoherent))) / 3
	change := byOmitted + byHigherCumulants + byCrossTerm
	if e.allOrders {
		return change, nil
	}
	higher, err := beyondLeadingOrder(ctx, w, t, c)
	if err != nil {
		return 0, err
	}
	// The second cumulant and the phase weigh larger angles, so they are off by more.
	shiftedExponent := terms.kept + higher.shift + higher.relative*orZero(c.Kappa2Coherent)
	byScaledPhase := math.Abs(protocol.Infidelity(shiftedExponent, c.Phase*(1+higher.relative)) - infidelity)
	byTruePhase := math.Abs(protocol.Infidelity(shiftedExponent, higher.phase) - infidelity)
	return change + max(byScaledPhase, byTruePhase), nil
}

// truncation estimates the third and fourth cumulants.
func truncation(t task.Task, c task.Cumulants) float64 {
	correlatedShare := c.CorrelatedCycles / float64(t.Cycles)
	return cumulant.Truncation(c.Kappa1, orZero(c.Kappa2Coherent), c.Kappa2Incoherent, correlatedShare,
		t.Code.DegreeZZ(), t.Code.OddDistance)
}

// higherOrders is what the orders past the leading one do.
type higherOrders struct {
	shift, relative float64 // the change of κ₁
	phase           float64 // with them, as far as it is known
}

// beyondLeadingOrder takes the higher orders from the exact means where those are cheap, and otherwise
// from the total noise power, which sets the next order.
func beyondLeadingOrder(
	ctx context.Context, w *engine.Workspace, t task.Task, c task.Cumulants,
) (higherOrders, error) {
	if engine.ForSampling(t.Problem).SumsSyndromes {
		means, err := w.ExactMeans(ctx, t.Encoding(), t.Cycles, engine.CheapTerms)
		if err == nil {
			return exactOrders(t, c, means), nil
		}
		if !engine.OutOfReach(err) {
			return higherOrders{}, err
		}
	}
	relative := nextOrder(t.Problem)
	return higherOrders{shift: relative * c.Kappa1, relative: relative, phase: c.Phase}, nil
}

func exactOrders(t task.Task, c task.Cumulants, means []exact.Means) higherOrders {
	sumZZ, _ := engine.SumZZ(means, t.Cycles)
	higher := higherOrders{shift: -2*sumZZ - c.Kappa1}
	if c.Kappa1 != 0 {
		higher.relative = higher.shift / c.Kappa1
	}
	for cycle, mean := range means {
		turns := t.Rule().Sign(cycle)
		if len(means) == 1 {
			turns = t.Rule().Balance(t.Cycles)
		}
		higher.phase += 2 * turns * mean.ZI
	}
	return higher
}

// nextOrder estimates the next order of ⟨χZZ⟩, relative to the leading one. A failure raises the
// noise power by twice its degree times the strongest mode, which is at most a row's sum.
func nextOrder(p *task.Problem) float64 {
	var power, strongestMode float64
	mean, covariances := p.Faults.Widen(p.Gaussian.Mean, p.Gaussian.Within(0))
	for q, row := range covariances {
		rowSum := 0.0
		for _, covariance := range row {
			rowSum += math.Abs(covariance)
		}
		power = power + row[q] + mean[q]*mean[q]
		strongestMode = max(strongestMode, rowSum)
	}
	if p.Circuit != nil {
		// Its errors are listed by their likelihood, so none is a detour, and they may be heavier than the lightest.
		const heavier = 2
		return power + float64(p.Degree()+heavier)*strongestMode
	}
	flips := p.Faults.WithZ(noise.Flips(p.Gaussian.Dephasing(1))[0])
	return power + (float64(p.Code.DegreeZZ())*strongestMode + detours(p.Code, flips))
}

// detours estimates, relative to the lightest errors, the weight of heavier ones that go around the
// quietest qubits: each trades one quiet flip for two noisy ones. It is 0 for equal qubits.
func detours(code *prepared.Code, flips []float64) float64 {
	quiet, noisy := slices.Min(flips), slices.Max(flips)
	if quiet == noisy {
		return 0
	}
	return min(1, float64(code.DegreeZZ())*noisy*(noisy/quiet-1))
}

// LightestErrorsDominate reports whether the qubits are alike enough for the lightest errors to be the likeliest.
func LightestErrorsDominate(code *prepared.Code, flips []float64) bool {
	return detours(code, flips) <= trustedUpTo
}

// BeyondLeadingOrder returns a generous bound on what higher orders in the angles do to ⟨χZZ⟩. They scale
// the leading order by up to 1 + relative, and add heavier errors, which need not cancel where the
// lightest do: up to ofTwirled times the mean under physical twirling. The noise must be Gaussian.
func BeyondLeadingOrder(p *task.Problem) (relative, ofTwirled float64) {
	const eigenspacesCompared = 2 // one may rise as the other falls
	next := nextOrder(p)
	return math.Expm1(eigenspacesCompared * next), next
}

// BeyondOneCycle returns a generous bound on how far, relatively, the infidelity of the whole run
// departs from what one cycle's mean implies. It is infinite where the cumulants cannot tell.
func BeyondOneCycle(ctx context.Context, w *engine.Workspace, t task.Task) (float64, error) {
	const (
		budget       = 1e9 // nanoseconds
		hopeless     = 1
		widestSpread = 100 // of χZZ: its variance over its squared mean
	)
	if t.Cycles == 1 {
		return 0, nil
	}
	s, err := leadingSums(ctx, w, t, budget)
	if engine.OutOfReach(err) {
		return math.Inf(1), nil
	}
	if err != nil {
		return 0, err
	}
	c := s.cumulants(t)
	if math.IsNaN(c.Kappa2Incoherent) {
		c.Kappa2Incoherent = widestSpread * c.Kappa1 * c.Kappa1 * c.CorrelatedCycles / float64(t.Cycles)
	}
	margin := (-c.Kappa2Coherent + c.Phase*c.Phase + 4*c.Kappa2Incoherent + truncation(t, c)) / -c.Kappa1
	if !(margin < hopeless) {
		return math.Inf(1), nil
	}
	return margin, nil
}
