package estimate

import (
	"context"
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/cumulant"
	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// trustedUpTo is the relative size of the dropped terms above which an expansion warns.
const trustedUpTo = 0.15

// Holds reports whether the dropped terms are small enough to trust the expansion.
func Holds(c task.Cumulants) bool { return c.Dropped <= trustedUpTo }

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
	shift, relative, err := beyondLeadingOrder(ctx, w, t, c.Kappa1)
	if err != nil {
		return 0, err
	}
	// The second cumulant and the phase weigh larger angles, so they are off by more.
	shiftedExponent := terms.kept + shift + relative*orZero(c.Kappa2Coherent)
	shiftedPhase := c.Phase * (1 + relative)
	return change + math.Abs(protocol.Infidelity(shiftedExponent, shiftedPhase)-infidelity), nil
}

// truncation estimates the third and fourth cumulants.
func truncation(t task.Task, c task.Cumulants) float64 {
	correlatedShare := c.CorrelatedCycles / float64(t.Cycles)
	return cumulant.Truncation(c.Kappa1, orZero(c.Kappa2Coherent), c.Kappa2Incoherent, correlatedShare,
		t.Code.DegreeZZ(), t.Code.OddDistance)
}

// beyondLeadingOrder returns how much higher orders change κ₁, absolutely and relatively: from the
// exact mean where that is cheap, and otherwise from the total noise power, which sets the next order.
func beyondLeadingOrder(
	ctx context.Context, w *engine.Workspace, t task.Task, kappa1 float64,
) (shift, relative float64, err error) {
	if engine.ForSampling(t.Code).SumsSyndromes {
		means, err := w.ExactMeans(ctx, t.Encoding(), t.Cycles, engine.CheapTerms)
		if err == nil {
			sumZZ, _ := engine.SumZZ(means, t.Cycles)
			shift = -2*sumZZ - kappa1
			if kappa1 != 0 {
				relative = shift / kappa1
			}
			return shift, relative, nil
		}
		if !engine.OutOfReach(err) {
			return 0, 0, err
		}
	}
	relative = nextOrder(t.Problem)
	return relative * kappa1, relative, nil
}

// nextOrder estimates the next order of ⟨χZZ⟩, relative to the leading one. A failure raises the
// noise power by twice its degree times the strongest mode, which is at most a row's sum.
func nextOrder(p *task.Problem) float64 {
	var power, strongestMode float64
	for q, row := range p.Gaussian.Within(0) {
		rowSum := 0.0
		for _, covariance := range row {
			rowSum += math.Abs(covariance)
		}
		power = power + row[q] + p.Gaussian.Mean[q]*p.Gaussian.Mean[q]
		strongestMode = max(strongestMode, rowSum)
	}
	flips := noise.Flips(p.Gaussian.Dephasing(1))[0]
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
