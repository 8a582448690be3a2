package qec

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/go-gota/gota/dataframe"

	"github.com/proseqec/proseqec/plotting"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// MaxQubits is the most qubits that a code may have.
const MaxQubits = stabilizer.MaxQubits

// Code is a validated [[n,k]] stabilizer code, made by [NewCode] or [NewCSSCode]. It never changes.
type Code struct {
	inner *prepared.Code
	info  CodeInfo

	// Copies share these, as long as they hold for them.
	circuits *circuitCache
	distance func() string
}

// CodeInfo is what a code carries besides its generators.
type CodeInfo struct {
	// Name labels the code in tables and plots.
	Name string
	// Coordinates has a point per qubit, in one to three dimensions. Noise that decays with
	// distance and the lattice drawing need them.
	Coordinates [][]float64
	// Notes are shown with every result, such as what was assumed in reading a file.
	Notes []string
	// Logicals chooses the logical operators, as Pauli strings in the order X1, Z1, X2, Z2, …. They say what
	// each logical qubit is, and leave the infidelity of the whole block as it is. They also confirm k, so
	// results no longer note it.
	Logicals []string
}

// NewCode builds a code from Pauli strings such as "XZZXI" or "-ZZ_". Generators may be redundant.
// A code with several logical qubits says so in its results, since a forgotten generator is the usual cause.
func NewCode(generators ...string) (*Code, error) {
	inner, err := prepared.New(generators)
	if err != nil {
		return nil, err
	}
	return &Code{
		inner:    inner,
		info:     CodeInfo{Name: fmt.Sprintf("[[%d,%d]]", inner.N, inner.K)},
		circuits: &circuitCache{},
		distance: sync.OnceValue(func() string { return describeDistance(inner) }),
	}, nil
}

// NewCSSCode builds a code from check matrices of zeros and ones. Its generators are the rows of
// hx, then those of hz.
func NewCSSCode(hx, hz [][]int) (*Code, error) {
	xGenerators, err := pauliRows('X', hx)
	if err != nil {
		return nil, err
	}
	zGenerators, err := pauliRows('Z', hz)
	if err != nil {
		return nil, err
	}
	return NewCode(slices.Concat(xGenerators, zGenerators)...)
}

// pauliRows writes each row of a check matrix with the letter at its ones.
func pauliRows(letter byte, matrix [][]int) ([]string, error) {
	letters := [2]byte{'I', letter}
	var generators []string
	for i, row := range matrix {
		generator := make([]byte, len(row))
		for q, entry := range row {
			if entry != 0 && entry != 1 {
				return nil, fmt.Errorf("the matrix H_%c has %d in row %d, column %d; entries are 0 or 1",
					letter, entry, i+1, q+1)
			}
			generator[q] = letters[entry]
		}
		generators = append(generators, string(generator))
	}
	return generators, nil
}

// With returns a copy of the code with the fields that info sets.
func (c *Code) With(info CodeInfo) (*Code, error) {
	changed := *c
	changed.info.Name = cmp.Or(info.Name, c.info.Name)
	changed.info.Notes = slices.Concat(c.info.Notes, info.Notes)
	if info.Logicals != nil {
		if err := changed.chooseLogicals(info.Logicals); err != nil {
			return nil, err
		}
	}
	if info.Coordinates == nil {
		return &changed, nil
	}
	if len(info.Coordinates) != c.Qubits() {
		return nil, fmt.Errorf("there are coordinates for %d qubits, and the code has %d",
			len(info.Coordinates), c.Qubits())
	}
	const mostDimensions = 3
	dimensions := len(info.Coordinates[0])
	notFinite := func(x float64) bool { return !finite(math.Abs(x)) }
	changed.info.Coordinates = nil
	for q, point := range info.Coordinates {
		fits := len(point) == dimensions && dimensions >= 1 && dimensions <= mostDimensions
		if !fits || slices.ContainsFunc(point, notFinite) {
			return nil, fmt.Errorf("qubit %d has the coordinates %v; give every qubit the same one to three "+
				"finite numbers",
				q+1, point)
		}
		changed.info.Coordinates = append(changed.info.Coordinates, slices.Clone(point))
	}
	return &changed, nil
}

// String returns the code's name.
func (c *Code) String() string { return c.info.Name }

// Qubits returns n.
func (c *Code) Qubits() int { return c.inner.N }

// Distance returns d_Z, the least weight of a logical operator made of Z alone.
func (c *Code) Distance() int { return c.inner.Distance }

// LogicalZ returns the logical Z of least weight that fixes the sign of χZI, such as "Z1Z2Z3". It is made
// of Z alone, whatever [CodeInfo.Logicals] chose. With several logical qubits it is one of the
// lightest such operators.
func (c *Code) LogicalZ() string { return stabilizer.Name('Z', c.inner.LogicalZ) }

// ZStabilizers returns a basis of the stabilizers made of Z alone, such as "Z3Z6", with a minus
// where that operator is −1 in the conventional codespace. Only their signs affect Z rotations.
func (c *Code) ZStabilizers() []string {
	names := make([]string, len(c.inner.ZStabilizers))
	for j, s := range c.inner.ZStabilizers {
		names[j] = stabilizer.Name('Z', s)
		if s.Dot(c.inner.Conventional()) {
			names[j] = "-" + names[j]
		}
	}
	return names
}

// DataFrame lists the generators as they were given.
func (c *Code) DataFrame() dataframe.DataFrame {
	generators := c.inner.Generators
	return frame(len(generators), column("generator", func(i int) int { return i + 1 }),
		column("pauli", func(i int) string { return generators[i].String() }))
}

// Show displays the generators and what Z errors see of the code. It adds the logical operators, if
// there are several logical qubits or they were chosen.
func (c *Code) Show() {
	fmt.Printf("%s: %d qubits, d_Z = %d, logical Z = %s\n", c, c.Qubits(), c.Distance(), c.LogicalZ())
	fmt.Println("Z stabilizers:", cmp.Or(strings.Join(c.ZStabilizers(), ", "), "none"))
	if c.LogicalQubits() > 1 || c.info.Logicals != nil {
		fmt.Printf("k = %d, %s, with the logical operators\n%s\n", c.LogicalQubits(), c.distance(), c.logicalLines())
	}
	plotting.Show(c.DataFrame(), c.notes()...)
}
