package playground

import (
	"fmt"
	"slices"
	"strings"

	"github.com/proseqec/proseqec/qec"
)

const strategies = 5

// report lists the right-hand end of each curve. Its lines are short, because Jupyter breaks long
// ones in mid-word.
func report(model qec.Model, comparison *qec.Comparison) string {
	table := comparison.DataFrame()
	first := table.Nrow() - strategies
	names := table.Col("strategy").Records()[first:]
	gains := table.Col("gain").Float()[first:]
	ends := comparison.Estimates[first:]

	source := "by cumulants (dashed)"
	if ends[0].Method == qec.Sample {
		source = "sampled (markers)"
	}
	lines := []string{fmt.Sprintf("At R = %d, %s:", model.Cycles, source)}
	for i, e := range ends {
		line := fmt.Sprintf("  %-9s ε = %.3e   gain %5.2f", names[i], e.Infidelity, gains[i])
		if e.StdErr > 0 {
			line += fmt.Sprintf("   error of ε %.1g", e.StdErr)
		}
		if !(e.Infidelity >= 0 && ends[0].Infidelity >= 0) {
			line = fmt.Sprintf("  %-9s the expansion has diverged", names[i])
		}
		lines = append(lines, line)
	}
	for i, name := range names {
		if strings.HasSuffix(name, "PROSE") {
			lines = append(lines, fmt.Sprintf("%-8s uses %s", name, signs(model.Code, ends[i].Eigenspace)))
		}
	}
	for _, warning := range comparison.Warnings() {
		lines = append(lines, wrap("Note: "+warning)...)
	}
	return strings.Join(lines, "\n")
}

// signs names an eigenspace by its Z stabilizers, or else by its bits.
func signs(code *qec.Code, eigenspace qec.Eigenspace) string {
	if len(code.ZStabilizers()) == 0 {
		return "any eigenspace: no stabilizer is made of Z alone"
	}
	if listed, err := code.Eigenspaces(); err == nil {
		if row := slices.Index(listed.Col("eigenspace").Records(), string(eigenspace)); row >= 0 {
			return listed.Col("signs").Records()[row]
		}
	}
	return string(eigenspace)
}

// wrap breaks text between words.
func wrap(text string) (lines []string) {
	const width = 90
	for _, word := range strings.Fields(text) {
		last := len(lines) - 1
		if last >= 0 && len([]rune(lines[last]+" "+word)) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
