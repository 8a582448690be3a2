package noise

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Placement puts the angles of one source among those of a whole cycle. Angles in the same row add.
type Placement struct {
	// Rows has the row of each of the source's angles, and Size is the number of rows.
	Rows []int
	Size int
}

// InOrder returns the placement that leaves so many angles as they are.
func InOrder(count int) Placement {
	p := Placement{Rows: make([]int, count), Size: count}
	for i := range p.Rows {
		p.Rows[i] = i
	}
	return p
}

func (p Placement) inOrder() bool { return slices.Equal(p.Rows, InOrder(p.Size).Rows) }

// Spread returns the rows that a cycle's angles come to.
func (p Placement) Spread(angles []float64) []float64 {
	rows := make([]float64, p.Size)
	p.spreadInto(rows, angles)
	return rows
}

func (p Placement) spreadInto(rows, angles []float64) {
	clear(rows)
	for i, angle := range angles {
		rows[p.Rows[i]] += angle
	}
}

// Combine does the same for angles that are linear combinations, each given by its coefficients.
// Trailing zeros may be left out, and are in the result.
func (p Placement) Combine(coefficients [][]float64) [][]float64 {
	rows := make([][]float64, p.Size)
	for i, ofAngle := range coefficients {
		row := rows[p.Rows[i]]
		row = append(row, make([]float64, max(0, len(ofAngle)-len(row)))...)
		floats.Add(row[:len(ofAngle)], ofAngle)
		rows[p.Rows[i]] = row
	}
	return rows
}

// split returns a placement that only adds, and one that only moves its rows to where they belong.
func (p Placement) split() (adding, moving Placement) {
	moving.Size = p.Size
	places := map[int]int{}
	for _, row := range p.Rows {
		if _, seen := places[row]; !seen {
			places[row] = len(moving.Rows)
			moving.Rows = append(moving.Rows, row)
		}
		adding.Rows = append(adding.Rows, places[row])
	}
	adding.Size = len(moving.Rows)
	return adding, moving
}

// overCycles repeats the placement for the angles of so many cycles, one after another.
func (p Placement) overCycles(cycles int) Placement {
	all := Placement{Size: cycles * p.Size}
	for cycle := range cycles {
		for _, row := range p.Rows {
			all.Rows = append(all.Rows, cycle*p.Size+row)
		}
	}
	return all
}

// Placed returns the noise with its angles in their rows.
func (g *Gaussian) Placed(p Placement) *Gaussian {
	if p.inOrder() {
		return g
	}
	placed := &Gaussian{Mean: p.Spread(g.Mean)}
	for _, part := range g.Parts {
		part.Space = part.Space.placed(p)
		placed.Parts = append(placed.Parts, part)
	}
	for _, whole := range g.Whole {
		cycles := len(whole.Matrix) / len(p.Rows)
		placed.Whole = append(placed.Whole, whole.placed(p.overCycles(cycles)))
	}
	return placed
}

// placed moves the factor along with the matrix, so that nothing is factored at the size of the whole cycle.
func (c *Covariance) placed(p Placement) *Covariance {
	factor := p.Combine(c.factor)
	anglesIn := make([][]int, p.Size)
	for i, row := range p.Rows {
		anglesIn[row] = append(anglesIn[row], i)
	}
	matrix := Square(p.Size, func(a, b int) float64 {
		if len(anglesIn[a]) == 1 && len(anglesIn[b]) == 1 {
			return c.Matrix[anglesIn[a][0]][anglesIn[b][0]]
		}
		// Where added angles cancel, a sum of covariances would be rounding, and not that of what is drawn.
		shared := min(len(factor[a]), len(factor[b]))
		return floats.Dot(factor[a][:shared], factor[b][:shared])
	})
	return &Covariance{Matrix: matrix, factor: factor, rank: c.rank}
}

// Placed returns the noise with its angles in their rows.
func (t Telegraph) Placed(p Placement) Telegraph {
	fluctuators := len(t.Couplings[0])
	t.Couplings = p.Combine(t.Couplings)
	for i, row := range t.Couplings {
		if row == nil {
			t.Couplings[i] = make([]float64, fluctuators)
		}
	}
	return t
}

// Placed returns the record with its angles in their rows, or refuses a copy that would be too large.
func (r Record) Placed(p Placement) (Record, error) {
	const mostValues = 1 << 26
	if p.inOrder() {
		return r, nil
	}
	if len(r.Angles) > mostValues/p.Size {
		return Record{}, fmt.Errorf("the trace's %d cycles, each with the %d angles of all sources, pass the "+
			"limit of %d values; use a shorter trace, or fit it", len(r.Angles), p.Size, mostValues)
	}
	placed := Record{Angles: make([][]float64, len(r.Angles)), Shot: r.Shot}
	for cycle, angles := range r.Angles {
		placed.Angles[cycle] = p.Spread(angles)
	}
	return placed, nil
}
