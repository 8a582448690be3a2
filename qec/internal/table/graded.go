package table

import "github.com/proseqec/proseqec/qec/internal/lanes"

// gradedEntry is an entry whose label fails with any chance, as after flips. It adds
// zz·entry·factor to χZZ, and zi·entry·partner to χZI.
type gradedEntry struct {
	entry, factor, partner uint32
	zz, zi                 float64
}

func (s *Schedule) gradedVerdicts(failure []float64) *Verdicts {
	entries := s.entriesByLabel(len(failure))
	v := &Verdicts{graded: make([]gradedEntry, len(s.labels))}
	for entry, label := range s.labels {
		g := gradedEntry{entry: uint32(entry), zz: failure[label]}
		if s.twirled {
			g.factor = uint32(len(s.labels) + oneEntry) // the entries are probabilities already
		} else {
			parity := uint32(entry & 1)
			g.factor = g.entry
			g.partner = entries[2*(label^classBit)+(1-parity)]
			// The two classes of a syndrome turn in opposite senses, so only the excess of one counts.
			g.zi = max(0, failure[label]-failure[label^classBit]) * (2*float64(parity) - 1)
		}
		v.graded[entry] = g
	}
	return v
}

// sumGraded writes the channel of the lanes whose table is given.
func (v *Verdicts) sumGraded(table []lanes.Vec, zz, zi *lanes.Vec) {
	*zz, *zi = lanes.Vec{}, lanes.Vec{}
	for i := range v.graded {
		g := &v.graded[i]
		entry, factor := &table[g.entry], &table[g.factor]
		for lane := range entry {
			zz[lane] += g.zz * entry[lane] * factor[lane]
		}
		if g.zi == 0 {
			continue
		}
		partner := &table[g.partner]
		for lane := range entry {
			zi[lane] += g.zi * entry[lane] * partner[lane]
		}
	}
}
