package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/decouple"
	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/protocol"
	"github.com/proseqec/proseqec/qec/internal/sampler"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// RandomSequences returns sequences drawn uniformly.
func RandomSequences(count, cycles int, seed uint64) []string {
	rng := rand.New(rand.NewPCG(seed, 0))
	sequences := make([]string, count)
	for i := range sequences {
		sequences[i] = decouple.Random(cycles, rng)
	}
	return sequences
}

// Sequence returns the best decoupling sequence that it finds for a task.
func (s *Searcher) Sequence(ctx context.Context, t task.Task) (string, error) {
	const finalists, mostTrainingSamples = 4, 4096
	if t.Cycles == 1 || t.Code.OddDistance == 0 {
		return protocol.Echo.Pattern, nil // there is no rotation to refocus
	}
	w := s.Cache.For(t.Problem)
	cyclesAlike := t.IsGaussian() && t.Gaussian.Independent() && t.Gaussian.Distinct(t.Cycles) == 1
	if cyclesAlike {
		means, err := w.ExactMeans(ctx, t.Encoding(), t.Cycles, engine.CheapTerms)
		if err == nil {
			return decouple.Balanced(protocol.Channel{ZZ: means[0].ZZ, ZI: means[0].ZI}, t.Cycles), nil
		}
		if !engine.OutOfReach(err) {
			return "", err
		}
	}
	window := min(t.Cycles, decouple.Window)
	draws, err := drawPhases(ctx, w, t, window, affordableSamples(t, window, mostTrainingSamples))
	if err != nil {
		return "", err
	}
	trained, err := decouple.Candidates(ctx, draws, finalists)
	if err != nil {
		return "", err
	}
	return s.againstEcho(ctx, t, trained)
}

// affordableSamples returns the whole batches, of so many cycles each, that one step of the search may draw.
func affordableSamples(t task.Task, cycles, most int) int {
	const budget, leastBatches = 2e9, 4 // nanoseconds; batches
	batches := int(budget/engine.CycleCost(t.Problem)) / cycles / lanes.Width
	return min(most, max(leastBatches, batches)*lanes.Width)
}

// againstEcho lets the echo defend its place on fresh samples of the whole run, against sequences
// that may only fit the noise of their training.
func (s *Searcher) againstEcho(ctx context.Context, t task.Task, challengers []string) (string, error) {
	const mostSamples, margin = 8192, 2 // a challenger must win by this many standard errors
	const echo = 0
	scorer := onOwnSamples(t, lanes.Mix(t.Seed, selectionSeed), affordableSamples(t, t.Cycles, mostSamples))
	scorer.Method = task.Sample
	sequences := slices.Concat([]string{echo: protocol.Echo.Pattern}, challengers)
	var job task.Job
	for i, sequence := range sequences {
		job.Tasks = append(job.Tasks, scorer.Rival(t.Signs, task.Protocol(sequence)))
		if i != echo {
			job.Pairs = append(job.Pairs, task.Pair{First: echo, Second: i})
		}
	}
	answer, err := s.evaluateOne(ctx, "Comparing sequences", job)
	if err != nil {
		return "", err
	}
	winner, toBeat := echo, answer.Outcomes[echo].Infidelity
	for k, pair := range job.Pairs {
		upperEnd := answer.Outcomes[pair.Second].Infidelity + margin*answer.DifferenceErrs[k]
		if upperEnd < toBeat {
			winner, toBeat = pair.Second, upperEnd
		}
	}
	return sequences[winner], nil
}

// drawPhases returns the logical phase of each of the first cycles, for so many realizations.
func drawPhases(ctx context.Context, w *engine.Workspace, t task.Task, cycles, samples int) ([]decouple.Draw, error) {
	drawing, err := engine.FavouredDrawing(t.Problem, cycles)
	if err != nil {
		return nil, err
	}
	process, err := w.Open(drawing)
	if err != nil {
		return nil, err
	}
	view := w.View(engine.Setup{Encoding: t.Encoding(), Dephasing: process.Dephasing})
	runs := sampler.Runs{
		NewStream: process.NewStream,
		Probes:    []sampler.Probe{{View: view, Cycles: cycles}},
	}
	draws := make([]decouple.Draw, samples)
	record := func(batch, cycle int, weight *lanes.Row, channel *[2]lanes.Row) {
		for lane := range lanes.Width {
			draw := &draws[batch*lanes.Width+lane]
			if cycle == 0 {
				draw.Weight = 1
			}
			if cycle == cycles-1 {
				draw.Weight *= weight[lane] // it is final only now
			}
			logModulus, phase := protocol.Channel{ZZ: channel[engine.ZZ][lane], ZI: channel[engine.ZI][lane]}.Polar()
			draw.Weight *= math.Exp(logModulus)
			draw.Phases = append(draw.Phases, phase)
		}
	}
	return draws, runs.EachCycle(ctx, lanes.Mix(t.Seed, trainingSeed), samples/lanes.Width, record)
}
