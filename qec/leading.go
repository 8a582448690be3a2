package qec

import (
	"context"
	"fmt"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// LeadingChannel is [Model.Channel] with each cycle's χZZ and χZI to leading order in the angles.
func (m Model) LeadingChannel(ctx context.Context, angles ...[]float64) (Channel, error) {
	const mostPairs = 5e6
	return m.overCycles(ctx, angles, func(pt *point, d *decoder, angles []float64) (c protocol.Channel, err error) {
		dominant, err := d.dominantErrors(ctx)
		if err != nil {
			return c, err
		}
		if dominant.Pairs() > mostPairs {
			return c, fmt.Errorf("%w: χZZ has %.2g, and the limit is %g", leading.ErrTooMany, dominant.Pairs(), mostPairs)
		}
		logicals, err := d.logicalOperators(ctx)
		if c.ZZ = dominant.ZZ(encodingOf(pt.signs)).At(angles); pt.signs != nil {
			c.ZI = leading.ZI(logicals, pt.signs).At(angles)
		}
		return c, err
	})
}

// firstDecoder returns the decoder of the first cycle. Without noise it expects weak, equal angles.
func (m Model) firstDecoder(ctx context.Context) (*point, *decoder, error) {
	const weak = 1e-4
	if m.Noise == nil {
		m.Noise = Gaussian{Sigma: weak}
	}
	if m.Method = Sample; m.Protocol == PT {
		m.Protocol = LT
	}
	pt, err := m.alone(ctx)
	if err != nil {
		return nil, nil, err
	}
	decoders, err := pt.decodersOver(pt.Cycles)
	if err != nil {
		return nil, nil, err
	}
	return pt, decoders[0], nil
}

// DominantErrors lists the errors of weight up to ⌈d_Z/2⌉ that the model's decoder fails on, which
// set χZZ at weak noise. Those with one syndrome interfere; sign is relative to the first of them,
// in the model's eigenspace. failure is ½ for a tie.
func (m Model) DominantErrors(ctx context.Context) (dataframe.DataFrame, error) {
	pt, d, err := m.firstDecoder(ctx)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	dominant, err := d.dominantErrors(ctx)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	var zErrors []gf2.Vec
	var classes []leading.Class
	for _, class := range dominant.Classes {
		zErrors, classes = append(zErrors, class.Errors...), append(classes, slices.Repeat([]leading.Class{class}, len(class.Errors))...)
	}
	return frame(len(zErrors),
		column("error", func(i int) string { return stabilizer.Name('Z', zErrors[i]) }),
		column("syndrome", func(i int) string { return pt.Code.inner.Syndrome(zErrors[i]) }),
		column("sign", func(i int) int { return int(leading.Sign(pt.signs, zErrors[i].Plus(classes[i].Errors[0]))) }),
		column("failure", func(i int) float64 { return classes[i].Failure })), nil
}

// LogicalOperators lists the logical Z operators of least weight and, for even d_Z, those of least
// odd weight. To leading order χZI is the sum of sign × coefficient × the product of their angles.
func (m Model) LogicalOperators(ctx context.Context) (dataframe.DataFrame, error) {
	pt, d, err := m.firstDecoder(ctx)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	logicals, err := d.logicalOperators(ctx)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	slices.SortFunc(logicals, func(a, b leading.Logical) int { return slices.Compare(a.Support.Ones(), b.Support.Ones()) })
	return frame(len(logicals),
		column("operator", func(i int) string { return stabilizer.Name('Z', logicals[i].Support) }),
		column("weight", func(i int) int { return logicals[i].Support.Weight() }),
		column("sign", func(i int) int { return int(leading.Sign(pt.signs, logicals[i].Support)) }),
		column("coefficient", func(i int) float64 { return logicals[i].Coefficient })), nil
}
