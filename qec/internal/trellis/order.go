package trellis

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

// order is a sequence of qubits with the size of the frontier that it needs.
type order struct {
	qubits []int
	width  int
	states float64
}

func (o *order) count(width int) {
	o.width = max(o.width, width)
	o.states += math.Ldexp(1, width)
}

func byStates(a, b order) int { return cmp.Compare(a.states, b.states) }

// findOrder searches for a narrow qubit order. labels holds the checks and then the rows that
// stay open to the end.
func findOrder(checks, labels []gf2.Vec, n int) order {
	const starts, refinements, finalists = 16, 4, 8
	checkColumns, labelColumns := gf2.Transpose(checks, n), gf2.Transpose(labels, n)
	best := measure(gf2.Range(n), checkColumns, labelColumns, len(checks))
	if best.width <= 2 {
		return best
	}
	graph := newTanner(checks, n)
	rng := rand.New(rand.NewPCG(2, 2))
	var found []order
	for range starts {
		prefix := []int{rng.IntN(n)}
		for range refinements {
			// Growth from a point starts with a curved front and ends with a straight one,
			// so the end of one sweep is a good beginning for the next.
			grown := graph.grow(prefix, rng)
			found = append(found, grown)
			prefix = slices.Clone(grown.qubits[n-1-rng.IntN(n/3+1):])
			slices.Reverse(prefix)
		}
	}
	slices.SortStableFunc(found, byStates)
	for i, candidate := range found[:finalists] {
		if i > 0 && best.width > MaxWidth+2 {
			break
		}
		for range 2 { // forwards and backwards
			exact := measure(slices.Clone(candidate.qubits), checkColumns, labelColumns, len(checks))
			if exact.states < best.states {
				best = exact
			}
			slices.Reverse(candidate.qubits)
		}
	}
	return best
}

// measure finds the size of the minimal trellis from the ranks of past and future columns.
func measure(qubits []int, checkColumns, labelColumns []gf2.Vec, checks int) order {
	var past, future gf2.Span
	futureRank := make([]int, len(qubits))
	for t, q := range slices.Backward(qubits) {
		futureRank[t] = future.Rank()
		future.Insert(checkColumns[q])
	}
	result := order{qubits: qubits}
	for t, q := range qubits {
		past.Insert(labelColumns[q])
		result.count(past.Rank() + futureRank[t] - checks)
	}
	return result
}

// tanner lists which qubits meet which checks, in a sparse basis.
type tanner struct{ qubitsOf, checksOf [][]int }

func newTanner(checks []gf2.Vec, n int) tanner {
	if slices.ContainsFunc(checks, func(row gf2.Vec) bool { return row.Weight() > 4 }) {
		checks = gf2.Sparse(checks, n)
	}
	var graph tanner
	for _, row := range checks {
		graph.qubitsOf = append(graph.qubitsOf, row.Ones())
	}
	for _, column := range gf2.Transpose(checks, n) {
		graph.checksOf = append(graph.checksOf, column.Ones())
	}
	return graph
}

// front is the state of a greedy sweep.
type front struct {
	tanner
	left []int // qubits that each check still waits for
	open []int // oldest first
	used []bool
	order
}

// grow continues prefix greedily: it finishes next the open check that leaves the fewest open.
func (g tanner) grow(prefix []int, rng *rand.Rand) order {
	n := len(g.checksOf)
	f := front{tanner: g, left: make([]int, len(g.qubitsOf)), used: make([]bool, n)}
	for check, qubits := range g.qubitsOf {
		f.left[check] = len(qubits)
	}
	for _, q := range prefix {
		f.take(q)
	}
	spare := rng.Perm(n)
	for len(f.qubits) < n {
		if len(f.open) > 0 {
			f.finish(f.cheapest())
			continue
		}
		// No check is open, so start anew at a random qubit.
		spare = spare[1:]
		if len(spare) == 0 {
			spare = rng.Perm(n)
		} else {
			f.take(spare[0])
		}
	}
	return f.order
}

func (f *front) take(q int) {
	if f.used[q] {
		return
	}
	f.used[q] = true
	f.qubits = append(f.qubits, q)
	for _, check := range f.checksOf[q] {
		if f.left[check] == len(f.qubitsOf[check]) {
			f.open = append(f.open, check)
		}
		f.left[check]--
	}
	f.open = slices.DeleteFunc(f.open, func(check int) bool { return f.left[check] == 0 })
	f.count(len(f.open))
}

// growth is the change in open checks from taking the qubits that are still free.
func (f *front) growth(qubits []int) int {
	change := 0
	for _, q := range qubits {
		if f.used[q] {
			continue
		}
		for _, check := range f.checksOf[q] {
			if f.left[check] == len(f.qubitsOf[check]) {
				change++
			}
			f.left[check]--
			if f.left[check] == 0 {
				change--
			}
		}
	}
	// That was only a trial, so put the qubits back.
	for _, q := range qubits {
		if f.used[q] {
			continue
		}
		for _, check := range f.checksOf[q] {
			f.left[check]++
		}
	}
	return change
}

func (f *front) cheapest() int {
	best, least := 0, math.MaxInt
	// Beyond the widest usable front, looking at more checks only delays the refusal.
	for _, check := range f.open[:min(len(f.open), 2*MaxWidth)] {
		if change := f.growth(f.qubitsOf[check]); change < least {
			best, least = check, change
		}
	}
	return best
}

func (f *front) finish(check int) {
	qubits := f.qubitsOf[check]
	for f.left[check] > 0 {
		best, least := 0, math.MaxInt
		for i, q := range qubits {
			if f.used[q] {
				continue
			}
			if change := f.growth(qubits[i : i+1]); change < least {
				best, least = q, change
			}
		}
		f.take(best)
	}
}
