package qec

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/proseqec/proseqec/plotting"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Estimate is one infidelity, with how it was obtained.
type Estimate struct {
	// StdErr is the sampling error. It is 0 for the methods that do not sample.
	Infidelity, StdErr float64
	Samples            int
	Seed               uint64
	Method             Method
	// Engine is "table" (all syndromes summed), "frontier" (syndromes sampled) or "wick"; with misreads,
	// X flips or matching it is "record" or "matching".
	Engine   string
	Protocol Protocol
	// Eigenspace holds the bits that were used, or Random, and Sequence those that LDD chose.
	Eigenspace Eigenspace
	Sequence   Protocol
	// Cumulants is set by the cumulant methods.
	Cumulants *Cumulants
	Warnings  []string
	// ErrorPerCycle is (1 − (1 − 2P)^(1/R))/2, where P = 3/2 · Infidelity is the chance of a logical flip
	// in the X basis after R cycles. It depends on R where rotations build up. For R > 1, it and its
	// error are NaN once P is not clearly below 1/2. With X or Y flips, P is the chance of any logical
	// error, and the value's error also covers not knowing how P divides among X, Y and Z. The same holds
	// where the axes make several logical operators, and for the block of k logical qubits, whose P is
	// (1 + 2⁻ᵏ) · Infidelity.
	ErrorPerCycle, ErrorPerCycleStdErr float64
	// LogicalQubits has an entry for each, as [Code.Logicals] defines them, where there are several.
	// Infidelity is then that of the whole block, and it alone decides when sampling stops.
	LogicalQubits []QubitEstimate
}

// QubitEstimate is the infidelity of one logical qubit: 2/3 of the chance that it suffers X, Y or Z in
// the run's Pauli-twirled channel. That is its average infidelity with the others maximally mixed.
type QubitEstimate struct {
	_ [0]func() // rules out == and literals without field names, so that any field can be added

	Infidelity, StdErr float64
}

// String returns the infidelity, with its error if it has one.
func (q QubitEstimate) String() string { return withError(q.Infidelity, q.StdErr) }

// Result holds an estimate for each point of a sweep; the last axis changes fastest.
type Result struct {
	// Estimates is a copy: sorting or cutting it changes no table or plot.
	Estimates []Estimate

	estimates []Estimate
	axes      []Axis
	rows      []row
	compared  bool // the rows of a point are the strategies of a comparison
}

// row says what an estimate was asked for.
type row struct {
	place    []int
	encoding Eigenspace // as it was asked for
	doubted  bool       // the method itself warned of its number or its error
	// misread says that the run is decoded as a whole, and so is no sum of cycles.
	misread bool
	// largest is the infidelity of a run that has failed.
	largest float64
}

func newResult(axes []Axis, points []point, replies []task.Reply) *Result {
	r := &Result{axes: axes}
	for i, p := range points {
		for k, q := range p.questions {
			r.estimates = append(r.estimates, q.estimate(replies[i].Tasks[k], replies[i].Outcomes[k]))
			r.rows = append(r.rows, row{
				place:    p.place,
				encoding: q.model.Eigenspace,
				doubted:  replies[i].Outcomes[k].Doubted(),
				misread:  q.task.Faults.Misread != nil,
				largest:  task.LargestInfidelity(q.task.Code.K),
			})
		}
	}
	r.Estimates = slices.Clone(r.estimates)
	for i, e := range r.estimates {
		r.Estimates[i].LogicalQubits = slices.Clone(e.LogicalQubits)
	}
	return r
}

func (q question) estimate(settled task.Settled, outcome task.Outcome) Estimate {
	e := Estimate{
		Infidelity: outcome.Infidelity,
		StdErr:     outcome.StdErr,
		Samples:    outcome.Samples,
		Seed:       q.model.Seed,
		Method:     q.model.Method,
		Engine:     outcome.Engine,
		Protocol:   q.model.Protocol,
		Eigenspace: q.bits,
		Sequence:   Protocol(settled.Sequence),
		Cumulants:  (*Cumulants)(outcome.Cumulants),
		Warnings:   q.warnings(settled.SearchWarnings, outcome.Warnings),
	}
	possible := logicalErrorsOf(q.task.Problem)
	e.ErrorPerCycle, e.ErrorPerCycleStdErr = possible.perCycle(e.Infidelity, e.StdErr, q.model.Cycles)
	for _, qubit := range outcome.Qubits {
		e.LogicalQubits = append(e.LogicalQubits, QubitEstimate{Infidelity: qubit.Infidelity, StdErr: qubit.StdErr})
	}
	if q.model.Eigenspace == PROSE {
		e.Eigenspace = Eigenspace(q.task.Eigenspaces().Bits(settled.Signs))
	}
	return e
}

// warningKind groups the warnings that differ only in their figures.
func warningKind(warning string) string {
	if strings.HasPrefix(warning, task.OutsideRegime) {
		return task.OutsideRegime
	}
	return warning
}

