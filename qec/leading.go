package qec

import (
	"context"

	"github.com/go-gota/gota/dataframe"

	"github.com/proseqec/proseqec/qec/internal/inspect"
	"github.com/proseqec/proseqec/qec/internal/interrupt"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/task"
)

type termLister func(context.Context, task.Task) ([]inspect.Term, error)

// terms lists leading-order terms. Without noise the decoder expects weak, equal angles.
func (m Model) terms(ctx context.Context, list termLister) ([]inspect.Term, error) {
	const weak = 1e-4
	if m.Noise == nil {
		m.Noise = Gaussian{Sigma: weak}
	}
	if lowered(m.Protocol) == PT {
		m.Protocol = LT // the signs are those of an eigenspace
	}
	t, _, err := m.settled(ctx)
	if err != nil {
		return nil, err
	}
	return list(ctx, t)
}

// DominantErrors lists the errors of weight up to ⌈d_Z/2⌉ that the model's decoder fails on, which
// set χZZ at weak noise. Those with one syndrome interfere; sign is relative to the first of them,
// in the model's eigenspace. failure is ½ for a tie.
func (m Model) DominantErrors(ctx context.Context) (dataframe.DataFrame, error) {
	return interrupt.Guard(ctx, func() (dataframe.DataFrame, error) { return m.dominantErrors(ctx) })
}

func (m Model) dominantErrors(ctx context.Context) (dataframe.DataFrame, error) {
	terms, err := m.terms(ctx, inspect.DominantErrors)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	return frame(len(terms),
		column("error", func(i int) string { return stabilizer.Name('Z', terms[i].Support) }),
		column("syndrome", func(i int) string { return terms[i].Syndrome }),
		column("sign", func(i int) int { return terms[i].Sign }),
		column("failure", func(i int) float64 { return terms[i].Weight })), nil
}

// LogicalOperators lists the logical Z operators of least weight and, for even d_Z, those of least
// odd weight. To leading order χZI is the sum of sign × coefficient × the product of their angles.
func (m Model) LogicalOperators(ctx context.Context) (dataframe.DataFrame, error) {
	return interrupt.Guard(ctx, func() (dataframe.DataFrame, error) { return m.logicalOperators(ctx) })
}

func (m Model) logicalOperators(ctx context.Context) (dataframe.DataFrame, error) {
	terms, err := m.terms(ctx, inspect.LogicalOperators)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	return frame(len(terms),
		column("operator", func(i int) string { return stabilizer.Name('Z', terms[i].Support) }),
		column("weight", func(i int) int { return terms[i].Support.Weight() }),
		column("sign", func(i int) int { return terms[i].Sign }),
		column("coefficient", func(i int) float64 { return terms[i].Weight })), nil
}
