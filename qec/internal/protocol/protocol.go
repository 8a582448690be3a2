// Package protocol holds the rules for combining single-cycle channels into the infidelity
// ε = (1 − Re Γ)/3, where Γ = Π (1 − 2χZZ + 2i·sign·χZI).
//
// Each cycle multiplies the logical coherence by one complex factor. A [Rule] gives each cycle its
// sign: +1 as it comes, −1 between two logical X gates, 0 when twirled. Infidelities of 1e-30 are
// ordinary, and would be lost in 1 − Γ, so the product is taken in polar form: logarithms of moduli
// add, phases add with their signs, and Log1p and Expm1 keep the digits at both ends. A run of equal
// cycles is then one multiplication, however long it is.
package protocol

import (
	"math"
	"strings"
)

// Channel is the logical channel of one cycle.
type Channel struct{ ZZ, ZI float64 }

// Rule says how χZI enters. The zero value drops it, as twirling does.
type Rule struct {
	// Pattern has a 1 for each cycle that a logical X inverts, and repeats.
	Pattern string
	// Modulus multiplies the moduli of the factors: perfect refocusing, which no sequence beats.
	Modulus bool
}

// Rules with a name.
var (
	Bare = Rule{Pattern: "0"}
	Echo = Rule{Pattern: "01"}
)

// Sign returns the factor of χZI in a cycle, counted from 0.
func (r Rule) Sign(cycle int) float64 {
	length := len(r.Pattern)
	switch {
	case length == 0:
		return 0
	case length <= 2:
		cycle &= length - 1 // a division would cost as much as composing the cycle
	case cycle >= length:
		cycle %= length
	}
	inverted := r.Pattern[cycle] & 1 // of the digit's code
	return 1 - 2*float64(inverted)
}

// Balance returns the sum of the signs.
func (r Rule) Balance(cycles int) float64 {
	if r.Pattern == "" {
		return 0
	}
	periods, rest := cycles/len(r.Pattern), cycles%len(r.Pattern)
	inverted := periods*strings.Count(r.Pattern, "1") + strings.Count(r.Pattern[:rest], "1")
	return float64(cycles - 2*inverted)
}

// Polar returns the logarithm of the modulus and the phase of 1 − 2χZZ + 2iχZI.
func (c Channel) Polar() (logModulus, phase float64) {
	phase = math.Atan2(2*c.ZI, 1-2*c.ZZ)
	excess := 4 * (c.ZI*c.ZI - c.ZZ*(1-c.ZZ)) // modulus² − 1
	// The excess keeps the digits of a modulus near 1, and loses those of one near 0.
	if excess < -0.5 {
		return math.Log(math.Hypot(1-2*c.ZZ, 2*c.ZI)), phase
	}
	return math.Log1p(min(0, excess)) / 2, phase
}

// Infidelity returns (1 − exp(logModulus)·cos(phase))/3 without forming a difference from 1.
func Infidelity(logModulus, phase float64) float64 {
	half := math.Sin(phase / 2)
	return (2*half*half - math.Expm1(logModulus)*math.Cos(phase)) / 3
}

// Compose returns the polar form of Γ, given a channel for each cycle or one for all.
func (r Rule) Compose(channels []Channel, cycles int) (logModulus, phase float64) {
	for cycle, c := range channels {
		repeats, turns := 1.0, r.Sign(cycle)
		if len(channels) == 1 {
			repeats, turns = float64(cycles), r.Balance(cycles)
		}
		if r.Pattern == "" && !r.Modulus {
			c.ZI = 0
			turns = math.Mod(repeats, 2) // a negative factor has the phase π
		}
		size, angle := c.Polar()
		logModulus += repeats * size
		phase += turns * angle
	}
	return logModulus, phase
}

// NeedsOnlyChances reports whether the infidelities of a circuit's run follow from the chances of each cycle's
// logical errors. A circuit's only other rule than Bare is a twirl.
func (r Rule) NeedsOnlyChances(cycles int) bool { return r != Bare || cycles == 1 }
