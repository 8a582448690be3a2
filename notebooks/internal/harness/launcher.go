package harness

import (
	"bufio"
	"bytes"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/proseqec/proseqec/notebooks/internal/process"
)

var building sync.Mutex

// Launcher returns the command that runs the checkout's launcher with the given arguments.
func Launcher(t *testing.T, args ...string) process.Command {
	t.Helper()
	building.Lock()
	defer building.Unlock()
	program, root := filepath.Join(scratch, "notebooks"), Checkout(t).Root
	if _, err := os.Stat(program); err != nil {
		Output(t, process.Command{Args: []string{"go", "build", "-ldflags=-s -w", "-o", program, "./notebooks"}, Dir: root})
	}
	return process.Command{Args: append([]string{program}, args...), Dir: root}
}

// A Server is a running launcher.
type Server struct {
	URL  *url.URL // with the token
	PID  int
	Stop func() // does what Ctrl-C does, and waits; the end of the test calls it too
}

// Serve starts the launcher on dir, into which it copies the project's notebooks. Use a temporary
// folder, since Jupyter saves by itself. The pairs in env override the environment.
func Serve(t *testing.T, dir string, env ...string) Server {
	t.Helper()
	launcher := Launcher(t, "-dir", dir, "-browser=false", "-completion=false", "-port", "18888")
	cmd := exec.Command(launcher.Args[0], launcher.Args[1:]...)
	var log bytes.Buffer
	cmd.Dir, cmd.Env, cmd.Stderr = launcher.Dir, append(os.Environ(), env...), &log
	stdout, err := cmd.StdoutPipe()
	Check(t, err)
	Check(t, cmd.Start())
	stop := sync.OnceFunc(func() {
		_ = cmd.Process.Signal(os.Interrupt) // Wait tells if it had ended before
		if err := cmd.Wait(); err != nil {
			t.Errorf("the launcher failed: %v\n%s", err, &log)
		}
	})
	t.Cleanup(stop)
	line, err := bufio.NewReader(stdout).ReadString('\n')
	Check(t, err)
	address, err := url.Parse(strings.TrimSpace(line))
	Check(t, err)
	return Server{URL: address, PID: cmd.Process.Pid, Stop: stop}
}
