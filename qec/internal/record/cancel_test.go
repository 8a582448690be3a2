package record

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/fault"
)

// steady returns an experiment under X flips and a frame, with the same angles in every cycle.
func steady(generators string, angles []float64, flip float64, cycles int) literal {
	var expected []float64
	for _, angle := range angles {
		expected = append(expected, math.Pow(math.Sin(angle), 2))
	}
	return literal{
		generators: strings.Fields(generators),
		faults:     fault.Faults{X: slices.Repeat([]float64{flip}, len(angles)), Frame: true},
		angles:     slices.Repeat([][]float64{angles}, cycles),
		expected:   [][]float64{expected},
	}
}

// Equal angles make this code's syndromes project the logical qubit, after which others have no chance.
func TestSyndromesWithoutAChance(t *testing.T) {
	const infidelity = 0.166988 // from a separate simulation of the six qubits
	l := steady("XXXXXX -ZZIIII IZZIII -IIIZZI IIIIZZ", slices.Repeat([]float64{0.15}, 6), 0.01, 12)
	l.rule = bare
	l.sample(l.memory(true), 1000, 1).holds(t, "projected", 1.5*infidelity, 0.02)
}
