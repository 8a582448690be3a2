package qec

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/noise"
)

func chainOfThree() *Code {
	return Must(Must(NewCode("XXI", "IXX")).With(CodeInfo{Coordinates: [][]float64{{0}, {1}, {2}}}))
}

type constantSampler []float64

func (c constantSampler) Sample(_ *rand.Rand, angles [][]float64) { copy(angles[0], c) }

func TestEverySourceLandsOnItsAxes(t *testing.T) {
	about, angles := []string{"zz", "IXI", "+ZZI"}, []float64{0.1, 0.2, 0.3, 0.4}
	want := []float64{0.01, 0.31, 0.01, 0.5, 0.2}
	for name, source := range map[string]Noise{
		"gaussian": Gaussian{Means: angles, About: about},
		"trace":    Trace{Angles: [][]float64{angles}, About: about},
		"fit":      Must(Trace{Angles: [][]float64{angles, angles}, About: about}.Fit()),
		"custom":   Custom{Sampler: constantSampler(angles), About: about},
	} {
		sum := Sum{Gaussian{Mean: 0.01, About: []string{"X"}}, source}
		s := Must(Model{Code: chainOfThree(), Noise: sum}.newSetting())
		if got := s.angles.String(); got != "about gives 5 angles (X1 X2 X3 Z1Z2 Z2Z3)" {
			t.Fatalf("%s: %s", name, got)
		}
		process := Must(s.problem.Source.Open(Must(s.problem.Source.Plan(1, 0))))
		stream, rng := process.NewStream(), lanes.NewRand()
		rng.Seed(1)
		Must(0, stream.Start(rng, new(lanes.Row)))
		flips := noise.Flips(process.Dephasing)[0]
		for i, row := range stream.Next() {
			if math.Abs(row[7]-want[i]) > 1e-12 || math.Abs(flips[i]-math.Pow(math.Sin(want[i]), 2)) > 1e-9 {
				t.Errorf("%s: angle %d is %g with the flip chance %g, want the angle %g",
					name, i, row[7], flips[i], want[i])
			}
		}
	}
}

func TestCovariancesFollowTheAxes(t *testing.T) {
	g := Gaussian{Sigma: 0.1, Rho: 1, Length: 1, About: []string{"ZII", "IZZ", "ZII"}}
	sum := Sum{Gaussian{CycleTime: 1e-6}, Gaussian{About: []string{"XII"}}, g}
	s := Must(Model{Code: chainOfThree(), Noise: sum, T1: 1e-3}.newSetting())
	got := slices.Concat(s.problem.Gaussian.Within(0)...)
	across := 0.02 * math.Exp(-1.5)
	want := []float64{0, 0, 0, 0, 0.04, across, 0, across, 0.01}
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-15 }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAboutZIsThePapersModel(t *testing.T) {
	m := Model{Code: chainOfThree(), Noise: Gaussian{Sigma: 0.1, Rho: 0.5, Tau: 3}, Cycles: 4, Samples: 64}
	want := Must(m.Run(t.Context())).Estimates[0]
	got := Must(m.Run(t.Context(), Over("about", "z"), Over("seed", 0))).Estimates[0]
	if got.Infidelity != want.Infidelity || got.StdErr != want.StdErr {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestStoresTellAxesFramesAndLogicalsApart(t *testing.T) {
	block, two := Must(NewCode("XXXX", "ZZZZ")), Gaussian{Mean: 0.1, About: []string{"Z", "X"}}
	chosen := Must(block.With(CodeInfo{Logicals: []string{"XIXI", "IIZZ", "XXII", "IZIZ"}}))
	custom := Custom{Sampler: constantSampler{}, Key: "k"}
	turned := custom
	turned.About = []string{"X"}
	seen := map[string]bool{}
	for i, m := range []Model{
		{Code: block, Noise: Gaussian{Mean: 0.1}}, {Code: block, Noise: two}, {Code: chosen, Noise: two},
		{Code: block, Noise: two, Recovery: Frame}, {Code: block, Noise: custom}, {Code: block, Noise: turned},
	} {
		m.Store = "unused"
		content := Must(m.newSetting()).problem.Content
		if seen[content] {
			t.Errorf("model %d has the content of an earlier one", i)
		}
		seen[content] = true
	}
}

func TestWhatOtherAxesRefuse(t *testing.T) {
	about := func(entries ...string) Gaussian { return Gaussian{Sigma: 0.1, About: entries} }
	for message, m := range map[string]Model{
		"has a sign":           {Noise: about("-ZZI")},
		"the identity":         {Noise: about("III")},
		"with 2 letters":       {Noise: about("XX")},
		"limit of 4096":        {Noise: about(slices.Repeat([]string{"X"}, 2000)...)},
		"2 angles (Z1Z2 Z2Z3)": {Noise: Gaussian{Means: []float64{0, 0, 0}, About: []string{"ZZ"}}},
		"t2star tells":         {Noise: Gaussian{T2Star: []float64{1e-4}, CycleTime: 1e-6, About: []string{"X"}}},
		"method cumulant":      {Noise: about("Y"), Method: Cumulant},
		"protocol echo":        {Noise: about("Y"), Protocol: Echo},
		"decoder matching":     {Noise: about("Y"), Decoder: Matching},
	} {
		m.Code = chainOfThree()
		if _, err := m.Run(t.Context()); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("got %v, want %s", err, message)
		}
	}
	m, ctx, angles := Model{Code: Must(NewCode("XXXX", "ZZZZ"))}, t.Context(), make([]float64, 4)
	errOf := func(_ any, err error) error { return err }
	for i, err := range []error{
		errOf(m.Channel(ctx, angles)), errOf(m.LeadingChannel(ctx, angles)), errOf(m.MeanChannel(ctx)),
		errOf(m.Syndromes(ctx, angles)), errOf(m.DominantErrors(ctx)), errOf(m.LogicalOperators(ctx)),
		errOf(m.Stim(ctx)),
	} {
		if err == nil || !strings.Contains(err.Error(), "k = 2") {
			t.Errorf("inspection %d gives %v", i, err)
		}
	}
}

func FuzzAbout(f *testing.F) {
	for _, seed := range []string{"Z", "zz,X, y", "XZY,+ZZ_,XZY", "-ZZI", "iZZI", "III", "", "Z1Z2", "ZZZZ"} {
		f.Add(seed)
	}
	code := chainOfThree()
	f.Fuzz(func(t *testing.T, entries string) {
		about := strings.Split(entries, ",")
		cycle, err := newCycleAxes(Gaussian{About: about}, code)
		if err != nil {
			if !strings.Contains(err.Error(), "about") {
				t.Fatalf("%q is refused without its key: %v", about, err)
			}
			return
		}
		own := cycle.of(about)
		var letters []string
		for angle, axis := range own.axes {
			letters = append(letters, axis.Letters())
			if placed := cycle.axes[own.placement.Rows[angle]]; placed.String() != axis.String() {
				t.Fatalf("%q: the angle about %s lands on %s", about, axis, placed)
			}
		}
		again := Must(newCycleAxes(Gaussian{About: letters}, code))
		if !slices.Equal(again.of(letters).placement.Rows, own.placement.Rows) {
			t.Fatalf("%q and %q give different axes", about, letters)
		}
		if _, err := cycle.circuit(); err != nil {
			t.Fatalf("%q fits a table, and is refused: %v", about, err)
		}
	})
}
