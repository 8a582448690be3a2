package qec

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"github.com/proseqec/proseqec/plotting"
	"github.com/proseqec/proseqec/qec/internal/inspect"
	"github.com/proseqec/proseqec/qec/internal/interrupt"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Channel is the logical channel ρ → II·ρ + ZZ·ZρZ − i·ZI·[Z, ρ], with Z the code's LogicalZ.
type Channel struct {
	II, ZZ, ZI float64
	Warnings   []string
}

func newChannel(c protocol.Channel, warnings []string) Channel {
	return Channel{II: 1 - c.ZZ, ZZ: c.ZZ, ZI: c.ZI, Warnings: warnings}
}

// Infidelity returns the average infidelity, 2·ZZ/3.
func (c Channel) Infidelity() float64 { return 2 * c.ZZ / 3 }

// DataFrame has one row: chi_ii, chi_zz, chi_zi and infidelity.
func (c Channel) DataFrame() dataframe.DataFrame {
	return frame(1,
		column("chi_ii", func(int) float64 { return c.II }),
		column("chi_zz", func(int) float64 { return c.ZZ }),
		column("chi_zi", func(int) float64 { return c.ZI }),
		column("infidelity", func(int) float64 { return c.Infidelity() }))
}

// Show displays the coefficients.
func (c Channel) Show() { plotting.Show(c.DataFrame(), c.Warnings...) }

// withRowsOf returns the model with as many cycles as there are rows of angles, unless one row is for all.
func (m Model) withRowsOf(angles [][]float64) (Model, error) {
	rowPerCycle := len(angles) > 1
	if len(angles) == 0 || rowPerCycle && m.Cycles != 0 && m.Cycles != len(angles) {
		return m, fmt.Errorf("there are %d rows of angles for %d cycles; give one row per cycle, or one for all",
			len(angles), max(1, m.Cycles))
	}
	if rowPerCycle {
		m.Cycles = len(angles)
	}
	if m.Noise == nil && (lowered(m.Eigenspace) == PROSE || lowered(m.Protocol) == LDD) {
		return m, errors.New("a PROSE or an LDD sequence is chosen for the model's noise, and it has none")
	}
	return m, nil
}

// given returns the model at one row of angles per cycle, or one for all its cycles.
func (m Model) given(ctx context.Context, angles [][]float64) (given inspect.Given, warnings []string, err error) {
	m, err = m.withRowsOf(angles)
	if err != nil {
		return given, nil, err
	}
	t, warnings, err := m.settled(ctx)
	if err != nil {
		return given, nil, err
	}
	given = inspect.Given{Task: t, Angles: angles, DecodeForAngles: m.Noise == nil}
	return given, warnings, angleCount{n: m.Code.Qubits()}.checkRows("the angles", angles)
}

type channelOfGiven func(inspect.Given, context.Context) (protocol.Channel, error)

func (m Model) channelAt(ctx context.Context, angles [][]float64, channelOf channelOfGiven) (Channel, error) {
	given, warnings, err := m.given(ctx, angles)
	if err != nil {
		return Channel{}, err
	}
	channel, err := channelOf(given, ctx)
	if err != nil {
		return Channel{}, err
	}
	return newChannel(channel, warnings), nil
}

// Channel returns the exact channel of the model's cycles for given angles: one row per cycle, or one
// row for all. The decoder expects the model's noise or, if it has none, just these angles.
func (m Model) Channel(ctx context.Context, angles ...[]float64) (Channel, error) {
	return interrupt.Guard(ctx, func() (Channel, error) { return m.channelAt(ctx, angles, inspect.Given.Channel) })
}

// LeadingChannel is [Model.Channel] with each cycle's χZZ and χZI to leading order in the angles.
func (m Model) LeadingChannel(ctx context.Context, angles ...[]float64) (Channel, error) {
	return interrupt.Guard(ctx, func() (Channel, error) {
		return m.channelAt(ctx, angles, inspect.Given.LeadingChannel)
	})
}

// MeanChannel returns one cycle's channel averaged exactly over Gaussian noise: the first cycle's,
// if the noise is not stationary. Under PT it is the twirled channel.
func (m Model) MeanChannel(ctx context.Context) (Channel, error) {
	return interrupt.Guard(ctx, func() (Channel, error) { return m.meanChannel(ctx) })
}

func (m Model) meanChannel(ctx context.Context) (Channel, error) {
	t, onModel, err := m.settled(ctx)
	if err != nil {
		return Channel{}, err
	}
	mean, err := m.memory().MeanChannel(t, func() (task.Mean, error) {
		channel, onRounding, err := inspect.MeanChannel(ctx, t)
		return task.Mean{Channel: channel, Warnings: onRounding}, err
	})
	if err != nil {
		return Channel{}, err
	}
	return newChannel(mean.Channel, slices.Concat(onModel, mean.Warnings)), nil
}

// Syndromes lists, for one cycle with the given angles, each syndrome that Z errors can cause, by
// rising weight of its correction: the probability, the amplitude A of the errors that the decoder
// corrects, and the amplitude B of those that become a logical Z. At a tie a coin swaps A and B.
func (m Model) Syndromes(ctx context.Context, angles []float64) (dataframe.DataFrame, error) {
	return interrupt.Guard(ctx, func() (dataframe.DataFrame, error) { return m.syndromes(ctx, angles) })
}

func (m Model) syndromes(ctx context.Context, angles []float64) (dataframe.DataFrame, error) {
	m.Protocol = QECOnly
	given, _, err := m.given(ctx, [][]float64{angles})
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	rows, err := given.Syndromes()
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	return frame(len(rows),
		column("syndrome", func(i int) string { return m.Code.inner.Syndrome(rows[i].Correction) }),
		column("correction", func(i int) string { return stabilizer.Name('Z', rows[i].Correction) }),
		column("tie", func(i int) bool { return rows[i].Tie }),
		column("probability", func(i int) float64 {
			return math.Pow(math.Hypot(cmplx.Abs(rows[i].Corrected), cmplx.Abs(rows[i].Failed)), 2)
		}),
		column("a_re", func(i int) float64 { return unsignedZero(real(rows[i].Corrected)) }),
		column("a_im", func(i int) float64 { return unsignedZero(imag(rows[i].Corrected)) }),
		column("b_re", func(i int) float64 { return unsignedZero(real(rows[i].Failed)) }),
		column("b_im", func(i int) float64 { return unsignedZero(imag(rows[i].Failed)) })), nil
}

// unsignedZero keeps −0 out of tables.
func unsignedZero(x float64) float64 {
	if x == 0 {
		return 0
	}
	return x
}
