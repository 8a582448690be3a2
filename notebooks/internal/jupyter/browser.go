package jupyter

import (
	"context"
	"errors"
	"fmt"
	"html"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/proseqec/proseqec/notebooks/internal/process"
)

// A doorway is a file that only the user can read, and that sends a browser on to the server.
//
// Other users of the machine can read a browser's command line. So the token cannot go there, nor
// can an address that gives it out once, which they could visit first.
type doorway struct {
	scratch string
	file    string // once it is written
}

func (d *doorway) open(ctx context.Context, address string) error {
	file, err := os.CreateTemp(d.folder(), "proseqec-open-*.html")
	if err != nil {
		return err
	}
	d.file = file.Name()
	const page = `<!DOCTYPE html><meta http-equiv="refresh" content="0;url=%[1]s"><a href="%[1]s">Open Jupyter</a>`
	_, err = fmt.Fprintf(file, page, html.EscapeString(address))
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	args, err := browserCommand(ctx, d.file)
	if err != nil {
		return err
	}
	return process.Command{Args: args}.Detach()
}

func (d *doorway) remove() {
	if d.file != "" {
		_ = os.Remove(d.file) // its token is of no use any more
	}
}

// folder is the home folder for a user of snaps, such as Ubuntu's Firefox. A snap has a temporary
// folder of its own, and may not read hidden ones.
func (d *doorway) folder() string {
	home, err := os.UserHomeDir()
	if err != nil {
		return d.scratch
	}
	if _, err := os.Stat(filepath.Join(home, "snap")); err != nil {
		return d.scratch
	}
	return home
}

// browserCommand returns the command that shows a file in the user's browser.
func browserCommand(ctx context.Context, file string) ([]string, error) {
	address := (&url.URL{Scheme: "file", Path: file}).String()
	// BROWSER lists commands, in which %s may stand for the address.
	chosen, _, _ := strings.Cut(os.Getenv("BROWSER"), ":")
	words := strings.Fields(chosen)
	switch {
	case os.Getenv("WSL_DISTRO_NAME") != "":
		// The browser is a Windows program, and knows the file by another name.
		name, err := process.Command{Args: []string{"wslpath", "-w", file}}.Run(ctx)
		return []string{"explorer.exe", strings.TrimSpace(string(name))}, err
	case len(words) > 0:
		return append(slices.DeleteFunc(words, func(word string) bool { return word == "%s" }), address), nil
	case runtime.GOOS == "darwin":
		return []string{"open", address}, nil
	case os.Getenv("DISPLAY") == "" && os.Getenv("WAYLAND_DISPLAY") == "":
		return nil, errors.New("this session has no display")
	}
	return []string{"xdg-open", address}, nil
}
