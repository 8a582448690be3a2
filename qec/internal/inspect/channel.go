// Package inspect answers questions about the parts of a calculation, for people who want to see them.
//
// It evaluates single cycles at given angles, exactly or to leading order, and composes them by the
// task's rule. It also lists the syndromes, errors and logical operators behind a channel. Nothing
// here samples, and nothing is stored.
package inspect

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Given is a task at known angles.
type Given struct {
	task.Task
	// Angles has a row for each cycle, or one for all.
	Angles [][]float64
	// DecodeForAngles makes the decoder expect just these angles, and not the task's noise.
	DecodeForAngles bool
}

func workspaceOf(t task.Task) *engine.Workspace { return new(engine.Cache).For(t.Problem) }

func (g Given) decoders() ([]*engine.Decoder, error) {
	w := workspaceOf(g.Task)
	expected, err := g.expected(w)
	if err != nil {
		return nil, err
	}
	return w.DecodersFor(expected), nil
}

// expected returns the flips that the decoder expects in each distinct cycle.
func (g Given) expected(w *engine.Workspace) ([][]float64, error) {
	if !g.DecodeForAngles {
		return w.Expected(g.Cycles)
	}
	flips := make([][]float64, len(g.Angles))
	for cycle, row := range g.Angles {
		for _, angle := range row {
			flips[cycle] = append(flips[cycle], math.Sin(angle)*math.Sin(angle))
		}
	}
	return flips, nil
}

// Channel returns the exact channel of all the cycles.
func (g Given) Channel(ctx context.Context) (protocol.Channel, error) {
	return g.overCycles(ctx, func(decoder *engine.Decoder, angles []float64) (protocol.Channel, error) {
		return decoder.Channel(angles, g.Encoding())
	})
}

// LeadingChannel is Channel with each cycle taken to leading order in the angles.
func (g Given) LeadingChannel(ctx context.Context) (protocol.Channel, error) {
	if g.Faults.Z != nil {
		return protocol.Channel{}, errors.New("the leading order in the angles leaves out the flips; use Channel")
	}
	return g.overCycles(ctx, func(decoder *engine.Decoder, angles []float64) (protocol.Channel, error) {
		return g.leadingCycle(ctx, decoder, angles)
	})
}

func (g Given) leadingCycle(ctx context.Context, decoder *engine.Decoder, angles []float64) (protocol.Channel, error) {
	const mostTerms = 2e8
	dominant, err := decoder.DominantErrors(ctx)
	if err != nil {
		return protocol.Channel{}, err
	}
	if terms := dominant.Terms(g.Encoding()); terms > mostTerms {
		return protocol.Channel{}, fmt.Errorf("%w: χZZ has %.2g, and the limit is %g", leading.ErrTooMany, terms, mostTerms)
	}
	logicals, err := decoder.LogicalOperators(ctx)
	if err != nil {
		return protocol.Channel{}, err
	}
	zz, err := dominant.SumZZ(ctx, g.Encoding(), func(qubits []int) float64 {
		product := 1.0
		for _, q := range qubits {
			product *= angles[q]
		}
		return product
	})
	if err != nil {
		return protocol.Channel{}, err
	}
	channel := protocol.Channel{ZZ: zz}
	if !g.Encoding().Twirled {
		channel.ZI = leading.ZI(logicals, g.Signs).At(angles)
	}
	return channel, nil
}

type cycleChannel func(decoder *engine.Decoder, angles []float64) (protocol.Channel, error)

func (g Given) overCycles(ctx context.Context, channelOf cycleChannel) (protocol.Channel, error) {
	decoders, err := g.decoders()
	if err != nil {
		return protocol.Channel{}, err
	}
	channels := make([]protocol.Channel, max(len(g.Angles), len(decoders)))
	for cycle := range channels {
		if err := ctx.Err(); err != nil {
			return protocol.Channel{}, err
		}
		channels[cycle], err = channelOf(noise.At(decoders, cycle), noise.At(g.Angles, cycle))
		if err != nil {
			return protocol.Channel{}, err
		}
		if len(decoders) > 1 {
			decoders[cycle].Release() // so that memory does not grow with the cycles
		}
	}
	return compose(g.Rule(), channels, g.Cycles), nil
}

func compose(rule protocol.Rule, channels []protocol.Channel, cycles int) protocol.Channel {
	const zzPerInfidelity = 1.5
	if cycles == 1 && rule == protocol.Bare {
		return channels[0] // as it is, without the rounding of its polar form
	}
	logModulus, phase := rule.Compose(channels, cycles)
	channel := protocol.Channel{ZZ: zzPerInfidelity * protocol.Infidelity(logModulus, phase)}
	if rule.Pattern != "" {
		channel.ZI = math.Exp(logModulus) * math.Sin(phase) / 2
	}
	return channel
}

// MeanChannel returns the first cycle's channel, averaged exactly over Gaussian noise.
func MeanChannel(ctx context.Context, t task.Task) (channel protocol.Channel, warnings []string, err error) {
	means, err := workspaceOf(t).ExactMeans(ctx, t.Encoding(), 1, engine.MostTerms)
	if err != nil {
		return protocol.Channel{}, nil, err
	}
	mean := means[0]
	keptRotation := math.Abs(t.Rule().Sign(0)) // 0 under a twirl
	warnings = slices.Concat(
		engine.RoundingWarnings(mean.ZZ, mean.RoundingZZ),
		engine.RoundingWarnings(math.Abs(mean.ZI), mean.RoundingZI))
	return protocol.Channel{ZZ: mean.ZZ, ZI: keptRotation * mean.ZI}, warnings, nil
}
