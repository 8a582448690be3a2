package engine

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/rotation"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// scrambled returns the images of one letter on each of the first qubits, under random gates.
// With css, those are all CNOT.
func scrambled(rng *rand.Rand, n int, letters string, css bool) []string {
	x, z := make([]uint, n), make([]uint, n) // by qubit, with a bit for each operator
	for q, letter := range letters {
		if letter == 'X' {
			x[q] = 1 << q
		} else {
			z[q] = 1 << q
		}
	}
	for range 12 * n {
		pair := rng.Perm(n)
		a, b := pair[0], pair[1]
		x[b] ^= x[a]
		z[a] ^= z[b]
		if !css && rng.IntN(2) == 0 {
			x[a], z[a] = z[a], x[a]^z[a]
		}
	}
	operators := make([]string, len(letters))
	for i := range operators {
		for q := range n {
			operators[i] += string("IXZY"[x[q]>>i&1+2*(z[q]>>i&1)])
		}
	}
	return operators
}

func codeOf(generators ...string) *prepared.Code { return fixture.Must(prepared.New(generators)) }

// axesOf takes a letter for an axis on each qubit, two for one on each qubit and the next, or a Pauli string.
func axesOf(n int, about ...string) []stabilizer.Pauli {
	var axes []stabilizer.Pauli
	for _, entry := range about {
		switch len(entry) {
		case 1:
			axes = append(axes, rotation.About(entry[0], n)...)
		case 2:
			for q := range n - 1 {
				axes = append(axes, axesOf(n, strings.Repeat("I", q)+entry+strings.Repeat("I", n-2-q))...)
			}
		default:
			axes = append(axes, fixture.Must(stabilizer.Parse(entry)))
		}
	}
	return axes
}

// fixedOnFrontier returns the task of fixed angles in the conventional eigenspace, as one that the frontier samples.
func fixedOnFrontier(code *prepared.Code, axes []stabilizer.Pauli, angle func(axis int) float64) task.Task {
	circuit := fixture.Must(code.NewCircuit(axes)).Preferring(prepared.ForFrontier)
	g := &noise.Gaussian{}
	for axis := range axes {
		g.Mean = append(g.Mean, angle(axis))
	}
	return task.Task{
		Problem:  &task.Problem{Code: code, Circuit: circuit, Source: noise.Sum{g}, Gaussian: g},
		Settings: task.Settings{Protocol: task.QECOnly, Cycles: 1, Method: task.Sample},
		Signs:    circuit.Conventional(),
	}
}

func drawingEngineOf(t task.Task) (Engine, []lanes.Row) {
	setup := Setup{Encoding: t.Encoding(), Dephasing: t.Gaussian.Dephasing(t.Cycles), Cycles: t.Cycles}
	angles := make([]lanes.Row, t.Angles())
	for axis := range angles {
		angles[axis].Fill(t.Gaussian.Mean[axis])
	}
	return new(Cache).For(t.Problem).View(setup).NewEngine([]Readout{{Rule: t.Rule()}}, &Scratch{}), angles
}

// compareWithTable holds the block's infidelity, and each logical qubit's, against the exact one. It returns how many
// standard errors the block's is off, or NaN if it has no scatter.
func compareWithTable(t *testing.T, name string, tk task.Task, batches int, widest float64) float64 {
	t.Helper()
	const mostBars, rounding, lossPerInfidelity = 4.5, 1e-9, 3
	if !ForSampling(tk.Problem).ProposesSyndromes {
		t.Fatalf("%s: the frontier does not take it", name)
	}
	block, qubits, err := new(Cache).For(tk.Problem).ExactInfidelities(t.Context(), tk)
	if err != nil {
		t.Fatal(err)
	}
	if tk.Code.K == 1 {
		qubits = nil
	}
	engine, angles := drawingEngineOf(tk)
	reading := Reading{Qubits: make([]lanes.Row, len(qubits))}
	samples := make([][]float64, 1+len(qubits))
	for batch := range batches {
		engine.Start(lanes.Mix(math.Float64bits(block), uint64(batch)))
		for cycle := range tk.Cycles {
			engine.Step(cycle, angles)
		}
		engine.Read(0, &reading)
		for i, row := range append([]lanes.Row{reading.Loss}, reading.Qubits...) {
			samples[i] = append(samples[i], row[:]...)
		}
	}
	bars := math.NaN()
	for i, want := range append([]float64{block}, qubits...) {
		mean, spread := stat.MeanStdDev(samples[i], nil)
		got, bar := mean/lossPerInfidelity, stat.StdErr(spread, float64(len(samples[i])))/lossPerInfidelity
		if !(math.Abs(got-want) <= mostBars*bar+rounding*block && bar <= widest*want+rounding*block) {
			t.Errorf("%s, %s, R = %d, quantity %d: got %g ± %g, want %g",
				name, tk.Protocol, tk.Cycles, i, got, bar, want)
		}
		if i == 0 && bar > rounding*block {
			bars = (got - want) / bar
		}
	}
	return bars
}

