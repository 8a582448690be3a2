package calibration

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/proseqec/proseqec/qec"
)

// rotationFamilies have other axes than each qubit's Z, or several logical qubits.
var rotationFamilies = []family{
	{"turned", 4, turned(300, byTau, byTau, bySum, byAutocorrelation, byFullCovariance, bySpectrum, bySinusoid,
		alongChain, smallUnderCovariance, commonTelegraph, localTelegraphs, customTelegraph, byTrace)},
	{"turned, faults", 2, turned(40, withMisreads, withAllFlips)},
	{"side by side", 3, sideBySide(4, byTau, commonTelegraph)},
	{"side by side, misreads", 1, sideBySide(2, withMisreads)},
	{"few classes", 4, fewClasses},
	{"many classes, two axes", 1, manyClasses},
	{"two parts", 2, twoParts},
	{"many classes, one axis", 2, manyCommutingClasses},
	{"flips, two axes", 1, flipsBesideTwoAxes},
}

// The families here build on those of Z rotations, and keep their exact answers.

// cyclic lists the letters so that moving each one on by the same number of places is a Clifford, without signs.
const cyclic = "XYZ"

// turned puts the model of one of the given families through such a Clifford on each qubit. Only the frontier
// shortens the long runs of other axes, so codes that have a table get a limit on their cycles.
func turned(mostOnTable int, draws ...func(*trial)) func(*trial) {
	return func(t *trial) {
		block := t.drawBlock(draws, 0, 0)
		if block.distance() < tableRows {
			block.model.Cycles = min(block.model.Cycles, mostOnTable)
		}
		t.joinBlocks(block)
	}
}

// sideBySide makes one code of several turned ones, each with its own noise. Their fidelities multiply,
// and their infidelities may be many orders of magnitude apart.
func sideBySide(most int, draws ...func(*trial)) func(*trial) {
	return func(t *trial) {
		const mostCycles, mostRows = 20, 9
		t.drawCycles(mostCycles)
		var blocks []*trial
		for range 2 + t.rng.IntN(most-1) {
			blocks = append(blocks, t.drawBlock(draws, t.model.Cycles, mostRows))
		}
		t.joinBlocks(blocks...)
		t.exactQubits = func(r run) (each []reference) {
			for _, block := range blocks {
				each = append(each, block.exact(r))
			}
			return each
		}
	}
}

// aboutAnyAxes keeps to the protocols that other axes take, and to a bounded effort.
func (t *trial) aboutAnyAxes() {
	t.model.Protocol = pick(t, qec.QECOnly, qec.QECOnly, qec.QECOnly, qec.LT, qec.PT)
	t.followWholeRuns()
}

func (t *trial) drawBlock(draws []func(*trial), cycles, mostRows int) *trial {
	if t.cycleCost == 0 { // the first block
		t.aboutAnyAxes()
	}
	block := &trial{rng: t.rng, model: t.model, givenCycles: cycles, mostRows: mostRows}
	pick(t, draws...)(block)
	t.cycleCost += block.cycleCost
	return block
}

// A placement puts a block's qubits among all, each with its letters moved on by some places.
type placement struct {
	before, after int
	moves         []int
}

func (p placement) pauli(letters string) string {
	sign := strings.TrimRight(letters, "IXYZ_")
	moved := []byte(letters[len(sign):])
	for qubit, letter := range moved {
		if place := strings.IndexByte(cyclic, letter); place >= 0 {
			moved[qubit] = cyclic[(place+p.moves[qubit])%len(cyclic)]
		}
	}
	return sign + strings.Repeat("I", p.before) + string(moved) + strings.Repeat("I", p.after)
}

func (p placement) paulis(all []string) (placed []string) {
	for _, letters := range all {
		placed = append(placed, p.pauli(letters))
	}
	return placed
}

func (p placement) axes() (axes []string) {
	for qubit := range p.moves {
		axes = append(axes, p.pauli(strings.Repeat("I", qubit)+"Z"+strings.Repeat("I", len(p.moves)-qubit-1)))
	}
	return axes
}

func about(noise qec.Noise, axes []string) qec.Noise {
	switch n := noise.(type) {
	case qec.Gaussian:
		n.About = axes
		return n
	case qec.Telegraph:
		n.About = axes
		return n
	case qec.Trace:
		n.About = axes
		return n
	case qec.Custom:
		n.About = axes
		return n
	}
	var sum qec.Sum
	for _, source := range noise.(qec.Sum) {
		sum = append(sum, about(source, axes))
	}
	return sum
}

// joinBlocks completes the trial with the blocks side by side on a line.
func (t *trial) joinBlocks(blocks ...*trial) {
	var (
		generators []string
		info       qec.CodeInfo
		noise      qec.Sum
		flips      [len(cyclic)][]float64
		misreads   []float64
		place      placement
	)
	for _, block := range blocks {
		place.after += block.model.Code.Qubits()
	}
	t.model.Cycles, t.model.Recovery = blocks[0].model.Cycles, blocks[0].model.Recovery
	for _, block := range blocks {
		m := block.model
		place = placement{before: place.before + len(place.moves), after: place.after - m.Code.Qubits()}
		for qubit := range m.Code.Qubits() {
			move := t.rng.IntN(len(cyclic))
			place.moves = append(place.moves, move)
			info.Coordinates = append(info.Coordinates, []float64{float64(place.before + qubit)})
			for letter, chance := range []float64{m.FlipX, m.FlipY, m.FlipZ} {
				moved := (letter + move) % len(cyclic)
				flips[moved] = append(flips[moved], chance)
			}
		}
		own := qec.Must(m.Code.Stabilizers(qec.Conventional))
		generators = append(generators, place.paulis(own)...)
		info.Logicals = append(info.Logicals, place.paulis(m.Code.Logicals())...)
		noise = append(noise, about(m.Noise, place.axes()))
		misreads = append(misreads, slices.Repeat([]float64{m.Readout}, len(own))...)
		t.model.Eigenspace += cmp.Or(m.Eigenspace, qec.Eigenspace(strings.Repeat("0", len(own))))
		t.model.Cycles = min(t.model.Cycles, m.Cycles)
		t.noise += fmt.Sprintf("[%v, %s]", m.Code, block.noise)
	}
	t.model.Code = qec.Must(qec.Must(qec.NewCode(generators...)).With(info))
	t.model.Noise = noise
	if len(blocks) == 1 {
		t.model.Noise = noise[0]
	}
	t.model.Individual = &qec.Individual{FlipX: flips[0], FlipY: flips[1], FlipZ: flips[2], Readout: misreads}
	t.exact = func(r run) (all reference) {
		failing := 0.0
		for _, block := range blocks {
			own := block.exact(r)
			failing += 1.5 * own.value * (1 - failing)
			all.tolerance = max(all.tolerance, own.tolerance)
		}
		all.value = blockInfidelity(failing, len(blocks))
		return all
	}
}

// blockInfidelity takes the chance of any logical error on k qubits.
func blockInfidelity(failing float64, k int) float64 {
	dimension := float64(int(1) << k)
	return failing * dimension / (dimension + 1)
}
