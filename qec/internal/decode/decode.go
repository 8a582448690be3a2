// Package decode holds the decoding rule that every engine shares.
//
// The Z errors with one syndrome fall into two classes, which differ by a logical Z. An engine sums
// the probability of each class under independent flips, and the decoder corrects for the likelier
// one: exact maximum likelihood. Symmetry often makes the two equal, and rounding would then choose,
// differently for each order of qubits. So classes that agree to a relative 1e-11 are a tie, and each
// fails with the weight ½, the exact average over a fair coin.
package decode

import "math"

// tieTolerance is the relative gap below which two classes count as equally likely.
const tieTolerance = 1e-11

// Failure is the probability that an error is miscorrected, given the probabilities of its own
// class and of the other class with its syndrome. A tie is settled by a fair coin.
func Failure(own, other float64) float64 {
	switch {
	case math.Abs(own-other) <= tieTolerance*max(own, other):
		return 0.5
	case own < other:
		return 1
	}
	return 0
}

// IsChosen reports whether a class is among the likeliest of many, given its probability and the highest.
// Those that are share the correction equally.
func IsChosen(own, best float64) bool { return Failure(own, best) < 1 }
