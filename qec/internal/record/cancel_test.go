package record

import (
	"fmt"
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

const rareFlip = 1e-9

// The rotations cancel in each pair, and a single flip is decoded by the toss of a coin.
func TestRareFlipsFailBesideCancelledRotations(t *testing.T) {
	const qubits, cycles = 6, 20
	l := steady("XXXXII IIXXXX -ZZIIII -IIZZII -IIIIZZ", slices.Repeat([]float64{0.1}, qubits), rareFlip, cycles)
	l.rule = bare
	for _, frame := range []bool{true, false} {
		l.faults.Frame = frame
		l.sample(l.memory(true), 400, 1).holds(t, fmt.Sprint("frame ", frame), qubits*cycles*rareFlip/2, 0.05)
	}
}

// In Shor's code a block turns by the sum of its angles, and a cycle fails if two blocks flip. The
// expected values are the leading order in the X flips, under logical twirling.
func TestRareFlipsSpoilACancellation(t *testing.T) {
	const (
		shor = "XXXXXXIII IIIXXXXXX ZZIIIIIII IZZIIIIII IIIZZIIII IIIIZZIII IIIIIIZZI IIIIIIIZZ"

		cycles, blocks, pairsInBlock, turn = 6, 3, 3, 0.3
	)
	cancelling, turning := []float64{0.1, 0.1, -0.2}, []float64{0.1, 0.1, 0.1}
	// after returns the failure where two blocks turn by these angles after a cycle.
	after := func(cycle int, first, second float64) float64 {
		each := math.Pow(math.Sin(first)*math.Sin(second), 2)
		return (1 - math.Pow(1-2*each, float64(cycles-1-cycle))) / 2
	}
	var byOne, byTwo float64
	for cycle := range cycles {
		for _, angle := range cancelling {
			byOne += (blocks - 1) * rareFlip * after(cycle, 2*angle, turn)
			for otherCycle := range cycles {
				for _, other := range cancelling {
					byTwo += blocks * rareFlip * rareFlip * after(max(cycle, otherCycle), 2*angle, 2*other)
				}
			}
		}
	}
	const byLogicalX = blocks * pairsInBlock * cycles * rareFlip * rareFlip
	for _, c := range []struct {
		name             string
		middle           []float64
		active, misreads bool
		// turned makes rotations about X of the flips.
		turned bool
		want   float64
	}{
		{name: "one flip", middle: turning, want: byOne},
		{name: "two flips", middle: cancelling, want: byTwo + byLogicalX},
		{name: "active", middle: cancelling, active: true, want: byLogicalX},
		{name: "one flip, misreads", middle: turning, misreads: true, want: byOne},
		{name: "two flips, misreads", middle: cancelling, misreads: true, want: byTwo + byLogicalX},
		{name: "one turn", middle: turning, turned: true, want: byOne},
		{name: "two turns", middle: cancelling, turned: true, want: byTwo + byLogicalX},
		{name: "one turn, misreads", middle: turning, turned: true, misreads: true, want: byOne},
	} {
		l := steady(shor, slices.Concat(cancelling, c.middle, cancelling), rareFlip, cycles)
		l.faults.Frame = !c.active
		batches, widest := 2000, 0.1
		if c.turned {
			l = l.withFlipsAsRotations()
			batches, widest = 300, 0.25
		}
		if c.misreads {
			if testing.Short() {
				continue
			}
			l.faults.Misread = slices.Repeat([]float64{1e-40}, len(l.generators))
			batches, widest = 150, 0.35
		}
		l.sample(l.memory(true), batches, 1).holds(t, c.name, c.want, widest)
	}
}

// No error ever happens. But if the two checks are misread in successive cycles, the decoder finds an
// error on each of the three pairs likelier.
func TestRareMisreadsFailBesideCancelledRotations(t *testing.T) {
	const cycles, orders, misread = 10, 2, 1e-9
	l := steady("XXXXII IIXXXX -ZZIIII -IIZZII -IIIIZZ", slices.Repeat([]float64{0.1}, 6), 0, cycles)
	l.faults = fault.Faults{Misread: slices.Repeat([]float64{misread}, len(l.generators)), Frame: true}
	l.sample(l.memory(true), 2000, 1).holds(t, "misreads", orders*(cycles-2)*misread*misread, 0.2)
}
