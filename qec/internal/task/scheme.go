package task

import "github.com/proseqec/proseqec/qec/internal/noise"

// Scheme says what one sample is. Jobs with the same problem, scheme and seed share their samples,
// and the names of these fields are part of the stored keys.
type Scheme struct {
	Kind SchemeKind
	// Skewed makes the frontier favour the syndromes of each realization's own large angles.
	Skewed bool

	// Drawing is how WholeRuns and Stretches draw their noise.
	Drawing Drawing
	// Pilot is the number of realizations that WholeRuns fits its control variates on, or 0 for none.
	Pilot int
	// Earlier and Later are the cycles after which Stretches reads a run.
	Earlier, Later int

	// Memory is the lag below which SingleCycles draws a partner for each cycle; 1 for no partners.
	Memory int
	// Repeats is the number of cycles that SingleCycles averages into one sample.
	Repeats int
	// AsFlips makes SingleCycles, or the WholeRuns of a circuit, draw flips in place of the angles.
	AsFlips bool

	// Neglected bounds, relative to log Γ, the effect of the correlations that the scheme leaves out.
	Neglected float64
}

// SchemeKind is a way to spend samples.
type SchemeKind int

const (
	// NoSamples is the kind of the methods that draw nothing.
	NoSamples SchemeKind = iota
	// WholeRuns follows each realization through every cycle.
	WholeRuns
	// Stretches follows it for a few times the noise's memory, and continues at the rate found there.
	Stretches
	// SingleCycles draws one cycle and a partner for it, for the first two cumulants of the run.
	SingleCycles
)

// Drawing says how the noise of a run is drawn.
type Drawing struct {
	Plan noise.Plan
	// Anchors is the number of cycles, out of the first Cycles, in which large Gaussian angles are
	// favoured. Without any, both are 0, so that runs of any length can share their realizations.
	Anchors, Cycles int
}

// Weighted reports whether some realizations are favoured.
func (d Drawing) Weighted() bool { return d.Anchors > 0 || d.Plan.Tilt > 0 || d.Plan.HastenedOver > 0 }
