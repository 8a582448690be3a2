package estimate

import (
	"slices"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/rotation"
	"github.com/proseqec/proseqec/qec/internal/sampler"
	"github.com/proseqec/proseqec/qec/internal/tally"
	"github.com/proseqec/proseqec/qec/internal/task"
)

func TestABlockFailsPastTwoThirdsAndItsQubitsHaveTheirOwnBars(t *testing.T) {
	const samples = 1024
	code := fixture.Must(prepared.New([]string{"XXXX", "ZZZZ"}))
	block := fixture.Uniform{Mean: 0.1}.On(code)
	block.Circuit = fixture.Must(code.NewCircuit(rotation.About('Z', code.N)))
	tallied := func(values ...float64) tally.Moments { return tally.Of(slices.Repeat(values, samples/len(values))) }
	seen := Evidence{
		Design: Design{Scheme: task.Scheme{Kind: task.WholeRuns}, Qubits: code.K},
		Tallies: Tallies{
			sampler.Raw: tallied(0.7, 0.8), sampler.OfQubit(0): tallied(0.6, 0.65), sampler.OfQubit(1): tallied(0),
		},
	}
	got := fixture.Must(sampling{}.Conclude(t.Context(), nil, block, seen))
	fixture.Near(t, "the block", got.Infidelity, 0.75, 1e-12)
	fixture.Near(t, "qubit 1", got.Qubits[0].Infidelity, 0.625, 1e-12)
	if got.Qubits[0].StdErr < 0.025/32 || got.Qubits[1] != (task.QubitOutcome{}) {
		t.Errorf("the qubits have %+v", got.Qubits)
	}
}
