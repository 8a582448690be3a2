package qec

import (
	"fmt"
	"strings"

	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// angleCount is the number of angles that a source has in a cycle. It checks lists against that.
type angleCount struct {
	n    int
	axes []stabilizer.Pauli // nil where there is an angle for each qubit
}

func (a angleCount) count() int { return a.n }

// noun is what a list has an entry for.
func (a angleCount) noun() string {
	if a.axes == nil {
		return "qubit"
	}
	return "angle"
}

// String completes a refusal. It lists the axes, since their order is what the user needs to know.
func (a angleCount) String() string {
	const mostNamed = 64
	if a.axes == nil {
		return partCount{n: a.n, parts: "qubits"}.String()
	}
	var names []string
	for _, axis := range a.axes[:min(a.n, mostNamed)] {
		names = append(names, axis.SparseName())
	}
	if a.n > mostNamed {
		names = append(names, "…")
	}
	return fmt.Sprintf("about gives %d angles (%s)", a.n, strings.Join(names, " "))
}

// each expands one value, or checks a list of them.
func (a angleCount) each(name string, one float64, each []float64, least float64) ([]float64, error) {
	values, err := oneOrEach(name, one, each, a)
	for _, value := range values {
		if !(value >= least && value <= noise.MaxSigma) {
			return nil, fmt.Errorf("%s is %g; it must lie between %g and %g", name, value, least, noise.MaxSigma)
		}
	}
	return values, err
}

// checkRows checks rows of angles.
func (a angleCount) checkRows(name string, rows [][]float64) error {
	for i, row := range rows {
		switch {
		case len(row) != a.n && a.axes == nil:
			return wrongCount("row %d of %s has %d values; it needs %d, one per qubit", i+1, name, len(row), a.n)
		case len(row) != a.n:
			return wrongCount("row %d of %s has %d values, and %v", i+1, name, len(row), a)
		}
		if _, err := a.each("an angle", 0, row, -noise.MaxSigma); err != nil {
			return fmt.Errorf("row %d of %s: %w", i+1, name, err)
		}
	}
	return nil
}
