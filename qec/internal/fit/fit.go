// Package fit finds the Gaussian noise behind a record, as a sum of a few separable parts.
//
// The record is first split into modes: patterns over the qubits whose amplitudes are uncorrelated,
// within a cycle and as far as possible on every time scale. Modes that spread their variance alike
// over the time scales are pooled into a group, and each group gets a correlation in time.
//
// That is a sum of exponentials where one fits. It is matched to the variances of differences between
// neighbouring blocks of cycles, which neither the mean nor the ends of a shot can bias. Otherwise, as
// for an oscillation, the measured lags are kept and freed of their bias. Either way each part has a
// spectrum that is nowhere negative, so the sum is a valid process.
package fit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/noise"
)

// Summary describes noise as if all qubits had one correlation in time.
type Summary struct {
	Means           []float64
	Covariance      [][]float64 // within a cycle
	Autocorrelation []float64   // at the lags within a shot
}

// Model is the outcome of a fit.
type Model struct {
	Summary
	Parts []Part
	// Groups counts the sets of modes with a correlation in time of their own.
	Groups int
	// Doubts are reasons not to trust the fit.
	Doubts []string
}

// Part is independent of the others.
type Part struct {
	Covariance [][]float64
	// Tau gives the correlation exp(−lag/Tau), unless Lags lists it.
	Tau  float64
	Lags []float64
}

// Gaussian fits a record of two or more rows.
func Gaussian(record noise.Record) Model {
	centred, means := centre(record.Angles)
	n := len(means)
	model := Model{Summary: Summary{
		Means:           means,
		Covariance:      noise.Square(n, func(_, _ int) float64 { return 0 }),
		Autocorrelation: make([]float64, record.Shot),
	}}
	m := findModes(centred, record.Shot)
	if m == nil {
		model.Autocorrelation[0] = 1
		return model
	}
	groups := m.groups()
	memories := make([]memory, len(groups))
	for i, g := range groups {
		memories[i] = m.memoryOf(g)
		model.add(m.covariance(g), memories[i])
	}
	variance := model.Autocorrelation[0]
	for lag := range model.Autocorrelation {
		model.Autocorrelation[lag] /= variance
	}
	model.Groups = len(groups)
	model.Doubts = slices.Concat(m.departures(centred, groups, memories), tooShort(memories))
	return model
}

// add appends a group's parts, and adds them to the summary. All white parts become one.
func (m *Model) add(covariance [][]float64, mem memory) {
	n := len(covariance)
	power := 0.0
	for q, row := range covariance {
		power += row[q]
	}
	floats.AddScaled(m.Autocorrelation, power, mem.autocovariance(len(m.Autocorrelation)))
	for _, term := range mem.terms {
		scaled := noise.Square(n, func(i, j int) float64 { return term.variance * covariance[i][j] })
		addRows(m.Covariance, scaled)
		part := Part{Covariance: scaled, Tau: term.tau, Lags: term.lags}
		white := slices.IndexFunc(m.Parts, Part.isWhite)
		if part.isWhite() && white >= 0 {
			addRows(m.Parts[white].Covariance, scaled)
		} else {
			m.Parts = append(m.Parts, part)
		}
	}
}

func (p Part) isWhite() bool { return p.Tau == 0 && p.Lags == nil }

func addRows(to, rows [][]float64) {
	for i, row := range rows {
		floats.Add(to[i], row)
	}
}

// tooShort warns where the record's mean has swallowed much of a slow part.
func tooShort(memories []memory) []string {
	const tolerated = 0.05
	worst := 0.0
	for _, mem := range memories {
		worst = max(worst, mem.inMean)
	}
	if worst <= tolerated {
		return nil
	}
	return []string{fmt.Sprintf("the trace holds only about %.0f independent values of its slowest noise, "+
		"so the fit is rough; record for longer", math.Ceil(1/worst))}
}
