package qec_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

func whiteRows(seed uint64, rows, qubits int, sigma float64) [][]float64 {
	rng := rand.New(rand.NewPCG(seed, 1))
	angles := make([][]float64, rows)
	for r := range angles {
		for range qubits {
			angles[r] = append(angles[r], sigma*rng.NormFloat64())
		}
	}
	return angles
}

// withBursts raises five rows on all qubits.
func withBursts(angles [][]float64, height float64) [][]float64 {
	for burst := 1; burst <= 5; burst++ {
		for q := range angles[0] {
			angles[burst*len(angles)/6][q] += height
		}
	}
	return angles
}

// threeQubitFactor is γ − 1 of the three-qubit repetition code under majority voting, summed by hand.
func threeQubitFactor(angles []float64) complex128 {
	var s, c [3]float64
	for q, angle := range angles {
		s[q], c[q] = math.Sincos(angle)
	}
	all := s[0] * s[1] * s[2]
	zz := all * all
	for q := range 3 {
		others := c[q] * s[(q+1)%3] * s[(q+2)%3]
		zz += others * others
	}
	zi := 2 * all * c[0] * c[1] * c[2]
	return complex(-2*zz, 2*zi)
}

// everyWindow multiplies out each window on its own.
func everyWindow(trace qec.Trace, cycles int, protocol qec.Protocol) (mean float64, windows int) {
	patterns := map[qec.Protocol]string{qec.QECOnly: "0", qec.Echo: "01", qec.LT: "", qec.PT: ""}
	pattern, hasName := patterns[protocol]
	if !hasName {
		pattern = string(protocol)
	}
	for shot := range slices.Chunk(trace.Angles, trace.Shot) {
		for first := 0; first+cycles <= len(shot); first++ {
			var offset complex128 // Γ − 1
			for cycle, row := range shot[first : first+cycles] {
				step := threeQubitFactor(row)
				switch {
				case protocol == qec.LDDBound:
					excess := 2*real(step) + real(step)*real(step) + imag(step)*imag(step)
					step = complex(excess/(1+math.Sqrt(1+excess)), 0)
				case pattern == "":
					step = complex(real(step), 0)
				case pattern[cycle%len(pattern)] == '1':
					step = complex(real(step), -imag(step))
				}
				offset += step + offset*step
			}
			mean -= real(offset) / 3
			windows++
		}
	}
	return mean / float64(windows), windows
}

func TestReplayIsTheMeanOverEveryWindow(t *testing.T) {
	protocols := []qec.Protocol{qec.QECOnly, qec.LT, qec.PT, qec.Echo, qec.LDDBound, "0010111"}
	for _, sigma := range []float64{1e-9, 0.05, 0.3} {
		trace := qec.Trace{Angles: whiteRows(1, 1400, 3, sigma), Shot: 700}
		for _, row := range trace.Angles {
			for q := range row {
				row[q] += sigma
			}
		}
		for _, cycles := range []int{1, 7, 150, 700} {
			for _, protocol := range protocols {
				model := qec.Model{Code: named("repetition:3"), Noise: trace, Cycles: cycles, Protocol: protocol}
				got := estimate(model)
				want, windows := everyWindow(trace, cycles, protocol)
				near(t, fmt.Sprintf("σ = %g, %d cycles, %s", sigma, cycles, protocol), got.Infidelity, want, 1e-10)
				if got.StdErr != 0 || got.Samples != windows {
					t.Errorf("the bar is %g from %d samples, want 0 from %d", got.StdErr, got.Samples, windows)
				}
			}
		}
	}
}

func TestReplayAddsFixedAngles(t *testing.T) {
	trace, shifted := qec.Trace{Angles: whiteRows(2, 200, 9, 0.05)}, qec.Trace{Angles: whiteRows(2, 200, 9, 0.05)}
	for _, row := range shifted.Angles {
		for q := range row {
			row[q] += 0.07
		}
	}
	model := qec.Model{Code: named("surface:3"), Noise: qec.Sum{trace, qec.Gaussian{Mean: 0.07}}, Cycles: 20}
	got := estimate(model)
	model.Noise = shifted
	near(t, "ε", got.Infidelity, estimate(model).Infidelity, 1e-12)
	model.Plain, model.Samples = true, 20_000
	agrees(t, "plain replay", estimate(model), got.Infidelity, 0.01)
}

func TestReplayWarnsOfLoudEnds(t *testing.T) {
	trace := qec.Trace{Angles: whiteRows(3, 10_000, 3, 0.01)}
	model := qec.Model{Code: named("repetition:3"), Noise: trace, Cycles: 30}
	if warnings := estimate(model).Warnings; warns(warnings, "ends of a shot") {
		t.Errorf("an even trace warns %q", warnings)
	}
	trace.Angles[0] = equal(3, 0.3)
	if warnings := estimate(model).Warnings; !warns(warnings, "ends of a shot") {
		t.Errorf("a burst in the first row warns %q", warnings)
	}
}

func TestReplayStopsWhenCancelled(t *testing.T) {
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	model := qec.Model{Code: named("repetition:3"), Noise: qec.Trace{Angles: whiteRows(4, 100, 3, 0.1)}}
	if _, err := model.Run(cancelled); !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v", err)
	}
}

func TestSamplingFindsRareBursts(t *testing.T) {
	slow(t)
	trace := qec.Trace{Angles: withBursts(whiteRows(5, 100_000, 3, 0.005), 0.3)}
	exact := qec.Model{Code: named("repetition:3"), Noise: trace, Cycles: 30}
	want := estimate(exact).Infidelity
	for name, model := range map[string]qec.Model{
		"frontier": with(exact, func(m *qec.Model) { m.Code = m.Code.WithoutTable() }),
		"in a sum": with(exact, func(m *qec.Model) { m.Noise = qec.Sum{qec.Gaussian{Sigma: 1e-8}, trace} }),
	} {
		const seeds = 40
		model.Samples = 2048
		squares := 0.0
		for seed := range uint64(seeds) {
			model.Seed = seed + 1
			got := estimate(model)
			agrees(t, name, got, want, 0.06)
			bars := (got.Infidelity - want) / got.StdErr
			squares += bars * bars / seeds
		}
		near(t, name+": the rms error in bars", math.Sqrt(squares), 1, 0.35)
	}
}
