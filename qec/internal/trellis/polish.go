package trellis

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

// polishedOrder anneals the order of findOrder, whose greedy sweeps see only the checks. It leaves alone what is small
// already, too long to measure many times, or far from fitting.
func polishedOrder(checks, labels []gf2.Vec, n int) order {
	const leastStates, mostQubits, mostExcess = 1 << 14, 80, 4
	const work, hottest = 10_000_000, 0.1 // the temperature is a relative change of the states
	if rough, hopeless := isHopeless(checks, labels, n); hopeless {
		return rough
	}
	best := findOrder(checks, labels, n)
	if best.states < leastStates || n > mostQubits || best.width > MaxWidth+mostExcess {
		return best
	}
	checkColumns, labelColumns := gf2.Transpose(checks, n), gf2.Transpose(labels, n)
	rng := rand.New(rand.NewPCG(5, 5))
	current := best
	moves := work / (n * n)
	for move := range moves {
		from, to := rng.IntN(n), rng.IntN(n)
		qubits := slices.Delete(slices.Clone(current.qubits), from, from+1)
		qubits = slices.Insert(qubits, to, current.qubits[from])
		tried := measure(qubits, checkColumns, labelColumns, len(checks))
		temperature := hottest * float64(moves-move) / float64(moves)
		if tried.states > current.states*(1-temperature*math.Log(1-rng.Float64())) {
			continue
		}
		current = tried
		if current.states < best.states && current.width <= max(best.width, MaxWidth) {
			best = current
		}
	}
	return best
}

// isHopeless reports whether both the given order and one greedy sweep are many times too wide, and returns the
// narrower. findOrder's many sweeps would take minutes on the checks of thousands of heavy axes.
func isHopeless(checks, labels []gf2.Vec, n int) (rough order, hopeless bool) {
	const hopelessWidth = 8 * MaxWidth
	checkColumns, labelColumns := gf2.Transpose(checks, n), gf2.Transpose(labels, n)
	rough = measure(gf2.Range(n), checkColumns, labelColumns, len(checks))
	if rough.width < hopelessWidth {
		return rough, false
	}
	grown := newTanner(checks, n).grow(nil, rand.New(rand.NewPCG(2, 2)))
	if greedy := measure(grown.qubits, checkColumns, labelColumns, len(checks)); greedy.width < rough.width {
		rough = greedy
	}
	return rough, rough.width >= hopelessWidth
}
