package qec_test

import (
	"maps"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/proseqec/proseqec/qec"
)

// This file extends the literal protocol to flips, misreads and frames. It shares no code with the engines,
// and samples nothing: every syndrome and every record is summed.

// pauliLetters numbers the Paulis, logical ones too, so that a product is an exclusive or.
const pauliLetters = "IXYZ"

const (
	letterX = 1
	letterY = 2
	letterZ = 3
)

// A logicalMap is a Pauli transfer matrix from the logical qubit of one eigenspace to that of another.
type logicalMap [4][4]float64

// addProduct adds the map that applies first and then second.
func (m *logicalMap) addProduct(weight float64, second, first *logicalMap) {
	for i := range m {
		for j := range m {
			m[i][j] += weight * (second[i][0]*first[0][j] + second[i][1]*first[1][j] +
				second[i][2]*first[2][j] + second[i][3]*first[3][j])
		}
	}
}

// fidelity is the entanglement fidelity, times the chance of the branch.
func (m *logicalMap) fidelity() float64 { return (m[0][0] + m[1][1] + m[2][2] + m[3][3]) / 4 }

type kraus [2][2]complex128

var pauliMatrices = [4]kraus{{{1, 0}, {0, 1}}, {{0, 1}, {1, 0}}, {{0, -1i}, {1i, 0}}, {{1, 0}, {0, -1}}}

func (k kraus) times(other kraus) (product kraus) {
	for i := range k {
		for j := range k {
			product[i][j] = k[i][0]*other[0][j] + k[i][1]*other[1][j]
		}
	}
	return product
}

func (k kraus) asMap() *logicalMap {
	adjoint := kraus{{cmplx.Conj(k[0][0]), cmplx.Conj(k[1][0])}, {cmplx.Conj(k[0][1]), cmplx.Conj(k[1][1])}}
	var m logicalMap
	for j, input := range pauliMatrices {
		image := k.times(input).times(adjoint)
		for i, output := range pauliMatrices {
			product := output.times(image)
			m[i][j] = real(product[0][0]+product[1][1]) / 2
		}
	}
	return &m
}

var logicalPaulis = [4]*logicalMap{
	pauliMatrices[0].asMap(), pauliMatrices[1].asMap(), pauliMatrices[2].asMap(), pauliMatrices[3].asMap(),
}

// branches holds the logical map so far for each sector that the qubits may be in.
type branches []logicalMap

// A step holds the branches that follow from each sector.
type step []branches

func (b branches) after(s step) branches {
	next := make(branches, len(b))
	for from := range b {
		if b[from] == (logicalMap{}) {
			continue
		}
		for to := range next {
			next[to].addProduct(1, &s[from][to], &b[from])
		}
	}
	return next
}

// conjugated returns the step between two equal logical Paulis, drawn evenly from the given ones.
func (s step) conjugated(paulis ...int) step {
	result := make(step, len(s))
	for from := range s {
		result[from] = make(branches, len(s))
		for to := range s {
			for _, pauli := range paulis {
				var half logicalMap
				half.addProduct(1, &s[from][to], logicalPaulis[pauli])
				result[from][to].addProduct(1/float64(len(paulis)), logicalPaulis[pauli], &half)
			}
		}
	}
	return result
}

// sectors are the eigenspaces of a code, numbered so that syndromes add by exclusive or.
type sectors struct {
	n                  int
	generators         []string
	logicalX, logicalZ string
	syndromes          []int      // a bit for each generator, redundant ones too
	words              [][2]state // the logical 0 and 1
}

func allPaulis(n int) []string {
	paulis := []string{"+"}
	for range n {
		var longer []string
		for _, pauli := range paulis {
			for _, letter := range pauliLetters {
				longer = append(longer, pauli+string(letter))
			}
		}
		paulis = longer
	}
	return paulis
}

func onQubit(n, qubit, letter int) string {
	return "+" + strings.Repeat("I", qubit) + string(pauliLetters[letter]) + strings.Repeat("I", n-qubit-1)
}

