package engine

import (
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/prepared"
)

// merging is a Cycle that first moves the angles of qubits that act alike onto one of them.
//
// Where Z_a Z_b is a stabilizer, turning both qubits is the same as turning one by the signed sum of
// their angles. The channel does not change. But the frontier's proposal, which knows no
// interference, then sees whether the two add or cancel.
type merging struct {
	Cycle
	matrix *lanes.Matrix
	merged []lanes.Row
}

// mergingMatrix returns the matrix that adds each qubit's angle to the first qubit with the same
// label, and whether any two have one.
func mergingMatrix(code *prepared.Code, signs gf2.Vec) (matrix *lanes.Matrix, merges bool) {
	labels := gf2.Transpose(append([]gf2.Vec{code.Class}, code.Checks...), code.N)
	firstWith := map[string]int{}
	rows := make([][]lanes.Term, code.N)
	for q, label := range labels {
		first, seen := firstWith[label.Key()]
		if !seen {
			first = q
			firstWith[label.Key()] = q
		}
		// The engine applies the first qubit's own sign afterwards.
		rows[first] = append(rows[first], lanes.Term{Index: int64(q), Value: signs.Sign(q) * signs.Sign(first)})
	}
	matrix = &lanes.Matrix{}
	for _, terms := range rows {
		matrix.AddRow(terms...)
	}
	return matrix, len(firstWith) < code.N
}

func (m *merging) Channel(cycle int, angles []lanes.Row, channel *[2]lanes.Row) {
	m.matrix.Apply(m.merged, angles, 0)
	m.Cycle.Channel(cycle, m.merged, channel)
}
