package library

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/google/renameio/v2/maybe"
	"golang.org/x/mod/zip"
)

// Lasting reports whether the source can be expected to stay where it is. Go's module cache and the
// temporary folder get emptied.
func (s Source) Lasting() bool {
	resolved := func(dir string) string {
		target, _ := filepath.EvalSymlinks(dir) // "" for a missing folder
		return cmp.Or(target, dir)
	}
	below, err := filepath.Rel(resolved(os.TempDir()), resolved(s.Root))
	isTemporary := err == nil && filepath.IsLocal(below)
	return s.Checkout && !isTemporary
}

// CopyModule puts all that cells can import into dir, which must not exist.
func (s Source) CopyModule(dir string) error {
	files, err := zip.CheckDir(s.Root)
	if err != nil {
		return err
	}
	for _, from := range files.Valid {
		to := filepath.Join(dir, strings.TrimPrefix(from, s.Root))
		data, err := os.ReadFile(from)
		if err != nil {
			return err
		}
		if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(to, data, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// CopyNotebooks puts the notebooks and their data into dir. It overwrites nothing, and returns the
// names of the files that it found there with other contents.
func (s Source) CopyNotebooks(dir string) (kept []string, err error) {
	from := os.DirFS(s.Notebooks())
	err = fs.WalkDir(from, ".", func(name string, entry fs.DirEntry, err error) error {
		isData := strings.HasPrefix(name+"/", "data/")
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (isData || name == "."):
			return os.MkdirAll(filepath.Join(dir, name), 0o777)
		case entry.IsDir():
			return fs.SkipDir
		case !isData && path.Ext(name) != ".ipynb":
			return nil
		}
		ours, err := fs.ReadFile(from, name)
		if err != nil {
			return err
		}
		theirs, err := os.ReadFile(filepath.Join(dir, name))
		if errors.Is(err, fs.ErrNotExist) {
			return maybe.WriteFile(filepath.Join(dir, name), ours, 0o666)
		}
		if !bytes.Equal(ours, theirs) {
			kept = append(kept, name)
		}
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("cannot copy the notebooks to %s; choose another folder with -dir: %w", dir, err)
	}
	return kept, nil
}
