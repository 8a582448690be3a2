package estimate

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// expansion is the second-order cumulant expansion, ε ≈ (1 − exp(κ₁ + κ₂/2)·cos Phase)/3.
type expansion struct {
	// allOrders takes the cumulants from the exact channel, and not from its leading order.
	allOrders bool
}

func (expansion) Design(context.Context, *Planner, task.Job) (Design, error) { return Design{}, nil }

func (e expansion) Conclude(ctx context.Context, w *engine.Workspace, t task.Task, _ Evidence) (task.Outcome, error) {
	s, engineName, err := e.sums(ctx, w, t)
	if err != nil {
		return task.Outcome{}, err
	}
	c := s.cumulants(t)
	// Writing a cycle's factor as an exponential adds its own square to κ₂.
	sameCycle := orZero(2 * (s.zi.Squares - s.zz.Squares))
	if t.Method == task.DirectCumulant {
		c.Kappa2Coherent += 4 * s.zi.Squares
		c.Kappa2Incoherent -= 4 * s.zz.Squares
		sameCycle = 0
	}
	terms := sortTerms(t, c, sameCycle)
	infidelity := protocol.Infidelity(terms.kept, c.Phase)

	change, err := e.possibleChange(ctx, w, t, c, terms)
	if err != nil {
		return task.Outcome{}, err
	}
	c.Dropped = relativeToTruth(change, infidelity)
	warnings := slices.Concat(s.warnings, terms.warnings)
	if terms.kept > 0 { // |Γ| > 1, and against so large an estimate any change looks small
		c.Dropped = math.Inf(1)
		warnings = append(warnings,
			"the expansion has diverged: κ₂/2 outweighs κ₁, so the estimate is no possible infidelity")
	}
	if !Holds(c) {
		warnings = append(warnings, fmt.Sprintf("%s: the dropped terms may change the infidelity by %s "+
			"(R_c σ^(d_Z−1) = %.2g, R_c σ^(d_Z+1) = %.2g); use the method sample",
			task.OutsideRegime, task.Percent(c.Dropped), c.CoherentScale, c.IncoherentScale))
	}
	return task.Outcome{Infidelity: infidelity, Engine: engineName, Cumulants: &c, Warnings: warnings}, nil
}

func (e expansion) sums(ctx context.Context, w *engine.Workspace, t task.Task) (s sums, engineName string, err error) {
	plan, err := t.Source.Plan(t.Cycles, 0)
	if err != nil {
		return sums{}, "", err
	}
	if err := t.Gaussian.Check(plan); err != nil {
		return sums{}, "", err
	}
	if e.allOrders {
		s, err = exactSums(ctx, w, t)
		return s, engine.Table.Name, err
	}
	s, err = leadingSums(ctx, w, t, secondBudget)
	return s, "wick", err
}

// exponent is κ₁ + κ₂/2, split into what the method keeps and what it omits.
type exponent struct {
	kept, omitted float64
	warnings      []string
}

func sortTerms(t task.Task, c task.Cumulants, sameCycle float64) exponent {
	keepsCoherent, keepsIncoherent := keptParts(t)
	e := exponent{kept: c.Kappa1, omitted: sameCycle}
	e.addSecond("coherent", c.Kappa2Coherent, keepsCoherent)
	e.addSecond("incoherent", c.Kappa2Incoherent, keepsIncoherent)
	return e
}

func (e *exponent) addSecond(name string, kappa2 float64, keep bool) {
	switch {
	case math.IsNaN(kappa2):
		e.warnings = append(e.warnings,
			"κ₂ "+name+" would cost more than the limit, so it was refused and is not in the estimate")
	case keep:
		e.kept += kappa2 / 2
	default:
		e.omitted += kappa2 / 2
	}
}

// keptParts says which parts of κ₂ the method's estimate uses.
func keptParts(t task.Task) (coherent, incoherent bool) {
	switch {
	case t.Method == task.FirstCumulant:
		return false, false
	case t.Method != task.Cumulant || t.Protocol.IsSequence():
		return true, true
	}
	coherent = t.Protocol == task.QECOnly && t.Code.Distance%2 == 1
	return coherent, !coherent
}

func orZero(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return x
}
