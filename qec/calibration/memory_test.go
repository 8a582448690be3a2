package calibration

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/proseqec/proseqec/qec"
)

// memoryFamilies have flips, misreads and frames. They are counted apart, so an index keeps its model in both lists.
var memoryFamilies = []family{
	{"phase flips", 2, withPhaseFlips},
	{"misreads", 4, withMisreads},
	{"all flips", 4, withAllFlips},
}

// whiteLike returns the σ of the white angle that dephases a qubit just as a Z flip of this chance does.
func whiteLike(flip float64) float64 { return math.Sqrt(-math.Log1p(-2*flip) / 2) }

func withPhaseFlips(t *trial) {
	t.withoutBound()
	t.drawRows(maxDistance)
	d := t.drift(t.drawMemory(1_000_000))
	t.model.FlipZ = flipProbability(d.sigma*t.logBetween(0.1, 1.5), 0)
	t.underDrift(d, whiteLike(t.model.FlipZ), d.gaussian())
}

// followWholeRuns keeps to the protocols that an engine with a state takes, and to a bounded effort.
func (t *trial) followWholeRuns() {
	if t.model.Protocol == qec.LDD || t.model.Protocol == qec.LDDBound {
		t.model.Protocol = qec.QECOnly
	}
	if t.model.Samples == 0 && t.model.RelativeError == 0 {
		t.model.RelativeError = 0.02
	}
}

// staticAngle draws a common angle of about the given size: a known one, or a normal one for each run.
func (t *trial) staticAngle(size float64, mayVary bool) drift {
	if mayVary && t.chance(0.5) {
		return drift{sigma: size, tau: math.Inf(1)}
	}
	return drift{mean: size}
}

// overStatic averages an infidelity over a static angle, by the trapezoidal rule.
func (d drift) overStatic(at func(angle float64) float64) reference {
	if d.sigma == 0 {
		return reference{at(d.mean), accuracy}
	}
	const widest = 9.0 // standard deviations
	return refine(12, 96, func(half int) (total float64) {
		spacing := widest / float64(half)
		for point := -half; point <= half; point++ {
			x := float64(point) * spacing
			total += spacing * distuv.UnitNormal.Prob(x) * at(d.mean+d.sigma*x)
		}
		return total
	})
}
