package slurm

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"
	"github.com/google/renameio/v2/maybe"
)

// folder holds the tasks' output, and what submissions share.
func (a Array) folder() string { return filepath.Join(a.Dir, "slurm") }

// lock keeps two submissions from both finding the queue empty. The system lifts it if this process dies.
func (a Array) lock(ctx context.Context) (unlock func(), err error) {
	const patience, pause = time.Minute, 50 * time.Millisecond
	if err := os.MkdirAll(a.folder(), 0o777); err != nil {
		return nil, err
	}
	forWriting := flock.SetFlag(os.O_CREATE | os.O_RDWR) // NFS locks no other files
	lock := flock.New(filepath.Join(a.folder(), "lock"), forWriting, flock.SetPermissions(0o666))
	locked, err := lock.TryLock()
	if err != nil {
		fmt.Fprintf(a.Stderr, "warning: cannot lock the folder, so do not submit twice at once: %v\n", err)
		return func() {}, nil
	}
	if !locked {
		fmt.Fprintln(a.Stderr, "waiting for another qec submit on this folder")
		ctx, cancel := context.WithTimeout(ctx, patience)
		defer cancel()
		if _, err := lock.TryLockContext(ctx, pause); err != nil {
			return nil, fmt.Errorf("another qec submit still holds this folder, as one with --wait does: %w", err)
		}
	}
	return func() { _ = lock.Unlock() }, nil // the end of the process lifts it too
}

// clustersFile names the clusters that submissions have asked for, which a later one may not name again.
func (a Array) clustersFile() string { return filepath.Join(a.folder(), "clusters") }

// namedClusters returns those of this submission and all earlier ones.
func (a Array) namedClusters() ([]string, error) {
	data, err := os.ReadFile(a.clustersFile())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	names := slices.Concat(strings.Fields(string(data)), a.Options.clusters)
	slices.Sort(names)
	return slices.Compact(names), nil
}

func (a Array) rememberClusters() error {
	if len(a.Options.clusters) == 0 {
		return nil
	}
	names, err := a.namedClusters()
	if err != nil {
		return err
	}
	return maybe.WriteFile(a.clustersFile(), []byte(strings.Join(names, "\n")+"\n"), 0o666)
}

// install copies this program into the folder: the nodes may not see the original, and `go run` deletes it.
func (a Array) install() (string, error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	data, err := os.ReadFile(self)
	if err != nil {
		return "", err
	}
	path := filepath.Join(a.folder(), fmt.Sprintf("qec-%.8x", sha256.Sum256(data)))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	return path, maybe.WriteFile(path, data, 0o777)
}
