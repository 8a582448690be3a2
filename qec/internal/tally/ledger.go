package tally

import (
	"math/bits"
	"slices"
	"sort"
)

// Span holds the moments of the samples numbered from Start. Spans are the nodes of one fixed
// binary tree, so a range has the same moments whoever computed it.
type Span struct {
	Start int
	Moments
}

// End is the number after the span's last sample.
func (s Span) End() int { return s.Start + s.Count }

// Ledger collects spans in any order. The zero value is empty.
type Ledger struct{ spans []Span }

// Spans returns the disjoint spans in order. The slice is valid until the next Add.
func (l *Ledger) Spans() []Span { return l.spans }

// firstEndingAfter returns the index of the first span that ends after the sample.
func (l *Ledger) firstEndingAfter(sample int) int {
	return sort.Search(len(l.spans), func(i int) bool { return l.spans[i].End() > sample })
}

// Add enters a span. Samples that are already there count once.
func (l *Ledger) Add(s Span) {
	i := l.firstEndingAfter(s.Start)
	if i < len(l.spans) && l.spans[i].contains(s) {
		return
	}
	// Nodes of one tree are nested or disjoint, so s contains every span that it meets.
	after := max(i, l.firstEndingAfter(s.End()))
	l.spans = slices.Replace(l.spans, i, after, s)
	l.mergeUpwards(i)
}

// mergeUpwards replaces span i and its sibling by their parent, for as long as a sibling is there.
func (l *Ledger) mergeUpwards(i int) {
	for {
		left := i
		if l.spans[i].isRightHalf() {
			left--
		}
		right := left + 1
		if left < 0 || right >= len(l.spans) || !siblings(l.spans[left], l.spans[right]) {
			return
		}
		l.spans[left].Moments = l.spans[left].Merge(l.spans[right].Moments)
		l.spans = slices.Delete(l.spans, right, right+1)
		i = left
	}
}

func (s Span) contains(other Span) bool { return s.Start <= other.Start && s.End() >= other.End() }

// isRightHalf reports whether a full node starts at an odd multiple of its length.
func (s Span) isRightHalf() bool { return s.Start&s.Count != 0 }

// siblings reports whether two spans are the halves of one node of the tree.
func siblings(left, right Span) bool {
	if left.Count != right.Count || left.End() != right.Start {
		return false
	}
	powerOfTwo := bits.OnesCount(uint(left.Count)) == 1
	return powerOfTwo && left.Start%(2*left.Count) == 0
}

// Covers reports whether every sample in [start, end) is there.
func (l *Ledger) Covers(start, end int) bool {
	for _, s := range l.spans[l.firstEndingAfter(start):] {
		if s.Start > start {
			break
		}
		start = s.End()
	}
	return start >= end
}

// Total merges all spans.
func (l *Ledger) Total() (total Moments) {
	for _, s := range l.spans {
		total = total.Merge(s.Moments)
	}
	return total
}
