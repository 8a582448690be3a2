package noise

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// WindowSums returns the sum of every window of the values. It subtracts nothing, so a quiet window
// keeps its digits next to a loud one: each is the end of one block and the start of the next.
func WindowSums(values []float64, length int) []float64 {
	sums := make([]float64, len(values)-length+1)
	for block := 0; block < len(sums); block += length {
		next := block + length
		suffix := 0.0
		for first := next - 1; first >= block; first-- {
			suffix += values[first]
			if first < len(sums) {
				sums[first] = suffix
			}
		}
		prefix := 0.0
		for first := block + 1; first < min(next, len(sums)); first++ {
			prefix += values[first+length-1]
			sums[first] += prefix
		}
	}
	return sums
}

// lottery draws windows with unequal chances.
type lottery struct {
	cumulative []float64 // of the chances, which average 1
}

// draw returns a window, and its plain chance over the one that it was given.
func (l *lottery) draw(rng *rand.Rand) (window int, ratio float64) {
	windows := len(l.cumulative)
	total := l.cumulative[windows-1]
	window, _ = slices.BinarySearch(l.cumulative, rng.Float64()*total)
	chance := l.cumulative[window]
	if window > 0 {
		chance -= l.cumulative[window-1]
	}
	return window, total / float64(windows) / chance
}

// favour returns a lottery that prefers the windows with large angles, or nil if there are none.
func (r Record) favour(cycles, degree int) *lottery {
	const evenShare = 0.2 // of the chances; no weight exceeds its inverse
	dangers := r.dangers(degree)
	chances := make([]float64, 0, r.Windows(cycles))
	for shot := range slices.Chunk(dangers, r.Shot) {
		chances = append(chances, WindowSums(shot, cycles)...)
	}
	mean := floats.Sum(chances) / float64(len(chances))
	if mean == 0 {
		return nil
	}
	floats.Scale((1-evenShare)/mean, chances)
	floats.AddConst(evenShare, chances)
	return &lottery{cumulative: floats.CumSum(chances, chances)}
}

// dangers rates each row by its chances to flip k qubits at once, each relative to the whole record's.
// On its own a row fails by degree/2 flips, and with the help of other noise by fewer, so every k up to
// there has a share, which grows with k.
func (r Record) dangers(degree int) []float64 {
	const mostFlips = 16 // higher orders pick the same rows, and could overflow
	largest := 0.0
	for _, row := range r.Angles {
		largest = max(largest, floats.Norm(row, math.Inf(1)))
	}
	dangers := make([]float64, len(r.Angles))
	if largest == 0 {
		return dangers
	}
	unit := min(largest, 1)
	chances := make([]float64, min(max(degree/2, 1), mostFlips)+1)
	totals := make([]float64, len(chances))
	for _, row := range r.Angles {
		flipChances(chances, row, unit)
		floats.Add(totals, chances)
	}
	for i, row := range r.Angles {
		flipChances(chances, row, unit)
		for k, total := range totals {
			if total > 0 {
				dangers[i] += float64(k) * (chances[k] / total)
			}
		}
	}
	return dangers
}

// flipChances writes, for each k, the sum over all sets of k qubits of Π (sin θ/unit)².
func flipChances(chances, angles []float64, unit float64) {
	clear(chances)
	chances[0] = 1
	for _, angle := range angles {
		amplitude := math.Sin(angle) / unit
		for k := len(chances) - 1; k > 0; k-- {
			chances[k] += amplitude * amplitude * chances[k-1]
		}
	}
}
