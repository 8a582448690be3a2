package task

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

// OutsideRegime starts every warning that a cumulant expansion does not hold.
const OutsideRegime = "outside the expansion's regime"

// Warnings that cast doubt on a sampled estimate.
const (
	NoFailureSeen = "no sample showed a logical error: the infidelity is zero, below 1e-300, " +
		"or carried by events too rare for these samples"
	HeavyTail = "heavy tail: a handful of samples carry the variance, so the error bar is unreliable " +
		"and the estimate may be off by more; use more samples"
	FailuresTooRare = "too few samples to trust: logical errors are too rare for them, so the estimate may be " +
		"far too low, and says only that the infidelity is within a few error bars of zero; use more samples"
	TooFewSamples  = "too few samples to trust: the relative error is above "
	StoppedAtLimit = "sampling stopped at its limit before the wanted relative error; raise the samples"
)

// onQubits starts the warnings that are none on the block's result.
const onQubits = "the logical qubits "

// DoubtfulQubits is the warning on the results of single logical qubits, counted from 1.
func DoubtfulQubits(qubits []int) string {
	return fmt.Sprintf(onQubits+"%v fail too seldom for these samples: their own infidelities may be far "+
		"too low, whatever their error bars say; use more samples", qubits)
}

// RoundedQubits is the warning on logical qubits, counted from 1, whose infidelities are lost in the block's rounding.
func RoundedQubits(qubits []int) string {
	return fmt.Sprintf(onQubits+"%v are so much safer than the block that rounding decides their digits: "+
		"read their own infidelities as below 1e-13 of the block's", qubits)
}

// NotANumber is the warning on a result whose arithmetic broke down.
const NotANumber = "unreliable: the computation gave no finite number; please report this model as a bug"

// WidestTrusted is the relative error above which any estimate warns.
const WidestTrusted = 0.2

// Outcome is the infidelity of one task.
type Outcome struct {
	Infidelity, StdErr float64
	Samples            int
	Engine             string
	// Cumulants is set by the cumulant methods.
	Cumulants *Cumulants
	Warnings  []string
	// Qubits has an entry for each logical qubit, where there are several.
	Qubits []QubitOutcome
}

// Doubted reports whether a warning bears on the block's infidelity.
func (o Outcome) Doubted() bool {
	return slices.ContainsFunc(o.Warnings, func(warning string) bool { return !strings.HasPrefix(warning, onQubits) })
}

// QubitOutcome is the infidelity of one logical qubit: 2/3 of the chance that it suffers a Pauli error.
type QubitOutcome struct{ Infidelity, StdErr float64 }

// Vetted returns the outcome with a warning if it is not finite. An error bar may be missing where
// another warning says why.
func (o Outcome) Vetted() Outcome {
	finite := func(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
	explained := o.Doubted()
	valueFails := !finite(o.Infidelity) && (o.Samples > 0 || !explained)
	if valueFails || !finite(o.StdErr) && !explained {
		o.Warnings = append([]string{NotANumber}, o.Warnings...)
	}
	return o
}

// Cumulants has the fields of qec.Cumulants, which describes them.
type Cumulants struct {
	Kappa1, Kappa2Coherent, Kappa2Incoherent         float64
	Phase                                            float64
	CorrelatedCycles, CoherentScale, IncoherentScale float64
	Dropped                                          float64
}

// Answer is what became of a job.
type Answer struct {
	// Outcomes has an entry for each task.
	Outcomes []Outcome
	// DifferenceErrs has, for each pair, the standard error of the difference.
	DifferenceErrs []float64
}

// Settled is a task whose searches are made, with what they warn of.
type Settled struct {
	Task
	SearchWarnings []string
}

// Reply is a job's settled tasks with their answer.
type Reply struct {
	Tasks []Settled
	Answer
}

// Choice is the eigenspace that a search chose, with its doubts.
type Choice struct {
	Signs    gf2.Vec
	Warnings []string
}

// Ranking orders eigenspaces, best first.
type Ranking struct {
	Contenders               []Contender
	OverConventional, OverPT Gain
	// GainsOf names the run that the gains belong to. The first release's rankings have none.
	GainsOf string
	// Proven says that neither sampling error nor a term that was left out could change the best, and
	// Basis says what the eigenspaces were ranked by.
	Proven   bool
	Basis    string
	Warnings []string
}

// BySymmetry is the basis of a ranking under noise that cannot tell eigenspaces apart.
const BySymmetry = "symmetry"

// These parts of a basis say that the contenders' means, or their infidelities, are of leading order.
const (
	ByLeadingMean = "the leading-order mean of one cycle"
	ByCumulants   = "the leading-order cumulants"
)

// Contender is an eigenspace with what a search learnt of it.
type Contender struct {
	Signs gf2.Vec
	// MeanZZ is one cycle's mean chance of a logical error, which in the paper's model is ⟨χZZ⟩.
	MeanZZ float64
	// Infidelity is that of the whole run. It and StdErr are NaN unless it was evaluated.
	Infidelity, StdErr float64
	Optimal            bool
}

// Evaluated reports whether the search computed the contender's whole run.
func (c Contender) Evaluated() bool { return !math.IsNaN(c.Infidelity) }

// Gain is a ratio of two infidelities.
type Gain struct{ Factor, StdErr float64 }

// hidesFailures reports whether the outcome is only an upper limit, for want of samples that failed.
func (o Outcome) hidesFailures() bool {
	tooRare := slices.Contains(o.Warnings, NoFailureSeen) || slices.Contains(o.Warnings, FailuresTooRare)
	return tooRare && o.StdErr > 0 && o.StdErr >= o.Infidelity
}

// GainOf divides two outcomes, given the standard error of their difference. The gain is NaN where
// either is only an upper limit.
func GainOf(above, below Outcome, differenceErr float64) Gain {
	if above.hidesFailures() || below.hidesFailures() {
		return Gain{Factor: math.NaN(), StdErr: math.NaN()}
	}
	if above.Infidelity == below.Infidelity {
		return Gain{Factor: 1}
	}
	factor := above.Infidelity / below.Infidelity
	if below.Infidelity == 0 {
		return Gain{Factor: factor}
	}
	// The three errors, in units of the denominator.
	a := above.StdErr / below.Infidelity
	b := below.StdErr / below.Infidelity
	d := differenceErr / below.Infidelity
	if above.StdErr > WidestTrusted*above.Infidelity || b > WidestTrusted {
		// A few samples carry both estimates, which makes them look perfectly correlated.
		return Gain{Factor: factor, StdErr: math.Hypot(a, factor*b)}
	}
	twiceCovariance := a*a + b*b - d*d
	variance := a*a + factor*factor*b*b - factor*twiceCovariance
	atFullCorrelation := math.Abs(a - factor*b)
	return Gain{Factor: factor, StdErr: max(atFullCorrelation, math.Sqrt(max(0, variance)))}
}

// Percent writes a fraction for a warning.
func Percent(fraction float64) string {
	if fraction < 1 {
		return fmt.Sprintf("%.0f%%", 100*fraction)
	}
	return "100% or more"
}

// Distinct returns the texts in their order, each once.
func Distinct(texts []string) []string {
	var kept []string
	seen := map[string]bool{}
	for _, text := range texts {
		if !seen[text] {
			kept = append(kept, text)
		}
		seen[text] = true
	}
	return kept
}
