package noise

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/spectrum"
)

func ofBands(bands ...spectrum.Band) *Series {
	return &Series{Known: spectrum.MaxLags, Lags: spectrum.New(0, nil, bands).Correlations}
}

func listed(count int, correlation func(lag float64) float64) *Series {
	lags := make([]float64, count)
	for lag := range lags {
		lags[lag] = correlation(float64(lag))
	}
	return &Series{Known: count, Lags: func(count int) []float64 { return lags[:count] }}
}

// smoothSeries have no sharp features but at low frequencies.
func smoothSeries(horizon int) map[string]*Series {
	return map[string]*Series{
		"1/f":         ofBands(spectrum.OneOverF(1, 1e-6, 1)),
		"1/f²":        ofBands(spectrum.Between(1e-7, 1e14, 10, 0.01)),
		"exponential": listed(horizon, func(lag float64) float64 { return math.Exp(-lag / 700) }),
		"power law":   listed(horizon, func(lag float64) float64 { return math.Pow(1+lag, -0.3) }),
		"static":      listed(horizon, func(float64) float64 { return 1 }),
		"ringing":     listed(horizon, func(lag float64) float64 { return math.Exp(-lag/5) * math.Cos(lag) }),
	}
}

// read returns the first values of a new realization.
func read(t *testing.T, s signal, rng *lanes.Rand, count int) []lanes.Row {
	t.Helper()
	if err := s.start(rng); err != nil {
		t.Fatal(err)
	}
	rows := make([]lanes.Row, count+blockRows)
	for first := 0; first < count; first += blockRows {
		s.fill(rows[first:][:blockRows])
	}
	return rows[:count]
}

// impulses stands in for white noise: lane i is 1 at step first+i alone.
type impulses struct{ first, step int }

func (p *impulses) start(*lanes.Rand) error {
	p.step = 0
	return nil
}

func (p *impulses) fill(block []lanes.Row) {
	clear(block)
	if p.step == p.first {
		for i := range block {
			block[i][i] = 1
		}
	}
	p.step += blockRows
}

// With unit impulses in place of its normals, a cascade's own arithmetic shows its covariance.
func TestCascadeHasTheWantedCovariance(t *testing.T) {
	const horizon = 1000
	for name, series := range smoothSeries(horizon) {
		maker, gap := series.cascade(horizon, maxHeld)
		if !(gap <= silentGap) {
			t.Fatalf("%s: the gap is %g", name, gap)
		}
		cascade := maker()()
		var inputs []*impulses
		var last *playback
		for level := cascade; last == nil; {
			input := &impulses{first: -1}
			inputs = append(inputs, input)
			level.(*layered).band.(*filtered).input = input
			level = level.(*layered).rest.input
			last, _ = level.(*playback)
		}
		times := []int{0, 1, 7, 334, horizon - 1}
		drawn := make([][horizon]float64, len(times))
		accumulate := func() {
			rows := read(t, cascade, nil, horizon)
			for i, time := range times {
				for r := range rows {
					drawn[i][r] += floats.Dot(rows[time][:], rows[r][:])
				}
			}
		}

		// The slowest values are a factor times normals, which the same seed reveals.
		factor := slowestFactor(t, last)
		for first := 0; first < len(factor[0]); first += lanes.Width {
			last.draw = func(_ *lanes.Rand, rows []lanes.Row) error {
				clear(rows)
				for r := range rows {
					copy(rows[r][:], factor[r][first:])
				}
				return nil
			}
			accumulate()
		}
		clear(last.rows)
		last.draw = func(*lanes.Rand, []lanes.Row) error { return nil }
		for _, input := range inputs {
			for input.first = 0; input.first < 2*horizon; input.first += blockRows {
				accumulate()
			}
			input.first = -1
		}

		lags := series.Lags(horizon)
		for i, time := range times {
			for r, value := range drawn[i] {
				allowed := gap + 1e-9
				if r == time {
					allowed = 1e-6
				}
				if miss := math.Abs(value - lags[max(r-time, time-r)]); !(miss <= allowed) {
					t.Fatalf("%s: the covariance at (%d, %d) is off by %g, with the gap %g", name, time, r, miss, gap)
				}
			}
		}
	}
}

