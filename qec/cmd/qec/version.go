package main

import (
	"context"
	"fmt"

	"github.com/proseqec/proseqec/qec"
)

var versionVerb = verb{
	name:    "version",
	summary: "print the version of this build",
	details: `Saved results record it. It is the module's version or its commit, and "devel" under go run.`,
	example: "qec version",
	action:  version,
}

func version(_ context.Context, c *command) error {
	_, err := fmt.Fprintln(c.stdout, "qec", qec.Version())
	return onDisk(err)
}
