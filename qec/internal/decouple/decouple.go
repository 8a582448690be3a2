// Package decouple searches for a sequence of logical X gates that refocuses the logical rotation.
//
// A sequence is a string with a 1 for each inverted cycle. It leaves the modulus of Γ alone and
// changes only the signs s with which the cycles' phases φ add, so one set of draws scores every
// sequence: the loss is Σ weight·sin²(s·φ/2) over the draws. [Candidates] tries all sequences of a
// short run. For a long run it takes the loss at small phases, the quadratic form sᵀ·⟨φφᵀ⟩·s, and
// descends on that from several starts by inverting one cycle or two neighbours at a time. The results
// are ranked by the full loss, but need not include the best sequence. When all cycles have the
// same phase only the sum of the signs matters, and [Balanced] scans that instead.
package decouple

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/proseqec/proseqec/qec/internal/protocol"
)

// Exhaustive is the most cycles for which every sequence is tried, and Window the most that a
// search optimises freely; longer runs repeat the result.
const (
	Exhaustive = 14
	Window     = 256
)

// Draw is one realization: the modulus of Γ times its sampling weight, and each cycle's phase.
// A sequence changes only the signs with which the phases add.
type Draw struct {
	Weight float64
	Phases []float64
}

func pattern(length int, inverted func(cycle int) bool) string {
	text := make([]byte, length)
	for r := range text {
		if text[r] = '0'; inverted(r) {
			text[r] = '1'
		}
	}
	return string(text)
}

// Random returns a uniformly random sequence.
func Random(length int, rng *rand.Rand) string {
	return pattern(length, func(int) bool { return rng.IntN(2) == 1 })
}

// Balanced returns the best sequence when every cycle has the same phase, so that only the number
// of inverted cycles matters.
func Balanced(c protocol.Channel, cycles int) string {
	_, phase := c.Polar()
	loss := func(balance int) float64 { return math.Abs(math.Sin(float64(balance) * phase / 2)) }
	best := cycles % 2
	for balance := best; balance <= min(cycles, 1<<16) && cycles <= 1<<20; balance += 2 {
		if loss(balance) < loss(best) {
			best = balance
		}
	}
	if best < 2 {
		return protocol.Echo.Pattern
	}
	return pattern(cycles, func(r int) bool { return r >= best && (r-best)%2 == 1 })
}

// Candidates returns a few sequences that do best on the draws, best first.
func Candidates(ctx context.Context, draws []Draw, count int) ([]string, error) {
	length := len(draws[0].Phases)
	var patterns []string
	if length <= Exhaustive {
		for u := range 1 << (length - 1) {
			patterns = append(patterns, pattern(length, func(r int) bool { return u<<1>>r&1 == 1 }))
		}
	} else {
		patterns = search(draws)
	}
	losses := map[string]float64{}
	for _, p := range patterns {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		losses[p] = loss(draws, signsOf(p))
	}
	slices.SortFunc(patterns, func(a, b string) int { return cmp.Or(cmp.Compare(losses[a], losses[b]), cmp.Compare(a, b)) })
	patterns = slices.Compact(patterns)
	return patterns[:min(count, len(patterns))], nil
}

func signsOf(p string) []float64 {
	signs := make([]float64, len(p))
	for r := range signs {
		signs[r] = protocol.Rule{Pattern: p}.Sign(r)
	}
	return signs
}

// loss is the part of the infidelity that depends on the sequence.
func loss(draws []Draw, signs []float64) (sum float64) {
	for _, d := range draws {
		phase := 0.0
		for r, sign := range signs {
			phase += sign * d.Phases[r]
		}
		half := math.Sin(phase / 2)
		sum += d.Weight * half * half
	}
	return sum
}

// search descends on the mean square of the phase, from square waves, the Thue–Morse sequence and
// random starts. It does so for the measured correlations and for their average along diagonals,
// which is far less noisy when the noise is stationary.
func search(draws []Draw) (patterns []string) {
	const randomStarts = 8
	length := len(draws[0].Phases)
	weighted := mat.NewDense(len(draws), length, nil)
	for i, d := range draws {
		for r, phase := range d.Phases {
			weighted.Set(i, r, math.Sqrt(d.Weight)*phase)
		}
	}
	var measured mat.Dense
	measured.Mul(weighted.T(), weighted)
	byLag := make([]float64, length)
	for r := range length {
		for s := range r + 1 {
			byLag[r-s] += measured.At(r, s) / float64(length-r+s)
		}
	}
	averaged := mat.NewDense(length, length, nil)
	averaged.Apply(func(r, s int, _ float64) float64 { return byLag[max(r-s, s-r)] }, averaged)

	starts := []string{pattern(length, func(r int) bool { return bits.OnesCount(uint(r))%2 == 1 })}
	for _, run := range []int{1, 2, 3, 4, 8, length} {
		starts = append(starts, pattern(length, func(r int) bool { return r/run%2 == 1 }))
	}
	rng := rand.New(rand.NewPCG(7, 7))
	for range randomStarts {
		starts = append(starts, Random(length, rng))
	}
	for _, start := range starts {
		patterns = append(patterns, start, descend(&measured, start), descend(averaged, start))
	}
	return patterns
}

// descend lowers sᵀ·m·s by inverting one cycle or two neighbours, until neither helps.
func descend(m *mat.Dense, start string) string {
	s := signsOf(start)
	var field mat.VecDense
	field.MulVec(m, mat.NewVecDense(len(s), s))
	gain := func(r int) float64 { return s[r]*field.AtVec(r) - m.At(r, r) }
	invert := func(r int) {
		field.AddScaledVec(&field, -2*s[r], m.RowView(r))
		s[r] = -s[r]
	}
	for range 8 * len(s) {
		best, width, most := 0, 0, 1e-9*m.At(0, 0)
		for r := range s {
			if gain(r) > most {
				best, width, most = r, 1, gain(r)
			}
			if r+1 < len(s) {
				if both := gain(r) + gain(r+1) - 2*s[r]*s[r+1]*m.At(r, r+1); both > most {
					best, width, most = r, 2, both
				}
			}
		}
		if width == 0 {
			break
		}
		for r := best; r < best+width; r++ {
			invert(r)
		}
	}
	return pattern(len(s), func(r int) bool { return s[r] != s[0] })
}
