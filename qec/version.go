package qec

import "github.com/proseqec/proseqec/qec/internal/version"

// Version names the build of this library, as saved results record it: the module's version, or else
// its commit. It is "devel" where Go stamps neither, as under go run.
func Version() string { return version.Current() }
