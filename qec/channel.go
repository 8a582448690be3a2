package qec

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"github.com/proseqec/proseqec/plotting"
	"github.com/proseqec/proseqec/qec/internal/exact"
	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// Channel is the logical channel ρ → II·ρ + ZZ·ZρZ − i·ZI·[Z, ρ], with Z the code's LogicalZ.
type Channel struct {
	II, ZZ, ZI float64
	Warnings   []string
}

// Infidelity returns the average infidelity, 2·ZZ/3.
func (c Channel) Infidelity() float64 { return 2 * c.ZZ / 3 }

// DataFrame has one row: chi_ii, chi_zz, chi_zi and infidelity.
func (c Channel) DataFrame() dataframe.DataFrame {
	var columns []columnMaker
	for k, value := range []float64{c.II, c.ZZ, c.ZI, c.Infidelity()} {
		columns = append(columns, column([]string{"chi_ii", "chi_zz", "chi_zi", "infidelity"}[k], func(int) float64 { return value }))
	}
	return frame(1, columns...)
}

// Show displays the coefficients.
func (c Channel) Show() { plotting.Show(c.DataFrame(), c.Warnings...) }

func (pt *point) compose(channels []protocol.Channel) Channel {
	logModulus, phase := pt.rule.Compose(channels, pt.Cycles)
	zz := 1.5 * protocol.Infidelity(logModulus, phase)
	c := Channel{1 - zz, zz, math.Exp(logModulus) * math.Sin(phase) / 2, pt.out.Warnings}
	if pt.rule.Pattern == "" {
		c.ZI = 0
	}
	return c
}

// given returns the point for one row of angles per cycle, or one for all the model's cycles, and
// the decoder of each row.
func (m Model) given(ctx context.Context, angles [][]float64) (*point, []*decoder, error) {
	if len(angles) == 0 || len(angles) > 1 && m.Cycles != 0 && m.Cycles != len(angles) {
		return nil, nil, fmt.Errorf("there are %d rows of angles for %d cycles; give one row per cycle, or one for all", len(angles), max(1, m.Cycles))
	}
	if len(angles) > 1 {
		m.Cycles = len(angles)
	}
	if m.Noise == nil && (m.Eigenspace == PROSE || m.Protocol == LDD) {
		return nil, nil, errors.New("a PROSE or an LDD sequence is chosen for the model's noise, and it has none")
	}
	m.Method = Sample
	pt, err := m.alone(ctx)
	if err != nil {
		return nil, nil, err
	}
	if err := checkAngles("the angles", angles, m.Code.Qubits()); err != nil {
		return nil, nil, err
	}
	if m.Noise != nil {
		decoders, err := pt.decodersOver(pt.Cycles)
		return pt, decoders, err
	}
	flips := make([][]float64, len(angles))
	for r, row := range angles {
		for _, angle := range row {
			flips[r] = append(flips[r], math.Sin(angle)*math.Sin(angle))
		}
	}
	return pt, pt.decodersFor(flips), nil
}

// overCycles composes the channel that each cycle's decoder and angles give.
func (m Model) overCycles(ctx context.Context, angles [][]float64, cycle func(*point, *decoder, []float64) (protocol.Channel, error)) (Channel, error) {
	pt, decoders, err := m.given(ctx, angles)
	if err != nil {
		return Channel{}, err
	}
	channels := make([]protocol.Channel, max(len(angles), len(decoders)))
	for r := range channels {
		if channels[r], err = cycle(pt, noise.At(decoders, r), noise.At(angles, r)); err != nil || ctx.Err() != nil {
			return Channel{}, errors.Join(err, ctx.Err())
		}
		if len(decoders) > 1 {
			*decoders[r] = decoder{code: pt.Code, flips: decoders[r].flips} // so that memory does not grow with the cycles
		}
	}
	if pt.Cycles == 1 && pt.rule == protocol.Bare {
		return Channel{1 - channels[0].ZZ, channels[0].ZZ, channels[0].ZI, pt.out.Warnings}, nil
	}
	return pt.compose(channels), nil
}

