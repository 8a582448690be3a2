// Package tools pins the programs of the Go kernel and builds them into a cache folder.
//
// Each NAME.mod and NAME.sum here is a module's go.mod and go.sum. Under their usual names they
// would be left out of this module's zip. To change a version, run in this folder:
//
//	go get -modfile=kernel.mod github.com/janpfeifer/gonb@VERSION
package tools

import (
	"context"
	"crypto/sha256"
	_ "embed" // for the pins
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"

	"github.com/proseqec/proseqec/notebooks/internal/process"
)

var (
	//go:embed kernel.mod
	kernelMod string
	//go:embed kernel.sum
	kernelSum string
	//go:embed gopls.mod
	goplsMod string
	//go:embed gopls.sum
	goplsSum string
)

// A Set is a group of programs that are pinned and built together.
type Set struct {
	name, mod, sum string
	news           string   // what the user reads while it is built
	env            []string // for the build
}

// Kernel is gonb and goimports, without which no cell runs.
func Kernel() Set {
	return Set{name: "kernel", mod: kernelMod, sum: kernelSum,
		news: "Building the Go kernel (first start only, about a minute)."}
}

// Completion is gopls. It is built on one core, as the user is at work by then.
func Completion() Set {
	return Set{name: "gopls", mod: goplsMod, sum: goplsSum, env: []string{"GOMAXPROCS=1"},
		news: "Building gopls, which takes some minutes. Kernels started after that will have Tab completion."}
}

// Dir is the folder of the programs. It depends on the Go version, whose syntax they must know.
func (s Set) Dir(cache string) string {
	key := sha256.Sum256([]byte(s.mod + s.sum + runtime.Version() + runtime.GOOS + runtime.GOARCH))
	return filepath.Join(cache, fmt.Sprintf("%s-%x", s.name, key[:6]))
}

// Build puts the programs into Dir, unless they are there.
func (s Set) Build(ctx context.Context, cache string) error {
	dir := s.Dir(cache)
	return process.FillOnce(ctx, dir, func() error {
		log.Print(s.news)
		for name, text := range map[string]string{"go.mod": s.mod, "go.sum": s.sum} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
				return err
			}
		}
		install := process.Command{
			Args: []string{"go", "install", "-mod=readonly", "-buildvcs=false", "tool"},
			Dir:  dir,
			// What an interrupted build leaves is then cleared with the folder.
			Env: append([]string{"GOBIN=" + dir, "GOTMPDIR=" + dir, "GOWORK=off"}, s.env...),
		}
		if _, err := install.Run(ctx); err != nil {
			return fmt.Errorf("cannot build the %s tools; the first start needs to reach a Go module proxy: %w", s.name, err)
		}
		return nil
	})
}
