package amplitude_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/proseqec/proseqec/qec/internal/amplitude"
	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/stabilizer/bruteforce"
)

const (
	twisted   = "YZZXI -IXZZX YIXZZ"
	cube      = "XXXXXXXX ZZZZIIII IIIIZZZZ ZZIIZZII ZIZIZIZI"
	hamming   = "XIXIXIXIXIXIXIX IXXIIXXIIXXIIXX IIIXXXXIIIIXXXX IIIIIIIXXXXXXXX"
	tesseract = "XXXXXXXXXXXXXXXX XIXIXIXIXIXIXIXI XXIIXXIIXXIIXXII XXXXIIIIXXXXIIII XXXXXXXXIIIIIIII"
)

func selfDual(checks string) string { return checks + " " + strings.ReplaceAll(checks, "X", "Z") }

func iceberg(n int) string { return selfDual(strings.Repeat("X", n)) }

// small has real and complex tables, axes that merge, stabilizers as axes, and classes that commute in part.
var small = []struct{ generators, about string }{
	{bruteforce.FiveQubit, "X Y Z"},
	{bruteforce.FiveQubit, "Z ZZIII IZZII XZZXI X"},
	{bruteforce.Steane, "Z X"},
	{"XXXX ZZII -IIZZ", "ZZII Z X IIZZ"},
	{"XXXX ZZZZ", "Y"},
	{"XXXX ZZZZ", "Z XXII"},
	{"XXXX ZZZZ", "ZIII XIII IZII ZZII YYII"},
	{twisted, "Z"},
	{twisted, "Z X"},
}

func randomAngles(rng *rand.Rand, count int, size float64) []float64 {
	angles := make([]float64, count)
	for i := range angles {
		angles[i] = size * rng.NormFloat64()
	}
	return angles
}

func flipsOf(angles []float64) []float64 {
	var flips []float64
	for _, angle := range angles {
		flips = append(flips, math.Sin(angle)*math.Sin(angle))
	}
	return flips
}

func equalFlips(count int) []float64 { return slices.Repeat([]float64{0.01}, count) }

func withIdentity(t logical.Transfer) []float64 {
	matrix := slices.Clone(t.Offsets)
	for i := range t.Size() {
		matrix[i*t.Size()+i]++
	}
	return matrix
}

func TestCyclesComposeAsStateVectorsDo(t *testing.T) {
	const cycles = 5
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range small {
		circuit := circuitOf(c.generators, c.about)
		table := amplitude.New(circuit)
		angles := randomAngles(rng, len(circuit.Axes), 0.3)
		for _, flips := range [][]float64{flipsOf(angles), equalFlips(len(angles))} {
			generators := len(circuit.Code.Generators)
			eigenspace := fmt.Sprintf("%0*b", generators, rng.IntN(1<<generators))
			size := 1 << (2 * circuit.Code.K)
			var want mat.Dense
			want.Pow(mat.NewDense(size, size, newLiteral(circuit, eigenspace, flips).transfer(angles, pauli{})), cycles)

			amplitudes := table.Amplitudes(angles, fixture.Must(circuit.Signs(eigenspace)))
			decoded := amplitude.Cycle{Amplitudes: amplitudes, Decoder: table.Decode(flips)}
			process := fixture.Must(decoded.Process(t.Context()))
			run := fixture.Must(process.Blocks(table.Algebra.AllCosets()).Repeat(t.Context(), cycles)).Transfer()
			if !floats.EqualApprox(withIdentity(run), want.RawMatrix().Data, 1e-12) {
				t.Errorf("%v in %s: the transfer matrix differs from that of state vectors", c, eigenspace)
			}
			offsets := fixture.Must(process.Repeat(t.Context(), cycles))
			fixture.Near(t, fmt.Sprint(c, " block"), table.Algebra.Infidelity(offsets), run.Infidelity(), 1e-11)
			for qubit := range circuit.Code.K {
				kept := 1.0
				for letter := 1; letter < 4; letter++ {
					index := letter << (2 * (circuit.Code.K - 1 - qubit))
					kept += want.At(index, index)
				}
				if got := table.Algebra.QubitInfidelity(offsets, qubit); math.Abs(got-2*(1-kept/4)/3) > 1e-12 {
					t.Errorf("%v: logical qubit %d has the infidelity %g, want %g", c, qubit, got, 2*(1-kept/4)/3)
				}
			}
		}
	}
}

func TestPhysicalTwirlingIsTheMeanOverAllPauliOperators(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, about := range []string{"Z X", "X Y Z", "Z ZZI IZZ", "ZII XII IZI ZZI YYI", "ZII XIX IZI ZZI"} {
		circuit := circuitOf("XXI IXX", about)
		table := amplitude.New(circuit)
		angles := randomAngles(rng, len(circuit.Axes), 0.4)
		l := newLiteral(circuit, "01", flipsOf(angles))
		want := make([]float64, 16)
		for around := range 64 {
			floats.AddScaled(want, 1./64, l.transfer(angles, pauli{x: around / 8, z: around % 8}))
		}
		roots := amplitude.Roots(table.Twirled(angles))
		cycle := amplitude.Cycle{Amplitudes: roots, Decoder: table.Decode(flipsOf(angles))}
		if got := withIdentity(table.Algebra.TwirledTransfer(cycle.Offsets())); !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("about %s gives %v, want %v", about, got, want)
		}
	}
}

