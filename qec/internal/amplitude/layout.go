package amplitude

import (
	"math"
	"math/bits"
	"sync"

	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/rotation"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// layout is a sequence of butterflies on a real table. Bit j of an entry's index stands for basis[j], and the entry
// is the coefficient of the product of those factors' actions, the earliest acting first.
type layout struct {
	steps  []step
	basis  []factor // the steps that double the table
	labels []uint32 // of each entry
	phases []uint8  // the power of i that takes each entry to its label's amplitude; nil for flips

	program func() *program
}

func newLayout(factors []factor) *layout {
	l := &layout{steps: schedule(factors)}
	for _, s := range l.steps {
		if s.doubles() {
			l.basis = append(l.basis, s.factor)
		}
	}
	l.labels = l.spanOf(func(f factor) uint32 { return f.label &^ imaginaryBit })
	l.program = sync.OnceValue(l.compile)
	return l
}

// spanOf extends a function of the basis linearly, to every entry.
func (l *layout) spanOf(of func(factor) uint32) []uint32 {
	values := make([]uint32, 1, 1<<len(l.basis))
	for _, f := range l.basis {
		value := of(f)
		for _, earlier := range values {
			values = append(values, earlier^value)
		}
	}
	return values
}

func flipLayout(columns []uint32) *layout { return newLayout(flipFactors(columns)) }

// rotationLayout lays out some of a circuit's axes. Products of them that have the same label, by columns, must
// differ only by a stabilizer and a phase.
func rotationLayout(c *rotation.Circuit, axes []int, columns []uint32) *layout {
	l := newLayout(rotationFactors(c, axes, columns))
	identity := c.Tableau.Identity()
	for i := range l.steps {
		s := &l.steps[i]
		if s.doubles() {
			continue
		}
		inverts := func(entry uint32) bool {
			return s.action.Times(l.actionOf(entry, identity)).Phase != l.actionOf(entry^s.mask, identity).Phase
		}
		s.negative = inverts(0)
		for bit := uint32(1); bit < s.size; bit *= 2 {
			if inverts(bit) != s.negative {
				s.signs |= bit
			}
		}
	}
	l.phases = l.entryPhases()
	return l
}

func (l *layout) actionOf(entry uint32, identity stabilizer.Action) stabilizer.Action {
	product := identity
	for bit, f := range l.basis {
		if entry>>bit&1 == 1 {
			product = f.action.Times(product)
		}
	}
	return product
}

// entryPhases returns the Phase of every entry's action.
func (l *layout) entryPhases() []uint8 {
	phases := make([]uint8, 1, len(l.labels))
	for j, f := range l.basis {
		swaps := uint32(0) // the earlier factors whose product with this one has a minus
		for bit, earlier := range l.basis[:j] {
			if f.action.Times(earlier.action).Phase != (f.action.Phase+earlier.action.Phase)%4 {
				swaps |= 1 << bit
			}
		}
		for entry, earlier := range phases {
			phase := f.action.Phase + int(earlier) + 2*bits.OnesCount32(uint32(entry)&swaps)
			phases = append(phases, uint8(phase%4))
		}
	}
	return phases
}

// inverts reports whether an entry gives to its partner with a minus.
func (s step) inverts(entry uint32) bool {
	return (bits.OnesCount32(entry&s.signs)%2 == 1) != s.negative
}

// fill runs the butterflies.
func (l *layout) fill(weights func(factor) (stay, flip float64)) []float64 {
	entries := make([]float64, len(l.labels))
	entries[0] = 1
	for _, s := range l.steps {
		stay, flip := weights(s.factor)
		if s.doubles() {
			for entry, value := range entries[:s.size] {
				entries[entry] = stay * value
				entries[int(s.size)+entry] = flip * value
			}
			continue
		}
		if s.negative {
			flip = -flip
		}
		byParity := [2]float64{flip, -flip}
		top := uint32(1) << (bits.Len32(s.mask) - 1)
		for start := uint32(0); start < s.size; start += 2 * top {
			for entry := start; entry < start+top; entry++ {
				partner := entry ^ s.mask
				a, b := entries[entry], entries[partner]
				entries[entry] = stay*a + byParity[bits.OnesCount32(partner&s.signs)&1]*b
				entries[partner] = stay*b + byParity[bits.OnesCount32(entry&s.signs)&1]*a
			}
		}
	}
	return entries
}

// amplitudes returns that of each label.
func (l *layout) amplitudes(angles []float64, labelBits int) []complex128 {
	entries := l.fill(func(f factor) (stay, flip float64) {
		angle := 0.0
		for _, term := range f.terms {
			angle += term.Value * angles[term.Index]
		}
		flip, stay = math.Sincos(angle)
		return stay, flip
	})
	var powers [4]complex128
	for phase := range powers {
		powers[phase] = logical.Turn(1, phase)
	}
	amplitudes := make([]complex128, 1<<labelBits)
	for entry, value := range entries {
		amplitudes[l.labels[entry]] += complex(value, 0) * powers[l.phases[entry]]
	}
	return amplitudes
}
