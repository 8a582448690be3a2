package logical

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/walsh"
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
		r := &drawnRun{
			Algebra: a, dimension: 1 << a.Qubits,
			kraus: byClass(), after: byClass(), left: matrix(), product: matrix(), byParts: matrix(),
		}
		r.rng = rand.New(&r.pcg)
		for lane := range r.paths {
			r.paths[lane] = path{now: byClass(), next: byClass(), failing: matrix(), chances: make([]float64, a.Classes())}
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
	*Algebra
	dimension int
	pcg       rand.PCG
	rng       *rand.Rand
	paths     [lanes.Width]path

	kraus, after           []complex128 // by class
	left, product, byParts []complex128 // matrices
	ties                   []uint32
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
	r.correct(r.kraus, s.Amplitudes, first)
	r.multiply(p)
	r.ties = r.ties[:0]
	for _, correction := range s.Corrections {
		r.ties = append(r.ties, correction^first)
	}
	Syndrome{Weight: s.Weight, Amplitudes: r.after, Corrections: r.ties}.AddChances(p.chances)

	chance := s.Weight * squaredNorm(r.after)
	p.seen += chance
	replaces := r.rng.Float64()*p.seen < chance
	if replaces {
		r.correct(p.next, r.after, r.ties[r.rng.IntN(len(r.ties))])
	}
}

// multiply sets after = kraus·M. Only the failing parts meet as matrices, where class 0 would drown them.
func (r *drawnRun) multiply(p *path) {
	r.toMatrix(r.left, r.kraus)
	clear(r.product)
	for entry, factor := range r.left {
		if factor != 0 {
			cmplxs.AddScaled(r.row(r.product, entry/r.dimension), factor, r.row(p.failing, entry%r.dimension))
		}
	}
	r.fromMatrix(r.after, r.product)
	cmplxs.AddScaled(r.after, r.kraus[0], p.now)
	cmplxs.AddScaled(r.after[1:], p.now[0], r.kraus[1:])
}

func (r *drawnRun) Step() {
	for lane := range r.paths {
		p := &r.paths[lane]
		for class := 1; class < len(p.now); class++ {
			p.chances[class] -= squared(p.now[class])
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

func (r *drawnRun) row(matrix []complex128, index int) []complex128 {
	return matrix[index*r.dimension:][:r.dimension]
}

// toMatrix leaves out class 0. The operators with one X part fill one shifted diagonal, by a Walsh transform
// over their Z parts.
func (r *drawnRun) toMatrix(matrix, byClass []complex128) {
	clear(r.byParts)
	for class := 1; class < len(byClass); class++ {
		operator := r.Operators[class]
		r.row(r.byParts, int(operator.X))[operator.Z] = Turn(byClass[class], Ys(operator))
	}
	for x := range r.dimension {
		diagonal := r.row(r.byParts, x)
		walsh.Transform(diagonal)
		for state, entry := range diagonal {
			r.row(matrix, state^x)[state] = entry
		}
	}
}

func (r *drawnRun) fromMatrix(byClass, matrix []complex128) {
	for x := range r.dimension {
		diagonal := r.row(r.byParts, x)
		for state := range diagonal {
			diagonal[state] = r.row(matrix, state^x)[state]
		}
		walsh.Transform(diagonal)
	}
	for class, operator := range r.Operators {
		byClass[class] = Turn(r.row(r.byParts, int(operator.X))[operator.Z], -Ys(operator))
	}
	cmplxs.ScaleReal(1/float64(r.dimension), byClass)
}

// transformCost returns about the nanoseconds of toMatrix or fromMatrix.
func (g Group) transformCost() float64 { return float64(int(1)<<(2*g.Qubits)) * float64(g.Qubits+8) }

func squaredNorm(amplitudes []complex128) float64 {
	sum := 0.0
	for _, amplitude := range amplitudes {
		sum += squared(amplitude)
	}
	return sum
}
