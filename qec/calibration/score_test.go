package calibration

import (
	"context"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/proseqec/proseqec/qec"
)

// doubt matches the warnings that disown an error bar.
var doubt = regexp.MustCompile(`heavy tail|too few|unreliable|no sample|stopped at`)

// doubtOfQubits matches the warnings that disown the bars of some logical qubits.
var doubtOfQubits = regexp.MustCompile(`logical qubits \[([0-9 ]*)] (fail too seldom|are so much safer)`)

// warningsOnQubit puts such a warning, where it lists the qubit, into words that doubt matches.
func warningsOnQubit(warnings []string, qubit int) []string {
	for _, warning := range warnings {
		listed := doubtOfQubits.FindStringSubmatch(warning)
		if listed != nil && slices.Contains(strings.Fields(listed[1]), fmt.Sprint(qubit)) {
			return []string{"unreliable: " + warning}
		}
	}
	return warnings
}

// An outcome is an estimate beside its exact answer.
type outcome struct {
	estimate qec.Estimate
	exact    reference
	qubits   []outcome // of each logical qubit, where there are several
}

func (t *trial) run(ctx context.Context) (outcome, error) {
	result, err := t.model.Run(ctx)
	if err != nil {
		return outcome{}, err
	}
	estimate := result.Estimates[0]
	scored := run{t.model.Protocol, t.model.Cycles}
	if scored.protocol == qec.LDD {
		scored.protocol = estimate.Sequence
	}
	block := outcome{estimate: estimate, exact: t.exact(scored)}
	if t.exactQubits != nil {
		for i, exact := range t.exactQubits(scored) {
			own := estimate
			own.Infidelity, own.StdErr = estimate.LogicalQubits[i].Infidelity, estimate.LogicalQubits[i].StdErr
			own.Warnings = warningsOnQubit(estimate.Warnings, i+1)
			block.qubits = append(block.qubits, outcome{estimate: own, exact: exact})
		}
	}
	return block, nil
}

// bars is the error in standard errors, after the reference's tolerance. A NaN anywhere makes it infinite.
func (o outcome) bars() float64 {
	excess := math.Abs(o.estimate.Infidelity-o.exact.value) - o.exact.tolerance*o.exact.value
	switch {
	case math.IsNaN(excess + o.estimate.StdErr):
		return math.Inf(1)
	case excess <= 0:
		return 0
	}
	return excess / o.estimate.StdErr
}

func (o outcome) warned() bool { return slices.ContainsFunc(o.estimate.Warnings, doubt.MatchString) }

func (o outcome) String() string {
	e := o.estimate
	return fmt.Sprintf("%.7g ± %.2g (%s, %d samples), exact %.7g (to %.0e): %.1f bars %q",
		e.Infidelity, e.StdErr, e.Engine, e.Samples, o.exact.value, o.exact.tolerance, o.bars(), e.Warnings)
}

// A score counts outcomes by their kind.
type score struct {
	estimates, withinTwo, warned, negative int
	confidentlyWrong                       int // beyond five bars, without a warning
	// A bar below the reference's tolerance is hardly tested, so those above it are also counted alone.
	wide, wideWithinTwo int
	roughReferences     int
}

func count(counter *int, happened bool) {
	if happened {
		*counter++
	}
}

func (s *score) add(o outcome) {
	s.estimates++
	count(&s.withinTwo, o.bars() <= 2)
	count(&s.warned, o.warned())
	count(&s.negative, o.estimate.Infidelity < 0)
	count(&s.confidentlyWrong, o.bars() > 5 && !o.warned())
	wide := o.estimate.StdErr > o.exact.tolerance*o.exact.value
	count(&s.wide, wide)
	count(&s.wideWithinTwo, wide && o.bars() <= 2)
	count(&s.roughReferences, o.exact.tolerance > accuracy)
}

func (s score) percent(count int) float64 { return 100 * float64(count) / float64(s.estimates) }

// A scoreboard has a score for all outcomes, and one for each family, engine and protocol.
type scoreboard map[string]score

const (
	overall   = "all"
	eachQubit = "logical qubits" // which count in no other group
)

func (b scoreboard) add(t *trial, o outcome) {
	protocol := string(t.model.Protocol)
	if strings.Trim(protocol, "01") == "" {
		protocol = "sequence"
	}
	groups := []string{overall, "family " + t.family, "engine " + o.estimate.Engine, "protocol " + protocol}
	for _, group := range groups {
		s := b[group]
		s.add(o)
		b[group] = s
	}
	for _, qubit := range o.qubits {
		s := b[eachQubit]
		s.add(qubit)
		b[eachQubit] = s
	}
}

func (b scoreboard) String() string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\testimates\twithin 2 bars\tunwarned beyond 5\twarn\tnegative\t"+
		"bars above tolerance: within 2\trough references")
	for _, group := range slices.Sorted(maps.Keys(b)) {
		s := b[group]
		fmt.Fprintf(table, "%s\t%d\t%.1f%%\t%d\t%.1f%%\t%d\t%d of %d\t%d\n", group, s.estimates, s.percent(s.withinTwo),
			s.confidentlyWrong, s.percent(s.warned), s.negative, s.wideWithinTwo, s.wide, s.roughReferences)
	}
	_ = table.Flush() // writing to memory cannot fail
	return text.String()
}
