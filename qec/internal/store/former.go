package store

import (
	"fmt"
	"strconv"

	"github.com/proseqec/proseqec/qec/internal/digest"
	"github.com/proseqec/proseqec/qec/internal/tally"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// This file spells the keys as the first release did, so that its folders still open. Nothing is
// written under them, and they must never change.

func formerName(parts ...string) Key {
	d := digest.New()
	for _, part := range parts {
		d.Text(part)
	}
	return Key(d.Key())
}

func formerTaskName(t task.Task, kind string, more ...string) Key {
	signs := fmt.Sprint([]uint64(t.Encoding().Signs))
	rule := t.Rule()
	modulus := strconv.FormatBool(rule.Modulus)
	parts := []string{kind, t.FormerContent, signs, rule.Pattern, modulus, strconv.Itoa(t.Cycles)}
	return formerName(append(parts, more...)...)
}

func formerSamplesName(t task.Task) Key {
	return formerTaskName(t, "samples", strconv.FormatUint(t.Seed, 10), strconv.FormatBool(t.Plain))
}

func formerAnalyticName(t task.Task) Key {
	return formerTaskName(t, "analytic", string(t.Method), string(t.Protocol))
}

func formerSequenceName(t task.Task) Key {
	return formerTaskName(t, "sequence", strconv.FormatUint(t.Seed, 10))
}

func formerSearchName(t task.Task, kind string) Key {
	protocol := t.Protocol.ForRanking()
	settings := fmt.Sprintf("%d%s%t %d %d", t.Cycles, protocol, t.Method.IsCumulant(), t.Seed, int64(t.SearchTime))
	return formerName(kind, t.FormerContent, settings)
}

// FormerSearchIsAmbiguous reports whether another task has the same former key. That key ran the
// cycles and the protocol together, so 300 cycles of "01" read as 3000 cycles of "1".
func FormerSearchIsAmbiguous(t task.Task) bool {
	if !t.Protocol.IsSequence() {
		return false
	}
	couldGiveABit := len(t.Protocol) > 1
	couldTakeADigit := t.Cycles >= 10 && t.Cycles%10 <= 1
	return couldGiveABit || couldTakeADigit
}

func formerChoiceName(t task.Task) Key {
	if FormerSearchIsAmbiguous(t) {
		return ""
	}
	return formerSearchName(t, "prose")
}

func formerRankingName(t task.Task) Key {
	if FormerSearchIsAmbiguous(t) {
		return ""
	}
	sampling := fmt.Sprintf("%s%d %v %t", t.Method, t.Samples, t.RelativeError, t.Plain)
	return formerName(string(formerSearchName(t, "ranking")), sampling)
}

// HasFormer reports whether anything that was read is from the first release.
func (s *Store) HasFormer() bool { return s.hasFormer }

// FormerMoments returns the first release's moments of the first so many samples, for each task and
// each pair of a job, and whether the store holds them all.
func (s *Store) FormerMoments(job task.Job, samples int) (ofTasks, ofPairs []tally.Moments, found bool, err error) {
	var keys []Key
	for _, t := range job.Tasks {
		keys = append(keys, formerSamplesName(t))
	}
	for _, pair := range job.Pairs {
		keys = append(keys, formerName("difference", string(keys[pair.First]), string(keys[pair.Second])))
	}
	var moments []tally.Moments
	for _, key := range keys {
		var ledger tally.Ledger
		err := s.Restore(key, &ledger, samples)
		if err != nil || !ledger.Covers(0, samples) {
			return nil, nil, false, err
		}
		moments = append(moments, ledger.Total())
	}
	return moments[:len(job.Tasks)], moments[len(job.Tasks):], true, nil
}
