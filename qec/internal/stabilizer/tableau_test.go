package stabilizer

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

func mustCode(t *testing.T, generators string) *Code {
	t.Helper()
	code, err := New(strings.Fields(generators))
	if err != nil {
		t.Fatal(err)
	}
	return code
}

var tableauCodes = []string{"XXXX ZZZZ YYYY", "YZZXI -IXZZX YIXZZ", "XZZXI IXZZX XIXZZ ZXIXZ", "ZZI", "XXII -YYII"}

func TestOnlyPartnersAnticommute(t *testing.T) {
	for _, generators := range tableauCodes {
		code := mustCode(t, generators)
		tableau := code.NewTableau()
		all := slices.Concat(tableau.Stabilizers, tableau.LogicalZ, tableau.Destabilizers, tableau.LogicalX)
		if len(all) != 2*code.N {
			t.Fatalf("%s: the tableau has %d operators", generators, len(all))
		}
		for i, a := range all {
			for j, b := range all[:i] {
				if partners := i-j == code.N; a.Commutes(b) == partners {
					t.Errorf("%s: operators %d and %d are %s and %s", generators, j, i, b, a)
				}
			}
		}
	}
}

func TestActionsMultiplyAsTheirOperators(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, generators := range tableauCodes {
		code := mustCode(t, generators)
		tableau := code.NewTableau()
		random := func() Pauli {
			return NewPauli(gf2.Vec{rng.Uint64N(1 << code.N)}, gf2.Vec{rng.Uint64N(1 << code.N)}, code.N)
		}
		for range 200 {
			a, b := random(), random()
			got := tableau.ActionOf(a).Times(tableau.ActionOf(b))
			if want := tableau.ActionOf(a.times(b)); !reflect.DeepEqual(got, want) {
				t.Fatalf("%s: %s times %s is %v, want %v", generators, a, b, got, want)
			}
		}
		for _, generator := range code.Generators {
			action := tableau.ActionOf(generator)
			if action.Phase != 0 || action.Support() != 0 || action.Syndrome.Weight() != 0 {
				t.Errorf("%s: the generator %s acts as %v", generators, generator, action)
			}
		}
	}
}

func TestWrongLogicalsAreNamed(t *testing.T) {
	code := mustCode(t, "XXXX ZZZZ")
	for logicals, want := range map[string]string{
		"XXII ZIZI":           "k = 2",
		"XIII XIXI ZIZI ZZII": "logical X1 (XIII) does not commute with generator 2",
		"XXII XIXI ZIIZ ZZII": "logical X2 (XIXI) and logical Z1 (ZIIZ) do not commute",
		"XXII XIXI ZZZZ ZZII": "logical X1 (XXII) and logical Z1 (ZZZZ) commute",
	} {
		var operators []Pauli
		for _, text := range strings.Fields(logicals) {
			operator, _ := Parse(text)
			operators = append(operators, operator)
		}
		_, err := code.TableauWith(operators[:len(operators)/2], operators[len(operators)/2:])
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives the error %v, want one with %q", logicals, err, want)
		}
	}
}
