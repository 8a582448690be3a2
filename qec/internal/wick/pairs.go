package wick

import (
	"math"
	"slices"
)

// maxDivisors bounds the monomials that Smooth may have to list.
const maxDivisors = 2e6

// MaxTerms is the length past which no polynomial is Smoothable, if its terms have two factors or more.
const MaxTerms = maxDivisors / 3

// Smoothed is the polynomial P̃(x) = ⟨P(θ + x)⟩. Wick's theorem makes the covariance of two
// polynomials in different cycles Σⱼ P̃ⱼ(C∂)Q̃ⱼ over the degrees j ≥ 1, with C the covariance
// between the cycles. So the pairings within each cycle are summed once, here.
type Smoothed struct {
	levels   []level // by degree
	mean     float64
	meanOnly bool // the polynomial has too many divisors for levels
}

// level holds the monomials of one degree that divide a term of the polynomial.
type level struct {
	coefficients []float64
	derivatives  []link   // into the level below
	extensions   [][]link // of each monomial, by a qubit not before its last: a trie
	reach        []int    // highest degree in each monomial's branch of the trie
	index        map[string]int32
}

// link joins two monomials that differ by one factor of a qubit. In a derivative, power is that
// qubit's exponent in the higher one.
type link struct {
	from, to, qubit int32
	power           float32
}

// MeanOnly stands for a polynomial whose covariances are out of reach.
func MeanOnly(mean float64) *Smoothed { return &Smoothed{mean: mean, meanOnly: true} }

// Smoothable reports whether the polynomial's divisors are few enough to list, as covariances need.
func (p Polynomial) Smoothable() bool {
	divisors := 0.0
	for _, m := range p {
		distinct := len(slices.Compact(slices.Clone(m.Qubits)))
		repeats := len(m.Qubits) - distinct
		// A qubit doubles the number of divisors, and each repeat of it adds at most half as many again.
		divisors += math.Pow(2, float64(distinct)) * math.Pow(1.5, float64(repeats))
	}
	return divisors <= maxDivisors
}

// Smooth averages a polynomial. If it is too large for covariances, their Cost is infinite.
func (g *Gaussian) Smooth(p Polynomial) *Smoothed {
	if !p.Smoothable() {
		return MeanOnly(g.Average(p))
	}
	degree := 0
	for _, m := range p {
		degree = max(degree, len(m.Qubits))
	}
	s := &Smoothed{levels: make([]level, degree+1)}
	s.insert(nil)
	for _, m := range p {
		name := make([]rune, len(m.Qubits))
		for i, q := range m.Qubits {
			name[i] = rune(q)
		}
		at := s.insert(name)
		s.levels[len(name)].coefficients[at] += m.Coefficient
	}
	for j := degree; j > 0; j-- {
		below := &s.levels[j-1]
		for _, extensions := range below.extensions {
			for _, e := range extensions {
				below.reach[e.from] = max(below.reach[e.from], s.levels[j].reach[e.to])
			}
		}
	}
	s.diffuse(g)
	s.mean = s.levels[0].coefficients[0]
	return s
}

// insert adds a monomial and all its divisors, and returns its index in its level. The name has a
// rune for each factor, so that it can be a key.
func (s *Smoothed) insert(name []rune) int32 {
	l := &s.levels[len(name)]
	if at, ok := l.index[string(name)]; ok {
		return at
	}
	if l.index == nil {
		l.index = map[string]int32{}
	}
	at := int32(len(l.coefficients))
	l.index[string(name)] = at
	l.coefficients = append(l.coefficients, 0)
	l.extensions = append(l.extensions, nil)
	l.reach = append(l.reach, len(name))
	for i, q := range name {
		if i+1 < len(name) && name[i+1] == q {
			continue
		}
		lower := s.insert(slices.Concat(name[:i], name[i+1:]))
		power := i + 1 - slices.Index(name, q)
		l.derivatives = append(l.derivatives, link{from: at, to: lower, qubit: q, power: float32(power)})
		if i+1 == len(name) {
			parent := &s.levels[i].extensions[lower]
			*parent = append(*parent, link{from: lower, to: at, qubit: q})
		}
	}
	return at
}

