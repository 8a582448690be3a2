package qec

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/proseqec/proseqec/qec/internal/digest"
	"github.com/proseqec/proseqec/qec/internal/noise"
)

// Trace replays recorded angles. The infidelity is the mean over all windows: every run of
// consecutive rows that lies within one shot. It is exact where that is affordable, and otherwise
// sampled. Rows near the ends of a shot lie in fewer windows, and so count less.
type Trace struct {
	// Angles has a row per cycle and a column per qubit, in radians.
	Angles [][]float64
	// Shot is the number of cycles in each separate recording, or 0 if there is just one.
	Shot int
	// About lists what the columns turn about, by default each qubit's Z; see [Noise].
	About []string
}

func (t Trace) record(angles angleCount) (noise.Record, error) {
	if len(t.Angles) == 0 || angles.n == 0 {
		return noise.Record{}, errors.New("the trace is empty; it needs a row of angles per cycle")
	}
	if t.Shot < 0 || t.Shot > 0 && len(t.Angles)%t.Shot != 0 {
		return noise.Record{}, fmt.Errorf("the trace's %d cycles do not divide into shots of %d", len(t.Angles), t.Shot)
	}
	return noise.Record{Angles: t.Angles, Shot: cmp.Or(t.Shot, len(t.Angles))}, angles.checkRows("the trace", t.Angles)
}

func (t Trace) declare(cycle *cycleAxes) error { return cycle.declare(t.About) }

func (t Trace) compile(cycle *cycleAxes) (*compiledNoise, error) {
	own := cycle.of(t.About)
	record, err := t.record(own.angles())
	if err != nil {
		return nil, err
	}
	record, err = record.Placed(own.placement)
	compiled := &compiledNoise{others: []noise.Source{record}}
	compiled.doubtAngles("the trace has", meanSquare(t.Angles...),
		"angles are in radians: are these degrees, mrad or detunings in Hz?")
	return compiled, err
}

func (t Trace) describe(d *digest.Digest) error {
	digest.Add(d, "trace", t)
	return nil
}

func (t Trace) edit(func(*Gaussian)) (Noise, bool) { return t, false }
