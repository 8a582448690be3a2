package engine

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/protocol"
)

// composer is the Engine for independent cycles. For each rule it carries Γ − 1, where
// Γ = Π (1 − 2χZZ + 2i·sign·χZI); forming 1 − Γ at the end would lose the digits of a small infidelity.
type composer struct {
	cycle     Cycle
	tracks    []*track // one for each distinct rule
	byReadout []*track
	rotation  *lanes.Polynomial // nil unless a readout has one

	// Rows are allocated apart from the struct, which aligns them for the vector kernels.
	channel     *[2]lanes.Row // of the latest cycle
	refocused   *[2]lanes.Row // the same, as the decoupling bound sees it
	sumZZ       []lanes.Row   // one row
	rotationNow []lanes.Row   // one row: the polynomial in the latest cycle
}

// track carries one rule along the cycles.
type track struct {
	rule        protocol.Rule
	rotates     bool
	offset      *[2]lanes.Row // the real and imaginary parts of Γ − 1
	sumRotation []lanes.Row   // one row
}

// The places in a track's offset.
const (
	realPart = iota
	imaginaryPart
)

// add and subtract accumulate one row into another.
var (
	add      = lanes.NewMatrix([][]float64{{1}}, 1)
	subtract = lanes.NewMatrix([][]float64{{1}}, -1)
)

func newComposer(cycle Cycle, readouts []Readout) *composer {
	c := &composer{
		cycle:       cycle,
		channel:     new([2]lanes.Row),
		refocused:   new([2]lanes.Row),
		sumZZ:       make([]lanes.Row, 1),
		rotationNow: make([]lanes.Row, 1),
	}
	byRule := map[protocol.Rule]*track{}
	for _, readout := range readouts {
		t := byRule[readout.Rule]
		if t == nil {
			t = &track{rule: readout.Rule, offset: new([2]lanes.Row), sumRotation: make([]lanes.Row, 1)}
			byRule[readout.Rule] = t
			c.tracks = append(c.tracks, t)
		}
		if readout.Rotation != nil {
			t.rotates = true
			c.rotation = readout.Rotation // it follows from the view, so all readouts have the same
		}
		c.byReadout = append(c.byReadout, t)
	}
	return c
}

func (c *composer) Start(key uint64) {
	c.cycle.Seed(key)
	clear(c.sumZZ)
	for _, t := range c.tracks {
		clear(t.offset[:])
		clear(t.sumRotation)
	}
}

func (c *composer) Step(cycle int, angles []lanes.Row) {
	c.cycle.Channel(cycle, angles, c.channel)
	add.Apply(c.sumZZ, c.channel[ZZ:], 1)
	if c.rotation != nil {
		c.rotation.Evaluate(&c.rotationNow[0], angles)
	}
	for _, t := range c.tracks {
		if t.rule.Modulus {
			Refocus(&c.refocused[ZZ], c.channel)
			lanes.Compose(t.offset, c.refocused, 0)
			continue
		}
		sign := t.rule.Sign(cycle)
		lanes.Compose(t.offset, c.channel, sign)
		switch {
		case t.rotates && sign > 0:
			add.Apply(t.sumRotation, c.rotationNow, 1)
		case t.rotates:
			subtract.Apply(t.sumRotation, c.rotationNow, 1)
		}
	}
}

// Refocus writes the χZZ that is left when a cycle's rotation is undone: (1 − |γ|)/2, where
// γ = 1 − 2χZZ + 2iχZI. It is written as (1 − |γ|²)/(2 + 2|γ|) to keep its digits.
func Refocus(into *lanes.Row, channel *[2]lanes.Row) {
	for lane, zz := range &channel[ZZ] {
		zi := channel[ZI][lane]
		modulus := math.Sqrt((1-2*zz)*(1-2*zz) + 4*zi*zi)
		into[lane] = 2 * max(0, zz*(1-zz)-zi*zi) / (1 + modulus)
	}
}

func (c *composer) Read(readout int, into *Reading) {
	t := c.byReadout[readout]
	for lane, offset := range &t.offset[realPart] {
		into.Loss[lane] = -offset
	}
	into.Turn = t.offset[imaginaryPart]
	into.SumZZ = c.sumZZ[0]
	into.Rotation = t.sumRotation[0]
}
