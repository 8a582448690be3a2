package table

import (
	"math/rand/v2"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// Schedule is a sequence of butterflies on a real table. An entry stands for a label and the parity
// of an error's weight: even errors have real amplitudes and odd ones imaginary. Where all Z
// stabilizers have even weight the label fixes the parity, and the table has one entry per label.
type Schedule struct {
	// Updates counts the entries written in one cycle.
	Updates int
	steps   []lanes.Step
	labels  []uint32 // of each entry
	twirled bool     // entries are probabilities, not amplitudes
	groups  [][]int  // qubits behind each row; unset when twirled, where they cannot merge
}

// Schedule finds an order of the qubits in which the table doubles late.
func (t *Table) Schedule(twirled bool) *Schedule {
	const attempts = 200
	var groups [][]int
	if !twirled {
		t, groups = t.Merge()
	}
	rng := rand.New(rand.NewPCG(3, 3))
	var best *Schedule
	var bestBasis []uint32
	for range attempts {
		s, basis := greedySchedule(t.Columns, rng)
		if best == nil || s.Updates < best.Updates {
			best, bestBasis = s, basis
		}
	}
	best.twirled = twirled
	best.groups = groups
	best.labels = []uint32{0}
	for _, vector := range bestBasis {
		for _, label := range best.labels {
			best.labels = append(best.labels, label^vector)
		}
	}
	return best
}

// greedySchedule always doubles the table by the column that brings the most others into its span.
// Bit i of an entry's index adds basis[i] to its label.
func greedySchedule(columns []uint32, rng *rand.Rand) (s *Schedule, basis []uint32) {
	type pending struct {
		row  int
		rest uint32 // what the basis does not yet span of the column
		mask int64  // the part that it does span, as bits of an index
	}
	basis = []uint32{columns[rng.IntN(len(columns))]}
	var waiting []pending
	for _, row := range rng.Perm(len(columns)) {
		waiting = append(waiting, pending{row: row, rest: columns[row] ^ basis[0]})
	}
	s = &Schedule{}
	for size := int64(1); ; size *= 2 {
		counts := map[uint32]int{} // columns with equal rests enter the span together
		kept := waiting[:0]
		next := 0 // index in kept of the commonest rest
		for _, p := range waiting {
			if p.rest == 0 {
				s.add(lanes.Step{Size: size, Mask: p.mask, Row: int64(p.row)})
				continue
			}
			kept = append(kept, p)
			counts[p.rest]++
			if counts[p.rest] > counts[kept[next].rest] {
				next = len(kept) - 1
			}
		}
		if len(kept) == 0 {
			return s, basis
		}
		chosen := kept[next]
		s.add(lanes.Step{Size: size, Mask: size, Row: int64(chosen.row)})
		basis = append(basis, columns[chosen.row]^basis[0])
		pivot := chosen.rest & -chosen.rest
		waiting = kept[:0]
		for _, p := range kept {
			if p.rest&pivot != 0 {
				p.rest ^= chosen.rest
				p.mask ^= chosen.mask ^ size
			}
			if p.row != chosen.row {
				waiting = append(waiting, p)
			}
		}
	}
}

func (s *Schedule) add(step lanes.Step) {
	s.steps = append(s.steps, step)
	s.Updates += 2 * int(step.Size)
	if step.Mask == step.Size {
		s.Updates += 2 * int(step.Size)
	}
}

// Verdicts lists the entries that fail under one decoder, each with its partner in the other class.
type Verdicts struct {
	runs    [][]uint32
	weights *lanes.Matrix // from the two sums of each run to χZZ and χZI
	graded  []gradedEntry // in place of the two, where the failure weights are not just 0, ½ and 1
}

// run is a list of (partner, failing) entries that enter the channel with the same weights.
type run struct {
	pairs             []uint32
	zzSquare, zzCross float64
	zi                float64
}

// The kinds of run.
const (
	failingEven = iota
	failingOdd
	tied
	runKinds
)

// sumsPerRun counts what the kernel returns for a run: Σ failing² and Σ partner·failing.
const sumsPerRun = 2

// Two constant entries follow each table, at these distances past its end.
const (
	zeroEntry = iota
	oneEntry
	constantEntries
)

// entriesByLabel returns the entry at 2·label + parity, which is the constant zero where no error has both.
func (s *Schedule) entriesByLabel(labels int) []uint32 {
	entries := slices.Repeat([]uint32{uint32(len(s.labels) + zeroEntry)}, 2*labels)
	for entry, label := range s.labels {
		entries[2*label+uint32(entry&1)] = uint32(entry)
	}
	return entries
}

// Verdicts compiles the failure weight of each label.
func (s *Schedule) Verdicts(failure []float64) *Verdicts {
	if slices.ContainsFunc(failure, func(weight float64) bool { return weight != 0 && weight != 0.5 && weight != 1 }) {
		return s.gradedVerdicts(failure)
	}
	zero := uint32(len(s.labels) + zeroEntry)
	one := uint32(len(s.labels) + oneEntry)
	entries := s.entriesByLabel(len(failure))
	runs := [runKinds]run{
		failingEven: {zzSquare: 1, zi: -1},
		failingOdd:  {zzSquare: 1, zi: 1},
		tied:        {zzSquare: 0.5},
	}
	if s.twirled {
		// The entries are probabilities already, so they are multiplied by one and not squared.
		runs = [runKinds]run{failingEven: {zzCross: 1}, tied: {zzCross: 0.5}}
	}
	for entry, label := range s.labels {
		if failure[label] == 0 {
			continue
		}
		kind, partner := failingEven, one
		if !s.twirled {
			// Only a real and an imaginary amplitude together give χZI.
			parity := uint32(entry & 1)
			partner = entries[2*(label^classBit)+(1-parity)]
			if parity == 1 {
				kind = failingOdd
			}
		}
		if failure[label] == 0.5 {
			kind = tied
		}
		runs[kind].pairs = append(runs[kind].pairs, partner, uint32(entry))
	}
	v := &Verdicts{}
	var zz, zi []float64
	for _, r := range runs {
		if len(r.pairs) == 0 {
			continue
		}
		if count := len(r.pairs) / 2; count%2 == 1 {
			r.pairs = append(r.pairs, zero, zero) // the kernel takes two pairs at a time
		}
		v.runs = append(v.runs, r.pairs)
		zz = append(zz, r.zzSquare, r.zzCross)
		zi = append(zi, 0, r.zi)
	}
	v.weights = lanes.NewMatrix([][]float64{zz, zi}, 1)
	return v
}
