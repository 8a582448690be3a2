package estimate

import (
	"slices"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/sampler"
	"github.com/proseqec/proseqec/qec/internal/tally"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// failedRun is the infidelity of one logical qubit after a Pauli error.
const failedRun = 2. / 3

func TestMatchingIsNeverSureOfFailuresThatItHasNotSeen(t *testing.T) {
	const samples, residue = 4096, 1e-12
	matched := fixture.Uniform{Mean: 0.01}.On(fixture.Surface(3))
	matched.Faults.Matching = true
	design := Design{Scheme: task.Scheme{Kind: task.WholeRuns}, Target: 0.1}
	for _, c := range []struct {
		others   float64
		failures int
		want     []string
	}{
		{want: []string{task.NoFailureSeen}},
		{others: residue, want: []string{task.FailuresTooRare}},
		{others: residue, failures: 2, want: []string{task.FailuresTooRare}},
		{others: residue, failures: 500},
	} {
		values := slices.Repeat([]float64{c.others}, samples)
		for i := range c.failures {
			values[i] = failedRun
		}
		seen := Evidence{Design: design, Tallies: Tallies{sampler.Raw: tally.Of(values)}}
		got := fixture.Must(sampling{}.Conclude(t.Context(), nil, matched, seen))
		if !slices.Equal(got.Warnings, c.want) || got.StdErr < failedRun/samples {
			t.Errorf("%+v: got %+v", c, got)
		}
		if enough := fixture.Must(Enough(t.Context(), nil, matched, seen)); enough != (c.want == nil) {
			t.Errorf("%+v: enough is %v", c, enough)
		}
	}
	endless := Evidence{Design: design, Tallies: Tallies{sampler.Raw: {Count: 1 << 30}}}
	if !fixture.Must(Enough(t.Context(), nil, matched, endless)) {
		t.Error("sampling goes on for ever without a failure")
	}
}

func TestTheRecordEngineDoubtsOnlyAMeanOfZero(t *testing.T) {
	const samples, tiny = 4096, 1e-12
	misread := fixture.Uniform{Mean: 0.01}.On(fixture.Surface(3))
	misread.Faults.Misread = slices.Repeat([]float64{0.01}, len(misread.Code.Generators))
	design := Design{Scheme: task.Scheme{Kind: task.WholeRuns}, Target: 0.1}
	for _, mean := range []float64{0, tiny} {
		values := slices.Repeat([]float64{mean}, samples)
		seen := Evidence{Design: design, Tallies: Tallies{sampler.Raw: tally.Of(values)}}
		got := fixture.Must(sampling{}.Conclude(t.Context(), nil, misread, seen))
		enough := fixture.Must(Enough(t.Context(), nil, misread, seen))
		doubted := slices.Contains(got.Warnings, task.NoFailureSeen) && got.StdErr > failedRun/samples
		if doubted != (mean == 0) || enough == doubted {
			t.Errorf("a mean of %g gives %+v, and enough is %v", mean, got, enough)
		}
	}
}
