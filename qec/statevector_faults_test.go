package qec_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// oneOrEach is a study's number for all qubits or generators, or its list.
type oneOrEach []float64

func (v *oneOrEach) UnmarshalJSON(text []byte) error {
	if text[0] != '[' {
		text = fmt.Appendf(nil, "[%s]", text)
	}
	return json.Unmarshal(text, (*[]float64)(v))
}

func (v oneOrEach) at(i int) float64 {
	if v == nil {
		return 0
	}
	return v[i%len(v)]
}

// fixedStudy is as much of a study as the simulation can follow.
type fixedStudy struct {
	Code       []string
	Eigenspace qec.Eigenspace
	Noise      struct {
		Mean       []float64
		Covariance [][]float64
	}
	FlipX    oneOrEach `json:"flip_x"`
	FlipY    oneOrEach `json:"flip_y"`
	FlipZ    oneOrEach `json:"flip_z"`
	Readout  oneOrEach
	Cycles   int
	Protocol qec.Protocol
	Recovery qec.Recovery
	Decoder  qec.Decoder
}

func signed(generators ...string) (result []string) {
	for _, generator := range generators {
		result = append(result, "+"+generator)
	}
	return result
}

func (s fixedStudy) experiment() experiment {
	e := experiment{sectors: newSectors(signed(s.Code...), s.Eigenspace), angles: s.Noise.Mean, cycles: s.Cycles,
		protocol: s.Protocol, frame: s.Recovery == qec.Frame, matching: s.Decoder == qec.Matching}
	for qubit := range e.n {
		e.flips = append(e.flips, newFlip(e.n, qubit, s.FlipX.at(qubit), s.FlipY.at(qubit), s.FlipZ.at(qubit)))
	}
	if s.Readout != nil {
		for i := range s.Code {
			e.misreads = append(e.misreads, s.Readout.at(i))
		}
	}
	return e
}

func TestMemorySimulationHasKnownValues(t *testing.T) {
	slow(t)
	const mostQubits, leastCases, rounding = 5, 10, 1e-13
	checked := 0
	for line := range bytes.Lines(qec.Must(os.ReadFile("../datasets/testdata/reference/memory.jsonl"))) {
		var known struct {
			Name   string
			Study  fixedStudy
			Expect struct{ Infidelity float64 }
		}
		if err := json.Unmarshal(line, &known); err != nil {
			t.Fatal(err)
		}
		if known.Study.Noise.Covariance != nil || len(known.Study.Noise.Mean) > mostQubits {
			continue
		}
		want := known.Expect.Infidelity
		near(t, known.Name, known.Study.experiment().infidelity(), want, 1e-9+rounding/want)
		checked++
	}
	if checked < leastCases {
		t.Errorf("only %d cases are small enough", checked)
	}
}

// A faultMix says which faults a random memory has.
type faultMix struct{ bitFlips, misreads, frame, matching bool }

func randomChances(rng *rand.Rand, count int, most float64) []float64 {
	chances := make([]float64, count)
	for i := range chances {
		chances[i] = most * (0.1 + 0.9*rng.Float64())
	}
	return chances
}

// reachableEigenspace has bits that agree among redundant generators.
func reachableEigenspace(rng *rand.Rand, generators []string) qec.Eigenspace {
	paulis := allPaulis(len(generators[0]) - 1)
	syndrome := syndromeOf(generators, paulis[rng.IntN(len(paulis))])
	bits := make([]byte, len(generators))
	for i := range bits {
		bits[i] = "01"[syndrome>>i&1]
	}
	return qec.Eigenspace(bits)
}

