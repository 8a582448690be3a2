package amplitude_test

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/rotation"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// This file follows state vectors. Of the library it uses only the parser, and the choice of logical operators.

// circuitOf takes a letter for an axis on each qubit, or a Pauli string.
func circuitOf(generators, about string) *prepared.Circuit {
	code := fixture.Must(prepared.New(strings.Fields(generators)))
	var axes []stabilizer.Pauli
	for _, entry := range strings.Fields(about) {
		if len(entry) == 1 {
			axes = append(axes, rotation.About(entry[0], code.N)...)
		} else {
			axes = append(axes, fixture.Must(stabilizer.Parse(entry)))
		}
	}
	return fixture.Must(code.NewCircuit(axes))
}

// pauli is a sign times a product of letters.
type pauli struct {
	x, z     int
	negative bool
}

func pauliOf(p stabilizer.Pauli) pauli { return pauli{int(p.X[0]), int(p.Z[0]), p.Negative()} }

func odd(mask int) bool { return bits.OnesCount(uint(mask))%2 == 1 }

func (p pauli) anticommutes(q pauli) bool { return odd(p.x&q.z ^ p.z&q.x) }

type state []complex128

func (p pauli) on(v state) state {
	phase := []complex128{1, 1i, -1, -1i}[bits.OnesCount(uint(p.x&p.z))%4]
	result := make(state, len(v))
	for i, amplitude := range v {
		if odd(i&p.z) != p.negative {
			amplitude = -amplitude
		}
		result[i^p.x] = phase * amplitude
	}
	return result
}

func mixed(a complex128, v state, b complex128, w state) state {
	sum := make(state, len(v))
	for i := range sum {
		sum[i] = a*v[i] + b*w[i]
	}
	return sum
}

func inner(v, w state) (sum complex128) {
	for i := range v {
		sum += cmplx.Conj(v[i]) * w[i]
	}
	return sum
}

type literal struct {
	axes        []pauli
	words       []state   // the logical basis; the first logical qubit is the highest bit
	corrections [][]pauli // the likeliest of each syndrome
}

func newLiteral(c *prepared.Circuit, eigenspace string, flips []float64) literal {
	var l literal
	var generators, logicals []pauli
	for _, axis := range c.Axes {
		l.axes = append(l.axes, pauliOf(axis))
	}
	for i, generator := range c.Code.Generators {
		p := pauliOf(generator)
		p.negative = p.negative != (eigenspace[i] == '1')
		generators = append(generators, p)
	}
	for _, z := range c.Tableau.LogicalZ {
		logicals = append(logicals, pauliOf(z))
	}
	zero := make(state, 1<<c.Code.N)
	for i := range zero {
		zero[i] = cmplx.Rect(1+float64(i%7), float64(i*i))
	}
	for _, p := range slices.Concat(generators, logicals) {
		zero = mixed(1, zero, 1, p.on(zero))
	}
	l.words = []state{mixed(1/cmplx.Sqrt(inner(zero, zero)), zero, 0, zero)}
	for _, x := range slices.Backward(c.Tableau.LogicalX) {
		logicals = append(logicals, pauliOf(x))
		for _, word := range l.words {
			l.words = append(l.words, pauliOf(x).on(word))
		}
	}
	l.decode(generators, logicals, flips)
	return l
}

func (l *literal) decode(generators, logicals []pauli, flips []float64) {
	signature := func(p pauli, operators []pauli) (result int) {
		for i, operator := range operators {
			if p.anticommutes(operator) {
				result |= 1 << i
			}
		}
		return result
	}
	chances := map[pauli]float64{{}: 1}
	for i, axis := range l.axes {
		next := map[pauli]float64{}
		for p, chance := range chances {
			next[p] += chance * (1 - flips[i])
			next[pauli{x: p.x ^ axis.x, z: p.z ^ axis.z}] += chance * flips[i]
		}
		chances = next
	}
	type class struct {
		example pauli
		chance  float64
	}
	bySyndrome := map[int]map[int]class{}
	for p, chance := range chances {
		syndrome, logical := signature(p, generators), signature(p, logicals)
		if bySyndrome[syndrome] == nil {
			bySyndrome[syndrome] = map[int]class{}
		}
		bySyndrome[syndrome][logical] = class{p, bySyndrome[syndrome][logical].chance + chance}
	}
	for _, classes := range bySyndrome {
		best := 0.0
		for _, c := range classes {
			best = max(best, c.chance)
		}
		var tied []pauli
		for _, c := range classes {
			if c.chance >= best*(1-1e-11) {
				tied = append(tied, c.example)
			}
		}
		l.corrections = append(l.corrections, tied)
	}
}

// logicalPaulis returns them in the order II, IX, IY, IZ, XI, …, as they act on the index of a word.
func (l literal) logicalPaulis() []pauli {
	paulis := []pauli{{}}
	for range bits.Len(uint(len(l.words))) - 1 {
		var longer []pauli
		for _, p := range paulis {
			for _, letter := range []pauli{{}, {x: 1}, {x: 1, z: 1}, {z: 1}} {
				longer = append(longer, pauli{x: p.x<<1 | letter.x, z: p.z<<1 | letter.z})
			}
		}
		paulis = longer
	}
	return paulis
}

// transfer returns one cycle's Pauli transfer matrix, row after row, with a Pauli operator around the rotations.
func (l literal) transfer(angles []float64, around pauli) []float64 {
	var turned []state
	for _, v := range l.words {
		v = around.on(v)
		for i, axis := range l.axes {
			v = mixed(complex(math.Cos(angles[i]), 0), v, complex(0, -math.Sin(angles[i])), axis.on(v))
		}
		turned = append(turned, around.on(v))
	}
	paulis := l.logicalPaulis()
	dimension := len(l.words)
	matrix := make([]float64, len(paulis)*len(paulis))
	for _, tied := range l.corrections {
		for _, correction := range tied {
			// The code space holds just the part of the corrected state that had this syndrome.
			columns := make([]state, dimension)
			for a, v := range turned {
				corrected := correction.on(v)
				for _, word := range l.words {
					columns[a] = append(columns[a], inner(word, corrected))
				}
			}
			for row, output := range paulis {
				for a, image := range columns {
					measured := output.on(image)
					for b, other := range columns {
						overlap := inner(other, measured) / complex(float64(dimension*len(tied)), 0)
						for column, input := range paulis {
							if input.x == a^b {
								unit := make(state, dimension)
								unit[b] = 1
								matrix[row*len(paulis)+column] += real(input.on(unit)[a] * overlap)
							}
						}
					}
				}
			}
		}
	}
	return matrix
}
