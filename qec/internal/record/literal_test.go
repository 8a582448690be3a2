package record

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"
	"strings"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/protocol"
)

// This file sums a memory experiment over every record, with density matrices of the data qubits and
// a reference qubit for each logical one. It knows no labels, amplitudes of classes or inverted angles.

// word is a Pauli operator, by the qubits with an X part and a Z part.
type word struct {
	x, z     int
	negative bool
}

func parseWord(text string) word {
	letters, negative := strings.CutPrefix(text, "-")
	w := word{negative: negative}
	for q, letter := range letters {
		if letter == 'X' || letter == 'Y' {
			w.x |= 1 << q
		}
		if letter == 'Z' || letter == 'Y' {
			w.z |= 1 << q
		}
	}
	return w
}

// times leaves out the phase.
func (w word) times(v word) word { return word{x: w.x ^ v.x, z: w.z ^ v.z} }

func weightOf(mask int) int { return bits.OnesCount(uint(mask)) }

// phase returns the factor with which the operator takes a basis state to another.
func (w word) phase(state int) complex128 {
	turns := weightOf(w.x&w.z) + 2*weightOf(w.z&state)
	if w.negative {
		turns += 2
	}
	return [4]complex128{1, 1i, -1, -1i}[turns%4]
}

// density is a square matrix, row after row. The highest bits of an index are the reference qubits.
type density []complex128

func (d density) size() int { return int(math.Sqrt(float64(len(d)))) }

// sandwich returns K·d·K†, for K = a + b·w.
func (d density) sandwich(a, b complex128, w word) density {
	size := d.size()
	for range 2 {
		adjoint := make(density, len(d))
		for row := range size {
			moved := b * w.phase(row^w.x)
			for column := range size {
				adjoint[column*size+row] = cmplx.Conj(a*d[row*size+column] + moved*d[(row^w.x)*size+column])
			}
		}
		d = adjoint
	}
	return d
}

func (d density) under(w word) density { return d.sandwich(0, 1, w) }

func (d density) add(weight float64, other density) { cmplxs.AddScaled(d, complex(weight, 0), other) }

// literal is an experiment with fixed angles, in the eigenspace where every generator is +1.
type literal struct {
	generators []string
	logicalX   string
	faults     fault.Faults
	// angles and expected have a row for each cycle.
	angles, expected [][]float64
	rule             protocol.Rule
	twirled          bool
	// axes is nil in the paper's model. With it, logicals has X1, Z1, X2, … in place of logicalX.
	axes, logicals []string
}

func (l literal) qubits() int { return len(strings.TrimPrefix(l.generators[0], "-")) }

func (l literal) axis(i int) word {
	if l.axes == nil {
		return word{z: 1 << i}
	}
	return parseWord(l.axes[i])
}

func (l literal) words() (words []word) {
	for _, text := range l.generators {
		words = append(words, parseWord(text))
	}
	return words
}

// allErrors lists the Pauli operators, each at its index.
func (l literal) allErrors() (all []word) {
	for x := range 1 << l.qubits() {
		for z := range 1 << l.qubits() {
			all = append(all, word{x: x, z: z})
		}
	}
	return all
}

func (l literal) index(w word) int { return w.x<<l.qubits() | w.z }

func syndromeOf(generators []word, w word) (syndrome int) {
	for i, g := range generators {
		syndrome |= (weightOf(g.x&w.z) + weightOf(g.z&w.x)) % 2 << i
	}
	return syndrome
}

func (l literal) project(d density, syndrome int) density {
	for i, g := range l.words() {
		d = d.sandwich(0.5, complex(0.5-float64(syndrome>>i&1), 0), g)
	}
	return d
}

// entangled returns the logical qubit, maximally entangled with the reference.
func (l literal) entangled() density {
	if l.axes != nil {
		return l.bellPairs()
	}
	size := 2 << l.qubits()
	flip := parseWord(l.logicalX)
	flip.x |= size / 2
	for state := range size / 2 {
		d := make(density, size*size)
		d[state*size+state] = 1
		d = l.project(d, 0).sandwich(1, 1, flip)
		norm := cmplxs.Norm(d, 2)
		if norm > 1e-9 {
			cmplxs.ScaleReal(1/norm, d)
			return d
		}
	}
	panic("the eigenspace is empty")
}

func (l literal) flipsOf(q int) map[word]float64 {
	x, y, z := fault.At(l.faults.X, q), fault.At(l.faults.Y, q), fault.At(l.faults.Z, q)
	return map[word]float64{{}: 1 - x - y - z, {x: 1 << q}: x, {x: 1 << q, z: 1 << q}: y, {z: 1 << q}: z}
}

func (l literal) rotate(d density, cycle int) density {
	for q, angle := range l.angles[cycle] {
		sin, cos := math.Sincos(angle)
		turned := d.sandwich(complex(cos, 0), complex(0, -sin), word{z: 1 << q})
		if l.twirled {
			turned.add(1, d.sandwich(complex(cos, 0), complex(0, sin), word{z: 1 << q}))
			cmplxs.ScaleReal(0.5, turned)
		}
		d = turned
	}
	return d
}

