package qec

import (
	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// WithoutTable returns the code as if it were too large for a table, so that the frontier runs.
func (c *Code) WithoutTable() *Code {
	large := *c
	large.inner = c.inner.WithoutTable()
	return &large
}

// Frontier returns the size of the code's trellis.
func (c *Code) Frontier() (width, states int) { return c.inner.Trellis.Width, c.inner.Trellis.States }

// Task returns what the model is converted to.
func (m Model) Task() task.Task { return Must(m.ask(Model.newSetting)).task }

// DrawAngles returns realizations, indexed by sample, cycle and qubit, with their weights.
func DrawAngles(code *Code, n Noise, cycles, samples int, tilted bool) (draws [][][]float64, weights []float64) {
	problem := Model{Code: code, Noise: n, Cycles: cycles}.Task().Problem
	drawingOf := engine.PlainDrawing
	if tilted {
		drawingOf = engine.FavouredDrawing
	}
	stream := Must(new(engine.Cache).For(problem).Open(Must(drawingOf(problem, cycles)))).NewStream()
	rng := lanes.NewRand()
	draws = make([][][]float64, samples)
	for first := 0; first < samples; first += lanes.Width {
		var weight lanes.Row
		weight.Fill(1)
		rng.Seed(uint64(first))
		Must(0, stream.Start(rng, &weight))
		for range cycles {
			rows := stream.Next()
			for lane := range lanes.Width {
				angles := make([]float64, len(rows))
				for q := range rows {
					angles[q] = rows[q][lane]
				}
				draws[first+lane] = append(draws[first+lane], angles)
			}
		}
		weights = append(weights, weight[:]...)
	}
	return draws, weights
}
