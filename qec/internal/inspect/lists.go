package inspect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/leading"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// Syndrome is one outcome of a cycle's measurement.
type Syndrome struct {
	Correction gf2.Vec
	Tie        bool
	// Corrected is the amplitude of the errors that the correction undoes, and Failed that of the others.
	Corrected, Failed complex128
}

// Syndromes lists those of the first cycle, by rising weight of their corrections.
func (g Given) Syndromes() ([]Syndrome, error) {
	const classBit, tie = 1, 0.5
	if g.Faults.Z != nil {
		return nil, errors.New("with flips a syndrome has no single pair of amplitudes; use Channel, or leave them out")
	}
	if len(g.Code.Checks) > prepared.MaxListedBits {
		return nil, fmt.Errorf("the code has 2^%d syndromes, and the limit for a list is 2^%d",
			len(g.Code.Checks), prepared.MaxListedBits)
	}
	decoders, err := g.decoders()
	if err != nil {
		return nil, err
	}
	failure := decoders[0].Failures()
	amplitudes := g.Code.Table.Amplitudes(g.Angles[0], g.Signs)
	lightest := g.Code.Table.Lightest()
	var syndromes []Syndrome
	for label := 0; label < len(failure); label += 2 {
		corrected := label
		otherIsLighter := lightest[label^classBit].Weight() < lightest[label].Weight()
		if failure[label] == 1 || failure[label] == tie && otherIsLighter {
			corrected ^= classBit
		}
		// Amplitudes are relative to the correction, which carries a sign of its own in the eigenspace.
		sign := complex(leading.Sign(g.Signs, lightest[corrected]), 0)
		syndromes = append(syndromes, Syndrome{
			Correction: lightest[corrected],
			Tie:        failure[corrected] == tie,
			Corrected:  sign * amplitudes[corrected],
			Failed:     sign * amplitudes[corrected^classBit],
		})
	}
	slices.SortFunc(syndromes, func(a, b Syndrome) int {
		byWeight := cmp.Compare(a.Correction.Weight(), b.Correction.Weight())
		return cmp.Or(byWeight, slices.Compare(a.Correction.Ones(), b.Correction.Ones()))
	})
	return syndromes, nil
}

// Term is a Z operator with its part in the leading-order channel.
type Term struct {
	Support gf2.Vec
	// Sign is what the eigenspace gives it.
	Sign int
	// Weight is an error's chance of being miscorrected, or a logical operator's coefficient in χZI.
	Weight float64
	// Syndrome is an error's. It is long in a large code, so the errors of a class share one.
	Syndrome string
}

func firstDecoder(t task.Task) (*engine.Decoder, error) {
	decoders, err := workspaceOf(t).Decoders(t.Cycles)
	if err != nil {
		return nil, err
	}
	return decoders[0], nil
}

// DominantErrors lists the lightest errors that the first cycle's decoder fails on. Each sign is
// relative to the first error with the same syndrome.
func DominantErrors(ctx context.Context, t task.Task) ([]Term, error) {
	decoder, err := firstDecoder(t)
	if err != nil {
		return nil, err
	}
	dominant, err := decoder.DominantErrors(ctx)
	if err != nil {
		return nil, err
	}
	var terms []Term
	for _, class := range dominant.Classes {
		syndrome := t.Code.Syndrome(class.Errors[0])
		for _, zError := range class.Errors {
			sign := leading.Sign(t.Signs, zError.Plus(class.Errors[0]))
			terms = append(terms, Term{Support: zError, Sign: int(sign), Weight: class.Failure, Syndrome: syndrome})
		}
	}
	return terms, nil
}

// LogicalOperators lists those of least weight and those of least odd weight, in the order of their qubits.
func LogicalOperators(ctx context.Context, t task.Task) ([]Term, error) {
	decoder, err := firstDecoder(t)
	if err != nil {
		return nil, err
	}
	logicals, err := decoder.LogicalOperators(ctx)
	if err != nil {
		return nil, err
	}
	var terms []Term
	for _, logical := range logicals {
		sign := leading.Sign(t.Signs, logical.Support)
		terms = append(terms, Term{Support: logical.Support, Sign: int(sign), Weight: logical.Coefficient})
	}
	slices.SortFunc(terms, func(a, b Term) int { return slices.Compare(a.Support.Ones(), b.Support.Ones()) })
	return terms, nil
}
