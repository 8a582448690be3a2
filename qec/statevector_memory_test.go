package qec_test

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/proseqec/proseqec/qec"
)

// This file extends the literal protocol to any axes, several logical qubits, flips, misreads and frames.
// It shares no code with the engines, and samples nothing: every syndrome and every record is summed.

func (s state) rotated(axes []string, angles []float64) state {
	for i, axis := range axes {
		sin, cos := math.Sincos(angles[i])
		turned := s.pauli(axis)
		cmplxs.Scale(complex(0, -sin), turned)
		cmplxs.AddScaled(turned, complex(cos, 0), s)
		s = turned
	}
	return s
}

// A pauliFlip applies one of four operators, which multiply like I, X, Y and Z.
type pauliFlip struct {
	paulis  [4]string
	chances [4]float64
}

func newFlip(n, qubit int, x, y, z float64) pauliFlip {
	flip := pauliFlip{chances: [4]float64{1 - x - y - z, x, y, z}}
	for letter := range flip.paulis {
		flip.paulis[letter] = onQubit(n, qubit, letter)
	}
	return flip
}

// An experiment is a memory under fixed angles.
type experiment struct {
	*sectors
	axes     []string    // or nil for each qubit's Z
	angles   []float64   // which the decoder expects
	actual   [][]float64 // the angles of each cycle, or nil for the expected ones
	flips    []pauliFlip
	misreads []float64 // by generator, or nil
	cycles   int
	protocol qec.Protocol

	frame, matching, randomEigenspace bool
}

func (e experiment) about() []string {
	axes := e.axes
	for qubit := len(axes); e.axes == nil && qubit < e.n; qubit++ {
		axes = append(axes, onQubit(e.n, qubit, letterZ))
	}
	return axes
}

// layers returns the Paulis that may surround a cycle. Of those that invert the same axes, one stands for all.
func (e experiment) layers() (layers []string) {
	if e.protocol != qec.PT {
		return []string{onQubit(e.n, 0, 0)}
	}
	axes, byEffect := e.about(), map[int]string{}
	for _, pauli := range allPaulis(e.n) {
		byEffect[syndromeOf(axes, pauli)] = pauli
	}
	return slices.Sorted(maps.Values(byEffect))
}

// noise returns one cycle. A Pauli takes each sector to one other, so measuring between the flips changes nothing.
func (e experiment) noise(angles []float64) step {
	axes, layers := e.about(), e.layers()
	var rotations []chanceGate
	for _, layer := range layers {
		rotate := func(s state) state { return s.pauli(layer).rotated(axes, angles).pauli(layer) }
		rotations = append(rotations, chanceGate{1 / float64(len(layers)), rotate})
	}
	cycle := e.measured(rotations)
	for _, flip := range e.flips {
		var gates []chanceGate
		for letter, chance := range flip.chances {
			gates = append(gates, chanceGate{chance, func(s state) state { return s.pauli(flip.paulis[letter]) }})
		}
		flipped := e.measured(gates)
		for from := range cycle {
			cycle[from] = cycle[from].after(flipped)
		}
	}
	return cycle
}

// period returns the steps that the protocol repeats.
func (e experiment) period(angles []float64) (period []step) {
	plain := e.noise(angles)
	switch e.protocol {
	case "", qec.QECOnly, qec.PT:
		return []step{plain}
	case qec.LT:
		return []step{plain.conjugated(e.signs...)}
	case qec.Echo:
		return []step{plain, plain.conjugated(e.signs[letterX])}
	}
	byBit := map[rune]step{'0': plain, '1': plain.conjugated(e.signs[letterX])}
	for _, bit := range e.protocol {
		period = append(period, byBit[bit])
	}
	return period
}

// schedule returns the step of every cycle.
func (e experiment) schedule() (steps []step) {
	if e.actual == nil {
		return slices.Repeat(e.period(e.angles), e.cycles)[:e.cycles]
	}
	for cycle, angles := range e.actual {
		period := e.period(angles)
		steps = append(steps, period[cycle%len(period)])
	}
	return steps
}

func (e experiment) infidelity() float64 { return e.channel().infidelity() }

// channel returns the logical channel of the whole run.
func (e experiment) channel() (mean logicalMap) {
	homes := 1
	if e.randomEigenspace {
		homes = len(e.words)
	}
	steps, decoder := e.schedule(), newBruteDecoder(e)
	for home := range homes {
		run := literalRun{decoder, home}
		start := make(branches, len(e.words))
		start[home].allocate(len(e.classes))
		for i := range e.classes {
			start[home][i][i] = 1
		}
		var channel logicalMap
		switch {
		case e.misreads != nil:
			channel = run.overRecords(steps, start, decoder.start())
		case e.frame:
			channel = run.withFrame(steps, start)
		default:
			channel = run.withRecovery(steps, start)
		}
		mean.add(1/float64(homes), e.signs[0], channel)
	}
	return mean
}

// A literalRun starts in its home sector, against which all syndromes are read.
type literalRun struct {
	*bruteDecoder
	home int
}

// corrected takes every branch home, by the correction that the decoder chooses from its scores.
func (r literalRun) corrected(b branches, scores labelScores) (total logicalMap) {
	for sector := range b {
		for class, share := range r.verdict(scores, sector^r.home) {
			total.add(share, r.signs[class], b[sector])
		}
	}
	return total
}

func (r literalRun) withRecovery(steps []step, b branches) logicalMap {
	for _, s := range steps {
		b[r.home] = r.corrected(b.after(s), r.oneCycle)
	}
	return b[r.home]
}

// withFrame never touches the qubits before the end. It keeps the branches apart by the logical class of the frame.
func (r literalRun) withFrame(steps []step, start branches) (total logicalMap) {
	byFrame := []branches{start}
	for _, s := range steps {
		next := make([]branches, len(r.classes))
		for frame := range next {
			next[frame] = make(branches, len(start))
		}
		for from := range s {
			for to := range s {
				shares := r.verdict(r.oneCycle, from^to)
				for frame, b := range byFrame {
					var moved logicalMap
					moved.addProduct(s[from][to], b[from])
					for class, share := range shares {
						next[frame^class][to].add(share, r.signs[0], moved)
					}
				}
			}
		}
		byFrame = next
	}
	for frame, b := range byFrame {
		for sector := range b {
			total.add(1, r.signs[frame], b[sector])
		}
	}
	return total
}

// overRecords sums over all that the remaining cycles can report.
func (r literalRun) overRecords(steps []step, b branches, scores labelScores) (total logicalMap) {
	b, scores = b.after(steps[0]), r.afterCycle(scores)
	if len(steps) == 1 {
		return r.corrected(b, scores)
	}
	for _, chances := range r.reports {
		seen := make(branches, len(b))
		for sector := range b {
			seen[sector].add(chances[sector^r.home], r.signs[0], b[sector])
		}
		total.add(1, r.signs[0], r.overRecords(steps[1:], seen, scores.weighted(chances)))
	}
	return total
}
