package estimate

import (
	"context"
	"math"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/sampler"
	"github.com/proseqec/proseqec/qec/internal/tally"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Tallies holds the moments of each quantity of a task, or of the difference between two.
type Tallies map[sampler.Quantity]tally.Moments

// TalliesOf totals the ledgers of one task or difference.
func TalliesOf(outputs []sampler.Output) Tallies {
	tallies := Tallies{}
	for _, output := range outputs {
		tallies[output.Quantity] = output.Ledger.Total()
	}
	return tallies
}

// quantitiesOf lists what a scheme measures of each task.
func quantitiesOf(scheme task.Scheme) []sampler.Quantity {
	switch {
	case scheme.Kind == task.Stretches:
		return []sampler.Quantity{sampler.FurtherLoss, sampler.FurtherTurn, sampler.EarlierLoss, sampler.EarlierTurn}
	case scheme.Kind == task.SingleCycles && scheme.Memory == 1:
		return []sampler.Quantity{sampler.Decay, sampler.MeanZZ, sampler.MeanZI}
	case scheme.Kind == task.SingleCycles:
		return []sampler.Quantity{
			sampler.Decay, sampler.MeanZZ, sampler.MeanZI,
			sampler.PairPhase, sampler.DecayRest, sampler.PhaseRest,
		}
	case scheme.Pilot > 0:
		return []sampler.Quantity{sampler.Raw, sampler.Controlled}
	}
	return []sampler.Quantity{sampler.Raw}
}

// errorBar widens the standard error where few samples carry the variance, as Student's t does,
// so that the bars cover at their nominal rate.
func errorBar(m tally.Moments) float64 {
	if m.Count == 0 {
		return 0 // the scheme does not measure this quantity
	}
	return m.StdErr() * math.Sqrt(1+4/m.Carriers())
}

// reckoning is an infidelity with the sources of its error.
type reckoning struct {
	value float64
	// main is the quantity that the value mostly follows, seen its moments, and slope the value's
	// derivative by its mean.
	main  sampler.Quantity
	seen  tally.Moments
	slope float64
	// otherErr is the sampling error from all other quantities. It adds to the main one's, as their
	// correlation is not measured.
	otherErr float64
	// bound is for what is not sampled. More samples do not lower it.
	bound float64
	// tooRare says that failures which no sample had could well outweigh the value.
	tooRare bool
}

func (r reckoning) samplingErr() float64 { return math.Abs(r.slope)*errorBar(r.seen) + r.otherErr }

func (r reckoning) stdErr() float64 { return math.Hypot(r.samplingErr(), r.bound) }

// leastCarriers is the number of samples that must share a variance for it to be trusted.
const leastCarriers = 6

// heavyTailed leaves out a tail that would not matter at ten times its size, and that of what control
// variates leave, which is in the bar.
func (r reckoning) heavyTailed() bool {
	const negligible = 1e-3
	if r.main == sampler.Controlled {
		return false
	}
	return r.seen.Carriers() < leastCarriers && math.Abs(r.slope)*r.seen.StdErr() > negligible*math.Abs(r.value)
}

func reckon(ctx context.Context, w *engine.Workspace, t task.Task, scheme task.Scheme, seen Tallies) (reckoning, error) {
	var r reckoning
	switch scheme.Kind {
	case task.SingleCycles:
		known, knows, err := knownMeans(ctx, w, t)
		if err != nil {
			return reckoning{}, err
		}
		r = reckonCycles(t, scheme, seen, known, knows)
	case task.Stretches:
		r = reckonStretches(t, scheme, seen)
	default:
		r = reckonRuns(t, seen)
	}
	return r.finished(t, t.Code.K, mayHaveMissed(t, max(r.value, 0))), nil
}

// finished keeps the infidelity of so many logical qubits within its range, and completes its error.
func (r reckoning) finished(t task.Task, logicalQubits int, missesFailures bool) reckoning {
	largest := task.LargestInfidelity(logicalQubits)
	r.value = min(max(r.value, 0), largest)
	if missesFailures {
		r.allowForUnseenFailures(largest)
	}
	if engine.ForSampling(t.Problem).SumsSyndromes {
		r.bound = max(r.bound, meanAccuracy*r.value)
	}
	return r
}

// qubitOutcomes returns the infidelity of each logical qubit that the design measures, and a warning if some are in
// doubt. Large angles are favoured for the block's failures, which a much safer qubit has no part in.
func qubitOutcomes(t task.Task, seen Evidence, block reckoning) (outcomes []task.QubitOutcome, warnings []string) {
	// A qubit fails only with the block, so its zero is in doubt only where the block's samples are.
	missesFailures := mayHaveMissed(t, block.value)
	var doubtful []int
	for i := range seen.Design.Qubits {
		own := Tallies{sampler.Raw: seen.Tallies[sampler.OfQubit(i)]}
		r := reckonRuns(t, own).finished(t, 1, missesFailures)
		outcomes = append(outcomes, task.QubitOutcome{Infidelity: r.value, StdErr: r.stdErr()})
		if r.heavyTailed() || r.stdErr() > trustedError(t, seen.Design.Scheme)*r.value {
			doubtful = append(doubtful, i+1)
		}
	}
	if doubtful != nil {
		warnings = []string{task.DoubtfulQubits(doubtful)}
	}
	return outcomes, append(warnings, roundedQubits(t, block.value, outcomes)...)
}

// separateQubits returns the number of logical qubits that get results of their own.
func separateQubits(t task.Task) int {
	if t.Code.K == 1 {
		return 0
	}
	return t.Code.K
}

// saturatedAbove is the infidelity from which most realizations may look alike, as a lost memory does.
const saturatedAbove = 0.1

// unseen is how far a mean may be off through realizations of a kind that no sample had, each
// differing by the given amount.
func unseen(difference float64, samples int) float64 { return 2 * difference / float64(samples) }

func reckonRuns(t task.Task, seen Tallies) reckoning {
	r := reckoning{value: seen[sampler.Raw].Mean, main: sampler.Raw, seen: seen[sampler.Raw], slope: 1}
	if controlled, holds := reckonControlled(seen); holds {
		r = controlled
	}
	// The samples can be quiet and still lack a rare kind of run: one that survives saturating noise,
	// or one with a cycle past χZZ = ½, where the modulus of the bound turns round.
	// So can those of an engine that draws the syndromes of the past.
	if r.value > saturatedAbove || t.Rule().Modulus && r.main == sampler.Controlled || engine.DrawsHistory(t) {
		r.otherErr += unseen(r.value, r.seen.Count)
	}
	return r
}

// reckonControlled returns the estimate with control variates, and whether the samples bear it out:
// the raw values have reached their own tail, both give the same mean, and the controls gain.
func reckonControlled(seen Tallies) (r reckoning, holds bool) {
	// What the controls leave is of higher order, and has a longer tail than the raw values. Where
	// fewer than ampleCarriers samples carry it, its bar is widened in proportion, up to a limit.
	const standardErrors, ampleCarriers, mostWidening = 4, 20, 4
	raw := seen[sampler.Raw]
	controlled, measured := seen[sampler.Controlled]
	if !measured || raw.Carriers() < leastCarriers {
		return r, false
	}
	r = reckoning{value: controlled.Mean, main: sampler.Controlled, seen: controlled, slope: 1}
	widening := min(max(ampleCarriers/controlled.Carriers(), 1), mostWidening)
	r.otherErr = (widening - 1) * errorBar(controlled)
	agree := math.Abs(controlled.Mean-raw.Mean) <= standardErrors*errorBar(raw)
	return r, agree && r.value >= 0 && r.stdErr() < errorBar(raw)
}

// logarithm is log Γ = −decay + i·phase, with the errors of its parts besides the main quantity's.
type logarithm struct {
	decay, phase           float64
	decayErr, phaseErr     float64
	decayBound, phaseBound float64
}

// reckoning takes the main quantity, and the derivative of the decay by its mean.
func (l logarithm) reckoning(main sampler.Quantity, seen tally.Moments, decaySlope float64) reckoning {
	l.decay = max(0, l.decay)
	r := reckoning{value: protocol.Infidelity(-l.decay, l.phase), main: main, seen: seen}
	mainErr := decaySlope * errorBar(seen)
	byMain := l.change(mainErr, 0)
	if mainErr > 0 {
		r.slope = math.Copysign(byMain/errorBar(seen), math.Cos(l.phase))
	}
	r.otherErr = l.change(mainErr+l.decayErr, l.phaseErr) - byMain
	r.bound = l.change(l.decayBound, l.phaseBound)
	return r
}

// change returns how far the infidelity may move when the decay and the phase are off by so much.
// It holds for errors of any size, as a long run's phase may be lost altogether.
func (l logarithm) change(decayErr, phaseErr float64) float64 {
	largestModulus := math.Exp(min(0, decayErr-l.decay))
	byDecay := largestModulus * -math.Expm1(-decayErr) * math.Abs(math.Cos(l.phase))
	byPhase := largestModulus * min(2, math.Abs(math.Sin(l.phase))*phaseErr+phaseErr*phaseErr/2)
	return (byDecay + byPhase) / 3
}
