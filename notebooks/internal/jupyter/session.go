package jupyter

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A Setup says what a session is made of.
type Setup struct {
	Program            string // from Machine.Provide
	Cache              string
	Library            string // the root of the module that cells import
	Kernel, Completion string // the folders of gonb and of gopls; the second may be filled later
}

// A Session is Jupyter with our kernel. Its scratch folder holds the kernel's description and all
// temporary files, so launchers of different versions can run side by side.
type Session struct {
	setup   Setup
	scratch string
}

// NewSession prepares a session. Close it after use.
func NewSession(setup Setup) (*Session, error) {
	scratch, err := os.MkdirTemp("", "proseqec-")
	if err != nil {
		return nil, fmt.Errorf("cannot make a temporary folder; check TMPDIR: %w", err)
	}
	s := &Session{setup: setup, scratch: scratch}
	if err := s.describeKernel(); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// Close removes the session's temporary files.
func (s *Session) Close() error { return os.RemoveAll(s.scratch) }

func (s *Session) describeKernel() error {
	goProgram, err := exec.LookPath("go")
	if err != nil {
		return fmt.Errorf("cells are compiled by the go command; put it on your PATH: %w", err)
	}
	dir := filepath.Join(s.scratch, "kernels", kernelName)
	path := []string{dir, s.setup.Kernel, s.setup.Completion, os.Getenv("PATH")}
	return writeKernel(dir, filepath.Join(s.setup.Kernel, "gonb"), s.setup.Library, kernelSpec{
		DisplayName: "Go (gonb)",
		Env: map[string]string{
			"PATH":            strings.Join(path, string(filepath.ListSeparator)),
			"PROSEQEC_GO":     goProgram,
			"PROSEQEC_MEMORY": filepath.Join(s.scratch, "memory"), // what package qec remembers between cells
			"TMPDIR":          s.scratch,
		},
	})
}

func (s *Session) runtimeDir() string { return filepath.Join(s.scratch, "runtime") }

func (s *Session) env() []string {
	return append(privateDirs(s.setup.Cache), "JUPYTER_PATH="+s.scratch, "JUPYTER_RUNTIME_DIR="+s.runtimeDir())
}

// privateDirs turns Jupyter away from the user's folders. Ours are in the cache, so that settings
// and the trust in notebooks that the user has run outlast a session. The etc/jupyter folders of
// the installation are still read, since they switch on its extensions.
func privateDirs(cache string) []string {
	env := []string{"JUPYTER_CONFIG_PATH="}
	for name, dir := range map[string]string{
		"JUPYTER_CONFIG_DIR":        "config",
		"JUPYTER_DATA_DIR":          "data",
		"JUPYTERLAB_SETTINGS_DIR":   "settings",
		"JUPYTERLAB_WORKSPACES_DIR": "workspaces",
		"IPYTHONDIR":                "ipython",
	} {
		env = append(env, name+"="+filepath.Join(cache, "jupyter", dir))
	}
	return env
}
