package trellis

import (
	"math"
	"math/rand/v2"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// proposal draws the syndromes that matter at weak noise. It picks a logical operator L with
// weight Π 2√(p(1−p)) over its qubits, flips each of those with probability ½ and each other qubit
// with probability p. Syndrome s then has probability 2·S₀(s)·S₁(s)/Z, where S sums √(probability)
// over a class and Z sums the weights of all L. As |A_s| and |B_s| are at most about S₀ and S₁,
// no syndrome weighs much more than Z.
type proposal struct {
	*sweep
	rate               []lanes.Vec // p, by step
	rootStay, rootFlip []lanes.Vec
	onPath             []lanes.Vec
	one                *lanes.Vec
	skew               *skew     // nil unless it is asked for
	total              lanes.Vec // Z is total × 2^totalExponent
	totalExponent      [lanes.VecWidth]int

	// Walking back needs the weights before every step. They are kept for one segment at a time
	// and recomputed from its checkpoint.
	segment     int
	checkpoints [][]lanes.Vec
	history     [][]lanes.Vec
}

func newProposal(w *sweep) *proposal {
	const statesKeptWhole = 1 << 13
	n := len(w.steps)
	vecs := func() []lanes.Vec { return make([]lanes.Vec, n) }
	p := &proposal{
		sweep:    w,
		rate:     vecs(),
		rootStay: vecs(),
		rootFlip: vecs(),
		onPath:   vecs(),
		one:      new(lanes.Vec),
		segment:  n,
	}
	p.one.Fill(1)
	if w.States > statesKeptWhole {
		p.segment = int(math.Sqrt(float64(n)))
	}
	for range (n + p.segment - 1) / p.segment {
		p.checkpoints = append(p.checkpoints, make([]lanes.Vec, 0, 1<<w.Width))
	}
	room := make([]lanes.Vec, min(w.States, p.segment<<w.Width))
	for i, used := 0, 0; i < n; i++ {
		if i%p.segment == 0 {
			used = 0
		}
		p.history = append(p.history, room[used:used+w.steps[i].size])
		used += w.steps[i].size
	}
	return p
}

// ownShare is that of a rate which comes from the angle. The rest is the decoder's marginal.
const ownShare = 0.9

// leastMeanRate is what weaker noise on so many qubits is raised to.
func leastMeanRate(qubits int) float64 { return min(0.0025, 0.1/float64(qubits)) }

// tune fits the rates to one cycle's angles. Mixing in the decoder's marginals and a floor keeps
// every path in play. Very weak noise is raised, or paths one longer than the shortest, which
// fail at the same order through ties, would never be drawn.
func (p *proposal) tune(sin, marginals []lanes.Vec) {
	const tiny = 1e-200 // keeps the quotient finite without noise
	n := float64(len(sin))
	leastMean := leastMeanRate(len(sin))
	var raise lanes.Vec
	for i := range sin {
		for lane, s := range &sin[i] {
			p.rate[i][lane] = ownShare*s*s + (1-ownShare)*marginals[i][lane]
			raise[lane] += p.rate[i][lane]
		}
	}
	for lane, sum := range raise {
		raise[lane] = max(1, leastMean*n/(sum+tiny))
	}
	floor := leastMean / 16
	for i := range sin {
		for lane, rate := range &p.rate[i] {
			rate *= raise[lane]
			if rate < floor {
				rate = floor
			} else if rate > 0.5 {
				rate = 0.5
			}
			p.rate[i][lane] = rate
		}
	}
	p.weigh(marginals, seldom)
}

// weigh sums the weights of all paths at the rates. period is that of rescaling.
func (p *proposal) weigh(marginals []lanes.Vec, period int) {
	if p.skew != nil {
		p.skew.tune(p.onPath, p.rate, marginals)
	} else {
		lanes.Roots(p.rootStay, p.rootFlip, p.onPath, p.rate)
	}
	p.start(period)
	for k := range p.checkpoints {
		p.checkpoints[k] = append(p.checkpoints[k][:0], p.now...)
		p.replay(k, k+1 == len(p.checkpoints))
	}
	_, p.total = p.totals()
	p.totalExponent = p.exponent
}

// naturalShare returns how often a lane should take the true distribution instead. Z near 1 means that
// failures are common.
func (p *proposal) naturalShare(lane int) float64 {
	const least, most = 0.02, 0.75
	return min(max(math.Ldexp(p.total[lane], p.totalExponent[lane]), least), most)
}

// replay sweeps a segment. Without keep it writes to two small buffers in turn, which stay in cache.
func (p *proposal) replay(k int, keep bool) {
	p.now = p.checkpoints[k]
	for i := k * p.segment; i < min(len(p.steps), (k+1)*p.segment); i++ {
		out := p.spare(i)
		if keep {
			out = p.history[i]
		}
		p.rescale(i)
		p.apply(i, out, p.one, &p.onPath[i], 0, probabilities)
		p.now = out
	}
}

// draw writes a reference error for every lane, along a path to any logical end. It must follow tune directly.
func (p *proposal) draw(reference []laneMask, rng *rand.Rand) {
	var state [lanes.VecWidth]int
	for lane := range state {
		left := rng.Float64() * p.total[lane]
		for j, e := range p.ends {
			if e.logical && left >= 0 {
				state[lane] = j
				left -= p.now[j][lane]
			}
		}
	}
	p.walk(state, reference, rng)
}

// walk goes back from each lane's last state along a random path, and flips qubits on the way.
func (p *proposal) walk(state [lanes.VecWidth]int, reference []laneMask, rng *rand.Rand) {
	const uniformBits = 53 // as many as a float64 holds
	for i := len(p.steps) - 1; i >= 0; i-- {
		if (i+1)%p.segment == 0 && i+1 < len(p.steps) {
			p.replay(i/p.segment, true)
		}
		before := p.checkpoints[i/p.segment]
		if i%p.segment != 0 {
			before = p.history[i-1]
		}
		s := &p.steps[i]
		rate := &p.rate[i]
		var flips laneMask
		for lane := range state {
			// One word serves both choices: its high bits pick the edge or the flip, its lowest is the coin.
			word := rng.Uint64()
			uniform := float64(word>>(64-uniformBits)) / (1 << uniformBits)
			without, with := s.predecessors(state[lane])
			onPath := without == noState
			if without != noState && with != noState {
				weight := p.onPath[i][lane] * before[with][lane]
				onPath = uniform*(weight+before[without][lane]) < weight
				uniform = rng.Float64()
			}
			flipped := uniform < rate[lane]
			state[lane] = without
			if onPath {
				state[lane] = with
				flipped = word&1 == 1
				if p.skew != nil {
					flipped = p.skew.flips(i, lane, uniform, p.onPath[i][lane])
				}
			}
			if flipped {
				flips |= 1 << lane
			}
		}
		reference[i] = flips
	}
}

// probability returns that of each lane's syndrome, as a mantissa and a power of two.
func (p *proposal) probability(reference []laneMask) (mantissa lanes.Vec, exponent [lanes.VecWidth]int) {
	if p.skew != nil {
		drawn, partner := p.weights()
		return p.crossedProbability(drawn, partner, reference, seldom)
	}
	same, other := p.classSums(p.rootStay, p.rootFlip, reference, seldom)
	for lane := range mantissa {
		a, shiftA := math.Frexp(same[lane])
		b, shiftB := math.Frexp(other[lane])
		z, shiftZ := math.Frexp(p.total[lane])
		mantissa[lane] = 2 * a * b / z
		exponent[lane] = shiftA + shiftB - shiftZ + 2*p.exponent[lane] - p.totalExponent[lane]
	}
	return mantissa, exponent
}

// weights holds each step's without and with a Z.
type weights struct{ stay, flip []lanes.Vec }

// weights returns those of the error that is drawn, U, and of its partner across the logical operator, V.
func (p *proposal) weights() (drawn, partner weights) {
	if p.skew != nil {
		return weights{stay: p.skew.stayU, flip: p.skew.flipU}, weights{stay: p.skew.stayV, flip: p.skew.flipV}
	}
	roots := weights{stay: p.rootStay, flip: p.rootFlip}
	return roots, roots
}

// crossedProbability returns (U₀V₁ + U₁V₀)/Z. period is that of rescaling U.
func (p *proposal) crossedProbability(
	u, v weights, reference []laneMask, period int,
) (mantissa lanes.Vec, exponent [lanes.VecWidth]int) {
	sameU, otherU := p.classSums(u.stay, u.flip, reference, period)
	exponentU := p.exponent
	sameV, otherV := p.classSums(v.stay, v.flip, reference, seldom)
	for lane := range mantissa {
		// Scaling each pair by its larger part keeps the products from underflowing.
		_, shiftU := math.Frexp(max(sameU[lane], otherU[lane]))
		_, shiftV := math.Frexp(max(sameV[lane], otherV[lane]))
		crossed := math.Ldexp(sameU[lane], -shiftU)*math.Ldexp(otherV[lane], -shiftV) +
			math.Ldexp(otherU[lane], -shiftU)*math.Ldexp(sameV[lane], -shiftV)
		z, shiftZ := math.Frexp(p.total[lane])
		mantissa[lane] = crossed / z
		exponent[lane] = shiftU + shiftV - shiftZ + exponentU[lane] + p.exponent[lane] - p.totalExponent[lane]
	}
	return mantissa, exponent
}
