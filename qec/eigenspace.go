package qec

import (
	"errors"
	"fmt"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// Eigenspace chooses the codespace. Besides the constants it may be a string with a bit per
// generator, where 1 means that the generator, with the sign it was written with, is −1.
type Eigenspace string

const (
	// Conventional has every generator at +1. It is the default.
	Conventional Eigenspace = "conventional"
	// PROSE is the eigenspace with the least infidelity, as [Model.Search] finds it.
	PROSE Eigenspace = "prose"
	// Random is drawn anew for each run and kept through it, as a transversal preparation leaves it.
	Random Eigenspace = "random"
)

// resolve returns the bits of a fixed eigenspace, once it has checked them.
func (c *Code) resolve(e Eigenspace) (Eigenspace, error) {
	switch lowered(e) {
	case PROSE:
		return "", errors.New("the PROSE depends on the noise; pass the bits that Model.Search returns in Best")
	case Random:
		return "", errors.New("a random eigenspace has no fixed signs; pass bits, or Conventional")
	case "", Conventional:
		e = Eigenspace(strings.Repeat("0", len(c.inner.Generators)))
	}
	_, err := c.inner.Signs(string(e))
	return e, err
}

// namer writes a problem's eigenspaces, given by their signs, for people. In the paper's model it is the Code.
type namer interface {
	bits(signs gf2.Vec) Eigenspace
	signedNames(signs gf2.Vec) string
	shift(signs gf2.Vec) string
}

func (q question) namer() namer {
	if q.task.Circuit == nil {
		return q.model.Code
	}
	return newCircuitNamer(q.task.Circuit.Circuit)
}

func (c *Code) bits(signs gf2.Vec) Eigenspace { return Eigenspace(c.inner.Bits(signs)) }

// signedNames writes the eigenvalue of each Z stabilizer, such as "Z3Z6=−1 Z4Z7=+1".
func (c *Code) signedNames(signs gf2.Vec) string {
	var words []string
	for _, s := range c.inner.ZStabilizers {
		words = append(words, withSign(stabilizer.Name('Z', s), s.Dot(signs)))
	}
	return strings.Join(words, " ")
}

func withSign(name string, negative bool) string {
	if negative {
		return name + "=−1"
	}
	return name + "=+1"
}

// shift names an operator that takes the conventional codespace to the one with these signs.
func (c *Code) shift(signs gf2.Vec) string {
	return stabilizer.Name('X', signs.Plus(c.inner.Conventional()))
}

// Eigenspaces lists the eigenspaces that differ in their Z stabilizers, the conventional one first:
// the bits, the signs, and an operator that takes the conventional codespace there. Rotations about other
// axes than Z can tell more eigenspaces apart than these, and [Model.Search] lists those.
func (c *Code) Eigenspaces() (dataframe.DataFrame, error) {
	free := len(c.inner.ZStabilizers)
	if free > prepared.MaxListedBits {
		return dataframe.DataFrame{}, fmt.Errorf("the code has 2^%d distinct eigenspaces, and the limit for a "+
			"list is 2^%d; "+
			"Model.Search finds the best", free, prepared.MaxListedBits)
	}
	signs := func(i int) gf2.Vec { return c.inner.SignsWith(gf2.Vec{uint64(i)}).Plus(c.inner.Conventional()) }
	return frame(1<<free, eigenspaceColumns(c, signs)...), nil
}

func eigenspaceColumns(names namer, signs func(row int) gf2.Vec) []columnMaker {
	return []columnMaker{
		column("eigenspace", func(i int) string { return string(names.bits(signs(i))) }),
		column("signs", func(i int) string { return names.signedNames(signs(i)) }),
		column("operator", func(i int) string { return names.shift(signs(i)) }),
	}
}

// Stabilizers returns the generators, signed so that each is +1 in the eigenspace, in Stim's
// notation, such as "-ZZ_".
func (c *Code) Stabilizers(e Eigenspace) ([]string, error) {
	bits, err := c.resolve(e)
	if err != nil {
		return nil, err
	}
	signed := make([]string, len(bits))
	for i, generator := range c.inner.Generators {
		sign := "+"
		if generator.Negative() != (bits[i] == '1') {
			sign = "-"
		}
		signed[i] = sign + strings.ReplaceAll(generator.Letters(), "I", "_")
	}
	return signed, nil
}
