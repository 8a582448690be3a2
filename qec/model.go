package qec

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/proseqec/proseqec/qec/internal/search"
	"github.com/proseqec/proseqec/qec/internal/solve"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Model is a code under noise, and how to evaluate it. Only Code has no default.
// A field's tag is its name in [Over] and in study files. The names of eigenspaces, protocols and
// methods may be in any letter case.
type Model struct {
	Code       *Code      `param:"code,problem"`
	Noise      Noise      `param:"noise,problem"`
	Eigenspace Eigenspace `param:"eigenspace"`
	Protocol   Protocol   `param:"protocol"`
	// Cycles is R, by default 1.
	Cycles int    `param:"cycles"`
	Method Method `param:"method"`

	// Samples is the number of noise realizations; of a long run, each may cover only a part. By default
	// sampling goes on to a relative error of 1%, or for about ten seconds of one core. It draws at least
	// 256, and says at the start if those take longer.
	Samples int `param:"samples"`
	// RelativeError stops sampling once it is reached; Samples, if set, is then the most to draw.
	RelativeError float64 `param:"relative_error,positive"`
	// Seed fixes every digit, on any number of threads.
	Seed uint64 `param:"seed"`
	// Plain follows every realization through the whole run, without any variance reduction.
	Plain bool `param:"plain"`

	// SearchTime is the budget for an eigenspace search that cannot be exhaustive, by default ten
	// seconds. It is converted to a fixed amount of work, so the answer is the same on any machine.
	// The sampling that confirms the answer comes on top.
	SearchTime time.Duration `param:"search_time"`
	// Store is a folder that keeps finished work. What it holds for this very model is not
	// computed again, in this process or a later one.
	Store string

	// FlipX, FlipY and FlipZ are the chances of that Pauli error on each data qubit in each cycle, after
	// the rotations. The three exclude each other.
	FlipX float64 `param:"flip_x,problem"`
	FlipY float64 `param:"flip_y,problem"`
	FlipZ float64 `param:"flip_z,problem"`
	// T1 is the relaxation time in seconds. Its decay over the noise's CycleTime is twirled into further flips.
	T1 float64 `param:"t1,problem"`
	// Readout is the chance that a generator's result is misread, in every cycle but the last.
	Readout float64 `param:"readout,problem"`
	// Individual gives any of these five a value for each qubit or generator. A sweep over one replaces its list.
	Individual *Individual
	// Recovery is Active by default, and Frame with misreads.
	Recovery Recovery `param:"recovery,problem"`
	// Decoder is Likelihood by default.
	Decoder Decoder `param:"decoder,problem"`
}

// Protocol is what is done besides error correction. Besides the constants it may be a sequence
// such as "0110": each 1 conjugates its cycle by a logical X, and the sequence repeats.
type Protocol string

const (
	// QECOnly does nothing else. It is the default.
	QECOnly Protocol = "qec"
	// LT is logical Pauli twirling.
	LT Protocol = "lt"
	// PT is physical Pauli twirling.
	PT Protocol = "pt"
	// Echo is the logical spin echo, the sequence 0101….
	Echo Protocol = "echo"
	// LDD is logical decoupling with an optimised sequence, chosen on samples of its own: among all
	// for up to 14 cycles, and by a search beyond.
	LDD Protocol = "ldd"
	// LDDBound is the lower bound on every logical sequence: perfect refocusing.
	LDDBound Protocol = "bound"
)

// RandomSequences returns logical sequences drawn uniformly, to sweep the protocol over.
func RandomSequences(count, cycles int, seed uint64) []Protocol {
	sequences := make([]Protocol, max(0, count))
	for i, bits := range search.RandomSequences(len(sequences), max(1, cycles), seed) {
		sequences[i] = Protocol(bits)
	}
	return sequences
}

func (p Protocol) isSequence() bool { return task.Protocol(p).IsSequence() }

func (p Protocol) label() string { return task.Protocol(p).Label() }

// Method is how the average over the noise is taken.
type Method string

const (
	// Sample averages the exact channel over realizations. It is the default, and always applies.
	Sample Method = "sample"
	// Exact has no sampling error. It needs Gaussian noise with independent cycles, or fixed angles.
	Exact Method = "exact"
	// Cumulant is the second-order expansion with leading-order cumulants: κ₁ with κ₂ coherent for
	// QEC-only at odd d_Z, with both parts of κ₂ for a given sequence, and with κ₂ incoherent otherwise.
	Cumulant Method = "cumulant"
	// FirstCumulant keeps only the leading-order κ₁.
	FirstCumulant Method = "cumulant-first"
	// FullCumulant takes κ₁ and both parts of κ₂ from the exact channel coefficients. It is for small codes.
	FullCumulant Method = "cumulant-full"
	// DirectCumulant is FullCumulant without writing each cycle's factor as an exponential.
	DirectCumulant Method = "cumulant-direct"
)

const maxCycles = 1_000_000_000

// lowered returns a name as the constants spell it, so that its letter case reaches no key or result.
func lowered[T ~string](name T) T { return T(strings.ToLower(string(name))) }

func (m Model) withDefaults() Model {
	m.Eigenspace = cmp.Or(lowered(m.Eigenspace), Conventional)
	m.Protocol = cmp.Or(lowered(m.Protocol), QECOnly)
	m.Method = cmp.Or(lowered(m.Method), Sample)
	m.Cycles = cmp.Or(m.Cycles, 1)
	m.SearchTime = cmp.Or(m.SearchTime, 10*time.Second)
	return m
}

// validate checks what needs no compiling, in a model that has its defaults.
func (m Model) validate() error {
	named := []Protocol{QECOnly, LT, PT, Echo, LDD, LDDBound}
	switch {
	case m.Code == nil || m.Code.inner == nil:
		return errors.New("the model has no code; set Code, from qec.NewCode or datasets.Code")
	case m.Cycles < 0 || m.Cycles > maxCycles:
		return fmt.Errorf("cycles is %d; it must lie between 1 and the limit of %d", m.Cycles, maxCycles)
	case m.Samples < 0 || m.Samples == 1 || m.Samples > task.MaxSamples:
		return fmt.Errorf("samples is %d; an error bar needs at least 2, and the limit is %d", m.Samples, task.MaxSamples)
	case !(m.RelativeError >= 0 && m.RelativeError < 1):
		return fmt.Errorf("the relative error is %g; give a fraction below 1, such as 0.01", m.RelativeError)
	case m.SearchTime < 0:
		return fmt.Errorf("the search time is %v; it must be positive", m.SearchTime)
	case !m.Protocol.isSequence() && !slices.Contains(named, m.Protocol):
		return fmt.Errorf("unknown protocol %q; use qec, lt, pt, echo, ldd, bound, or a sequence of bits such as 0110",
			m.Protocol)
	}
	return solve.CheckMethod(task.Method(m.Method))
}
