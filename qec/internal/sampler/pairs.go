package sampler

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/favour"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/protocol"
)

// Pairs is the Experiment for stationary noise whose cost does not depend on the length of the run.
//
// Write a cycle's factor as 1 + δ, with δ = −2χZZ + 2i·sign·χZI. Then
//
//	log ⟨Γ⟩ = Σ log(1 + ⟨δ⟩) + Σ Cov(δ_r, δ_s) + a rest,
//
// with the second sum over pairs r < s. One cycle gives the first sum. A partner at a random lag,
// less a stranger that has forgotten the first cycle, gives the second. The rest is of third order
// within the noise's memory. It is not estimated, but its size is: the partner's term, weighted for
// its lag, stands for the sum over all later cycles, and so its powers are at least as large on
// average as those of that sum.
type Pairs struct {
	Noise  *favour.Pairs
	Probes []Probe
	// Repeats is the number of draws that one sample averages.
	Repeats int
}

// The quantities of Pairs. All carry the realization's weight.
const (
	// Decay is 2Σ χZZ less the real part of the sum over pairs: −log|Γ|, but for small terms.
	Decay Quantity = iota
	// MeanZZ and MeanZI are one cycle's channel, as the probe's rule sees it.
	MeanZZ
	MeanZI
	// PairPhase is the imaginary part of the sum over pairs, and PairSize the sum of its terms' sizes.
	PairPhase
	PairSize
	// FarPairs bounds the sum over the pairs from the probe's LeastLag on, for any signs, if no
	// correlation in time is negative. Unlike PairSize, it averages away the noise of sampled syndromes.
	FarPairs
	// DecayRest and PhaseRest are the sizes of the real and imaginary parts of the rest.
	DecayRest
	PhaseRest
	pairQuantities
)

// The cycles of a draw.
const (
	firstCycle = iota
	partnerCycle
	strangerCycle
	cyclesOfDraw
)

// Prepare implements Experiment.
func (*Pairs) Prepare(context.Context, uint64) error { return nil }

func (p *Pairs) cyclesPerDraw() int {
	if p.Noise.HasPartners() {
		return cyclesOfDraw
	}
	return 1
}

// Size implements Experiment.
func (p *Pairs) Size() (cycles int, cost float64) {
	cycles = p.Repeats * p.cyclesPerDraw()
	return cycles, float64(cycles) * p.Probes[0].View.Cost
}

// evaluator holds the channels of a draw in one view.
type evaluator struct {
	engine.Cycle
	channels *[cyclesOfDraw][2]lanes.Row
}

func (e *evaluator) evaluate(cycle int, angles []lanes.Row, key uint64) {
	e.Seed(key)
	e.Channel(0, angles, &e.channels[cycle])
}

type pairsTrial struct {
	*Pairs
	stream     *favour.PairStream
	rng        *lanes.Rand
	syndromes  rand.PCG // gives the key of each evaluation
	evaluators []*evaluator
	byProbe    []*evaluator
	seen       [cyclesOfDraw][2]lanes.Row  // the channels as one probe's rule sees them
	start      lanes.Row                   // where each pair lies in the run, from 0 to 1
	values     [][pairQuantities]lanes.Row // by probe
}

// NewTrial implements Experiment.
func (p *Pairs) NewTrial() Trial {
	t := &pairsTrial{
		Pairs:  p,
		stream: p.Noise.NewStream(),
		rng:    lanes.NewRand(),
		values: make([][pairQuantities]lanes.Row, len(p.Probes)),
	}
	scratch := &engine.Scratch{}
	byView := map[*engine.View]*evaluator{}
	for _, probe := range p.Probes {
		if byView[probe.View] == nil {
			byView[probe.View] = &evaluator{Cycle: probe.View.NewCycle(scratch), channels: new([cyclesOfDraw][2]lanes.Row)}
			t.evaluators = append(t.evaluators, byView[probe.View])
		}
		t.byProbe = append(t.byProbe, byView[probe.View])
	}
	return t
}

func (t *pairsTrial) Values(probe int, quantity Quantity) *lanes.Row {
	return &t.values[probe][quantity]
}

func (t *pairsTrial) Draw(ctx context.Context, seed uint64, batch int, tick func(cycles int)) error {
	angles, syndromes := batchKeys(seed, batch)
	t.rng.Seed(angles)
	t.syndromes.Seed(syndromes, 0)
	clear(t.values)
	if err := t.stream.Start(t.rng); err != nil {
		return err
	}
	for range t.Repeats {
		if err := ctx.Err(); err != nil {
			return err
		}
		t.drawOnce()
		tick(t.cyclesPerDraw())
	}
	return nil
}

