// Package store keeps finished work in a folder. It is the only internal package that touches files.
//
// Each process appends checksummed lines to a log of its own, so nothing needs a lock and a torn
// line costs only itself. All logs are read into memory on first use. A record is found by a hash
// of the question that it answers, and never by a file's name or a place in a sweep; so results
// merge by copying logs, and any later run that asks the same question reuses them.
package store

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/tally"
)

// Store is a folder of records. One goroutine uses it at a time.
type Store struct {
	dir     string // empty for a store that keeps nothing
	scratch bool   // need not outlast a crash

	loaded    bool
	offsets   map[string]int64 // how far each log has been read, by name
	nextRead  time.Time        // from when reading again counts as cheap
	hasFormer bool
	spans     map[Key]map[extent]tally.Span
	findings  map[Key]record

	log     *os.File // this process's own; nil until there is something to write
	pending bytes.Buffer
	opened  time.Time
	flushed time.Time
}

type extent struct{ start, count int }

// New returns the store in a folder. With no folder it keeps nothing and finds nothing.
func New(folder string) *Store {
	s := &Store{
		spans:    map[Key]map[extent]tally.Span{},
		findings: map[Key]record{},
		offsets:  map[string]int64{},
		opened:   time.Now(),
		flushed:  time.Now(),
	}
	if folder != "" {
		s.dir = filepath.Join(folder, "results")
	}
	return s
}

func (s *Store) keeps() bool { return s.dir != "" }

func (s *Store) enter(r record) {
	if !r.isSpan() {
		s.findings[r.Key] = r
		return
	}
	span, wellFormed := r.span()
	if !wellFormed {
		return
	}
	if s.spans[r.Key] == nil {
		s.spans[r.Key] = map[extent]tally.Span{}
	}
	s.spans[r.Key][extent{start: span.Start, count: span.Count}] = span
}

// queue enters a record, and holds its line for the next flush.
func (s *Store) queue(r record) {
	s.enter(r)
	s.pending.Write(r.line())
}

// Restore adds to a ledger the stored spans that are part of the first so many samples.
func (s *Store) Restore(key Key, ledger *tally.Ledger, samples int) error {
	return s.RestorePart(key, ledger, samples, 0, samples)
}

// RestorePart is Restore for the spans that hold any sample numbered from first up to end.
func (s *Store) RestorePart(key Key, ledger *tally.Ledger, samples, first, end int) error {
	if err := s.load(); err != nil {
		return err
	}
	for _, span := range s.spans[key] {
		if span.End() <= first || span.Start >= end {
			continue
		}
		// A part of a batch is only of use as the end of a run.
		wholeBatches := span.Count%lanes.Width == 0
		if span.End() == samples || span.End() < samples && wholeBatches {
			ledger.Add(span)
		}
	}
	return nil
}

// KeepSamples queues a ledger's new spans for the next flush.
func (s *Store) KeepSamples(key Key, ledger *tally.Ledger) {
	if !s.keeps() {
		return
	}
	for _, span := range ledger.Spans() {
		_, known := s.spans[key][extent{start: span.Start, count: span.Count}]
		if !known {
			s.queue(spanRecord(key, span))
		}
	}
}

// Due reports whether it is time to flush. Saves are spaced so that a crash loses about 2% of a
// run, and a long run's log stays small.
func (s *Store) Due() bool {
	const (
		savesPerRun = 50
		shortest    = 100 * time.Millisecond
		longest     = 30 * time.Second
	)
	interval := min(max(time.Since(s.opened)/savesPerRun, shortest), longest)
	return s.keeps() && time.Since(s.flushed) > interval
}

// Flush writes what is queued.
func (s *Store) Flush() error {
	if s.pending.Len() == 0 {
		return nil
	}
	s.flushed = time.Now()
	if err := s.openLog(); err != nil {
		return saveError(err)
	}
	_, err := s.pending.WriteTo(s.log)
	return saveError(err)
}

func (s *Store) openLog() error {
	if s.log != nil {
		return nil
	}
	if err := os.MkdirAll(s.dir, 0o777); err != nil {
		return err
	}
	var err error
	s.log, err = os.OpenFile(filepath.Join(s.dir, rand.Text()+".log"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	return err
}

// Close makes what was flushed durable.
func (s *Store) Close() error {
	if s.log == nil {
		return nil
	}
	if s.scratch {
		return saveError(s.log.Close())
	}
	return saveError(errors.Join(s.log.Sync(), s.log.Close()))
}

func saveError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot save to the store: %w; what it holds is safe, so mend this and run again", err)
}
