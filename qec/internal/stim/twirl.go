package stim

import (
	"errors"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Twirl returns the task's cycles with independent phase flips in place of its angles. Their
// probabilities ⟨sin²θ⟩ are the very ones that the decoder expects. Its flips and misreads follow as they are.
// The warnings say where those are rough.
func Twirl(t task.Task) (stretches []Stretch, warnings []string, err error) {
	for _, source := range t.Source {
		switch source := source.(type) {
		case noise.Custom:
			if source.Flips == nil {
				return nil, nil, errors.New("a circuit needs each qubit's chance of a flip, and a custom sampler " +
					"gives only draws; state ⟨sin²θ⟩ for each qubit in its FlipProbabilities")
			}
		case noise.Record:
			warnings = []string{"a trace gives each qubit one chance of a flip, the mean over its cycles"}
		}
	}
	rotations := &task.Problem{Code: t.Code, Source: t.Source, Gaussian: t.Gaussian}
	decoders, err := new(engine.Cache).For(rotations).Decoders(t.Cycles)
	if err != nil {
		return nil, nil, err
	}
	decoders = decoders[:min(len(decoders), t.Cycles)]
	for cycle, decoder := range decoders {
		if cycle == 0 || !slices.Equal(decoder.Flips, decoders[cycle-1].Flips) {
			stretches = append(stretches, Stretch{Noise: []Channel{phaseFlips(decoder.Flips), pauliFlips(t)}})
		}
		stretches[len(stretches)-1].Cycles++
	}
	stretches[len(stretches)-1].Cycles += t.Cycles - len(decoders) // stationary noise has one decoder for all
	return withMisreads(stretches, t.Faults.Misread), warnings, nil
}

func pauliFlips(t task.Task) Channel {
	channel := Channel{Name: "PAULI_CHANNEL_1"}
	for q := range t.Code.N {
		chances := []float64{fault.At(t.Faults.X, q), fault.At(t.Faults.Y, q), fault.At(t.Faults.Z, q)}
		channel.Arguments = append(channel.Arguments, chances)
	}
	return channel
}

// withMisreads gives them to every cycle but the last, which becomes a stretch of its own.
func withMisreads(stretches []Stretch, misread []float64) []Stretch {
	if misread == nil {
		return stretches
	}
	last := len(stretches) - 1
	perfect := Stretch{Cycles: 1, Noise: stretches[last].Noise}
	stretches[last].Cycles--
	if stretches[last].Cycles == 0 {
		stretches = stretches[:last]
	}
	for i := range stretches {
		stretches[i].Misread = misread
	}
	return append(stretches, perfect)
}

func phaseFlips(probabilities []float64) Channel {
	channel := Channel{Name: "Z_ERROR"}
	for _, p := range probabilities {
		channel.Arguments = append(channel.Arguments, []float64{p})
	}
	return channel
}