func TestSignalsDrawTheirLags(t *testing.T) {
	const horizon, batches = 1 << 13, 8
	line := listed(horizon, func(lag float64) float64 { return math.Cos(lag) * math.Exp(-lag/150) })
	for name, c := range map[string]struct {
		series *Series
		room   int
	}{
		"cascade":     {ofBands(spectrum.OneOverF(1, 1e-6, 1)), horizon / 2},
		"whole":       {line, maxHeld},
		"rest whole":  {ofBands(spectrum.OneOverF(1, 1e-6, 0.02)), horizon / 2},
		"long filter": {line, horizon / 2},
		"drawn again": {line, 1000},
	} {
		maker, gap, err := c.series.signals(horizon, c.room)
		if err != nil || gap > 1e-3 {
			t.Fatalf("%s: the gap is %g and the error %v", name, gap, err)
		}
		s, rng := maker()(), lanes.NewRand()
		rng.Seed(1)
		products := map[int][]float64{0: nil, 1: nil, 3: nil, 44: nil, 333: nil, 5000: nil}
		for range batches {
			rows := read(t, s, rng, horizon)
			for lag := range products {
				var means lanes.Row
				for r := range horizon - lag {
					for lane := range means {
						means[lane] += rows[r][lane] * rows[r+lag][lane] / float64(horizon-lag)
					}
				}
				products[lag] = append(products[lag], means[:]...)
			}
		}
		for lag, values := range products {
			if want := c.series.Lags(horizon)[lag]; !agrees(values, want) {
				t.Errorf("%s: lag %d is %g, want %g", name, lag, floats.Sum(values)/float64(len(values)), want)
			}
		}
	}
}

func TestSmoothSeriesStreamAtAnyRank(t *testing.T) {
	const horizon = 100_000
	space := mustFactor(t, uniform(225, 0.5))
	for name, series := range smoothSeries(horizon) {
		_, warnings, err := stationary(Separable{Space: space, Series: series}, horizon)
		if err != nil || len(warnings) > 0 {
			t.Errorf("%s: the error is %v and the warnings %q", name, err, warnings)
		}
	}
}

func TestAPureToneTooLongToHoldIsRefused(t *testing.T) {
	const horizon = 1 << 17
	_, _, err := listed(horizon, math.Cos).signals(horizon, 4000)
	if err == nil || !strings.Contains(err.Error(), "at most 65536 cycles") {
		t.Errorf("the error is %v", err)
	}
}

// slowestFactor finds a factor of a playback's covariance, by regressing draws on their normals.
func slowestFactor(t *testing.T, p *playback) [][]float64 {
	t.Helper()
	count := len(p.rows) + len(p.rows)%2 // the rank is no larger, and further normals get no weight
	batches := 2 * count / lanes.Width
	normals := mat.NewDense(batches*lanes.Width, count, nil)
	values := mat.NewDense(batches*lanes.Width, len(p.rows), nil)
	rng, rows := lanes.NewRand(), make([]lanes.Row, count)
	for batch := range batches {
		rng.Seed(uint64(batch))
		rng.Normals(rows)
		rng.Seed(uint64(batch))
		if err := p.start(rng); err != nil {
			t.Fatal(err)
		}
		for lane := range lanes.Width {
			for r := range rows {
				normals.Set(batch*lanes.Width+lane, r, rows[r][lane])
			}
			for r := range p.rows {
				values.Set(batch*lanes.Width+lane, r, p.rows[r][lane])
			}
		}
	}
	var transposed mat.Dense
	if err := transposed.Solve(normals, values); err != nil {
		t.Fatal(err)
	}
	factor := make([][]float64, len(p.rows))
	for r := range factor {
		factor[r] = mat.Col(nil, r, &transposed)
	}
	return factor
}

func BenchmarkNineModesOfOneOverF(b *testing.B) {
	space, _ := Factor(uniform(9, 0.5))
	part := Separable{Space: space, Series: ofBands(spectrum.OneOverF(1, 1e-6, 1))}
	for _, horizon := range []int{256, 512, 1 << 14} {
		b.Run(fmt.Sprint(horizon), func(b *testing.B) {
			newStream, _, err := stationary(part, horizon)
			if err != nil {
				b.Fatal(err)
			}
			stream, rng := newStream(), lanes.NewRand()
			rng.Seed(1)
			for b.Loop() {
				if err := stream.Start(rng, nil); err != nil {
					b.Fatal(err)
				}
				for range horizon {
					stream.Next()
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*horizon*lanes.Width), "ns/cycle")
		})
	}
}
