package qec

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/digest"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/solve"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Every notebook cell is a new program, which evaluates all earlier top-level variables again. This
// file decides when the answers behind them may be remembered from one cell to the next.

// sourceChecksum identifies the library's source. The launcher's kernel sets it when it links a
// cell, by this name; in every other program it is empty.
var sourceChecksum string

// memoryVariable names the folder that the launcher gives its kernels.
const memoryVariable = "PROSEQEC_MEMORY"

// memory returns where the model's answers are remembered, or nothing. A store does that job itself.
func (m Model) memory() solve.Memory {
	folder := os.Getenv(memoryVariable)
	if folder == "" || sourceChecksum == "" || m.Store != "" {
		return ""
	}
	// Each state of the source has its own folder, so an edited library starts afresh.
	d := digest.New()
	d.Text(sourceChecksum)
	return solve.Memory(filepath.Join(folder, d.Key()))
}

// mayRemember reports whether the model has a memory, and its problem is known by its content. A
// custom sampler is not, whatever its key: its code may have been edited since the last cell.
func (m Model) mayRemember(problem *task.Problem) bool {
	isCustom := func(source noise.Source) bool {
		_, custom := source.(noise.Custom)
		return custom
	}
	return m.memory() != "" && !slices.ContainsFunc(problem.Source, isCustom)
}
