package qec

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/fault"
)

// The warnings here are for values that are valid, but more likely a slip of units than a device.
// They quote no value, so that a sweep shows each of them once.

const (
	// largeAngle is just past π/4, at which a fixed angle flips a qubit every other time. No code has
	// its threshold beyond that.
	largeAngle = 0.8
	// hugeAngle is just past π/2, a certain flip.
	hugeAngle = 1.6
	// tinyAngle is what a detuning of 0.3 Hz gives in a microsecond.
	tinyAngle = 1e-6

	// Ions and atoms do keep their phase for seconds, but their cycles take milliseconds.
	longT2, suspectT2, suspectCycles = 20.0, 1.0, 1e6
	longCycle                        = 0.5 // seconds

	inRadians = "angles are in radians: were degrees or mrad meant?"
)

// doubtAngles warns if the root mean square of the angles is about a radian or more. Up to hugeAngle
// it is a hint, which a sweep that comes from small angles drops.
func (c *compiledNoise) doubtAngles(name string, meanSquare float64, slip string) {
	doubt := fmt.Sprintf("%s angles of about a radian or more, too large for any code to correct; %s", name, slip)
	switch rms := math.Sqrt(meanSquare); {
	case rms > hugeAngle:
		c.warnings = append(c.warnings, doubt)
	case rms > largeAngle:
		c.hints = append(c.hints, doubt)
	}
}

// meanSquare averages the squares of all entries.
func meanSquare(rows ...[]float64) float64 {
	sum, count := 0.0, 0
	for _, row := range rows {
		sum += floats.Dot(row, row)
		count += len(row)
	}
	return sum / float64(max(1, count))
}

func anyTooLong(times []float64, cycleTime float64) bool {
	return slices.ContainsFunc(times, func(time float64) bool {
		return time >= longT2 || time >= suspectT2 && time >= suspectCycles*cycleTime
	})
}

// doubtT1 takes the relaxation times that are finite.
func (c *compiledNoise) doubtT1(times []float64, cycleTime float64) {
	if anyTooLong(times, cycleTime) {
		c.warnings = append(c.warnings, "t1 is a second or far more; its unit is the second: were "+
			"microseconds meant? 50 µs is 50e-6")
	}
	if slices.ContainsFunc(times, func(time float64) bool { return time <= cycleTime }) {
		c.warnings = append(c.warnings, "t1 is no longer than a cycle; are it and cycle_time both in seconds?")
	}
}

// doubtChances hints at flips and misreads that no code corrects.
func (c *compiledNoise) doubtChances(f fault.Faults) {
	if slices.ContainsFunc(slices.Concat(f.X, f.Y, f.Z, f.Misread), func(p float64) bool { return p >= 0.5 }) {
		c.hints = append(c.hints, "a flip or a misread has a chance of a half or more: was a percentage or a "+
			"fidelity meant?")
	}
}

// doubtTimes warns of times that look like microseconds taken for seconds.
func (c *compiledNoise) doubtTimes(g Gaussian) {
	if anyTooLong(g.T2Star, g.CycleTime) {
		c.warnings = append(c.warnings, "t2star is a second or far more; its unit is the second: were "+
			"microseconds meant? 50 µs is 50e-6")
	}
	if g.CycleTime >= longCycle {
		c.warnings = append(c.warnings, "cycle_time is about a second or more; its unit is the second: were "+
			"microseconds or nanoseconds meant? 1.1 µs is 1.1e-6")
	}
}

// doubtStrength judges the covariance that a Gaussian came to, in terms of the way it was given.
func (c *compiledNoise) doubtStrength(g Gaussian, covariance [][]float64) {
	const roundedOne = 1e-3
	variance, unitDiagonal := 0.0, true
	for i, row := range covariance {
		variance += row[i] / float64(len(covariance))
		unitDiagonal = unitDiagonal && math.Abs(row[i]-1) < roundedOne
	}
	isMatrix := g.Covariance != nil || g.FullCovariance != nil
	switch {
	case g.followsFit():
		c.doubtAngles("the fitted trace has", variance, inRadians)
	case isMatrix && unitDiagonal:
		c.warnings = append(c.warnings, "the covariance has ones on its diagonal, which means angles of a radian; "+
			"if it is a correlation matrix, multiply each entry by the two qubits' sigmas")
	case isMatrix:
		c.doubtAngles("the covariance gives", variance, "it is in rad²: were degrees² or mrad² meant?")
	case g.T2Star != nil:
		c.doubtAngles("t2star gives", variance, "are it and cycle_time both in seconds?")
	case g.Spectrum != nil:
		c.doubtAngles("the spectrum gives", variance, "it is in Hz²/Hz, and cycle_time in seconds: is it one of "+
			"angular frequency, or only a shape that needs a t2star?")
	default:
		c.doubtAngles("sigma gives", variance, inRadians)
	}
}

// doubtWeakSpectrum warns of a spectrum that hardly turns even a qubit without pulses.
func (c *compiledNoise) doubtWeakSpectrum(s *compiledSpectrum) {
	if s.sigma >= tinyAngle {
		return
	}
	bare := math.Sqrt(s.accumulated([]float64{1})[0])
	if bare > 0 && bare < tinyAngle {
		c.hints = append(c.hints, "the spectrum gives angles below a microradian; it is in Hz²/Hz: is it in kHz, "+
			"MHz or units of flux, or only a shape that needs a t2star?")
	}
}
