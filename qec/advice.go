package qec

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/task"
)

const (
	noCorrelation = "No correlation between qubits was given, and without one all eigenspaces are equally good."

	// The same two, where the angles are not each qubit's Z.
	noCorrelationOfAxes = "No correlation between the angles was given, and without one all eigenspaces are " +
		"equally good."
	sweepCorrelation = "Give measured angles as a trace, or sweep rho to see what is at stake."

	measureCorrelation = "To measure it, record the qubits' phases in simultaneous Ramsey experiments, and give " +
		"them as a trace. Or let the Bell states 00+11 and 01+10 of two like qubits decay for the same time, to " +
		"the contrasts E and O: rho = ln(E/O)/ln(E·O). Until then, sweep rho to see what is at stake."
)

// lacksCorrelation reports whether the noise is random, has no mean, and is known to be independent
// from qubit to qubit.
func (q question) lacksCorrelation() bool {
	random := false
	for _, source := range q.setting.problem.Source {
		switch source := source.(type) {
		case *noise.Gaussian:
			if !source.Symmetric() {
				return false
			}
			random = random || !source.Fixed()
		case noise.Telegraph:
			if sharesFluctuator(source) {
				return false
			}
			random = random || meanSquare(source.Couplings...) > 0
		default:
			return false
		}
	}
	return random
}

func sharesFluctuator(t noise.Telegraph) bool {
	taken := map[int]bool{} // the rows may differ in length
	for _, ofQubit := range t.Couplings {
		for fluctuator, coupling := range ofQubit {
			if coupling == 0 {
				continue
			}
			if taken[fluctuator] {
				return true
			}
			taken[fluctuator] = true
		}
	}
	return false
}

// hasEigenspaces reports whether there is more than one to choose from.
func hasEigenspaces(p *task.Problem) bool { return len(p.Interfering()) > 0 }

// correlationAdvice says what follows from the lack of a correlation, and how to find one.
func correlationAdvice(p *task.Problem) (consequence, remedy string) {
	consequence, remedy = noCorrelation, measureCorrelation
	between := "qubits"
	if p.Circuit != nil && !dephases(p.Circuit.Axes) {
		consequence, remedy = noCorrelationOfAxes, sweepCorrelation
		between = "the angles"
	}
	if !hasEigenspaces(p) {
		consequence = "No correlation between " + between + " was given, and one could change this choice."
	}
	return consequence, remedy
}

// wrapped breaks long lines between words, since a notebook would break them anywhere.
func wrapped(text string) string {
	const width = 90
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		line := ""
		for _, word := range unbrokenWords(paragraph) {
			switch {
			case line == "":
				line = word
			case utf8.RuneCountInString(line+" "+word) <= width:
				line += " " + word
			default:
				lines = append(lines, line)
				line = word
			}
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

// unbrokenWords splits at spaces, but keeps a phrase such as "ε = 0.1 ± 0.02" in one piece.
func unbrokenWords(text string) (words []string) {
	joinsNext := false
	for _, word := range strings.Fields(text) {
		isSign := slices.Contains([]string{"=", "±"}, word)
		if len(words) > 0 && (isSign || joinsNext) {
			words[len(words)-1] += " " + word
		} else {
			words = append(words, word)
		}
		joinsNext = isSign
	}
	return words
}
