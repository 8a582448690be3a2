package rotation

import (
	"errors"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/gf2"
)

// Part is a set of commuting axes whose syndrome and class are independent of the other axes'.
type Part struct {
	// Columns lists the axes of each label. Axes without a label only add a phase, and are left out.
	Columns [][]int
	// Checks and Classes are as in the circuit, with a bit for each column.
	Checks, Classes []gf2.Vec
	// Bits has the place of each of Classes among the circuit's.
	Bits []int
}

var errNoSplit = errors.New("the code is too large for these rotations. Large codes take axes that all commute, " +
	"such as Z and ZZ, or two such groups, one after the other, that disturb different generators, such as " +
	"Z and ZZ and then X on a CSS code")

// Split returns the circuit as one part, or as two that act in turn, or says that it is neither.
func (c *Circuit) Split() ([]Part, error) {
	count := len(c.Axes)
	late := gf2.New(count)
	mustLead := gf2.New(count)
	for axis := range c.Axes {
		for earlier := range axis {
			if !c.Axes[axis].Commutes(c.Axes[earlier]) {
				include(late, axis)
				include(mustLead, earlier)
			}
		}
	}
	// No silent set of this basis has a silent subset, so each must lie within one part.
	silent := gf2.Kernel(c.Checks, count)
	spread(late, silent)
	if late.Overlap(mustLead) > 0 {
		return nil, errNoSplit
	}
	isLate := func(set gf2.Vec) bool { return late.Has(set.First()) }
	for _, set := range silent {
		for _, bit := range gf2.Apply(c.Classes, set).Ones() {
			if isLate(c.Logicals[bit]) != isLate(set) {
				return nil, errNoSplit
			}
		}
	}
	var parts []Part
	for _, second := range []bool{false, true} {
		part := c.partOf(func(axis int) bool { return late.Has(axis) == second })
		if len(part.Columns) > 0 {
			parts = append(parts, part)
		}
	}
	return parts, nil
}

func include(set gf2.Vec, axis int) {
	if !set.Has(axis) {
		set.Flip(axis)
	}
}

// spread grows a set until each of the others lies wholly inside it or outside.
func spread(set gf2.Vec, others []gf2.Vec) {
	for size := 0; size != set.Weight(); {
		size = set.Weight()
		for _, other := range others {
			if set.Overlap(other) == 0 {
				continue
			}
			for word := range set {
				set[word] |= other[word]
			}
		}
	}
}

func (c *Circuit) partOf(holds func(axis int) bool) Part {
	var part Part
	columnOf := map[string]int{}
	for axis, label := range gf2.Transpose(slices.Concat(c.Checks, c.Classes), len(c.Axes)) {
		if !holds(axis) || label.Weight() == 0 {
			continue
		}
		column, known := columnOf[label.Key()]
		if !known {
			column = len(part.Columns)
			columnOf[label.Key()] = column
			part.Columns = append(part.Columns, nil)
		}
		part.Columns[column] = append(part.Columns[column], axis)
	}
	for _, row := range c.Checks {
		part.Checks = append(part.Checks, part.restrict(row))
	}
	part.Checks = gf2.Independent(part.Checks)
	for bit, set := range c.Logicals {
		if holds(set.First()) {
			part.Classes = append(part.Classes, part.restrict(c.Classes[bit]))
			part.Bits = append(part.Bits, bit)
		}
	}
	return part
}

// restrict turns a row of the labels into one with a bit for each column.
func (p Part) restrict(row gf2.Vec) gf2.Vec {
	restricted := gf2.New(len(p.Columns))
	for column, axes := range p.Columns {
		if row.Has(axes[0]) {
			restricted.Flip(column)
		}
	}
	return restricted
}

// Gauge returns axes to invert, in a circuit that splits. After that, the product of any silent set of one part equals
// that of its class's Logicals, sign and all, in the conventional eigenspace.
func (c *Circuit) Gauge() gf2.Vec {
	inverted := gf2.New(len(c.Axes))
	// Logicals are among this basis, and each of its sets ends on an axis that no other has.
	for _, set := range gf2.Kernel(c.Checks, len(c.Axes)) {
		trivial := set.Clone()
		for _, bit := range gf2.Apply(c.Classes, set).Ones() {
			trivial.Add(c.Logicals[bit])
		}
		if c.Product(trivial).Phase != 0 {
			inverted.Flip(set.Last())
		}
	}
	return inverted
}
