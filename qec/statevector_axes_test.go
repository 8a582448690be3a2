package qec_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

var moreSeeds = flag.Int("more-seeds", 1, "how many times as many random circuits to simulate")

// simulationRounding bounds the absolute error of the literal simulation.
const simulationRounding = 1e-12

// A fixedSource is one source of noise, with an angle for each of its axes.
type fixedSource struct {
	about, axes []string // as the library takes them, and one by one
	angles      []float64
}

// A randomCircuit is one random code under random rotations, for the library and for the simulation.
type randomCircuit struct {
	model   qec.Model
	sources []fixedSource
	experiment
}

func (c randomCircuit) String() string {
	return fmt.Sprintf("%v with %v in %s, %s, R = %d, %v by %v, frame %t, %+v", c.generators, c.logicals,
		c.model.Eigenspace, c.protocol, c.cycles, c.axes, c.angles, c.frame, c.model.Individual)
}

// unsignedProduct multiplies Pauli strings that need not commute, and drops the phase.
func unsignedProduct(a, b string) string { return "+" + multiply(a, b)[1:] }

// randomAxis favours the operators that an engine might treat apart. It may return the identity.
func (c *randomCircuit) randomAxis(rng *rand.Rand) string {
	oneOf := func(paulis []string) string { return "+" + paulis[rng.IntN(len(paulis))][1:] }
	switch kind := rng.IntN(10); {
	case kind == 0:
		return oneOf(c.generators)
	case kind == 1:
		return unsignedProduct(oneOf(c.logicals), oneOf(c.generators))
	case kind == 2 && c.axes != nil:
		return oneOf(c.axes)
	case kind == 3 && c.axes != nil:
		return unsignedProduct(oneOf(c.axes), oneOf(c.axes))
	case kind == 4 && c.axes != nil:
		return unsignedProduct(oneOf(c.axes), oneOf(c.generators))
	case kind < 7:
		return onQubit(c.n, rng.IntN(c.n), 1+rng.IntN(3))
	}
	return oneOf(allPaulis(c.n))
}

// addSource draws about as many axes as asked for. Angles about one operator add where it first stands.
func (c *randomCircuit) addSource(rng *rand.Rand, count int, angle func() float64) {
	var source fixedSource
	turn := func(axis string) {
		if !slices.Contains(c.axes, axis) {
			c.axes, c.angles = append(c.axes, axis), append(c.angles, 0)
		}
		by := angle()
		c.angles[slices.Index(c.axes, axis)] += by
		source.axes, source.angles = append(source.axes, axis), append(source.angles, by)
	}
	if count >= c.n && rng.IntN(2) == 0 {
		letter := 1 + rng.IntN(3)
		source.about = []string{pauliLetters[letter:][:1]}
		for qubit := range c.n {
			turn(onQubit(c.n, qubit, letter))
		}
	}
	for len(source.axes) < count {
		if axis := c.randomAxis(rng); strings.ContainsAny(axis, "XYZ") {
			source.about = append(source.about, axis[1:])
			turn(axis)
		}
	}
	c.sources = append(c.sources, source)
}

func newRandomCircuit(rng *rand.Rand, n, k int, scale float64) *randomCircuit {
	generators := randomBlock(rng, n, k)
	if len(generators) > 1 && rng.IntN(3) == 0 {
		generators = slices.Insert(generators, rng.IntN(len(generators)+1), multiply(generators[0], generators[1]))
	}
	code := qec.Must(qec.NewCode(generators...))
	if rng.IntN(3) == 0 {
		code = qec.Must(code.With(qec.CodeInfo{Logicals: otherLogicals(rng, code)}))
	}
	c := &randomCircuit{model: qec.Model{Code: code, Eigenspace: reachableEigenspace(rng, generators)}}
	c.sectors = sectorsWith(generators, signed(code.Logicals()...), c.model.Eigenspace)
	c.protocol = []qec.Protocol{qec.QECOnly, qec.QECOnly, qec.LT, qec.PT}[rng.IntN(4)]
	c.cycles = 1 + rng.IntN(4)

	angle := func() float64 { return randomAngles(rng, 1, scale)[0] }
	if rng.IntN(3) == 0 {
		angle = func() float64 { return scale } // ties
	}
	mostAxes := n + 2
	if c.protocol == qec.PT { // the simulation's work doubles with each axis
		mostAxes = 5 - k
	}
	var noise qec.Sum
	for i := range 1 + rng.IntN(2) {
		c.addSource(rng, 1+rng.IntN(mostAxes), angle)
		noise = append(noise, qec.Gaussian{Means: c.sources[i].angles, About: c.sources[i].about})
	}
	c.model.Noise, c.model.Protocol, c.model.Cycles, c.model.Seed = noise, c.protocol, c.cycles, rng.Uint64N(1000)
	return c
}

