// Package qec computes the logical infidelity of a stabilizer code under coherent rotations that
// are correlated across qubits and cycles, and finds the best way to suppress it. It implements
// "Correlated Coherent Errors in Stabilizer Codes: A General Cumulant Framework and
// Interference-Based Error Suppression" by Rajmohan, Brillant, Groszkowski, Seif, Koch and Clerk.
//
// Describe a [Model], then ask it a question: [Model.Run] for the infidelity, [Model.Search] for
// the best eigenspace, [Model.Compare] for the best protocol, or [Model.Channel] for given angles.
//
// A qubit is rotated by exp(−iθZ), with θ in radians and no factor ½. Qubits count from 1.
// Beyond the paper, [Noise] may turn about any Pauli operators, and a [Code] may have several logical qubits.
package qec

import (
	"fmt"
	"os"

	"github.com/janpfeifer/gonb/gonbui"
)

// Must returns value, or stops on an error: a notebook cell ends with the message, and any other
// program panics with it.
func Must[T any](value T, err error) T {
	if err != nil && gonbui.IsNotebook {
		fmt.Fprintln(os.Stderr, "Error:", err)
		os.Exit(1)
	}
	if err != nil {
		panic(err)
	}
	return value
}
