package fault

import "math"

// HalfLife returns the cycles after which the mean sign of some Z stabilizers, each given by its
// qubits, has fallen to ½. It is infinite where that never happens.
//
// Under a frame every X or Y flip stays on its qubit and inverts the stabilizers there. After r cycles
// a stabilizer's sign has the mean Π (1 − 2p)^r over its qubits, with p their chance of either flip.
func (f Faults) HalfLife(stabilizers [][]int) float64 {
	const longest, halvings = 1e18, 50
	if !f.Frame || len(stabilizers) == 0 {
		return math.Inf(1)
	}
	rates := make([]float64, len(stabilizers))
	for i, qubits := range stabilizers {
		for _, q := range qubits {
			rates[i] -= math.Log1p(-2 * min(0.5, At(f.X, q)+At(f.Y, q)))
		}
	}
	keepsHalf := func(cycles float64) bool {
		sum := 0.0
		for _, rate := range rates {
			sum += math.Exp(-rate * cycles)
		}
		return sum >= float64(len(rates))/2
	}
	if keepsHalf(longest) {
		return math.Inf(1)
	}
	low, high := 1.0, longest
	for range halvings {
		middle := math.Sqrt(low * high)
		if keepsHalf(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
