package qec

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/proseqec/proseqec/plotting"
	"github.com/proseqec/proseqec/qec/internal/digest"
	"github.com/proseqec/proseqec/qec/internal/schedule"
	"github.com/proseqec/proseqec/qec/internal/solve"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// This file is the boundary: a Model is validated and converted to a task here, once.

// setting is a code under its noise, with all that there is to tell the user about the two.
type setting struct {
	problem  *task.Problem
	angles   angleCount // of a whole cycle
	warnings []string
	fits     []*fitted
	hints    []string // of settings that have no effect
}

// newSetting compiles the model's code and noise. Their content is identified only where work is
// kept, since a custom sampler needs a key for that.
func (m Model) newSetting() (*setting, error) {
	cycle, err := newCycleAxes(m.Noise, m.Code)
	if err != nil {
		return nil, err
	}
	circuit, err := cycle.circuit()
	if err != nil {
		return nil, err
	}
	compiled, err := orNoiseless(m.Noise).compile(cycle)
	if err != nil {
		return nil, err
	}
	faults, err := m.faults(compiled, circuit)
	if err != nil {
		return nil, err
	}
	problem := &task.Problem{Code: m.Code.inner, Circuit: circuit, Faults: faults.Faults}
	if compiled.gaussian != nil {
		problem.Source = append(problem.Source, compiled.gaussian)
	}
	problem.Source = append(problem.Source, compiled.others...)
	if len(compiled.others) == 0 {
		problem.Gaussian = compiled.gaussian
	}
	if m.Store != "" || m.mayRemember(problem) {
		problem.Content, err = m.content(faults)
		problem.FormerContent = problem.Content
	}
	if m.Store != "" && err == nil && len(compiled.fits) > 0 {
		former := m
		former.Noise = withFormerFits(m.Noise)
		problem.FormerContent, err = former.content(faults)
	}
	return &setting{
		problem:  problem,
		angles:   cycle.all().angles(),
		warnings: slices.Concat(m.Code.notes(), cycle.warnings, compiled.warnings),
		fits:     compiled.fits,
		hints:    compiled.hints,
	}, err
}

// content identifies the code, the noise and the faults. It takes numbers as they were given, and none that a
// function such as exp has made, since those differ between processors in the last digit.
func (m Model) content(faults modelFaults) (string, error) {
	d := digest.New()
	for _, generator := range m.Code.inner.Generators {
		d.Text(generator.String())
	}
	digest.Add(d, "coordinates", m.Code.info.Coordinates)
	if m.Code.LogicalQubits() > 1 || m.Code.info.Logicals != nil { // they say what each logical qubit's result is of
		digest.Add(d, "logicals", m.Code.Logicals())
	}
	faults.describe(d)
	err := orNoiseless(m.Noise).describe(d)
	return d.Key(), err
}

// question is a valid model with its task.
type question struct {
	model   Model      // with its defaults
	bits    Eigenspace // of the task's signs, or Random
	task    task.Task
	setting *setting
}

// ask validates the model, and refuses it if it cannot be computed. settingOf may return a setting
// that it has compiled before.
func (m Model) ask(settingOf func(Model) (*setting, error)) (question, error) {
	q, err := m.pose(settingOf)
	if err != nil {
		return question{}, err
	}
	return q, solve.Check(q.task)
}

// pose only validates the model.
func (m Model) pose(settingOf func(Model) (*setting, error)) (question, error) {
	m = m.withDefaults()
	if err := m.validate(); err != nil {
		return question{}, err
	}
	eigenspace := m.Eigenspace
	if eigenspace == PROSE || eigenspace == Random {
		eigenspace = Conventional // until the search has run, or the draw is made
	}
	bits, err := m.Code.resolve(eigenspace)
	if err != nil {
		return question{}, err
	}
	s, err := settingOf(m)
	if err != nil {
		return question{}, err
	}
	signs, err := s.problem.Eigenspaces().Signs(string(bits))
	if err != nil {
		return question{}, err
	}
	t := task.Task{Problem: s.problem, Settings: m.settings(), Signs: signs, WantsPROSE: m.Eigenspace == PROSE}
	if m.Eigenspace == Random {
		bits = Random
		t.RandomEigenspace = !t.EigenspaceBlind() // where all are alike, any one stands for the draw
	}
	return question{model: m, bits: bits, task: t, setting: s}, nil
}

// warnings returns those on the code and noise, then the given ones, then the hints; each once.
func (q question) warnings(fromWork ...[]string) []string {
	warnings := slices.Clone(q.setting.warnings)
	for _, fit := range q.setting.fits {
		warnings = append(warnings, fit.warnings(q.model.Cycles)...)
	}
	return task.Distinct(slices.Concat(warnings, slices.Concat(fromWork...), q.setting.hints))
}

func (m Model) options() solve.Options {
	return solve.Options{
		Store:       m.Store,
		Memory:      m.memory(),
		NewProgress: func(label string) schedule.Progress { return plotting.NewProgress(label) },
		Announce:    func(message string) { fmt.Fprintln(os.Stderr, "Note:", message) },
	}
}

// settled returns the model's task with its searches made, for a question that takes no average over
// the noise and uses no store.
func (m Model) settled(ctx context.Context) (t task.Task, warnings []string, err error) {
	m.Method = Sample
	m.Store = ""
	q, err := m.pose(Model.newSetting)
	if err != nil {
		return task.Task{}, nil, err
	}
	if err := q.checkSingleCycle(); err != nil {
		return task.Task{}, nil, err
	}
	settled, err := solve.Settle(ctx, m.options(), q.task)
	return settled.Task, q.warnings(settled.SearchWarnings), err
}

// checkSingleCycle refuses a model whose cycles have no logical Z channel of their own to look into.
func (q question) checkSingleCycle() error {
	switch faults := q.task.Faults; {
	case q.task.Circuit != nil:
		return fmt.Errorf("a cycle's channel as χZZ and χZI, its syndromes and its terms cannot be given with %s; "+
			"use Transfer for the channel, or Run for the infidelity", q.task.Departure())
	case !faults.KeepsCyclesApart():
		return fmt.Errorf("a cycle's channel and its terms cannot be given with %s; use Run for the infidelity",
			faults.Link())
	case q.model.Eigenspace == Random:
		return errors.New("a cycle's channel and its terms need a fixed eigenspace; give its bits, or use the " +
			"protocol pt for one cycle's mean over all")
	}
	return solve.Check(q.task)
}
