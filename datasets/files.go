package datasets

import (
	"strings"

	"github.com/google/renameio/v2/maybe"

	"github.com/proseqec/proseqec/qec"
)

// WriteStabilizers writes the code's generators, signed for the eigenspace, one per line in Stim's
// notation. Read back, the file is a code whose conventional codespace is that eigenspace.
func WriteStabilizers(path string, code *qec.Code, e qec.Eigenspace) error {
	lines, err := code.Stabilizers(e)
	if err != nil {
		return err
	}
	return maybe.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o666)
}
