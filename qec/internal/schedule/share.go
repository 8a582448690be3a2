package schedule

import "github.com/proseqec/proseqec/qec/internal/lanes"

// MaxShards bounds the bookkeeping of a split run.
const MaxShards = 1 << 20

// Share is the part of a run that one process does.
type Share struct {
	shards int
	shard  int // counted from 1; nobody for a merge
}

const nobody = 0

// Everything is the share of a run that is not split.
func Everything() Share { return Share{shards: 1, shard: 1} }

// Shard is one of several equal shares, counted from 1.
func Shard(shard, shards int) Share { return Share{shards: shards, shard: shard} }

// Merge computes nothing, and only reads what so many shards have stored.
func Merge(shards int) Share { return Share{shards: shards, shard: nobody} }

// IsMerge reports whether the share computes nothing.
func (s Share) IsMerge() bool { return s.shard == nobody }

// IsPartial reports whether the share is one of several.
func (s Share) IsPartial() bool { return !s.IsMerge() && s.shards > 1 }

// Block returns a shard's part of a list of so many items, from first up to end.
func (s Share) Block(items int) (first, end int) {
	each, extra := items/s.shards, items%s.shards
	start := func(before int) int { return before*each + min(before, extra) }
	return start(s.shard - 1), start(s.shard)
}

// AllMissing is the error of a merge that needs every shard.
func (s Share) AllMissing() Missing {
	all := make(Missing, s.shards)
	for i := range all {
		all[i] = i + 1
	}
	return all
}

// wholeUnit is the slot that stands for a unit of work that cannot be split.
const wholeUnit = 0

// owner returns the shard that has a slot of the current unit of work. Rotating the slots spreads
// the units that are too small to split.
func (e *evaluation) owner(slot int) int { return (slot+e.unit)%e.Share.shards + 1 }

// owns reports whether this process is to do a slot of the current unit.
func (e *evaluation) owns(slot int) bool { return e.owner(slot) == e.Share.shard }

// noteMissing records that a slot is not in the store. Only a merge minds.
func (e *evaluation) noteMissing(slot int) {
	if e.Share.IsMerge() {
		e.missing[e.owner(slot)] = true
	}
}

// stretch is the samples numbered from first up to end.
type stretch struct{ first, end int }

// slot returns one of so many parts, as equal as can be. They are whole batches, but for the end of
// the last; so the first starts early if the stretch starts within a batch.
func (s stretch) slot(slot, count int) stretch {
	firstBatch := s.first / lanes.Width
	batches := (s.end+lanes.Width-1)/lanes.Width - firstBatch
	boundary := func(slot int) int { return min(s.end, (firstBatch+batches*slot/count)*lanes.Width) }
	return stretch{first: boundary(slot), end: boundary(slot + 1)}
}

// slots cuts the first so many samples into so many parts.
func slots(samples, count int) []stretch {
	stretches := make([]stretch, count)
	for slot := range stretches {
		stretches[slot] = stretch{end: samples}.slot(slot, count)
	}
	return stretches
}
