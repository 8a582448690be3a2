package search

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/rotation"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// correlated returns a task with equally correlated angles about the letters, each on every qubit.
func correlated(code *prepared.Code, letters string, sigma float64) task.Task {
	axes := rotation.About(letters[0], code.N)
	for _, letter := range []byte(letters[1:]) {
		axes = append(axes, rotation.About(letter, code.N)...)
	}
	covariance := noise.Square(len(axes), func(i, j int) float64 {
		if i == j {
			return sigma * sigma
		}
		return 0.8 * sigma * sigma
	})
	asked := fixture.Gaussian(code, covariance, 0, 0)
	asked.Gaussian.Mean = make([]float64, len(axes))
	asked.Circuit = fixture.Must(code.NewCircuit(axes))
	asked.Signs = asked.Conventional()
	asked.SearchTime = time.Second / 2
	return asked
}

// Z rotations as a circuit are the paper's model, whose means are exact.
func TestTheLikeliestErrorsGiveThePapersMeansWithEitherDecoder(t *testing.T) {
	asked := correlated(fixture.Surface(3), "Z", 1e-3)
	paper := asked
	paper.Problem = &task.Problem{Code: asked.Code, Source: asked.Source, Gaussian: asked.Gaussian}
	want := fixture.Must(scoredBy(nil).survey(t.Context(), paper)).candidates
	got := fixture.Must(scoredBy(nil).survey(t.Context(), asked)).candidates
	for i := range want {
		fixture.Near(t, "a mean", got[i].mean, want[i].mean, 1e-3)
	}
	axes := fixture.Must(new(engine.Cache).For(asked.Problem).LeadingAxes(1))
	byTable, _ := axes.Likeliest(1<<len(axes.Flips), len(axes.Flips))
	axes.Failure = nil
	byList, _ := axes.Likeliest(1<<len(axes.Flips), len(axes.Flips))
	if len(byList.Classes) != len(byTable.Classes) {
		t.Fatalf("%d labels fail, and %d by the table", len(byList.Classes), len(byTable.Classes))
	}
	for i, class := range byList.Classes {
		fixture.Near(t, "a failure", class.Failure, byTable.Classes[i].Failure, 1e-12)
	}
}

// What serves past the table and the transform must come near the best of a code on which all can be listed.
func TestDrawnErrorsAndAnnealingProposeGoodEigenspaces(t *testing.T) {
	for _, asked := range []task.Task{
		correlated(fixture.Surface(3), "ZX", 0.01),
		correlated(fixture.Surface(3), "XYZ", 0.01),
		correlated(fixture.Surface(5), "X", 0.01),
	} {
		w := new(engine.Cache).For(asked.Problem)
		light := lightStabilizers(asked.Problem)
		listed := fixture.Must(newObjective(t.Context(), w, asked, light))
		least := transformed(asked.Problem, listed).candidates[0].mean
		annealed := fixture.Must(anneal(t.Context(), w, asked, listed.sum, light)).candidates[0]
		fixture.Near(t, "the annealed mean", listed.sum.At(annealed.signs), least, 1e-9)

		drawn := fixture.Must(drawnObjective(t.Context(), w, asked, fixture.Must(w.LeadingAxes(1)), light))
		best := math.Inf(1)
		for _, c := range fixture.Must(anneal(t.Context(), w, asked, drawn.sum, light)).candidates {
			best = min(best, listed.sum.At(c.signs))
			if back := fixture.Must(asked.Circuit.Signs(asked.Circuit.Bits(c.signs))); !slices.Equal(back, c.signs) {
				t.Errorf("the signs %v are of no eigenspace", c.signs)
			}
		}
		if best > 1.5*least {
			t.Errorf("%d axes: drawn errors propose %g, and the best is %g", asked.Angles(), best, least)
		}
	}
}

func TestWithFaultsProposalsMustBeatTheConventionalEigenspace(t *testing.T) {
	asked := correlated(fixture.Surface(3), "ZX", 0.01)
	asked.Faults.Frame = true
	asked.Cycles = 100
	searcher := scoredBy(func(t task.Task) float64 {
		if t.IsConventional(t.Signs) {
			return 0.1
		}
		return 0.3
	})
	st := fixture.Must(searcher.standings(t.Context(), asked, thorough))
	if !asked.IsConventional(st.contenders[0].Signs) || st.contenders[1].Optimal || st.proven {
		t.Errorf("the first is %+v, proven: %t", st.contenders[0], st.proven)
	}
}
