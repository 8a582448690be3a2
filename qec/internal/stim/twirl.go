package stim

import (
	"errors"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Twirl returns the task's cycles with independent phase flips in place of its angles. Their
// probabilities ⟨sin²θ⟩ are the very ones that the decoder expects. The warnings say where those are rough.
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
	decoders, err := new(engine.Cache).For(t.Problem).Decoders(t.Cycles)
	if err != nil {
		return nil, nil, err
	}
	decoders = decoders[:min(len(decoders), t.Cycles)]
	for cycle, decoder := range decoders {
		if cycle == 0 || !slices.Equal(decoder.Flips, decoders[cycle-1].Flips) {
			stretches = append(stretches, Stretch{Noise: []Channel{phaseFlips(decoder.Flips)}})
		}
		stretches[len(stretches)-1].Cycles++
	}
	stretches[len(stretches)-1].Cycles += t.Cycles - len(decoders) // stationary noise has one decoder for all
	return stretches, warnings, nil
}

func phaseFlips(probabilities []float64) Channel {
	channel := Channel{Name: "Z_ERROR"}
	for _, p := range probabilities {
		channel.Arguments = append(channel.Arguments, []float64{p})
	}
	return channel
}
