package calibration

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

const (
	maxDistance = 31
	// tableRows is the most rows that sample with the table, as the bound requires.
	tableRows = 16
	// sampleCost is the most that one realization should take, in nanoseconds. Most take far less.
	sampleCost = 100_000
	// memories is the number of correlation times that a realization of a long run is taken to cost.
	memories = 20
)

// A family completes a trial with a code, cycles, noise and the way to its exact answer.
type family struct {
	name   string
	weight int
	draw   func(*trial)
}

var families = []family{
	{"tau", 22, byTau},
	{"sum", 5, bySum},
	{"autocorrelation", 7, byAutocorrelation},
	{"full covariance", 4, byFullCovariance},
	{"t2star", 3, byT2Star},
	{"spectrum", 9, bySpectrum},
	{"sinusoid", 5, bySinusoid},
	{"chain", 9, alongChain},
	{"small, drift", 10, smallUnderDrift},
	{"small, covariance", 7, smallUnderCovariance},
	{"telegraph, common", 6, commonTelegraph},
	{"telegraph, local", 3, localTelegraphs},
	{"telegraph, surface:6", 2, surfaceTelegraph},
	{"custom", 3, customTelegraph},
	{"trace", 5, byTrace},
}

// A trial is a random model with an exact answer. Its index and the list of families fix it.
type trial struct {
	index  int
	family string
	model  qec.Model
	// exact takes the run because the sequence of LDD is known only with the estimate.
	exact func(run) reference
	// exactQubits is the same for each logical qubit, where there are several.
	exactQubits func(run) []reference
	noise       string // in words

	rng       *rand.Rand
	rows      rows    // of a repetition or Shor code
	cycleCost float64 // roughly, in nanoseconds
	// Unless they are 0, givenCycles is what drawCycles draws, and mostRows bounds what drawRows does.
	givenCycles, mostRows int
}

func newTrial(index int, families []family) *trial {
	t := &trial{index: index, rng: rand.New(rand.NewPCG(uint64(index), 0))}
	t.model.Seed = t.rng.Uint64N(1_000_000)
	t.model.Protocol = pick(t, qec.QECOnly, qec.QECOnly, qec.QECOnly, qec.LT, qec.LT, qec.PT, qec.Echo,
		qec.Protocol(t.bits(3+t.rng.IntN(5))), qec.LDDBound, qec.LDD)
	switch effort := t.rng.Float64(); {
	case effort < 0.5:
		t.model.Samples = 1500 + t.rng.IntN(1500)
	case effort < 0.96: // and the rest keep the default settings
		t.model.RelativeError = t.logBetween(0.02, 0.1)
	}
	var weighted []family
	for _, f := range families {
		for range f.weight {
			weighted = append(weighted, f)
		}
	}
	chosen := pick(t, weighted...)
	t.family = chosen.name
	chosen.draw(t)
	return t
}

func (t *trial) String() string {
	m := t.model
	return fmt.Sprintf("%d (%s): %v, eigenspace %q, %s, R=%d, %s; samples %d, relative error %v, seed %d",
		t.index, t.family, m.Code, m.Eigenspace, m.Protocol, m.Cycles, t.noise, m.Samples, m.RelativeError, m.Seed)
}

func (t *trial) note(format string, values ...any) { t.noise = fmt.Sprintf(format, values...) }

func pick[T any](t *trial, choices ...T) T { return choices[t.rng.IntN(len(choices))] }

func (t *trial) chance(p float64) bool { return t.rng.Float64() < p }

func (t *trial) between(low, high float64) float64 { return low + (high-low)*t.rng.Float64() }

func (t *trial) logBetween(low, high float64) float64 {
	return low * math.Pow(high/low, t.rng.Float64())
}

// sometimes returns the value with the chance p, and otherwise 0.
func (t *trial) sometimes(p, value float64) float64 {
	if t.chance(p) {
		return value
	}
	return 0
}

func (t *trial) bits(count int) string {
	bits := make([]byte, count)
	for i := range bits {
		bits[i] = pick[byte](t, '0', '1')
	}
	return string(bits)
}

func (t *trial) distance() int { return t.model.Code.Distance() }

func (t *trial) withoutBound() {
	if t.model.Protocol == qec.LDDBound {
		t.model.Protocol = qec.LT
	}
}

