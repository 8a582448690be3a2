// Qec answers questions about study files, on one machine or as a Slurm job array.
//
// Each verb has a file, which reads its flags and calls the library.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/proseqec/proseqec/qec"
	"github.com/proseqec/proseqec/qec/internal/interrupt"
)

// verbs is in the order of the help.
var verbs = []verb{
	runVerb, searchVerb, compareVerb, stimVerb, mergeVerb, submitVerb, figureVerb, codesVerb, logicalsVerb, versionVerb,
}

// verb is one thing that the command does.
type verb struct {
	name string
	// operand names the one argument that is no flag, and is empty for a verb that takes none.
	operand string
	// required and optional are its flags. The action checks that it has those that it requires.
	required, optional []option
	// passesOn names the arguments after --, for a verb that hands them to another program.
	passesOn string

	summary, details, example string

	action func(ctx context.Context, c *command) error
}

// grace is how long an interrupted command waits for what takes no context, such as reading a file.
// It outlasts the library's, within which finished work is saved.
const grace = interrupt.Grace + 200*time.Millisecond

const (
	exitDone        = 0
	exitFailed      = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	err := dispatch(ctx, args, &command{stdout: stdout, stderr: stderr})
	switch {
	case err == nil:
		return exitDone
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "qec: interrupted")
		return exitInterrupted
	}
	fmt.Fprintln(stderr, "qec:", err)
	if errors.As(err, new(failure)) || errors.As(err, new(qec.MissingShards)) {
		return exitFailed
	}
	return exitBadInput
}

func dispatch(ctx context.Context, args []string, c *command) error {
	if len(args) == 0 {
		return fmt.Errorf("name a command\n%s\n%s", verbList(), seeHelp)
	}
	name, rest := args[0], args[1:]
	switch name {
	case "help", "-h", "-help", "--help":
		fmt.Fprintln(c.stdout, helpOn(rest))
		return nil
	case "-version", "--version":
		name = versionVerb.name
	}
	v, known := verbNamed(name)
	if !known {
		return fmt.Errorf("unknown command %q\n%s\n%s", name, verbList(), seeHelp)
	}
	err := c.parse(v, rest)
	if errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(c.stdout, v.help())
		return nil
	}
	if err != nil {
		return fmt.Errorf("%w\nUsage: %s\n%s", err, v.synopsis(), seeHelp)
	}
	_, err = interrupt.GuardFor(ctx, grace, func() (struct{}, error) { return struct{}{}, v.action(ctx, c) })
	if err != nil && v.operand == studyOperand {
		return c.namingStudy(err)
	}
	return err
}

func verbNamed(name string) (verb, bool) {
	for _, v := range verbs {
		if v.name == name {
			return v, true
		}
	}
	return verb{}, false
}

// failure is an error that is no fault of the input.
type failure struct{ error }

// onDisk marks the errors of the file system as failures; the input was read before.
func onDisk(err error) error {
	if errors.As(err, new(*fs.PathError)) || errors.As(err, new(*os.LinkError)) {
		return failure{err}
	}
	return err
}
