package qec_test

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

var (
	ctx = context.Background()
	inf = math.Inf(1)
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "60", "rapid.nofailfile": "true"} {
		qec.Must(0, flag.Set(name, value))
	}
	os.Exit(m.Run())
}

func named(name string) *qec.Code { return qec.Must(datasets.Code(name)) }

func estimate(m qec.Model) qec.Estimate { return qec.Must(m.Run(ctx)).Estimates[0] }

func with(m qec.Model, change func(*qec.Model)) qec.Model {
	change(&m)
	return m
}

func by(method qec.Method, m qec.Model) qec.Estimate {
	m.Method = method
	return estimate(m)
}

// reporter is what testing.T and rapid.T share.
type reporter interface {
	Helper()
	Errorf(format string, args ...any)
}

func near(t reporter, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s = %.14g, want %.14g to a relative %g", what, got, want, relative)
	}
}

// agrees demands a bar that is both honest and tight enough to mean something.
func agrees(t reporter, what string, got qec.Estimate, want, widest float64) {
	t.Helper()
	if !(math.Abs(got.Infidelity-want) <= 4.5*got.StdErr+1e-9*want && got.StdErr <= widest*want) {
		t.Errorf("%s = %.6g ± %.2g, want %.6g with a relative error below %g", what, got.Infidelity, got.StdErr, want, widest)
	}
}

func refuses(t *testing.T, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("got the error %v, want one with %q", err, word)
		}
	}
}

func warns(warnings []string, word string) bool {
	return slices.ContainsFunc(warnings, func(w string) bool { return strings.Contains(w, word) })
}

func slow(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("a long computation; skipped by -short")
	}
}

func equal(n int, angle float64) []float64 { return slices.Repeat([]float64{angle}, n) }

func randomAngles(rng *rand.Rand, n int, scale float64) []float64 {
	angles := make([]float64, n)
	for q := range angles {
		angles[q] = scale * (0.3 + 0.7*rng.Float64()) * float64(1-2*rng.IntN(2))
	}
	return angles
}

func randomBits(rng *rand.Rand, n int) qec.Eigenspace {
	bits := make([]byte, n)
	for i := range bits {
		bits[i] = "01"[rng.IntN(2)]
	}
	return qec.Eigenspace(bits)
}

// multiply returns the product of two commuting signed Pauli strings, letter by letter.
func multiply(a, b string) string {
	const letters = "IXYZ"
	quarterTurns, product := 0, []byte(a)
	for q := 1; q < len(a); q++ {
		i, j := strings.IndexByte(letters, a[q]), strings.IndexByte(letters, b[q])
		if product[q] = letters[i^j]; i != 0 && j != 0 && i != j {
			quarterTurns += 1 + 2*((j-i+3)%3-1)
		}
	}
	product[0] = '+'
	if (quarterTurns%4 == 2) != (a[0] != b[0]) {
		product[0] = '-'
	}
	return string(product)
}

func commute(a, b string) bool {
	even := true
	for q := 1; q < len(a); q++ {
		if a[q] != 'I' && b[q] != 'I' && a[q] != b[q] {
			even = !even
		}
	}
	return even
}

// mix multiplies generators into each other, which hides the Z stabilizers and gives them signs.
func mix(rng *rand.Rand, generators []string, times int) []string {
	for range times {
		if i, j := rng.IntN(len(generators)), rng.IntN(len(generators)); i != j {
			generators[i] = multiply(generators[i], generators[j])
		}
	}
	return generators
}

// randomGenerators draws a signed, mostly non-CSS [[n,1]] code that has some Z stabilizers.
func randomGenerators(rng *rand.Rand, n int) []string { return randomBlock(rng, n, 1) }

// randomBlock draws such a code with k logical qubits.
func randomBlock(rng *rand.Rand, n, k int) []string {
	zOnly := rng.IntN(n/2 + 1)
	var generators []string
	group := []string{"+" + strings.Repeat("I", n)}
	for len(generators) < n-k {
		letters, candidate := "IXYZ", []byte{"+-"[rng.IntN(2)]}
		if len(generators) < zOnly {
			letters = "IZ"
		}
		for range n {
			candidate = append(candidate, letters[rng.IntN(len(letters))])
		}
		g := string(candidate)
		if slices.ContainsFunc(group, func(s string) bool { return s[1:] == g[1:] || !commute(s, g) }) {
			continue
		}
		for _, s := range group {
			group = append(group, multiply(s, g))
		}
		generators = append(generators, g)
	}
	return mix(rng, generators, 2*n)
}

func generatorsOf(code *qec.Code) []string {
	generators := qec.Must(code.Stabilizers(qec.Conventional))
	for i, g := range generators {
		generators[i] = strings.ReplaceAll(g, "_", "I")
	}
	return generators
}

// disguise permutes the qubits and mixes the generators; qubit q of the result was from[q].
func disguise(rng *rand.Rand, code *qec.Code, mixing int) (disguised *qec.Code, from []int) {
	generators, from := generatorsOf(code), rng.Perm(code.Qubits())
	for i, g := range generators {
		letters := []byte(g)
		for q, source := range from {
			letters[q+1] = g[source+1]
		}
		generators[i] = string(letters)
	}
	return qec.Must(qec.NewCode(mix(rng, generators, mixing)...)), from
}
