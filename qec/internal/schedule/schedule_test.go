package schedule

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/estimate"
	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/store"
	"github.com/proseqec/proseqec/qec/internal/task"
)

func evaluate(t *testing.T, dir string, share Share, jobs []task.Job) ([]task.Answer, error) {
	t.Helper()
	s := Scheduler{
		Store: store.New(dir), Cache: &engine.Cache{}, Share: share,
		NewProgress: func(string) Progress { return fixture.Silent{} },
	}
	s.Planner = &estimate.Planner{Cache: s.Cache}
	defer func() { fixture.Must(0, s.Store.Close()) }()
	return s.Evaluate(t.Context(), "test", jobs)
}

// mixedJobs asks for one infidelity in three ways: exactly, from counted samples, and to an error.
func mixedJobs() []task.Job {
	exact := fixture.Uniform{Sigma: 0.2, Rho: 0.5}.On(fixture.Shor(3, 1))
	exact.Cycles, exact.Plain = 4, true
	counted, adaptive := exact, exact
	exact.Method = task.Exact
	counted.Samples = 1001
	adaptive.RelativeError, adaptive.Seed = 0.01, 1
	return []task.Job{{Tasks: []task.Task{exact}}, {Tasks: []task.Task{counted}}, {Tasks: []task.Task{adaptive}}}
}

func TestEachJobGetsItsOwnAnswer(t *testing.T) {
	answers := fixture.Must(evaluate(t, "", Everything(), mixedJobs()))
	exact, counted, adaptive := answers[0].Outcomes[0], answers[1].Outcomes[0], answers[2].Outcomes[0]
	for _, sampled := range []task.Outcome{counted, adaptive} {
		if math.Abs(sampled.Infidelity-exact.Infidelity) > 4*sampled.StdErr {
			t.Errorf("got %+v, want %g", sampled, exact.Infidelity)
		}
	}
	relative := adaptive.StdErr / adaptive.Infidelity
	if exact.Samples != 0 || counted.Samples != 1001 || relative > 0.01 || relative < 0.006 {
		t.Errorf("got %+v", answers)
	}
}

func TestShardsMergeToTheDigitsOfOneRun(t *testing.T) {
	const shards = 3
	dir, jobs := t.TempDir(), mixedJobs()
	left := Missing{1, 2, 3}
	for _, shard := range []int{2, 3, 1} {
		_, err := evaluate(t, dir, Merge(shards), jobs)
		if missing, _ := errors.AsType[Missing](err); !slices.Equal(missing, left) {
			t.Errorf("before shard %d: %v, want %v", shard, err, left)
		}
		fixture.Must(evaluate(t, dir, Shard(shard, shards), jobs))
		left = slices.DeleteFunc(left, func(other int) bool { return other == shard })
	}
	merged := fixture.Must(evaluate(t, dir, Merge(shards), jobs))
	if whole := fixture.Must(evaluate(t, "", Everything(), jobs)); !reflect.DeepEqual(merged, whole) {
		t.Errorf("merged %+v\nwhole %+v", merged, whole)
	}
}

func TestSlotsTileTheSamples(t *testing.T) {
	for _, samples := range []int{2, 32, 33, 1000} {
		for count := 1; count < 40; count++ {
			reached := 0
			for _, s := range slots(samples, count) {
				if s.first != reached {
					t.Fatalf("%d samples in %d slots: %v follows %d", samples, count, s, reached)
				}
				reached = s.end
			}
			if reached != samples {
				t.Errorf("%d slots reach %d of %d samples", count, reached, samples)
			}
		}
	}
}

func TestDefaultsThatTakeLongSaySoFirst(t *testing.T) {
	asked := fixture.Uniform{Sigma: 0.1, Tau: math.Inf(1)}.On(fixture.Shor(3, 1))
	asked.Cycles = 1e9
	ctx, cancel := context.WithCancel(t.Context())
	var said string
	s := Scheduler{
		Store: store.New(""), Cache: &engine.Cache{}, Share: Everything(),
		NewProgress: func(string) Progress { return fixture.Silent{} },
		Announce: func(message string) {
			said = message
			cancel()
		},
	}
	s.Planner = &estimate.Planner{Cache: s.Cache}
	_, err := s.Evaluate(ctx, "test", []task.Job{{Tasks: []task.Task{asked}}})
	if !errors.Is(err, context.Canceled) || !strings.Contains(said, "will take about") {
		t.Errorf("it said %q, and ended with %v", said, err)
	}
}
