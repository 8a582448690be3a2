package qec

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/proseqec/proseqec/plotting"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/interrupt"
	"github.com/proseqec/proseqec/qec/internal/solve"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Ranking orders a code's eigenspaces under a model's noise.
type Ranking struct {
	// Best is the PROSE, and Optima all that tie with it, exactly or within sampling error.
	Best   Eigenspace
	Optima []Eigenspace
	// Operator takes the conventional codespace to Best.
	Operator string
	// OverConventional and OverPT say how many times lower Best's infidelity is, over the model's cycles
	// and under its protocol; for PT, which has no eigenspace, under LT. They are exact where that is
	// within reach, and otherwise sampled, with a cumulant method too. With other axes or several logical
	// qubits they get few samples by default, where the table takes the model; Samples or RelativeError ask for more.
	OverConventional, OverPT Gain
	// Indifferent says that all eigenspaces tie.
	Indifferent bool
	// Proven says that Best rests on no samples, and that neither more cycles nor higher orders in the
	// angles could put another eigenspace ahead. Basis says what they were ranked by.
	Proven   bool
	Basis    string
	Warnings []string

	problem    *task.Problem
	names      namer
	gainsOf    string // the run, or empty in a ranking that the first release saved
	contenders []task.Contender
	// uncorrelated says that the noise gives no correlation between qubits.
	uncorrelated bool
	erosion      string // how soon a frame loses Best
}

// Gain is a ratio of two infidelities. It is NaN where failures were too rare to tell one of them from zero.
type Gain struct{ Factor, StdErr float64 }

func (g Gain) String() string {
	if math.IsNaN(g.Factor) {
		return "unknown"
	}
	return withError(g.Factor, g.StdErr)
}

// withError leaves out an error that is far below the digits shown.
func withError(value, stdErr float64) string {
	if stdErr <= 1e-6*value {
		return fmt.Sprintf("%.4g", value)
	}
	return fmt.Sprintf("%.4g ± %.2g", value, stdErr)
}

// Search finds the protected stabilizer eigenspace (PROSE) for the model's noise, protocol and
// cycles. It ranks every eigenspace by the mean of one cycle, exactly for small codes and to leading
// order for larger ones. Where more cycles or higher orders could change the order it compares the
// close ones on the whole run. Past 2²⁴ eigenspaces it searches within SearchTime. With misreads, X or Y
// flips or matching, the Z errors alone give that order, and the best are then compared by sampling the model itself.
//
// With other axes than Z, or several logical qubits, it ranks the signs of every stabilizer that is a product of
// the axes, by the infidelity of the whole block. The mean of one cycle is then exact for fixed angles, and otherwise
// of leading order.
func (m Model) Search(ctx context.Context) (ranking *Ranking, err error) {
	return interrupt.Guard(ctx, func() (*Ranking, error) { return m.search(ctx) })
}

func (m Model) search(ctx context.Context) (*Ranking, error) {
	if lowered(m.Method) == Exact {
		m.Method = Sample // the search is exact wherever it can be
	}
	m.Eigenspace = Conventional
	q, err := m.ask(Model.newSetting)
	if err != nil {
		return nil, err
	}
	found, err := solve.Rank(ctx, m.options(), q.task)
	if err != nil {
		return nil, err
	}
	return q.ranking(found), nil
}

func (q question) ranking(found task.Ranking) *Ranking {
	names := q.namer()
	r := &Ranking{
		Operator:         names.shift(found.Contenders[0].Signs),
		OverConventional: Gain(found.OverConventional),
		OverPT:           Gain(found.OverPT),
		Proven:           found.Proven,
		Basis:            found.Basis,
		Warnings:         q.warnings(found.Warnings),
		problem:          q.task.Problem,
		names:            names,
		gainsOf:          found.GainsOf,
		contenders:       found.Contenders,
		uncorrelated:     q.lacksCorrelation(),
		erosion:          erosion(q.task.Problem, found.Contenders[0].Signs),
	}
	if found.GainsOf == "" {
		r.Warnings = append(r.Warnings, "an earlier release saved this ranking, and its gains may be those of one "+
			"cycle, of leading order, or of LT; search without the store for those of this run")
	}
	for _, c := range found.Contenders {
		if c.Optimal {
			r.Optima = append(r.Optima, names.bits(c.Signs))
		}
	}
	r.Best = r.Optima[0]
	allTie := float64(len(r.Optima)) == math.Ldexp(1, len(r.problem.Interfering()))
	// A circuit's ties may hide a small lead, which one cycle shows and its samples do not.
	leads := r.problem.Circuit != nil && !r.problem.IsConventional(found.Contenders[0].Signs)
	r.Indifferent = found.Basis == task.BySymmetry || allTie && !leads
	return r
}

