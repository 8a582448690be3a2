package record

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// estimate is a mean with its standard error.
type estimate struct{ mean, err float64 }

func (e estimate) holds(t *testing.T, what string, want, widest float64) {
	t.Helper()
	t.Logf("%s: %.5g ± %.2g, want %.5g", what, e.mean, e.err, want)
	if !(math.Abs(e.mean-want) <= 4*e.err && e.err <= widest*want) {
		t.Errorf("%s: %.5g ± %.2g, want %.5g with a relative error below %g", what, e.mean, e.err, want, widest)
	}
}

// sample estimates the failure under the first rule. The angles have a row for each cycle, or one for all.
func sample(m *Memory, rules []protocol.Rule, angles [][]float64, batches int, seed uint64) estimate {
	return sampleEach(m, rules, angles, batches, seed)[0]
}

// sampleEach is sample for the block, and then for each of several logical qubits.
func sampleEach(m *Memory, rules []protocol.Rule, angles [][]float64, batches int, seed uint64) []estimate {
	rows := make([][]lanes.Row, len(angles))
	for cycle := range angles {
		rows[cycle] = make([]lanes.Row, len(angles[cycle]))
		for q, angle := range angles[cycle] {
			rows[cycle][q].Fill(angle)
		}
	}
	b := m.NewBatch(rules)
	failures := make([]lanes.Row, 1)
	if m.Code.K > 1 {
		failures = make([]lanes.Row, 1+m.Code.K)
	}
	values := make([][]float64, len(failures))
	for batch := range batches {
		b.Start(lanes.Mix(seed, uint64(batch)))
		for cycle := range m.Cycles {
			b.Step(cycle, rows[min(cycle, len(rows)-1)])
		}
		b.Failures(0, &failures[0], failures[1:])
		for i := range failures {
			values[i] = append(values[i], failures[i][:]...)
		}
	}
	var estimates []estimate
	for _, seen := range values {
		mean, deviation := stat.MeanStdDev(seen, nil)
		estimates = append(estimates, estimate{mean: mean, err: deviation / math.Sqrt(float64(len(seen)))})
	}
	return estimates
}

func (l literal) memory(favoured bool) *Memory {
	code := fixture.Must(prepared.New(l.generators))
	circuit := l.circuit(code)
	var encoding stabilizer.Encoding
	if circuit != nil {
		encoding = stabilizer.Eigenspace(circuit.Conventional())
	} else {
		encoding = stabilizer.Eigenspace(code.Conventional())
	}
	if l.twirled {
		encoding = stabilizer.Twirled()
	}
	return New(Experiment{
		Code: code, Circuit: circuit, Faults: l.faults, Encoding: encoding,
		Expected: l.expected, Cycles: len(l.angles), Favoured: favoured,
	})
}

func (l literal) sample(m *Memory, batches int, seed uint64) estimate {
	if l.axes != nil {
		return sample(m, []protocol.Rule{l.rule}, l.angles, batches, seed)
	}
	return sample(m, []protocol.Rule{l.rule, protocol.Echo}, l.angles, batches, seed)
}

// tiny is a case to sum by brute force. Its numbers are the sizes of angles and chances.
type tiny struct {
	name, generators, logicalX string
	cycles                     int
	angle, z, xy, misread      float64
	active, twirled            bool
	rule                       protocol.Rule
	// even makes all qubits and cycles alike, which brings ties.
	even bool
}

// literal draws the case's numbers. Unless it is even, the angles are not those that the decoder expects.
func (c tiny) literal() literal {
	rng := rand.New(rand.NewPCG(14, 1))
	about := func(size float64, count int) []float64 {
		values := slices.Repeat([]float64{size}, count)
		for i := range values {
			if !c.even {
				values[i] *= 0.5 + rng.Float64()
			}
		}
		return fault.OrNil(values)
	}
	l := literal{generators: strings.Fields(c.generators), logicalX: c.logicalX, rule: c.rule, twirled: c.twirled}
	n := len(c.logicalX)
	l.faults = fault.Faults{
		X: about(c.xy, n), Y: about(c.xy, n), Z: about(c.z, n),
		Misread: about(c.misread, len(l.generators)), Frame: !c.active,
	}
	for range c.cycles {
		l.angles = append(l.angles, about(c.angle, n))
		l.expected = append(l.expected, about(c.angle*c.angle, n))
	}
	return l
}