// rotateUnderRule is rotate with the protocol's gates around it.
func (l literal) rotateUnderRule(d density, cycle int) density {
	if l.axes != nil {
		return l.rotateAboutAxes(d, cycle)
	}
	flip := parseWord(l.logicalX)
	upright := (1 + l.rule.Sign(cycle)) / 2
	after := make(density, len(d))
	after.add(upright, l.rotate(d, cycle))
	after.add(1-upright, l.rotate(d.under(flip), cycle).under(flip))
	return after
}

func (l literal) suffer(d density, cycle int) density {
	after := l.rotateUnderRule(d, cycle)
	for q := range l.qubits() {
		before := slices.Clone(after)
		clear(after)
		for w, chance := range l.flipsOf(q) {
			after.add(chance, before.under(w))
		}
	}
	return after
}

// believe takes the decoder's chance of each error through a cycle.
func (l literal) believe(belief []float64, cycle int) []float64 {
	errors := l.allErrors()
	suffer := func(chances map[word]float64) {
		next := make([]float64, len(belief))
		for w, chance := range chances {
			for i, e := range errors {
				next[l.index(e.times(w))] += chance * belief[i]
			}
		}
		belief = next
	}
	for i, rotation := range l.expected[cycle] {
		suffer(map[word]float64{{}: 1 - rotation, l.axis(i): rotation})
	}
	for q := range l.qubits() {
		suffer(l.flipsOf(q))
	}
	return belief
}

func (l literal) noError() []float64 {
	belief := make([]float64, 1<<(2*l.qubits()))
	belief[0] = 1
	return belief
}

// corrections returns an error from each of the likeliest classes with a syndrome.
func (l literal) corrections(belief []float64, syndrome int) (best []word) {
	generators := l.words()
	group := []word{{}}
	for _, g := range generators {
		for _, member := range group {
			group = append(group, member.times(g))
		}
	}
	classes := map[int]float64{} // by their first error
	errors := l.allErrors()
	highest := 0.0
	for i, e := range errors {
		if syndromeOf(generators, e) != syndrome {
			continue
		}
		first := i
		for _, member := range group {
			first = min(first, l.index(e.times(member)))
		}
		classes[first] += belief[i]
		highest = max(highest, classes[first])
	}
	for first, chance := range classes {
		if chance >= (1-1e-11)*highest {
			best = append(best, errors[first])
		}
	}
	return best
}

func (l literal) likelihood(syndrome, report int) float64 {
	chance := 1.0
	for i, misread := range l.faults.Misread {
		if (syndrome^report)>>i&1 == 0 {
			misread = 1 - misread
		}
		chance *= misread
	}
	return chance
}

// syndromes lists those that some error has.
func (l literal) syndromes() (found []int) {
	generators := l.words()
	for _, e := range l.allErrors() {
		found = append(found, syndromeOf(generators, e))
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// overRecords returns the corrected state, summed over all the ways for the record to go on.
func (l literal) overRecords(d density, belief []float64, cycle int) density {
	d, belief = l.suffer(d, cycle), l.believe(belief, cycle)
	sum := make(density, len(d))
	measured := map[int]density{}
	for _, syndrome := range l.syndromes() {
		measured[syndrome] = l.project(d, syndrome)
	}
	if cycle == len(l.angles)-1 {
		for syndrome, part := range measured {
			best := l.corrections(belief, syndrome)
			for _, correction := range best {
				sum.add(1/float64(len(best)), part.under(correction))
			}
		}
		return sum
	}
	generators := l.words()
	for report := range 1 << len(generators) {
		reported := make(density, len(d))
		for syndrome, part := range measured {
			reported.add(l.likelihood(syndrome, report), part)
		}
		updated := slices.Clone(belief)
		for i, e := range l.allErrors() {
			updated[i] *= l.likelihood(syndromeOf(generators, e), report)
		}
		sum.add(1, l.overRecords(reported, updated, cycle+1))
	}
	return sum
}

// overCycles does the same where each cycle is decoded alone. The frame is the correction still owed.
func (l literal) overCycles(d density, frame word, cycle int) density {
	if cycle == len(l.angles) {
		return d.under(frame)
	}
	d = l.suffer(d, cycle)
	belief := l.believe(l.noError(), cycle)
	sum := make(density, len(d))
	for _, syndrome := range l.syndromes() {
		best := l.corrections(belief, syndrome^syndromeOf(l.words(), frame))
		for _, correction := range best {
			part, owed := l.project(d, syndrome), frame.times(correction)
			if !l.faults.Frame {
				part, owed = part.under(owed), word{}
			}
			sum.add(1/float64(len(best)), l.overCycles(part, owed, cycle+1))
		}
	}
	return sum
}

// corrected returns the state at the end of the run.
func (l literal) corrected() density {
	if l.faults.Misread != nil {
		return l.overRecords(l.entangled(), l.noError(), 0)
	}
	return l.overCycles(l.entangled(), word{}, 0)
}

// failure returns the process infidelity.
func (l literal) failure() float64 { return 1 - real(cmplxs.Dot(l.entangled(), l.corrected())) }