// Warnings returns each warning once, with the points that it concerns.
func (r *Result) Warnings() (warnings []string) {
	rowsOfKind := map[string][]int{}
	for i, e := range r.estimates {
		for _, warning := range e.Warnings {
			kind := warningKind(warning)
			if rowsOfKind[kind] == nil {
				warnings = append(warnings, warning)
			}
			rowsOfKind[kind] = append(rowsOfKind[kind], i)
		}
	}
	for k, warning := range warnings {
		rows := rowsOfKind[warningKind(warning)]
		standsForOthers := len(rows) > 1 && warningKind(warning) != warning
		if len(rows) == len(r.estimates) && !standsForOthers {
			continue
		}
		warnings[k] = where(r.axes, r.rows[rows[0]].place) + warning
		switch {
		case len(rows) == 1:
		case len(r.axes) == 0: // only a comparison has several rows without a sweep
			warnings[k] += fmt.Sprintf(" (for %d of the strategies)", len(rows))
		default:
			warnings[k] += fmt.Sprintf(" (and at %d more)", len(rows)-1)
		}
	}
	return warnings
}

func (a Axis) column(name string, index func(row int) int) columnMaker {
	switch {
	case a.numbers == nil:
		return column(name, func(i int) string { return a.labels[index(i)] })
	case a.whole:
		return column(name, func(i int) int { return int(a.numbers[index(i)]) })
	}
	return column(name, func(i int) float64 { return a.numbers[index(i)] })
}

// DataFrame has a row per estimate: the swept parameters, then eigenspace, protocol, method, engine,
// infidelity, stderr, samples and seed. A swept eigenspace is named "encoding", because the
// eigenspace column holds bits, or "random". The cumulants, the LDD sequence and the warnings follow where
// there are any, then error_per_cycle and error_per_cycle_stderr, and with several logical qubits
// infidelity_1, stderr_1 and so on. These last get a trailing underscore if an axis has their name.
// Print and save it with [plotting.Show] and [plotting.WriteCSV]: gota's own methods write 1e-12 as 0.000000.
func (r *Result) DataFrame() dataframe.DataFrame {
	return frame(len(r.estimates), slices.Concat(r.columns(), r.perCycleColumns(), r.qubitColumns())...)
}

// qubitColumns has NaN in the rows that lack a logical qubit, or have just one.
func (r *Result) qubitColumns() (columns []columnMaker) {
	most := 0
	for _, e := range r.estimates {
		most = max(most, len(e.LogicalQubits))
	}
	for q := range most {
		at := func(i int) QubitEstimate {
			if qubits := r.estimates[i].LogicalQubits; q < len(qubits) {
				return qubits[q]
			}
			return QubitEstimate{Infidelity: math.NaN(), StdErr: math.NaN()}
		}
		columns = append(columns,
			column(r.freeName(fmt.Sprint("infidelity_", q+1)), func(i int) float64 { return at(i).Infidelity }),
			column(r.freeName(fmt.Sprint("stderr_", q+1)), func(i int) float64 { return at(i).StdErr }))
	}
	return columns
}

func (a Axis) columnName() string {
	if a.name == "eigenspace" {
		return "encoding"
	}
	return a.name
}

func (r *Result) columns() (columns []columnMaker) {
	e := r.estimates
	for k, a := range r.axes {
		switch a.name {
		case "protocol", "method", "samples", "seed":
			continue // every result has these columns
		}
		columns = append(columns, a.column(a.columnName(), func(i int) int { return r.rows[i].place[k] }))
	}
	columns = append(columns,
		column("eigenspace", func(i int) string { return string(e[i].Eigenspace) }),
		column("protocol", func(i int) string { return string(e[i].Protocol) }),
		column("method", func(i int) string { return string(e[i].Method) }),
		column("engine", func(i int) string { return e[i].Engine }),
		column("infidelity", func(i int) float64 { return e[i].Infidelity }),
		column("stderr", func(i int) float64 { return e[i].StdErr }),
		column("samples", func(i int) int { return e[i].Samples }),
		column("seed", func(i int) string { return fmt.Sprint(e[i].Seed) })) // gota has no type for all 64 bits
	if slices.ContainsFunc(e, func(e Estimate) bool { return e.Cumulants != nil }) {
		columns = append(columns, columnsOfCumulants(e)...)
	}
	if slices.ContainsFunc(e, func(e Estimate) bool { return e.Sequence != "" }) {
		columns = append(columns, column("sequence", func(i int) string { return string(e[i].Sequence) }))
	}
	if slices.ContainsFunc(e, func(e Estimate) bool { return e.Warnings != nil }) {
		columns = append(columns, column("warnings", func(i int) string { return strings.Join(e[i].Warnings, " | ") }))
	}
	return columns
}

// isResultColumn reports whether a result may have a column of that name, which no sweep may shadow.
func isResultColumn(name string) bool {
	for _, c := range cumulantColumns {
		if c.name == name {
			return true
		}
	}
	return slices.Contains([]string{
		"encoding", "engine", "infidelity", "stderr", "sequence", "warnings",
		"strategy", "gain", "gain_stderr", "first", "second", "difference",
	}, name)
}

// Show displays the table, with the warnings below it.
func (r *Result) Show() { show(r.DataFrame(), r.Warnings()) }

// String returns the table as text, with the warnings below it.
func (r *Result) String() string {
	return withWarnings(strings.TrimRight(plotting.Text(withoutWarnings(r.DataFrame())), "\n"), r.Warnings())
}

func show(df dataframe.DataFrame, warnings []string) { plotting.Show(withoutWarnings(df), warnings...) }

func withoutWarnings(df dataframe.DataFrame) dataframe.DataFrame {
	if slices.Contains(df.Names(), "warnings") {
		return df.Drop("warnings")
	}
	return df
}

func withWarnings(text string, warnings []string) string {
	parts := []string{text}
	for _, warning := range warnings {
		parts = append(parts, wrapped("Note: "+warning))
	}
	return strings.Join(parts, "\n")
}
