package datasets

import (
	"strings"

	"github.com/google/renameio/v2/maybe"

	"github.com/proseqec/proseqec/datasets/internal/read"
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

// Numbers is a table read from a file: a covariance, a trace, a spectrum or coordinates.
type Numbers struct {
	Rows [][]float64
	// Shot is the number of rows in each shot of a three-dimensional array, and otherwise 0.
	Shot int
	// Notes say what was skipped, such as a header.
	Notes []string

	scaled string // a column that is headed with a unit such as kHz
}

// ReadNumbers reads a table of real numbers from text, CSV or .npy.
func ReadNumbers(path string) (Numbers, error) {
	table, err := read.Numbers(path)
	return Numbers{table.Rows, table.Block, table.Notes, table.Scaled}, err
}
