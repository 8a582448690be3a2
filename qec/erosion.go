package qec

import (
	"fmt"
	"math"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// erosion says how soon a frame loses the PROSE with these signs, on a line of its own, or nothing if it never does.
//
// Two eigenspaces differ in a cycle's infidelity by a sum over the Z stabilizers on which their signs
// differ, and each term fades with its stabilizer's mean sign. The lightest stabilizers have the
// largest terms, so a light basis stands for all, each with the same weight.
func erosion(problem *task.Problem, signs gf2.Vec) string {
	if !problem.Faults.Frame || !problem.Faults.FlipsBits() || problem.EigenspaceBlind() {
		return ""
	}
	code := problem.Code
	shift := signs.Plus(code.Conventional())
	var inverted [][]int
	for _, stabilizer := range gf2.Sparse(code.ZStabilizers, code.N) {
		if stabilizer.Dot(shift) {
			inverted = append(inverted, stabilizer.Ones())
		}
	}
	cycles := problem.Faults.HalfLife(inverted)
	if math.IsInf(cycles, 1) {
		return ""
	}
	return fmt.Sprintf("\nUnder a frame, X and Y flips erode the PROSE: half of its gain is lost over about %s. "+
		"From then on, a cycle has less than half of the first one's lead over the conventional eigenspace. "+
		"Applying the X corrections as they come avoids that.", roughCycles(cycles))
}

// roughCycles writes a number of cycles to two digits.
func roughCycles(cycles float64) string {
	step := max(1, math.Pow(10, math.Floor(math.Log10(cycles))-1))
	rounded := math.Round(cycles/step) * step
	if rounded == 1 {
		return "one cycle"
	}
	return fmt.Sprintf("%.0f cycles", rounded)
}
