package store

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// Refresh makes the next use read what other processes have written since the last.
func (s *Store) Refresh() { s.loaded = false }

// RefreshIfCheap is Refresh, unless that would let reading take more than a tenth of the time.
func (s *Store) RefreshIfCheap() {
	if time.Now().After(s.nextRead) {
		s.Refresh()
	}
}

func (s *Store) load() error {
	const pausePerRead = 9
	if s.loaded || !s.keeps() {
		return nil
	}
	began := time.Now()
	entries, err := os.ReadDir(s.dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot read the store: %w", err)
	}
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".log" {
			continue
		}
		if err := s.loadLog(entry.Name()); err != nil {
			return fmt.Errorf("cannot read the store: %w", err)
		}
	}
	s.loaded = true
	s.nextRead = time.Now().Add(pausePerRead * time.Since(began))
	return nil
}

// loadLog reads what is new in a log. It asks for no size first, since a network file system may
// give a stale one until the file is opened.
func (s *Store) loadLog(name string) error {
	path := filepath.Join(s.dir, name)
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // only read
	if _, err := file.Seek(s.offsets[name], io.SeekStart); err != nil {
		return err
	}
	reader := bufio.NewReader(file)
	for {
		line, err := reader.ReadBytes('\n')
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		r, intact := parseLine(line)
		if intact && r.Format > format {
			return fmt.Errorf("%s has format %d, and this release reads up to format %d; use a newer release",
				path, r.Format, format)
		}
		if intact {
			s.enter(r)
			s.hasFormer = s.hasFormer || r.Format == formerFormat
		}
		if errors.Is(err, io.EOF) {
			return nil // a line without an end may be half written, and is read again
		}
		s.offsets[name] += int64(len(line))
	}
}
