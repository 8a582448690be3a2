package qec

import (
	"errors"
	"fmt"
	"slices"
)

// distanceName is the name by which fits know the axis of a code's size.
const distanceName = "distance"

func (a Axis) isDistance() bool { return a.name == distanceName && a.numbers != nil }

func (a Axis) listsCodes() bool { return a.name == "code" && a.parameter != nil }

// sameSize tells a copy of a code, as with other coordinates, from another member of its family.
func sameSize(a, b *Code) bool {
	return a == b || a != nil && b != nil && a.Qubits() == b.Qubits()
}

// distanceAxis returns the place of the distance among the axes.
func (r *Result) distanceAxis() (int, error) {
	along := slices.IndexFunc(r.axes, Axis.isDistance)
	if along < 0 {
		return 0, errors.New(`the sweep has no axis named "distance"; ` +
			`add one, such as datasets.OverDistance("surface", 3, 5, 7)`)
	}
	return along, r.axes[along].checkFittable()
}

// checkFittable refuses a repeated value, whose points would be one sample counted twice.
func (a Axis) checkFittable() error {
	distinct := slices.Compact(slices.Sorted(slices.Values(a.numbers)))
	if len(distinct) < max(2, len(a.numbers)) {
		return fmt.Errorf("a fit needs at least two values of %s, each listed once; the sweep has %v", a.name, a.numbers)
	}
	return nil
}

// explainAlongDistance adds the cause to a wrongCountError, if it is the sweep that changes the code's size.
func explainAlongDistance(axes []Axis, err error) error {
	changesSize := func(a Axis) bool { return a.isDistance() && len(a.numbers) > 1 }
	if !slices.ContainsFunc(axes, changesSize) || !errors.As(err, new(wrongCountError)) {
		return err
	}
	return fmt.Errorf("%w; what is given for each qubit or generator cannot follow the distance, "+
		"so give one for all", err)
}
