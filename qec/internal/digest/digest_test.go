package digest

import (
	"crypto/sha256"
	"encoding/hex"
	"testing"
)

func keyOf[T any](value T) string {
	d := New()
	Add(d, "v", value)
	return d.Key()
}

func TestBytesAreAsDocumented(t *testing.T) {
	const one, zero = "\x01\x00\x00\x00\x00\x00\x00\x00", "\x00\x00\x00\x00\x00\x00\x00\x00"
	sum := sha256.Sum256([]byte(one + "v" + one + "A" + one + zero))
	if got, want := keyOf(struct{ A, B int }{A: 1}), hex.EncodeToString(sum[:16]); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNeighbouringValuesDoNotRunTogether(t *testing.T) {
	type pair struct{ A, B string }
	keys := []string{
		keyOf(pair{"300", "01"}), keyOf(pair{"3000", "1"}), keyOf(pair{A: "30001"}), keyOf(pair{B: "30001"}),
		keyOf([][]float64{{1}, {2, 3}}), keyOf([][]float64{{1, 2}, {3}}),
	}
	seen := map[string]bool{}
	for i, key := range keys {
		if seen[key] {
			t.Errorf("value %d has the key of an earlier one", i)
		}
		seen[key] = true
	}
}

func TestANewFieldAtZeroKeepsTheKey(t *testing.T) {
	if keyOf(struct{ A int }{1}) != keyOf(struct{ A, B int }{A: 1}) {
		t.Error("the key changed")
	}
}
