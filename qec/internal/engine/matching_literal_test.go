package engine

import (
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/protocol"
)

// maskPauli is a Pauli operator with a bit for each qubit.
type maskPauli struct{ x, z uint }

func (p maskPauli) times(q maskPauli) maskPauli { return maskPauli{x: p.x ^ q.x, z: p.z ^ q.z} }

func (p maskPauli) anticommutes(q maskPauli) bool { return bits.OnesCount(p.x&q.z^p.z&q.x)%2 == 1 }

// on returns the image of a state. Bits above those of the qubits are left alone.
func (p maskPauli) on(state []complex128) []complex128 {
	phase := [4]complex128{1, 1i, -1, -1i}[bits.OnesCount(p.x&p.z)%4]
	image := make([]complex128, len(state))
	for i, amplitude := range state {
		image[uint(i)^p.x] = phase * amplitude * complex(float64(1-bits.OnesCount(uint(i)&p.z)%2*2), 0)
	}
	return image
}

// literalMatching simulates state vectors, and decodes by trying every set of faults. It uses none
// of the library, and needs chances that leave no ties.
type literalMatching struct {
	qubits     int
	generators []maskPauli
	faults     fault.Faults
	angles     [][]float64 // by cycle and qubit
	rng        *rand.Rand

	// start is the logical qubit, entangled in full with one more qubit above the others.
	start    []complex128
	logicalX maskPauli
}

func newLiteralMatching(generators []string, faults fault.Faults, angles [][]float64, rng *rand.Rand) *literalMatching {
	l := &literalMatching{qubits: len(generators[0]), faults: faults, angles: angles, rng: rng}
	for _, text := range generators {
		var g maskPauli
		for q, letter := range text {
			if letter == 'X' || letter == 'Y' {
				g.x |= 1 << q
			}
			if letter == 'Z' || letter == 'Y' {
				g.z |= 1 << q
			}
		}
		l.generators = append(l.generators, g)
	}
	zero, one := l.codeword(), l.codeword()
	cmplxs.AddScaled(one, -cmplxs.Dot(zero, one), zero)
	l.start = normalised(slices.Concat(zero, normalised(one)))

	var logicalZ maskPauli
	for l.syndrome(logicalZ) != 0 || l.stabilizes(logicalZ) {
		logicalZ.z++
	}
	for l.syndrome(l.logicalX) != 0 || !l.logicalX.anticommutes(logicalZ) {
		l.logicalX = maskPauli{x: l.rng.UintN(1 << l.qubits), z: l.rng.UintN(1 << l.qubits)}
	}
	return l
}

func normalised(state []complex128) []complex128 {
	cmplxs.ScaleReal(1/math.Sqrt(real(cmplxs.Dot(state, state))), state)
	return state
}

func (l *literalMatching) codeword() []complex128 {
	state := make([]complex128, 1<<l.qubits)
	for i := range state {
		state[i] = complex(l.rng.NormFloat64(), l.rng.NormFloat64())
	}
	for _, g := range l.generators {
		cmplxs.Add(state, g.on(state))
	}
	return normalised(state)
}

func (l *literalMatching) stabilizes(p maskPauli) bool {
	return cmplx.Abs(cmplxs.Dot(l.start, p.on(l.start))) > 0.5
}

func (l *literalMatching) syndrome(p maskPauli) (syndrome int) {
	for i, g := range l.generators {
		if g.anticommutes(p) {
			syndrome |= 1 << i
		}
	}
	return syndrome
}