func TestWeakNoiseKeepsItsDigits(t *testing.T) {
	const cycles = 1000
	rng := rand.New(rand.NewPCG(3, 3))
	for _, c := range []struct {
		generators, about string
		weak              float64
	}{{bruteforce.Steane, "Z X", 1e-14}, {bruteforce.FiveQubit, "X Y Z", 1e-14}, {iceberg(6), "Z", 1e-15}} {
		circuit := circuitOf(c.generators, c.about)
		table := amplitude.New(circuit)
		shape := randomAngles(rng, len(circuit.Axes), 1)
		decoder := table.Decode(equalFlips(len(shape)))
		scaled := func(size float64) float64 {
			angles := floats.ScaleTo(make([]float64, len(shape)), size, shape)
			cycle := amplitude.Cycle{Amplitudes: table.Amplitudes(angles, circuit.Conventional()), Decoder: decoder}
			offsets := fixture.Must(fixture.Must(cycle.Process(t.Context())).Repeat(t.Context(), cycles))
			return table.Algebra.Infidelity(offsets) / math.Pow(size, float64(circuit.Degree()))
		}
		fixture.Near(t, c.about+" at the weakest noise", scaled(c.weak*1e-6), scaled(c.weak), 1e-9)
	}
}

// follow returns the block's and the first logical qubit's infidelity in each lane of some batches.
func follow(table *amplitude.Table, f *amplitude.Follower, byCycle [][]float64, batches int) (block, first []float64) {
	rows := make([]lanes.Row, len(byCycle[0]))
	offsets := make([]float64, table.Algebra.Classes())
	for batch := range batches {
		f.Start(uint64(batch))
		for cycle, angles := range byCycle {
			for axis, angle := range angles {
				rows[axis].Fill(angle)
			}
			f.Step(cycle, rows)
		}
		for lane := range lanes.Width {
			f.Runs[0].Offsets(lane, offsets)
			block = append(block, table.Algebra.Infidelity(offsets))
			first = append(first, table.Algebra.QubitInfidelity(offsets, 0))
		}
	}
	return block, first
}

func agrees(t *testing.T, what string, samples []float64, want, widest float64) {
	t.Helper()
	mean, deviation := stat.MeanStdDev(samples, nil)
	stdErr := deviation / math.Sqrt(float64(len(samples)))
	if !(math.Abs(mean-want) <= 4.5*stdErr+1e-10*want && stdErr <= widest*want) {
		t.Errorf("%s: got %g ± %g, want %g within a relative error of %g", what, mean, stdErr, want, widest)
	}
}

// exactRun composes cycles that each have their own decoder.
func exactRun(t *testing.T, e *amplitude.Experiment, byCycle [][]float64, twirled bool) []float64 {
	var run *logical.Blocks
	offsets := make([]float64, e.Algebra.Classes())
	for r, angles := range byCycle {
		cycle := amplitude.Cycle{Decoder: e.DecoderAt(r), Amplitudes: e.Amplitudes(angles, e.Circuit.Conventional())}
		if e.PhysicallyTwirled {
			cycle.Amplitudes = amplitude.Roots(e.Twirled(angles))
		}
		for character, offset := range cycle.Offsets() {
			offsets[character] = logical.Then(offsets[character], offset)
		}
		if twirled {
			continue
		}
		if blocks := fixture.Must(cycle.Process(t.Context())).Blocks(e.Algebra.AllCosets()); run == nil {
			run = blocks
		} else {
			run = run.Then(blocks)
		}
	}
	if twirled {
		return offsets
	}
	return run.Offsets()
}

