package amplitude

import (
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/prepared"
)

// entryBits counts the bits of an entry's index. The factor i needs one if some product of the factors −i·P is a
// stabilizer with an imaginary phase.
func entryBits(c *prepared.Circuit) int {
	for _, set := range slices.Concat(c.Interfering, c.Relations) {
		if (c.Product(set).Phase+set.Weight())%2 == 1 {
			return c.LabelBits() + 1
		}
	}
	return c.LabelBits()
}

// Cost returns about the nanoseconds of one lane's cycle in a [Follower], with the composer Twirled or Coherent.
func Cost(c *prepared.Circuit, twirled bool) float64 {
	const (
		perAxis                  = 3
		perUpdate, perPlain      = 0.1, 1.5
		perProduct, perMoment    = 0.1, 3
		perPlainEntry, usualTies = 6, 4
		cachedBits, outOfCache   = 12, 2
	)
	group := logical.GroupOf(c.Circuit)
	bits := entryBits(c)
	entries := math.Ldexp(1, bits)
	// The doublings add up to two passes. Of the other steps, about half come before the table is large.
	updates := entries * (2 + float64(max(0, len(c.Axes)-bits))/2)
	syndromes := math.Ldexp(1, len(c.Checks))
	cost := perAxis*float64(len(c.Axes)) + group.StepCost(twirled)
	if bits > MaxBatchBits || !twirled && group.Way() == logical.Drawn {
		return cost + perPlain*updates + perPlainEntry*entries + syndromes*group.AddCost(twirled)
	}
	moments := group.Moments(twirled)
	products := syndromes * moments * math.Ldexp(1, bits-c.LabelBits())
	if c.Distance%2 == 0 {
		products *= usualTies
	}
	onTable := perUpdate*updates + perProduct*products
	if bits > cachedBits {
		onTable *= outOfCache
	}
	return cost + onTable + perMoment*moments
}
