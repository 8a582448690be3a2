package calibration

import (
	"context"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/proseqec/proseqec/qec"
)

// The families here average the library's results at fixed angles, which other tests hold against a state vector.

// A circuit is a named code with the letters that its qubits turn about, in order.
type circuit struct {
	code, letters string
	cycleCost     float64
}

// setCircuit returns the axes, and a factor for each one's angle. The letters may differ much in strength.
func (t *trial) setCircuit(c circuit) (axes []string, factors []float64) {
	t.aboutAnyAxes()
	t.setCode(c.code, c.cycleCost)
	if strings.HasPrefix(c.code, "toric") { // most strings of bits contradict its redundant generators
		t.model.Eigenspace = ""
	}
	if t.chance(0.3) {
		t.model.Eigenspace = cancelling(t.model.Code)
	}
	axes = strings.Split(c.letters, "")
	uneven := t.chance(0.4)
	for _, letter := range axes {
		strength := 1.0
		if letter != "Z" && t.chance(0.6) {
			strength = t.logBetween(1e-3, 1)
		}
		for range t.model.Code.Qubits() {
			factor := strength
			if uneven {
				factor *= pick(t, -1., 1.) * t.logBetween(0.1, 1)
			}
			factors = append(factors, factor)
		}
	}
	return axes, factors
}

var cancellingByCode = map[string]qec.Eigenspace{}

// cancelling returns the best eigenspace that a short search finds for a common Z rotation.
func cancelling(code *qec.Code) qec.Eigenspace {
	if cancellingByCode[code.String()] == "" {
		model := qec.Model{Code: code, Noise: qec.Gaussian{Mean: 0.01}, Eigenspace: "prose", SearchTime: 1e8}
		cancellingByCode[code.String()] = qec.Must(model.Run(context.Background())).Estimates[0].Eigenspace
	}
	return cancellingByCode[code.String()]
}

// angleSize puts the infidelity of a small code anywhere from about 1e-20 to saturation.
func (t *trial) angleSize() float64 {
	return min(0.3, pick(t, t.logBetween(1e-4, 0.1), t.logBetween(0.1, 0.6))/math.Pow(float64(t.model.Cycles), 0.3))
}

func scaled(factor float64, values []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(values)), factor, values)
}

// infidelities follows the run's transfer matrix, less the identity, in each state of the chain. It returns
// the infidelity of the block, and then those of the logical qubits.
func (m markov) infidelities(model qec.Model, factors []float64) []float64 {
	single := qec.Model{Code: model.Code, Noise: model.Noise, Eigenspace: model.Eigenspace, Protocol: model.Protocol}
	var paulis []string
	var changes []*mat.Dense
	for _, angle := range m.angles {
		transfer := qec.Must(single.Transfer(context.Background(), scaled(angle, factors)))
		paulis = transfer.Paulis
		changes = append(changes, mat.NewDense(len(paulis), len(paulis), slices.Concat(transfer.Change...)))
	}
	size := len(paulis)
	sofar, moved := mat.NewDense(len(changes), size*size, nil), mat.NewDense(len(changes), size*size, nil)
	for range model.Cycles {
		moved.Mul(m.step, sofar)
		for state, change := range changes {
			before, after := moved.RawRowView(state), sofar.RawRowView(state)
			mat.NewDense(size, size, after).Mul(change, mat.NewDense(size, size, before))
			floats.Add(after, before)
			floats.AddScaled(after, m.roots[state], change.RawMatrix().Data)
		}
	}
	k := model.Code.LogicalQubits()
	all := make([]float64, 1+k)
	for i, pauli := range paulis {
		lost := -floats.Dot(m.roots, mat.Col(nil, i*size+i, sofar))
		all[0] += blockInfidelity(lost/float64(size), k)
		if strings.Count(pauli, "I") == k-1 {
			all[1+strings.IndexAny(pauli, "XYZ")] += lost / 6
		}
	}
	return all
}

// setExact takes the infidelities of the block and its qubits at any resolution, which it refines up to the finest.
func (t *trial) setExact(coarsest, finest int, at func(resolution int) []float64) {
	const rounding = 1e-14 // of a qubit's infidelity, relative to the block's
	known := map[int][]float64{}
	entry := func(i int) reference {
		exact := refine(coarsest, finest, func(resolution int) float64 {
			if known[resolution] == nil {
				known[resolution] = at(resolution)
			}
			return known[resolution][i]
		})
		exact.tolerance = max(accuracy, exact.tolerance, rounding*known[coarsest][0]/exact.value)
		return exact
	}
	t.exact = func(run) reference { return entry(0) }
	if k := t.model.Code.LogicalQubits(); k > 1 {
		t.exactQubits = func(run) (each []reference) {
			for qubit := range k {
				each = append(each, entry(1+qubit))
			}
			return each
		}
	}
}

