package qec

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/proseqec/proseqec/qec/internal/exact"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/table"
)

// Sampling uses the table up to this many bits; beyond, the frontier is faster despite its noise.
const sampledTableBits = 16

// cache remembers what a computation returned.
type cache[K comparable, V any] map[K]V

func (c *cache[K, V]) get(key K, compute func() (V, error)) (V, error) {
	if value, ok := (*c)[key]; ok {
		return value, nil
	}
	value, err := compute()
	if err == nil {
		if *c == nil {
			*c = cache[K, V]{}
		}
		(*c)[key] = value
	}
	return value, err
}

// problem is a code with its noise, compiled once for all the points that share them.
type problem struct {
	code     *Code
	source   noise.Sum
	gaussian *noise.Gaussian // nil unless all the noise is Gaussian
	fits     []recording
	warnings []string
	hints    []string // of settings that have no effect
	store    *store   // may be nil
	key      string   // of the content, if there is a store

	processes cache[noise.Plan, *noise.Process]
	decoders  cache[string, *decoder]
	means     cache[string, []exact.Means]
	surveys   cache[string, *survey]
}

func newProblem(m Model, s *store) (*problem, error) {
	compiled, err := compileNoise(m.Noise, m.Code)
	if err != nil {
		return nil, err
	}
	p := &problem{code: m.Code, warnings: slices.Concat(m.Code.info.Notes, compiled.warnings), hints: compiled.hints, fits: compiled.fits, store: s}
	sources := noise.Sum(compiled.others)
	if compiled.gaussian != nil {
		sources = slices.Insert(sources, 0, noise.Source(compiled.gaussian))
	}
	if p.source = sources; len(compiled.others) == 0 {
		p.gaussian = compiled.gaussian
	}
	if s != nil {
		d := newDigest()
		for _, generator := range m.Code.inner.Generators {
			d.text(generator.String())
		}
		err = errors.Join(d.add("coordinates", m.Code.info.Coordinates), orNoiseless(m.Noise).describe(d))
		p.key = d.key()
	}
	return p, err
}

// forget drops the large tables, so that a sweep holds those of one problem at a time.
func (p *problem) forget() { p.processes, p.decoders = nil, nil }

func (p *problem) fixed() bool { return p.gaussian != nil && p.gaussian.Fixed() }

func (p *problem) samplesByTable() bool {
	return p.code.table != nil && p.code.table.Bits <= sampledTableBits
}

func (p *problem) open(plan noise.Plan) (*noise.Process, error) {
	return p.processes.get(plan, func() (*noise.Process, error) { return p.source.Open(plan) })
}

// flips returns the decoder's flip probabilities for each distinct cycle of a run.
func (p *problem) flips(cycles int) ([][]float64, error) {
	plan, err := p.source.Plan(cycles, 0)
	if err != nil {
		return nil, err
	}
	if p.gaussian != nil {
		return noise.Flips(p.gaussian.Dephasing(cycles)), nil
	}
	process, err := p.open(plan)
	if err != nil {
		return nil, err
	}
	return noise.Flips(process.Dephasing), nil
}

// decoder holds what follows from one set of flip probabilities.
type decoder struct {
	code      *Code
	flips     []float64
	failure   []float64
	expansion *exact.Expansion
	verdicts  cache[*table.Schedule, *table.Verdicts]
	dominant  *leading.Dominant
	logicals  []leading.Logical
}

func (p *problem) decodersFor(flips [][]float64) []*decoder {
	decoders := make([]*decoder, len(flips))
	for r, row := range flips {
		var key strings.Builder
		for _, probability := range row {
			key.WriteString(strconv.FormatFloat(probability, 'x', -1, 64))
		}
		decoders[r], _ = p.decoders.get(key.String(), func() (*decoder, error) { return &decoder{code: p.code, flips: row}, nil })
	}
	return decoders
}

func (p *problem) decodersOver(cycles int) ([]*decoder, error) {
	flips, err := p.flips(cycles)
	return p.decodersFor(flips), err
}

func (d *decoder) failures() []float64 {
	if d.failure == nil {
		d.failure = d.code.table.Decode(d.flips)
	}
	return d.failure
}

