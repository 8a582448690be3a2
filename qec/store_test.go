package qec_test

import (
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"sync/atomic"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// countingSampler counts the realizations that are drawn.
type countingSampler struct{ drawn atomic.Int64 }

func (c *countingSampler) Sample(rng *rand.Rand, angles [][]float64) {
	c.drawn.Add(1)
	for _, cycle := range angles {
		for q := range cycle {
			cycle[q] = 0.1 * rng.NormFloat64()
		}
	}
}

// countedModel has a store, and a function that gives the number drawn since its last call.
func countedModel(t *testing.T) (m qec.Model, drawn func() int) {
	c := &countingSampler{}
	noise := qec.Custom{Sampler: c, Key: "counting", FlipProbabilities: equal(3, 0.01)}
	return qec.Model{Code: named("repetition:3"), Noise: noise, Cycles: 2, Samples: 4096, Plain: true, Store: t.TempDir()},
		func() int { return int(c.drawn.Swap(0)) }
}

func sameWithoutStore(t *testing.T, got *qec.Result, m qec.Model, axes ...qec.Axis) {
	t.Helper()
	m.Store = ""
	if want := qec.Must(m.Run(t.Context(), axes...)); !reflect.DeepEqual(got.Estimates, want.Estimates) {
		t.Errorf("with a store: %+v\nwithout: %+v", got.Estimates, want.Estimates)
	}
}

func TestStoreDrawsOnlyWhatItLacks(t *testing.T) {
	m, drawn := countedModel(t)
	for _, step := range []struct {
		what          string
		samples, want int
		axes          []qec.Axis
	}{
		{"the first run", 4096, 4096, nil},
		{"the same again", 4096, 0, nil},
		{"more samples", 6144, 2048, nil},
		{"the first count again", 4096, 0, nil},
		{"one more point", 4096, 4096, []qec.Axis{qec.Over("seed", 0, 1)}},
		{"the points in another order", 4096, 0, []qec.Axis{qec.Over("seed", 1, 0)}},
	} {
		m.Samples = step.samples
		result := qec.Must(m.Run(t.Context(), step.axes...))
		if got := drawn(); got != step.want {
			t.Errorf("%s drew %d samples, want %d", step.what, got, step.want)
		}
		sameWithoutStore(t, result, m, step.axes...)
		drawn()
	}
}

func TestShardsDrawEachSampleOnce(t *testing.T) {
	m, drawn := countedModel(t)
	for _, shard := range []int{3, 1, 3, 2} {
		if err := m.RunShard(t.Context(), shard, 3); err != nil {
			t.Fatal(err)
		}
	}
	merged := qec.Must(m.Merge(t.Context(), 3))
	if got := drawn(); got != m.Samples {
		t.Errorf("the shards and the merge drew %d samples, want %d", got, m.Samples)
	}
	sameWithoutStore(t, merged, m)
}

func TestStoreTellsModelsApart(t *testing.T) {
	base := qec.Model{Code: named("shor:3x2"), Noise: qec.Gaussian{Sigma: 0.1, Rho: 0.5, Length: 2}, Cycles: 3, Samples: 64, Store: t.TempDir()}
	changes := []func(*qec.Model){
		func(*qec.Model) {},
		func(m *qec.Model) { m.Code = named("shor:2x3") },
		func(m *qec.Model) {
			m.Code = qec.Must(m.Code.With(qec.CodeInfo{Coordinates: [][]float64{{0}, {1}, {2}, {3}, {4}, {9}}}))
		},
		func(m *qec.Model) {
			m.Code = qec.Must(qec.NewCode("XXXXII", "IIXXXX", "ZZIIII", "IIZZII", "IIIIZZ"))
			m.Noise = qec.Gaussian{Sigma: 0.1, Rho: 0.5}
		},
		func(m *qec.Model) {
			m.Code = qec.Must(qec.NewCode("XXXXII", "IIXXXX", "-ZZIIII", "IIZZII", "IIIIZZ"))
			m.Noise = qec.Gaussian{Sigma: 0.1, Rho: 0.5}
		},
		func(m *qec.Model) { m.Eigenspace = "00100" },
		func(m *qec.Model) { m.Eigenspace = qec.PROSE },
		func(m *qec.Model) { m.Cycles = 4 },
		func(m *qec.Model) { m.Seed = 1 },
		func(m *qec.Model) { m.Plain = true },
		func(m *qec.Model) { m.Samples = 61 },
		func(m *qec.Model) { m.Noise = qec.Markovianized(qec.Gaussian{Sigma: 0.1, Tau: 2}) },
		func(m *qec.Model) { m.Noise = qec.Gaussian{Sigma: 0.1, Tau: 2} },
		func(m *qec.Model) { m.Noise = qec.Uncorrelated(m.Noise) },
		func(m *qec.Model) { m.Noise = qec.Sum{m.Noise, m.Noise} },
		func(m *qec.Model) { m.Noise = qec.Telegraph{Amplitude: 0.1} },
		func(m *qec.Model) { m.Noise = qec.Telegraph{Amplitude: 0.1, Tau: 2} },
	}
	for _, p := range []qec.Protocol{qec.LT, qec.PT, qec.Echo, qec.LDDBound, "011"} {
		changes = append(changes, func(m *qec.Model) { m.Protocol = p })
	}
	for _, method := range []qec.Method{qec.Exact, qec.Cumulant, qec.FirstCumulant} {
		changes = append(changes, func(m *qec.Model) { m.Method = method })
	}
	for range 2 { // computed, then read back
		for _, change := range changes {
			m := with(base, change)
			got, want := estimate(m), estimate(with(m, func(m *qec.Model) { m.Store = "" }))
			if got.Infidelity != want.Infidelity || got.StdErr != want.StdErr || got.Eigenspace != want.Eigenspace ||
				fmt.Sprint(got.Cumulants, got.Warnings) != fmt.Sprint(want.Cumulants, want.Warnings) {
				t.Errorf("%+v\nwith a store: %+v\nwithout: %+v", m, got, want)
			}
		}
	}
}

func TestStoreTellsSamplersApartByKey(t *testing.T) {
	m, drawn := countedModel(t)
	estimate(m)
	custom := m.Noise.(qec.Custom)
	custom.Key = "another"
	m.Noise = custom
	if estimate(m); drawn() != 2*m.Samples {
		t.Error("samples of another key were reused")
	}
	custom.Key = ""
	m.Noise = custom
	_, err := m.Run(t.Context())
	refuses(t, err, "Custom.Key")
}

func TestStoreRefusesANewerFormat(t *testing.T) {
	m, _ := countedModel(t)
	estimate(m)
	const body = `{"format":3,"key":["of another shape"]}`
	line := fmt.Appendf(nil, "%08x %s\n", crc32.ChecksumIEEE([]byte(body)), body)
	if err := os.WriteFile(filepath.Join(m.Store, "results", "newer.log"), line, 0o666); err != nil {
		t.Fatal(err)
	}
	_, err := m.Run(t.Context())
	refuses(t, err, "format 3", "newer release")
}

func TestShardsNeedAStoreAndANumber(t *testing.T) {
	m, _ := countedModel(t)
	refuses(t, m.RunShard(t.Context(), 0, 2), "count from 1")
	m.Store = ""
	refuses(t, m.RunShard(t.Context(), 1, 2), "Store")
}

// 300 cycles of "01" and 3000 cycles of "1" have the same digits, one after the other.
func TestStoreTellsCyclesFromASequence(t *testing.T) {
	echo := qec.Model{Code: named("steane"), Noise: qec.Gaussian{Sigma: 0.02, Mean: 0.02}, Samples: 512, Eigenspace: qec.PROSE}
	echo.Cycles, echo.Protocol = 300, "01"
	constant := with(echo, func(m *qec.Model) { m.Cycles, m.Protocol = 3000, "1" })
	want := qec.Must(constant.Search(ctx))
	near(t, "the gain", want.OverConventional.Factor, 3.965, 0.01)

	fresh := t.TempDir()
	echo.Store = fresh
	qec.Must(echo.Search(ctx))
	estimate(echo)
	// The first release saved this folder from the same two calls, under its ambiguous key.
	released := copyOfStore(t, "collision")
	for _, constant.Store = range []string{fresh, released} {
		got := qec.Must(constant.Search(ctx))
		if got.OverConventional != want.OverConventional || estimate(constant).Eigenspace != want.Best {
			t.Errorf("with a store: %v\nwithout: %v", got, want)
		}
	}
}