// randomTask alternates between commuting axes on any code, and two groups of them on a CSS code.
func randomTask(rng *rand.Rand, css bool) (task.Task, string) {
	n, k := 6+rng.IntN(4), 1+rng.IntN(4)
	choices := [][]string{{"Z", "ZZ"}, {"X"}, {"YY", "Y"}, {"Z"}}
	commuting := scrambled(rng, n, strings.Repeat("Z", n), false)
	choices = append(choices, append(commuting, commuting[0]))
	if css {
		k = 1 + rng.IntN(2)
		choices = [][]string{{"Z", "X"}, {"X", "Z"}, {"Z", "ZZ", "XX", "X"}, {"ZZ", "X"}, {"X", "ZZ"}}
	}
	generators := scrambled(rng, n, strings.Repeat("XZ", n)[:n-k], css)
	eigenspace := ""
	for i := range generators {
		generators[i] = []string{"", "-"}[rng.IntN(2)] + generators[i]
		eigenspace += fmt.Sprint(rng.IntN(2))
	}
	about := choices[rng.IntN(len(choices))]
	size := []float64{1e-7, 0.01, 0.1, 0.3}[rng.IntN(4)]
	angle := func(int) float64 { return size * rng.NormFloat64() }
	tk := fixedOnFrontier(codeOf(generators...), axesOf(n, about...), angle)
	tk.Signs = fixture.Must(tk.Circuit.Signs(eigenspace))
	tk.Protocol = []task.Protocol{task.QECOnly, task.QECOnly, task.LT, task.PT}[rng.IntN(4)]
	tk.Cycles = 1 + rng.IntN(5)
	return tk, fmt.Sprint(generators, about, eigenspace, " size ", size)
}

func TestFrontierAgreesWithTheTableOnRandomCircuits(t *testing.T) {
	trials := 160
	if testing.Short() {
		trials = 40
	}
	var squares []float64
	for trial := range trials {
		tk, name := randomTask(rand.New(rand.NewPCG(uint64(trial), 15)), trial%2 == 0)
		if tk.Circuit.Distance == 0 {
			continue
		}
		if bars := compareWithTable(t, name, tk, 32, 0.4); !math.IsNaN(bars) {
			squares = append(squares, bars*bars)
		}
	}
	meanSquare := stat.Mean(squares, nil)
	t.Logf("%d estimates are off by %.2f bars in root mean square", len(squares), math.Sqrt(meanSquare))
	if !(math.Abs(meanSquare-1) < 3*math.Sqrt(2/float64(len(squares)))) {
		t.Error("the bars are not honest")
	}
}

