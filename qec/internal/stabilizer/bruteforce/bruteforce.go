// Package bruteforce is the reference for the engines' tests. It sums over all 2ⁿ Z errors of a
// small code, one at a time, and shares no numerics with the engines.
package bruteforce

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// Generators of small codes, each with a feature that the engines treat specially.
const (
	Repetition3 = "XXI IXX"
	Ties        = "XXII IXXI IIXX"
	IdleQubit   = "XXII IXXI IIIZ"
	OddWeight   = "XXIII IXXXI IIIXX ZZZII"
	FiveQubit   = "XZZXI IXZZX XIXZZ ZXIXZ"
	Steane      = "IIIXXXX IXXIIXX XIXIXIX IIIZZZZ IZZIIZZ ZIZIZIZ"
	Surface3    = "XXIIIIIII IXXIXXIII IIIXXIXXI IIIIIIIXX ZZIZZIIII IIZIIZIII IIIZIIZII IIIIZZIZZ"
)

// Code is a stabilizer code with the list of all its Z errors.
type Code struct {
	*stabilizer.Code
	Errors []gf2.Vec
	// Labels holds, for each error, its class in bit 0 and its syndrome in the bits above.
	Labels []int
}

// New lists the errors of the code with these generators, which are separated by spaces.
func New(t testing.TB, generators string) Code {
	t.Helper()
	inner, err := stabilizer.New(strings.Fields(generators))
	if err != nil {
		t.Fatal(err)
	}
	c := Code{Code: inner}
	rows := append([]gf2.Vec{c.Class}, c.Checks...)
	for qubits := range uint64(1) << c.N {
		e := gf2.Vec{qubits}
		c.Errors = append(c.Errors, e)
		c.Labels = append(c.Labels, int(gf2.Apply(rows, e)[0]))
	}
	return c
}

// EachCode runs a subtest for each of the small codes, with a seeded random source.
func EachCode(t *testing.T, test func(t *testing.T, c Code, rng *rand.Rand)) {
	for _, code := range []struct{ name, generators string }{
		{"repetition", Repetition3}, {"ties", Ties}, {"idle qubit", IdleQubit}, {"odd weight", OddWeight},
		{"five-qubit", FiveQubit}, {"steane", Steane}, {"surface", Surface3},
	} {
		t.Run(code.name, func(t *testing.T) { test(t, New(t, code.generators), rand.New(rand.NewPCG(1, 2))) })
	}
}

// Encodings returns physical twirling, the eigenspace that inverts no angle, and a random one
// that inverts a Z stabilizer or, where there is none, the logical Z.
func (c Code) Encodings(rng *rand.Rand) []stabilizer.Encoding {
	inverted := c.LogicalZ
	if len(c.ZStabilizers) > 0 {
		inverted = c.ZStabilizers[0]
	}
	signs := gf2.New(c.N)
	for !signs.Dot(inverted) {
		signs = c.Errors[rng.IntN(len(c.Errors))]
	}
	return []stabilizer.Encoding{
		stabilizer.Twirled(),
		stabilizer.Eigenspace(gf2.New(c.N)),
		stabilizer.Eigenspace(signs),
	}
}

// Uniform draws a number between low and high for each qubit.
func (c Code) Uniform(rng *rand.Rand, low, high float64) []float64 {
	values := make([]float64, c.N)
	for q := range values {
		values[q] = low + (high-low)*rng.Float64()
	}
	return values
}

// Probabilities returns that of each label under independent flips.
func (c Code) Probabilities(flips []float64) []float64 {
	sums := make([]float64, 2<<len(c.Checks))
	for i, e := range c.Errors {
		probability := 1.0
		for q, flip := range flips {
			if e.Has(q) {
				probability *= flip
			} else {
				probability *= 1 - flip
			}
		}
		sums[c.Labels[i]] += probability
	}
	return sums
}

// Failures returns 1 for each label that is less likely than its other class, ½ for a tie and 0 otherwise.
func (c Code) Failures(flips []float64) []float64 {
	probabilities := c.Probabilities(flips)
	failures := make([]float64, len(probabilities))
	for label, own := range probabilities {
		if other := probabilities[label^1]; Close(own, other, 1e-11) {
			failures[label] = 0.5
		} else if own < other {
			failures[label] = 1
		}
	}
	return failures
}

// Channel returns χZZ and χZI for one set of angles and the failure weight of each label.
func (c Code) Channel(angles []float64, encoding stabilizer.Encoding, failures []float64) (zz, zi float64) {
	stay := make([]complex128, c.N)
	flip := make([]complex128, c.N)
	for q, angle := range angles {
		stay[q] = complex(math.Cos(angle), 0)
		flip[q] = complex(0, -math.Sin(angle))
	}
	sums := make([]complex128, len(failures))
	for i, e := range c.Errors {
		amplitude := complex(1, 0)
		for q := range angles {
			if e.Has(q) {
				amplitude *= flip[q]
			} else {
				amplitude *= stay[q]
			}
		}
		switch label := c.Labels[i]; {
		case encoding.Twirled:
			zz += failures[label] * real(amplitude*cmplx.Conj(amplitude))
		case encoding.Signs.Dot(e):
			sums[label] -= amplitude
		default:
			sums[label] += amplitude
		}
	}
	for label, amplitude := range sums {
		zz += failures[label] * real(amplitude*cmplx.Conj(amplitude))
		if failures[label] == 1 {
			zi += imag(sums[label^1] * cmplx.Conj(amplitude))
		}
	}
	return zz, zi
}

// Close reports whether two numbers agree to a relative tolerance.
func Close(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }
