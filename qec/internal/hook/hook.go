// Package hook lends the command what package qec can do but does not export, and so does not promise.
package hook

import "github.com/proseqec/proseqec/qec/internal/solve"

// Searches returns those of a qec.Model over a []qec.Axis. Package qec sets it, and imports this one,
// so the types cannot be named here.
var Searches func(model, axes any) (solve.Searches, error)
