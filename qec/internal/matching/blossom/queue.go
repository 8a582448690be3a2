package blossom

import "math/bits"

// event is a reminder to look at a node, or at a shrinking region, whose number it holds negated.
type event struct {
	time    int64
	subject int32
}

// queue is a radix heap: it hands out events in the order of time, provided that none is added for
// a time before the latest one handed out.
type queue struct {
	latest int64
	// Bucket b holds the events whose time first differs from latest in bit b − 1, from the top.
	buckets [64][]event
	filled  uint64 // has a bit for each bucket that is not empty
}

func (q *queue) reset() {
	for ; q.filled != 0; q.filled &= q.filled - 1 {
		b := bits.TrailingZeros64(q.filled)
		q.buckets[b] = q.buckets[b][:0]
	}
	q.latest = 0
}

func (q *queue) empty() bool { return q.filled == 0 }

func (q *queue) push(e event) {
	b := bits.Len64(uint64(e.time ^ q.latest))
	q.buckets[b] = append(q.buckets[b], e)
	q.filled |= 1 << b
}

// pop removes an earliest event from a queue that is not empty.
func (q *queue) pop() event {
	if q.filled&1 == 0 {
		q.advance()
	}
	due := q.buckets[0]
	last := len(due) - 1
	q.buckets[0] = due[:last]
	if last == 0 {
		q.filled &^= 1
	}
	return due[last]
}

// advance moves on to the earliest time, which spreads its bucket over those below.
func (q *queue) advance() {
	b := bits.TrailingZeros64(q.filled)
	events := q.buckets[b]
	q.buckets[b] = events[:0]
	q.filled &^= 1 << b
	earliest := events[0].time
	for _, e := range events[1:] {
		earliest = min(earliest, e.time)
	}
	q.latest = earliest
	for _, e := range events {
		q.push(e)
	}
}
