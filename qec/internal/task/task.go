// Package task holds the values that travel between the public API and the work behind it.
//
// A Task goes in and an Outcome comes back. Neither is changed once it is made: a search that wants
// another eigenspace or seed derives a new task, and nothing here caches or computes.
package task

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// MaxSamples is the most realizations of one estimate.
const MaxSamples = 1 << 40

// Problem is a code with its noise. The tasks of a sweep that have both in common point to one
// Problem, and so can share samples and tables.
type Problem struct {
	Code *prepared.Code
	// Circuit has the operators that the angles turn about. It is nil in the paper's model, which has
	// one logical qubit and an angle about each qubit's Z.
	Circuit *prepared.Circuit
	Source  noise.Sum
	Faults  fault.Faults
	// Gaussian is the same noise again where all of it is Gaussian, and otherwise nil.
	Gaussian *noise.Gaussian
	// Content identifies the code and the noise in a store or a memory. It is empty where neither is used.
	Content string
	// FormerContent is Content as the first release computed it. The two differ only for a fitted trace.
	FormerContent string
}

// Angles returns the number of angles in a cycle.
func (p *Problem) Angles() int {
	if p.Circuit != nil {
		return len(p.Circuit.Axes)
	}
	return p.Code.N
}

// Degree is the power of the angles at which the infidelity starts.
func (p *Problem) Degree() int {
	if p.Circuit != nil {
		return p.Circuit.Degree()
	}
	return p.Code.DegreeZZ()
}

// LargestInfidelity is that of a run that ends in a logical Pauli error: D/(D+1), with D = 2^k.
func LargestInfidelity(logicalQubits int) float64 {
	dimension := math.Ldexp(1, logicalQubits)
	return dimension / (dimension + 1)
}

// Departure names, for a message, what takes a problem with a Circuit out of the paper's model.
func (p *Problem) Departure() string {
	if p.Code.K > 1 {
		return fmt.Sprintf("several logical qubits (k = %d)", p.Code.K)
	}
	return "other rotations than one about each qubit's Z (about)"
}

// Link names, for a message, why the problem's engine carries state from cycle to cycle.
func (p *Problem) Link() string {
	if p.Circuit != nil && p.Faults.KeepsCyclesApart() {
		return p.Departure()
	}
	return p.Faults.Link()
}

// Eigenspaces relates a problem's eigenspaces, given by a bit for each generator, to the angles that they invert.
type Eigenspaces interface {
	Signs(bits string) (gf2.Vec, error)
	Bits(signs gf2.Vec) string
	Conventional() gf2.Vec
	// SignBasis spans, from the conventional signs, all eigenspaces that the noise can tell apart.
	SignBasis() []gf2.Vec
}

// Eigenspaces returns those of the problem.
func (p *Problem) Eigenspaces() Eigenspaces {
	if p.Circuit != nil {
		return p.Circuit
	}
	return p.Code
}

// Conventional returns the signs of the eigenspace in which every generator is +1.
func (p *Problem) Conventional() gf2.Vec { return p.Eigenspaces().Conventional() }

// IsConventional reports whether the signs are those of that eigenspace.
func (p *Problem) IsConventional(signs gf2.Vec) bool { return slices.Equal(signs, p.Conventional()) }

// Interfering returns a set of angles for each stabilizer whose sign matters, in the order of SignBasis.
func (p *Problem) Interfering() []gf2.Vec {
	if p.Circuit != nil {
		return p.Circuit.Interfering
	}
	return p.Code.ZStabilizers
}

// IsGaussian reports whether all the noise is Gaussian.
func (p *Problem) IsGaussian() bool { return p.Gaussian != nil }

// HasFixedAngles reports whether the noise is a constant.
func (p *Problem) HasFixedAngles() bool { return p.IsGaussian() && p.Gaussian.Fixed() }

// EigenspaceBlind reports whether the noise is symmetric under inverting any one of its angles,
// which is all that an eigenspace does. Faults do not change that: one eigenspace is a Pauli operator
// away from another, and flips and misreads commute with it.
func (p *Problem) EigenspaceBlind() bool {
	return len(p.Interfering()) == 0 || p.IsGaussian() && p.Gaussian.Symmetric()
}