func TestBatchesAgreeWithExactRuns(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	many := []struct{ generators, about string }{
		{iceberg(6), "Z"}, {iceberg(6), "Y YYIIII"}, {"XXXXX ZZZZI", "Z XXIII IXXII"}, {"XXXXXX", "Z XXIIII"},
	}
	for _, c := range slices.Concat(small, many) {
		circuit := circuitOf(c.generators, c.about)
		table := amplitude.New(circuit)
		axes := len(circuit.Axes)
		first, second := randomAngles(rng, axes, 0.15), randomAngles(rng, axes, 0.15)
		byCycle := [][]float64{first, second, first}
		expected := [][]float64{equalFlips(axes), flipsOf(second), flipsOf(first)}
		for _, protocol := range []string{"qec", "lt", "pt"} {
			e := table.NewExperiment(amplitude.Setup{Expected: expected, PhysicallyTwirled: protocol == "pt"})
			composer := table.Algebra.Twirled()
			draws := protocol == "pt" && len(circuit.Relations) > 0
			if protocol == "qec" {
				composer = table.Algebra.Coherent()
				draws = table.Algebra.Way() != logical.Whole
			}
			batches, widest := 1, 1e-12
			if draws {
				batches, widest = 12, 0.05
			}
			want := exactRun(t, e, byCycle, protocol != "qec")
			fast, qubit := follow(table, e.NewFollower(circuit.Conventional(), e.NewTrack(composer)), byCycle, batches)
			what := fmt.Sprint(c, " under ", protocol)
			agrees(t, what, fast, table.Algebra.Infidelity(want), widest)
			agrees(t, what+", first qubit", qubit, table.Algebra.QubitInfidelity(want, 0), 2*widest)

			composer.Moments = nil // each syndrome is then added singly
			plain, _ := follow(table, e.NewFollower(circuit.Conventional(), e.NewTrack(composer)), byCycle, 1)
			if !floats.EqualApprox(plain, fast[:lanes.Width], 1e-12) {
				t.Errorf("%s: the plain table gives %g, and the batch %g", what, plain[0], fast[0])
			}
		}
	}
}

func TestAnglesThatCancelLeaveExactlyNothing(t *testing.T) {
	circuit := circuitOf("XXXX ZZII IIZZ", "Z")
	table := amplitude.New(circuit)
	e := table.NewExperiment(amplitude.Setup{Expected: [][]float64{equalFlips(4)}})
	f := e.NewFollower(fixture.Must(circuit.Signs("011")), e.NewTrack(table.Algebra.Coherent()))
	if got, _ := follow(table, f, [][]float64{{0.3, 0.3, 0.1, 0.1}}, 1); got[0] != 0 {
		t.Errorf("the infidelity is %g", got[0])
	}
}

func TestTwirledRunsDoNotDependOnTheOthers(t *testing.T) {
	circuit := circuitOf(iceberg(6), "Z")
	table := amplitude.New(circuit)
	e := table.NewExperiment(amplitude.Setup{Expected: [][]float64{equalFlips(6)}})
	twirled, coherent := e.NewTrack(table.Algebra.Twirled()), e.NewTrack(table.Algebra.Coherent())
	byCycle := [][]float64{randomAngles(rand.New(rand.NewPCG(5, 5)), 6, 1)}
	alone, _ := follow(table, e.NewFollower(circuit.Conventional(), twirled), byCycle, 1)
	together, _ := follow(table, e.NewFollower(circuit.Conventional(), twirled, coherent), byCycle, 1)
	if !slices.Equal(alone, together) {
		t.Errorf("alone it gives %v, and beside a held state %v", alone, together)
	}
}

func BenchmarkCycle(b *testing.B) {
	for _, c := range []struct {
		name, generators, about string
		faults                  fault.Faults
	}{
		{"steane", bruteforce.Steane, "Z X", fault.Faults{}},
		{"surface", bruteforce.Surface3, "X Y Z", fault.Faults{}},
		{"tesseract", selfDual(tesseract), "Z", fault.Faults{}},
		{"hamming", selfDual(hamming), "Z", fault.Faults{}},
		{"iceberg10", iceberg(10), "Z", fault.Faults{}},
		{"cube", cube, "Z X", fault.Faults{}},
		{"iceberg6", iceberg(6), "Z X", fault.Faults{}},
		{"flipped surface", bruteforce.Surface3, "X Y Z", fault.Faults{X: equalFlips(9), Z: equalFlips(9)}},
		{"flipped cube", cube, "Z", fault.Faults{X: equalFlips(8)}},
		{"flipped iceberg8", iceberg(8), "Z", fault.Faults{Z: equalFlips(8)}},
	} {
		circuit := circuitOf(c.generators, c.about)
		flipped := circuit.WithFlips(c.faults)
		table := amplitude.NewFlipped(flipped)
		e := table.NewExperiment(amplitude.Setup{Expected: [][]float64{equalFlips(len(circuit.Axes))}})
		for _, twirled := range []bool{true, false} {
			b.Run(fmt.Sprintf("%s/%s/twirled=%t", c.name, c.about, twirled), func(b *testing.B) {
				composer := table.Algebra.Twirled()
				if !twirled {
					composer = table.Algebra.Coherent()
				}
				f := e.NewFollower(circuit.Conventional(), e.NewTrack(composer))
				rng := lanes.NewRand()
				rng.Seed(1)
				angles := lanes.NormalRows(len(circuit.Axes))
				rng.Normals(angles)
				f.Start(1)
				f.Step(0, angles[:len(circuit.Axes)])
				for b.Loop() {
					f.Step(0, angles[:len(circuit.Axes)])
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*lanes.Width), "ns/lane")
				cost := amplitude.Cost(circuit, twirled)
				if flipped.Flips != nil {
					cost = amplitude.FlippedCost(flipped, twirled)
				}
				b.ReportMetric(cost, "ns/formula")
			})
		}
	}
}
