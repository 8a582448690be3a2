// Command notebooks starts Jupyter with a Go kernel and proseqec's notebooks, after installing
// whatever that needs. With -run it executes the notebooks instead, and with -install-kernel it
// gives the kernel to the user's own Jupyter. See docs/jupyter.md.
package main

import (
	"context"
	"errors"
	"flag"
	"log"
	"os"
	"os/signal"
	"runtime"
	"syscall"
)

const windowsAdvice = `notebooks: the Go kernel for Jupyter does not run on Windows itself. Use WSL: run "wsl --install",
install Go there, and repeat this command in its shell.
The library and the command need no WSL: go install ./qec/cmd/qec`

func main() {
	log.SetFlags(0)
	if runtime.GOOS == "windows" {
		log.Fatal(windowsAdvice)
	}
	o, err := parseOptions(os.Args[1:], os.Stderr)
	if errors.Is(err, flag.ErrHelp) {
		return
	}
	if err != nil {
		log.Printf("notebooks: %v", err)
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	err = launch(ctx, o)
	if err != nil && ctx.Err() != nil {
		err = errors.New("interrupted")
	}
	stop()
	if err != nil {
		log.Fatalf("notebooks: %v", err)
	}
}
