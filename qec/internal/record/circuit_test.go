package record

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/proseqec/proseqec/qec/internal/amplitude"
	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/protocol"
)

const (
	iceberg4  = "XXXX -ZZZZ"
	iceberg6  = "XXXXXX ZZZZZZ"
	steane    = "IIIXXXX IXXIIXX XIXIXIX IIIZZZZ IZZIIZZ ZIZIZIZ"
	surface3  = "XXIXXIIII IIIIXXIXX IXXIIIIII IIIIIIXXI IZZIZZIII IIIZZIZZI ZIIZIIIII IIIIIZIIZ"
	tesseract = "XXXXXXXXXXXXXXXX XXXXXXXXIIIIIIII XXXXIIIIXXXXIIII XXIIXXIIXXIIXXII XIXIXIXIXIXIXIXI " +
		"ZZZZZZZZZZZZZZZZ ZZZZZZZZIIIIIIII ZZZZIIIIZZZZIIII ZZIIZZIIZZIIZZII ZIZIZIZIZIZIZIZI"
)

// turning is a case with a circuit. Its numbers are the sizes of angles and chances.
type turning struct {
	name, generators, about string
	cycles                  int
	angle, x, y, z, misread float64
	active, twirled         bool
	rule                    protocol.Rule
	// even makes all qubits and axes alike, which brings ties.
	even bool
}

func (c turning) literal() literal {
	rng := rand.New(rand.NewPCG(15, 1))
	near := func(size float64, count int) []float64 {
		values := slices.Repeat([]float64{size}, count)
		for i := range values {
			if !c.even {
				values[i] *= 0.5 + rng.Float64()
			}
		}
		return fault.OrNil(values)
	}
	l := literal{generators: strings.Fields(c.generators), rule: c.rule, twirled: c.twirled}.about(c.about)
	n := l.qubits()
	l.faults = fault.Faults{
		X: near(c.x, n), Y: near(c.y, n), Z: near(c.z, n),
		Misread: near(c.misread, len(l.generators)), Frame: !c.active,
	}
	l.angles = slices.Repeat([][]float64{near(c.angle, len(l.axes))}, c.cycles)
	l.expected = slices.Repeat([][]float64{near(c.angle*c.angle, len(l.axes))}, c.cycles)
	return l
}

func (l literal) sampleEach(m *Memory, batches int, seed uint64) []estimate {
	return sampleEach(m, []protocol.Rule{l.rule}, l.angles, batches, seed)
}

// onTable returns the exact failures under active recovery, as failures lists them. The cycles must be alike.
func (l literal) onTable(t *testing.T) []float64 {
	t.Helper()
	m := l.memory(false)
	table := amplitude.NewFlipped(m.Circuit.WithFlips(l.faults))
	cycle := amplitude.Cycle{
		Amplitudes: table.Amplitudes(l.angles[0], m.Circuit.Conventional()),
		Decoder:    table.Decode(l.expected[0]),
	}
	offsets := cycle.Offsets()
	for character, offset := range offsets {
		offsets[character] = logical.Power(offset, m.Cycles, logical.Then)
	}
	if l.rule == bare {
		offsets = fixture.Must(fixture.Must(cycle.Process(t.Context())).Repeat(t.Context(), m.Cycles))
	}
	failures := []float64{table.Algebra.Infidelity(offsets) * (1 + math.Ldexp(1, -m.Code.K))}
	for qubit := range m.Code.K {
		failures = append(failures, 1.5*table.Algebra.QubitInfidelity(offsets, qubit))
	}
	return failures
}

func TestCircuitsAgreeWithTheSumOverAllRecords(t *testing.T) {
	batches := 400
	if testing.Short() {
		batches = 100
	}
	for _, c := range []turning{
		{name: "frame", generators: twisted, about: "Z X", cycles: 3, angle: 0.2, rule: bare},
		{name: "lt", generators: twisted, about: "Y Z", cycles: 2, angle: 0.2, z: 0.01, misread: 0.05},
		{name: "pt", generators: ring, about: "Z ZZI XYI", cycles: 2, angle: 0.3, x: 0.01, misread: 0.1, twirled: true},
		{name: "pt, no relations", generators: chain, about: "Y", cycles: 2, angle: 0.3, z: 0.02, twirled: true},
		{name: "all", generators: twisted, about: "X Y Z", cycles: 3, angle: 0.15, x: 0.01, y: 0.01, z: 0.01,
			misread: 0.05, rule: bare},
		{name: "active", generators: twisted, about: "Z XXI", cycles: 4, angle: 0.3, y: 0.02, active: true, rule: bare},
		{name: "k = 2, ties", generators: iceberg4, about: "Z", cycles: 3, angle: 0.2, z: 0.01, misread: 0.05,
			rule: bare, even: true},
		{name: "k = 2, frame", generators: iceberg4, about: "Z X", cycles: 2, angle: 0.15, y: 0.01, rule: bare},
		{name: "k = 2, active", generators: "XYZ", about: "Z", cycles: 4, angle: 0.2, x: 0.02, y: 0.01,
			active: true, rule: bare},
		{name: "k = 2, lt", generators: "-XZY", about: "X Z", cycles: 3, angle: 0.1, x: 0.002, active: true},
		{name: "k = 3", generators: "XXYY", about: "Z", cycles: 2, angle: 0.2, z: 0.01, misread: 0.1, rule: bare},
	} {
		l := c.literal()
		if testing.Short() && l.qubits() > 3 {
			continue
		}
		want := l.failures()
		for _, favoured := range []bool{false, true} {
			for i, got := range l.sampleEach(l.memory(favoured), batches, 1) {
				got.holds(t, fmt.Sprintf("%s, favoured %t, result %d", c.name, favoured, i), want[i], 0.15)
			}
		}
		if c.active {
			for i, got := range l.onTable(t)[:len(want)] {
				fixture.Near(t, fmt.Sprintf("%s on the table, result %d", c.name, i), got, want[i], 1e-11)
			}
		}
	}
}

