package qec

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// neighbourhood says which qubits are nearest neighbours: those at the least distance that any two have.
type neighbourhood struct {
	points [][]float64
	reach  float64
}

func newNeighbourhood(points [][]float64) neighbourhood {
	const slack = 1.01 // coordinates are often rounded, as 0.866 is
	least := math.Inf(1)
	for i, point := range points {
		for _, earlier := range points[:i] {
			if distance := floats.Distance(point, earlier, 2); distance > 0 {
				least = min(least, distance)
			}
		}
	}
	return neighbourhood{points: points, reach: slack * least}
}

func (n neighbourhood) joins(a, b int) bool {
	return floats.Distance(n.points[a], n.points[b], 2) <= n.reach
}

// pairs yields the neighbours in the order of their first qubit, and then of their second.
func (n neighbourhood) pairs(yield func(first, second int) bool) {
	for first := range n.points {
		for second := first + 1; second < len(n.points); second++ {
			if n.joins(first, second) && !yield(first, second) {
				return
			}
		}
	}
}

// pieces splits qubits into the sets that neighbours connect.
func (n neighbourhood) pieces(qubits []int) [][]int {
	var pieces [][]int
	rest := slices.Clone(qubits)
	for len(rest) > 0 {
		piece := []int{rest[0]}
		rest = rest[1:]
		for i := 0; i < len(piece); i++ {
			apart := rest[:0]
			for _, q := range rest {
				if n.joins(piece[i], q) {
					piece = append(piece, q)
				} else {
					apart = append(apart, q)
				}
			}
			rest = apart
		}
		pieces = append(pieces, piece)
	}
	return pieces
}

// mayWrap reports whether the coordinates may be those of a closed surface that was cut open. The
// usual codes on one have several logical qubits.
func (c *Code) mayWrap() bool { return c.info.Coordinates != nil && c.LogicalQubits() > 1 }

// wrapWarnings are for noise that goes by the coordinates, where those may hide who is next to whom.
func (c *Code) wrapWarnings() []string {
	if !c.mayWrap() {
		return nil
	}
	near := newNeighbourhood(c.info.Coordinates)
	for i, generator := range c.inner.Generators {
		if len(near.pieces(generator.Support().Ones())) > 1 {
			return []string{fmt.Sprintf(`generator %d joins qubits that are no neighbours by their coordinates, as `+
				`across the edges of a torus; length and about "ZZ" go by plain distance, and do not wrap around. `+
				"To wrap, give a covariance, or the pairs as Pauli strings", i+1)}
		}
	}
	return nil
}
