package qec

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/digest"
	"github.com/proseqec/proseqec/qec/internal/noise"
)

// Telegraph is noise from independent two-level fluctuators. Each is +1 or −1 for a whole cycle,
// with equal probability and the correlation exp(−lag/Tau) between cycles.
type Telegraph struct {
	// Amplitude gives every qubit a fluctuator of its own that shifts its angle by ±Amplitude.
	Amplitude float64
	// Couplings replaces Amplitude by a row per fluctuator, holding its shift of each qubit.
	Couplings [][]float64
	Tau       float64
	// About lists what the angles turn about, by default each qubit's Z; see [Noise].
	About []string
}

func (t Telegraph) declare(cycle *cycleAxes) error { return cycle.declare(t.About) }

func (t Telegraph) compile(cycle *cycleAxes) (*compiledNoise, error) {
	own := cycle.of(t.About)
	n, angles := own.count(), own.angles()
	if t.Couplings != nil && (t.Amplitude != 0 || len(t.Couplings) == 0) {
		return nil, errors.New("a telegraph takes an amplitude or one or more rows of couplings, not both")
	}
	amplitudes, err := angles.each("the telegraph's amplitude", t.Amplitude, nil, 0)
	err = errors.Join(err, checkTau(t.Tau), angles.checkRows("the telegraph's couplings", t.Couplings))
	if err != nil {
		return nil, err
	}
	byQubit := make([][]float64, n)
	for q := range byQubit {
		byQubit[q] = make([]float64, cmp.Or(len(t.Couplings), n))
		for i, row := range t.Couplings {
			byQubit[q][i] = row[q]
		}
		if t.Couplings == nil {
			byQubit[q][q] = amplitudes[q]
		}
	}
	source := noise.Telegraph{Couplings: byQubit, Tau: max(0, t.Tau)}.Placed(own.placement)
	compiled := &compiledNoise{others: []noise.Source{source}}
	if t.Amplitude == 0 && t.Couplings == nil {
		compiled.hints = []string{"the telegraph's amplitude is 0"}
	}
	fluctuators := float64(len(byQubit[0]))
	compiled.doubtAngles("the telegraph gives", fluctuators*meanSquare(byQubit...), inRadians)
	return compiled, nil
}

// Sampler is a noise model of your own.
type Sampler interface {
	// Sample fills angles[cycle][qubit], which arrives zeroed, with one realization. It must take
	// all its randomness from rng, and may be called from several goroutines at once. With
	// [Custom.About], a cycle has an entry for each angle.
	Sample(rng *rand.Rand, angles [][]float64)
}

// Custom is noise from a [Sampler].
type Custom struct {
	Sampler Sampler
	// FlipProbabilities gives the decoder ⟨sin²θ⟩ per qubit. Nil estimates them from a few thousand
	// realizations, averaged over the cycles.
	FlipProbabilities []float64
	// Key identifies the sampler and all its parameters. It is needed only with a Store.
	Key string
	// About lists what the angles turn about, by default each qubit's Z; see [Noise].
	About []string
}

func (c Custom) declare(cycle *cycleAxes) error { return cycle.declare(c.About) }

func (c Custom) compile(cycle *cycleAxes) (*compiledNoise, error) {
	own := cycle.of(c.About)
	if c.Sampler == nil {
		return nil, errors.New("the custom noise has no Sampler")
	}
	if c.FlipProbabilities != nil && len(c.FlipProbabilities) != own.count() {
		return nil, wrongCount("there are %d flip probabilities, and %v", len(c.FlipProbabilities), own.angles())
	}
	for _, p := range c.FlipProbabilities {
		if !(p >= 0 && p <= 1) {
			return nil, fmt.Errorf("a flip probability is %g; it must lie between 0 and 1", p)
		}
	}
	source := noise.Custom{
		Qubits: own.count(), Sample: c.Sampler.Sample, Flips: slices.Clone(c.FlipProbabilities),
		Placement: own.placement, Noun: own.angles().noun(),
	}
	return &compiledNoise{others: []noise.Source{source}}, nil
}

func (c Custom) describe(d *digest.Digest) error {
	if c.Key == "" {
		return errors.New("a store cannot tell samplers apart; set Custom.Key to a text that changes whenever " +
			"the sampler does")
	}
	digest.Add(d, "custom", c.Key)
	digest.Add(d, "flips", c.FlipProbabilities)
	if c.About != nil {
		digest.Add(d, "about", c.About)
	}
	return nil
}

func (t Telegraph) describe(d *digest.Digest) error {
	digest.Add(d, "telegraph", t)
	return nil
}

func (t Telegraph) edit(func(*Gaussian)) (Noise, bool) { return t, false }
func (c Custom) edit(func(*Gaussian)) (Noise, bool)    { return c, false }
