package qec

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/digest"
	"github.com/proseqec/proseqec/qec/internal/noise"
)

// Noise is a distribution of angles: [Gaussian], [Telegraph], [Trace], [Custom] or a [Sum] of them.
//
// Each has a field About, which says what its angles turn about, in order. An entry is
//
//	"X", "Y" or "Z"  that operator on each qubit in turn
//	"ZZ"             each pair of nearest neighbours, by the first qubit and then by the second
//	"XZIY"           one Pauli string, with a letter per qubit and no sign
//
// and nil stands for "Z". An angle θ about P is the rotation exp(−iθP). What a source has per qubit it
// then has per angle, so {"Z", "X"} takes 2n means. Angles about the same operator add where it first stands.
type Noise interface {
	// declare enters its axes, and compile returns its angles with a row for every axis of the cycle.
	declare(cycle *cycleAxes) error
	compile(cycle *cycleAxes) (*compiledNoise, error)
	// describe writes the content that identifies the noise in a store.
	describe(d *digest.Digest) error
	// edit returns a copy with its Gaussian changed, and whether it has just one.
	edit(change func(*Gaussian)) (Noise, bool)
}

// compiledNoise is the sum of a Gaussian, which may be nil, and other sources.
type compiledNoise struct {
	gaussian *noise.Gaussian
	others   []noise.Source
	warnings []string
	fits     []*fitted
	hints    []string // of settings that have no effect, and others that count only if a whole sweep has them
	// sequences has the pulses of each source that describes the bare qubit, by a T₂* or a spectrum.
	sequences [][]float64
	// cycleTimes has that of each source that gives one. spareCycleTime says that some source has no use for its own.
	cycleTimes     []float64
	spareCycleTime bool
}

// Sum adds the angles of independent sources, such as a slow common drift and local white noise.
// Where they turn about different operators, they act in this order.
type Sum []Noise

func (s Sum) declare(cycle *cycleAxes) error {
	if len(s) == 0 || slices.ContainsFunc(s, isNil) {
		return errors.New("the sum of noises is empty or holds nil; list its sources")
	}
	for i, source := range s {
		if err := source.declare(cycle); err != nil {
			return fmt.Errorf("source %d: %w", i+1, err)
		}
	}
	return nil
}

func (s Sum) compile(cycle *cycleAxes) (*compiledNoise, error) {
	sum := &compiledNoise{}
	for i, source := range s {
		part, err := source.compile(cycle)
		if err != nil {
			return nil, fmt.Errorf("source %d: %w", i+1, err)
		}
		sum.others = append(sum.others, part.others...)
		sum.warnings = append(sum.warnings, part.warnings...)
		sum.fits = append(sum.fits, part.fits...)
		for _, hint := range part.hints {
			sum.hints = append(sum.hints, fmt.Sprintf("source %d: %s", i+1, hint))
		}
		sum.sequences = append(sum.sequences, part.sequences...)
		sum.cycleTimes = append(sum.cycleTimes, part.cycleTimes...)
		sum.spareCycleTime = sum.spareCycleTime || part.spareCycleTime
		sum.addGaussian(part.gaussian)
	}
	sum.checkSequences()
	return sum, nil
}

func (c *compiledNoise) addGaussian(g *noise.Gaussian) {
	switch {
	case g == nil:
	case c.gaussian == nil:
		c.gaussian = g
	default:
		c.gaussian.Parts = append(c.gaussian.Parts, g.Parts...)
		c.gaussian.Whole = append(c.gaussian.Whole, g.Whole...)
		floats.Add(c.gaussian.Mean, g.Mean)
	}
}

func (s Sum) describe(d *digest.Digest) error {
	digest.Add(d, "sum", len(s))
	var err error
	for _, source := range s {
		err = errors.Join(err, source.describe(d))
	}
	return err
}

func (s Sum) edit(change func(*Gaussian)) (Noise, bool) {
	edited, count := slices.Clone(s), 0
	for i, source := range s {
		if isNil(source) {
			continue
		}
		if changed, ok := source.edit(change); ok {
			edited[i], count = changed, count+1
		}
	}
	return edited, count == 1
}

// Markovianized returns Gaussian noise without its correlations between cycles.
func Markovianized(n Noise) Noise { return counterpart{of: n} }

// Uncorrelated returns Gaussian noise without any correlations. The means and variances stay.
func Uncorrelated(n Noise) Noise { return counterpart{of: n, diagonal: true} }

type counterpart struct {
	of       Noise
	diagonal bool
}

func (c counterpart) declare(cycle *cycleAxes) error { return orNoiseless(c.of).declare(cycle) }

func (c counterpart) compile(cycle *cycleAxes) (*compiledNoise, error) {
	compiled, err := orNoiseless(c.of).compile(cycle)
	if err != nil {
		return nil, err
	}
	if len(compiled.others) > 0 {
		return nil, errors.New("only Gaussian noise has a Markovianized or uncorrelated counterpart; fit a " +
			"Gaussian first, or set a telegraph's tau to 0")
	}
	n, g := len(cycle.axes), compiled.gaussian
	strip := func(matrix [][]float64) (*noise.Covariance, error) {
		return noise.Factor(noise.Square(len(matrix), func(i, j int) float64 {
			if i/n != j/n || c.diagonal && i != j {
				return 0
			}
			return matrix[i][j]
		}))
	}
	for i, part := range g.Parts {
		space, err := strip(part.Space.Matrix)
		if err != nil {
			return nil, err
		}
		g.Parts[i] = noise.Separable{Space: space}
	}
	for i, whole := range g.Whole {
		g.Whole[i], err = strip(whole.Matrix)
		if err != nil {
			return nil, err
		}
	}
	return compiled, nil
}

func (c counterpart) describe(d *digest.Digest) error {
	digest.Add(d, "counterpart", c.diagonal)
	return orNoiseless(c.of).describe(d)
}

func (c counterpart) edit(change func(*Gaussian)) (edited Noise, ok bool) {
	c.of, ok = orNoiseless(c.of).edit(change)
	return c, ok
}

func isNil(n Noise) bool {
	v := reflect.ValueOf(n)
	return n == nil || v.Kind() == reflect.Pointer && v.IsNil()
}

func orNoiseless(n Noise) Noise {
	if isNil(n) {
		return Gaussian{}
	}
	return n
}