// Settings are a model's parameters besides its code, noise and eigenspace, with their defaults
// filled in. Each field is copied from the model's field of the same name, and is part of every
// store key that does not list it as harmless.
type Settings struct {
	Protocol      Protocol
	Cycles        int
	Method        Method
	Samples       int
	RelativeError float64
	Seed          uint64
	Plain         bool
	SearchTime    time.Duration
}

// Task is one infidelity to compute.
type Task struct {
	*Problem
	Settings
	// Signs are the angles that the eigenspace inverts.
	Signs gf2.Vec
	// WantsPROSE asks a search to choose Signs before the task is evaluated.
	WantsPROSE bool
	// RandomEigenspace draws the eigenspace anew for each run.
	RandomEigenspace bool
	// Sequence is what a search chose for the protocol LDD.
	Sequence string
}

// Encoding returns the eigenspace, or physical twirling, under which the eigenspace has no effect.
func (t Task) Encoding() stabilizer.Encoding {
	if t.Protocol == PT {
		return stabilizer.Twirled()
	}
	return stabilizer.Encoding{Signs: t.Signs, Random: t.RandomEigenspace}
}

// Rule returns how the task combines cycles. LDD is the echo until a search has chosen its sequence.
func (t Task) Rule() protocol.Rule {
	switch {
	case t.Protocol == QECOnly:
		return protocol.Bare
	case t.Protocol == LDD && t.Sequence != "":
		return protocol.Rule{Pattern: t.Sequence}
	case t.Protocol == Echo || t.Protocol == LDD:
		return protocol.Echo
	case t.Protocol == LT || t.Protocol == PT:
		return protocol.Rule{}
	case t.Protocol == LDDBound:
		return protocol.Rule{Modulus: true}
	}
	return protocol.Rule{Pattern: string(t.Protocol)}
}

// NeedsEigenspace reports whether a search has to choose the task's signs.
func (t Task) NeedsEigenspace() bool {
	return t.WantsPROSE && !t.Encoding().Twirled && !t.EigenspaceBlind()
}

// Rival returns the task with another eigenspace and protocol.
func (t Task) Rival(signs gf2.Vec, p Protocol) Task {
	t.Signs = signs
	t.Protocol = p
	t.WantsPROSE = false
	t.RandomEigenspace = false
	t.Sequence = ""
	return t
}

// Protocol is one of the constants, or a sequence of bits.
type Protocol string

// The protocols with a name; package qec describes them.
const (
	QECOnly  Protocol = "qec"
	LT       Protocol = "lt"
	PT       Protocol = "pt"
	Echo     Protocol = "echo"
	LDD      Protocol = "ldd"
	LDDBound Protocol = "bound"
)

// IsSequence reports whether the protocol is a string of bits.
func (p Protocol) IsSequence() bool { return strings.Trim(string(p), "01") == "" }

// Label returns the name that people read.
func (p Protocol) Label() string {
	switch p {
	case QECOnly:
		return "QEC-only"
	case LT, PT, LDD:
		return strings.ToUpper(string(p))
	case LDDBound:
		return "LDD bound"
	}
	return string(p)
}

// ForRanking returns the protocol to rank eigenspaces under. Decoupling at its best comes within a
// hair of logical twirling, and physical twirling has no eigenspace to choose.
func (p Protocol) ForRanking() Protocol {
	if p == PT || p == LDD || p == LDDBound {
		return LT
	}
	return p
}

// Method is how the average over the noise is taken.
type Method string

// The methods; package qec describes them.
const (
	Sample         Method = "sample"
	Exact          Method = "exact"
	Cumulant       Method = "cumulant"
	FirstCumulant  Method = "cumulant-first"
	FullCumulant   Method = "cumulant-full"
	DirectCumulant Method = "cumulant-direct"
)

// IsCumulant reports whether the method is one of the expansions.
func (m Method) IsCumulant() bool { return strings.HasPrefix(string(m), string(Cumulant)) }

// Job is a set of tasks that are sampled equally far, on the same realizations. They differ only in
// eigenspace and protocol.
type Job struct {
	Tasks []Task
	// Pairs lists the differences whose errors are wanted.
	Pairs []Pair
	// Where names the job's place in a sweep, to stand before a message.
	Where string
}

// Pair names two tasks of a job by their positions.
type Pair struct{ First, Second int }
