package logical

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// drawn returns the composer for many classes that do not commute, whose transfer matrix is too large to carry.
//
// It carries the operator M that the syndromes so far have left, and draws each next one with its true chance. The
// chances of M's classes at the end would be right on average, but mostly zero. So each cycle adds instead what it
// changes them by on average over all its syndromes. Those changes telescope to the same mean, and a run
// has no failure to wait for.
func (a *Algebra) drawn() Composer {
	newRun := func() Run {
		byClass := func() []complex128 { return make([]complex128, a.Classes()) }
		matrix := func() []complex128 { return make([]complex128, 1<<(2*a.Qubits)) }
		r := &drawnRun{matrices: a.newMatrices(), kraus: byClass(), after: byClass()}
		r.rng = rand.New(&r.pcg)
		for lane := range r.paths {
			r.paths[lane] = path{
				now: byClass(), next: byClass(), failing: matrix(), chances: make([]float64, a.Classes()),
			}
		}
		return r
	}
	return Composer{NewRun: newRun}
}

// path is one lane of a drawnRun.
type path struct {
	now     []complex128 // M by class, with the norm 1
	failing []complex128 // M without class 0, as a matrix
	next    []complex128 // M after the syndrome that is drawn from those seen so far
	seen    float64      // the chance of those syndromes
	chances []float64    // the sum of the changes
}

type drawnRun struct {
	*matrices
	pcg   rand.PCG
	rng   *rand.Rand
	paths [lanes.Width]path

	kraus, after []complex128 // by class
	ties         []uint32
}

func (r *drawnRun) Start(key uint64) {
	r.pcg.Seed(lanes.Mix(key, 0), lanes.Mix(key, 1))
	for lane := range r.paths {
		p := &r.paths[lane]
		clear(p.now)
		clear(p.failing)
		clear(p.chances)
		p.now[0] = 1
		p.seen = 0
	}
}

func (r *drawnRun) Moments() []lanes.Row { return nil }

func (r *drawnRun) Add(lane int, s Syndrome) {
	p := &r.paths[lane]
	first := s.Corrections[0]
	r.Correct(r.kraus, s.Amplitudes, first)
	r.multiply(r.after, r.kraus, p.now, p.failing)
	r.ties = r.ties[:0]
	for _, correction := range s.Corrections {
		r.ties = append(r.ties, correction^first)
	}
	Syndrome{Weight: s.Weight, Amplitudes: r.after, Corrections: r.ties}.AddChances(p.chances)

	chance := s.Weight * squaredNorm(r.after)
	p.seen += chance
	replaces := r.rng.Float64()*p.seen < chance
	if replaces {
		r.Correct(p.next, r.after, r.ties[r.rng.IntN(len(r.ties))])
	}
}

func (r *drawnRun) Step() {
	for lane := range r.paths {
		p := &r.paths[lane]
		for class := 1; class < len(p.now); class++ {
			p.chances[class] -= Squared(p.now[class])
		}
		cmplxs.ScaleRealTo(p.now, 1/math.Sqrt(squaredNorm(p.next)), p.next)
		r.toMatrix(p.failing, p.now)
		p.seen = 0
	}
}

func (r *drawnRun) Offsets(lane int, into []float64) {
	copy(into, r.paths[lane].chances)
	ToOffsets(into)
}

func squaredNorm(amplitudes []complex128) float64 {
	sum := 0.0
	for _, amplitude := range amplitudes {
		sum += Squared(amplitude)
	}
	return sum
}
