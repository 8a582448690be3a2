// Package estimate averages the channel over the noise, by sampling, exactly, or in cumulants.
//
// Each method is an Estimator. It first says which realizations a task needs, if any. The scheduler
// draws them, alone or in shards, and hands back their moments; the estimator then concludes. What
// each method needs of a model is stated once, in Methods, and every refusal follows from that table.
package estimate

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Estimator is one way to average over the noise.
type Estimator interface {
	// Design says which realizations the tasks of a job need.
	Design(ctx context.Context, planner *Planner, job task.Job) (Design, error)
	// Conclude returns the task's outcome, given what was seen of those realizations.
	Conclude(ctx context.Context, w *engine.Workspace, t task.Task, seen Evidence) (task.Outcome, error)
}

// Method is an estimator with what it needs of a model.
type Method struct {
	Name      task.Method
	Estimator Estimator

	NeedsGaussian          bool
	NeedsIndependentCycles bool
	// NeedsTable says that the labels of the code's errors must fit in memory.
	NeedsTable bool
	// FollowsRuns says that the method can take what lasts from cycle to cycle: an engine's state, or a
	// random eigenspace.
	FollowsRuns bool
	// Bound says when the method gives the decoupling bound, which is not linear in the channel.
	Bound BoundSupport
}

// BoundSupport is the condition under which a method gives the decoupling bound.
type BoundSupport int

// The conditions.
const (
	Always BoundSupport = iota
	WithWholeChannels
	WithFixedAngles
)

// Methods lists every method.
var Methods = []Method{
	{Name: task.Sample, Estimator: sampling{}, FollowsRuns: true, Bound: WithWholeChannels},
	{
		Name: task.Exact, Estimator: exactly{},
		NeedsGaussian: true, NeedsIndependentCycles: true, NeedsTable: true, Bound: WithFixedAngles,
	},
	{Name: task.Cumulant, Estimator: expansion{}, NeedsGaussian: true},
	{Name: task.FirstCumulant, Estimator: expansion{}, NeedsGaussian: true},
	{Name: task.FullCumulant, Estimator: expansion{allOrders: true}, NeedsGaussian: true, NeedsTable: true},
	{Name: task.DirectCumulant, Estimator: expansion{allOrders: true}, NeedsGaussian: true, NeedsTable: true},
}

// Find returns the method with a name.
func Find(name task.Method) (Method, error) {
	index := slices.IndexFunc(Methods, func(m Method) bool { return m.Name == name })
	if index >= 0 {
		return Methods[index], nil
	}
	var names []string
	for _, m := range Methods {
		names = append(names, string(m.Name))
	}
	last := len(names) - 1
	return Method{}, fmt.Errorf("unknown method %q; use %s or %s", name, strings.Join(names[:last], ", "), names[last])
}

// For returns the estimator of a task that has passed Check.
func For(t task.Task) Estimator {
	if cannotFail(t) {
		return harmless{}
	}
	if engine.IsExact(t) {
		return exactCircuit{}
	}
	if hasOneRealization(t) {
		return exactly{}
	}
	if replaysExactly(t) {
		return replaying{}
	}
	method, _ := Find(t.Method) // Check has found it
	return method.Estimator
}

// hasOneRealization reports whether sampling would only repeat the same exact channel.
func hasOneRealization(t task.Task) bool {
	hasTable := t.Circuit == nil && engine.HasTable(t.Code)
	return t.Method == task.Sample && t.HasFixedAngles() && hasTable && !needsWholeRuns(t)
}

// Check refuses what the task's method cannot do, before any work.
func Check(t task.Task) error {
	method, err := Find(t.Method)
	if err != nil {
		return err
	}
	if cannotFail(t) {
		return nil // no engine is needed
	}
	if t.Circuit != nil && t.Method == task.Exact {
		return engine.ExactRefusal(t)
	}
	if err := method.checkWholeRuns(t); err != nil {
		return err
	}
	if err := engine.Check(t); err != nil {
		return err
	}
	if method.NeedsGaussian && !t.IsGaussian() {
		return fmt.Errorf("the method %s needs Gaussian noise; use the method sample, or fit a Gaussian", t.Method)
	}
	if method.NeedsIndependentCycles && t.Cycles > 1 && !t.Gaussian.Independent() {
		return fmt.Errorf("the method %s needs independent cycles (tau = 0) or a single cycle, and this noise is "+
			"correlated in time; use the method sample or cumulant", t.Method)
	}
	if t.Protocol == task.LDDBound {
		if err := method.Bound.check(t); err != nil {
			return err
		}
	}
	if method.NeedsTable {
		return engine.NeedTable(t.Code, "the method "+string(t.Method))
	}
	return nil
}

func (b BoundSupport) check(t task.Task) error {
	wholeChannels := engine.ForSampling(t.Problem).SumsSyndromes || hasOneRealization(t)
	if b == WithWholeChannels && !wholeChannels {
		return fmt.Errorf("the decoupling bound needs each cycle's whole channel, and the code is too large: "+
			"the limit is a table of 2^%d entries", engine.SampledTableBits)
	}
	if b == WithFixedAngles && !t.HasFixedAngles() {
		return fmt.Errorf("the decoupling bound has no %s Gaussian mean; use the method sample", t.Method)
	}
	return nil
}
