package qec

import (
	"fmt"
	"maps"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/memo"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// point is one place in a sweep, with the questions that are asked there.
type point struct {
	place     []int // the index along each axis
	where     string
	questions []question
}

// job asks for every question, and for the error of every difference between two.
func (p point) job() task.Job {
	job := task.Job{Where: p.where}
	for second, q := range p.questions {
		job.Tasks = append(job.Tasks, q.task)
		for first := range second {
			job.Pairs = append(job.Pairs, task.Pair{First: first, Second: second})
		}
	}
	return job
}

func itself(m Model) []Model { return []Model{m} }

// expand validates every point before any is computed. variants turns the model at a place into
// those to evaluate there.
func (m Model) expand(axes []Axis, variants func(Model) []Model) ([]point, error) {
	places, err := grid(axes)
	if err != nil {
		return nil, err
	}
	shared := sharedSettings{axes: axes, store: m.Store}
	points := make([]point, len(places))
	for i, place := range places {
		here, err := m.at(axes, place)
		if err != nil {
			return nil, err
		}
		p := point{place: place, where: where(axes, place)}
		for _, variant := range variants(here) {
			q, err := variant.ask(func(m Model) (*setting, error) { return shared.at(place, m) })
			if err != nil {
				return nil, fmt.Errorf("%s%w", p.where, explainAlongDistance(axes, err))
			}
			p.questions = append(p.questions, q)
		}
		points[i] = p
	}
	keepCommonHints(slices.Collect(maps.Values(shared.compiled)))
	return points, checkSamplers(shared.marks)
}

// sharedSettings compiles a code and noise once for all the points of a sweep that have them.
type sharedSettings struct {
	axes     []Axis
	store    string
	compiled memo.Map[int, *setting] // by the place along the axes that change either
	marks    []samplerMark
}

func (s *sharedSettings) at(place []int, m Model) (*setting, error) {
	index := 0
	for i, a := range s.axes {
		if !a.keepsProblem() {
			index = index*len(a.labels) + place[i]
		}
	}
	return s.compiled.Get(index, func() (*setting, error) {
		m.Store = s.store // the sweep has one store, whatever an axis does to the field
		if slices.ContainsFunc(s.axes, func(a Axis) bool { return a.name == "tau" }) {
			m.Noise = withStatedTau(m.Noise)
		}
		compiled, err := m.newSetting()
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(s.axes, func(a Axis) bool { return a.parameter == nil }) {
			s.marks = append(s.marks, markSamplers(compiled.problem, m.Cycles))
		}
		return compiled, nil
	})
}
