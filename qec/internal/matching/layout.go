// Package matching follows a memory experiment that is decoded by minimum-weight matching.
//
// A detector is a generator's result compared with that of the cycle before. The mechanisms that
// fire detectors are a Z or an X on a qubit, and a misread; a Y counts as both an X and a Z. If none
// fires more than two, they are the edges of a graph, which a [Layout] describes for one cycle.
//
// A [Run] keeps the state as a Pauli operator, which it knows, times an operator a + b·Z on the
// logical qubit. Each cycle the frontier measures the rotations. That gives a Z error, which joins the
// Pauli operator as the flips do, and the cycle's own a and b. The X part of the Pauli operator inverts
// later angles. Of the rest only the detectors and the logical class are kept, a bit for each lane.
package matching

import (
	"fmt"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/matching/blossom"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// The bits of a class: the error holds a logical X, or a logical Z.
const (
	logicalX blossom.Class = 1 << iota
	logicalZ
)

// absent stands for a detector that an effect lacks.
const absent = blossom.Boundary

// effect is what an error does. If it fires one detector, that is the first.
type effect struct {
	detectors [2]int32
	class     blossom.Class
}

var harmless = effect{detectors: [2]int32{absent, absent}}

// mechanism is all the errors with one effect: a Z on some qubits, and an X on some.
type mechanism struct {
	effect
	withZ, withX []int
}

// sector is a connected part of the graph, which is matched alone. A CSS code has one for each of X and Z.
type sector struct {
	// Its detectors are count in a row, from first.
	first, count int32
	mechanisms   []mechanism
	// classes has the bits that any mechanism has.
	classes blossom.Class
}

// Layout is the graph of one cycle, without its weights. It leaves out the parts that no logical
// operator runs through, as nothing depends on how they are matched.
type Layout struct {
	code   *stabilizer.Code
	faults fault.Faults

	ofZ, ofX   []effect // by qubit
	generators []int    // by detector
	sectors    []sector
}

// NewLayout returns the graph of a code under Z rotations and the faults, or says why there is none.
func NewLayout(code *stabilizer.Code, faults fault.Faults) (*Layout, error) {
	l := &Layout{code: code, faults: faults}
	if err := l.findEffects(); err != nil {
		return nil, err
	}
	l.divide()
	return l, nil
}

// Detectors counts those of one cycle.
func (l *Layout) Detectors() int { return len(l.generators) }

// MixesClasses reports whether one match may decide on both the logical X and the logical Z.
func (l *Layout) MixesClasses() bool {
	for _, s := range l.sectors {
		for _, m := range s.mechanisms {
			if m.class != 0 && m.class != s.classes {
				return true
			}
		}
	}
	return false
}

func (l *Layout) chanceOfX(q int) float64 { return fault.At(l.faults.X, q) + fault.At(l.faults.Y, q) }
func (l *Layout) chanceOfZ(q int) float64 { return fault.At(l.faults.Z, q) + fault.At(l.faults.Y, q) }

// findEffects fills in ofZ and ofX, as yet with a detector for every generator.
func (l *Layout) findEffects() error {
	code := l.code
	var xParts, zParts []gf2.Vec
	for _, generator := range code.Generators {
		xParts = append(xParts, generator.X)
		zParts = append(zParts, generator.Z)
	}
	firedByZ, firedByX := gf2.Transpose(xParts, code.N), gf2.Transpose(zParts, code.N)
	zPart := zPartOfLogicalX(code)
	for q := range code.N {
		ofZ, err := effectOf("a Z", q, firedByZ[q], classIf(code.Class.Has(q), logicalZ))
		if err != nil {
			return err
		}
		ofX := harmless
		if l.chanceOfX(q) > 0 {
			class := classIf(code.LogicalZ.Has(q), logicalX) | classIf(zPart.Has(q), logicalZ)
			ofX, err = effectOf("an X", q, firedByX[q], class)
			if err != nil {
				return err
			}
		}
		l.ofZ = append(l.ofZ, ofZ)
		l.ofX = append(l.ofX, ofX)
	}
	return nil
}

func classIf(holds bool, class blossom.Class) blossom.Class {
	if holds {
		return class
	}
	return 0
}

func effectOf(name string, qubit int, fired gf2.Vec, class blossom.Class) (effect, error) {
	e := harmless
	e.class = class
	generators := fired.Ones()
	if len(generators) > len(e.detectors) {
		return e, fmt.Errorf("matching needs errors that form a graph, in which each changes at most two generators, "+
			"but %s on qubit %d changes %d, among them generators %d, %d and %d; use the decoder likelihood",
			name, qubit+1, len(generators), generators[0]+1, generators[1]+1, generators[2]+1)
	}
	for i, generator := range generators {
		e.detectors[i] = int32(generator)
	}
	return e, nil
}

// zPartOfLogicalX returns the Zs that make the Xs on code.Class commute with every generator. It
// is enough to see to those with independent X parts: the others differ from their products by Z stabilizers.
func zPartOfLogicalX(code *stabilizer.Code) gf2.Vec {
	var span gf2.Span
	var xParts []gf2.Vec
	var anticommuting []int
	for _, generator := range code.Generators {
		independent := span.Insert(generator.X)
		if !independent {
			continue
		}
		if generator.Z.Dot(code.Class) {
			anticommuting = append(anticommuting, len(xParts))
		}
		xParts = append(xParts, generator.X)
	}
	duals := gf2.Duals(xParts, code.N)
	zPart := gf2.New(code.N)
	for _, i := range anticommuting {
		zPart.Add(duals[i])
	}
	return zPart
}
