package calibration

import (
	"math"
	"math/bits"
	"math/cmplx"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// misreadChain is a repetition code with a common angle, Z flips and misread checks.
type misreadChain struct {
	distance      int
	flip, misread float64
	expected      float64 // the decoder's ⟨sin²θ⟩
}

// An errorPattern is a set of flipped qubits. It shares its syndrome with its complement, and only with that.
type errorPattern struct {
	chance    float64
	coherence complex128 // with the complement
	belief    float64    // the chance as the decoder has it
}

// patternChance is the chance of one pattern with so many of the places hit.
func patternChance(p float64, hit, places int) float64 {
	return math.Pow(p, float64(hit)) * math.Pow(1-p, float64(places-hit))
}

func either(p, q float64) float64 { return p + q - 2*p*q }

// oneCycle returns what a cycle makes of a state without errors.
func (c misreadChain) oneCycle(angle float64) []errorPattern {
	patterns := make([]errorPattern, 1<<c.distance)
	size := math.Pow((1-2*c.flip)*math.Sin(2*angle)/2, float64(c.distance))
	for pattern := range patterns {
		hit := bits.OnesCount(uint(pattern))
		patterns[pattern] = errorPattern{
			chance:    patternChance(either(flipProbability(angle, 0), c.flip), hit, c.distance),
			coherence: cmplx.Rect(size, math.Pi/2*float64(c.distance-2*hit)),
			belief:    patternChance(either(c.expected, c.flip), hit, c.distance),
		}
	}
	return patterns
}

// coherenceSign is the mean sign that the protocol gives to a cycle's coherences.
func (r run) coherenceSign(cycle int) complex128 {
	switch {
	case r.protocol == qec.LT || r.protocol == qec.PT:
		return 0
	case r.inverted(cycle):
		return -1
	}
	return 1
}

func afterCycle(before, oneCycle []errorPattern, sign complex128) []errorPattern {
	after := make([]errorPattern, len(before))
	for change, step := range oneCycle {
		for pattern, old := range before {
			next := &after[pattern^change]
			next.chance += step.chance*old.chance + real(sign*step.coherence*old.coherence)
			next.coherence += complex(step.chance, 0)*old.coherence + sign*step.coherence*complex(old.chance, 0)
			next.belief += step.belief * old.belief
		}
	}
	return after
}

// misjudged is the chance of the patterns that the decoder takes for their complements.
func misjudged(patterns []errorPattern) (total float64) {
	const tie = 1e-11
	for pattern, own := range patterns {
		rival := patterns[len(patterns)-1-pattern].belief
		switch {
		case math.Abs(own.belief-rival) <= tie*rival:
			total += own.chance / 2
		case own.belief < rival:
			total += own.chance
		}
	}
	return total
}

// infidelity sums over every record. It adds up the failures themselves, so weak noise keeps its digits.
func (c misreadChain) infidelity(r run, angle float64) float64 {
	checks, oneCycle := c.distance-1, c.oneCycle(angle)
	reportChances := make([]float64, 1<<checks) // by the checks that are misread
	for wrong := range reportChances {
		reportChances[wrong] = patternChance(c.misread, bits.OnesCount(uint(wrong)), checks)
	}
	var failing func(cycle int, patterns []errorPattern) float64
	failing = func(cycle int, patterns []errorPattern) (total float64) {
		patterns = afterCycle(patterns, oneCycle, r.coherenceSign(cycle))
		if cycle == r.cycles-1 {
			return misjudged(patterns)
		}
		seen := make([]errorPattern, len(patterns))
		for report := range reportChances {
			for pattern, p := range patterns {
				syndrome := (pattern ^ pattern>>1) % len(reportChances)
				chance := reportChances[report^syndrome]
				seen[pattern] = errorPattern{chance * p.chance, complex(chance, 0) * p.coherence, chance * p.belief}
			}
			total += failing(cycle+1, seen)
		}
		return total
	}
	start := make([]errorPattern, len(oneCycle))
	start[0] = errorPattern{chance: 1, belief: 1}
	return 2 * failing(0, start) / 3
}

func withMisreads(t *trial) {
	const mostRecordBits, mostForQuadrature, strongest = 12, 8, 0.25
	t.followWholeRuns()
	distance := pick(t, 3, 3, 4, 5)
	t.setRows(distance, 1)
	t.model.Cycles = 2 + t.rng.IntN(mostRecordBits/(distance-1))
	recordBits := (t.model.Cycles - 1) * (distance - 1)

	// The infidelity comes to some tens of times the chance of ⌈d/2⌉ given flips.
	chance := math.Pow(t.logBetween(1e-11, 1e-3), 1/float64((distance+1)/2))
	d := t.staticAngle(min(strongest, math.Sqrt(chance)), recordBits <= mostForQuadrature)
	c := misreadChain{
		distance: distance,
		flip:     t.sometimes(0.5, chance*t.logBetween(0.03, 1)),
		misread:  min(0.2, chance*t.logBetween(0.3, 100)),
		expected: flipProbability(d.mean, d.sigma*d.sigma),
	}
	t.model.Noise = d.gaussian()
	t.model.FlipZ = c.flip
	t.model.Readout = c.misread
	t.note("%+v, %+v", d, c)
	t.exact = func(r run) reference {
		return d.overStatic(func(angle float64) float64 { return c.infidelity(r, angle) })
	}
}

func TestAChainWithoutMisreadsHasIndependentCycles(t *testing.T) {
	const angle, flip = 0.2, 0.01
	c := misreadChain{distance: 3, flip: flip, expected: flipProbability(angle, 0)}
	for _, protocol := range []qec.Protocol{qec.QECOnly, qec.LT, "011"} {
		r := run{protocol, 4}
		channelAt := rows{[]float64{1, 1, 1}, 1}.cycle(protocol, whiteLike(flip))
		agree(t, string(protocol), c.infidelity(r, angle), r.constant(channelAt(angle)))
	}
}
