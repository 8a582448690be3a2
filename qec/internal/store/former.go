package store

import (
	"fmt"
	"strconv"

	"github.com/proseqec/proseqec/qec/internal/digest"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// This file spells the keys as the first release did, so that its folders still open. Nothing is
// written under them, and they must never change.

func formerName(parts ...string) string {
	d := digest.New()
	for _, part := range parts {
		d.Text(part)
	}
	return d.Key()
}

func formerTaskName(t task.Task, kind string, more ...string) string {
	signs := fmt.Sprint([]uint64(t.Encoding().Signs))
	rule := t.Rule()
	modulus := strconv.FormatBool(rule.Modulus)
	parts := []string{kind, t.FormerContent, signs, rule.Pattern, modulus, strconv.Itoa(t.Cycles)}
	return formerName(append(parts, more...)...)
}

func formerSamplesName(t task.Task) string {
	return formerTaskName(t, "samples", strconv.FormatUint(t.Seed, 10), strconv.FormatBool(t.Plain))
}

func formerAnalyticName(t task.Task) string {
	return formerTaskName(t, "analytic", string(t.Method), string(t.Protocol))
}

func formerSequenceName(t task.Task) string {
	return formerTaskName(t, "sequence", strconv.FormatUint(t.Seed, 10))
}

func formerSearchName(t task.Task, kind string) string {
	protocol := t.Protocol.ForRanking()
	settings := fmt.Sprintf("%d%s%t %d %d", t.Cycles, protocol, t.Method.IsCumulant(), t.Seed, int64(t.SearchTime))
	return formerName(kind, t.FormerContent, settings)
}

// formerSearchIsAmbiguous reports whether another task has the same former key. That key ran the
// cycles and the protocol together, so 300 cycles of "01" read as 3000 cycles of "1".
func formerSearchIsAmbiguous(t task.Task) bool {
	if !t.Protocol.IsSequence() {
		return false
	}
	couldGiveABit := len(t.Protocol) > 1
	couldTakeADigit := t.Cycles >= 10 && t.Cycles%10 <= 1
	return couldGiveABit || couldTakeADigit
}

func formerChoiceName(t task.Task) string {
	if formerSearchIsAmbiguous(t) {
		return ""
	}
	return formerSearchName(t, "prose")
}

func formerRankingName(t task.Task) string {
	if formerSearchIsAmbiguous(t) {
		return ""
	}
	sampling := fmt.Sprintf("%s%d %v %t", t.Method, t.Samples, t.RelativeError, t.Plain)
	return formerName(formerSearchName(t, "ranking"), sampling)
}