func syndromeOf(generators []string, pauli string) (syndrome int) {
	for i, generator := range generators {
		if !commute(generator, pauli) {
			syndrome |= 1 << i
		}
	}
	return syndrome
}

func newSectors(generators []string, eigenspace qec.Eigenspace) *sectors {
	code := qec.Must(qec.NewCode(generators...))
	n := code.Qubits()
	s := &sectors{n: n, generators: generators, logicalZ: zString(n, maskOf(code.LogicalZ()))}
	paulis := allPaulis(n)
	s.logicalX = paulis[slices.IndexFunc(paulis, func(pauli string) bool {
		return syndromeOf(generators, pauli) == 0 && !commute(pauli, s.logicalZ)
	})]
	// Each sector is reached by a Pauli that leaves the logical qubit alone.
	shifts := map[int]string{}
	for _, pauli := range paulis {
		if commute(pauli, s.logicalX) && commute(pauli, s.logicalZ) {
			shifts[syndromeOf(generators, pauli)] = pauli
		}
	}
	// In a sorted linear space, the position of a sum is the exclusive or of the positions.
	s.syndromes = slices.Sorted(maps.Keys(shifts))
	zero := newSimulator(rand.New(rand.NewPCG(1, 1)), generators, eigenspace, code.LogicalZ(), equal(n, 0.1)).zero
	one := zero.pauli(s.logicalX)
	for _, syndrome := range s.syndromes {
		s.words = append(s.words, [2]state{zero.pauli(shifts[syndrome]), one.pauli(shifts[syndrome])})
	}
	return s
}

// A chanceGate is a unitary that acts with some chance.
type chanceGate struct {
	chance float64
	apply  func(state) state
}

// measured returns the step that applies one of the gates and then measures every generator.
func (s *sectors) measured(gates []chanceGate) step {
	result := make(step, len(s.words))
	for from, words := range s.words {
		result[from] = make(branches, len(s.words))
		for _, gate := range gates {
			zero, one := gate.apply(words[0]), gate.apply(words[1])
			for to, found := range s.words {
				k := kraus{
					{cmplxs.Dot(found[0], zero), cmplxs.Dot(found[0], one)},
					{cmplxs.Dot(found[1], zero), cmplxs.Dot(found[1], one)},
				}
				if k != (kraus{}) {
					result[from][to].addProduct(gate.chance, k.asMap(), logicalPaulis[0])
				}
			}
		}
	}
	return result
}

func (s state) rotated(angles []float64) state {
	out := make(state, len(s))
	for i := range s {
		phase := 0.0
		for q, angle := range angles {
			phase += angle * float64(1-2*(i>>q&1))
		}
		out[i] = s[i] * cmplx.Rect(1, -phase)
	}
	return out
}

// A pauliFlip acts on one qubit, with a chance for each letter.
type pauliFlip struct {
	qubit   int
	chances [4]float64
}

func newFlip(qubit int, x, y, z float64) pauliFlip {
	return pauliFlip{qubit, [4]float64{1 - x - y - z, x, y, z}}
}

// An experiment is a memory under fixed angles.
type experiment struct {
	*sectors
	angles   []float64
	flips    []pauliFlip
	misreads []float64 // by generator, or nil
	cycles   int
	protocol qec.Protocol

	frame, matching, randomEigenspace bool
}

// noise returns one cycle. A Pauli takes each sector to one other, so measuring between the flips changes nothing.
func (e experiment) noise() step {
	layers := 1
	if e.protocol == qec.PT {
		layers = 1 << e.n // the Z part of a layer commutes with the rotations
	}
	var rotations []chanceGate
	for mask := range layers {
		layer := strings.ReplaceAll(zString(e.n, mask), "Z", "X")
		rotate := func(s state) state { return s.pauli(layer).rotated(e.angles).pauli(layer) }
		rotations = append(rotations, chanceGate{1 / float64(layers), rotate})
	}
	cycle := e.measured(rotations)
	for _, flip := range e.flips {
		var gates []chanceGate
		for letter, chance := range flip.chances {
			pauli := onQubit(e.n, flip.qubit, letter)
			gates = append(gates, chanceGate{chance, func(s state) state { return s.pauli(pauli) }})
		}
		flipped := e.measured(gates)
		for from := range cycle {
			cycle[from] = cycle[from].after(flipped)
		}
	}
	return cycle
}

