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

// slots cuts samples into so many stretches of whole batches, as equal as can be.
func slots(samples, count int) []stretch {
	batches := (samples + lanes.Width - 1) / lanes.Width
	stretches := make([]stretch, count)
	for slot := range stretches {
		stretches[slot].first = batches * slot / count * lanes.Width
		stretches[slot].end = min(samples, batches*(slot+1)/count*lanes.Width)
	}
	return stretches
}
