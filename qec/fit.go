package qec

import (
	"fmt"
	"slices"
	"sync"

	"github.com/proseqec/proseqec/qec/internal/digest"
	"github.com/proseqec/proseqec/qec/internal/fit"
	"github.com/proseqec/proseqec/qec/internal/noise"
)

// Fit returns a Gaussian with the trace's means, correlations and About. Patterns over the qubits that
// move differently in time, such as a common drift and local noise, each keep their own correlation.
//
// The result's Covariance and Autocorrelation only sum these parts up. The parts themselves are used
// for as long as those two fields stay as they are; change either, and all qubits get the one
// Autocorrelation. Results warn where the trace is far from Gaussian, and that their error bars leave
// out the error of the fit.
func (t Trace) Fit() (Gaussian, error) {
	if len(t.Angles) < 2 || len(t.Angles[0]) > MaxQubits {
		return Gaussian{}, fmt.Errorf("a fit needs two or more rows, one per cycle, of at most %d angles", MaxQubits)
	}
	record, err := t.record(angleCount{n: len(t.Angles[0])})
	if err != nil {
		return Gaussian{}, err
	}
	record.Angles = cloneRows(record.Angles) // it is kept, and the caller may reuse the rows
	f := &fitted{Model: fit.Gaussian(record), record: record}
	return Gaussian{
		Means:           slices.Clone(f.Means),
		Covariance:      cloneRows(f.Covariance),
		Autocorrelation: slices.Clone(f.Autocorrelation),
		About:           slices.Clone(t.About),
		fit:             f,
	}, nil
}

// fitted is a fit with the trace behind it.
type fitted struct {
	fit.Model
	record noise.Record

	// The trace's digest and the first release's fit are made only when a store needs them.
	keyOnce    sync.Once
	key        string
	formerOnce sync.Once
	former     fit.Summary
}

func cloneRows(rows [][]float64) [][]float64 {
	clone := make([][]float64, len(rows))
	for i, row := range rows {
		clone[i] = slices.Clone(row)
	}
	return clone
}

func equalRows(a, b [][]float64) bool { return slices.EqualFunc(a, b, slices.Equal) }

// followsFit reports whether the Gaussian is a fit whose correlations nobody has changed.
func (g Gaussian) followsFit() bool {
	return g.fit != nil && equalRows(g.Covariance, g.fit.Covariance) &&
		slices.Equal(g.Autocorrelation, g.fit.Autocorrelation)
}

// describeFit adds the trace behind a fit to a model's content, in place of the fit's numbers, whose last digits depend
// on the processor. It returns the rest of the Gaussian, which has the fields that were changed since.
func (g Gaussian) describeFit(d *digest.Digest) Gaussian {
	f := g.fit
	f.keyOnce.Do(func() {
		ofTrace := digest.New()
		digest.Add(ofTrace, "trace", Trace{Angles: f.record.Angles, Shot: f.record.Shot})
		f.key = ofTrace.Key()
	})
	digest.Add(d, "fitted to", f.key)
	if slices.Equal(g.Means, f.Means) {
		d.Text("fitted means")
		g.Means = nil
	}
	if equalRows(g.Covariance, f.Covariance) {
		d.Text("fitted covariance")
		g.Covariance = nil
	}
	if slices.Equal(g.Autocorrelation, f.Autocorrelation) {
		d.Text("fitted autocorrelation")
		g.Autocorrelation = nil
	}
	g.fit = nil
	return g
}

func (c *compiledNoise) addFitted(parts []fit.Part) error {
	for _, part := range parts {
		space, err := c.measured(part.Covariance)
		if err != nil {
			return err
		}
		separable := noise.Separable{Space: space, Tau: part.Tau}
		if part.Lags != nil {
			separable.Series, err = listedSeries(part.Lags)
		}
		if err != nil {
			return err
		}
		c.gaussian.Parts = append(c.gaussian.Parts, separable)
	}
	return nil
}

// fitWarnings returns the warnings on a fit that hold for any number of cycles.
func (g Gaussian) fitWarnings() []string {
	warnings := slices.Clone(g.fit.Doubts)
	if !g.followsFit() && g.fit.Groups > 1 {
		warnings = append(warnings, "the fit's covariance or autocorrelation was changed, so all qubits share one "+
			"correlation in time, although the trace has patterns that move differently")
	}
	return warnings
}

func (f *fitted) warnings(cycles int) []string {
	const leastStretches = 10
	rows, shot := len(f.record.Angles), f.record.Shot
	warnings := []string{fmt.Sprintf("the noise was fitted to %d recorded cycles, and the error bars leave out "+
		"the error of that fit", rows)}
	if cycles > 1 && (2*cycles > shot || leastStretches*cycles > rows) {
		warnings = append(warnings, fmt.Sprintf("a trace of %d cycles in shots of %d says little about correlations "+
			"over runs this long; record longer shots", rows, shot))
	}
	return warnings
}

// withFormerFits returns the noise as the same program would have built it in the first release.
func withFormerFits(n Noise) Noise {
	switch n := n.(type) {
	case Gaussian:
		return n.withFormerFit()
	case *Gaussian:
		return n.withFormerFit()
	case *Sum:
		return withFormerFits(*n)
	case Sum:
		former := make(Sum, len(n))
		for i, source := range n {
			former[i] = withFormerFits(source)
		}
		return former
	case counterpart:
		n.of = withFormerFits(orNoiseless(n.of))
		return n
	}
	return n
}

// withFormerFit puts the first release's values into the fields that still hold the fit's.
func (g Gaussian) withFormerFit() Gaussian {
	f := g.fit
	if f == nil {
		return g
	}
	f.formerOnce.Do(func() { f.former.Means, f.former.Covariance, f.former.Autocorrelation = fit.Former(f.record) })
	if slices.Equal(g.Means, f.Means) {
		g.Means = f.former.Means
	}
	if equalRows(g.Covariance, f.Covariance) {
		g.Covariance = f.former.Covariance
	}
	if slices.Equal(g.Autocorrelation, f.Autocorrelation) {
		g.Autocorrelation = f.former.Autocorrelation
	}
	g.fit = nil
	return g
}
