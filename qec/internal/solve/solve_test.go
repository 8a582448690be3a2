package solve

import (
	"testing"

	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/schedule"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// In the PROSE of a Shor code with rows of three, a fixed angle acts as on the repetition code.
func TestRunSearchesAndThenEvaluates(t *testing.T) {
	const rows, angle = 3, 0.1
	asked := fixture.Uniform{Mean: angle}.On(fixture.Shor(rows, 3))
	asked.WantsPROSE = true
	options := Options{Store: t.TempDir(), NewProgress: func(string) schedule.Progress { return fixture.Silent{} }}
	jobs := []task.Job{{Tasks: []task.Task{asked}}}
	zz, _ := fixture.Channel(rows, angle)
	for _, share := range []schedule.Share{schedule.Everything(), schedule.Merge(1)} {
		reply := fixture.Must(Run(t.Context(), options, share, jobs))[0]
		fixture.Near(t, "ε", reply.Outcomes[0].Infidelity, 2*zz/3, 1e-12)
	}
	if given := jobs[0].Tasks[0]; !given.WantsPROSE || !given.Code.IsConventional(given.Signs) {
		t.Error("the run changed its input")
	}
}
