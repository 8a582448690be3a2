package jupyter

import (
	"cmp"
	_ "embed" // for the script
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/google/renameio/v2/maybe"

	"github.com/proseqec/proseqec/notebooks/internal/library"
)

// spareName is the lasting kernel's name where another kernel has the one that the notebooks ask for.
const spareName = "proseqec"

// LastingTitle is the lasting kernel's entry in a front end's menu.
const LastingTitle = "Go (proseqec)"

//go:embed start.sh
var startScript []byte

// A Lasting kernel is one among the user's own. Its folder holds copies of its programs, so that it
// needs neither the launcher nor the cache.
type Lasting struct{ Dir string }

// userKernels is where Jupyter and VS Code look for the user's kernels.
func userKernels() (string, error) {
	data := os.Getenv("JUPYTER_DATA_DIR")
	if data == "" {
		home, err := os.UserHomeDir()
		if err != nil {
			return "", fmt.Errorf("cannot find Jupyter's data folder; set JUPYTER_DATA_DIR: %w", err)
		}
		data = filepath.Join(cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local", "share")), "jupyter")
		if runtime.GOOS == "darwin" {
			data = filepath.Join(home, "Library", "Jupyter")
		}
	}
	return filepath.Abs(filepath.Join(data, "kernels"))
}

// PlaceLasting says where the kernel goes: where it is already, or else under the first free name.
func PlaceLasting() (Lasting, error) {
	kernels, err := userKernels()
	if err != nil {
		return Lasting{}, err
	}
	places := lastingPlaces(kernels)
	for _, suits := range []func(Lasting) bool{Lasting.isOurs, Lasting.isFree} {
		if i := slices.IndexFunc(places, suits); i >= 0 {
			return places[i], nil
		}
	}
	return Lasting{}, fmt.Errorf("other kernels have both names, %s and %s, in %s; rename one of these folders",
		kernelName, spareName, kernels)
}

// RemoveLasting removes what Install made, and returns the folders that are gone.
func RemoveLasting() (removed []string, err error) {
	kernels, err := userKernels()
	if err != nil {
		return nil, err
	}
	for _, k := range lastingPlaces(kernels) {
		if !k.isOurs() {
			continue
		}
		if err := os.RemoveAll(k.Dir); err != nil {
			return removed, err
		}
		removed = append(removed, k.Dir)
	}
	return removed, nil
}

func lastingPlaces(kernels string) []Lasting {
	return []Lasting{{filepath.Join(kernels, kernelName)}, {filepath.Join(kernels, spareName)}}
}

func (k Lasting) isFree() bool {
	_, err := os.Lstat(k.Dir)
	return errors.Is(err, fs.ErrNotExist)
}

// isOurs goes by a mark in the spec, which is lost when GoNB installs itself over our kernel. A user's
// copy of our spec has the mark too, but not the program in its own folder.
func (k Lasting) isOurs() bool {
	var spec kernelSpec
	data, err := os.ReadFile(filepath.Join(k.Dir, "kernel.json"))
	if err != nil || json.Unmarshal(data, &spec) != nil {
		return false
	}
	_, err = os.Stat(filepath.Join(k.Dir, "start"))
	return err == nil && spec.Metadata.Ours
}

// OpensNotebooks reports whether the kernel has the name that the project's notebooks ask for.
func (k Lasting) OpensNotebooks() bool { return filepath.Base(k.Dir) == kernelName }

// Install makes or renews the kernel from the folder of gonb and goimports. It returns the source
// that cells will import: the given one if that lasts, or else a copy in the kernel's folder.
func (k Lasting) Install(programs string, source library.Source) (library.Source, error) {
	env, err := goSettings()
	if err != nil {
		return source, err
	}
	if err := os.MkdirAll(filepath.Dir(k.Dir), 0o700); err != nil {
		return source, err
	}
	// Jupyter should never see half a kernel, and a failure should leave the old one.
	staging, err := os.MkdirTemp(filepath.Dir(k.Dir), ".proseqec-")
	if err != nil {
		return source, err
	}
	defer func() { _ = os.RemoveAll(staging) }() // what stays there does no harm
	draft := Lasting{filepath.Join(staging, "new")}

	if !source.Lasting() {
		if err := source.CopyModule(filepath.Join(draft.Dir, "library")); err != nil {
			return source, err
		}
		source = library.Source{Root: filepath.Join(k.Dir, "library")}
	}
	spec := kernelSpec{DisplayName: LastingTitle, Env: env}
	if err := writeKernel(draft.Dir, filepath.Join(k.Dir, "start"), source.Root, spec); err != nil {
		return source, err
	}
	if err := errors.Join(
		os.WriteFile(filepath.Join(draft.Dir, "start"), startScript, 0o700),
		draft.Add(filepath.Join(programs, "gonb")),
		draft.Add(filepath.Join(programs, "goimports")),
	); err != nil {
		return source, err
	}
	if k.isOurs() {
		// Over NFS, the folder of a running kernel can be moved but not removed.
		if err := os.Rename(k.Dir, filepath.Join(staging, "old")); err != nil {
			return source, err
		}
	}
	return source, os.Rename(draft.Dir, k.Dir)
}

// Add copies a program onto the kernel's PATH.
func (k Lasting) Add(program string) error {
	data, err := os.ReadFile(program)
	if err != nil {
		return err
	}
	return maybe.WriteFile(filepath.Join(k.Dir, filepath.Base(program)), data, 0o700)
}

// goSettings returns what this shell knows of Go, and a kernel that a Hub starts would not.
func goSettings() (map[string]string, error) {
	var folders []string
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		_, err := exec.LookPath(filepath.Join(dir, "go"))
		_, notAKernel := os.Stat(filepath.Join(dir, "kernel.json")) // in a notebook, go is the stand-in
		if err == nil && notAKernel != nil && filepath.IsAbs(dir) && !slices.Contains(folders, dir) {
			folders = append(folders, dir)
		}
	}
	if len(folders) == 0 {
		return nil, errors.New("cells are compiled by the go command; put it on your PATH")
	}
	env := map[string]string{"PROSEQEC_GO_FOLDERS": strings.Join(folders, string(filepath.ListSeparator))}
	for _, name := range []string{"GOPATH", "GOMODCACHE", "GOCACHE"} {
		if value := os.Getenv(name); value != "" {
			env[name] = value
		}
	}
	return env, nil
}