// Channel returns the exact channel of the model's cycles for given angles: one row per cycle, or one
// row for all. The decoder expects the model's noise or, if it has none, just these angles.
func (m Model) Channel(ctx context.Context, angles ...[]float64) (Channel, error) {
	return m.overCycles(ctx, angles, func(pt *point, d *decoder, angles []float64) (c protocol.Channel, err error) {
		if err = pt.Code.needTable("an exact channel"); err == nil {
			c.ZZ, c.ZI = pt.Code.table.Channel(angles, encodingOf(pt.signs), d.failures())
		}
		return c, err
	})
}

// MeanChannel returns one cycle's channel averaged exactly over Gaussian noise: the first cycle's,
// if the noise is not stationary. Under PT it is the twirled channel.
func (m Model) MeanChannel(ctx context.Context) (Channel, error) {
	m.Method = Sample
	pt, err := m.alone(ctx)
	if err != nil {
		return Channel{}, err
	}
	var means []exact.Means
	if means, err = pt.exactMeans(ctx, pt.signs, 1, mostTerms); err != nil {
		return Channel{}, err
	}
	mean := means[0]
	return Channel{1 - mean.ZZ, mean.ZZ, math.Abs(pt.rule.Sign(0)) * mean.ZI,
		slices.Concat(pt.out.Warnings, roundingWarning(mean.ZZ, mean.RoundingZZ), roundingWarning(math.Abs(mean.ZI), mean.RoundingZI))}, nil
}

// Syndromes lists, for one cycle with the given angles, each syndrome that Z errors can cause, by
// rising weight of its correction: the probability, the amplitude A of the errors that the decoder
// corrects, and the amplitude B of those that become a logical Z. At a tie a coin swaps A and B.
func (m Model) Syndromes(ctx context.Context, angles []float64) (dataframe.DataFrame, error) {
	m.Protocol = QECOnly
	pt, decoders, err := m.given(ctx, [][]float64{angles})
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	code := pt.Code.inner
	if len(code.Checks) > maxListedBits {
		return dataframe.DataFrame{}, fmt.Errorf("the code has 2^%d syndromes, and the limit for a list is 2^%d", len(code.Checks), maxListedBits)
	}
	amplitudes, failure, lightest := pt.Code.table.Amplitudes(angles, pt.signs), decoders[0].failures(), pt.Code.table.Lightest()
	var corrected []int
	for label := 0; label < len(failure); label += 2 {
		if failure[label] == 1 || failure[label] == 0.5 && lightest[label+1].Weight() < lightest[label].Weight() {
			corrected = append(corrected, label+1)
		} else {
			corrected = append(corrected, label)
		}
	}
	slices.SortFunc(corrected, func(a, b int) int {
		return cmp.Or(cmp.Compare(lightest[a].Weight(), lightest[b].Weight()), slices.Compare(lightest[a].Ones(), lightest[b].Ones()))
	})
	amplitude := func(i, class int) complex128 {
		return complex(leading.Sign(pt.signs, lightest[corrected[i]]), 0) * amplitudes[corrected[i]^class]
	}
	return frame(len(corrected),
		column("syndrome", func(i int) string { return code.Syndrome(lightest[corrected[i]]) }),
		column("correction", func(i int) string { return stabilizer.Name('Z', lightest[corrected[i]]) }),
		column("tie", func(i int) bool { return failure[corrected[i]] == 0.5 }),
		column("probability", func(i int) float64 {
			return math.Pow(math.Hypot(cmplx.Abs(amplitude(i, 0)), cmplx.Abs(amplitude(i, 1))), 2)
		}),
		column("a_re", func(i int) float64 { return real(amplitude(i, 0)) + 0 }),
		column("a_im", func(i int) float64 { return imag(amplitude(i, 0)) + 0 }),
		column("b_re", func(i int) float64 { return real(amplitude(i, 1)) + 0 }),
		column("b_im", func(i int) float64 { return imag(amplitude(i, 1)) + 0 })), nil
}