func TestFrontierKeepsItsPrecisionInHardCases(t *testing.T) {
	cube := codeOf("XXXXXXXX", "ZZZZIIII", "IIIIZZZZ", "ZZIIZZII", "ZIZIZIZI")
	selfDual := strings.Fields("XXXXXXXXXXXXXXXX XIXIXIXIXIXIXIXI XXIIXXIIXXIIXXII XXXXIIIIXXXXIIII XXXXXXXXIIIIIIII")
	for _, check := range selfDual {
		selfDual = append(selfDual, strings.ReplaceAll(check, "X", "Z"))
	}
	unequal := codeOf("XXIIIIII", "IXXIIIII", "IIIXXIII", "IIIIXXII", "IIIIIXXI", "IIIIIIXX")
	for name, c := range map[string]struct {
		code          *prepared.Code
		about         string
		first, others float64 // the angles of the first n axes, and of the rest
		cycles        int
		inverted      []int
	}{
		"weak, odd distance":      {fixture.Surface(5), "Z", 1e-6, 0, 3, nil},
		"weak, even distance":     {fixture.Surface(4), "X Z", 1e-8, 2e-8, 3, nil},
		"ZZ of second order":      {fixture.Surface(5), "Z ZZ", 1e-4, 1e-8, 1, nil},
		"ZZ far weaker":           {fixture.Surface(5), "Z ZZ", 1e-4, 1e-14, 1, nil},
		"ZZ far stronger":         {fixture.Surface(5), "Z ZZ", 1e-9, 0.02, 1, nil},
		"no ZZ":                   {fixture.Surface(5), "Z ZZ", 1e-3, 0, 1, nil},
		"only the second fails":   {fixture.Surface(3), "Z X", 0, 1e-3, 2, nil},
		"rotations add up":        {fixture.Surface(3), "Z X", 0.1, 0.08, 60, nil},
		"saturated, k = 1":        {fixture.Surface(3), "Z X", 0.3, 0.25, 100, nil},
		"saturated, k = 6":        {codeOf(selfDual...), "Z", 0.1, 0, 30, nil},
		"two axes, k = 3":         {cube, "Z X", 0.05, 0.1, 2, nil},
		"unequal logical qubits":  {unequal, "Z", 0.01, 0, 2, nil},
		"X undoes a cancellation": {fixture.Shor(2, 6), "X Z", 1e-3, 0.1, 1, []int{12, 13, 14, 18, 19, 20}},
	} {
		n := c.code.N
		tk := fixedOnFrontier(c.code, axesOf(n, strings.Fields(c.about)...), func(axis int) float64 {
			if axis < n {
				return c.first
			}
			return c.others
		})
		tk.Cycles = c.cycles
		for _, axis := range c.inverted {
			tk.Signs.Flip(axis)
		}
		batches := max(8, 64/c.cycles)
		compareWithTable(t, name, tk, batches, 0.15)
	}
}

func TestWhichCircuitsGetTheFrontier(t *testing.T) {
	for _, c := range []struct {
		distance int
		about    string
		want     *Kind
	}{
		{3, "Z X", Operators}, {4, "Z X", OperatorFrontier}, {4, "X Y Z", Operators},
		{5, "X", ScalarTable}, {7, "X", ScalarFrontier}, {7, "Z ZZ", ScalarFrontier}, {7, "XX X Z", OperatorFrontier},
	} {
		code := fixture.Surface(c.distance)
		circuit := fixture.Must(code.NewCircuit(axesOf(code.N, strings.Fields(c.about)...)))
		if got := ForSampling(&task.Problem{Code: code, Circuit: circuit}); got != c.want {
			t.Errorf("d = %d about %s gets the %s", c.distance, c.about, got.Name)
		}
	}
	code := fixture.Surface(5)
	for _, about := range []string{"X Y Z", "Z Y", "Z X ZZ"} {
		_, err := code.NewCircuit(axesOf(code.N, strings.Fields(about)...))
		if err == nil || !strings.Contains(err.Error(), "axes that all commute") {
			t.Errorf("%s gives %v", about, err)
		}
	}
	// Rotations of different qubits commute, so their order is free.
	var interleaved []stabilizer.Pauli
	for q, z := range axesOf(code.N, "Z") {
		interleaved = append(interleaved, z, axesOf(code.N, "X")[q])
	}
	if circuit := fixture.Must(code.NewCircuit(interleaved)); len(circuit.Parts) != 2 || circuit.Distance != 5 {
		t.Errorf("Z and X on each qubit in turn give %d parts and the distance %d", len(circuit.Parts), circuit.Distance)
	}
}

func BenchmarkDrawnCycle(b *testing.B) {
	for _, about := range [][]string{{"Z", "X"}, {"Z", "ZZ"}} {
		for _, distance := range []int{5, 9, 13} {
			code := fixture.Surface(distance)
			tk := fixedOnFrontier(code, axesOf(code.N, about...), func(int) float64 { return 0.03 })
			b.Run(fmt.Sprint(about, distance), func(b *testing.B) {
				engine, angles := drawingEngineOf(tk)
				engine.Start(0)
				engine.Step(0, angles) // the first also prepares the decoder
				for b.Loop() {
					engine.Step(0, angles)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*lanes.Width), "ns/lane")
				b.ReportMetric(CycleCostOf(tk), "formula")
			})
		}
	}
}
