package schedule

import (
	"context"
	"slices"
)

// crew is the shards that share a pass which stops by its error. They have consecutive numbers, and
// each has one slot of every round.
type crew struct {
	first  int // the shard with slot 0, counted from 0
	size   int
	shards int
}

func (c crew) owner(slot int) int { return (c.first+slot)%c.shards + 1 }

// slotOf returns a shard's slot, and whether it has one.
func (c crew) slotOf(shard int) (int, bool) {
	slot := (shard - 1 - c.first + c.shards) % c.shards
	return slot, slot < c.size
}

// assignCrews gives all shards to each pass whose length is unknown. Those that the defaults keep to
// seconds divide the shards among them, since every member of a crew pays for the set-up.
func (e *evaluation) assignCrews(passes []*pass) {
	shards := e.Share.shards
	var brief []*pass
	for i, p := range passes {
		if !p.stopsByError {
			continue
		}
		p.crew = crew{first: i % shards, size: shards, shards: shards}
		if !slices.ContainsFunc(p.members, e.mayTakeLong) {
			brief = append(brief, p)
		}
	}
	for i, p := range brief {
		p.crew.size = (shards + len(brief) - 1) / len(brief)
		p.crew.first = i * p.crew.size % shards
	}
}

func (e *evaluation) mayTakeLong(m member) bool {
	return e.jobs[m.job].Tasks[0].RelativeError > 0 || m.design.Overtime > 0
}

// absent returns the members of a crew that have yet to draw their own share.
func (e *evaluation) absent(c crew) ([]int, error) {
	var shards []int
	for slot := range c.size {
		signed, err := e.roll().Has(c.owner(slot))
		if err != nil {
			return nil, err
		}
		if !signed {
			shards = append(shards, c.owner(slot))
		}
	}
	return shards, nil
}

// shareOut does this process's part of a pass that has a crew.
func (e *evaluation) shareOut(ctx context.Context, p *pass) error {
	_, isMember := p.crew.slotOf(e.Share.shard)
	if !isMember && !e.Share.IsMerge() {
		return nil
	}
	s, err := e.beginShift(ctx, p)
	if err != nil {
		return err
	}
	if e.Share.IsMerge() {
		return s.noteMissingShards()
	}
	if err := s.drawOwnShare(ctx); err != nil {
		return err
	}
	if len(s.open) > 0 {
		e.leftOpen = append(e.leftOpen, p)
	}
	return nil
}

// finishIfLast signs the roll, and completes each pass whose whole crew has signed.
func (e *evaluation) finishIfLast(ctx context.Context) error {
	if err := e.roll().Sign(e.Share.shard); err != nil {
		return err
	}
	for _, p := range e.leftOpen {
		absent, err := e.absent(p.crew)
		if err != nil {
			return err
		}
		if len(absent) > 0 {
			continue
		}
		s, err := e.beginShift(ctx, p)
		if err != nil {
			return err
		}
		if err := s.drawTheRest(ctx); err != nil {
			return err
		}
	}
	return nil
}
