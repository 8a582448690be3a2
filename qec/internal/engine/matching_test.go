package engine

import (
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
	"github.com/proseqec/proseqec/qec/internal/task"
)

// matchedLosses runs the engine on angles that are fixed by cycle and qubit, as the decoder expects them.
func matchedLosses(
	code *prepared.Code, faults fault.Faults, angles [][]float64, rule protocol.Rule, twirled bool, runs int,
) []float64 {
	faults.Matching = true
	setup := Setup{Encoding: stabilizer.Eigenspace(code.Conventional()), Cycles: len(angles)}
	if twirled {
		setup.Encoding = stabilizer.Twirled()
	}
	var rows [][]lanes.Row
	for _, ofCycle := range angles {
		row, dephasing := make([]lanes.Row, code.N), make([]complex128, code.N)
		for q, angle := range ofCycle {
			row[q].Fill(angle)
			dephasing[q] = complex(math.Cos(2*angle)-1, math.Sin(2*angle))
		}
		rows = append(rows, row)
		setup.Dephasing = append(setup.Dephasing, dephasing)
	}
	w := &Workspace{Problem: &task.Problem{Code: code, Faults: faults}}
	engine := w.View(setup).NewEngine([]Readout{{Rule: rule}}, &Scratch{})
	var losses []float64
	var reading Reading
	seed := math.Float64bits(angles[0][0]) // so that the errors of different cases are independent
	for batch := range runs / lanes.Width {
		engine.Start(lanes.Mix(seed, uint64(batch)))
		for cycle, row := range rows {
			engine.Step(cycle, row)
		}
		engine.Read(0, &reading)
		losses = append(losses, reading.Loss[:]...)
	}
	return losses
}

func meanAndError(values []float64) (mean, stdErr float64) {
	mean, deviation := stat.MeanStdDev(values, nil)
	return mean, deviation / math.Sqrt(float64(len(values)))
}

func TestMatchingAgreesWithStateVectors(t *testing.T) {
	const cycles = 3
	runs := 4096
	if testing.Short() {
		runs = 512
	}
	rng := rand.New(rand.NewPCG(3, 4))
	upTo := func(most float64, count int) []float64 {
		values := make([]float64, count)
		for i := range values {
			values[i] = most * (0.3 + 0.7*rng.Float64())
		}
		return values
	}
	var scores []float64
	for _, code := range []string{
		"XXI IXX",                 // an X flip goes unseen
		"XXI IXX XIX",             // no boundary
		"XXXX ZZII IIZZ",          // Z errors merge, and a cycle is not unitary
		"XZZX ZXII IIXZ",          // the same with X and Z exchanged on two qubits
		"XXXII IIXXX ZIZZI IZZIZ", // a planar code
		"XZZXI IXZZX XIXZZ ZXIXZ", // one match decides both classes
		"XXIX ZZXX IZZZ",          // the same, and not unitary
	} {
		generators := strings.Fields(code)
		n := len(generators[0])
		for _, c := range []struct {
			name                     string
			rule                     protocol.Rule
			frame, misreads, twirled bool
			likelyFlip               bool
		}{
			{name: "active", rule: protocol.Bare},
			{name: "frame", rule: protocol.Bare, frame: true},
			{name: "misreads, echo", rule: protocol.Echo, frame: true, misreads: true},
			{name: "misreads, a likely flip", rule: protocol.Bare, frame: true, misreads: true, likelyFlip: true},
			{name: "active, logical twirling"},
			{name: "frame, physical twirling", frame: true, twirled: true},
		} {
			faults := fault.Faults{X: upTo(0.03, n), Y: upTo(0.01, n), Z: upTo(0.01, n), Frame: c.frame}
			if c.misreads {
				faults.Misread = upTo(0.1, len(generators))
				faults.Misread[0] = 0
			}
			if c.likelyFlip {
				faults.X[1] = 0.9
				faults.Misread[1] = 0.95
			}
			var angles [][]float64
			for range cycles {
				angles = append(angles, upTo(0.35, n))
			}
			ready := fixture.Must(prepared.New(generators))
			got, gotErr := meanAndError(matchedLosses(ready, faults, angles, c.rule, c.twirled, 4*runs))
			literal := newLiteralMatching(generators, faults, angles, rng)
			want, wantErr := meanAndError(literal.losses(c.rule, c.twirled, runs))
			score := (got - want) / math.Hypot(gotErr, wantErr)
			scores = append(scores, score)
			if !(math.Abs(score) <= 4) {
				t.Errorf("%s, %s: loss %.4f ± %.4f, want %.4f ± %.4f", code, c.name, got, gotErr, want, wantErr)
			}
		}
	}
	mean, deviation := stat.MeanStdDev(scores, nil)
	t.Logf("the differences have the mean %.2f and the spread %.2f, in standard errors", mean, deviation)
	if math.Abs(mean)*math.Sqrt(float64(len(scores))) > 4 {
		t.Error("the differences lean to one side")
	}
}

// On a repetition code with one angle, matching is the majority vote, and the cycles' turns add up.
func TestMatchingKeepsTheLogicalPhase(t *testing.T) {
	const qubits, angle, cycles = 5, 0.25, 20
	angles := slices.Repeat([][]float64{slices.Repeat([]float64{angle}, qubits)}, cycles)
	gamma := complex(1, 0)
	for range cycles {
		gamma *= fixture.Factor(qubits, angle)
	}
	code := fixture.Shor(qubits, 1)
	got, stdErr := meanAndError(matchedLosses(code, fault.Faults{}, angles, protocol.Bare, false, 8192))
	fixture.Near(t, "loss", got, 1-real(gamma), 4*stdErr/got)
}

func TestMatchingTakesChancesOfZeroHalfAndOne(t *testing.T) {
	code := fixture.Shor(3, 1)
	still := [][]float64{make([]float64, code.N), make([]float64, code.N)}
	for name, c := range map[string]struct {
		faults fault.Faults
		want   float64
	}{
		"sure flips":          {faults: fault.Faults{Y: []float64{1, 1, 1}, Misread: []float64{1, 0}}},
		"two erased qubits":   {faults: fault.Faults{Z: []float64{0.5, 0, 0.5}, Misread: []float64{0.5, 0.5}}},
		"three erased qubits": {faults: fault.Faults{Z: []float64{0.5, 0.5, 0.5}}, want: 1},
	} {
		c.faults.Frame = true
		got, stdErr := meanAndError(matchedLosses(code, c.faults, still, protocol.Bare, false, 4096))
		if !(math.Abs(got-c.want) <= 4*stdErr) {
			t.Errorf("%s: loss %g ± %g, want %g", name, got, stdErr, c.want)
		}
	}
}

func TestMatchingRefusesWhatItCannotDo(t *testing.T) {
	steane := fixture.Must(prepared.New(strings.Fields("IIIXXXX IXXIIXX XIXIXIX IIIZZZZ IZZIIZZ ZIZIZIZ")))
	for want, code := range map[string]*prepared.Code{
		"a Z on qubit 7 changes 3, among them generators 1, 2 and 3; use the decoder likelihood": steane,
		"1000000000 cycles of 4 results pass the limit of 524288; use at most 131072 cycles":     fixture.Surface(3),
	} {
		long := fixture.Uniform{Sigma: 0.1}.On(code)
		long.Cycles = 1e9
		long.Faults = fault.Faults{Matching: true, Misread: slices.Repeat([]float64{0.01}, len(code.Generators))}
		if err := Check(long); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
