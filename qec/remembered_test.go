package qec_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

// memoryLogs lists the files of a memory. Each computation writes one.
func memoryLogs(folder string) []string {
	return qec.Must(filepath.Glob(filepath.Join(folder, "*", "*", "*.log")))
}

func rememberedModel() qec.Model {
	noise := qec.Gaussian{Sigma: 0.05, Rho: 0.5, Tau: 20, Mean: 0.01}
	return qec.Model{Code: named("steane"), Noise: noise, Cycles: 4, Samples: 64}
}

// inFull writes every field of a result, with all digits.
func inFull(result *qec.Result) string {
	var text strings.Builder
	for _, e := range result.Estimates {
		cumulants := e.Cumulants
		e.Cumulants = nil // its address differs
		fmt.Fprintf(&text, "%#v %#v\n", e, cumulants)
	}
	return text.String() + result.String()
}

// rankingInFull does the same for a ranking.
func rankingInFull(r *qec.Ranking) string {
	return fmt.Sprintf("%v %#v %#v %v %t %t %v",
		r, r.OverConventional, r.OverPT, r.Optima, r.Indifferent, r.Proven, r.DataFrame().Maps())
}

func TestRememberedAnswersEqualFreshOnes(t *testing.T) {
	model := rememberedModel()
	searching := with(model, func(m *qec.Model) { m.Eigenspace, m.Protocol = qec.PROSE, qec.LDD })
	fitted := with(model, func(m *qec.Model) { m.Noise = qec.Must(randomTrace(100, 7).Fit()) })
	twoAxes := with(model, func(m *qec.Model) {
		m.Noise = qec.Gaussian{Sigma: 0.05, Rho: 0.5, About: []string{"Z", "X"}}
		m.SearchTime = time.Second / 10
	})
	questions := map[string]func() string{
		"run":      func() string { return inFull(qec.Must(model.Run(ctx, qec.Over("sigma", 0, 0.05, 0.05, 0.3)))) },
		"searches": func() string { return inFull(qec.Must(searching.Run(ctx))) },
		"fit":      func() string { return inFull(qec.Must(fitted.Run(ctx))) },
		"cumulants": func() string {
			methods := qec.Over("method", qec.Cumulant, qec.FirstCumulant, qec.FullCumulant)
			return inFull(qec.Must(model.Run(ctx, methods, qec.Over("cycles", 1, 1000))))
		},
		"compare": func() string {
			c := qec.Must(model.Compare(ctx, qec.Over("rho", 0, 0.5)))
			return inFull(c.Result) + c.String() + fmt.Sprint(c.Differences().Col("stderr").Float())
		},
		"search":            func() string { return rankingInFull(qec.Must(model.Search(ctx))) },
		"search about axes": func() string { return rankingInFull(qec.Must(twoAxes.Search(ctx))) },
		"compare about axes": func() string {
			c := qec.Must(twoAxes.Compare(ctx))
			return inFull(c.Result) + c.String()
		},
		"channel": func() string {
			return fmt.Sprintf("%#v", qec.Must(searching.Channel(ctx, []float64{0.1, 0.2, 0.3, 0.1, 0, 0.2, 0.4})))
		},
		"mean": func() string { return fmt.Sprintf("%#v", qec.Must(model.MeanChannel(ctx))) },
	}
	for name, ask := range questions {
		t.Run(name, func(t *testing.T) {
			fresh := ask()
			folder := t.TempDir()
			qec.AsCell(t, folder, "library")
			first := ask()
			computed := len(memoryLogs(folder))
			second := ask()
			if first != fresh || second != fresh {
				t.Errorf("fresh:\n%s\nin the first cell:\n%s\nin the second:\n%s", fresh, first, second)
			}
			if now := len(memoryLogs(folder)); computed == 0 || now != computed {
				t.Errorf("%d computations after one cell, and %d after two", computed, now)
			}
		})
	}
}

func randomTrace(cycles, qubits int) qec.Trace {
	rng := rand.New(rand.NewPCG(1, 2))
	var trace qec.Trace
	for range cycles {
		trace.Angles = append(trace.Angles, randomAngles(rng, qubits, 0.05))
	}
	return trace
}

func TestAChangedModelIsComputedAgain(t *testing.T) {
	folder := t.TempDir()
	qec.AsCell(t, folder, "library")
	model := rememberedModel()
	changes := []func(*qec.Model){
		func(*qec.Model) {},
		func(m *qec.Model) { m.Code = named("surface:3") },
		func(m *qec.Model) { m.Noise = qec.Gaussian{Sigma: 0.05, Rho: 0.5, Tau: 21, Mean: 0.01} },
		func(m *qec.Model) { m.Noise = qec.Markovianized(m.Noise) },
		func(m *qec.Model) { m.Eigenspace = qec.PROSE },
		func(m *qec.Model) { m.Protocol = qec.LT },
		func(m *qec.Model) { m.Cycles++ },
		func(m *qec.Model) { m.Method = qec.Cumulant },
		func(m *qec.Model) { m.Samples++ },
		func(m *qec.Model) { m.RelativeError = 0.5 },
		func(m *qec.Model) { m.Seed++ },
		func(m *qec.Model) { m.Plain = true },
		func(m *qec.Model) { m.SearchTime = time.Second },
	}
	for i, change := range changes {
		estimate(with(model, change))
		if computed := len(memoryLogs(folder)); computed != i+1 {
			t.Fatalf("%d computations for %d different models", computed, i+1)
		}
	}
}

