package qec

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/memo"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/rotation"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// This file turns each source's About into axes, the Pauli operators that its angles turn about.

const aboutForms = `write "X", "Y" or "Z" for each qubit in turn, "ZZ" for each pair of nearest neighbours, ` +
	"or a Pauli string with one of I, X, Y, Z per qubit"

var errTooManyAxes = fmt.Errorf("about gives a cycle more than the limit of %d angles", rotation.MaxAxes)

// cycleAxes are the distinct axes of all sources, in the order in which they act.
type cycleAxes struct {
	code     *Code
	axes     []stabilizer.Pauli
	rowOf    map[string]int // by axisKey
	byAbout  memo.Map[string, sourceAxes]
	warnings []string
}

// newCycleAxes lists the axes of a noise, before any of it is compiled.
func newCycleAxes(n Noise, code *Code) (*cycleAxes, error) {
	c := &cycleAxes{code: code, rowOf: map[string]int{}}
	err := orNoiseless(n).declare(c)
	if err == nil && len(c.axes) == 0 {
		err = c.declare(nil)
	}
	return c, err
}

func axisKey(axis stabilizer.Pauli) string { return axis.X.Key() + axis.Z.Key() }

// declare enters a source's axes. Those that an earlier angle has keep their place.
func (c *cycleAxes) declare(about []string) error {
	_, err := c.byAbout.Get(aboutKey(about), func() (sourceAxes, error) { return c.add(about) })
	return err
}

// aboutKey tells nil, which stands for Z, from an empty list, which is refused.
func aboutKey(about []string) string { return fmt.Sprintf("%#v", about) }

func (c *cycleAxes) add(about []string) (sourceAxes, error) {
	if about == nil {
		about = []string{"Z"}
	}
	if len(about) == 0 {
		return sourceAxes{}, errors.New("about is empty; " + aboutForms)
	}
	source := sourceAxes{code: c.code}
	for _, entry := range about {
		axes, err := c.parse(strings.TrimSpace(entry))
		if err != nil {
			return sourceAxes{}, err
		}
		source.axes = append(source.axes, axes...)
		if len(source.axes) > rotation.MaxAxes {
			return sourceAxes{}, errTooManyAxes
		}
	}
	for _, axis := range source.axes {
		key := axisKey(axis)
		if _, known := c.rowOf[key]; !known {
			c.rowOf[key] = len(c.axes)
			c.axes = append(c.axes, axis)
		}
		source.placement.Rows = append(source.placement.Rows, c.rowOf[key])
	}
	if len(c.axes) > rotation.MaxAxes {
		return sourceAxes{}, errTooManyAxes
	}
	return source, nil
}

// parse returns the axes of one entry of About.
func (c *cycleAxes) parse(entry string) ([]stabilizer.Pauli, error) {
	n := c.code.Qubits()
	switch name := strings.ToUpper(entry); {
	case name == "X" || name == "Y" || name == "Z":
		return rotation.About(name[0], n), nil
	case name == "ZZ" && n != 2: // on two qubits both readings agree, and the string needs no coordinates
		return c.neighbourAxes()
	}
	const longestShown = 60
	shown := fmt.Sprintf("about has %.*q", longestShown, entry)
	axis, err := stabilizer.Parse(entry)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s; %s", shown, aboutForms)
	case axis.Qubits() != n:
		return nil, wrongCount("%s, with %d letters, and the code has %d qubits; %s",
			shown, axis.Qubits(), n, aboutForms)
	case axis.Support().Weight() == 0:
		return nil, fmt.Errorf("%s, the identity, which turns nothing; leave it and its angle out", shown)
	case axis.Negative():
		return nil, fmt.Errorf("%s, which has a sign; leave the sign out, and invert its angle", shown)
	}
	return []stabilizer.Pauli{stabilizer.NewPauli(axis.X, axis.Z, n)}, nil
}

// neighbourAxes returns ZZ on each pair of nearest neighbours.
func (c *cycleAxes) neighbourAxes() ([]stabilizer.Pauli, error) {
	code := c.code
	n := code.Qubits()
	if code.info.Coordinates == nil {
		return nil, fmt.Errorf(`about "ZZ" needs to know which qubits are neighbours, and the code %s has no `+
			"coordinates; give it some, or list the pairs as Pauli strings with a letter per qubit", code)
	}
	near := newNeighbourhood(code.info.Coordinates)
	var axes []stabilizer.Pauli
	for first, second := range near.pairs {
		if len(axes) == rotation.MaxAxes {
			return nil, errTooManyAxes
		}
		axes = append(axes, stabilizer.NewPauli(gf2.New(n), gf2.New(n, first, second), n))
	}
	if len(axes) == 0 {
		return nil, errors.New(`about "ZZ" needs two or more qubits`)
	}
	if len(near.pieces(gf2.Range(n))) > 1 {
		c.warnings = append(c.warnings, `about "ZZ" takes only the pairs at the least distance of all, and here `+
			"they leave some qubits unconnected; to couple those too, list the pairs as Pauli strings")
	}
	c.warnings = append(c.warnings, code.wrapWarnings()...)
	return axes, nil
}

// of returns the axes of a source that has been declared.
func (c *cycleAxes) of(about []string) sourceAxes {
	source := c.byAbout[aboutKey(about)]
	source.placement.Size = len(c.axes)
	return source
}

// all returns the cycle's axes as those of one source.
func (c *cycleAxes) all() sourceAxes {
	return sourceAxes{code: c.code, axes: c.axes, placement: noise.InOrder(len(c.axes))}
}

// sourceAxes are what the angles of one source turn about, in its own order, repeats included.
type sourceAxes struct {
	code      *Code
	axes      []stabilizer.Pauli
	placement noise.Placement
}

func (s sourceAxes) count() int { return len(s.axes) }

// onePerQubit reports whether angle i is about qubit i alone, for every qubit.
func (s sourceAxes) onePerQubit() bool {
	for q, axis := range s.axes {
		support := axis.Support()
		if support.Weight() != 1 || support.First() != q {
			return false
		}
	}
	return len(s.axes) == s.code.Qubits()
}

func flipsBits(axis stabilizer.Pauli) bool { return axis.X.Weight() > 0 }

// dephases reports whether every axis is the Z of a single qubit.
func dephases(axes []stabilizer.Pauli) bool {
	other := func(axis stabilizer.Pauli) bool { return flipsBits(axis) || axis.Z.Weight() > 1 }
	return !slices.ContainsFunc(axes, other)
}

// positions returns the mean of each axis' qubits, or nil if the code has no coordinates.
func (s sourceAxes) positions() [][]float64 {
	points := s.code.info.Coordinates
	if points == nil {
		return nil
	}
	positions := make([][]float64, len(s.axes))
	for i, axis := range s.axes {
		positions[i] = make([]float64, len(points[0]))
		qubits := axis.Support().Ones()
		for _, q := range qubits {
			for dimension, x := range points[q] {
				positions[i][dimension] += x / float64(len(qubits))
			}
		}
	}
	return positions
}

// angles returns the number of angles, with the words for them.
func (s sourceAxes) angles() angleCount {
	if s.onePerQubit() {
		return angleCount{n: len(s.axes)}
	}
	return angleCount{n: len(s.axes), axes: s.axes}
}
