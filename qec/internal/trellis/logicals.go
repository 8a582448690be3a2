package trellis

import (
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

// unreachable is the weight of a path that does not exist. It exceeds every real one.
const unreachable = 1 << 14

// Logicals finds logical Z operators of low weight, by a (min, +) sweep.
type Logicals struct {
	trellis *Trellis
	least   [][]uint16 // least weight of a path to each state, before each step and after the last
}

// Logicals runs the sweep.
func (t *Trellis) Logicals() *Logicals {
	l := &Logicals{trellis: t, least: [][]uint16{{0}}}
	for i := range t.steps {
		weights := make([]uint16, t.steps[i].size)
		for j := range weights {
			without, with := l.options(i, j)
			weights[j] = uint16(min(without, with))
		}
		l.least = append(l.least, weights)
	}
	return l
}

// options returns the least weights that reach state j after step i without and with a Z.
func (l *Logicals) options(i, j int) (without, with int) {
	without, with = unreachable, unreachable
	a, b := l.trellis.steps[i].predecessors(j)
	if a != noState {
		without = int(l.least[i][a])
	}
	if b != noState {
		with = int(l.least[i][b]) + 1
	}
	return without, with
}

// Distances returns the least weight of a logical Z, and the least odd weight or 0 if there is none.
func (l *Logicals) Distances() (least, odd int) {
	least = unreachable
	for j, e := range l.trellis.ends {
		weight := int(l.least[len(l.least)-1][j])
		if e.logical {
			least = min(least, weight)
		}
		if e.logical && e.odd && (odd == 0 || weight < odd) {
			odd = weight
		}
	}
	return least, odd
}

// UpTo lists the logical operators of at most the given weight, or the first limit of them.
func (l *Logicals) UpTo(weight, limit int) (found []gf2.Vec, complete bool) {
	steps := l.trellis.steps
	path := gf2.New(len(steps))
	// walk extends the path back from state j after step i, and reports whether the limit still holds.
	var walk func(i, j, budget int) bool
	walk = func(i, j, budget int) bool {
		if i < 0 {
			found = append(found, path.Clone())
			return len(found) <= limit
		}
		a, b := steps[i].predecessors(j)
		without, with := l.options(i, j)
		if without <= budget && !walk(i-1, a, budget) {
			return false
		}
		path.Flip(steps[i].qubit)
		defer path.Flip(steps[i].qubit)
		return with > budget || walk(i-1, b, budget-1)
	}
	for j, e := range l.trellis.ends {
		if e.logical && !walk(len(steps)-1, j, weight) {
			return found[:limit], false
		}
	}
	return found, true
}

// Random returns one of the logical operators of least weight.
func (l *Logicals) Random(rng *rand.Rand) gf2.Vec {
	steps := l.trellis.steps
	least, _ := l.Distances()
	state := 0
	for !l.trellis.ends[state].logical || int(l.least[len(steps)][state]) != least {
		state++
	}
	path := gf2.New(len(steps))
	for i := len(steps) - 1; i >= 0; i-- {
		without, with := l.options(i, state)
		a, b := steps[i].predecessors(state)
		if with < without || with == without && rng.IntN(2) == 0 {
			state = b
			path.Flip(steps[i].qubit)
		} else {
			state = a
		}
	}
	return path
}
