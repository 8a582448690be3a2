package qec

import (
	"fmt"
	"slices"
	"strings"

	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// LogicalQubits returns k.
func (c *Code) LogicalQubits() int { return c.inner.K }

// Logicals returns the logical operators as Pauli strings, in the order X1, Z1, X2, Z2, …. Unless
// [CodeInfo.Logicals] chose them, each logical Z is a light one made of Z alone.
func (c *Code) Logicals() []string {
	tableau := c.inner.Tableau()
	var logicals []string
	for i, x := range tableau.LogicalX {
		logicals = append(logicals, x.String(), tableau.LogicalZ[i].String())
	}
	return logicals
}

// chooseLogicals changes a copy that nobody else has yet.
func (c *Code) chooseLogicals(logicals []string) error {
	if k := c.LogicalQubits(); len(logicals) != 2*k {
		return fmt.Errorf("there are %d logical operators, and the code has k = %d logical qubits; give %d, in "+
			"the order X1, Z1, X2, Z2, …, or look for a missing generator", len(logicals), k, 2*k)
	}
	var xAndZ [2][]stabilizer.Pauli
	for i, text := range logicals {
		operator, err := stabilizer.Parse(text)
		if err != nil {
			return fmt.Errorf("logical %c%d: %w", "XZ"[i%2], i/2+1, err)
		}
		xAndZ[i%2] = append(xAndZ[i%2], operator)
	}
	inner, err := c.inner.WithLogicals(xAndZ[0], xAndZ[1])
	if err != nil {
		return err
	}
	c.inner = inner
	c.info.Logicals = slices.Clone(logicals)
	c.circuits = &circuitCache{}
	return nil
}

// logicalLines has a line for each logical qubit.
func (c *Code) logicalLines() string {
	tableau := c.inner.Tableau()
	var lines []string
	for i, x := range tableau.LogicalX {
		z := tableau.LogicalZ[i]
		lines = append(lines, fmt.Sprintf("  qubit %d: X = %s, Z = %s", i+1, x.SparseName(), z.SparseName()))
	}
	return strings.Join(lines, "\n")
}

// describeDistance gives d, the least weight of any logical operator.
func describeDistance(code *prepared.Code) string {
	distance, proven := code.LeastLogicalWeight(code.Tableau(), code.Distance)
	if proven {
		return fmt.Sprintf("distance d = %d", distance)
	}
	return fmt.Sprintf("distance d at most %d", distance)
}

// notes returns what every result says of the code.
func (c *Code) notes() []string {
	notes := slices.Clone(c.info.Notes)
	if c.LogicalQubits() > 1 && c.info.Logicals == nil {
		notes = append(notes, fmt.Sprintf("the code has k = %d logical qubits and %s; if you meant fewer, a "+
			"generator is missing. Code.Logicals, or qec logicals, shows the logical operators; giving them as "+
			"the code's logicals ends this note", c.LogicalQubits(), c.distance()))
	}
	if idle := c.inner.Untouched(); len(idle) > 0 && c.Qubits() > 1 {
		which := fmt.Sprintf("qubit %d, so it is a logical qubit", idle[0]+1)
		if len(idle) > 1 {
			which = fmt.Sprintf("qubit %d and %d more, so each is a logical qubit", idle[0]+1, len(idle)-1)
		}
		notes = append(notes, "no generator acts on "+which+" without any protection; is a generator missing?")
	}
	return notes
}