// DataFrame lists the eigenspaces, best first: all of them up to 2¹⁶, and otherwise the best ones and
// the conventional. chi_zz is the mean of one cycle, exact or to leading order as Basis says. If whole
// runs were compared, infidelity and stderr hold what the search saw, which is of leading order where
// Basis names cumulants, and NaN for the eigenspaces that were too far behind.
//
// With other axes than Z, or several logical qubits, cycle_error takes the place of chi_zz: the mean chance of any
// logical error in one cycle. Of eigenspaces that tie in it, only some may have been run.
func (r *Ranking) DataFrame() dataframe.DataFrame {
	rows := r.contenders
	columns := eigenspaceColumns(r.names, func(i int) gf2.Vec { return rows[i].Signs })
	columns = append(columns, column(r.mean().column, func(i int) float64 { return rows[i].MeanZZ }))
	if rows[0].Evaluated() {
		columns = append(columns,
			column("infidelity", func(i int) float64 { return rows[i].Infidelity }),
			column("stderr", func(i int) float64 { return rows[i].StdErr }))
	}
	columns = append(columns, column("optimal", func(i int) bool { return rows[i].Optimal }))
	return frame(len(rows), columns...)
}

// meanNames are those of one cycle's mean: in a table, in words, and on an axis.
type meanNames struct{ column, meaning, label string }

func (r *Ranking) mean() meanNames {
	if r.problem.Circuit != nil {
		return meanNames{"cycle_error", "the chance of a logical error in one cycle", "error in one cycle"}
	}
	return meanNames{"chi_zz", "the mean of one cycle", "⟨χ^{ZZ}⟩ of one cycle"}
}

// String says which eigenspace to use, how to get there, and what it gains. The warnings follow.
func (r *Ranking) String() string { return withWarnings(r.answer(), r.Warnings) }

func (r *Ranking) answer() string {
	text := r.choice() + r.erosion
	if r.uncorrelated && hasEigenspaces(r.problem) {
		consequence, remedy := correlationAdvice(r.problem)
		text += "\n" + consequence + "\n" + remedy
	}
	return wrapped(text)
}

func (r *Ranking) choice() string {
	if r.Indifferent {
		return fmt.Sprintf("The eigenspace makes no difference here (by %s); keep the conventional one.", r.Basis)
	}
	text := fmt.Sprintf("PROSE: %s\n%s\n", r.Best, howTo(r.problem, r.names, r.contenders[0].Signs))
	if len(r.Optima) > 1 {
		text += fmt.Sprintf("%d of the listed eigenspaces tie for best.\n", len(r.Optima))
	}
	text += fmt.Sprintf(
		"Gain of this eigenspace, under %s:\n%v over the conventional one, %v over physical twirling.\n",
		cmp.Or(r.gainsOf, "an earlier release"), r.OverConventional, r.OverPT)
	return text + fmt.Sprintf("Ranked by %s.", r.Basis)
}

// labelled marks a label as one of leading order, if the basis has the given part.
func (r *Ranking) labelled(label, part string) string {
	if strings.Contains(r.Basis, part) {
		return label + ", to leading order"
	}
	return label
}

func howTo(p *task.Problem, names namer, signs gf2.Vec) string {
	if p.IsConventional(signs) {
		return "Keep the conventional codespace."
	}
	return fmt.Sprintf("Encode with %s:\n"+
		"apply %s to a conventional codeword, and measure syndromes against these signs.",
		names.signedNames(signs), names.shift(signs))
}

// Show displays the answer and the ranking.
func (r *Ranking) Show() {
	fmt.Println(r.answer())
	fmt.Println(r.labelled(r.mean().column+" is "+r.mean().meaning, task.ByLeadingMean) + ".")
	plotting.Show(r.DataFrame(), r.Warnings...)
}

// Plot draws each eigenspace's one-cycle mean or, if whole runs were compared with that of the
// conventional eigenspace, their infidelity.
func (r *Ranking) Plot() *plotting.Figure {
	const mostNamed, longestName = 32, 16
	spec := plotting.LineSpec{
		X: "eigenspace", Y: "y", By: []string{"kind"}, LogY: true,
		XLabel: "eigenspace", YLabel: r.labelled(r.mean().label, task.ByLeadingMean),
		Styles: map[string]plotting.Style{"PROSE": strategyStyles["PROSE"], "conventional": strategyStyles["QEC-only"]},
	}
	shown := r.contenders
	values := []columnMaker{column("y", func(i int) float64 { return shown[i].MeanZZ })}
	evaluated := slices.DeleteFunc(slices.Clone(r.contenders), func(c task.Contender) bool { return !c.Evaluated() })
	if slices.ContainsFunc(evaluated, func(c task.Contender) bool { return r.problem.IsConventional(c.Signs) }) {
		shown = evaluated
		spec.YLabel = r.labelled(infidelityLabel, task.ByCumulants)
		spec.Err = "stderr"
		values = []columnMaker{
			column("y", func(i int) float64 { return shown[i].Infidelity }),
			column("stderr", func(i int) float64 { return shown[i].StdErr }),
		}
	}
	x := column("eigenspace", func(i int) string { return string(r.names.bits(shown[i].Signs)) })
	if len(shown) > mostNamed || len(r.Best) > longestName {
		x = column("eigenspace", func(i int) int { return i + 1 })
		spec.XLabel = "eigenspace, by rank"
	}
	kind := column("kind", func(i int) string { return r.kindOf(shown[i]) })
	return drawn(plotting.Lines(frame(len(shown), append(values, x, kind)...), spec)).Note(r.Warnings...)
}

func (r *Ranking) kindOf(c task.Contender) string {
	switch {
	case r.problem.IsConventional(c.Signs):
		return "conventional"
	case c.Optimal:
		return "PROSE"
	}
	return "others"
}
