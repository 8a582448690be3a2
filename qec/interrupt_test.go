package qec_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// stuck cancels its run, and then looks at no context until it is released.
type stuck struct {
	cancel   func()
	released <-chan struct{}
}

func (s stuck) Sample(*rand.Rand, [][]float64) {
	s.cancel()
	<-s.released
}

func errorOf[T any](_ T, err error) error { return err }

// A merge makes no search, and would name the missing shards before it met the sampler.
func mergeWithoutSearch(ctx context.Context, m qec.Model) error {
	m.Eigenspace = qec.Conventional
	return errorOf(m.Merge(ctx, 2))
}

func TestEveryMethodReturnsFromWorkThatIgnoresItsContext(t *testing.T) {
	angles := equal(7, 0.1)
	for name, call := range map[string]func(context.Context, qec.Model) error{
		"Run":              func(ctx context.Context, m qec.Model) error { return errorOf(m.Run(ctx)) },
		"RunShard":         func(ctx context.Context, m qec.Model) error { return m.RunShard(ctx, 1, 2) },
		"Merge":            mergeWithoutSearch,
		"Compare":          func(ctx context.Context, m qec.Model) error { return errorOf(m.Compare(ctx)) },
		"Search":           func(ctx context.Context, m qec.Model) error { return errorOf(m.Search(ctx)) },
		"Channel":          func(ctx context.Context, m qec.Model) error { return errorOf(m.Channel(ctx, angles)) },
		"LeadingChannel":   func(ctx context.Context, m qec.Model) error { return errorOf(m.LeadingChannel(ctx, angles)) },
		"MeanChannel":      func(ctx context.Context, m qec.Model) error { return errorOf(m.MeanChannel(ctx)) },
		"Syndromes":        func(ctx context.Context, m qec.Model) error { return errorOf(m.Syndromes(ctx, angles)) },
		"DominantErrors":   func(ctx context.Context, m qec.Model) error { return errorOf(m.DominantErrors(ctx)) },
		"LogicalOperators": func(ctx context.Context, m qec.Model) error { return errorOf(m.LogicalOperators(ctx)) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			cancellable, cancel := context.WithCancel(ctx)
			noise := qec.Custom{Sampler: stuck{cancel: cancel, released: t.Context().Done()}, Key: "stuck"}
			model := qec.Model{Code: named("steane"), Noise: noise, Eigenspace: qec.PROSE, Store: t.TempDir()}
			if err := call(cancellable, model); !errors.Is(err, context.Canceled) {
				t.Errorf("got %v", err)
			}
		})
	}
}