func TestAChangedFileIsComputedAgain(t *testing.T) {
	qec.AsCell(t, t.TempDir(), "library")
	path := filepath.Join(t.TempDir(), "trace.csv")
	infidelityOf := func(contents string) float64 {
		qec.Must(0, os.WriteFile(path, []byte(contents), 0o600))
		trace := qec.Trace{Angles: qec.Must(datasets.ReadNumbers(path)).Rows}
		return estimate(qec.Model{Code: named("steane"), Noise: trace, Samples: 64}).Infidelity
	}
	small := infidelityOf(strings.Repeat("0.1,0.1,0.1,0.1,0.1,0.1,0.1\n", 2))
	large := infidelityOf(strings.Repeat("0.1,0.1,0.1,0.1,0.1,0.1,0.2\n", 2))
	if !(large > small) {
		t.Errorf("a larger angle gives %g after %g", large, small)
	}
}

func TestAChangedLibraryComputesAgain(t *testing.T) {
	folder := t.TempDir()
	for _, step := range []struct {
		checksum string
		computed int
	}{{"", 0}, {"before", 1}, {"before", 1}, {"after", 2}} {
		qec.AsCell(t, folder, step.checksum)
		estimate(rememberedModel())
		if computed := len(memoryLogs(folder)); computed != step.computed {
			t.Errorf("with the checksum %q: %d entries, want %d", step.checksum, computed, step.computed)
		}
	}
}

func TestCustomSamplersAndStoresAreNotRemembered(t *testing.T) {
	folder := t.TempDir()
	qec.AsCell(t, folder, "library")
	model := rememberedModel()
	keyed := qec.Custom{Sampler: &countingSampler{}, Key: "the same"}
	for _, noise := range []qec.Noise{keyed, &keyed, qec.Sum{model.Noise, keyed}, qec.Custom{Sampler: keyed.Sampler}} {
		estimate(with(model, func(m *qec.Model) { m.Noise = noise }))
	}
	oneCustomPoint := qec.Vary("source", []int{0, 1}, func(m *qec.Model, i int) error {
		m.Noise = []qec.Noise{model.Noise, keyed}[i]
		return nil
	})
	qec.Must(model.Run(ctx, oneCustomPoint))
	estimate(with(model, func(m *qec.Model) { m.Store = t.TempDir() }))
	if logs := memoryLogs(folder); len(logs) > 0 {
		t.Errorf("remembered %v", logs)
	}
}

func TestABrokenMemoryOnlyCostsTime(t *testing.T) {
	ask := func() string { return inFull(qec.Must(rememberedModel().Run(ctx, qec.Over("cycles", 1, 2)))) }
	fresh := ask()
	folder := t.TempDir()
	qec.AsCell(t, folder, "library")
	ask()
	log := memoryLogs(folder)[0]
	qec.Must(0, os.Truncate(log, qec.Must(os.Stat(log)).Size()-10))
	recomputed := ask()
	recalled := ask()
	if recomputed != fresh || recalled != fresh || len(memoryLogs(folder)) != 2 {
		t.Error("a damaged entry is not computed again, once, to the same answer")
	}
	qec.AsCell(t, log, "library") // a file, in which no folder can be made
	if ask() != fresh {
		t.Error("a memory that cannot be written changes the answer")
	}
}

// BenchmarkLaterCell measures what a cell does again for a variable whose answer is remembered.
func BenchmarkLaterCell(b *testing.B) {
	noise := qec.Gaussian{Sigma: 0.03, Rho: 0.5, Length: 3, Tau: 100}
	trace := randomTrace(100_000, 9)
	run := func(code string, n qec.Noise, axes ...qec.Axis) {
		qec.Must(qec.Model{Code: named(code), Noise: n, Cycles: 2, Samples: 32}.Run(ctx, axes...))
	}
	cells := map[string]func(){
		"surface:15":              func() { run("surface:15", noise) },
		"surface:15 at 10 noises": func() { run("surface:15", noise, qec.Over("rho", qec.Linspace(0, 0.9, 10)...)) },
		"7000 points":             func() { run("surface:3", noise, qec.Over("sigma", qec.Linspace(0.01, 0.05, 7000)...)) },
		"trace":                   func() { run("surface:3", trace) },
		"fit":                     func() { run("surface:3", qec.Must(trace.Fit())) },
		"search":                  func() { qec.Must(qec.Model{Code: named("surface:5"), Noise: noise}.Search(ctx)) },
	}
	for name, cell := range cells {
		b.Run(name, func(b *testing.B) {
			qec.AsCell(b, b.TempDir(), "library")
			cell()
			for b.Loop() {
				cell()
			}
		})
	}
}
