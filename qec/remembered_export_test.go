package qec

import "testing"

// AsCell makes the rest of a test run like a cell of the launcher's kernel.
func AsCell(t testing.TB, folder, checksum string) {
	t.Helper()
	t.Setenv(memoryVariable, folder)
	sourceChecksum = checksum
	t.Cleanup(func() { sourceChecksum = "" })
}
