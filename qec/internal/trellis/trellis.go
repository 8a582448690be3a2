// Package trellis is the frontier engine. It sums over all errors with one syndrome while holding
// only the checks that are open at each qubit, and so decodes exactly where no table fits.
//
// The errors with a syndrome are one reference error times each Z operator that commutes with all
// checks. With the qubits in a row, those operators are the paths through a layered graph, the
// trellis, whose states record what the qubits so far mean to the qubits to come. A sweep carries a
// weight for each state from layer to layer and ends with a sum for each logical class. Its cost is
// the number of states, which depends on the order of the qubits, so [New] searches for a good order.
// The vector kernels sweep eight realizations at once, in passes that cross one qubit or two.
//
// With probabilities as weights the sweep is the [Decoder], and with (min, +) it finds [Logicals].
// With amplitudes it gives one syndrome's part of the channel. [Engine] draws that syndrome at random
// and divides by its probability. At weak noise the syndromes that fail are too rare to be drawn as
// they occur, so most come from a proposal that flips about half of a short logical operator.
// [Sampler] draws in the same way for any number of classes, and leaves the channel to its caller.
package trellis

import (
	"fmt"
	"math/bits"
	"slices"
	"sync"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

// MaxWidth is the most bits that a frontier may hold.
const MaxWidth = 16

// Trellis is the minimal trellis of the Z operators that commute with every check. A path spells
// one such operator, and its last state gives the logical class and the parity of its weight.
type Trellis struct {
	// Width is the most bits held at once, and States the number of states over all qubits.
	Width, States int
	steps         []step
	ends          []end
	classBits     int
	laidOut       func() *layout // made when the first sweep needs it
}

// end describes the paths that reach one of the last states.
type end struct {
	class        int // has a bit for each row that tells classes apart
	logical, odd bool
}

// step leads from the states before a qubit to those after it. States are sorted into three runs:
// [0, plain) are reached without a Z, [plain, odd) have odd weight, and the rest even weight.
type step struct {
	qubit            int
	plain, odd, size int
	// from lists each state's predecessor or, where paths merge, those without and with a Z.
	from   []uint16
	merges bool
	closes bool // the qubit is the last of a check
}

// The runs that the states after a step are sorted into.
const (
	plainRun = iota
	oddRun
	evenRun
	runKinds
)

// noState stands for a predecessor that does not exist.
const noState = -1

// predecessors returns the states that lead to state j without and with a Z, or noState.
func (s *step) predecessors(j int) (without, with int) {
	switch {
	case s.merges:
		return int(s.from[2*j]), int(s.from[2*j+1])
	case j < s.plain:
		return int(s.from[j]), noState
	}
	return noState, int(s.from[j])
}

// New builds the trellis for independent checks and the rows that tell the classes apart.
func New(checks, classes []gf2.Vec, n int) (*Trellis, error) {
	return newWith(findOrder, checks, classes, n)
}

// NewPolished is New with a longer search for the order, which pays on small dense codes with many classes.
func NewPolished(checks, classes []gf2.Vec, n int) (*Trellis, error) {
	return newWith(polishedOrder, checks, classes, n)
}

func newWith(search func(checks, labels []gf2.Vec, n int) order, checks, classes []gf2.Vec, n int) (*Trellis, error) {
	parity := gf2.New(n, gf2.Range(n)...)
	kept := append(slices.Clone(classes), parity)
	chosen := search(checks, slices.Concat(checks, kept), n)
	if chosen.width > MaxWidth {
		return nil, fmt.Errorf("the code is too large: "+
			"the narrowest frontier found has width %d bits, and the limit is %d", chosen.width, MaxWidth)
	}
	position := make([]int, n)
	for t, q := range chosen.qubits {
		position[q] = t
	}
	var words []gf2.Vec
	for _, v := range gf2.Kernel(checks, n) {
		word := gf2.New(n + len(kept))
		for _, q := range v.Ones() {
			word.Flip(position[q])
		}
		// Places past the end keep the class and the parity from ever being summed over.
		for i, row := range kept {
			if row.Dot(v) {
				word.Flip(n + i)
			}
		}
		words = append(words, word)
	}
	t := &Trellis{Width: chosen.width, States: int(chosen.states), classBits: len(classes)}
	t.build(chosen.qubits, shortenSpans(words, n), len(classes))
	t.laidOut = sync.OnceValue(func() *layout { return newLayout(t) })
	return t, nil
}

// shortenSpans returns a basis, sorted by first place, in which no two words start or end together.
func shortenSpans(words []gf2.Vec, n int) []gf2.Vec {
	words, _ = gf2.Reduce(words, gf2.Range(n))
	endingAt := map[int]gf2.Vec{}
	for _, word := range slices.Backward(words) {
		for endingAt[word.Last()] != nil {
			word.Add(endingAt[word.Last()])
		}
		endingAt[word.Last()] = word
	}
	return words
}

func oddOverlap(a, b int) bool { return bits.OnesCount(uint(a&b))&1 == 1 }

// covering has a bit for each word that is one at the place.
func covering(words []gf2.Vec, place int) int {
	mask := 0
	for i, word := range words {
		if word.Has(place) {
			mask |= 1 << i
		}
	}
	return mask
}

// build lays out the steps. A path is a sum of basis words. A state has one bit for each word that
// spans the gap between two qubits, and an edge one for each word that spans a qubit: those of the
// state before it, and at the top that of a word that starts there.
func (t *Trellis) build(qubits []int, words []gf2.Vec, classBits int) {
	var active []gf2.Vec
	// A state's slot is its place in the sorted runs, before the step and after it.
	slots := make([]uint16, 1<<t.Width)
	next := make([]uint16, 1<<t.Width)
	oddSoFar := 0 // the active words with odd weight so far
	for place, q := range qubits {
		before := 1<<len(active) - 1 // the bits of an edge that name the state before it
		starts := len(words) > 0 && words[0].First() == place
		if starts {
			active = append(active, words[0])
			words = words[1:]
		}
		cover := covering(active, place)
		oddSoFar ^= cover
		ending := slices.IndexFunc(active, func(word gf2.Vec) bool { return word.Last() == place })
		s := step{qubit: q, closes: !starts, merges: ending >= 0}

		// A word that ends here loses its bit, so two edges meet in each state, and higher bits move down.
		edgesPerState := 1
		endingBit := 0
		below := ^0 // the bits that stay in place
		if s.merges {
			active = slices.Delete(active, ending, ending+1)
			edgesPerState = 2
			endingBit = 1 << ending
			below = endingBit - 1
		}
		oddSoFar = oddSoFar&below | (oddSoFar>>1)&^below
		s.size = 1 << len(active)
		s.from = make([]uint16, 0, s.size*edgesPerState)

		var runEnds [runKinds]int
		filled := 0
		for run := range runKinds {
			for state := range s.size {
				edge := state&below | (state&^below)<<1
				withZ := oddOverlap(edge, cover)
				if s.runOf(withZ, state, oddSoFar) != run {
					continue
				}
				next[state] = uint16(filled)
				filled++
				if !s.merges {
					s.from = append(s.from, slots[edge&before])
					continue
				}
				if withZ {
					edge ^= endingBit // the edge without a Z comes first
				}
				s.from = append(s.from, slots[edge&before], slots[(edge^endingBit)&before])
			}
			runEnds[run] = filled
		}
		s.plain = runEnds[plainRun]
		s.odd = runEnds[oddRun]
		t.steps = append(t.steps, s)
		slots, next = next, slots
	}
	t.ends = make([]end, 1<<len(active))
	for state := range t.ends {
		class := 0
		for bit := range classBits {
			if oddOverlap(state, covering(active, len(qubits)+bit)) {
				class |= 1 << bit
			}
		}
		t.ends[slots[state]] = end{class: class, logical: class != 0, odd: oddOverlap(state, oddSoFar)}
	}
}

// runOf returns the run of a state after the step, given the words that have odd weight so far.
func (s *step) runOf(withZ bool, state, oddWords int) int {
	switch {
	case !s.merges && !withZ:
		return plainRun
	case oddOverlap(state, oddWords):
		return oddRun
	}
	return evenRun
}
