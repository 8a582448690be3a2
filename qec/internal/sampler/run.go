package sampler

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/tally"
)

// Output is an average to keep: of one probe, or of the difference between two.
type Output struct {
	Probe int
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

// chore is the i-th piece of some work. getWorker builds its goroutine's worker when first called.
type chore func(ctx context.Context, getWorker func() *worker, i int) error

// inParallel hands the numbers below count to all cores.
func (p *Pass) inParallel(ctx context.Context, count int, do chore) error {
	group, ctx := errgroup.WithContext(ctx)
	var taken atomic.Int64
	for range min(count, runtime.GOMAXPROCS(0)) {
		group.Go(func() error {
			getWorker := sync.OnceValue(p.newWorker)
			for {
				i := int(taken.Add(1) - 1)
				if i >= count {
					return nil
				}
				if err := do(ctx, getWorker, i); err != nil {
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
	outputs     []Output
	observer    Observer
	cycles      int     // of the longest probe
	sampleCost  float64 // in nanoseconds
	totalCycles float64 // of all batches

	doneCycles atomic.Int64
	lock       sync.Mutex // guards the ledgers and the observer
}

// Run adds the samples numbered from first up to end to the ledgers, skipping what they all hold.
// first is a multiple of lanes.Width.
func (p *Pass) Run(ctx context.Context, outputs []Output, first, end int, observer Observer) error {
	if err := p.fitControls(ctx); err != nil {
		return err
	}
	r := &run{outputs: outputs, observer: observer}
	for _, probe := range p.Probes {
		r.cycles = max(r.cycles, probe.Cycles)
		r.sampleCost = max(r.sampleCost, probe.View.Cost*float64(probe.Cycles))
	}
	batches := (end - first + lanes.Width - 1) / lanes.Width
	r.totalCycles = float64(r.cycles) * float64(batches)

	size := r.chunkSize(end - first)
	firstChunk := first / size
	lastChunk := (end - 1) / size
	return p.inParallel(ctx, lastChunk-firstChunk+1, func(ctx context.Context, getWorker func() *worker, i int) error {
		start := (firstChunk + i) * size
		return r.doChunk(ctx, getWorker, max(first, start), min(end, start+size))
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

func (r *run) doChunk(ctx context.Context, getWorker func() *worker, first, end int) error {
	r.lock.Lock()
	covered := Covered(r.outputs, first, end)
	r.lock.Unlock()
	if covered {
		r.tick(r.cycles * ((end - first) / lanes.Width))
		return nil
	}
	ledgers, err := getWorker().tally(ctx, r.outputs, first, end, r.tick)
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
func (w *worker) tally(ctx context.Context, outputs []Output, first, end int, tick func(int)) ([]tally.Ledger, error) {
	ledgers := make([]tally.Ledger, len(outputs))
	var values lanes.Row
	for start := first; start < end; start += lanes.Width {
		if err := w.run(ctx, w.Seed, start/lanes.Width, tick); err != nil {
			return nil, err
		}
		count := min(lanes.Width, end-start)
		for k, output := range outputs {
			w.valuesOf(output, &values)
			ledgers[k].Add(tally.Span{Start: start, Moments: tally.Of(values[:count])})
		}
	}
	return ledgers, nil
}

func (w *worker) valuesOf(output Output, values *lanes.Row) {
	w.Probes[output.Probe].Controls.estimates(values, &w.samples[output.Probe])
	if !output.Subtracts {
		return
	}
	var subtracted lanes.Row
	w.Probes[output.Minus].Controls.estimates(&subtracted, &w.samples[output.Minus])
	for lane, value := range subtracted {
		values[lane] -= value
	}
}
