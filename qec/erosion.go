package qec

import (
	"fmt"
	"math"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// erosion says how soon a frame loses the PROSE with these signs, on a line of its own, or nothing if it never does.
//
// Two eigenspaces differ in a cycle's infidelity by a sum over the Z stabilizers on which their signs
// differ, and each term fades with its stabilizer's mean sign. The lightest stabilizers have the
// largest terms, so a light basis stands for all, each with the same weight.
func erosion(problem *task.Problem, signs gf2.Vec) string {
	if !problem.Faults.Frame || problem.EigenspaceBlind() {
		return ""
	}
	if problem.Circuit != nil {
		return circuitErosion(problem, signs)
	}
	if !problem.Faults.FlipsBits() {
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

// circuitErosion is the same for any axes. A stabilizer is then inverted by every flip that anticommutes with it, and
// by every such rotation, which counts as a flip of its axis.
func circuitErosion(problem *task.Problem, signs gf2.Vec) string {
	const (
		cause  = "\nUnder a frame, the errors that stay on the qubits erode the PROSE"
		remedy = " Applying the corrections as they come avoids that."
	)
	guide := problem.Circuit.NewGuide()
	shift := guide.Operator(signs)
	// HalfLife takes each way to invert a stabilizer for an X flip on a qubit of its own.
	ways := fault.Faults{Frame: true}
	var inverted [][]int
	for _, s := range guide.Stabilizers {
		if s.Commutes(shift) {
			continue
		}
		chances, known := invertingChances(problem, s)
		if !known {
			return cause + "." + remedy
		}
		var own []int
		for _, chance := range chances {
			own = append(own, len(ways.X))
			ways.X = append(ways.X, chance)
		}
		inverted = append(inverted, own)
	}
	cycles := ways.HalfLife(inverted)
	if math.IsInf(cycles, 1) {
		return ""
	}
	return cause + ": half of its gain is lost over about " + roughCycles(cycles) + "." + remedy
}

// invertingChances returns those of the independent errors that invert a stabilizer in a cycle. The rotations' are
// known only for Gaussian noise.
func invertingChances(problem *task.Problem, s stabilizer.Pauli) (chances []float64, known bool) {
	f := problem.Faults
	letters := s.Letters()
	for _, q := range s.Support().Ones() {
		byLetter := map[byte]float64{'X': fault.At(f.X, q), 'Y': fault.At(f.Y, q), 'Z': fault.At(f.Z, q)}
		byLetter[letters[q]] = 0
		chances = append(chances, byLetter['X']+byLetter['Y']+byLetter['Z'])
	}
	axes := problem.Circuit.InvertedBy(s).Ones()
	if !problem.IsGaussian() {
		return chances, len(axes) == 0
	}
	flips := noise.Flips(problem.Gaussian.Dephasing(1))[0]
	for _, axis := range axes {
		chances = append(chances, flips[axis])
	}
	return chances, true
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
