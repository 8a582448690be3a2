package qec

import (
	"github.com/proseqec/proseqec/qec/internal/hook"
	"github.com/proseqec/proseqec/qec/internal/solve"
)

func init() {
	hook.Searches = func(model, axes any) (solve.Searches, error) { return model.(Model).searches(axes.([]Axis)) }
}

func (m Model) searches(axes []Axis) (solve.Searches, error) {
	points, err := m.expand(axes, itself)
	if err != nil {
		return solve.Searches{}, err
	}
	return solve.Searches{Options: m.options(), Jobs: jobsOf(points)}, nil
}
