package stabilizer_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/stabilizer/bruteforce"
)

func TestMistakesAreNamed(t *testing.T) {
	for generators, want := range map[string]string{
		"":             "no generators",
		"XXI IXQ":      "'Q' at qubit 3",
		"iXX":          "imaginary sign",
		"-":            "no letters",
		"XXI XX":       "generator 2 (XX) acts on 2 qubits",
		"XXI IZI":      "generators 1 (XXI) and 2 (IZI) do not commute",
		"XX ZZ":        "k = 0",
		"XXI YYI ZZI":  "generators 1, 2, 3 multiply to -I",
		"XZI ZXI -YYI": "generators 1, 2, 3 multiply to -I",
		"XXI IXX -XIX": "generators 1, 2, 3 multiply to -I",
	} {
		_, err := stabilizer.New(strings.Fields(generators))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives the error %v, want one with %q", generators, err, want)
		}
	}
}

func TestParseReadsEverySpelling(t *testing.T) {
	for text, want := range map[string]string{"+x_zy": "XIZY", "-YY": "-YY", "−YYY": "-YYY", "ixx": "IXX"} {
		p, err := stabilizer.Parse(text)
		if err != nil || p.String() != want {
			t.Errorf("%q reads as %v with the error %v, want %s", text, p, err, want)
		}
	}
}

func TestLabelZeroIsTheZStabilizers(t *testing.T) {
	bruteforce.EachCode(t, func(t *testing.T, c bruteforce.Code, _ *rand.Rand) {
		for i, e := range c.Errors {
			inSpan := len(gf2.Independent(append(slices.Clone(c.ZStabilizers), e))) == len(c.ZStabilizers)
			if inSpan != (c.Labels[i] == 0) {
				t.Errorf("%s has the label %b", stabilizer.Name('Z', e), c.Labels[i])
			}
			if strings.Contains(c.Syndrome(e), "1") != (c.Labels[i] > 1) {
				t.Errorf("%s has the syndrome %s and the label %b", stabilizer.Name('Z', e), c.Syndrome(e), c.Labels[i])
			}
		}
		if label := c.Labels[c.LogicalZ[0]]; label != 1 {
			t.Errorf("the logical Z has the label %b", label)
		}
	})
}

func TestHiddenZStabilizerCarriesItsSign(t *testing.T) {
	c := bruteforce.New(t, "XXI YYI") // XX·YY = −ZZ
	for bits, wantNegative := range map[string]bool{"00": true, "01": false, "10": false, "11": true} {
		signs, err := c.Signs(bits)
		if err != nil {
			t.Fatal(err)
		}
		if signs.Dot(gf2.New(c.N, 0, 1)) != wantNegative {
			t.Errorf("Z1Z2 has the wrong sign in the eigenspace %s", bits)
		}
	}
}

func TestRedundantGeneratorsEmptySomeEigenspaces(t *testing.T) {
	c := bruteforce.New(t, "ZZI IZZ ZIZ")
	for bits, exists := range map[string]bool{"000": true, "101": true, "100": false, "111": false, "00": false} {
		if _, err := c.Signs(bits); (err == nil) != exists {
			t.Errorf("the eigenspace %s gives the error %v", bits, err)
		}
	}
}

func TestEigenspacesSurviveTheirNames(t *testing.T) {
	bruteforce.EachCode(t, func(t *testing.T, c bruteforce.Code, _ *rand.Rand) {
		keys := map[string]bool{stabilizer.Twirled().Key(): true}
		for negative := range uint64(1) << len(c.ZStabilizers) {
			signs := c.SignsWith(gf2.Vec{negative})
			for j, s := range c.ZStabilizers {
				if signs.Dot(s) != (gf2.Vec{negative}).Has(j) {
					t.Errorf("eigenspace %b gives Z stabilizer %d the wrong sign", negative, j)
				}
			}
			if signs.Dot(c.LogicalZ) {
				t.Errorf("eigenspace %b inverts the logical Z", negative)
			}
			again, err := c.Signs(c.Bits(signs))
			if err != nil || !slices.Equal(again, signs) {
				t.Errorf("the signs %b come back as %b with the error %v", signs, again, err)
			}
			key := stabilizer.Eigenspace(signs).Key()
			if keys[key] {
				t.Errorf("the key %q is taken", key)
			}
			keys[key] = true
		}
	})
}