// setCode takes a named code, half of the time in a random eigenspace.
func (t *trial) setCode(name string, cycleCost float64) {
	t.model.Code = qec.Must(datasets.Code(name))
	t.cycleCost = cycleCost
	if t.chance(0.5) {
		generators := qec.Must(t.model.Code.Stabilizers(qec.Conventional))
		t.model.Eigenspace = qec.Eigenspace(t.bits(len(generators)))
	}
}

// drawDistance favours short codes, which afford more cycles, and odd ones, which rotate.
func (t *trial) drawDistance(most int) int {
	most = min(most, cmp.Or(t.mostRows, most))
	if t.model.Protocol == qec.LDDBound {
		most = min(most, tableRows)
	}
	distance := int(t.logBetween(3, float64(most+1)))
	if distance%2 == 0 && distance < most && t.chance(0.5) {
		distance++
	}
	return distance
}

func (t *trial) drawRows(most int) { t.setRows(t.drawDistance(most), pick(t, 1, 1, 1, 3, 3, 5)) }

// setRows needs an odd number of columns, so that no eigenspace cancels a row and leaves nothing to estimate.
func (t *trial) setRows(distance, columns int) {
	name := fmt.Sprintf("shor:%dx%d", distance, columns)
	if columns == 1 {
		name = fmt.Sprintf("repetition:%d", distance)
	}
	engineCost := 100 * float64(distance)
	if distance <= tableRows {
		engineCost = math.Ldexp(0.3, distance)
	}
	t.setCode(name, engineCost+4*float64(distance*columns))

	// After the X generators come those of each row's neighbours, and a 1 gives the two opposite signs.
	t.rows = rows{sums: make([]float64, distance), columns: columns}
	generator := distance - 1
	for row := range distance {
		sign := 1.0
		t.rows.sums[row] = sign
		for range columns - 1 {
			if t.model.Eigenspace != "" && t.model.Eigenspace[generator] == '1' {
				sign = -sign
			}
			t.rows.sums[row] += sign
			generator++
		}
	}
}

// affordableCycles is the most cycles that a realization should have to simulate.
func (t *trial) affordableCycles() int { return max(4, int(sampleCost/t.cycleCost)) }

func (t *trial) drawCycles(most int) {
	least := 1
	if t.model.Protocol == qec.LDD {
		least, most = 2, min(most, t.affordableCycles(), 20)
	}
	t.model.Cycles = cmp.Or(t.givenCycles, int(t.logBetween(float64(least), float64(most+1))))
}

// drawMemory draws the cycles and returns a correlation time, such that one of the two is affordable.
func (t *trial) drawMemory(mostCycles int) float64 {
	affordable := t.affordableCycles()
	if mostCycles > affordable && t.chance(0.35) {
		t.drawCycles(mostCycles)
		return t.sometimes(0.85, t.logBetween(0.3, max(1, float64(affordable)/memories)))
	}
	t.drawCycles(min(mostCycles, affordable))
	if t.chance(0.25) {
		return math.Inf(1)
	}
	return t.sometimes(0.9, t.logBetween(0.3, 100*float64(t.model.Cycles)))
}

// strength draws an angle that puts the infidelity anywhere from about 1e-25 to saturation. It inverts
// the leading order of a repetition code, R·C(d, k)·⟨θ^2k⟩, which is close enough for any code.
func (t *trial) strength() float64 {
	const strongest = 0.35
	flips := (t.distance() + 1) / 2
	ways := float64(t.model.Cycles) * float64(combin.Binomial(t.distance(), flips))
	normalMoment := math.Ldexp(math.Gamma(float64(flips)+0.5), flips) / math.SqrtPi
	var power float64 // θ^2k
	switch regime := t.rng.Float64(); {
	case regime < 0.4: // weak
		power = t.logBetween(1e-25, 1e-5) / (ways * normalMoment)
	case regime < 0.8: // rare angles saturate
		power = t.logBetween(1e-5, 1) / (ways * normalMoment)
	default: // common angles saturate
		power = t.logBetween(0.01, 30) / ways
	}
	return min(strongest, math.Pow(power, 0.5/float64(flips))) / float64(max(1, t.rows.columns))
}

// white draws the σ of local white noise beside a common angle, often 0. The bound gets none: it is not
// linear in the channel, so the white noise cannot be averaged first.
func (t *trial) white(common float64) float64 {
	if t.model.Protocol == qec.LDDBound {
		return 0
	}
	return t.sometimes(0.4, common*t.logBetween(0.1, 1.5))
}