func (d *decoder) exact() *exact.Expansion {
	if d.expansion == nil {
		d.expansion = exact.New(d.code.table, d.failures())
	}
	return d.expansion
}

func (d *decoder) dominantErrors(ctx context.Context) (_ *leading.Dominant, err error) {
	if d.dominant == nil {
		d.dominant, err = d.code.inner.Dominant(ctx, d.flips)
	}
	return d.dominant, err
}

func (d *decoder) logicalOperators(ctx context.Context) (_ []leading.Logical, err error) {
	if d.logicals == nil {
		d.logicals, err = d.code.inner.Logicals(ctx, d.flips)
	}
	return d.logicals, err
}

func (p *problem) cycle(r int) exact.Cycle {
	return exact.Cycle{Mean: p.gaussian.Mean, Covariance: p.gaussian.Within(r)}
}

// errUnavailable marks a quantity that this model does not allow, as against a failure on the way.
type errUnavailable struct{ error }

func unavailable(err error) bool {
	return errors.As(err, new(errUnavailable)) || errors.Is(err, leading.ErrTooMany)
}

func (c *Code) needTable(what string) error {
	if c.table == nil {
		return errUnavailable{fmt.Errorf("the code is too large for %s: its table has 2^%d entries, and the limit is 2^%d; use the method sample",
			what, len(c.inner.Checks)+1, table.MaxBits)}
	}
	return nil
}

// Budgets for exact means, in terms of their sums: as a by-product, and when asked for.
const (
	cheapTerms = 2e7
	mostTerms  = 2e9
)

// exactMeans returns the mean channel of each distinct cycle; nil signs ask for physical twirling.
func (p *problem) exactMeans(ctx context.Context, signs gf2.Vec, cycles int, budget float64) ([]exact.Means, error) {
	if p.gaussian == nil {
		return nil, errUnavailable{errors.New("exact means need Gaussian noise; use the method sample")}
	}
	if err := p.code.needTable("exact means"); err != nil {
		return nil, err
	}
	return p.means.get(fmt.Sprint(signs, p.gaussian.Distinct(cycles), budget), func() (means []exact.Means, err error) {
		decoders, err := p.decodersOver(cycles)
		if err != nil {
			return nil, err
		}
		if p.fixed() {
			zz, zi := p.code.table.Channel(p.gaussian.Mean, encodingOf(signs), decoders[0].failures())
			return []exact.Means{{ZZ: zz, ZI: zi}}, nil
		}
		if terms := decoders[0].exact().Cost(encodingOf(signs)) * float64(len(decoders)); terms > budget {
			return nil, errUnavailable{fmt.Errorf("the exact means of this code need %.2g terms, and the limit is %.2g; use the method sample", terms, budget)}
		}
		means = make([]exact.Means, len(decoders))
		for r := 0; r < len(means) && err == nil; r++ {
			means[r], err = decoders[r].exact().Means(ctx, p.cycle(r), encodingOf(signs))
		}
		return means, err
	})
}

// point is one infidelity to compute, with its eigenspace and sequence decided.
type point struct {
	Model
	*problem
	signs gf2.Vec // nil under physical twirling
	rule  protocol.Rule
	out   Estimate
}

func (p *problem) point(m Model, signs gf2.Vec) *point {
	pt := &point{Model: m, problem: p, signs: signs, rule: m.Protocol.rule()}
	pt.out = Estimate{Protocol: m.Protocol, Method: m.Method, Seed: m.Seed, Warnings: p.warningsOver(m.Cycles)}
	if m.Protocol == PT {
		pt.signs = nil
	}
	return pt
}

func (p *problem) warningsOver(cycles int) []string {
	warnings := slices.Clone(p.warnings)
	for _, fit := range p.fits {
		warnings = append(warnings, fit.warnings(cycles)...)
	}
	return warnings
}

// identity is the key of one kind of result for the point.
func (pt *point) identity(kind string, more ...string) string {
	return keyOf(append([]string{kind, pt.key, fmt.Sprint(pt.signs), pt.rule.Pattern, strconv.FormatBool(pt.rule.Modulus), strconv.Itoa(pt.Cycles)}, more...)...)
}
