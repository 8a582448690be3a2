package calibration

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/cblas128"
	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/mat"

	"github.com/proseqec/proseqec/qec"
)

// markov is a stationary, reversible chain of angles, in the basis where its step is symmetric.
type markov struct {
	angles []float64
	roots  []float64 // of the stationary probabilities: the vector v that a step leaves unchanged
	step   mat.Matrix
}

// A stretch of cycles has a transfer operator M, and ⟨Γ⟩ = vᵀMv. Its departures from v are carried
// on their own, because M is too close to the bare chain to show them.
type stretch struct {
	operator cblas128.General
	change   complex128   // vᵀMv − 1
	row      []complex128 // vᵀM − vᵀ
	column   []complex128 // Mv − v
}

func vector(data []complex128) cblas128.Vector {
	return cblas128.Vector{N: len(data), Inc: 1, Data: data}
}

func square(size int) cblas128.General {
	return cblas128.General{Rows: size, Cols: size, Stride: size, Data: make([]complex128, size*size)}
}

// extended appends a stretch, but finds only the change and the row, which need no product of matrices.
func (s stretch) extended(next stretch) stretch {
	row := slices.Clone(next.row)
	cblas128.Gemv(blas.Trans, 1, next.operator, vector(s.row), 1, vector(row))
	return stretch{change: s.change + next.change + cblas128.Dotu(vector(s.row), vector(next.column)), row: row}
}

// then appends a stretch.
func (s stretch) then(next stretch) stretch {
	both := s.extended(next)
	both.column = slices.Clone(s.column)
	cblas128.Gemv(blas.NoTrans, 1, s.operator, vector(next.column), 1, vector(both.column))
	both.operator = square(len(s.row))
	cblas128.Gemm(blas.NoTrans, blas.NoTrans, 1, s.operator, next.operator, 0, both.operator)
	return both
}

// oneCycle is the stretch of the given cycle of a run, from a channel for each state.
func (m markov) oneCycle(r run, cycle int, channels []qec.Channel) stretch {
	size := len(channels)
	s := stretch{operator: square(size), row: make([]complex128, size), column: make([]complex128, size)}
	for from, channel := range channels {
		change, root := r.change(channel, cycle), complex(m.roots[from], 0)
		s.column[from] = change * root
		s.change += change * root * root
		steps := s.operator.Data[from*size : (from+1)*size]
		for to := range steps {
			steps[to] = complex(m.step.At(from, to), 0)
		}
		cmplxs.AddScaled(s.row, s.column[from], steps)
		cmplxs.Scale(1+change, steps)
	}
	return s
}

func (m markov) infidelity(r run, channelAt cycle) float64 {
	size := len(m.angles)
	channels := make([]qec.Channel, size)
	for state, angle := range m.angles {
		channels[state] = channelAt(angle)
	}
	period := make([]stretch, len(r.pattern()))
	for cycle := range period {
		period[cycle] = m.oneCycle(r, cycle, channels)
	}
	total, left := stretch{row: make([]complex128, size)}, r.cycles
	// A product of matrices costs as much as `size` extensions, so short runs go cycle by cycle.
	if periods := r.cycles / len(period); periods > size {
		power := period[0]
		for _, next := range period[1:] {
			power = power.then(next)
		}
		for ; periods > size; periods /= 2 {
			if periods%2 == 1 {
				total = total.extended(power)
			}
			power = power.then(power)
		}
		for range periods {
			total = total.extended(power)
		}
		left = r.cycles % len(period)
	}
	for cycle := range left {
		total = total.extended(period[cycle%len(period)])
	}
	return infidelity(total.change)
}
