package calibration

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/proseqec/proseqec/qec"
)

// telegraph is an angle of mean ± amplitude, common to all qubits. It is also a qec.Sampler.
type telegraph struct{ mean, amplitude, tau float64 }

func (g telegraph) switchChance() float64 { return -math.Expm1(-1/g.tau) / 2 }

func (g telegraph) Sample(rng *rand.Rand, angles [][]float64) {
	shift, switchChance := g.amplitude*float64(1-2*rng.IntN(2)), g.switchChance()
	for _, row := range angles {
		for qubit := range row {
			row[qubit] = g.mean + shift
		}
		if rng.Float64() < switchChance {
			shift = -shift
		}
	}
}

func (g telegraph) markov() markov {
	p := g.switchChance()
	return markov{
		angles: []float64{g.mean - g.amplitude, g.mean + g.amplitude},
		roots:  []float64{math.Sqrt2 / 2, math.Sqrt2 / 2},
		step:   mat.NewDense(2, 2, []float64{1 - p, p, p, 1 - p}),
	}
}

func (g telegraph) exact(r run, channelAt cycle) reference {
	return reference{g.markov().infidelity(r, channelAt), accuracy}
}

func (g telegraph) noise(qubits int) qec.Noise {
	noise := qec.Telegraph{Couplings: [][]float64{slices.Repeat([]float64{g.amplitude}, qubits)}, Tau: g.tau}
	if g.mean == 0 {
		return noise
	}
	return qec.Sum{noise, qec.Gaussian{Mean: g.mean}}
}

// telegraph draws the cycles and a fluctuator. Without a mean, χZZ is the same in both of its states.
func (t *trial) telegraph() telegraph {
	tau := t.drawMemory(t.affordableCycles())
	amplitude := t.strength()
	return telegraph{mean: t.sometimes(0.6, amplitude*t.between(-1, 1)), amplitude: amplitude, tau: tau}
}

func commonTelegraph(t *trial) {
	t.drawRows(maxDistance)
	g := t.telegraph()
	white := t.white(g.amplitude)
	t.model.Noise = withWhite(g.noise(t.model.Code.Qubits()), white)
	t.note("%+v, white %v", g, white)
	t.exact = func(r run) reference { return g.exact(r, t.rows.cycle(r.protocol, white)) }
}

// localTelegraphs gives each qubit of a repetition code its own fluctuator. Only the product of their signs
// matters, and that is a fluctuator as many times faster as there are qubits.
func localTelegraphs(t *trial) {
	t.setRows(t.drawDistance(maxDistance), 1)
	g := t.telegraph()
	white := t.white(g.amplitude)
	t.model.Noise = withWhite(qec.Telegraph{Amplitude: g.amplitude, Tau: g.tau}, white)
	t.note("amplitude %v, tau %v, white %v", g.amplitude, g.tau, white)
	product := telegraph{amplitude: g.amplitude, tau: g.tau / float64(t.distance())}
	t.exact = func(r run) reference { return product.exact(r, t.rows.cycle(r.protocol, white)) }
}

// surfaceTelegraph reaches the frontier on a code that is no chain: two channels are all that it needs.
func surfaceTelegraph(t *trial) {
	t.setCode("surface:6", 10_000)
	t.withoutBound()
	g := t.telegraph()
	t.model.Noise = g.noise(t.model.Code.Qubits())
	t.note("%+v", g)
	t.exact = func(r run) reference { return g.exact(r, libraryCycle(t.model)) }
}

func customTelegraph(t *trial) {
	t.drawRows(maxDistance)
	g := t.telegraph()
	t.model.Noise = qec.Custom{Sampler: g}
	t.note("%+v", g)
	t.exact = func(r run) reference { return g.exact(r, t.rows.cycle(r.protocol, 0)) }
}
