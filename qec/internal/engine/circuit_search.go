package engine

import (
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/amplitude"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// LeadingAxes returns the problem's circuit with the flips of a run's middle cycle. Where the table fits, it has the
// exact decoder's verdicts too.
func (w *Workspace) LeadingAxes(cycles int) (leading.Axes, error) {
	expected, err := w.Expected(cycles)
	if err != nil {
		return leading.Axes{}, err
	}
	axes := leading.Axes{Circuit: w.Circuit.Circuit, Flips: expected[len(expected)/2]}
	if w.Circuit.LabelBits() > amplitude.MaxBits {
		return axes, nil
	}
	decoder := w.labels().Decode(axes.Flips)
	classBits := len(w.Circuit.Classes)
	axes.Failure = func(label gf2.Vec) float64 {
		syndrome, class := label[0]>>classBits, label[0]&(1<<classBits-1)
		corrections := decoder.Corrections(int(syndrome))
		if slices.Contains(corrections, uint32(class)) {
			return 1 - 1/float64(len(corrections))
		}
		return 1
	}
	return axes, nil
}

// ExactCost returns about the nanoseconds of [Workspace.ExactInfidelities], in one eigenspace at fixed angles.
func ExactCost(t task.Task) float64 {
	const perCall, perUpdate, perLabel, perProduct = 2e4, 1.5, 20, 2
	c := t.Circuit
	labels := math.Ldexp(1, c.LabelBits())
	cost := perCall + labels*(perUpdate*float64(len(c.Axes))+perLabel)
	if t.Rule().NeedsOnlyChances(t.Cycles) {
		return cost
	}
	classes := math.Ldexp(1, len(c.Classes))
	cost += perProduct * labels * classes
	if !logical.GroupOf(c.Circuit).Commutes() {
		cost += classes * classes * classes * math.Log2(float64(t.Cycles)) // the matrix is squared repeatedly
	}
	return cost
}