// otherLogicals passes the code's logical operators through a random logical Clifford, and adds stabilizers.
func otherLogicals(rng *rand.Rand, code *qec.Code) (chosen []string) {
	logicals, generators := signed(code.Logicals()...), generatorsOf(code)
	anyOf := func(paulis []string) string { return paulis[rng.IntN(len(paulis))] }
	for range 2 * len(logicals) {
		quarterTurn := unsignedProduct(anyOf(logicals), anyOf(logicals))
		for i, logical := range logicals {
			if !commute(logical, quarterTurn) {
				logicals[i] = unsignedProduct(logical, quarterTurn)
			}
		}
	}
	for _, logical := range logicals {
		chosen = append(chosen, unsignedProduct(logical, anyOf(generators))[1:])
	}
	return chosen
}

// holdsTo compares the block and each logical qubit with a channel, within the bars that the model gives.
func (c *randomCircuit) holdsTo(t *testing.T, model qec.Model, want logicalMap) {
	t.Helper()
	const widestBar = 0.15
	result, err := model.Run(ctx)
	if err != nil {
		t.Fatalf("%v: %v", c, err)
	}
	e := result.Estimates[0]
	got := append([]qec.QubitEstimate{{Infidelity: e.Infidelity, StdErr: e.StdErr}}, e.LogicalQubits...)
	wanted := []float64{want.infidelity()}
	if c.k > 1 {
		wanted = append(wanted, want.qubitInfidelities()...)
	}
	if len(got) != len(wanted) || e.StdErr > widestBar*wanted[0]+simulationRounding {
		t.Fatalf("%v: got %v, want %v", c, got, wanted)
	}
	for i, g := range got {
		if !(math.Abs(g.Infidelity-wanted[i]) <= 4.5*g.StdErr+simulationRounding) {
			t.Errorf("%v, %T: the %s gives %v, and the simulation %v; %q",
				c, model.Noise, e.Engine, got, wanted, e.Warnings)
			return
		}
	}
}

func (c *randomCircuit) transferIs(t *testing.T, want logicalMap, angles ...[]float64) {
	t.Helper()
	got, err := c.model.Transfer(ctx, angles...)
	if err != nil {
		t.Fatalf("%v: %v", c, err)
	}
	for i, output := range got.Paulis {
		for j, input := range got.Paulis {
			change := c.changeOf(want, output, input)
			if !(math.Abs(got.Change[i][j]-change) <= simulationRounding) {
				t.Fatalf("%v: T(%s, %s) changes by %g, and in the simulation by %g",
					c, output, input, got.Change[i][j], change)
			}
		}
	}
}

// meanTransferIs compares each entry of a sampled matrix with a channel, within its bar.
func (c *randomCircuit) meanTransferIs(t *testing.T, model qec.Model, want logicalMap) {
	t.Helper()
	got := qec.Must(model.Transfer(ctx))
	entries := got.DataFrame()
	outputs, inputs := entries.Col("output").Records(), entries.Col("input").Records()
	for row, bar := range entries.Col("stderr").Float() {
		output, input := outputs[row], inputs[row]
		mean := got.Change[slices.Index(got.Paulis, output)][slices.Index(got.Paulis, input)]
		if change := c.changeOf(want, output, input); !(math.Abs(mean-change) <= 4.5*bar+simulationRounding) {
			t.Fatalf("%v: T(%s, %s) changes by %g ± %g, and in the simulation by %g",
				c, output, input, mean, bar, change)
		}
	}
}

