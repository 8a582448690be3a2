package calibration

import (
	"math"
	"math/bits"

	"github.com/proseqec/proseqec/qec"
)

// shorSide is the number of rows, and of qubits in a row, of the nine-qubit Shor code.
const shorSide = 3

// flippedShor is that code with a common angle, and X and Z flips that are independent. The decoder then takes
// the two apart, and the X errors left on the qubits are a Markov chain that inverts angles.
type flippedShor struct {
	x, z  float64
	frame bool
}

// A shorState is what matters of the X errors so far.
type shorState struct {
	inverted [shorSide]int // the number of angles in each row
	failed   int           // 1 if the decoder has made a logical X
}

// A shorWeight is the chance of a state, and that chance times the mean of Γ − 1 in it.
type shorWeight struct {
	chance float64
	change complex128
}

const shorStates = 2 * (shorSide + 1) * (shorSide + 1) * (shorSide + 1)

func (s shorState) index() int {
	index := s.failed
	for _, count := range s.inverted {
		index = index*(shorSide+1) + count
	}
	return index
}

func shorStateAt(index int) (s shorState) {
	for row := shorSide - 1; row >= 0; row-- {
		s.inverted[row] = index % (shorSide + 1)
		index /= shorSide + 1
	}
	s.failed = index
	return s
}

func (s shorState) rows() rows {
	r := rows{columns: shorSide}
	for _, count := range s.inverted {
		r.sums = append(r.sums, float64(shorSide-2*count))
	}
	return r
}

// A shorMove is one way in which the X flips on a row change the state.
type shorMove struct {
	from, to int
	chance   float64
}

func (f flippedShor) moves(row int) (moves []shorMove) {
	const wholeRow = 1<<shorSide - 1
	for from := range shorStates {
		for flips := range uint(wholeRow + 1) {
			s := shorStateAt(from)
			hit := bits.OnesCount(flips)
			left := uint(0) // what the correction leaves
			if 2*hit > shorSide {
				s.failed ^= 1
				left = wholeRow
			}
			if f.frame {
				left = flips
			}
			before := uint(1)<<s.inverted[row] - 1
			s.inverted[row] = bits.OnesCount(before ^ left)
			moves = append(moves, shorMove{from, s.index(), patternChance(f.x, hit, shorSide)})
		}
	}
	return moves
}

func (f flippedShor) infidelity(r run, start [shorStates]shorWeight, angle float64) float64 {
	var channels [shorStates]qec.Channel
	for index := range channels {
		channels[index] = shorStateAt(index).rows().cycle(r.protocol, whiteLike(f.z))(angle)
	}
	var movesByRow [shorSide][]shorMove
	for row := range movesByRow {
		movesByRow[row] = f.moves(row)
	}
	weights := start
	for cycle := range r.cycles {
		for index, w := range weights {
			weights[index].change += r.change(channels[index], cycle) * (complex(w.chance, 0) + w.change)
		}
		for _, moves := range movesByRow {
			var next [shorStates]shorWeight
			for _, move := range moves {
				next[move.to].chance += move.chance * weights[move.from].chance
				next[move.to].change += complex(move.chance, 0) * weights[move.from].change
			}
			weights = next
		}
	}
	total := 0.0
	for index, w := range weights {
		if shorStateAt(index).failed == 1 {
			total += 2 * w.chance / 3
		} else {
			total += infidelity(w.change)
		}
	}
	return total
}

// shorStart returns the states that the trial's eigenspace, or now and then a random one, begins in.
func (t *trial) shorStart() (start [shorStates]shorWeight) {
	var s shorState
	if t.chance(0.8) {
		for row, sum := range t.rows.sums {
			s.inverted[row] = (shorSide - int(sum)) / 2
		}
		start[s.index()].chance = 1
		return start
	}
	t.model.Eigenspace = "random"
	const patterns = 1 << (shorSide * shorSide)
	for pattern := range uint(patterns) {
		for row := range s.inverted {
			s.inverted[row] = bits.OnesCount(pattern >> (shorSide * row) % (1 << shorSide))
		}
		start[s.index()].chance += 1. / patterns
	}
	return start
}

func withAllFlips(t *trial) {
	const mostCycles, mostForQuadrature = 1000, 30
	t.followWholeRuns()
	t.setRows(shorSide, shorSide)
	t.drawCycles(mostCycles)
	start := t.shorStart()

	// The infidelity comes to about a hundred times the chance of two given flips in some cycle.
	chance := math.Sqrt(t.logBetween(1e-11, 1e-3) / float64(t.model.Cycles))
	d := t.staticAngle(math.Sqrt(chance), t.model.Cycles <= mostForQuadrature)
	f := flippedShor{x: chance * t.logBetween(0.1, 3), z: t.sometimes(0.7, chance*t.logBetween(0.03, 1))}
	f.frame = t.chance(0.7)
	if f.frame {
		t.model.Recovery = qec.Frame
	}
	t.model.Noise = d.gaussian()
	t.model.FlipX = f.x * (1 - f.z)
	t.model.FlipY = f.x * f.z
	t.model.FlipZ = f.z * (1 - f.x)
	t.note("%+v, %+v", d, f)
	t.exact = func(r run) reference {
		return d.overStatic(func(angle float64) float64 { return f.infidelity(r, start, angle) })
	}
}
