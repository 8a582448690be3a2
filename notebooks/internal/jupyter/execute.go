package jupyter

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/proseqec/proseqec/notebooks/internal/ipynb"
	"github.com/proseqec/proseqec/notebooks/internal/process"
)

// Execute runs the notebook at an absolute path, in its own folder, and returns it with its
// outputs, free of what differs between runs and machines.
func (s *Session) Execute(ctx context.Context, path string) ([]byte, error) {
	dir := filepath.Dir(path)
	// Errors are read from the outputs, as nbconvert's own report leaves out the text of a panic.
	command := process.Command{
		Args: []string{s.setup.Program, "--to=notebook", "--execute", "--stdout", "--allow-errors",
			"--ExecutePreprocessor.kernel_name=" + kernelName, "--ExecutePreprocessor.timeout=-1", path},
		Dir: dir,
		Env: append(s.env(), "PROSEQEC_HEADLESS=1"), // package live then draws still pictures without comment
	}
	executed, err := command.Run(ctx)
	if err != nil {
		return nil, err
	}
	notebook, err := ipynb.Parse(executed)
	if err != nil {
		return nil, err
	}
	if err := notebook.Failure(); err != nil {
		return nil, err
	}
	notebook.Tidy(strings.NewReplacer(s.scratch, "$TMPDIR", dir+"/", "", dir, ".", s.setup.Library, "proseqec"))
	return notebook.Encode()
}
