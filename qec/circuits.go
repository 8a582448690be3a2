package qec

import (
	"slices"
	"strings"
	"sync"

	"github.com/proseqec/proseqec/qec/internal/memo"
	"github.com/proseqec/proseqec/qec/internal/prepared"
)

// circuitCache keeps a code's circuits, since the points of a sweep mostly have the same axes.
type circuitCache struct {
	lock   sync.Mutex
	byAxes memo.Map[string, *prepared.Circuit]
}

// circuit returns the rotations about the axes, or nil in the paper's model.
func (c *cycleAxes) circuit() (*prepared.Circuit, error) {
	const mostKept = 16
	all := c.all()
	if c.code.LogicalQubits() == 1 && all.onePerQubit() && !slices.ContainsFunc(c.axes, flipsBits) {
		return nil, nil
	}
	var key strings.Builder
	for _, axis := range c.axes {
		key.WriteString(axisKey(axis))
	}
	cache := c.code.circuits
	cache.lock.Lock()
	defer cache.lock.Unlock()
	if len(cache.byAxes) > mostKept {
		clear(cache.byAxes)
	}
	return cache.byAxes.Get(key.String(), func() (*prepared.Circuit, error) { return c.code.inner.NewCircuit(c.axes) })
}
