package record

import (
	"math"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/amplitude"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/logical"
)

// logicalState is what a circuit's rotations have done to each lane's logical qubits, besides the drawn errors.
type logicalState interface {
	start()
	// chance returns that of a syndrome in this cycle.
	chance(lane, syndrome int) float64
	// advance takes the syndrome that was asked for last, and the class of the error that stands for it.
	advance(lane, class int)
	// chances returns that of each class after the cycles so far. It is valid until the next call.
	chances(lane int) []float64
}

// leastInvertible is the least chance that a state can be normalised by.
const leastInvertible = 1e-300

func newLogicalState(a *logical.Algebra, table *amplitude.Evaluator, coherent bool) logicalState {
	multiplier := a.NewMultiplier(coherent)
	classes := a.Classes()
	if !coherent {
		s := &twirledState{table: table, multiplier: multiplier}
		s.cycle, s.corrected, s.after = make([]float64, classes), make([]float64, classes), make([]float64, classes)
		for lane := range s.runs {
			s.runs[lane] = make([]float64, classes)
		}
		return s
	}
	s := &coherentState{table: table, multiplier: multiplier, squares: make([]float64, classes)}
	s.cycle, s.after = make([]complex128, classes), make([]complex128, classes)
	for lane := range s.runs {
		s.runs[lane] = make([]complex128, classes)
	}
	return s
}

// twirledState holds the chances of the classes.
type twirledState struct {
	table      *amplitude.Evaluator
	multiplier *logical.Multiplier
	runs       [lanes.Width][]float64

	cycle, corrected, after []float64
	latest                  float64 // the sum of cycle
}

func (s *twirledState) start() {
	for _, chances := range s.runs {
		clear(chances)
		chances[0] = 1
	}
}

func (s *twirledState) chance(lane, syndrome int) float64 {
	s.table.Chances(s.cycle, syndrome, lane)
	s.latest = floats.Sum(s.cycle)
	if s.latest < leastInvertible {
		return 0
	}
	return s.latest
}

func (s *twirledState) advance(lane, class int) {
	scale := 1 / s.latest
	for before, chance := range s.cycle {
		s.corrected[before^class] = scale * chance
	}
	s.multiplier.Convolve(s.after, s.corrected, s.runs[lane])
	s.runs[lane], s.after = s.after, s.runs[lane]
}

func (s *twirledState) chances(lane int) []float64 {
	for class, chance := range s.runs[lane] {
		s.after[class] = max(0, chance) // a transform may round below zero
	}
	return s.after
}

// coherentState holds an operator M with the norm 1, by class. A syndrome K may reveal something of the logical
// qubits, and so its chance is the squared norm of K·M.
type coherentState struct {
	table      *amplitude.Evaluator
	multiplier *logical.Multiplier
	runs       [lanes.Width][]complex128

	cycle, after []complex128
	squares      []float64
	latest       float64 // the squared norm of after
}

func (s *coherentState) start() {
	for _, operator := range s.runs {
		clear(operator)
		operator[0] = 1
	}
}

func (s *coherentState) chance(lane, syndrome int) float64 {
	const lostToRounding = 1e-24
	s.table.Amplitudes(s.cycle, syndrome, lane)
	alone := s.square(s.cycle)
	if alone < leastInvertible {
		return 0
	}
	s.multiplier.Multiply(s.after, s.cycle, s.runs[lane])
	s.latest = s.square(s.after)
	if s.latest < max(lostToRounding*alone, leastInvertible) {
		return 0
	}
	return s.latest
}

// square fills squares, and returns their sum.
func (s *coherentState) square(amplitudes []complex128) float64 {
	for class, a := range amplitudes {
		s.squares[class] = logical.Squared(a)
	}
	return floats.Sum(s.squares)
}

func (s *coherentState) advance(lane, class int) {
	s.multiplier.Correct(s.runs[lane], s.after, uint32(class))
	cmplxs.ScaleReal(1/math.Sqrt(s.latest), s.runs[lane])
}

func (s *coherentState) chances(lane int) []float64 {
	s.square(s.runs[lane])
	return s.squares
}