// randomMemory returns one memory twice: for the library, and for the simulation.
func randomMemory(rng *rand.Rand, generators []string, faults faultMix) (qec.Model, experiment) {
	const mostRecordBits, mostCycles = 8, 8
	eigenspace := reachableEigenspace(rng, generators)
	e := experiment{sectors: newSectors(generators, eigenspace), frame: faults.frame, matching: faults.matching}
	protocols := []qec.Protocol{qec.QECOnly, qec.QECOnly, qec.QECOnly, qec.LT, qec.PT, qec.Echo, "110"}
	e.protocol = protocols[rng.IntN(len(protocols))]
	e.cycles = 2 + rng.IntN(mostCycles-1)
	e.angles = randomAngles(rng, e.n, 0.3)
	e.randomEigenspace = rng.IntN(4) == 0

	each := &qec.Individual{FlipZ: randomChances(rng, e.n, 0.01)}
	if faults.bitFlips {
		each.FlipX = randomChances(rng, e.n, 0.03)
		each.FlipY = randomChances(rng, e.n, 0.01)
	}
	if faults.misreads {
		each.Readout = randomChances(rng, len(generators), 0.15)
		e.misreads = each.Readout
		e.cycles = min(e.cycles, 1+mostRecordBits/len(generators))
	}
	// Equal values make classes tie. Only the exact decoder promises how it shares them.
	if !faults.matching && rng.IntN(4) == 0 {
		for _, values := range [][]float64{e.angles, each.FlipX, each.FlipY, each.FlipZ, each.Readout} {
			for i := range values {
				values[i] = values[0]
			}
		}
	}
	for qubit := range e.n {
		x, y := oneOrEach(each.FlipX).at(qubit), oneOrEach(each.FlipY).at(qubit)
		e.flips = append(e.flips, newFlip(e.n, qubit, x, y, each.FlipZ[qubit]))
	}

	model := qec.Model{Code: qec.Must(qec.NewCode(generators...)), Noise: qec.Gaussian{Means: e.angles},
		Eigenspace: eigenspace, Protocol: e.protocol, Cycles: e.cycles, Individual: each, Seed: rng.Uint64N(1000)}
	if e.randomEigenspace {
		model.Eigenspace = "random"
	}
	if faults.frame {
		model.Recovery = qec.Frame
	}
	if faults.matching {
		model.Decoder = qec.Matching
	}
	return model, e
}

func holdAgainstSimulation(t *testing.T, model qec.Model, e experiment) {
	t.Helper()
	const leastSamples, leastFailures, widestBar = 16_000, 200, 0.09
	want := e.infidelity()
	model.Samples = max(leastSamples, int(leastFailures/want))
	what := fmt.Sprintf("%v in %s, %s, R = %d, angles %v, %+v",
		e.generators, model.Eigenspace, e.protocol, e.cycles, e.angles, model.Individual)
	result, err := model.Run(ctx)
	if err != nil {
		t.Fatalf("%s: %v", what, err)
	}
	got := result.Estimates[0]
	t.Logf("%s gives %.6g ± %.2g, and the simulation %.6g", got.Engine, got.Infidelity, got.StdErr, want)
	agrees(t, what, got, want, widestBar)
}

// forSeeds runs a subtest for each seed, and few of them under -short.
func forSeeds(t *testing.T, name string, count int, test func(t *testing.T, rng *rand.Rand)) {
	if testing.Short() {
		count = 2
	}
	for seed := range uint64(count) {
		stream := uint64(len(name)) // so that the mixes do not all meet the same codes
		t.Run(fmt.Sprint(name, "/", seed), func(t *testing.T) { test(t, rand.New(rand.NewPCG(seed, stream))) })
	}
}

var faultMixes = map[string]faultMix{
	"Z flips":                {},
	"Z flips, misread":       {misreads: true},
	"all flips, active":      {bitFlips: true},
	"all flips, by a frame":  {bitFlips: true, frame: true},
	"all flips and misreads": {bitFlips: true, misreads: true},
}

func TestMemoriesMatchAStateVector(t *testing.T) {
	for name, faults := range faultMixes {
		forSeeds(t, name, 12, func(t *testing.T, rng *rand.Rand) {
			generators := randomGenerators(rng, 3+rng.IntN(3))
			if rng.IntN(3) == 0 {
				redundant := multiply(generators[0], generators[1])
				generators = slices.Insert(generators, rng.IntN(len(generators)+1), redundant)
			}
			model, e := randomMemory(rng, generators, faults)
			holdAgainstSimulation(t, model, e)
		})
	}
}

