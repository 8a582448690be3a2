package datasets_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

func TestAStatedKIsComparedWithTheGenerators(t *testing.T) {
	const (
		threeOfFour = "\nXZZXI\nIXZZX\nXIXZZ"
		refused     = "n = 5 and k = 2; look for a missing"
	)
	for text, want := range map[string]string{
		"5,1,3" + threeOfFour:                                  refused,
		"perfect 5,1,3" + threeOfFour:                          refused,
		"# The [[5,1,3]] code" + threeOfFour:                   refused,
		"The ⟦5, 1⟧ code" + threeOfFour:                        refused,
		`{"k": 1, "stabilizers": ["XZZXI", "IXZZX", "XIXZZ"]}`: refused,
		"# [[4,1,2]]\n1 1 1 1 0 0 0 0\n0 0 0 0 1 1 1 1":        "n = 4 and k = 2; look for a missing",
		"# From the [[4,2,2]] code" + threeOfFour:              "noted",
		"# [[5,2,1]]" + threeOfFour + "\nZXIXZ":                "noted",
		"# [[5,2,1]], from the [[5,1,3]] code" + threeOfFour:   "agrees",
		`{"k": 2, "stabilizers": ["XZZXI", "IXZZX", "XIXZZ"]}`: "agrees",
	} {
		code, err := datasets.ReadCode(datasets.CodeFile{Text: text})
		got := fmt.Sprint(err)
		if err == nil {
			got = "agrees"
			warnings := qec.Must(qec.Model{Code: code}.Run(t.Context())).Estimates[0].Warnings
			if strings.Contains(strings.Join(warnings, " "), "the file states") {
				got = "noted"
			}
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
