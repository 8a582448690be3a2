package main

import (
	"context"
	"fmt"
	"log"
	"path/filepath"

	"github.com/proseqec/proseqec/notebooks/internal/jupyter"
	"github.com/proseqec/proseqec/notebooks/internal/library"
	"github.com/proseqec/proseqec/notebooks/tools"
)

// installKernel gives the user's own Jupyter a kernel for the notebooks in dir.
func installKernel(ctx context.Context, source library.Source, dir string, o options) error {
	kernel, err := jupyter.PlaceLasting()
	if err != nil {
		return err
	}
	if err := tools.Kernel().Build(ctx, o.cache); err != nil {
		return err
	}
	source, err = kernel.Install(tools.Kernel().Dir(o.cache), source)
	if err != nil {
		return fmt.Errorf("cannot install the kernel in %s: %w", kernel.Dir, err)
	}
	if err := warm(ctx, source); err != nil {
		return err
	}

	log.Printf("Installed the kernel %q in %s; -remove-kernel removes it.", jupyter.LastingTitle, kernel.Dir)
	if source.Checkout {
		log.Printf("Its cells import the library from %s. If you move that, install the kernel again.", source.Root)
	} else {
		log.Print("It has its own copy of the library. For a newer one, install the kernel again.")
	}
	log.Printf("Open the notebooks in %s with your Jupyter or VS Code.", dir)
	if !kernel.OpensNotebooks() {
		log.Printf("They ask for your other kernel, gonb, so change each one's kernel to %q.", jupyter.LastingTitle)
	}

	if !o.completion {
		return nil
	}
	log.Print("The kernel works now. Only Tab completion is left to set up, and Ctrl-C skips that.")
	err = tools.Completion().Build(ctx, o.cache)
	if err == nil {
		err = kernel.Add(filepath.Join(tools.Completion().Dir(o.cache), "gopls"))
	}
	if err != nil {
		log.Printf("There will be no Tab completion: %v", err)
	}
	return nil
}

func removeKernel() error {
	removed, err := jupyter.RemoveLasting()
	for _, dir := range removed {
		log.Printf("Removed %s.", dir)
	}
	if err == nil && len(removed) == 0 {
		log.Print("There is no kernel that -install-kernel made, so nothing was removed.")
	}
	return err
}
