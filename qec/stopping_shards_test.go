package qec_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/proseqec/proseqec/qec"
)

func missingShards(t *testing.T, m qec.Model, shards int, axes ...qec.Axis) qec.MissingShards {
	_, err := m.Merge(t.Context(), shards, axes...)
	missing, _ := errors.AsType[qec.MissingShards](err)
	return missing
}

func TestEveryShardHasItsShareOfAPointThatStopsByItsError(t *testing.T) {
	const shards = 5
	for _, target := range []float64{0, 0.006} {
		m, drawn := countedModel(t)
		m.Samples, m.RelativeError = 0, target
		left := qec.MissingShards{1, 2, 3, 4, 5}
		var counts []int
		for _, shard := range []int{4, 1, 5, 2, 3} {
			if missing := missingShards(t, m, shards); !slices.Equal(missing, left) {
				t.Errorf("before shard %d, %v are missing; want %v", shard, missing, left)
			}
			qec.Must(0, m.RunShard(t.Context(), shard, shards))
			counts = append(counts, drawn())
			left = slices.DeleteFunc(left, func(other int) bool { return other == shard })
		}
		merged := qec.Must(m.Merge(t.Context(), shards))
		share := merged.Estimates[0].Samples / shards
		if slices.Min(counts) < share*9/10 || slices.Max(counts) > share*21/10 {
			t.Errorf("the shards drew %v, and an equal share is %d", counts, share)
		}
		sameWithoutStore(t, merged, m)
	}
}

func TestShardsThatRunTogetherLeaveAFinishedStudy(t *testing.T) {
	const shards = 7
	m, _ := countedModel(t)
	m.RelativeError = 0.015
	axes := []qec.Axis{qec.Over("samples", 100, 5001, 1000000), qec.Over("cycles", 1, 2)}
	for _, atOnce := range []int{2, shards} {
		m.Store = t.TempDir()
		var group errgroup.Group
		group.SetLimit(atOnce)
		for shard := range shards {
			group.Go(func() error { return m.RunShard(t.Context(), shard+1, shards, axes...) })
		}
		qec.Must(0, group.Wait())
		sameWithoutStore(t, qec.Must(m.Merge(t.Context(), shards, axes...)), m, axes...)
	}
}

// misleadingSampler can show a shard angles with no spread, from which it forecasts an early stop.
type misleadingSampler struct {
	countingSampler
	calm bool
	// afterEach is called with the number drawn so far.
	afterEach func(drawn int64)
}

func (s *misleadingSampler) Sample(rng *rand.Rand, angles [][]float64) {
	s.countingSampler.Sample(rng, angles)
	s.afterEach(s.drawn.Load())
	for _, cycle := range angles {
		if s.calm {
			copy(cycle, equal(len(cycle), 0.1))
		}
	}
}

func TestTheLastShardMakesUpForAWrongForecast(t *testing.T) {
	const shards, shortOfTheEnd = 2, 10_000
	m, _ := countedModel(t)
	m.Samples, m.RelativeError = 0, 0.007
	sampler := &misleadingSampler{calm: true, afterEach: func(int64) {}}
	m.Noise = qec.Custom{Sampler: sampler, Key: "misleading", FlipProbabilities: equal(3, 0.01)}
	qec.Must(0, m.RunShard(t.Context(), 1, shards))
	if missing := missingShards(t, m, shards); !slices.Equal(missing, qec.MissingShards{2}) {
		t.Fatalf("%v are missing, and the second alone would do", missing)
	}
	early := sampler.drawn.Swap(0)
	sampler.calm = false
	afterFirst := m.Store
	copyOfFirst := func() string {
		dir := filepath.Join(t.TempDir(), "store")
		qec.Must(0, os.CopyFS(dir, os.DirFS(afterFirst)))
		return dir
	}

	m.Store = copyOfFirst()
	qec.Must(0, m.RunShard(t.Context(), 2, shards))
	undisturbed := qec.Must(m.Merge(t.Context(), shards)).Estimates[0]
	all := sampler.drawn.Swap(0)
	if int(early)*4 > undisturbed.Samples || undisturbed.StdErr > m.RelativeError*undisturbed.Infidelity {
		t.Fatalf("the first shard drew %d, and the result is %+v", early, undisturbed)
	}

	m.Store = copyOfFirst()
	ctx, kill := context.WithCancel(t.Context())
	defer kill()
	sampler.afterEach = func(drawn int64) {
		if drawn >= all-shortOfTheEnd {
			kill()
		}
	}
	if err := m.RunShard(ctx, 2, shards); !errors.Is(err, context.Canceled) {
		t.Fatalf("the shard ended with %v after %d of %d samples", err, sampler.drawn.Load(), all)
	}
	if missing := missingShards(t, m, shards); !slices.Equal(missing, qec.MissingShards{1}) {
		t.Fatalf("%v are missing, and the gaps are the first's", missing)
	}
	qec.Must(0, m.RunShard(t.Context(), 1, shards))
	if resumed := qec.Must(m.Merge(t.Context(), shards)).Estimates[0]; resumed.Infidelity != undisturbed.Infidelity {
		t.Errorf("got %+v, want %+v", resumed, undisturbed)
	}
}

// Control variates are used only while their mean agrees with the raw one, within a bar that a
// forecast shrinks. A shard that dropped them would draw far past the stop.
func TestAForecastKeepsTheControlVariates(t *testing.T) {
	const shards, firstLook = 16, 4096
	m := qec.Model{
		Code: named("surface:3"), Noise: qec.Gaussian{Sigma: 0.03, Rho: 0.5, Tau: 10},
		Cycles: 3, RelativeError: 0.0022,
	}
	if samples := estimate(m).Samples; samples != firstLook {
		t.Fatalf("a single run stops at %d samples", samples)
	}
	m.Store = t.TempDir()
	qec.Must(0, m.RunShard(t.Context(), 1, shards))
	log := qec.Must(os.ReadFile(qec.Must(filepath.Glob(filepath.Join(m.Store, "results", "*.log")))[0]))
	// It holds enough for a forecast in the round that ends at shards*firstLook.
	if bytes.Contains(log, fmt.Appendf(nil, `"start":%d,`, shards*firstLook)) {
		t.Error("the shard went on after its first forecast")
	}
}
