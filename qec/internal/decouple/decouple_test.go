package decouple

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/protocol"
)

// infidelity returns Σ weight·(1 − cos(total phase)), which a sequence should make small.
func infidelity(draws []Draw, sequence string) (sum float64) {
	for _, d := range draws {
		total := 0.0
		for r, phase := range d.Phases {
			if sequence[r%len(sequence)] == '1' {
				phase = -phase
			}
			total += phase
		}
		sum += d.Weight * (1 - math.Cos(total))
	}
	return sum
}

func allSequences(cycles int) (sequences []string) {
	for number := range 1 << cycles {
		sequences = append(sequences, fmt.Sprintf("%0*b", cycles, number))
	}
	return sequences
}

// drifting draws phases whose correlation at a lag is memory^lag.
func drifting(cycles int, memory float64) []Draw {
	rng := rand.New(rand.NewPCG(1, 1))
	draws := make([]Draw, 200)
	for i := range draws {
		draws[i].Weight = rng.Float64()
		normal := rng.NormFloat64()
		for range cycles {
			draws[i].Phases = append(draws[i].Phases, 0.02*normal)
			normal = memory*normal + math.Sqrt(1-memory*memory)*rng.NormFloat64()
		}
	}
	return draws
}

func TestShortRunsGetTheBestSequencesInOrder(t *testing.T) {
	const count = 5
	for _, cycles := range []int{1, 2, 7} {
		draws := drifting(cycles, 0.8)
		// Inverting every cycle changes nothing, so the half that starts with 0 is enough.
		want := allSequences(cycles)[:1<<(cycles-1)]
		slices.SortFunc(want, func(a, b string) int {
			return int(math.Copysign(1, infidelity(draws, a)-infidelity(draws, b)))
		})
		want = want[:min(count, len(want))]
		if got, err := Candidates(t.Context(), draws, count); err != nil || !slices.Equal(got, want) {
			t.Errorf("%d cycles give %v, %v; want %v", cycles, got, err, want)
		}
	}
}

func TestLongRunsBeatTheStandardSequences(t *testing.T) {
	for _, memory := range []float64{0.95, -0.9} {
		draws := drifting(2*Exhaustive, memory)
		got, err := Candidates(t.Context(), draws, 4)
		if err != nil {
			t.Fatal(err)
		}
		for _, rival := range append([]string{"0", "01", "0110", "0011"}, got[1:]...) {
			if rival == got[0] || infidelity(draws, rival) < infidelity(draws, got[0])*(1-1e-9) {
				t.Errorf("memory %g: %s is ranked first, and is no better than %s", memory, got[0], rival)
			}
		}
	}
}

func TestSearchFindsAHiddenSequence(t *testing.T) {
	// Taking out of every draw its part along one sequence makes that sequence refocus exactly.
	const hidden = "0100011101101000"
	draws := drifting(len(hidden), 0)
	signs := signsOf(hidden)
	for _, d := range draws {
		along := 0.0
		for r, sign := range signs {
			along += sign * d.Phases[r] / float64(len(signs))
		}
		for r, sign := range signs {
			d.Phases[r] -= sign * along
		}
	}
	if got, err := Candidates(t.Context(), draws, 1); err != nil || got[0] != hidden {
		t.Errorf("found %v, %v; want %s", got, err, hidden)
	}
}

func TestBalancedIsBestForAConstantPhase(t *testing.T) {
	for _, phase := range []float64{0.01, 0.9, 1.25, 2.1, -3} {
		channel := protocol.Channel{ZZ: (1 - math.Cos(phase)) / 2, ZI: math.Sin(phase) / 2}
		for cycles := 1; cycles <= 8; cycles++ {
			draws := []Draw{{Weight: 1, Phases: slices.Repeat([]float64{phase}, cycles)}}
			got := Balanced(channel, cycles)
			for _, rival := range allSequences(cycles) {
				if infidelity(draws, rival) < infidelity(draws, got)-1e-12 {
					t.Fatalf("phase %g: %s beats %s", phase, rival, got)
				}
			}
		}
	}
}

func TestRandomIsFair(t *testing.T) {
	const length, fiveSigma = 10000, 250
	sequence := Random(length, rand.New(rand.NewPCG(2, 2)))
	ones, zeros := strings.Count(sequence, "1"), strings.Count(sequence, "0")
	if ones+zeros != length || max(ones, zeros) > length/2+fiveSigma {
		t.Errorf("%d ones and %d zeros in %d cycles", ones, zeros, length)
	}
}

func TestCandidatesStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Candidates(ctx, drifting(4, 0), 1); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}
