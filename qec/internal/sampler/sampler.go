// Package sampler averages over realizations of the noise.
//
// An experiment draws each realization once, and serves every eigenspace, protocol and number of
// cycles from it. Runs follows an engine through the cycles; Pairs evaluates single cycles and their
// partners. Realizations come in batches, a lane each. A batch takes its random streams from the seed
// and its own number alone, and batches are tallied along a fixed tree, so the digits do not depend
// on which goroutine or process drew what.
package sampler

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/tally"
)

// Experiment is a set of probes on shared realizations. A probe's samples do not depend on the others.
type Experiment interface {
	// Prepare makes whatever pilot the experiment needs, on realizations of its own.
	Prepare(ctx context.Context, seed uint64) error
	// Size returns the cycles that a sample evaluates, and about its nanoseconds.
	Size() (cycles int, cost float64)
	NewTrial() Trial
}

// Trial draws batches. It holds what one goroutine needs, so that a cycle allocates nothing.
type Trial interface {
	// Draw evaluates one batch, and tells tick of the cycles done.
	Draw(ctx context.Context, seed uint64, batch int, tick func(cycles int)) error
	// Values returns one of a probe's quantities in that batch.
	Values(probe int, quantity Quantity) *lanes.Row
}

// Quantity numbers the things that an experiment measures of each probe.
type Quantity int

// Each purpose has random streams of its own.
const (
	forAngles = iota
	forSyndromes
	forPilot
)

// batchKeys returns the seeds of a batch's angles and syndromes.
func batchKeys(seed uint64, batch int) (angles, syndromes uint64) {
	key := lanes.Mix(seed, uint64(batch))
	return lanes.Mix(key, forAngles), lanes.Mix(key, forSyndromes)
}

// Output is an average to keep: a quantity of one probe, or its difference between two.
type Output struct {
	Probe    int
	Quantity Quantity
	// Subtracts says that the probe at Minus is taken away, sample by sample.
	Subtracts bool
	Minus     int
	Ledger    *tally.Ledger
}

// Observer follows a run. Its calls never overlap with each other or with a change to a ledger.
type Observer interface {
	// Progress reports the share that is done.
	Progress(fraction float64)
	// Added reports that the ledgers have grown. An error ends the run.
	Added() error
}

// Unobserved is the Observer of a run that nobody follows.
type Unobserved struct{}

// Progress implements Observer.
func (Unobserved) Progress(float64) {}

// Added implements Observer.
func (Unobserved) Added() error { return nil }

// chore is the i-th piece of some work. getTrial builds its goroutine's trial when first called.
type chore[T Trial] func(ctx context.Context, getTrial func() T, i int) error

// inParallel hands the numbers below count to all cores.
func inParallel[T Trial](ctx context.Context, count int, newTrial func() T, do chore[T]) error {
	group, ctx := errgroup.WithContext(ctx)
	var taken atomic.Int64
	for range min(count, runtime.GOMAXPROCS(0)) {
		group.Go(func() error {
			getTrial := sync.OnceValue(newTrial)
			for {
				i := int(taken.Add(1) - 1)
				if i >= count {
					return nil
				}
				if err := do(ctx, getTrial, i); err != nil {
					return err
				}
			}
		})
	}
	return group.Wait()
}

// chunkNanoseconds is about how long a goroutine works between two visits to the shared ledgers.
const chunkNanoseconds = 1e6

// run is the state that the goroutines of one Run share.
type run struct {
	seed        uint64
	outputs     []Output
	observer    Observer
	cycles      int     // of a sample
	sampleCost  float64 // in nanoseconds
	totalCycles float64 // of all batches

	doneCycles atomic.Int64
	lock       sync.Mutex // guards the ledgers and the observer
}

// Run adds the samples numbered from first up to end to the ledgers, skipping what they all hold.
// first is a multiple of lanes.Width.
func Run(ctx context.Context, e Experiment, seed uint64, outputs []Output, first, end int, observer Observer) error {
	if err := e.Prepare(ctx, seed); err != nil {
		return err
	}
	r := &run{seed: seed, outputs: outputs, observer: observer}
	r.cycles, r.sampleCost = e.Size()
	batches := (end - first + lanes.Width - 1) / lanes.Width
	r.totalCycles = float64(r.cycles) * float64(batches)

	size := r.chunkSize(end - first)
	firstChunk := first / size
	lastChunk := (end - 1) / size
	chunks := lastChunk - firstChunk + 1
	return inParallel(ctx, chunks, e.NewTrial, func(ctx context.Context, getTrial func() Trial, i int) error {
		start := (firstChunk + i) * size
		return r.doChunk(ctx, getTrial, max(first, start), min(end, start+size))
	})
}

// chunkSize returns a power of two, so that a chunk is one node of the ledgers' tree.
func (r *run) chunkSize(samples int) int {
	const (
		tallyCost   = 50 // nanoseconds for one sample of one output
		leastChunks = 16
	)
	cost := r.sampleCost + tallyCost*float64(len(r.outputs))
	size := lanes.Width
	for float64(size)*cost < chunkNanoseconds && leastChunks*size < samples {
		size *= 2
	}
	return size
}

// tick counts cycles. It reports progress only where a single batch is slow, and never waits to.
func (r *run) tick(cycles int) {
	r.doneCycles.Add(int64(cycles))
	if r.sampleCost*lanes.Width <= chunkNanoseconds {
		return
	}
	locked := r.lock.TryLock()
	if locked {
		r.showProgress()
		r.lock.Unlock()
	}
}

func (r *run) showProgress() { r.observer.Progress(float64(r.doneCycles.Load()) / r.totalCycles) }

func (r *run) doChunk(ctx context.Context, getTrial func() Trial, first, end int) error {
	r.lock.Lock()
	covered := Covered(r.outputs, first, end)
	r.lock.Unlock()
	if covered {
		r.tick(r.cycles * ((end - first) / lanes.Width))
		return nil
	}
	ledgers, err := r.tally(ctx, getTrial(), first, end)
	if err != nil {
		return err
	}
	r.lock.Lock()
	defer r.lock.Unlock()
	for k, output := range r.outputs {
		for _, span := range ledgers[k].Spans() {
			output.Ledger.Add(span)
		}
	}
	r.showProgress()
	return r.observer.Added()
}

// Covered reports whether every ledger holds the samples from first up to end.
func Covered(outputs []Output, first, end int) bool {
	for _, output := range outputs {
		if !output.Ledger.Covers(first, end) {
			return false
		}
	}
	return true
}

// tally draws the samples from first up to end, and returns a ledger of them for each output.
func (r *run) tally(ctx context.Context, trial Trial, first, end int) ([]tally.Ledger, error) {
	ledgers := make([]tally.Ledger, len(r.outputs))
	for start := first; start < end; start += lanes.Width {
		if err := trial.Draw(ctx, r.seed, start/lanes.Width, r.tick); err != nil {
			return nil, err
		}
		count := min(lanes.Width, end-start)
		for k, output := range r.outputs {
			values := *trial.Values(output.Probe, output.Quantity)
			if output.Subtracts {
				floats.Sub(values[:], trial.Values(output.Minus, output.Quantity)[:])
			}
			ledgers[k].Add(tally.Span{Start: start, Moments: tally.Of(values[:count])})
		}
	}
	return ledgers, nil
}
