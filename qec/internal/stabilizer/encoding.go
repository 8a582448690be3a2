package stabilizer

import "github.com/proseqec/proseqec/qec/internal/gf2"

// Encoding says how the logical qubit is held: in one eigenspace of the stabilizers, or under
// physical twirling, which averages over all of them so that different errors never interfere.
type Encoding struct {
	// Signs holds the qubits whose angles the eigenspace inverts. It is unset when Twirled.
	Signs gf2.Vec
	// Twirled selects physical twirling.
	Twirled bool
	// Random draws an eigenspace for each run, and keeps it. Signs is then only where the draw starts.
	Random bool
}

// Eigenspace returns the encoding in the eigenspace that inverts the angles of these qubits.
func Eigenspace(signs gf2.Vec) Encoding { return Encoding{Signs: signs} }

// Twirled returns the encoding under physical twirling.
func Twirled() Encoding { return Encoding{Twirled: true} }

// Key identifies the encoding in a map. No eigenspace has the key of physical twirling.
func (e Encoding) Key() string {
	if e.Twirled {
		return "twirled"
	}
	if e.Random {
		return "random"
	}
	return "eigenspace " + e.Signs.Key()
}
