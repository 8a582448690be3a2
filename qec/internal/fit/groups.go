package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/proseqec/proseqec/qec/internal/noise"
)

// group is a run of modes with one correlation in time.
type group struct {
	first, size int
	spectrum    []float64 // the mean of theirs
}

func (g group) joined(next group) group {
	both := group{first: g.first, size: g.size + next.size, spectrum: make([]float64, len(g.spectrum))}
	sizes := []float64{float64(g.size), float64(next.size)}
	for i := range both.spectrum {
		both.spectrum[i] = stat.Mean([]float64{g.spectrum[i], next.spectrum[i]}, sizes)
	}
	return both
}

// groups joins neighbouring modes until those that are left are few and differ by more than chance.
func (m *modes) groups() []group {
	const mostGroups = 6
	var groups []group
	var contrasts []float64 // between each group and the next
	for mode, spectrum := range m.spectra {
		groups = append(groups, group{first: mode, size: 1, spectrum: spectrum})
		if mode > 0 {
			contrasts = append(contrasts, m.contrast(groups[mode-1], groups[mode]))
		}
	}
	for len(groups) > 1 {
		i := floats.MinIdx(contrasts)
		if contrasts[i] > 1 && len(groups) <= mostGroups {
			break
		}
		groups = slices.Replace(groups, i, i+2, groups[i].joined(groups[i+1]))
		contrasts = slices.Delete(contrasts, i, i+1)
		for k := max(i-1, 0); k <= i && k < len(contrasts); k++ {
			contrasts[k] = m.contrast(groups[k], groups[k+1])
		}
	}
	return groups
}

// contrast is the log-likelihood that keeping two groups apart gains, over what chance could gain:
// twice the number of parameters that it frees, in the spectrum and in the choice of the modes.
func (m *modes) contrast(a, b group) float64 {
	both := a.joined(b)
	gain := 0.0
	for i, s := range m.scales {
		gain += float64(a.size) * misfit(a.spectrum[i], both.spectrum[i], s.count)
		gain += float64(b.size) * misfit(b.spectrum[i], both.spectrum[i], s.count)
	}
	return gain / (2 * float64(a.size*b.size+len(m.scales)))
}

// misfit is the log-likelihood lost by expecting another variance than count normal values have shown.
func misfit(measured, expected, count float64) float64 {
	ratio := measured / expected
	return count / 2 * (ratio - 1 - math.Log(ratio))
}

// covariance returns what a group adds to the covariance within a cycle.
func (m *modes) covariance(g group) [][]float64 {
	n, _ := m.patterns.Dims()
	pattern := func(q int) []float64 { return m.patterns.RawRowView(q)[g.first : g.first+g.size] }
	return noise.Square(n, func(i, j int) float64 { return floats.Dot(pattern(i), pattern(j)) })
}
