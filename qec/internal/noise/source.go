// Package noise turns noise models into streams of angles, a batch of realizations at a time.
//
// A [Source] is a distribution of angles over qubits and cycles. Its [Plan] fixes how a run uses its
// random numbers, opening the plan gives a [Process], and each goroutine takes a [Stream] from that.
// A stream yields one cycle at a time, as a row per qubit and a realization per lane.
//
// Gaussian angles are independent normal draws times a Cholesky factor of their covariance. The
// factor has only as many columns as the matrix has rank, so singular matrices are ordinary. The
// correlation exp(−lag/τ) in time comes from the recursion
//
//	θ ← a·θ + √(1 − a²)·factor·normals,  a = exp(−1/τ),
//
// which starts in its stationary state and keeps no history. Any other correlation streams from a
// cascade of frequency bands, or is drawn for all cycles at once and played back. [Telegraph] switches
// signs at random, [Record] replays measured angles, [Custom] calls a function, and [Sum] adds
// independent sources. Outside the paper's model a row belongs to an axis and not to a qubit, and a
// [Placement] puts each source's angles among those of all.
//
// Every process also states its dephasing ⟨exp(2iθ)⟩ − 1, which gives the decoder its flip
// probabilities. The 1 is left out so that weak noise keeps its digits.
package noise

import (
	"fmt"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// maxHeld is the most angles of one realization that a source may keep in memory.
const maxHeld = 1 << 21

// Source is a distribution of angles.
type Source interface {
	// Plan says how a run of so many cycles is drawn. Runs with equal plans share realizations.
	// degree is the power of the angles that is being averaged, or 0 for plain sampling.
	Plan(cycles, degree int) (Plan, error)
	Open(plan Plan) (*Process, error)
}

// Plan fixes the random numbers behind a run.
type Plan struct {
	// Horizon is the number of cycles drawn at once, or 0 where they are drawn one by one.
	Horizon int
	// Tilt is the degree for which a record's large angles are favoured, or 0.
	Tilt int
	// HastenedOver is the length of the runs in which rare telegraph switches are favoured, or 0.
	HastenedOver int
}

// Process is a source that is ready to draw.
type Process struct {
	// Dephasing holds ⟨exp(2iθ)⟩ − 1 for each cycle and qubit. A stationary process has one cycle.
	Dephasing [][]complex128
	NewStream func() Stream
	Warnings  []string
}

// Stream draws realizations. One goroutine uses it at a time.
type Stream interface {
	// Start begins a batch. By the end of the run, weight is multiplied by each lane's likelihood ratio.
	Start(rng *lanes.Rand, weight *lanes.Row) error
	// Next returns the next cycle's angles, a row per qubit. The caller must not change them.
	Next() []lanes.Row
}

// Flips returns ⟨sin²θ⟩ for each cycle and qubit.
func Flips(dephasing [][]complex128) [][]float64 {
	flips := make([][]float64, len(dephasing))
	for r, row := range dephasing {
		for _, d := range row {
			flips[r] = append(flips[r], min(1, max(0, -real(d)/2)))
		}
	}
	return flips
}

// At returns the entry for a cycle from a list that has one per cycle, or one for all.
func At[T any](byCycle []T, cycle int) T { return byCycle[min(cycle, len(byCycle)-1)] }

// joint returns the dephasing of a sum of two independent angles.
func joint(a, b complex128) complex128 { return a + b + a*b }

// checkHeld refuses a realization that is too large to keep in memory.
func checkHeld(cycles, series int) error {
	if cycles > maxHeld/max(series, 1) {
		return fmt.Errorf("this noise is drawn whole: %d cycles of %d series pass the limit of %d values; "+
			"use fewer cycles, or Tau, which has no such limit", cycles, series, maxHeld)
	}
	return nil
}

// Sum adds independent sources.
type Sum []Source

// Plan implements Source.
func (s Sum) Plan(cycles, degree int) (Plan, error) {
	var plan Plan
	for _, source := range s {
		other, err := source.Plan(cycles, degree)
		if err != nil {
			return Plan{}, err
		}
		plan.Tilt = max(plan.Tilt, other.Tilt)
		plan.HastenedOver = max(plan.HastenedOver, other.HastenedOver)
		// The shortest horizon holds for all; 0 sets no limit.
		if plan.Horizon == 0 || other.Horizon != 0 && other.Horizon < plan.Horizon {
			plan.Horizon = other.Horizon
		}
	}
	return plan, nil
}

// Open implements Source.
func (s Sum) Open(plan Plan) (*Process, error) {
	sum := &Process{}
	var makers []func() Stream
	for _, source := range s {
		part, err := source.Open(plan)
		if err != nil {
			return nil, err
		}
		makers = append(makers, part.NewStream)
		sum.Warnings = append(sum.Warnings, part.Warnings...)
		if sum.Dephasing == nil {
			sum.Dephasing = part.Dephasing
		} else {
			sum.Dephasing = jointByCycle(part.Dephasing, sum.Dephasing)
		}
	}
	qubits := len(sum.Dephasing[0])
	sum.NewStream = adding(makers, qubits)
	return sum, nil
}

// jointByCycle applies joint to each cycle and qubit. Either side may have one cycle for all.
func jointByCycle(a, b [][]complex128) [][]complex128 {
	both := make([][]complex128, max(len(a), len(b)))
	for r := range both {
		for q, d := range At(a, r) {
			both[r] = append(both[r], joint(d, At(b, r)[q]))
		}
	}
	return both
}

// adding returns a maker of streams that add up one stream from each maker.
func adding(makers []func() Stream, qubits int) func() Stream {
	if len(makers) == 1 {
		return makers[0]
	}
	identity := &lanes.Matrix{}
	for q := range qubits {
		identity.AddRow(lanes.Term{Index: int64(q), Value: 1})
	}
	return func() Stream {
		s := &sumStream{identity: identity, angles: make([]lanes.Row, qubits)}
		for _, newStream := range makers {
			s.parts = append(s.parts, newStream())
		}
		return s
	}
}

type sumStream struct {
	parts    []Stream
	identity *lanes.Matrix // so that the vector kernel of Apply does the adding
	angles   []lanes.Row
}

func (s *sumStream) Start(rng *lanes.Rand, weight *lanes.Row) error {
	for _, part := range s.parts {
		if err := part.Start(rng, weight); err != nil {
			return err
		}
	}
	return nil
}

func (s *sumStream) Next() []lanes.Row {
	keep := 0.0 // the first part overwrites the last cycle's angles, and the others add to it
	for _, part := range s.parts {
		s.identity.Apply(s.angles, part.Next(), keep)
		keep = 1
	}
	return s.angles
}

// held plays back angles that were drawn for all cycles at once.
type held struct {
	rows []lanes.Row // cycle after cycle
	n    int         // rows per cycle
	next int         // the first row of the next cycle
	draw func(rng *lanes.Rand, rows []lanes.Row) error
}

func (h *held) Start(rng *lanes.Rand, _ *lanes.Row) error {
	h.next = 0
	return h.draw(rng, h.rows)
}

func (h *held) Next() []lanes.Row {
	first := h.next
	h.next += h.n
	return h.rows[first:h.next]
}
