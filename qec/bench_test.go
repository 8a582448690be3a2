package qec_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"github.com/proseqec/proseqec/qec"
	"github.com/proseqec/proseqec/qec/internal/lanes"
)

var sink complex128

// directCycle is the baseline B: the amplitudes of all 2⁹ errors, summed by class in plain Go.
func directCycle(rng *rand.Rand, classes *[512]uint8, amplitudes *[512]complex128) {
	amplitudes[0] = 1
	for q := range 9 {
		sin, cos := math.Sincos(0.05 * rng.NormFloat64())
		for e, a := range amplitudes[:1<<q] {
			amplitudes[e], amplitudes[e|1<<q] = a*complex(cos, 0), a*complex(0, -sin)
		}
	}
	var sums [32]complex128
	for e, a := range amplitudes {
		sums[classes[e]&31] += a
	}
	for class := 0; class < len(sums); class += 2 {
		sink += sums[class] * sums[class+1]
	}
}

// newDirectSum returns what runs one directCycle.
func newDirectSum() func() {
	rng, classes, amplitudes := rand.New(rand.NewPCG(1, 1)), new([512]uint8), new([512]complex128)
	for e := range classes {
		classes[e] = uint8(rng.IntN(32))
	}
	return func() { directCycle(rng, classes, amplitudes) }
}

func BenchmarkDirectSum(b *testing.B) {
	cycle := newDirectSum()
	for b.Loop() {
		cycle()
	}
}

// directSumTime returns the nanoseconds of a directCycle, at the best of a few tries.
func directSumTime() float64 {
	const tries, cycles = 5, 10_000
	cycle := newDirectSum()
	least := math.Inf(1)
	for range tries {
		start := time.Now()
		for range cycles {
			cycle()
		}
		least = min(least, float64(time.Since(start))/cycles)
	}
	return least
}

func correlated(code *qec.Code, samples int) qec.Model {
	return qec.Model{Code: code, Noise: qec.Gaussian{Sigma: 0.05, Rho: 0.5, Length: 3, Tau: 100}, Cycles: 100, Samples: samples, Plain: true}
}

func benchmarkCycles(b *testing.B, m qec.Model) {
	b.ReportAllocs()
	for b.Loop() {
		estimate(m)
	}
	perCycle := float64(b.Elapsed().Nanoseconds()) / float64(b.N*m.Samples*m.Cycles)
	b.ReportMetric(perCycle, "ns/cycle")
	b.ReportMetric(perCycle/directSumTime(), "sums/cycle")
}

var surfaceSizes = []struct{ distance, samples int }{
	{3, 1 << 19}, {5, 1 << 14}, {7, 1 << 14}, {9, 1 << 13}, {15, 1 << 11},
}

// BenchmarkSurfaceCycle includes the noise, the decoder and all set-up. It is plain, so that every cycle is evaluated.
// With -short it takes a sixteenth of the samples, which suits the plain Go kernels.
func BenchmarkSurfaceCycle(b *testing.B) {
	fmt.Println("kernels:", lanes.Kernels())
	for _, size := range surfaceSizes {
		if testing.Short() {
			size.samples /= 16
		}
		for _, cores := range []int{1, 2} {
			b.Run(fmt.Sprint("d=", size.distance, "/cores=", cores), func(b *testing.B) {
				defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
				benchmarkCycles(b, correlated(named(fmt.Sprint("surface:", size.distance)), size.samples))
			})
		}
	}
}

// BenchmarkLargeCodes reports the memory that the process has taken; run one case at a time.
func BenchmarkLargeCodes(b *testing.B) {
	shuffled, _ := disguise(rand.New(rand.NewPCG(1, 1)), named("surface:15"), 5000)
	for name, code := range map[string]*qec.Code{"d=15": named("surface:15"), "d=15,disguised": shuffled, "d=25": named("surface:25")} {
		b.Run(name, func(b *testing.B) {
			benchmarkCycles(b, qec.Model{Code: code, Noise: qec.Gaussian{Sigma: 0.05, Rho: 0.5, Tau: 100}, Cycles: 16, Plain: true, Samples: 8 << 20 / code.Qubits() / code.Qubits() * 8})
			reportMemory(b)
		})
	}
}

func reportMemory(b *testing.B) {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	b.ReportMetric(float64(stats.Sys)/1e6, "MB-held")
}

func weak(code string, cycles int) qec.Model {
	return qec.Model{Code: named(code), Noise: qec.Gaussian{Sigma: math.Sqrt(1e-3), Rho: 0.5, Length: 3, Tau: 1000}, Cycles: cycles}
}

func BenchmarkCumulants(b *testing.B) {
	paper := qec.Model{Code: named("css9:1"), Noise: qec.Gaussian{Sigma: 0.01, Rho: 0.5, Tau: 1e7}, Cycles: 1e6}
	for _, m := range []qec.Model{paper, weak("surface:3", 1e6), weak("surface:5", 100), weak("surface:7", 100), weak("surface:9", 100)} {
		b.Run(fmt.Sprint(m.Code, ",R=", m.Cycles), func(b *testing.B) {
			for b.Loop() {
				by(qec.Cumulant, m)
			}
		})
	}
}

func BenchmarkSearch(b *testing.B) {
	for _, m := range []qec.Model{weak("surface:3", 100), weak("surface:5", 1), weak("surface:7", 1), weak("surface:9", 1), weak("surface:15", 1), weak("surface:25", 1)} {
		b.Run(fmt.Sprint(m.Code, ",R=", m.Cycles), func(b *testing.B) {
			var ranking *qec.Ranking
			for b.Loop() {
				ranking = qec.Must(m.Search(ctx))
			}
			b.ReportMetric(ranking.OverConventional.Factor, "gain")
			reportMemory(b)
		})
	}
}

func BenchmarkVarianceReduction(b *testing.B) {
	m := with(weak("surface:3", 100), func(m *qec.Model) { m.Samples = 1 << 20 })
	for b.Loop() {
		plain := estimate(with(m, func(m *qec.Model) { m.Plain = true }))
		b.ReportMetric(math.Pow(plain.StdErr/estimate(m).StdErr, 2), "times-less-variance")
	}
}

// BenchmarkRareFailures takes one cycle at d=15, with an infidelity near 1e-15.
func BenchmarkRareFailures(b *testing.B) {
	for name, noise := range map[string]qec.Gaussian{"fixed": {Mean: 0.03}, "independent": {Sigma: 0.036}, "correlated": {Sigma: 0.029, Rho: 0.5, Length: 3}, "common": {Sigma: 0.012, Rho: 1}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				e := estimate(qec.Model{Code: named("surface:15"), Noise: noise, Samples: 1 << 20})
				b.ReportMetric(math.Log10(e.Infidelity), "log10-infidelity")
				b.ReportMetric(100*e.StdErr/e.Infidelity, "%-error")
				b.ReportMetric(float64(len(e.Warnings)), "warnings")
			}
		})
	}
}

// BenchmarkTimeToABar shows that a 5% error takes no longer as the run outgrows the noise's memory.
func BenchmarkTimeToABar(b *testing.B) {
	for _, code := range []string{"surface:9", "surface:15"} {
		for _, cycles := range []int{1e3, 1e6, 1e9} {
			b.Run(fmt.Sprint(code, ",R=", cycles), func(b *testing.B) {
				defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
				noise := qec.Gaussian{Sigma: 0.03, Rho: 0.5, Length: 3, Tau: 10}
				model := qec.Model{Code: named(code), Noise: noise, Cycles: cycles, RelativeError: 0.05}
				for b.Loop() {
					model.Seed++
					estimate(model)
				}
			})
		}
	}
}
