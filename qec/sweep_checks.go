package qec

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// The checks here keep a row from carrying a label that its number does not belong to.

// at returns the model at a place in a sweep.
func (m Model) at(axes []Axis, place []int) (Model, error) {
	for i, a := range axes {
		before := m.Code
		if err := a.set(&m, place[i]); err != nil {
			return m, err
		}
		if a.isDistance() && !sameSize(before, m.Code) && slices.ContainsFunc(axes, Axis.listsCodes) {
			return m, errors.New("the sweeps over distance and over code both choose the code; drop one")
		}
	}
	for i, a := range axes[:max(0, len(axes)-1)] {
		if a.isUndoneIn(m, place[i]) {
			return m, fmt.Errorf("%sa later axis undoes the sweep over %s; list that axis first, or drop one",
				where(axes, place), a.name)
		}
	}
	return m, nil
}

// isUndoneIn reports whether setting the axis's value again would change the model. A code is let
// pass, since a later axis may fairly replace it by a copy with other coordinates.
func (a Axis) isUndoneIn(m Model, index int) bool {
	if a.parameter == nil || a.name == "code" {
		return false
	}
	again := m
	err := a.set(&again, index)
	return err == nil && !reflect.DeepEqual(a.parameter.get(again).Interface(), a.parameter.get(m).Interface())
}

// keepCommonHints drops the hints that hold at only some points, as where a sweep passes through 0.
func keepCommonHints(settings []*setting) {
	common := slices.Clone(settings[0].hints)
	for _, s := range settings {
		common = slices.DeleteFunc(common, func(hint string) bool { return !slices.Contains(s.hints, hint) })
	}
	for _, s := range settings {
		s.hints = common
	}
}

// samplerMark is one seeded realization of each custom sampler of a problem, as a hash.
type samplerMark struct {
	problem *task.Problem
	cycles  int
	hash    string // empty without custom samplers, and for one that ignores its seed
}

func markSamplers(problem *task.Problem, cycles int) samplerMark {
	mark := samplerMark{problem: problem, cycles: cycles}
	first := mark.draw()
	second := mark.draw()
	if first == second {
		mark.hash = first
	}
	return mark
}

func (m samplerMark) draw() (hash string) {
	for _, source := range m.problem.Source {
		if sampler, isCustom := source.(noise.Custom); isCustom {
			hash += sampler.Fingerprint(m.cycles)
		}
	}
	return hash
}

// checkSamplers looks for what a library cannot copy or name: a sampler that the sweep changed in
// place, and different samplers under one key.
func checkSamplers(marks []samplerMark) error {
	type storedAs struct {
		content string
		cycles  int
	}
	hashes := map[storedAs]string{}
	for _, mark := range marks {
		if mark.hash == "" {
			continue
		}
		if mark.draw() != mark.hash {
			return errors.New("the sweep changes one sampler in place, so every point would get its last state; " +
				"make a new sampler for each value")
		}
		key := storedAs{content: mark.problem.Content, cycles: mark.cycles}
		other, seen := hashes[key]
		if seen && other != mark.hash && key.content != "" {
			return errors.New("two different samplers of the sweep have the same Custom.Key, and the store would " +
				"mix them; put the swept value into the key")
		}
		hashes[key] = mark.hash
	}
	return nil
}
