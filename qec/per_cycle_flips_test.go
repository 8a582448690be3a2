package qec

import (
	"math"
	"testing"
)

func TestTheErrorPerCycleCoversEveryMixOfLogicalErrors(t *testing.T) {
	const chance, cycles = 0.004, 100
	for _, shares := range [][3]float64{{0, 0, 1}, {0.5, 0, 0.5}, {1. / 3, 1. / 3, 1. / 3}} {
		// Each axis of the Bloch sphere shrinks by the two errors that invert it.
		infidelity := 0.5
		for _, share := range shares {
			infidelity -= math.Pow(1-2*chance*(1-share), cycles) / 6
		}
		got, bar := logicalErrors{qubits: 1, generators: 2}.perCycle(infidelity, 0, cycles)
		if !(math.Abs(got-chance) <= bar*(1+1e-9) && bar < 0.15*chance) {
			t.Errorf("shares %v: %g ± %g, want %g", shares, got, bar, chance)
		}
	}
}

func TestTheErrorPerCycleOfABlockCoversIndependentQubits(t *testing.T) {
	const qubits, flip, cycles = 3, 0.001, 100
	intact := math.Pow((1+math.Pow(1-2*flip, cycles))/2, qubits)
	want := 1 - math.Pow(1-flip, qubits)
	got, bar := logicalErrors{qubits: qubits, generators: qubits}.perCycle((1-intact)*8/9, 0, cycles)
	if !(math.Abs(got-want) <= bar && bar < 0.15*want) {
		t.Errorf("got %g ± %g, want %g", got, bar, want)
	}
}
