package qec

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/proseqec/proseqec/qec/internal/task"
)

// String recommends, for each point, the simplest strategy that is within two standard errors or a
// thousandth of the best, with its gain and how to use it. It says so if that one's infidelity still
// looks over 20% higher than the best. The warnings follow.
func (c *Comparison) String() string { return withWarnings(c.recommendations(), c.Warnings()) }

func (c *Comparison) recommendations() string {
	var lines []string
	// A sweep that has a correlation at some point needs no advice on how to find one.
	allUncorrelated := !slices.ContainsFunc(c.points, func(p comparedPoint) bool { return !p.uncorrelated })
	for _, p := range c.points {
		prose := p.Tasks[twirledPROSE]
		lines = append(lines, p.where+p.recommendation()+erosion(prose.Problem, prose.Signs))
		if p.uncorrelated && !allUncorrelated && hasEigenspaces(prose.Problem) {
			consequence, _ := correlationAdvice(prose.Problem)
			lines = append(lines, consequence)
		}
	}
	if allUncorrelated && len(c.points) > 0 {
		withChoice := slices.IndexFunc(c.points, func(p comparedPoint) bool {
			return hasEigenspaces(p.Tasks[baseline].Problem)
		})
		consequence, remedy := correlationAdvice(c.points[max(0, withChoice)].Tasks[baseline].Problem)
		lines = append(lines, consequence, remedy)
	}
	return wrapped(strings.Join(lines, "\n"))
}

// lowest returns the strategy with the least infidelity; NaN counts as least.
func (p comparedPoint) lowest() int {
	lowest := baseline
	for strategy, outcome := range p.Outcomes {
		if cmp.Less(outcome.Infidelity, p.Outcomes[lowest].Infidelity) {
			lowest = strategy
		}
	}
	return lowest
}

// simplestNear returns the first strategy that is not clearly worse than the given one.
func (p comparedPoint) simplestNear(best int) int {
	const negligible, standardErrors = 1e-3, 2
	least := p.Outcomes[best].Infidelity
	for strategy := range best {
		slack := max(negligible*least, standardErrors*p.differenceErr(strategy, best))
		if p.Outcomes[strategy].Infidelity-least <= slack {
			return strategy
		}
	}
	return best
}

func (p comparedPoint) recommendation() string {
	lowest := p.lowest()
	if !(p.Outcomes[lowest].Infidelity >= 0) && p.Outcomes[lowest].Cumulants != nil {
		return "No recommendation: the expansion has diverged."
	}
	unresolved := p.Outcomes[lowest].StdErr >= p.Outcomes[lowest].Infidelity
	if unresolved && !p.Tasks[lowest].Faults.KeepsCyclesApart() {
		return "No recommendation: failures are too rare for these samples to compare."
	}
	pick := p.simplestNear(lowest)
	infidelity := withError(p.Outcomes[pick].Infidelity, p.Outcomes[pick].StdErr)
	caveat := approximation(p.Tasks[pick].Method)
	doubt := p.unresolvedLead(lowest, pick)
	if pick == baseline {
		return fmt.Sprintf("Nothing clearly beats QEC-only: ε = %s%s.%s", infidelity, caveat, doubt)
	}
	advice := fmt.Sprintf("Use %s: ε = %s, a gain of %v over QEC-only%s.%s",
		strategies[pick].name(), infidelity, p.gain(pick), caveat, doubt)
	if strategies[pick].encoding == PROSE {
		advice += "\n" + howTo(p.Tasks[pick].Problem, p.names, p.Tasks[pick].Signs)
	}
	return advice
}

// unresolvedLead returns a line on the lowest strategy, if it was passed over for a pick that looks materially worse.
func (p comparedPoint) unresolvedLead(lowest, pick int) string {
	const material = 1.2
	least := p.Outcomes[lowest]
	if p.Outcomes[pick].Infidelity <= material*least.Infidelity {
		return ""
	}
	return fmt.Sprintf("\n%s looks better, at ε = %s, but these samples do not resolve the difference; more would tell.",
		strategies[lowest].name(), withError(least.Infidelity, least.StdErr))
}

// approximation ends a sentence whose figures are neither exact nor sampled.
func approximation(method task.Method) string {
	switch {
	case method == task.Cumulant || method == task.FirstCumulant:
		return ", to leading order"
	case method.IsCumulant():
		return ", to second order in the cumulants"
	}
	return ""
}