func TestMatchingFindsTheLeastWeight(t *testing.T) {
	graphs := [][]string{
		signed("XXI", "IXX"),
		signed("XXIII", "IXXII", "IIXXI", "IIIXX"),
		signed("XXII", "IXXI", "IIXX", "XIIX"), // a ring has no boundary
		signed("XXXX", "ZZII", "IIZZ"),         // parallel edges
		signed("XXXII", "IIXXX", "ZIZZI", "IZZIZ"),
		{"-XXXXI", "+IIXXX", "-ZZIII", "+IIZZI"},
	}
	// Only the Z errors of the five-qubit code form a graph.
	phaseGraphs := append(slices.Clone(graphs), signed("XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"))
	for name, faults := range faultMixes {
		faults.matching = true
		codes := phaseGraphs
		if faults.bitFlips {
			codes = graphs
		}
		forSeeds(t, name, 8, func(t *testing.T, rng *rand.Rand) {
			model, e := randomMemory(rng, codes[rng.IntN(len(codes))], faults)
			holdAgainstSimulation(t, model, e)
		})
	}
}

// A frame and active recovery differ little on most random codes. Here the flips undo a cancellation.
func TestAFrameLeavesItsEigenspace(t *testing.T) {
	const angle, flip, cycles = 0.15, 0.01, 12
	generators := signed("XXXXXX", "ZZIIII", "IZZIII", "IIIZZI", "IIIIZZ")
	const eigenspace = "01010"
	e := experiment{sectors: newSectors(generators, eigenspace), angles: equal(6, angle), cycles: cycles}
	for qubit := range e.n {
		e.flips = append(e.flips, newFlip(e.n, qubit, flip, 0, 0))
	}
	model := qec.Model{Code: qec.Must(qec.NewCode(generators...)), Noise: qec.Gaussian{Mean: angle},
		Eigenspace: eigenspace, Cycles: cycles, FlipX: flip}
	holdAgainstSimulation(t, model, e)
	active := e.infidelity()

	model.Recovery = qec.Frame
	e.frame = true
	holdAgainstSimulation(t, model, e)
	if frame := e.infidelity(); frame < 1.1*active {
		t.Errorf("the simulation gives %g with a frame, and %g without", frame, active)
	}
}

func TestRelaxationIsItsTwirledKrausOperators(t *testing.T) {
	const t1, cycleTime = 30e-6, 1e-6
	// Amplitude damping has the operators a·I + b·Z and √decay·(X + iY)/2, and twirling keeps the squares.
	decay := -math.Expm1(-cycleTime / t1)
	b := (1 - math.Sqrt(1-decay)) / 2
	rng := rand.New(rand.NewPCG(1, 2))
	model, e := randomMemory(rng, signed("XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"), faultMix{bitFlips: true})
	model.T1 = t1
	model.Noise = qec.Gaussian{Means: e.angles, CycleTime: cycleTime}
	for qubit := range e.n {
		e.flips = append(e.flips, newFlip(e.n, qubit, decay/4, decay/4, b*b))
	}
	holdAgainstSimulation(t, model, e)
}

// In the PROSE the decoder expects flips that have cancelled, so that fewer misreads can cost it more.
func TestRareMisreadsCostThePROSEMost(t *testing.T) {
	slow(t)
	const angle, cycles, xChecks, prose = 0.04, 3, 4, "00000110"
	code := named("surface:3")
	e := experiment{sectors: newSectors(generatorsOf(code), prose), angles: equal(code.Qubits(), angle), cycles: cycles}
	model := qec.Model{Code: code, Noise: qec.Gaussian{Mean: angle}, Eigenspace: prose, Cycles: cycles, Samples: 20_000}
	var simulated []float64
	for _, model.Readout = range []float64{0.001, 0.01} {
		e.misreads = equal(xChecks, model.Readout) // the Z checks, which come last, have nothing to report
		want := e.infidelity()
		agrees(t, fmt.Sprint("at readout ", model.Readout), estimate(model), want, 0.1)
		simulated = append(simulated, want)
	}
	if simulated[0] < simulated[1] {
		t.Errorf("the simulation gives %v", simulated)
	}
}
