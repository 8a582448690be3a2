package qec

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/spectrum"
)

// Spectrum is the power spectral density S(f) of a qubit's detuning δf, in Hz²/Hz with f in Hz.
// It is one-sided: the variance of δf is the integral of S over f > 0. The angle of a cycle is
// θ = π∫δf dt. The parts add. A run may have up to 2²² cycles.
type Spectrum struct {
	// White is a flat density.
	White float64
	// OneOverF is A in S = A/f, in Hz², between the cut-offs Low and High.
	OneOverF, Low, High float64
	Lorentzians         []Lorentzian
	// Table has rows (f, S) with rising f. S is a power law between rows and zero outside them.
	Table [][]float64
	// TwoSided says that White, OneOverF and Table give the two-sided density, half the one-sided.
	TwoSided bool
}

// Lorentzian is a detuning with the autocovariance RMS²·exp(−|t|/Time), in Hz and seconds.
type Lorentzian struct{ RMS, Time float64 }

func finite(values ...float64) bool {
	for _, value := range values {
		if !(value >= 0 && value < 1e100) {
			return false
		}
	}
	return true
}

// bands converts to units of the cycle time.
func (s *Spectrum) bands(cycle, sides float64) ([]spectrum.Band, error) {
	var bands []spectrum.Band
	if s.OneOverF != 0 || s.Low != 0 || s.High != 0 {
		if !finite(s.OneOverF, s.Low, s.High) || s.Low*cycle < 1e-100 || s.Low >= s.High {
			return nil, fmt.Errorf("the 1/f spectrum has the amplitude %g between %g and %g Hz; it needs an "+
				"amplitude ≥ 0 and cut-offs 0 < low < high", s.OneOverF, s.Low, s.High)
		}
		bands = append(bands, spectrum.OneOverF(sides*s.OneOverF*cycle*cycle, s.Low*cycle, s.High*cycle))
	}
	if len(s.Table) == 1 {
		return nil, errors.New("the spectrum's table has one row; it needs two or more rows (f, S)")
	}
	for i, row := range s.Table {
		if len(row) != 2 || !finite(row...) || i > 0 && row[0] <= s.Table[i-1][0] {
			return nil, fmt.Errorf("row %d of the spectrum's table is %v; rows are (f, S), not negative and with "+
				"rising f", i+1, row[:min(4, len(row))])
		}
		if i > 0 {
			last := s.Table[i-1]
			bands = append(bands, spectrum.Between(last[0]*cycle, sides*last[1]*cycle, row[0]*cycle, sides*row[1]*cycle))
		}
	}
	return bands, nil
}

// compiledSpectrum is a spectrum in units of the cycle, with the angles that it gives.
type compiledSpectrum struct {
	sigma  float64
	series *noise.Series // nil for independent cycles
	// accumulated returns the variance that a qubit without pulses collects over each number of cycles.
	accumulated func(durations []float64) []float64
}

// growths returns the accumulated variances in units of σ².
func (s *compiledSpectrum) growths(durations []float64) ([]float64, error) {
	if s.sigma == 0 {
		return nil, errors.New("the spectrum is empty, so t2star has no shape to scale; give its parts any " +
			"strength above 0, such as 1")
	}
	growths := s.accumulated(durations)
	floats.Scale(1/(s.sigma*s.sigma), growths)
	return growths, nil
}

// compile takes nil for a cycle without pulses.
func (s *Spectrum) compile(cycle float64, pulses *spectrum.Pulses) (*compiledSpectrum, error) {
	sides := 1.0
	if s.TwoSided {
		sides = 2
	}
	if !finite(s.White) {
		return nil, fmt.Errorf("the white spectrum is %g; a density is finite and not negative", s.White)
	}
	var lorentzians []spectrum.Lorentzian
	for _, l := range s.Lorentzians {
		if !finite(l.RMS, l.Time) || l.Time == 0 {
			return nil, fmt.Errorf("a Lorentzian has the rms %g Hz and the time %g s; it needs rms ≥ 0 and a "+
				"finite time > 0", l.RMS, l.Time)
		}
		variance := l.RMS * l.RMS * cycle * cycle
		lorentzians = append(lorentzians, spectrum.Lorentzian{Variance: variance, Tau: l.Time / cycle})
	}
	bands, err := s.bands(cycle, sides)
	if err != nil {
		return nil, err
	}
	white := sides * s.White * cycle
	var angles *spectrum.Angles
	if pulses == nil {
		angles = spectrum.New(white, lorentzians, bands)
	} else {
		angles = spectrum.NewPulsed(white, lorentzians, bands, pulses)
	}
	compiled := &compiledSpectrum{sigma: math.Sqrt(angles.Variance())}
	compiled.accumulated = func(durations []float64) []float64 {
		return spectrum.Accumulated(white, lorentzians, bands, durations)
	}
	if compiled.sigma != 0 && len(bands)+len(lorentzians) > 0 {
		compiled.series = &noise.Series{Known: spectrum.MaxLags, Lags: angles.Correlations}
	}
	return compiled, nil
}
