package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// scoredBy returns a searcher whose evaluator is the given function, without any error.
func scoredBy(infidelity func(task.Task) float64) *Searcher {
	evaluate := func(_ context.Context, _ string, jobs []task.Job) ([]task.Answer, error) {
		answers := make([]task.Answer, len(jobs))
		for i, job := range jobs {
			answers[i].DifferenceErrs = make([]float64, len(job.Pairs))
			for _, t := range job.Tasks {
				answers[i].Outcomes = append(answers[i].Outcomes, task.Outcome{Infidelity: infidelity(t)})
			}
		}
		return answers, nil
	}
	return &Searcher{Cache: &engine.Cache{}, Evaluate: evaluate}
}

// In a row of three qubits under one angle, inverting one leaves a third of the row's angle.
func TestSurveyOfAShorCodeMatchesItsClosedForm(t *testing.T) {
	const rows, sigma = 3, 0.05
	asked := fixture.Uniform{Sigma: sigma, Rho: 1}.On(fixture.Shor(rows, 3))
	found := fixture.Must(scoredBy(nil).survey(t.Context(), asked))
	meanZZ := func(rowAngle float64) float64 {
		return fixture.OverNormal(func(x float64) float64 {
			zz, _ := fixture.Channel(rows, rowAngle*x)
			return zz
		})
	}
	fixture.Near(t, "the best mean", found.candidates[0].mean, meanZZ(sigma), 1e-9)
	fixture.Near(t, "the worst mean", found.candidates[len(found.candidates)-1].mean, meanZZ(3*sigma), 1e-9)
}

func TestTheRaceOverrulesOneCycle(t *testing.T) {
	asked := fixture.Uniform{Sigma: 0.05, Mean: 0.05}.On(fixture.Shor(3, 3))
	asked.Cycles = 10_000
	asked.SearchTime = time.Hour
	favourite := asked.Code.SignBasis()[1]
	searcher := scoredBy(func(t task.Task) float64 {
		if slices.Equal(t.Signs, favourite) {
			return 0.1
		}
		return 0.3
	})
	ranking := fixture.Must(searcher.Rank(t.Context(), asked))
	if !slices.Equal(ranking.Contenders[0].Signs, favourite) || ranking.Contenders[1].Optimal {
		t.Errorf("got %+v", ranking)
	}
	fixture.Near(t, "the gain", ranking.OverConventional.Factor, 3, 1e-12)
}

func TestTheBestSequenceWinsAndTheEchoKeepsATie(t *testing.T) {
	asked := fixture.Uniform{Sigma: 0.05}.On(fixture.Shor(3, 1))
	byZeros := scoredBy(func(t task.Task) float64 { return 1 / float64(strings.Count(string(t.Protocol), "0")) })
	if got := fixture.Must(byZeros.againstEcho(t.Context(), asked, []string{"0011", "0001", "0111"})); got != "0001" {
		t.Errorf("the winner is %s", got)
	}
	if got := fixture.Must(byZeros.againstEcho(t.Context(), asked, []string{"011"})); got != "01" {
		t.Errorf("a tie goes to %s", got)
	}
}

func TestLowestMatchesSorting(t *testing.T) {
	order := rand.New(rand.NewPCG(1, 1)).Perm(1000)
	values := make([]float64, len(order))
	for rank, index := range order {
		values[index] = float64(rank)
	}
	if got := lowest(values, 7); !slices.Equal(got, order[:7]) {
		t.Errorf("got %v, want %v", got, order[:7])
	}
}

func TestAnnealingFindsTheExhaustiveOptimum(t *testing.T) {
	if testing.Short() {
		t.Skip("a long computation; skipped by -short")
	}
	const d = 7
	code := fixture.Surface(d)
	decaying := func(i, j int) float64 {
		if i == j {
			return 1e-4
		}
		return 0.6e-4 * math.Exp(-math.Hypot(float64(i/d-j/d), float64(i%d-j%d))/3)
	}
	// Random signs on the couplings hide the optimum from any fixed guess.
	hiding := gf2.New(code.N, rand.New(rand.NewPCG(9, 9)).Perm(code.N)[:code.N/2]...)
	for name, covariance := range map[string]func(i, j int) float64{
		"decaying": decaying,
		"common":   func(int, int) float64 { return 1e-4 },
		"hidden":   func(i, j int) float64 { return hiding.Sign(i) * hiding.Sign(j) * decaying(i, j) },
	} {
		asked := fixture.Gaussian(code, noise.Square(code.N, covariance), 0, 0)
		w := new(engine.Cache).For(asked.Problem)
		light := gf2.Sparse(code.ZStabilizers, code.N)
		o := fixture.Must(newObjective(t.Context(), w, asked, light))
		annealed := fixture.Must(anneal(t.Context(), w, asked, o.sum, light))
		fixture.Near(t, name, annealed.candidates[0].mean, transformed(asked.Problem, o).candidates[0].mean, 1e-9)
	}
}
