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

// pattern writes a sequence out, asking for the cycles in order.
func pattern(length int, inverted func(cycle int) bool) string {
	text := make([]byte, length)
	for r := range text {
		text[r] = '0'
		if inverted(r) {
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
	// The balance is the sum of the signs. These bound the scan and the length of the result.
	const mostBalance, mostCycles = 1 << 16, 1 << 20
	if cycles > mostCycles {
		return protocol.Echo.Pattern
	}
	_, phase := c.Polar()
	loss := func(balance int) float64 { return math.Abs(math.Sin(float64(balance) * phase / 2)) }
	echoBalance := cycles % 2
	// A larger balance wins where it brings the total phase closer to a whole turn.
	best := echoBalance
	for balance := echoBalance; balance <= min(cycles, mostBalance); balance += 2 {
		if loss(balance) < loss(best) {
			best = balance
		}
	}
	if best == echoBalance {
		return protocol.Echo.Pattern
	}
	// The first cycles make up the balance, and the rest cancel in pairs.
	return pattern(cycles, func(r int) bool { return r >= best && (r-best)%2 == 1 })
}

// Candidates returns a few sequences that do best on the draws, best first.
func Candidates(ctx context.Context, draws []Draw, count int) ([]string, error) {
	length := len(draws[0].Phases)
	var patterns []string
	if length <= Exhaustive {
		// Bit r inverts cycle r. Inverting all cycles changes nothing, so the even masks are enough.
		for mask := 0; mask < 1<<length; mask += 2 {
			patterns = append(patterns, pattern(length, func(r int) bool { return (mask>>r)&1 == 1 }))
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
	slices.SortFunc(patterns, func(a, b string) int {
		return cmp.Or(cmp.Compare(losses[a], losses[b]), cmp.Compare(a, b))
	})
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
	measured := secondMoments(draws)
	averaged := averageDiagonals(measured)
	for _, start := range startingPatterns(len(draws[0].Phases)) {
		patterns = append(patterns, start, descend(measured, start), descend(averaged, start))
	}
	return patterns
}

// secondMoments returns Σ weight·phase(r)·phase(s) over the draws, for all cycles r and s.
func secondMoments(draws []Draw) *mat.Dense {
	weighted := mat.NewDense(len(draws), len(draws[0].Phases), nil)
	for i, d := range draws {
		for r, phase := range d.Phases {
			weighted.Set(i, r, math.Sqrt(d.Weight)*phase)
		}
	}
	var moments mat.Dense
	moments.Mul(weighted.T(), weighted)
	return &moments
}

// averageDiagonals replaces each entry of a symmetric matrix by the mean of those at its lag.
func averageDiagonals(m *mat.Dense) *mat.Dense {
	length, _ := m.Dims()
	byLag := make([]float64, length)
	for r := range length {
		for s := range r + 1 {
			lag := r - s
			byLag[lag] += m.At(r, s) / float64(length-lag)
		}
	}
	averaged := mat.NewDense(length, length, nil)
	averaged.Apply(func(r, s int, _ float64) float64 { return byLag[max(r-s, s-r)] }, averaged)
	return averaged
}

// startingPatterns returns the same starts for every search of one length.
func startingPatterns(length int) []string {
	const randomStarts, seed = 8, 7
	thueMorse := pattern(length, func(r int) bool { return bits.OnesCount(uint(r))%2 == 1 })
	starts := []string{thueMorse}
	for _, halfPeriod := range []int{1, 2, 3, 4, 8, length} {
		starts = append(starts, pattern(length, func(r int) bool { return (r/halfPeriod)%2 == 1 }))
	}
	rng := rand.New(rand.NewPCG(seed, seed))
	for range randomStarts {
		starts = append(starts, Random(length, rng))
	}
	return starts
}

// descend lowers signsᵀ·m·signs by inverting one cycle or two neighbours, until neither helps.
func descend(m *mat.Dense, start string) string {
	const (
		mostMovesPerCycle = 8
		leastGain         = 1e-9 // relative to the first cycle's moment; less may be rounding
	)
	// move inverts width cycles from first on, and lowers the quadratic form by 4·gain.
	type move struct {
		first, width int
		gain         float64
	}
	signs := signsOf(start)
	var field mat.VecDense // m·signs, kept up to date
	field.MulVec(m, mat.NewVecDense(len(signs), signs))
	gain := func(r int) float64 { return signs[r]*field.AtVec(r) - m.At(r, r) }
	for range mostMovesPerCycle * len(signs) {
		best := move{gain: leastGain * m.At(0, 0)}
		for r := range signs {
			single := gain(r)
			if single > best.gain {
				best = move{first: r, width: 1, gain: single}
			}
			if r+1 == len(signs) {
				break
			}
			// Inverting both leaves the term between the two as it is, though each gain counts it.
			both := single + gain(r+1) - 2*signs[r]*signs[r+1]*m.At(r, r+1)
			if both > best.gain {
				best = move{first: r, width: 2, gain: both}
			}
		}
		if best.width == 0 {
			break
		}
		for r := best.first; r < best.first+best.width; r++ {
			field.AddScaledVec(&field, -2*signs[r], m.RowView(r))
			signs[r] = -signs[r]
		}
	}
	// Of the sequence and its inverse, which are equally good, return the one that starts with 0.
	return pattern(len(signs), func(r int) bool { return signs[r] != signs[0] })
}
