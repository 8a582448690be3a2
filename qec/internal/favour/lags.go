package favour

import (
	"math"
	"math/rand/v2"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/noise"
)

// lagSampler draws the lag between two cycles, more often where their channels are more alike.
// Lags are grouped in bins that widen geometrically, and are uniform within a bin.
type lagSampler struct {
	edges      []int     // bin i is the lags from edges[i] up to edges[i+1]
	shares     []float64 // by bin
	cumulative []float64
}

// newLagSampler covers the lags from 1 up to memory, which must be at least 2.
func newLagSampler(g *noise.Gaussian, lags []lagTable, memory, degree int) *lagSampler {
	const (
		growth       = 1.25
		uniformShare = 0.1
	)
	s := &lagSampler{edges: []int{1}}
	for last := 1; last < memory; {
		last = min(memory, max(last+1, int(growth*float64(last))))
		s.edges = append(s.edges, last)
	}
	s.shares = make([]float64, len(s.edges)-1)
	s.mixIn(uniformShare, func(int) float64 { return 1 })
	// Two channels are correlated by every power of their angles' correlation, up to about the degree.
	for k, part := range g.Parts {
		for _, power := range []float64{1, float64(degree)} {
			if !part.White() {
				s.mixIn(0.5/float64(len(g.Parts)), func(lag int) float64 { return math.Pow(math.Abs(lags[k].at(lag)), power) })
			}
		}
	}
	floats.Scale(1/floats.Sum(s.shares), s.shares)
	s.cumulative = floats.CumSum(make([]float64, len(s.shares)), s.shares)
	return s
}

// mixIn adds a distribution with the given density, which it takes at its largest among a few lags of each bin.
func (s *lagSampler) mixIn(share float64, density func(lag int) float64) {
	const looks = 8
	masses := make([]float64, len(s.shares))
	for bin := range masses {
		width := s.edges[bin+1] - s.edges[bin]
		for look := range min(looks, width) {
			lag := s.edges[bin] + look*width/min(looks, width)
			masses[bin] = max(masses[bin], density(lag)*float64(width))
		}
	}
	if total := floats.Sum(masses); total > 1e-100 {
		floats.AddScaled(s.shares, share/total, masses)
	}
}

// draw returns a lag, and one over its probability.
func (s *lagSampler) draw(rng *rand.Rand) (lag int, rarity float64) {
	bin := min(sort.SearchFloat64s(s.cumulative, rng.Float64()), len(s.shares)-1)
	width := s.edges[bin+1] - s.edges[bin]
	return s.edges[bin] + int(rng.Float64()*float64(width)), float64(width) / s.shares[bin]
}
