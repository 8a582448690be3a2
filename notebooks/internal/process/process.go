// Package process runs programs so that cancelling a context ends them and all that they started.
package process

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// grace is how long a program may take to end by itself. Jupyter needs some seconds for a busy kernel.
const grace = 10 * time.Second

// A Command is a program to run.
type Command struct {
	Args []string // the program and its arguments
	Dir  string
	Env  []string // NAME=value pairs that override the inherited environment
}

// Run waits for the program and returns its standard output. The error of a failed program quotes
// the end of its standard error.
func (c Command) Run(ctx context.Context) ([]byte, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, c.Args[0], c.Args[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = c.Dir, &stdout, &stderr
	cmd.Env = append(cmd.Environ(), c.Env...)
	// In a group of its own the program misses the terminal's Ctrl-C, so it is stopped once, in order.
	cmd.SysProcAttr = ownGroup()
	cmd.WaitDelay = grace
	var offspring []*os.Process
	cmd.Cancel = func() error {
		// Kernels and gopls leave the group, and cannot be traced once their parents have gone.
		offspring = Descendants(cmd.Process.Pid)
		return endGroup(cmd.Process)
	}
	err := cmd.Run()
	for _, p := range offspring {
		_ = p.Kill() // most have ended already
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return stdout.Bytes(), &Error{Program: filepath.Base(c.Args[0]), Stderr: stderr.String(), cause: err}
	}
	return stdout.Bytes(), nil
}

// Detach starts the program and leaves it to itself, so that it may outlast this one.
func (c Command) Detach() error {
	cmd := exec.Command(c.Args[0], c.Args[1:]...)
	cmd.Dir, cmd.SysProcAttr = c.Dir, ownGroup()
	cmd.Env = append(cmd.Environ(), c.Env...)
	if err := cmd.Start(); err != nil {
		return err
	}
	go func() { _ = cmd.Wait() }() // only to leave no zombie
	return nil
}

// An Error is the failure of a program.
type Error struct {
	Program, Stderr string
	cause           error
}

func (e *Error) Error() string {
	const shown = 30
	lines := strings.Split(strings.TrimSpace(e.Stderr), "\n")
	lines = lines[max(0, len(lines)-shown):]
	return strings.TrimSpace(fmt.Sprintf("%s: %v\n%s", e.Program, e.cause, strings.Join(lines, "\n")))
}

func (e *Error) Unwrap() error { return e.cause }
