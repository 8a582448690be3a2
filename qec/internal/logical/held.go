package logical

import (
	"math"
	"math/cmplx"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/walsh"
)

// The moments of a held run come in three lists, each with an entry for every failing class.
const (
	realWeights = iota
	imaginaryWeights
	rotations
	heldLists
)

// held returns the composer for many classes that commute.
//
// In their eigenstates a syndrome is a number K(a), and a cycle multiplies the coherence of two states by
// Γ(a, b) = Σ K(a)·K(b)*. A run's offsets are means over all pairs. Here b is drawn once and held, and all a are
// followed: Γ(·, b) is the Walsh transform of the weights Σ ψ(c)·K(b)*, which add up to 1 as chances do. So a cycle
// costs about as much as a twirled one, and still sums over every syndrome.
func (a *Algebra) held() Composer {
	var moments []Moment
	for _, list := range [heldLists]Moment{
		realWeights:      {Other: HeldState},
		imaginaryWeights: {Other: HeldState, Imaginary: true},
		rotations:        {Imaginary: true},
	} {
		for class := 1; class < a.Classes(); class++ {
			moments = append(moments, Moment{Class: class, Other: list.Other, Imaginary: list.Imaginary})
		}
	}
	s := a.newSpectrum(2, func(class int) float64 { return a.Eigenvalues[class] })
	newRun := func() Run {
		return &heldRun{
			product: s.newProduct(len(moments)),
			algebra: a,
			rotated: make([]lanes.Row, a.Classes()-1),
			kraus:   make([]complex128, a.Classes()),
			byState: make([]complex128, a.Classes()),
			phases:  make([]float64, a.Classes()),
			reals:   make([]float64, a.Classes()),
		}
	}
	return Composer{Moments: moments, HoldsState: true, NewRun: newRun}
}

type heldRun struct {
	product
	algebra *Algebra
	rotated []lanes.Row // Σ Im χ(c, 0) over the cycles, for each failing class

	kraus, byState []complex128
	phases, reals  []float64
}

func (r *heldRun) list(which int) []lanes.Row {
	failing := r.classes - 1
	return r.moments[which*failing : (which+1)*failing]
}

func (r *heldRun) Start(key uint64) {
	r.product.Start(key)
	clear(r.rotated)
}

// Add takes Re Γ(a, b) − 1 as −½·Σ|K(a) − K(b)|², which keeps the trace with any set of syndromes.
func (r *heldRun) Add(lane int, s Syndrome) {
	share := s.share()
	eigenvalues := r.algebra.Eigenvalues
	for _, correction := range s.Corrections {
		r.algebra.Correct(r.kraus, s.Amplitudes, correction)
		r.byState[0] = 0
		for class := 1; class < r.classes; class++ {
			r.byState[class] = complex(eigenvalues[class], 0) * r.kraus[class]
		}
		walsh.Transform(r.byState)
		for state, failing := range r.byState {
			r.reals[state] = -Squared(failing-r.byState[0]) / float64(2*r.classes)
		}
		walsh.Transform(r.reals)
		corrected := cmplx.Conj(r.kraus[0])
		held := corrected + cmplx.Conj(r.byState[0])
		for class := 1; class < r.classes; class++ {
			r.list(realWeights)[class-1][lane] += share * eigenvalues[class] * r.reals[class]
			r.list(imaginaryWeights)[class-1][lane] += share * imag(r.kraus[class]*held)
			r.list(rotations)[class-1][lane] += share * imag(r.kraus[class]*corrected)
		}
	}
}

func (r *heldRun) Step() {
	accumulate(r.rotated, r.rotated, r.list(rotations))
	r.product.Step()
}

// Offsets removes most of the scatter between held states, which comes from the few that turn fastest. The sum of the
// cycles' rotations is a unitary whose offsets are known both for the held state and on average over all. Their
// difference has the mean zero, and is subtracted.
func (r *heldRun) Offsets(lane int, into []float64) {
	r.product.Offsets(lane, into)
	r.phases[0] = 0
	for class := 1; class < r.classes; class++ {
		r.phases[class] = r.algebra.Eigenvalues[class] * r.rotated[class-1][lane]
	}
	walsh.Transform(r.phases)
	for state, phase := range r.phases {
		sin, cos := math.Sincos((phase - r.phases[0]) / 2)
		r.byState[state] = complex(-2*sin*sin, 2*sin*cos) // the unitary less 1, relative to the held state
		into[state] -= real(r.byState[state])
	}
	walsh.Transform(r.byState)
	for class, amplitude := range r.byState {
		r.reals[class] = Squared(amplitude) / float64(r.classes*r.classes)
	}
	ToOffsets(r.reals)
	for character, onAverage := range r.reals {
		into[character] += onAverage
	}
}