func (t *pairsTrial) drawOnce() {
	pair := t.stream.Next()
	firstKey, laterKey := t.syndromes.Uint64(), t.syndromes.Uint64()
	for _, e := range t.evaluators {
		e.evaluate(firstCycle, pair.First, firstKey)
		if t.Noise.HasPartners() {
			// With the same random numbers the two draw the same syndrome where their angles are
			// close, so that their difference is no noisier than it is large.
			e.evaluate(partnerCycle, pair.Partner, laterKey)
			e.evaluate(strangerCycle, pair.Stranger, laterKey)
		}
	}
	for lane := range t.start {
		t.start[lane] = t.rng.Scalar.Float64()
	}
	for i, probe := range t.Probes {
		t.see(probe.Readout.Rule, t.byProbe[i])
		t.addFirst(&t.values[i], probe, pair)
		if t.Noise.HasPartners() {
			t.addPartner(&t.values[i], probe, pair)
		}
	}
}

func (t *pairsTrial) see(rule protocol.Rule, e *evaluator) {
	for cycle := range t.cyclesPerDraw() {
		t.seen[cycle] = e.channels[cycle]
		if rule.Modulus {
			engine.Refocus(&t.seen[cycle][engine.ZZ], &e.channels[cycle])
		}
		if rule.Pattern == "" {
			t.seen[cycle][engine.ZI] = lanes.Row{}
		}
	}
}

func (t *pairsTrial) addFirst(values *[pairQuantities]lanes.Row, probe Probe, pair *favour.Pair) {
	for lane, weight := range &pair.Weight {
		share := weight / float64(t.Repeats)
		zz := share * t.seen[firstCycle][engine.ZZ][lane]
		values[MeanZZ][lane] += zz
		values[MeanZI][lane] += share * t.seen[firstCycle][engine.ZI][lane]
		if !probe.KnowsMeans {
			values[Decay][lane] += 2 * float64(probe.Cycles) * zz
		}
	}
}

func (t *pairsTrial) addPartner(values *[pairQuantities]lanes.Row, probe Probe, pair *favour.Pair) {
	rule := probe.Readout.Rule
	delta := func(cycle, lane int, sign float64) complex128 {
		return complex(-2*t.seen[cycle][engine.ZZ][lane], 2*sign*t.seen[cycle][engine.ZI][lane])
	}
	for lane, lag := range &pair.Lag {
		pairs := float64(probe.Cycles - lag) // of the run, at this lag
		start := int(t.start[lane] * pairs)
		laterSign := rule.Sign(start + lag)
		first := delta(firstCycle, lane, rule.Sign(start))
		later := delta(partnerCycle, lane, laterSign) - delta(strangerCycle, lane, laterSign)
		later *= complex(pair.Rarity[lane], 0)

		share := pair.Weight[lane] / float64(t.Repeats)
		term := first * later
		values[Decay][lane] -= share * pairs * real(term)
		values[PairPhase][lane] += share * pairs * imag(term)

		decayRest, phaseRest := restSizes(first, later)
		ofRun := share * float64(probe.Cycles)
		values[DecayRest][lane] += ofRun * decayRest
		values[PhaseRest][lane] += ofRun * phaseRest
		values[PairSize][lane] += ofRun * (math.Abs(real(term)) + math.Abs(imag(term)))
		if lag >= probe.LeastLag {
			// The covariances of χZZ and of χZI with themselves are positive, and bound that between the two.
			signs := rule.Sign(start) * laterSign
			values[FarPairs][lane] += ofRun * 2 * (real(first)*real(later) + signs*imag(first)*imag(later))
		}
	}
}

// restSizes bounds the real and imaginary parts of the terms after first·later. The imaginary
// parts of the factors are the larger, and three of them give nothing real, so the real part goes
// on to fourth order.
func restSizes(first, later complex128) (decayRest, phaseRest float64) {
	firstRe, firstIm := math.Abs(real(first)), math.Abs(imag(first))
	// The first cycle counts among the later ones, for the terms that hold it twice.
	re := math.Abs(real(later)) + firstRe
	im := math.Abs(imag(later)) + firstIm
	decayRest = firstRe*(re*re+im*im) + 2*firstIm*re*im + firstIm*im*im*im
	phaseRest = firstIm*(re*re+im*im) + 2*firstRe*re*im
	return decayRest, phaseRest
}
