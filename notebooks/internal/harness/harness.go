// Package harness lets tests use the launcher, Jupyter and a browser as a person would.
package harness

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/proseqec/proseqec/notebooks/internal/ipynb"
	"github.com/proseqec/proseqec/notebooks/internal/library"
	"github.com/proseqec/proseqec/notebooks/internal/process"
)

const advice = "set PROSEQEC_TEST_ALL=1, or run .ci/test, which also installs their tools"

var (
	scratch string // holds the launcher, which is built once for all tests
	skipped struct {
		sync.Mutex
		names []string
	}
)

// Main is the TestMain of a package that uses the harness.
func Main(m *testing.M) int {
	var err error
	if scratch, err = os.MkdirTemp("", "proseqec-test-"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	code := m.Run()
	if len(skipped.names) > 0 {
		// "go test ./..." hides all that a passing package prints, but not what goes to the terminal.
		out := os.Stdout
		if terminal, err := os.OpenFile("/dev/tty", os.O_WRONLY, 0); err == nil && flag.Lookup("test.v").Value.String() == "false" {
			out = terminal
		}
		fmt.Fprintf(out, "Skipped the end-to-end tests %s; %s.\n", strings.Join(skipped.names, ", "), advice)
	}
	return code
}

// Need skips a slow test unless PROSEQEC_TEST_ALL=1, and then fails it if a program is missing.
func Need(t *testing.T, programs ...string) {
	t.Helper()
	if os.Getenv("PROSEQEC_TEST_ALL") != "1" {
		skipped.Lock()
		defer skipped.Unlock()
		skipped.names = append(skipped.names, t.Name())
		t.Skipf("end-to-end tests are slow; %s", advice)
	}
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			t.Fatalf("%s is not on PATH; .ci/test installs it", program)
		}
	}
}

// NeedInParallel is Need for a test that may run beside others. A notebook's cells are linked on one
// core, which leaves room for a second test. Those in a browser have deadlines, and run one at a time.
func NeedInParallel(t *testing.T, programs ...string) {
	t.Helper()
	Need(t, programs...)
	t.Parallel()
}

// Check stops the test at an error.
func Check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Checkout returns the source under test.
func Checkout(t *testing.T) library.Source {
	t.Helper()
	source, err := library.Locate(t.Context())
	Check(t, err)
	return source
}

// Output runs a program that must succeed, and returns what it printed.
func Output(t *testing.T, command process.Command) string {
	t.Helper()
	out, err := command.Run(t.Context())
	if err != nil {
		t.Fatalf("%s: %v", strings.Join(command.Args, " "), err)
	}
	return strings.TrimSpace(string(out))
}

// WriteFile makes an executable file, and the folders above it.
func WriteFile(t *testing.T, path, contents string) {
	t.Helper()
	Check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	Check(t, os.WriteFile(path, []byte(contents), 0o777))
}

// ReadFile returns the contents of a file that must exist.
func ReadFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	Check(t, err)
	return string(data)
}

// WriteNotebook makes a notebook of code cells.
func WriteNotebook(t *testing.T, path string, cells ...string) {
	t.Helper()
	data, err := ipynb.New(cells...).Encode()
	Check(t, err)
	WriteFile(t, path, string(data))
}

// A Result is what the cells of a notebook put out.
type Result struct {
	Printed  string
	Pictures int
}

// ReadResult reads the saved outputs of a notebook.
func ReadResult(t *testing.T, path string) Result {
	t.Helper()
	notebook, err := ipynb.Parse([]byte(ReadFile(t, path)))
	Check(t, err)
	var r Result
	for _, cell := range notebook.Cells {
		for _, output := range cell.Outputs {
			r.Printed += string(output.Text)
			if output.Data["image/png"] != nil {
				r.Pictures++
			}
		}
	}
	return r
}
