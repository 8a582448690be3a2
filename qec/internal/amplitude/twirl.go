package amplitude

import (
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/rotation"
)

// Physical twirling leaves each Pauli operator on the qubits with the square of its amplitude. Sets of axes that
// differ by a relation make the same operator, and so still interfere.

// component is a set of axes whose operator, under twirling, is independent of the others'.
type component struct {
	axes []int
	// rows are independent, have a bit for each of axes, and tell the component's Pauli operators apart.
	rows []gf2.Vec
}

// componentsOf returns the components, largest first. A relation joins its own axes, and any other axis that
// anticommutes with the part of the relation before it, since that one changes the sign of the interference.
func componentsOf(c *rotation.Circuit) []component {
	leaders := gf2.Range(len(c.Axes))
	leaderOf := func(axis int) int {
		for leaders[axis] != axis {
			leaders[axis] = leaders[leaders[axis]]
			axis = leaders[axis]
		}
		return axis
	}
	for _, relation := range c.Relations {
		members := relation.Ones()
		for axis := relation.First(); axis <= relation.Last(); axis++ {
			inverts := false
			for _, member := range members {
				if member < axis && !c.Axes[member].Commutes(c.Axes[axis]) {
					inverts = !inverts
				}
			}
			if inverts || relation.Has(axis) {
				leaders[leaderOf(axis)] = leaderOf(members[0])
			}
		}
	}
	byLeader := make([][]int, len(c.Axes))
	for axis := range c.Axes {
		leader := leaderOf(axis)
		byLeader[leader] = append(byLeader[leader], axis)
	}
	var components []component
	for _, axes := range byLeader {
		if axes != nil {
			components = append(components, newComponent(c, axes))
		}
	}
	slices.SortStableFunc(components, func(a, b component) int { return len(b.rows) - len(a.rows) })
	return components
}

func newComponent(c *rotation.Circuit, axes []int) component {
	var xs, zs []gf2.Vec
	for _, axis := range axes {
		xs = append(xs, c.Axes[axis].X)
		zs = append(zs, c.Axes[axis].Z)
	}
	rows := slices.Concat(gf2.Transpose(xs, c.Code.N), gf2.Transpose(zs, c.Code.N))
	return component{axes: axes, rows: gf2.Independent(rows)}
}

// SumsTwirl reports whether [Table.Twirled] is affordable.
func SumsTwirl(c *prepared.Circuit) bool {
	const mostProducts = 1 << 31
	if len(c.Relations) == 0 {
		return true
	}
	products, reachedBits := 0, 0
	for _, part := range componentsOf(c.Circuit) {
		if len(part.rows) > MaxBits {
			return false
		}
		products += 1 << (reachedBits + len(part.rows))
		reachedBits = min(reachedBits+len(part.rows), c.LabelBits())
	}
	return products <= mostProducts
}

// Twirled returns the chance of each label, on average over a random Pauli operator around the cycle.
func (t *Table) Twirled(angles []float64) []float64 {
	if len(t.Circuit.Relations) == 0 {
		return t.chances(func(axis int) (stay, flip float64) {
			sin, cos := math.Sincos(angles[axis])
			return cos * cos, sin * sin
		})
	}
	columns := t.Circuit.Columns()
	chances := make([]float64, 1<<t.Circuit.LabelBits())
	next := make([]float64, len(chances))
	chances[0] = 1
	for _, part := range t.components() {
		labels, ofPart := part.operators(t.Circuit.Circuit, columns, angles)
		clear(next)
		for label, chance := range chances {
			if chance == 0 {
				continue
			}
			for operator, added := range labels {
				next[uint32(label)^added] += chance * ofPart[operator]
			}
		}
		chances, next = next, chances
	}
	return chances
}

// operators returns the label and the chance of each of the component's Pauli operators.
func (p component) operators(
	c *rotation.Circuit, columns []uint32, angles []float64,
) (labels []uint32, chances []float64) {
	own := make([]uint32, len(p.axes))
	for bit, row := range p.rows {
		for _, place := range row.Ones() {
			own[place] |= 1 << bit
		}
	}
	l := rotationLayout(c, p.axes, own)
	labels = make([]uint32, 1<<len(p.rows))
	for entry, label := range l.spanOf(func(f factor) uint32 { return columns[f.axis()] }) {
		labels[l.labels[entry]] = label
	}
	for _, amplitude := range l.amplitudes(angles, len(p.rows)) {
		chances = append(chances, logical.Squared(amplitude))
	}
	return labels, chances
}