// corrections returns the lightest for each pattern of changes in the results of some cycles.
func (l *literalMatching) corrections(angles [][]float64) []maskPauli {
	width := len(l.generators)
	best := make([]maskPauli, 1<<(width*len(angles)))
	weights := slices.Repeat([]float64{math.Inf(1)}, len(best))
	weights[0] = 0
	allow := func(changes int, p maskPauli, chance float64) {
		weight := math.Log((1 - chance) / chance)
		bestBefore, weightsBefore := slices.Clone(best), slices.Clone(weights)
		for pattern := range best {
			if with := weightsBefore[pattern^changes] + weight; with < weights[pattern] {
				weights[pattern], best[pattern] = with, bestBefore[pattern^changes].times(p)
			}
		}
	}
	for cycle, row := range angles {
		var errors []maskPauli
		var chances []float64
		merge := func(p maskPauli, chance float64) {
			alike := slices.IndexFunc(errors, func(q maskPauli) bool { return l.stabilizes(p.times(q)) })
			if alike < 0 {
				errors, chances = append(errors, p), append(chances, chance)
				return
			}
			chances[alike] = fault.Either(chances[alike], chance)
		}
		for q, angle := range row {
			y := fault.At(l.faults.Y, q)
			merge(maskPauli{x: 1 << q}, fault.At(l.faults.X, q)+y)
			merge(maskPauli{z: 1 << q}, fault.Either(math.Pow(math.Sin(angle), 2), fault.At(l.faults.Z, q)+y))
		}
		for i, p := range errors {
			allow(l.syndrome(p)<<(cycle*width), p, chances[i])
		}
		for i := 0; i < width && cycle < len(angles)-1; i++ {
			allow((1|1<<width)<<(cycle*width+i), maskPauli{}, l.faults.Misread[i])
		}
	}
	return best
}

// suffer applies a cycle's rotations and flips.
func (l *literalMatching) suffer(state []complex128, angles []float64, twirled bool) []complex128 {
	var flips maskPauli
	for q, angle := range angles {
		if twirled && l.rng.IntN(2) == 1 {
			angle = -angle
		}
		phases := [2]complex128{cmplx.Rect(1, -angle), cmplx.Rect(1, angle)}
		for i := range state {
			state[i] *= phases[i>>q&1]
		}
		x, y, z := fault.At(l.faults.X, q), fault.At(l.faults.Y, q), fault.At(l.faults.Z, q)
		switch u := l.rng.Float64(); {
		case u < x:
			flips.x |= 1 << q
		case u < x+y:
			flips = flips.times(maskPauli{x: 1 << q, z: 1 << q})
		case u < x+y+z:
			flips.z |= 1 << q
		}
	}
	return flips.on(state)
}

// measure projects the state, and returns the results as they are read.
func (l *literalMatching) measure(state []complex128, misread []float64) (results int) {
	for i, g := range l.generators {
		image := g.on(state)
		sign := complex(1, 0)
		if l.rng.Float64() > (1+real(cmplxs.Dot(state, image)))/2 {
			sign = -1
			results ^= 1 << i
		}
		cmplxs.AddScaled(state, sign, image)
		normalised(state)
		if l.rng.Float64() < fault.At(misread, i) {
			results ^= 1 << i
		}
	}
	return results
}

// losses returns three times the infidelity of each of so many runs.
func (l *literalMatching) losses(rule protocol.Rule, twirled bool, runs int) []float64 {
	depth := 1
	if l.faults.Misread != nil {
		depth = len(l.angles)
	}
	var tables [][]maskPauli
	for angles := range slices.Chunk(l.angles, depth) {
		tables = append(tables, l.corrections(angles))
	}
	losses := make([]float64, runs)
	for run := range losses {
		state := slices.Clone(l.start)
		var frame maskPauli
		previous, changes := 0, 0
		for cycle, angles := range l.angles {
			var pulse maskPauli
			if sign := rule.Sign(cycle); sign < 0 || sign == 0 && l.rng.IntN(2) == 1 {
				pulse = l.logicalX
			}
			state = pulse.on(l.suffer(pulse.on(state), angles, twirled))
			layer := cycle % depth
			var misread []float64
			if layer < depth-1 {
				misread = l.faults.Misread
			}
			results := l.measure(state, misread)
			changes |= (results ^ previous) << (layer * len(l.generators))
			previous = results
			if layer == depth-1 {
				frame = frame.times(tables[cycle/depth][changes])
				changes = 0
			}
			if !l.faults.Frame {
				state, frame, previous = frame.on(state), maskPauli{}, 0
			}
		}
		overlap := cmplx.Abs(cmplxs.Dot(l.start, frame.on(state)))
		losses[run] = 2 * (1 - overlap*overlap)
	}
	return losses
}
