package amplitude

import (
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/gf2"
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

// These are nanoseconds, but for the factor outOfCache on tables with more than cachedBits.
const (
	perAxis                = 3
	perUpdate, perPlain    = 0.1, 1.5
	perProduct, perMoment  = 0.1, 3
	cachedBits, outOfCache = 12, 2
)

// updatesOf counts those of the entries in a cycle. The doublings add up to two passes. Of the other steps, about
// half come before the table is large.
func updatesOf(c *prepared.Circuit, bits int) float64 {
	return math.Ldexp(2+float64(max(0, len(c.Axes)-bits))/2, bits)
}

// Cost returns about the nanoseconds of one lane's cycle in a [Follower], with the composer Twirled or Coherent.
func Cost(c *prepared.Circuit, twirled bool) float64 {
	const perPlainEntry, usualTies = 6, 4
	group := logical.GroupOf(c.Circuit)
	bits := entryBits(c)
	entries := math.Ldexp(1, bits)
	updates := updatesOf(c, bits)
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

// TableCost returns about the nanoseconds of one lane's cycle in an [Evaluator].
func TableCost(c *prepared.Circuit) float64 {
	bits := entryBits(c)
	onTable := perUpdate * updatesOf(c, bits)
	if bits > cachedBits {
		onTable *= outOfCache
	}
	return perAxis*float64(len(c.Axes)) + onTable
}

// FlippedCost is Cost with flips, which give a syndrome every class as a correction. It is only for tables and
// composers that the vector kernels take.
func FlippedCost(f prepared.Flipped, twirled bool) float64 {
	const perSingleProduct, perTerm = 2, 0.1
	c := f.Rotations
	all := logical.GroupOf(f.Errors.Circuit)
	classes := math.Ldexp(1, len(c.Classes))
	entries := math.Ldexp(1, entryBits(c))
	products, terms := entries, entries*float64(all.Classes())
	switch {
	case twirled, all.Way() == logical.Held && hasRealAmplitudes(c):
	case all.Way() == logical.Held:
		products += entries * classes / 2
		terms *= all.Moments(false) / all.Moments(true)
	default:
		products *= classes / 2
		terms *= classes
	}
	return TableCost(c) + all.StepCost(twirled) + perMoment*all.Moments(twirled) +
		perSingleProduct*products + perTerm*terms
}

// hasRealAmplitudes reports whether those of each syndrome have one phase, so that no moment has an imaginary part.
func hasRealAmplitudes(c *prepared.Circuit) bool {
	isOdd := func(set gf2.Vec) bool { return set.Weight()%2 == 1 }
	return c.Commutes() && !slices.ContainsFunc(slices.Concat(c.Logicals, c.Interfering, c.Relations), isOdd)
}
