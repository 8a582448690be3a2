package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/proseqec/proseqec/qec/internal/cumulant"
	"github.com/proseqec/proseqec/qec/internal/noise"
)

// memory is the autocovariance of a group's series.
type memory struct {
	terms []term
	// inMean is the share of the variance that the record's own mean has taken.
	inMean float64
}

// term has the correlation exp(−lag/tau), unless lags lists it.
type term struct {
	variance, tau float64
	lags          []float64
}

func (m memory) autocovariance(count int) []float64 {
	sum := make([]float64, count)
	for _, t := range m.terms {
		if t.lags != nil {
			floats.AddScaled(sum, t.variance, t.lags[:count])
			continue
		}
		correlation := noise.Separable{Tau: t.tau}.Correlation(count)
		for lag := range sum {
			sum[lag] += t.variance * correlation(lag)
		}
	}
	return sum
}

// memoryOf fits a group's correlation in time.
func (m *modes) memoryOf(g group) memory {
	rows, _ := m.series.Dims()
	shots := rows / m.shot
	terms := newDecayFit(m.scales, g, candidateTaus(m.shot, shots)).best()
	total, inMean := 0.0, 0.0
	for _, t := range terms {
		total += t.variance
		inMean += t.variance * cumulant.ExponentialReach(t.tau, float64(m.shot)) / float64(rows)
	}
	for i := range terms {
		terms[i].variance /= total - inMean // what the mean leaves was measured as 1
	}
	decays := memory{terms: terms, inMean: inMean / total}
	measured := m.periodogramOf(g)
	if measured.allows(decays) {
		return decays
	}
	return memory{terms: []term{{variance: 1, lags: measured.unbiasedLags()}}, inMean: decays.inMean}
}

// candidateTaus lists the correlation times that a record can show.
func candidateTaus(shot, shots int) []float64 {
	const shortest, perOctave = 0.25, 8
	taus := []float64{0}
	if shot == 1 {
		return taus
	}
	longest := float64(shot) / 8 // slower noise cannot be told from the mean
	if shots > 1 {
		longest = 64 * float64(shot)
		taus = append(taus, math.Inf(1))
	}
	for tau := shortest; tau <= longest; tau *= math.Exp2(1.0 / perOctave) {
		taus = append(taus, tau)
	}
	return taus
}

// response returns the variance that unit noise with a correlation time has on the scale.
func (s scale) response(tau float64) float64 {
	reach := cumulant.ExponentialReach(tau, float64(s.block))
	if s.ofShots {
		return reach
	}
	return max(0, 2*reach-cumulant.ExponentialReach(tau, 2*float64(s.block)))
}

// decayFit matches a sum of exponentials to a group's spectrum.
type decayFit struct {
	measured, counts []float64 // by scale
	taus             []float64
	responses        [][]float64 // by tau and scale
}

// choice is a set of taus, by their positions, with their best variances.
type choice struct {
	taus      []int
	variances []float64
	misfit    float64 // infinite unless all variances are positive
}

func newDecayFit(scales []scale, g group, taus []float64) decayFit {
	const mostCount = 2e4 // a match within 1% is not worth another term
	f := decayFit{measured: g.spectrum, taus: taus, responses: make([][]float64, len(taus))}
	for _, s := range scales {
		f.counts = append(f.counts, 1/(1/(s.count*float64(g.size))+1/mostCount))
		for i, tau := range taus {
			f.responses[i] = append(f.responses[i], s.response(tau))
		}
	}
	return f
}

// best starts from white noise, and frees one more tau for as long as that gains more than chance does.
func (f decayFit) best() []term {
	const mostTerms, leastGain = 6, 5
	best := f.solve([]int{0})
	for size := 1; size <= min(mostTerms, len(f.measured)); size++ {
		start := make([]int, size)
		copy(start, best.taus)
		next := f.refine(start)
		if next.misfit < best.misfit-leastGain {
			best = next
		} else if size > 1 {
			break
		}
	}
	var terms []term
	for i, tau := range best.taus {
		terms = append(terms, term{variance: best.variances[i], tau: f.taus[tau]})
	}
	return terms
}

// refine moves one tau at a time to its best place, beginning with the last.
func (f decayFit) refine(start []int) choice {
	const mostSweeps = 12
	best := choice{taus: start, misfit: math.Inf(1)}
	for range mostSweeps {
		before := best.misfit
		for place := range slices.Backward(start) {
			for tau := range f.taus {
				taus := slices.Clone(best.taus)
				taus[place] = tau
				if trial := f.solve(taus); trial.misfit < best.misfit {
					best = trial
				}
			}
		}
		if best.misfit == before {
			break
		}
	}
	return best
}

// solve finds the likeliest variances by least squares, each round weighted by the last one's result.
func (f decayFit) solve(taus []int) choice {
	const rounds = 4
	failed := choice{taus: taus, misfit: math.Inf(1)}
	if len(slices.Compact(slices.Sorted(slices.Values(taus)))) < len(taus) {
		return failed
	}
	design := mat.NewDense(len(f.measured), len(taus), nil)
	target := mat.NewVecDense(len(f.measured), nil)
	expected := slices.Clone(f.measured)
	var variances mat.VecDense
	for range rounds {
		for s, measured := range f.measured {
			weight := math.Sqrt(f.counts[s]) / expected[s]
			target.SetVec(s, weight*measured)
			for i, tau := range taus {
				design.Set(s, i, weight*f.responses[tau][s])
			}
		}
		if err := variances.SolveVec(design, target); err != nil {
			return failed
		}
		clear(expected)
		floats.AddConst(leastVariance, expected)
		for i, tau := range taus {
			floats.AddScaled(expected, max(0, variances.AtVec(i)), f.responses[tau])
		}
	}
	if !(mat.Min(&variances) > 0) {
		return failed
	}
	solved := choice{taus: taus, variances: variances.RawVector().Data}
	for s, measured := range f.measured {
		solved.misfit += misfit(measured, expected[s], f.counts[s])
	}
	return solved
}
