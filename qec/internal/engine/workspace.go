package engine

import (
	"encoding/binary"
	"math"

	"github.com/proseqec/proseqec/qec/internal/amplitude"
	"github.com/proseqec/proseqec/qec/internal/exact"
	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/favour"
	"github.com/proseqec/proseqec/qec/internal/memo"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/syndrome"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Cache owns the workspaces of one call of the public API. The zero value is empty. One goroutine
// uses it at a time.
type Cache struct {
	workspaces memo.Map[*task.Problem, *Workspace]
	latest     *Workspace
}

// For returns a problem's workspace. The one asked for before gives up its large tables, so that a
// sweep holds those of one problem at a time.
func (c *Cache) For(p *task.Problem) *Workspace {
	w := c.workspaces.Sure(p, func() *Workspace { return &Workspace{Problem: p} })
	if c.latest != nil && c.latest != w {
		c.latest.processes = nil
		c.latest.pairs = nil
		c.latest.decoders = nil
		c.latest.circuitTable = nil
		c.latest.experiments = nil
		c.latest.circuitLayout = nil
	}
	c.latest = w
	return w
}

// Workspace derives from a problem what its tasks have in common, each thing once.
type Workspace struct {
	*task.Problem

	// These are large, and last until the cache turns to another problem.
	processes memo.Map[task.Drawing, *noise.Process]
	pairs     memo.Map[pairsKey, *favour.Pairs]
	decoders  memo.Map[string, *Decoder] // by the bits of their flip probabilities
	// These are the same for a circuit.
	circuitTable  *amplitude.Table
	experiments   memo.Map[experimentKey, *experiment]
	circuitLayout *syndrome.Layout
	// These are small, and last as long as the cache.
	means memo.Map[meansKey, []exact.Means]
}

// Decoders returns the decoder of each distinct cycle of a run.
func (w *Workspace) Decoders(cycles int) ([]*Decoder, error) {
	expected, err := w.Expected(cycles)
	if err != nil {
		return nil, err
	}
	return w.DecodersFor(expected), nil
}

// Expected returns ⟨sin²θ⟩ of each angle, in each distinct cycle of a run.
func (w *Workspace) Expected(cycles int) ([][]float64, error) {
	drawing, err := PlainDrawing(w.Problem, cycles)
	if err != nil {
		return nil, err
	}
	if w.IsGaussian() {
		return noise.Flips(w.Gaussian.Dephasing(cycles)), nil
	}
	process, err := w.Open(drawing)
	if err != nil {
		return nil, err
	}
	return noise.Flips(process.Dephasing), nil
}

// DecodersFor returns a decoder for each row of the rotations' flip probabilities. It expects the
// problem's Z flips as well, unless the engine carries state and so has a decoder of its own.
func (w *Workspace) DecodersFor(flips [][]float64) []*Decoder {
	var faults fault.Faults
	if w.Faults.KeepsCyclesApart() {
		faults = w.Faults
	}
	decoders := make([]*Decoder, len(flips))
	for cycle, row := range flips {
		decoders[cycle] = w.decoders.Sure(flipsKey(row), func() *Decoder {
			return &Decoder{code: w.Code, Flips: faults.WithZ(row), added: faults.Z}
		})
	}
	return decoders
}

// flipsKey returns the bits of some flip probabilities.
func flipsKey(rows ...[]float64) string {
	var key []byte
	for _, row := range rows {
		for _, probability := range row {
			key = binary.LittleEndian.AppendUint64(key, math.Float64bits(probability))
		}
	}
	return string(key)
}
