// Typecheck reports what would stop the named packages from compiling for the system in GOOS and GOARCH.
// It reads them and all that they import from source, in a small part of the time that a first build takes.
package main

import (
	"log"
	"os"

	"golang.org/x/tools/go/packages"
)

func main() {
	log.SetFlags(0)
	// Without NeedDeps, the imports would be compiled to learn their types.
	const fromSource = packages.NeedName | packages.NeedImports | packages.NeedDeps |
		packages.NeedSyntax | packages.NeedTypes | packages.NeedTypesSizes | packages.NeedModule
	loaded, err := packages.Load(&packages.Config{Mode: fromSource}, os.Args[1:]...)
	if err != nil {
		log.Fatal(err)
	}
	if packages.PrintErrors(loaded) > 0 {
		os.Exit(1)
	}
}