const (
	chain, ring = "XXI IXX", "XXI -IXX -XIX"
	twisted     = "-XYI IYX"
	four        = "XXXX ZZII -IIZZ"
	fourY       = "YYXX -ZZII IIZZ"
)

var bare, echo = protocol.Bare, protocol.Echo

var tinyCases = []tiny{
	{name: "misreads", generators: chain, logicalX: "XII", cycles: 4, angle: 0.2, z: 0.01, misread: 0.05, rule: bare},
	{name: "redundant", generators: ring, logicalX: "XII", cycles: 3, angle: 0.2, misread: 0.1, rule: echo},
	{name: "mostly wrong", generators: chain, logicalX: "XII", cycles: 3, angle: 0.2, misread: 0.9, even: true},
	{name: "ties", generators: four, logicalX: "XXII", cycles: 2, angle: 0.2, misread: 0.05, rule: bare, even: true},
	{name: "pt", generators: four, logicalX: "XXII", cycles: 2, angle: 0.1, xy: 0.002, misread: 0.05, twirled: true},
	{name: "all", generators: twisted, logicalX: "XII", cycles: 3, angle: 0.25, xy: 0.01, misread: 0.05, rule: bare},
	{name: "tilted", generators: fourY, logicalX: "IIXX", cycles: 2, angle: 0.4, xy: 0.01, misread: 0.1, rule: bare},
	{name: "frame", generators: fourY, logicalX: "IIXX", cycles: 2, angle: 0.3, xy: 0.01, rule: echo, even: true},
	{name: "active", generators: twisted, logicalX: "XII", cycles: 4, angle: 0.3, xy: 0.01, active: true, rule: bare},
	{name: "spoilers", generators: chain, logicalX: "XII", cycles: 3, angle: 0.3, xy: 0.003, misread: 0.05, rule: bare},
	{name: "twins", generators: four, logicalX: "XXII", cycles: 3, angle: 0.2, z: 0.002, misread: 0.05, rule: bare},
	{name: "common", generators: twisted, logicalX: "XII", cycles: 4, angle: 0.3, xy: 0.08, z: 0.01, rule: bare},
}

func TestAgreesWithTheSumOverAllRecords(t *testing.T) {
	batches := 2000
	if testing.Short() {
		batches = 400
	}
	for _, c := range tinyCases {
		if testing.Short() && c.generators == fourY {
			continue
		}
		l := c.literal()
		want := l.failure()
		for _, favoured := range []bool{false, true} {
			got := l.sample(l.memory(favoured), batches, 1)
			got.holds(t, fmt.Sprintf("%s, favoured %t", c.name, favoured), want, 0.1)
		}
	}
}

func TestBarsAreHonestAtWeakNoise(t *testing.T) {
	const seeds, batches = 100, 64
	for _, c := range []tiny{
		{name: "rare misreads", generators: ring, logicalX: "XII", cycles: 3, angle: 3e-3, z: 3e-6, misread: 3e-5},
		{name: "many misreads", generators: chain, logicalX: "XII", cycles: 4, angle: 2e-3, misread: 0.05},
	} {
		l := c.literal()
		want := l.failure()
		m := l.memory(true)
		var scores []float64
		for seed := range uint64(seeds) {
			got := l.sample(m, batches, seed)
			scores = append(scores, (got.mean-want)/got.err)
		}
		bias, width := stat.MeanStdDev(scores, nil)
		t.Logf("%s: the failure is %.3g, and the scores are %.2f ± %.2f", c.name, want, bias, width)
		if !(math.Abs(bias) < 0.4 && math.Abs(width-1) < 0.25) {
			t.Errorf("%s: errors are %.2f ± %.2f bars, want 0 ± 1", c.name, bias, width)
		}
	}
}

// uniform returns an experiment with one fixed angle and one chance of a misread, and its angles.
func uniform(code *prepared.Code, angle, misread float64, cycles int) (Experiment, [][]float64) {
	return Experiment{
		Code:     code,
		Faults:   fault.Faults{Misread: slices.Repeat([]float64{misread}, len(code.Generators)), Frame: true},
		Encoding: stabilizer.Eigenspace(code.Conventional()),
		Expected: [][]float64{slices.Repeat([]float64{math.Pow(math.Sin(angle), 2)}, code.N)},
		Cycles:   cycles,
		Favoured: true,
	}, [][]float64{slices.Repeat([]float64{angle}, code.N)}
}