// underOneFluctuator completes a trial with a telegraph that turns all axes at once.
func (t *trial) underOneFluctuator(c circuit, mostCycles int) {
	axes, factors := t.setCircuit(c)
	g := telegraph{tau: t.drawMemory(min(mostCycles, t.affordableCycles()))}
	g.amplitude = t.angleSize()
	g.mean = t.sometimes(0.6, g.amplitude*t.between(-1, 1))
	t.model.Noise = qec.Sum{
		qec.Telegraph{Couplings: [][]float64{scaled(g.amplitude, factors)}, Tau: g.tau, About: axes},
		qec.Gaussian{Means: scaled(g.mean, factors), About: axes},
	}
	t.note("%+v about %v times %.2g", g, axes, factors)
	t.setExact(1, 1, func(int) []float64 { return g.markov().infidelities(t.model, factors) })
}

func fewClasses(t *trial) {
	const mostCycles = 200
	c := pick(t, circuit{"surface:3", "ZX", 500}, circuit{"surface:3", "XYZ", 2500}, circuit{"steane", "ZX", 200},
		circuit{"five-qubit", "YZ", 200}, circuit{"iceberg:4", "XZ", 500}, circuit{"toric:3", "Z", 1000},
		circuit{"toric:2", "ZX", 2000}, circuit{"cube", "Z", 500})
	if c.code == "cube" || t.chance(0.3) {
		t.underOneFluctuator(c, mostCycles)
		return
	}
	axes, factors := t.setCircuit(c)
	d := drift{tau: t.drawMemory(min(mostCycles, t.affordableCycles()))}
	d.sigma = t.angleSize() / 2
	d.mean = t.sometimes(0.3, d.sigma*t.between(-2, 2))
	noise := qec.Gaussian{Means: scaled(d.mean, factors), Tau: d.tau, About: axes}
	for _, factor := range factors {
		noise.Covariance = append(noise.Covariance, scaled(factor*d.sigma*d.sigma, factors))
	}
	t.model.Noise = noise
	t.note("%+v about %v times %.2g", d, axes, factors)
	t.setExact(12, 192, func(order int) []float64 { return d.markov(order, 5).infidelities(t.model, factors) })
}

func manyClasses(t *trial) { t.underOneFluctuator(circuit{"iceberg:6", "ZX", 10_000}, 10) }

// twoParts has codes just past the size at which the frontier takes over.
func twoParts(t *trial) {
	t.underOneFluctuator(pick(t, circuit{"surface:4", "ZX", 2000}, circuit{"surface:3x5", "XZ", 2000},
		circuit{"shor:3x5", "ZX", 2000}, circuit{"toric:4", "Z", 5000}), 50)
}

// underRandomSigns gives each of a few groups of axes a sign for the whole run. The decoder does not depend on
// them, so the answer is the mean of exact runs, which reach more logical qubits than a transfer matrix, and flips.
func (t *trial) underRandomSigns(c circuit, flips bool) {
	axes, factors := t.setCircuit(c)
	t.drawCycles(t.affordableCycles())
	size := t.angleSize()
	if flips {
		t.model.FlipZ = size * size * t.logBetween(0.01, 1)
		t.model.FlipX = t.sometimes(0.5, size*size*t.logBetween(0.001, 1)*float64(len(axes)-1))
	}
	couplings := make([][]float64, 1+t.rng.IntN(2))
	for group := range couplings {
		couplings[group] = make([]float64, len(factors))
	}
	for axis, factor := range factors {
		pick(t, couplings...)[axis] = size * factor
	}
	t.model.Noise = qec.Telegraph{Couplings: couplings, Tau: math.Inf(1), About: axes}
	t.note("about %v by %.2g, flips %.2g and %.2g", axes, couplings, t.model.FlipX, t.model.FlipZ)
	t.setExact(1, 1, func(int) []float64 {
		mean, patterns := make([]float64, 1+t.model.Code.LogicalQubits()), 1<<len(couplings)
		for signs := range patterns {
			angles := make([]float64, len(factors))
			for group, shifts := range couplings {
				floats.AddScaled(angles, float64(1-2*(signs>>group&1)), shifts)
			}
			fixed := t.model
			fixed.Noise, fixed.Method = qec.Gaussian{Means: angles, About: axes}, qec.Exact
			exact := qec.Must(fixed.Run(context.Background())).Estimates[0]
			mean[0] += exact.Infidelity / float64(patterns)
			for i, qubit := range exact.LogicalQubits {
				mean[1+i] += qubit.Infidelity / float64(patterns)
			}
		}
		return mean
	})
}

func manyCommutingClasses(t *trial) {
	t.underRandomSigns(circuit{pick(t, "iceberg:6", "iceberg:8", "hamming", "tesseract"), "Z", 4000}, t.chance(0.25))
}

func flipsBesideTwoAxes(t *trial) {
	t.underRandomSigns(circuit{pick(t, "surface:3", "steane", "iceberg:4"), "ZX", 5000}, true)
}
