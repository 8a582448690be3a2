package rotation_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/rotation"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/stabilizer/bruteforce"
)

func circuitOf(t *testing.T, generators, letters string) *rotation.Circuit {
	t.Helper()
	code, err := stabilizer.New(strings.Fields(generators))
	if err != nil {
		t.Fatal(err)
	}
	var axes []stabilizer.Pauli
	for _, letter := range []byte(letters) {
		axes = append(axes, rotation.About(letter, code.N)...)
	}
	return rotation.New(code, code.NewTableau(), axes)
}

func TestRanks(t *testing.T) {
	type ranks struct{ checks, classes, interfering, relations int }
	for _, c := range []struct {
		generators, letters string
		want                ranks
	}{
		{bruteforce.Steane, "Z", ranks{checks: 3, classes: 1, interfering: 3}},
		{bruteforce.Steane, "ZX", ranks{checks: 6, classes: 2, interfering: 6}},
		{bruteforce.FiveQubit, "X", ranks{checks: 4, classes: 1}},
		{bruteforce.FiveQubit, "XYZ", ranks{checks: 4, classes: 2, interfering: 4, relations: 5}},
		{"XXXX ZZZZ", "Y", ranks{checks: 1, classes: 2, interfering: 1}},
	} {
		r := circuitOf(t, c.generators, c.letters)
		got := ranks{len(r.Checks), len(r.Classes), len(r.Interfering), len(r.Relations)}
		if got != c.want {
			t.Errorf("%s about %s has the ranks %+v, want %+v", c.generators, c.letters, got, c.want)
		}
	}
}

func TestClassesAreThoseThatEliminationGives(t *testing.T) {
	for _, generators := range []string{bruteforce.Surface3, bruteforce.FiveQubit, "XXXX ZZZZ", "YZZXI -IXZZX YIXZZ"} {
		for _, letters := range []string{"Z", "Y", "XZ", "ZXY"} {
			r := circuitOf(t, generators, letters)
			silent := slices.Concat(r.Logicals, r.Interfering, r.Relations)
			if len(gf2.Independent(silent)) != len(silent) || len(silent)+len(r.Checks) != len(r.Axes) {
				t.Fatalf("%s about %s: the silent sets are no basis", generators, letters)
			}
			want := gf2.Duals(silent, len(r.Axes))[:len(r.Logicals)]
			if !slices.EqualFunc(r.Classes, want, slices.Equal) {
				t.Errorf("%s about %s has the classes %b, want %b", generators, letters, r.Classes, want)
			}
		}
	}
}

func TestSignBasisInvertsOneStabilizerAndHasBits(t *testing.T) {
	for _, generators := range []string{bruteforce.Surface3, "XXXX ZZZZ YYYY", "YZZXI -IXZZX YIXZZ"} {
		r := circuitOf(t, generators, "ZXY")
		for i, signs := range r.SignBasis() {
			got := gf2.Apply(slices.Concat(r.Interfering, r.Relations), signs).Ones()
			if !slices.Equal(got, []int{i}) {
				t.Errorf("%s: basis vector %d inverts the sets %v", generators, i, got)
			}
			back, err := r.Signs(r.Bits(signs))
			if err != nil || !slices.Equal(back, signs) {
				t.Errorf("%s: the bits %s give %v and the error %v, want %v",
					generators, r.Bits(signs), back, err, signs)
			}
		}
	}
}