// scores returns the mean and the width of the errors over many seeds, in bars, for the block or a logical qubit.
func (l literal) scores(result int, want float64, seeds uint64, batches int) (bias, width float64) {
	m := l.memory(true)
	var scores []float64
	for seed := range seeds {
		got := l.sampleEach(m, batches, seed)[result]
		scores = append(scores, (got.mean-want)/got.err)
	}
	return stat.MeanStdDev(scores, nil)
}

func TestBarsOfCircuitsAreHonestAtWeakNoise(t *testing.T) {
	if testing.Short() {
		t.Skip("takes many seeds")
	}
	const seeds, batches = 40, 48
	// Only rotations about X can fail here, although the decoder expects far more errors about Z.
	cancelled := turning{generators: "XXXXII IIXXXX -ZZIIII -IIZZII -IIIIZZ", about: "Z X", cycles: 2, angle: 0.1,
		z: 1e-20, active: true, even: true}.literal()
	// The second logical qubit fails a million times less often than the first.
	unequal := turning{generators: "XXIIII IXXIII IIIXXI IIIIXX", about: "Z", cycles: 2, angle: 3e-3,
		misread: 1e-40, rule: bare, even: true}.literal()
	weaken := func(l literal, from int, factor float64) {
		for axis := from; axis < len(l.axes); axis++ {
			l.angles[0][axis] *= factor
			l.expected[0][axis] *= factor * factor
		}
	}
	weaken(cancelled, 6, 1e-5)
	weaken(unequal, 3, 0.03)
	rarest := 1 + slices.Index(unequal.onTable(t)[1:], slices.Min(unequal.onTable(t)))
	for _, c := range []struct {
		name string
		literal
		result int
	}{
		{name: "flips", literal: turning{generators: steane, about: "Z X", cycles: 2, angle: 1e-3, x: 1e-7, z: 1e-6,
			active: true, rule: bare}.literal()},
		{name: "cancelled", literal: cancelled},
		{name: "rare qubit", literal: unequal, result: rarest},
	} {
		want := c.onTable(t)[c.result]
		bias, width := c.scores(c.result, want, seeds, batches)
		t.Logf("%s: the failure is %.3g, and the scores are %.2f ± %.2f", c.name, want, bias, width)
		if !(math.Abs(bias) < 0.6 && math.Abs(width-1) < 0.4) {
			t.Errorf("%s: errors are %.2f ± %.2f bars, want 0 ± 1", c.name, bias, width)
		}
	}
}

// These take the transforms and the matrices that multiply many classes.
func TestManyClassesAgreeWithTheTable(t *testing.T) {
	for _, c := range []turning{
		{name: "commuting", generators: iceberg6, about: "Z", cycles: 6, angle: 0.1, z: 1e-3, active: true, rule: bare},
		{name: "twirled", generators: iceberg6, about: "Z", cycles: 3, angle: 1e-8, z: 1e-16, active: true},
		{name: "matrices", generators: iceberg4, about: "Z X", cycles: 6, angle: 0.1, x: 1e-3, active: true, rule: bare},
	} {
		l := c.literal()
		want := l.onTable(t)
		for i, got := range l.sampleEach(l.memory(true), 100, 1) {
			got.holds(t, fmt.Sprintf("%s, result %d", c.name, i), want[i], 0.1)
		}
	}
}

// BenchmarkCircuit also reports the time of one lane's cycle over what CircuitCost expects.
func BenchmarkCircuit(b *testing.B) {
	const p = 1e-3
	for _, c := range []turning{
		{name: "steane/ZX/frame", generators: steane, about: "Z X", rule: bare},
		{name: "surface3/XYZ/frame/flips", generators: surface3, about: "X Y Z", x: p, y: p, z: p, rule: bare},
		{name: "surface3/XYZ/misreads/flips", generators: surface3, about: "X Y Z", x: p, y: p, z: p, misread: 0.01},
		{name: "iceberg6/ZX/frame", generators: iceberg6, about: "Z X", rule: bare},
		{name: "iceberg10/Z/misreads/flips", generators: "XXXXXXXXXX ZZZZZZZZZZ", about: "Z", z: p, misread: 0.01,
			rule: bare},
		{name: "tesseract/Z/misreads/flips", generators: tesseract, about: "Z", z: p, misread: 0.01, rule: bare},
	} {
		c.cycles, c.angle = 20, 0.04
		l := c.literal()
		m := l.memory(true)
		b.Run(c.name, func(b *testing.B) {
			l.sampleEach(m, b.N, 1)
			perCycle := float64(b.Elapsed()) / float64(b.N*c.cycles*lanes.Width)
			b.ReportMetric(perCycle, "ns/cycle")
			b.ReportMetric(perCycle/CircuitCost(m.Circuit, m.Faults, c.rule == bare), "of-cost")
		})
	}
}
