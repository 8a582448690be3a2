package store

import "github.com/proseqec/proseqec/qec/internal/task"

// Roll says which shards of a run have drawn their own share. Samples cannot show that where a job
// stops by its error, as each shard decides how far its share goes.
type Roll struct {
	store  *Store
	run    Key
	shards int
}

// Roll returns that of some settled jobs in so many shards.
func (s *Store) Roll(jobs []task.Job, shards int) Roll {
	return Roll{store: s, run: QuestionKey("run", jobs), shards: shards}
}

func (r Roll) key(shard int) Key {
	type signature struct {
		Generation    int
		Run           Key
		Shard, Shards int
	}
	return keyOf("roll", signature{Generation: generation, Run: r.run, Shard: shard, Shards: r.shards})
}

// Has reports whether a shard has signed.
func (r Roll) Has(shard int) (bool, error) {
	if err := r.store.load(); err != nil {
		return false, err
	}
	_, signed := r.store.findings[r.key(shard)]
	return signed, nil
}

// Sign enters a shard. It reaches the disk before the others' logs are read again, so that of two
// shards that sign at once, at least one sees both.
func (r Roll) Sign(shard int) error {
	signed, err := r.Has(shard)
	if err != nil {
		return err
	}
	if !signed {
		r.store.queue(record{Key: r.key(shard), finding: finding{Text: "share drawn"}})
	}
	if err := r.store.Flush(); err != nil {
		return err
	}
	r.store.Refresh()
	if r.store.log == nil {
		return nil
	}
	return saveError(r.store.log.Sync())
}