// diffuse applies exp(μ·∂ + ∂·C∂/2), whose series ends because each term lowers the degree.
func (s *Smoothed) diffuse(g *Gaussian) {
	term := make([][]float64, len(s.levels)) // the t-th of the series, by degree
	starts := make([][]int, len(s.levels))   // where each monomial's derivatives begin
	for j, l := range s.levels {
		term[j] = slices.Clone(l.coefficients)
		starts[j] = make([]int, len(l.coefficients)+1)
		for i, d := range l.derivatives {
			starts[j][d.from+1] = i + 1
		}
	}
	for t := 1; t < len(s.levels); t++ {
		clear(term[0])
		for j := 1; j < len(s.levels); j++ {
			for _, d := range s.levels[j].derivatives {
				value := term[j][d.from] * float64(d.power) / float64(t)
				if value == 0 {
					continue
				}
				term[j-1][d.to] += value * g.Mean[d.qubit]
				for _, e := range s.levels[j-1].derivatives[starts[j-1][d.to]:starts[j-1][d.to+1]] {
					term[j-2][e.to] += value * float64(e.power) * g.Covariance[d.qubit][e.qubit] / 2
				}
			}
			clear(term[j])
		}
		for j := range term {
			for i, value := range term[j] {
				s.levels[j].coefficients[i] += value
			}
		}
	}
}

// Mean returns the polynomial's mean.
func (s *Smoothed) Mean() float64 { return s.mean }

func (l *level) vanishes() bool {
	return !slices.ContainsFunc(l.coefficients, func(c float64) bool { return c != 0 })
}

// Cost returns about the nanoseconds of a Covariance.
func (s *Smoothed) Cost() (work float64) {
	if s.meanOnly {
		return math.Inf(1)
	}
	const perDerivative, perMonomial = 1.5, 10
	for j := 1; j < len(s.levels); j++ {
		for depth := 1; depth <= j && !s.levels[j].vanishes(); depth++ {
			for _, reach := range s.levels[depth].reach {
				if reach >= j {
					work += perDerivative*float64(len(s.levels[j-depth+1].derivatives)) + perMonomial
				}
			}
		}
	}
	return work
}

// byLinks returns the parts of the covariance with 1, 2, … pairings between the two cycles.
func (s *Smoothed) byLinks(other *Smoothed, cross [][]float64) []float64 {
	parts := make([]float64, min(len(s.levels), len(other.levels)))
	derived := make([][]float64, len(parts))
	for j := range derived {
		derived[j] = make([]float64, len(other.levels[j].coefficients))
	}
	for j := 1; j < len(parts); j++ {
		if s.levels[j].vanishes() {
			continue
		}
		// walk descends the trie of s. Each factor on the way differentiates q, what is left of other.
		var walk func(depth int, at int32, q []float64)
		walk = func(depth int, at int32, q []float64) {
			if depth == j {
				parts[j] += s.levels[j].coefficients[at] * q[0]
				return
			}
			for _, e := range s.levels[depth].extensions[at] {
				if s.levels[depth+1].reach[e.to] < j {
					continue
				}
				direction := cross[e.qubit]
				next := derived[j-depth-1]
				clear(next)
				for _, d := range other.levels[j-depth].derivatives {
					next[d.to] += q[d.from] * float64(d.power) * direction[d.qubit]
				}
				walk(depth+1, e.to, next)
			}
		}
		walk(0, 0, other.levels[j].coefficients)
	}
	return parts
}

// Covariance returns that with a polynomial of another cycle, whose angles have the covariance
// cross with this one's.
func (s *Smoothed) Covariance(other *Smoothed, cross [][]float64) float64 {
	return horner(s.byLinks(other, cross), 1)
}

// Profile returns the covariance of two like cycles as a function of ρ, where their angles have
// the covariance ρ·cross.
func (s *Smoothed) Profile(cross [][]float64) func(rho float64) float64 {
	parts := s.byLinks(s, cross)
	return func(rho float64) float64 { return horner(parts, rho) }
}

func horner(coefficients []float64, x float64) (sum float64) {
	for j := len(coefficients) - 1; j >= 0; j-- {
		sum = sum*x + coefficients[j]
	}
	return sum
}