// Misreads far rarer than errors leave the cycles independent, and their channel is known exactly.
func TestRareFailuresOfLargeCodesAndLongRuns(t *testing.T) {
	for _, c := range []struct {
		name            string
		code            *prepared.Code
		angle           float64
		cycles, batches int
	}{
		{name: "surface:5", code: fixture.Surface(5), angle: 0.006, cycles: 2, batches: 100},
		{name: "surface:3, long", code: fixture.Surface(3), angle: 3e-4, cycles: 1000, batches: 60},
		{name: "repetition:7, coherent", code: fixture.Shor(7, 1), angle: 0.2, cycles: 300, batches: 60},
	} {
		if testing.Short() && c.cycles > 2 {
			continue
		}
		e, angles := uniform(c.code, c.angle, 1e-40, c.cycles)
		zz, zi := c.code.Table.Channel(angles[0], e.Encoding, c.code.Table.Decode(e.Expected[0]))
		want := 1.5 * protocol.Infidelity(bare.Compose([]protocol.Channel{{ZZ: zz, ZI: zi}}, c.cycles))
		sample(New(e), []protocol.Rule{bare}, angles, c.batches, 1).holds(t, c.name, want, 0.15)
	}
}

func TestARuleDoesNotDependOnTheOthers(t *testing.T) {
	for _, c := range tinyCases {
		l := c.literal()
		m := l.memory(true)
		alone := sample(m, []protocol.Rule{echo}, l.angles, 4, 1)
		together := sample(m, []protocol.Rule{echo, bare, {}, echo}, l.angles, 4, 1)
		if alone != together {
			t.Errorf("%s: %v alone, and %v with other rules", c.name, alone, together)
		}
	}
}

func TestNoNoiseNeverFails(t *testing.T) {
	e, angles := uniform(fixture.Surface(3), 0, 0.1, 5)
	if got := sample(New(e), []protocol.Rule{bare}, angles, 2, 1); got != (estimate{}) {
		t.Errorf("misreads alone fail with %v", got)
	}
}

func TestLargeCodesAreRefused(t *testing.T) {
	misreads, flips := fault.Faults{Misread: []float64{0.1}}, fault.Faults{X: []float64{0.1}}
	if Check(fixture.Surface(5), misreads) != nil || Check(fixture.Shor(3, 4), flips) != nil {
		t.Error("codes with 2^13 labels should pass")
	}
	for _, err := range []error{Check(fixture.Shor(14, 1), misreads), Check(fixture.Shor(13, 1), flips)} {
		if err == nil || !strings.Contains(err.Error(), "matching") {
			t.Errorf("got %v, want a refusal that points to matching", err)
		}
	}
}

// BenchmarkCycle also reports the time of one lane's cycle over what Cost expects.
func BenchmarkCycle(b *testing.B) {
	const cycles = 20
	for _, c := range []struct {
		name            string
		distance        int
		flips, misreads bool
	}{
		{name: "surface3/misreads", distance: 3, misreads: true},
		{name: "surface5/misreads", distance: 5, misreads: true},
		{name: "surface3/flips", distance: 3, flips: true},
		{name: "surface3/both", distance: 3, flips: true, misreads: true},
	} {
		e, angles := uniform(fixture.Surface(c.distance), 0.04, 0.01, cycles)
		if c.flips {
			e.Faults.X = slices.Repeat([]float64{1e-3}, e.Code.N)
		}
		if !c.misreads {
			e.Faults.Misread = nil
		}
		m := New(e)
		b.Run(c.name, func(b *testing.B) {
			sample(m, []protocol.Rule{bare}, angles, b.N, 1)
			perCycle := float64(b.Elapsed()) / float64(b.N*cycles*lanes.Width)
			b.ReportMetric(perCycle, "ns/cycle")
			b.ReportMetric(perCycle/(Cost(e.Code, e.Faults)+CancellingCost(e.Code, e.Faults)), "of-cost")
		})
	}
}
