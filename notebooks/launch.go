package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"path/filepath"
	"strings"
	"sync"

	"github.com/proseqec/proseqec/notebooks/internal/jupyter"
	"github.com/proseqec/proseqec/notebooks/internal/library"
	"github.com/proseqec/proseqec/notebooks/tools"
)

func launch(ctx context.Context, o options) (err error) {
	if o.remove {
		return removeKernel()
	}
	source, err := library.Locate(ctx)
	if err != nil {
		return err
	}
	dir, err := workingFolder(source, o.dir)
	if err != nil {
		return err
	}
	if o.install {
		return installKernel(ctx, source, dir, o)
	}
	job := jupyter.Serving
	var chosen []string
	if o.run {
		job = jupyter.Executing
		// A mistyped name should not cost an installation.
		if chosen, err = choose(dir, o.names); err != nil {
			return err
		}
	}
	session, err := prepare(ctx, source, o.cache, job)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, session.Close()) }()
	if o.run {
		return execute(ctx, session, chosen, o.out)
	}
	return serve(ctx, session, dir, o)
}

// workingFolder returns the absolute path of a folder that holds the notebooks.
func workingFolder(source library.Source, wanted string) (string, error) {
	if wanted == "" && source.Checkout {
		return source.Notebooks(), nil
	}
	dir, err := filepath.Abs(cmp.Or(wanted, copyFolder))
	if err != nil {
		return "", err
	}
	kept, err := source.CopyNotebooks(dir)
	if len(kept) > 0 {
		log.Printf("Keeping your %s. Delete a file to get this version's copy.", strings.Join(kept, ", "))
	}
	return dir, err
}

func prepare(ctx context.Context, source library.Source, cache string, job jupyter.Job) (*jupyter.Session, error) {
	program, err := jupyter.ThisMachine(cache).Provide(ctx, job)
	if err != nil {
		return nil, err
	}
	log.Printf("Using %s.", program)
	if err := tools.Kernel().Build(ctx, cache); err != nil {
		return nil, err
	}
	if err := warm(ctx, source); err != nil {
		return nil, err
	}
	return jupyter.NewSession(jupyter.Setup{
		Program: program, Cache: cache, Library: source.Root,
		Kernel: tools.Kernel().Dir(cache), Completion: tools.Completion().Dir(cache),
	})
}

// warm fails only when it is interrupted.
func warm(ctx context.Context, source library.Source) error {
	log.Print("Compiling the library (about a minute the first time).")
	if err := source.Warm(ctx); err != nil && ctx.Err() == nil {
		log.Printf("Going on, but cells that need this will fail: %v", err)
	}
	return ctx.Err()
}

func serve(ctx context.Context, session *jupyter.Session, dir string, o options) error {
	var background sync.WaitGroup
	defer background.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	return session.Serve(ctx, jupyter.Server{Dir: dir, Port: o.port, OpenBrowser: o.browser, Ready: func(url string) {
		log.Printf("Serving %s; Ctrl-C stops it.\nIf no browser shows the notebooks, open this address in one:", dir)
		fmt.Println(url)
		if !o.completion {
			return
		}
		background.Go(func() {
			if err := tools.Completion().Build(ctx, o.cache); err != nil && ctx.Err() == nil {
				log.Printf("There will be no Tab completion: %v", err)
			}
		})
	}})
}
