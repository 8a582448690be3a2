package datasets

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/proseqec/proseqec/datasets/internal/unit"
	"github.com/proseqec/proseqec/qec"
)

// noiseSpec is a study's noise object, kept so that a sweep can change one key of it.
type noiseSpec struct {
	gaussian    qec.Gaussian
	telegraph   qec.Noise
	trace       *traceSpec
	sources     []qec.Noise
	counterpart string
	hasSigma    bool // even one of 0, as a sweep may pass through
	hasMean     bool // the same
}

type specifiedNoise struct {
	qec.Noise
	spec noiseSpec
}

func specOf(n qec.Noise) noiseSpec {
	switch n := n.(type) {
	case nil:
		return noiseSpec{}
	case qec.Gaussian:
		return noiseSpec{gaussian: n}
	case specifiedNoise:
		return n.spec
	}
	return noiseSpec{sources: []qec.Noise{n}}
}

func (s noiseSpec) build() (qec.Noise, error) {
	trace, g, err := s.splitTrace()
	if err != nil {
		return nil, err
	}
	own := qec.Sum{turnedAbout(s.telegraph, g.About), turnedAbout(trace, g.About)}
	sum := slices.DeleteFunc(append(own, s.sources...), func(n qec.Noise) bool { return n == nil })
	if len(sum) == 0 && s.counterpart == "" {
		return g, nil
	}
	random := g.Sigma != 0 || g.Sigmas != nil || g.T2Star != nil || g.Spectrum != nil || g.Covariance != nil || g.FullCovariance != nil
	if !random && !s.hasSigma && len(sum) > 0 && (g.Rho != 0 || g.Tau != 0 || g.Length != 0 || g.Pairs != nil || g.Autocorrelation != nil) {
		return nil, errors.New("rho, length, pairs, tau and autocorrelation here describe a Gaussian part, which " +
			"has no sigma; put them in the source that they belong to, and to sweep them list several such " +
			"sources")
	}
	if len(g.Pulses) > 0 && g.Spectrum != nil && len(sum) > 0 {
		return nil, errors.New("pulses filter only the spectrum beside them, and no telegraph, trace or other " +
			"source; list the spectrum with its pulses as one of the sources")
	}
	rest := g
	rest.About = nil
	if len(sum) > 0 && !s.hasGaussianAngles(random) {
		if g.About != nil && len(sum) == len(s.sources) {
			return nil, errors.New("about says what the angles beside it turn about, and here there are only " +
				"sources; put it into each source that it belongs to")
		}
		g = rest // what is left, such as a cycle time, turns nothing
	}
	onlyZeroTau := reflect.DeepEqual(rest, qec.Gaussian{}.WithTau(0))
	keepsItsPlace := g.About != nil // among the sources, even where a sweep passes through 0
	if len(sum) == 0 || keepsItsPlace || !reflect.ValueOf(rest).IsZero() && !onlyZeroTau {
		sum = slices.Insert(sum, 0, qec.Noise(g))
	}
	var n qec.Noise = sum
	if len(sum) == 1 {
		n = sum[0]
	}
	switch s.counterpart {
	case "markovianized":
		n = qec.Markovianized(n)
	case "uncorrelated":
		n = qec.Uncorrelated(n)
	case "", "none":
	default:
		return nil, fmt.Errorf("counterpart: %q is not none, markovianized or uncorrelated", s.counterpart)
	}
	return specifiedNoise{n, s}, nil
}

// hasGaussianAngles reports whether the object gives a strength or a mean, if only one of 0.
func (s noiseSpec) hasGaussianAngles(random bool) bool {
	return random || s.hasSigma || s.hasMean || s.gaussian.Mean != 0 || s.gaussian.Means != nil
}

// turnedAbout gives a study's telegraph or trace, which may be fitted or nil, the axes of its object.
func turnedAbout(n qec.Noise, about []string) qec.Noise {
	switch n := n.(type) {
	case qec.Telegraph:
		n.About = about
		return n
	case qec.Trace:
		n.About = about
		return n
	case qec.Gaussian:
		n.About = about
		return n
	}
	return n
}

func (p *parser) noise(v value) (qec.Noise, error) {
	const deepest = 8
	if p.depth++; p.depth > deepest {
		return nil, fmt.Errorf("the sources are nested more than %d deep; list them side by side", deepest)
	}
	defer func() { p.depth-- }()
	var spec noiseSpec
	if err := p.noiseKeys(&spec).read(v); err != nil {
		return nil, err
	}
	return spec.build()
}

func (p *parser) noiseKeys(s *noiseSpec) keys {
	g := &s.gaussian
	known := taggedKeys(p, g)
	known["sigma"] = func(v value) error {
		s.hasSigma = true
		return p.oneOrEach(&g.Sigma, &g.Sigmas, unit.Angle)(v)
	}
	known["tau"] = func(v value) error {
		tau, err := number(v)
		*g = g.WithTau(tau)
		return err
	}
	known["mean"] = func(v value) error {
		s.hasMean = true
		return p.oneOrEach(&g.Mean, &g.Means, unit.Angle)(v)
	}
	known["telegraph"] = into(&s.telegraph, p.telegraph)
	known["trace"] = into(&s.trace, p.trace)
	known["sources"] = into(&s.sources, p.sources)
	known["counterpart"] = into(&s.counterpart, lowerCaseName)
	return known
}

func (p *parser) sources(v value) ([]qec.Noise, error) {
	sources, err := listOf(p.noise)(v)
	if err == nil && len(sources) == 0 {
		err = v.wanted("a list of one or more noises")
	}
	return sources, err
}

func qubitPair(v value) ([2]int, error) {
	qubits, err := listOf(natural)(v)
	if err != nil || len(qubits) != 2 {
		return [2]int{}, v.wanted("a pair of qubits, counted from 1")
	}
	return [2]int(qubits), nil
}

func (p *parser) oneOrEach(one *float64, each *[]float64, q unit.Quantity) func(value) error {
	return func(v value) error {
		*one, *each = 0, nil
		if v.startsWith('[') || v.startsWith('{') {
			return into(each, p.vector(q))(v)
		}
		return into(one, number)(v)
	}
}

func (p *parser) spectrum(v value) (*qec.Spectrum, error) {
	s := &qec.Spectrum{}
	lorentzian := func(v value) (l qec.Lorentzian, err error) {
		err = keys{"rms": into(&l.RMS, number), "time": into(&l.Time, number)}.read(v)
		return l, err
	}
	return s, keys{"white": into(&s.White, number), "one_over_f": into(&s.OneOverF, number), "low": into(&s.Low, number), "high": into(&s.High, number),
		"lorentzians": into(&s.Lorentzians, listOf(lorentzian)),
		"table":       into(&s.Table, p.matrix(unit.Density)), "two_sided": into(&s.TwoSided, truth)}.read(v)
}

func (p *parser) telegraph(v value) (qec.Noise, error) {
	var t qec.Telegraph
	err := keys{"amplitude": into(&t.Amplitude, number),
		"couplings": into(&t.Couplings, p.matrix(unit.Angle)), "tau": into(&t.Tau, number)}.read(v)
	return t, err
}
