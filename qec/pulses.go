package qec

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/spectrum"
)

// maxPulses is the most π pulses in a cycle.
const maxPulses = 64

const unfilteredAxes = "pulses filter only their own source, although real ones also act on rotations about X " +
	"or Y; give those angles as they remain with the pulses on"

// checkBareQubit refuses, for other axes, the settings that describe how a single qubit dephases.
func (g Gaussian) checkBareQubit(own sourceAxes) error {
	switch {
	case g.T2Star != nil && !dephases(own.axes):
		return errors.New("t2star tells how a single qubit turns about Z, and about has other operators; " +
			"give those a source of their own, with a sigma or a spectrum")
	case len(g.Pulses) > 0 && !dephases(own.axes):
		return errors.New("pulses on every qubit refocus rotations about a single Z, but not those about ZZ or " +
			"their own axis, and about has other operators; give those a source of their own, without pulses")
	}
	return nil
}

// pulses returns the checked pulses, or nil if there are none.
func (g Gaussian) pulses() (*spectrum.Pulses, error) {
	count := len(g.Pulses)
	switch {
	case count == 0:
		return nil, nil
	case g.Spectrum == nil:
		return nil, errors.New("pulses need a spectrum in the same source: sigma, tau, an autocorrelation, a " +
			"covariance, a telegraph or a trace does not say how the noise moves within a cycle. For tau, give " +
			"t2star and a spectrum with a Lorentzian of the time tau × cycle_time; for angles that were " +
			"measured with the pulses on, leave pulses out")
	case count > maxPulses:
		return nil, fmt.Errorf("there are %d pulses in a cycle, and the limit is %d", count, maxPulses)
	case count%2 == 1:
		return nil, fmt.Errorf("the number of pulses is %d; it must be even, so that a cycle leaves the qubits "+
			"unflipped. An echo is [0.5, 1] or [0.25, 0.75]", count)
	}
	for i, time := range g.Pulses {
		if !(time >= 0 && time <= 1) || i > 0 && time <= g.Pulses[i-1] {
			return nil, fmt.Errorf("pulse %d is at %g; pulses are rising fractions of the cycle, from 0 to 1",
				i+1, time)
		}
	}
	return spectrum.NewPulses(g.Pulses), nil
}

// refocusMean leaves of the mean what the pulses leave of a constant detuning.
func (c *compiledNoise) refocusMean(pulses *spectrum.Pulses) {
	means := c.gaussian.Mean
	if pulses == nil || floats.Norm(means, 1) == 0 {
		return
	}
	floats.Scale(pulses.Static(), means)
	c.warnings = append(c.warnings, fmt.Sprintf("the mean is taken as a constant detuning, which the pulses "+
		"multiply by %.3g; put an angle that remains after the pulses into a source of its own", pulses.Static()))
}

// checkSequences warns where sources that describe the bare qubit do not agree on its pulses.
func (c *compiledNoise) checkSequences() {
	differs := func(pulses []float64) bool { return !slices.Equal(pulses, c.sequences[0]) }
	if slices.ContainsFunc(c.sequences, differs) {
		c.warnings = append(c.warnings, "the sources have different pulses, and each is filtered only by its "+
			"own; give the same pulses to every source with a t2star or a spectrum")
	}
}
