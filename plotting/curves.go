package plotting

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/plot"
)

// curves is the content of a line plot. This file decides where its points go.
type curves struct {
	series      []*curve
	dashNames   []string
	categorical bool
	joined      bool // lines run from point to point
	categories  []string

	logX, logY   bool
	below, above *standIn // for 0 or −∞, and for +∞
}

func (c *curves) each(visit func(sample)) {
	for _, s := range c.series {
		for _, part := range s.parts() {
			for _, point := range part {
				visit(point)
			}
		}
	}
}

func (c *curves) rescale(p *plot.Plot, logX, logY bool) {
	if logX != c.logX {
		c.fitX(&p.X, logX)
	}
	if logY != c.logY {
		c.fitY(&p.Y, logY)
	}
}

func (c *curves) isBelow(x float64) bool { return c.logX && x == 0 || !c.logX && math.IsInf(x, -1) }

func (c *curves) fitX(a *plot.Axis, log bool) {
	if c.categorical {
		applyNames(a, c.categories)
		return
	}
	c.logX, c.below, c.above = log, nil, nil
	data := emptyInterval(log)
	var below, above bool
	c.each(func(s sample) {
		data.include(s.x)
		below, above = below || c.isBelow(s.x), above || math.IsInf(s.x, 1)
	})
	data = data.opened()
	axis := interval{data.at(-0.04), data.at(1.04), log}
	if below {
		c.below = &standIn{plot.Tick{Value: data.at(-0.13), Label: "−∞"}, data.at(-0.06)}
		axis.lo = data.at(-0.17)
		if log {
			c.below.Label = "0"
		}
	}
	if above {
		c.above = &standIn{plot.Tick{Value: data.at(1.13), Label: "∞"}, data.at(1.06)}
		axis.hi = data.at(1.17)
	}
	axis.apply(a)
	a.Tick.Marker = numberTicks{log: log, count: 7, below: c.below, above: c.above}
}

func (c *curves) fitY(a *plot.Axis, log bool) {
	c.logY = log
	data := emptyInterval(log)
	c.each(func(s sample) {
		if !drawable(s.y, log) {
			return
		}
		data.include(s.y)
		if s.err > 0 {
			data.include(s.y + s.err)
			// A bar that reaches almost to zero must not stretch a log axis over empty decades.
			if !log || s.y-s.err > s.y/10 {
				data.include(s.y - s.err)
			}
		}
	})
	data = data.opened()
	interval{data.at(-0.06), data.at(1.06), log}.apply(a)
}

// place returns the position of s along the x axis, and whether the point can be drawn.
func (c *curves) place(s sample) (x float64, ok bool) {
	switch {
	case !drawable(s.y, c.logY):
		return 0, false
	case c.isBelow(s.x):
		return c.below.Value, true
	case math.IsInf(s.x, 1):
		return c.above.Value, true
	}
	return s.x, drawable(s.x, c.logX)
}

func (c *curves) omitted() string {
	var tally omissions
	c.each(func(s sample) {
		_, ok := c.place(s)
		tally.add(ok, c.logY && s.y <= 0 || c.logX && s.x < 0)
	})
	return tally.describe("point")
}

// omissions counts the values that a figure cannot show.
type omissions struct{ total, notPositive, notFinite int }

func (o *omissions) add(shown, notPositive bool) {
	o.total++
	switch {
	case shown:
	case notPositive:
		o.notPositive++
	default:
		o.notFinite++
	}
}

func (o omissions) describe(thing string) string {
	if o.total == 0 {
		return "No data."
	}
	var reasons []string
	if o.notPositive > 0 {
		reasons = append(reasons, counted(o.notPositive, thing)+" zero or negative on a log scale")
	}
	if o.notFinite > 0 {
		reasons = append(reasons, counted(o.notFinite, thing)+" missing, infinite or out of range")
	}
	if reasons == nil {
		return ""
	}
	return "Not shown: " + strings.Join(reasons, "; ") + "."
}

func counted(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return fmt.Sprint(n, " ", thing)
}
