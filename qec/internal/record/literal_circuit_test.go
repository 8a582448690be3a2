package record

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/rotation"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// This file takes the literal sum to any axes and several logical qubits. Of the library it uses only the choice of
// logical operators.

// about returns the experiment with its angles on axes: a letter for one on each qubit, or a Pauli string.
func (l literal) about(entries string) literal {
	for _, entry := range strings.Fields(entries) {
		if len(entry) > 1 {
			l.axes = append(l.axes, entry)
			continue
		}
		for _, axis := range rotation.About(entry[0], l.qubits()) {
			l.axes = append(l.axes, axis.Letters())
		}
	}
	tableau := fixture.Must(prepared.New(l.generators)).Tableau()
	for i := range tableau.LogicalX {
		l.logicals = append(l.logicals, tableau.LogicalX[i].String(), tableau.LogicalZ[i].String())
	}
	return l
}

// withFlipsAsRotations replaces the X flips of a steady experiment by rotations that err as often.
func (l literal) withFlipsAsRotations() literal {
	l.angles = slices.Repeat([][]float64{slices.Concat(l.angles[0], sinesToAngles(l.faults.X))}, len(l.angles))
	l.expected = [][]float64{slices.Concat(l.expected[0], l.faults.X)}
	l.faults.X = nil
	return l.about("Z X")
}

func sinesToAngles(squares []float64) (angles []float64) {
	for _, square := range squares {
		angles = append(angles, math.Asin(math.Sqrt(square)))
	}
	return angles
}

func (l literal) circuit(code *prepared.Code) *prepared.Circuit {
	if l.axes == nil {
		return nil
	}
	var axes []stabilizer.Pauli
	for _, axis := range l.axes {
		axes = append(axes, fixture.Must(stabilizer.Parse(axis)))
	}
	return fixture.Must(code.NewCircuit(axes))
}

// paired keeps the part of a state in which a logical qubit is still maximally entangled with its reference.
func (l literal) paired(d density, qubit int) density {
	x, z := parseWord(l.logicals[2*qubit]), parseWord(l.logicals[2*qubit+1])
	x.x |= 1 << (l.qubits() + qubit)
	z.z |= 1 << (l.qubits() + qubit)
	return d.sandwich(0.5, 0.5, x).sandwich(0.5, 0.5, z)
}

func (l literal) bellPairs() density {
	size := 1 << (l.qubits() + len(l.logicals)/2)
	d := make(density, size*size)
	for state := range size {
		d[state*size+state] = 1
	}
	for qubit := range len(l.logicals) / 2 {
		d = l.paired(d, qubit)
	}
	return l.project(d, 0)
}

// twirls lists the operators that the protocol may put around a cycle.
func (l literal) twirls() []word {
	if l.twirled {
		return l.allErrors()
	}
	group := []word{{}}
	if l.rule == bare {
		return group
	}
	for _, text := range l.logicals {
		for _, member := range group {
			group = append(group, member.times(parseWord(text)))
		}
	}
	return group
}

func (l literal) rotateAboutAxes(d density, cycle int) density {
	sum := make(density, len(d))
	twirls := l.twirls()
	for _, around := range twirls {
		turned := d.under(around)
		for i, angle := range l.angles[cycle] {
			sin, cos := math.Sincos(angle)
			turned = turned.sandwich(complex(cos, 0), complex(0, -sin), l.axis(i))
		}
		sum.add(1/float64(len(twirls)), turned.under(around))
	}
	return sum
}

// failures returns the process infidelity of the block, and then of each of several logical qubits.
func (l literal) failures() []float64 {
	end := l.corrected()
	failures := []float64{1 - real(cmplxs.Dot(l.entangled(), end))}
	for qubit := range len(l.logicals) / 2 {
		kept, size := l.paired(end, qubit), end.size()
		failure := 1.0
		for state := range size {
			failure -= real(kept[state*size+state])
		}
		failures = append(failures, failure)
	}
	if len(failures) == 2 {
		return failures[:1]
	}
	return failures
}
