package engine

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/favour"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// gaussianPart returns the Gaussian among a problem's sources, which stands first if there is one.
func gaussianPart(p *task.Problem) (*noise.Gaussian, bool) {
	g, found := p.Source[0].(*noise.Gaussian)
	return g, found
}

// PlainDrawing returns the drawing that takes a run's noise as it comes.
func PlainDrawing(p *task.Problem, cycles int) (task.Drawing, error) {
	plan, err := p.Source.Plan(cycles, 0)
	return task.Drawing{Plan: plan}, err
}

// FavouredDrawing returns the drawing that favours a run's large angles, where that helps. Axes
// that make no logical operator have the degree 0, and nothing to favour.
func FavouredDrawing(p *task.Problem, cycles int) (task.Drawing, error) {
	plan, err := p.Source.Plan(cycles, p.Degree())
	if err != nil {
		return task.Drawing{}, err
	}
	drawing := task.Drawing{Plan: plan}
	if g, found := gaussianPart(p); found && p.Degree() > 0 {
		drawing.Anchors = favour.Anchors(g, cycles, p.Degree())
	}
	if drawing.Anchors > 0 {
		drawing.Cycles = cycles
	}
	return drawing, nil
}

// Open returns the noise, ready to draw.
func (w *Workspace) Open(drawing task.Drawing) (*noise.Process, error) {
	return w.processes.Get(drawing, func() (*noise.Process, error) {
		source := slices.Clone(w.Source)
		if drawing.Anchors > 0 {
			g, _ := gaussianPart(w.Problem) // only a Gaussian has anchors
			target := w.target(g, drawing.Cycles)
			source[0] = favour.Run{Gaussian: g, Target: target, Cycles: drawing.Cycles, Anchors: drawing.Anchors}
		}
		return source.Open(drawing.Plan)
	})
}

type pairsKey struct {
	memory  int
	asFlips bool
}

// OpenPairs returns stationary Gaussian noise, ready to draw as single cycles with partners at lags below memory.
func (w *Workspace) OpenPairs(memory int, asFlips bool) (*favour.Pairs, error) {
	return w.pairs.Get(pairsKey{memory: memory, asFlips: asFlips}, func() (*favour.Pairs, error) {
		if asFlips {
			return favour.NewPairs(w.Gaussian.AsFlips(), favour.Target{}, 1)
		}
		return favour.NewPairs(w.Gaussian, w.target(w.Gaussian, 1), memory)
	})
}

// operatorCount returns how many logical operators to favour large angles along. Weighing them all
// takes about a tenth of a cycle.
func operatorCount(cycleCost float64) int {
	const least, most, costPerOperator = 48, 600, 20
	return int(min(max(cycleCost/costPerOperator, least), most))
}

// target draws logical operators about as often as they fail under independent flips.
func (w *Workspace) target(g *noise.Gaussian, cycles int) favour.Target {
	// Weaker noise is raised to this mean, or operators one longer than the shortest, which fail at
	// the same order through ties, would never be drawn.
	const leastMean, leastOfMean = 1e-3, 1e-3
	flips := make([]float64, w.Angles())
	byCycle := noise.Flips(g.Dephasing(cycles))
	for _, row := range byCycle {
		floats.AddScaled(flips, 1/float64(len(byCycle)), row)
	}
	mean := max(floats.Sum(flips)/float64(len(flips)), math.SmallestNonzeroFloat64)
	weights := make([]float64, len(flips))
	for q, flip := range flips {
		p := min(0.5, max(flip/mean, leastOfMean)*max(mean, leastMean))
		weights[q] = 2 * math.Sqrt(p*(1-p))
	}
	rng := rand.New(rand.NewPCG(8, 8)) // the same for every seed, so that all share one drawing
	count := operatorCount(CycleCost(w.Problem))
	if w.Circuit != nil {
		return favour.Target{Operators: w.Circuit.DrawLogicals(weights, count, rng), Degree: w.Degree()}
	}
	operators := w.Code.Trellis.DrawLogicals(weights, count, rng)
	if operators == nil {
		operators = slices.Repeat([]gf2.Vec{w.Code.LogicalZ}, count)
	}
	return favour.Target{Operators: operators, Degree: w.Degree()}
}