// changeOf returns an entry of a channel less the identity.
func (c *randomCircuit) changeOf(channel logicalMap, output, input string) float64 {
	entry := channel[slices.Index(c.classes, "+"+output)][slices.Index(c.classes, "+"+input)]
	if output == input {
		return entry - 1
	}
	return entry
}

// switched returns the circuit's noise as one fluctuator that gives all angles a random sign for a whole run.
func (c *randomCircuit) switched() qec.Telegraph {
	noise := qec.Telegraph{Couplings: make([][]float64, 1), Tau: inf}
	for _, source := range c.sources {
		noise.About = append(noise.About, source.about...)
		noise.Couplings[0] = append(noise.Couplings[0], source.angles...)
	}
	return noise
}

// switchedChannel is the mean channel of that noise, given the one for the positive sign.
func (c *randomCircuit) switchedChannel(positive logicalMap) (mean logicalMap) {
	inverted := c.experiment
	inverted.angles = nil
	for _, angle := range c.angles {
		inverted.angles = append(inverted.angles, -angle)
	}
	mean.add(0.5, c.signs[0], positive)
	mean.add(0.5, c.signs[0], inverted.channel())
	return mean
}

func TestAnyAxesMatchAStateVector(t *testing.T) {
	for k, count := range map[int]int{1: 24, 2: 24, 3: 6, 4: 1} {
		if testing.Short() && k > 2 {
			continue
		}
		forSeeds(t, strings.Repeat("k", k), count**moreSeeds, func(t *testing.T, rng *rand.Rand) {
			n := max(3, k+1) + rng.IntN(min(3, 5-k))
			c := newRandomCircuit(rng, n, k, []float64{0.05, 0.3, 0.6, 1.5}[rng.IntN(4)])
			want := c.channel()
			c.holdsTo(t, c.model, want)
			c.transferIs(t, want)

			sampled := c.model
			sampled.Noise, sampled.Samples = c.switched(), 2048
			if rng.IntN(2) == 0 {
				sampled.Eigenspace, c.randomEigenspace = qec.Random, true
				want = c.channel()
			}
			mean := c.switchedChannel(want)
			c.holdsTo(t, sampled, mean)
			if k <= 2 && !c.randomEigenspace {
				c.meanTransferIs(t, sampled, mean)
			}

			c.randomEigenspace = false
			for range c.cycles {
				c.actual = append(c.actual, randomAngles(rng, len(c.axes), 0.5))
			}
			c.transferIs(t, c.channel(), c.actual...)
		})
	}
}

func TestAnyAxesWithFaultsMatchAStateVector(t *testing.T) {
	const mostRecordBits = 6
	mixes := map[string]faultMix{"frame": {frame: true}}
	for name, faults := range faultMixes {
		mixes[name] = faults
	}
	for name, faults := range mixes {
		forSeeds(t, name, 6**moreSeeds, func(t *testing.T, rng *rand.Rand) {
			c := newRandomCircuit(rng, 3+rng.IntN(2), 1+rng.IntN(2), 0.3)
			c.cycles++
			each := &qec.Individual{}
			if name != "frame" {
				each.FlipZ = randomChances(rng, c.n, 0.02)
			}
			if faults.bitFlips {
				each.FlipX, each.FlipY = randomChances(rng, c.n, 0.03), randomChances(rng, c.n, 0.01)
			}
			for qubit, z := range each.FlipZ {
				x, y := oneOrEach(each.FlipX).at(qubit), oneOrEach(each.FlipY).at(qubit)
				c.flips = append(c.flips, newFlip(c.n, qubit, x, y, z))
			}
			if faults.misreads {
				each.Readout = randomChances(rng, len(c.generators), 0.15)
				c.misreads = each.Readout
				c.cycles = min(c.cycles, 1+mostRecordBits/len(c.generators))
			}
			if faults.frame {
				c.model.Recovery, c.frame = qec.Frame, true
			}
			if rng.IntN(4) == 0 {
				c.model.Eigenspace, c.randomEigenspace = qec.Random, true
			}
			c.model.Individual, c.model.Cycles, c.model.Samples = each, c.cycles, 4096
			want := c.channel()
			c.holdsTo(t, c.model, want)
			c.model.Noise = c.switched()
			c.holdsTo(t, c.model, c.switchedChannel(want))
		})
	}
}
