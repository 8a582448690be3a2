package qec

import (
	"fmt"
	"slices"
)

// wrongCountError refuses input that was written for a code of another size.
type wrongCountError struct{ error }

func wrongCount(format string, args ...any) error {
	return wrongCountError{fmt.Errorf(format, args...)}
}

// listLength is the number of values that a list needs. Its String says why, to complete a refusal.
type listLength interface {
	fmt.Stringer
	count() int
}

// partCount is the number of a code's qubits or generators.
type partCount struct {
	n     int
	parts string
}

func (c partCount) count() int { return c.n }

func (c partCount) String() string { return fmt.Sprintf("the code has %d %s", c.n, c.parts) }

// oneOrEach returns a new list: a copy of each or, if that is nil, the one value repeated.
func oneOrEach(name string, one float64, each []float64, length listLength) ([]float64, error) {
	switch {
	case each == nil:
		return slices.Repeat([]float64{one}, length.count()), nil
	case len(each) != length.count():
		return nil, wrongCount("%s has %d values, and %v", name, len(each), length)
	}
	return slices.Clone(each), nil
}