// schedule returns the step of every cycle, under the protocol.
func (e experiment) schedule() []step {
	plain := e.noise()
	var period []step
	switch e.protocol {
	case "", qec.QECOnly, qec.PT:
		period = []step{plain}
	case qec.LT:
		period = []step{plain.conjugated(0, letterX, letterY, letterZ)}
	case qec.Echo:
		period = []step{plain, plain.conjugated(letterX)}
	default:
		byBit := map[rune]step{'0': plain, '1': plain.conjugated(letterX)}
		for _, bit := range e.protocol {
			period = append(period, byBit[bit])
		}
	}
	return slices.Repeat(period, e.cycles)[:e.cycles]
}

func (e experiment) infidelity() float64 {
	homes := 1
	if e.randomEigenspace {
		homes = len(e.words)
	}
	steps, decoder := e.schedule(), newBruteDecoder(e)
	fidelity := 0.0
	for home := range homes {
		run := literalRun{decoder, home}
		start := make(branches, len(e.words))
		start[home] = *logicalPaulis[0]
		switch {
		case e.misreads != nil:
			fidelity += run.overRecords(steps, start, decoder.start())
		case e.frame:
			fidelity += run.withFrame(steps, start)
		default:
			fidelity += run.withRecovery(steps, start)
		}
	}
	return 2 * (1 - fidelity/float64(homes)) / 3
}

// A literalRun starts in its home sector, against which all syndromes are read. Its methods return fidelities.
type literalRun struct {
	decoder *bruteDecoder
	home    int
}

// corrected takes every branch home, by the correction that the decoder chooses from its scores.
func (r literalRun) corrected(b branches, scores labelScores) *logicalMap {
	var total logicalMap
	for sector := range b {
		for class, share := range scores.verdict(sector ^ r.home) {
			total.addProduct(share, logicalPaulis[class], &b[sector])
		}
	}
	return &total
}

func (r literalRun) withRecovery(steps []step, b branches) float64 {
	for _, s := range steps {
		b[r.home] = *r.corrected(b.after(s), r.decoder.oneCycle)
	}
	return b[r.home].fidelity()
}

// withFrame never touches the qubits before the end. It keeps the branches apart by the logical class of the frame.
func (r literalRun) withFrame(steps []step, start branches) float64 {
	byFrame := []branches{start}
	for _, s := range steps {
		next := make([]branches, len(logicalPaulis))
		for frame := range next {
			next[frame] = make(branches, len(start))
		}
		for from := range s {
			for to := range s {
				for class, share := range r.decoder.oneCycle.verdict(from ^ to) {
					if share == 0 {
						continue
					}
					for frame, b := range byFrame {
						next[frame^class][to].addProduct(share, &s[from][to], &b[from])
					}
				}
			}
		}
		byFrame = next
	}
	var total logicalMap
	for frame, b := range byFrame {
		for sector := range b {
			total.addProduct(1, logicalPaulis[frame], &b[sector])
		}
	}
	return total.fidelity()
}

// overRecords sums over all that the remaining cycles can report.
func (r literalRun) overRecords(steps []step, b branches, scores labelScores) (fidelity float64) {
	b, scores = b.after(steps[0]), r.decoder.afterCycle(scores)
	if len(steps) == 1 {
		return r.corrected(b, scores).fidelity()
	}
	for _, chances := range r.decoder.reports {
		seen := make(branches, len(b))
		for sector := range b {
			seen[sector].addProduct(chances[sector^r.home], logicalPaulis[0], &b[sector])
		}
		fidelity += r.overRecords(steps[1:], seen, scores.weighted(chances))
	}
	return fidelity
}
