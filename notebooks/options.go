package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// copyFolder receives the notebooks when there is no checkout to serve them from.
const copyFolder = "proseqec-notebooks"

type options struct {
	dir, cache          string
	port                int
	browser, completion bool
	run                 bool
	install, remove     bool
	out                 string
	names               []string
}

func parseOptions(args []string, help io.Writer) (options, error) {
	var o options
	flags := flag.NewFlagSet("notebooks", flag.ContinueOnError)
	flags.StringVar(&o.dir, "dir", "", "work in this `folder`, copying the notebooks that it lacks\n"+
		"(default: the checkout's notebooks, or else ./"+copyFolder+")")
	flags.StringVar(&o.cache, "cache", "", "`folder` for the kernel and Jupyter's settings (default: proseqec in the user's cache)")
	flags.IntVar(&o.port, "port", 8888, "first `port` to try")
	flags.BoolVar(&o.browser, "browser", true, "open a web browser")
	flags.BoolVar(&o.completion, "completion", true, "build gopls, for Tab completion")
	flags.BoolVar(&o.run, "run", false, "execute all notebooks, or those named, and fail on any error")
	flags.StringVar(&o.out, "out", "", "`folder` for the notebooks executed by -run")
	flags.BoolVar(&o.install, "install-kernel", false, "install a lasting kernel for your own Jupyter, JupyterHub or VS Code")
	flags.BoolVar(&o.remove, "remove-kernel", false, "remove the kernel that -install-kernel made")
	flags.SetOutput(io.Discard) // the caller reports a mistake
	if err := flags.Parse(args); err != nil {
		fmt.Fprintln(help, "Usage: notebooks [flags]\n       notebooks -run -out DIR [flags] [NAME...]\n"+
			"       notebooks -install-kernel [flags]\n       notebooks -remove-kernel")
		flags.SetOutput(help)
		flags.PrintDefaults()
		return o, err
	}
	o.names = flags.Args()
	if err := o.check(); err != nil {
		return o, err
	}
	if o.cache == "" {
		base, err := os.UserCacheDir()
		if err != nil {
			return o, fmt.Errorf("no cache folder; name one with -cache: %w", err)
		}
		o.cache = filepath.Join(base, "proseqec")
	}
	var err error
	o.cache, err = filepath.Abs(o.cache)
	return o, err
}

func (o options) check() error {
	for _, name := range o.names {
		if strings.HasPrefix(name, "-") {
			return fmt.Errorf("put the flag %s before the names of notebooks", name)
		}
	}
	switch {
	case o.install && o.remove, o.run && (o.install || o.remove):
		return errors.New("give only one of -run, -install-kernel and -remove-kernel")
	case o.run && o.out == "":
		return errors.New("-run needs -out DIR, the folder for the executed notebooks")
	case !o.run && (o.out != "" || len(o.names) > 0):
		return errors.New("-out and names of notebooks go with -run; add it, or leave them out to start Jupyter")
	case o.port < 1 || o.port > 65535:
		return fmt.Errorf("-port is %d; give a number from 1 to 65535", o.port)
	}
	return nil
}
